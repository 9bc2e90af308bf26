//! The count of resamples that reached the observed value.

use std::ops::{Add, AddAssign};

use permstat_core::Probability;

/// How many of some resamples were at least as extreme as the observed data. Tallies of disjoint ranges add up.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(try_from = "Unchecked"))]
pub struct Tally {
    hits: u64,
    resamples: u64,
}

impl Tally {
    /// `hits` out of `resamples`, not counting the observed arrangement.
    pub fn new(hits: u64, resamples: u64) -> Self {
        Self { hits: hits.min(resamples), resamples }
    }

    /// The resamples that were extreme, b.
    pub fn hits(self) -> u64 {
        self.hits
    }

    /// All the resamples, B.
    pub fn resamples(self) -> u64 {
        self.resamples
    }

    /// (b + 1)/(B + 1). Counting the observed arrangement makes this a valid p-value for any B, and never 0.
    pub fn p_value(self) -> Probability {
        Probability::new((self.hits as f64 + 1.0) / (self.resamples as f64 + 1.0))
    }

    /// The Monte Carlo standard error of the p-value, √(p(1 − p)/B).
    pub fn standard_error(self) -> f64 {
        let p = self.p_value().value();
        (p * (1.0 - p) / self.resamples.max(1) as f64).sqrt()
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    hits: u64,
    resamples: u64,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Tally {
    type Error = String;

    fn try_from(Unchecked { hits, resamples }: Unchecked) -> Result<Self, String> {
        if hits <= resamples {
            Ok(Self { hits, resamples })
        } else {
            Err(format!("{hits} hits in {resamples} resamples"))
        }
    }
}

impl Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.hits.saturating_add(other.hits), self.resamples.saturating_add(other.resamples))
    }
}

impl AddAssign for Tally {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}
