//! Tables with a single free cell.

use permstat_core::{Cost, Error, Limits, Probability, Region, Result, Table};

use super::TASK;
use super::multinomials::ln_multinomial;
use crate::recursion::first_where;
use crate::{BigUint, Count, Counting, Recursion, Share, Width};

/// A fraction is given unasked for up to this many observations.
const FEW: u64 = 1000;

/// A near tie is settled in integers if that takes at most this many factors.
const MOST_FACTORS: u64 = 20_000;

/// The law of a 2 × 2 × … × 2 table when all its margins of one factor fewer are fixed.
///
/// A cell is even or odd by the number of its factors at their second level. One integer is free: it is added to the
/// even cells and taken from the odd ones, and it is counted here by the smallest even cell. A table's weight is
/// 1/∏ cell!, which for 2 × 2 is the hypergeometric law.
///
/// ```
/// use permstat_exact::table::Interaction;
/// use permstat_exact::{Counting, Table};
///
/// let teas = Interaction::new(&Table::from_rows(&[[3, 1], [1, 3]])?)?;
/// assert_eq!(teas.share(teas.no_more_probable(), &Counting::default())?.to_string(), "17/35");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Interaction {
    /// The cells when the free integer is 0.
    even: Vec<u64>,
    odd: Vec<u64>,
    observed: u64,
    last: u64,
}

impl Interaction {
    /// The tables with the margins of `table`.
    ///
    /// # Errors
    /// A factor does not have two levels.
    pub fn new(table: &Table) -> Result<Self> {
        if let Some((size, name)) = table.shape().iter().zip(table.names()).find(|(size, _)| **size != 2) {
            return Err(Error::data(format!("each factor needs 2 categories, but {name} has {size}")));
        }
        let cells = |parity: u32| {
            (0u64..)
                .zip(table.counts())
                .filter(move |(cell, _)| cell.count_ones() % 2 == parity)
                .map(|(_, &count)| count)
        };
        let [observed, room] = [0, 1].map(|parity| cells(parity).min().unwrap_or(0));
        Ok(Self {
            even: cells(0).map(|count| count - observed).collect(),
            odd: cells(1).map(|count| count + observed).collect(),
            observed,
            last: observed + room,
        })
    }

    /// The observed value of the free integer: the smallest even cell.
    pub fn observed(&self) -> u64 {
        self.observed
    }

    /// Its largest value, at which an odd cell is 0.
    pub fn largest(&self) -> u64 {
        self.last
    }

    /// Its law when the true odds ratio is `odds_ratio`; 1 gives the null law.
    pub fn law(&self, odds_ratio: f64) -> Recursion<impl Fn(f64) -> f64> {
        Recursion::new(0..=self.last, move |x| {
            let factor = |(&even, &odd): (&u64, &u64)| (odd as f64 - x) / (even as f64 + x + 1.0);
            (odds_ratio * self.even.iter().zip(&self.odd).map(factor).product::<f64>()).clamp(1e-300, 1e300)
        })
    }

    /// The probability of the observed table.
    ///
    /// # Errors
    /// It is beyond the limits.
    pub fn mass(&self, limits: &Limits) -> Result<Probability> {
        self.law(1.0).mass(self.observed, limits)
    }

    /// The values that are no more probable than the observed one.
    pub fn no_more_probable(&self) -> Region {
        self.law(1.0).no_more_probable_by(self.observed, |x| {
            let (low, high) = (x.min(self.observed), x.max(self.observed));
            if (high - low).saturating_mul(self.even.len() as u64) > MOST_FACTORS {
                return true;
            }
            let (rises, falls): (BigUint, BigUint) =
                ((low..high).map(|x| self.rise(x)).product(), (low..high).map(|x| self.fall(x)).product());
            if x >= self.observed { rises <= falls } else { rises >= falls }
        })
    }

    /// The values at which a `convex` function of the free integer is at least `threshold`.
    pub fn reaching(&self, threshold: i128, convex: impl Fn(u64) -> i128) -> Region {
        // Points that are far apart find the minimum even if the function is rounded.
        let (mut low, mut high) = (0, self.last);
        while low < high {
            let (left, right) = (low + (high - low) / 3, high - (high - low) / 3);
            if convex(left) <= convex(right) { high = right - 1 } else { low = left + 1 }
        }
        // The function falls up to `low` and rises from there, so each side is a bisection.
        let below = first_where(0, low + 1, |x| convex(x) < threshold);
        let above = first_where(low, self.last + 1, |x| convex(x) >= threshold);
        Region::outside(i128::from(below) - 1, above.into())
    }

    /// The share of the tables whose free integer is in `region`.
    ///
    /// # Errors
    /// It is beyond the limits.
    pub fn share(&self, region: Region, counting: &Counting) -> Result<Share> {
        let total: u64 = self.even.iter().chain(&self.odd).sum();
        let ln_total = match (&self.even[..], &self.odd[..]) {
            (&[a, d], &[b, c]) => ln_multinomial(&[a + b, c + d]).min(ln_multinomial(&[a + c, b + d])),
            _ => self.ln_bound(total),
        };
        if total > FEW && matches!(counting.width(ln_total), Width::Double | Width::Wide) {
            return Ok(Share::rounded(self.law(1.0).probability(region, counting.limits())?));
        }
        // A word holds a logarithm of 44, so this errs upwards.
        let words = self.ln_bound(total) / 40.0 + 1.0;
        let work = words * (20.0 * self.last as f64 * self.even.len() as f64 + 50.0 * words);
        let meter = counting.limits().admit(TASK, Cost::new(work, 40.0 * words))?;
        // This initial value makes every term an integer.
        let mut term: BigUint = (0..self.last).map(|x| self.fall(x)).product();
        let mut extreme = BigUint::zero();
        let mut all = BigUint::zero();
        for x in 0..=self.last {
            if region.contains(x.into()) {
                extreme += &term;
            }
            all += &term;
            term = term * self.rise(x) / self.fall(x);
            meter.advance(10.0 * words)?;
        }
        Ok(Share::new(&extreme, &all))
    }

    /// A bound on the logarithm of the integer terms.
    fn ln_bound(&self, total: u64) -> f64 {
        self.last as f64 * self.even.len() as f64 * (total as f64 + 2.0).ln()
    }

    /// The numerator of w(x + 1)/w(x).
    fn rise(&self, x: u64) -> BigUint {
        self.odd.iter().map(|&odd| odd - x).product()
    }

    /// Its denominator.
    fn fall(&self, x: u64) -> BigUint {
        self.even.iter().map(|&even| even + x + 1).product()
    }
}
