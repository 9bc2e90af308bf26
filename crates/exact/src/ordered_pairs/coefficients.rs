//! The leading coefficients of a product of Gaussian binomials, in integers.
//!
//! Multiplying by (1 − qᵃ)/(1 − qᵇ) is `new[j] = old[j] − old[j − a] + new[j − b]`. In floating point the
//! subtraction destroys the result. Here the coefficients lie end to end in one array of words. None is negative or
//! outgrows its place, so one carry runs through the whole array and is 0 at every boundary.

use std::cell::Cell;
use std::f64::consts::LN_2;
use std::iter::repeat;

use num_bigint::BigUint;
use permstat_core::{Cost, Limits, Result, parallel};

use super::{GaussianProduct, TASK};

/// A pass over more words than this is worth splitting between threads.
const LONG_PASS: usize = 1 << 18;

/// The coefficients of q⁰, q¹, …, each in `width` words, lowest word first.
pub(super) struct Coefficients {
    words: Vec<u64>,
    width: usize,
}

impl Coefficients {
    /// What it takes to reach the coefficient of q^`last`.
    pub(super) fn cost(product: &GaussianProduct, last: u128) -> Cost {
        let (factors, length) = (product.factor_count(), last as f64 + 1.0);
        let words = length * width_for(product.ln_total(), last as f64, factors);
        // The early factors have short polynomials to work on, unless the tail is shorter still.
        let share = (1.0 - 1.4 * length / (product.degree() as f64 + 1.0)).max(0.3);
        Cost::new(factors * (100.0 + share * words) + 4.0 * words + 40.0 * length, 16.0 * words)
    }

    /// The coefficients up to that of q^`last`, which must not be above the degree.
    pub(super) fn new(product: &GaussianProduct, last: u128, limits: &Limits) -> Result<Self> {
        let cost = Self::cost(product, last);
        if last >= 1 << 40 || !limits.allows(cost) {
            return Err(limits.refuse(TASK, cost));
        }
        let (meter, last) = (limits.track(TASK, cost.work()), last as usize);
        let room = (cost.memory() / 16.0) as usize;
        let mut old = Self { words: Vec::with_capacity(room), width: 1 };
        old.words.push(1);
        let mut new = Vec::with_capacity(room);
        let (mut degree, mut ln_total) = (0usize, 0.0);
        for (done, (a, b)) in (1u64..).zip(product.factors()) {
            ln_total += (a as f64 / b as f64).ln();
            let (a, b) = (usize::try_from(a).unwrap_or(usize::MAX), b as usize);
            let next_degree = degree.saturating_add(a - b);
            let length = last.min(next_degree / 2) + 1;
            old.widen(width_for(ln_total, last as f64, done as f64) as usize);
            old.mirror(degree, length);
            new.resize(old.words.len(), 0);
            old.multiply(a.min(length), b.min(length), &mut new);
            std::mem::swap(&mut old.words, &mut new);
            degree = next_degree;
            meter.advance(100.0 + new.len() as f64)?;
        }
        old.mirror(degree, last + 1);
        Ok(old)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = BigUint> {
        let halves = |&word: &u64| [word as u32, (word >> 32) as u32];
        let numbers = self.words.chunks_exact(self.width);
        numbers.map(move |words| BigUint::new(words.iter().flat_map(halves).collect()))
    }

    fn widen(&mut self, width: usize) {
        if width > self.width {
            let length = self.words.len() / self.width;
            self.words.resize(length * width, 0);
            for j in (0..length).rev() {
                self.words.copy_within(j * self.width..(j + 1) * self.width, j * width);
                self.words[j * width + self.width..(j + 1) * width].fill(0);
            }
            self.width = width;
        }
    }

    /// Extends the lower half of a symmetric polynomial of this `degree` to `length` coefficients.
    fn mirror(&mut self, degree: usize, length: usize) {
        for j in self.words.len() / self.width..length.min(degree.saturating_add(1)) {
            self.words.extend_from_within((degree - j) * self.width..(degree - j + 1) * self.width);
        }
        self.words.resize(length * self.width, 0);
    }

    fn multiply(&self, a: usize, b: usize, new: &mut [u64]) {
        let (old, width) = (&self.words[..], self.width);
        let (a_words, b_words) = (a * width, b * width);
        if b > 1 || old.len() < LONG_PASS.max(32 * a_words) {
            new[..b_words].copy_from_slice(&old[..b_words]);
            let cells = Cell::from_mut(new).as_slice_of_cells();
            recur(&cells[b_words..a_words], cells, &old[b_words..], repeat(&0));
            return recur(
                &cells[a_words..],
                &cells[a_words - b_words..],
                &old[a_words..],
                old.iter(),
            );
        }
        // With b = 1 a coefficient is the sum of the last a old ones, so a piece can start anywhere.
        let piece = (old.len() / width).div_ceil(4) * width;
        parallel::map_chunks(new, piece, |index, new| {
            let start = index * piece;
            new[..width].fill(0);
            let cells = Cell::from_mut(new).as_slice_of_cells();
            for term in old[..start + width].rchunks_exact(width).take(a) {
                recur(&cells[..width], cells, term, repeat(&0));
            }
            let full = a_words.saturating_sub(start).max(width);
            recur(&cells[width..full], cells, &old[start + width..], repeat(&0));
            let leaving = old[start + full - a_words..].iter();
            recur(&cells[full..], &cells[full - width..], &old[start + full..], leaving);
        });
    }
}

/// `target = earlier + entering − leaving`, word by word, where `earlier` may overlap the target.
fn recur<'a>(
    target: &[Cell<u64>],
    earlier: &[Cell<u64>],
    entering: &[u64],
    leaving: impl Iterator<Item = &'a u64>,
) {
    // Subtracting is adding the complement and 1, which keeps the carry unsigned.
    let mut carry = 1u64;
    for (((target, earlier), &entering), &leaving) in
        target.iter().zip(earlier).zip(entering).zip(leaving)
    {
        let sum = u128::from(entering)
            + u128::from(!leaving)
            + u128::from(earlier.get())
            + u128::from(carry);
        target.set(sum as u64);
        carry = (sum >> 64) as u64;
    }
}

/// The words that hold any coefficient up to q^`last`. It is at most the total, and at most the coefficient in
/// (1 − q) to the power −`factors`.
fn width_for(ln_total: f64, last: f64, factors: f64) -> f64 {
    let entropy =
        |part: f64, rest: f64| if part > 0.0 { part * (rest / part).ln_1p() } else { 0.0 };
    let ln_most = ln_total.min(entropy(last, factors) + entropy(factors, last));
    ((ln_most / LN_2 + 0.5) / 64.0).ceil()
}
