//! The ways of dealing a block of tied values out to groups that have so many places open.

use std::f64::consts::TAU;

use permstat_core::combinatorics::ln_binomial;
use rustc_hash::FxHashMap;

use crate::Count;

/// Gives `total` to the first groups, as far as they have `open` places.
pub(crate) fn fill(given: &mut [u64], open: &[u64], mut total: u64) {
    for (given, &open) in given.iter_mut().zip(open) {
        *given = open.min(total);
        total -= *given;
    }
    debug_assert_eq!(total, 0, "the groups have room for all");
}

/// Moves on to the next way of giving the same total, if there is one.
pub(crate) fn advance(given: &mut [u64], open: &[u64]) -> bool {
    // Like an odometer: the first group with room that can get a unit from the `earlier` ones does, and those start
    // again from their first way.
    let mut earlier = 0;
    for group in 0..given.len() {
        if earlier > 0 && given[group] < open[group] {
            given[group] += 1;
            fill(&mut given[..group], open, earlier - 1);
            return true;
        }
        earlier += given[group];
    }
    false
}

/// The rows of Pascal's triangle that have been needed.
pub(crate) struct Binomials<C> {
    rows: FxHashMap<u64, Vec<C>>,
    /// No smaller part of a split is larger than this.
    reach: u64,
}

impl<C: Count> Binomials<C> {
    pub(crate) fn new(reach: u64) -> Self {
        Self { rows: FxHashMap::default(), reach }
    }

    /// The ways to split `total` into `parts`, as a product of binomials.
    pub(crate) fn multinomial(&mut self, mut total: u64, parts: &[u64]) -> C {
        let mut ways = C::one();
        for &part in parts {
            if 0 < part && part < total {
                let row = self.rows.entry(total).or_insert_with(|| C::binomials(total, self.reach.min(total / 2)));
                ways = ways.times(&row[part.min(total - part) as usize]);
            }
            total -= part;
        }
        ways
    }
}

/// Estimates the number of ways to write a total as a sum of parts that have upper limits.
pub(crate) struct Compositions {
    parts: u64,
    capacity: f64,
    ln_all: f64,
    variance: f64,
    /// The logarithm of the number of choices for all parts but the largest, which they determine.
    ln_free: f64,
}

impl Compositions {
    pub(crate) fn new(limits: impl Iterator<Item = f64>) -> Self {
        let limits: Vec<f64> = limits.filter(|&limit| limit > 0.0).collect();
        let ln_all: f64 = limits.iter().map(|limit| limit.ln_1p()).sum();
        Self {
            parts: limits.len().max(1) as u64,
            capacity: limits.iter().sum(),
            ln_all,
            variance: limits.iter().map(|limit| limit * (limit + 2.0) / 12.0).sum(),
            ln_free: ln_all - limits.iter().copied().fold(0.0, f64::max).ln_1p(),
        }
    }

    /// The least of a normal approximation and two bounds.
    ///
    /// If each part is uniform from 0 to its limit, the count is all their choices times the chance of this total.
    /// The bounds are the count without limits, and the choices of all parts but one.
    pub(crate) fn ln_count(&self, total: f64) -> f64 {
        let nearer = total.min(self.capacity - total).max(0.0);
        let squared_distance = (self.capacity / 2.0 - nearer).powi(2) / self.variance;
        let normal = self.ln_all - (squared_distance + (TAU * self.variance).ln()) / 2.0;
        let unlimited = ln_binomial(nearer as u64 + self.parts - 1, self.parts - 1);
        normal.min(unlimited).min(self.ln_free).max(0.0)
    }
}
