//! The leading coefficients of a product of Gaussian binomials, in integers.
//!
//! Multiplying by (1 − qᵃ)/(1 − qᵇ) is `new[j] = old[j] − old[j − a] + new[j − b]`. In floating point the
//! subtraction destroys the result. Here the coefficients lie end to end in one array of words. None is negative or
//! outgrows its place, so the whole array can be added and subtracted as one long number.
//!
//! Every partial product is symmetric, so only its lower half is computed. What the next factor needs of the upper
//! half is copied from the lower.

use std::f64::consts::LN_2;

use num_bigint::BigUint;
use permstat_core::{Cost, Limits, Result};

use super::moving_sums::moving_sums;
use super::{GaussianProduct, TASK};

/// A pass over more words than this is worth splitting between threads.
const LONG_PASS: usize = 1 << 18;

/// Such a pass takes up to this many factors, if they have b = 1 and an a of at most this share of the length.
const FACTORS_AT_ONCE: usize = 4;
const SHORT_SPAN: u64 = 64;

/// The words that are treated at once.
const RUN: usize = 8;

/// The coefficients of q⁰, q¹, …, each in `width` words, lowest word first.
pub(super) struct Coefficients {
    words: Vec<u64>,
    width: usize,
}

impl Coefficients {
    /// What it takes to reach the coefficient of q^`last`.
    pub(super) fn cost(product: &GaussianProduct, last: u128) -> Cost {
        let factors = product.factor_count();
        let length = last as f64 + 1.0;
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
        let meter = limits.track(TASK, cost.work());
        let last = last as usize;
        let room = (cost.memory() / 16.0) as usize;
        let mut old = Self { words: Vec::with_capacity(room), width: 1 };
        old.words.push(1);
        let mut new = Vec::with_capacity(room);
        let mut factors = product.factors().peekable();
        // At the top of the loop `old` is the product of the factors `done`, up to half its `degree` or to `last`.
        let mut done = 0.0;
        let mut degree = 0usize;
        let mut ln_total = 0.0;
        while let Some(first) = factors.next() {
            // A pass takes one factor, or several moving sums in a row.
            let is_long = old.words.len() >= LONG_PASS;
            let length = (old.words.len() / old.width) as u64;
            let is_moving_sum = |&(a, b): &(u64, u64)| is_long && b == 1 && a <= length / SHORT_SPAN;
            let more = std::iter::from_fn(|| factors.next_if(|next| is_moving_sum(&first) && is_moving_sum(next)));
            let mut spans = Vec::new();
            let mut next_degree = degree;
            for (a, b) in [first].into_iter().chain(more).take(FACTORS_AT_ONCE) {
                // At q = 1 the factor is a/b.
                ln_total += (a as f64 / b as f64).ln();
                done += 1.0;
                let a = usize::try_from(a).unwrap_or(usize::MAX);
                next_degree = next_degree.saturating_add(a - b as usize);
                spans.push(a);
            }
            let length = last.min(next_degree / 2) + 1;
            old.widen(width_for(ln_total, last as f64, done) as usize);
            old.mirror(degree, length);
            if is_moving_sum(&first) {
                moving_sums(&mut old.words, old.width, &spans, &mut new);
            } else {
                new.resize(old.words.len(), 0);
                old.multiply(spans[0].min(length), (first.1 as usize).min(length), &mut new);
                std::mem::swap(&mut old.words, &mut new);
            }
            degree = next_degree;
            meter.advance(spans.len() as f64 * (100.0 + old.words.len() as f64))?;
        }
        old.mirror(degree, last + 1);
        Ok(old)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = BigUint> {
        let halves = |&word: &u64| [word as u32, (word >> 32) as u32];
        let numbers = self.words.chunks_exact(self.width);
        numbers.map(move |words| BigUint::new(words.iter().flat_map(halves).collect()))
    }

    /// Gives each coefficient at least `width` words.
    fn widen(&mut self, width: usize) {
        if width > self.width {
            let length = self.words.len() / self.width;
            self.words.resize(length * width, 0);
            // From the last down, so that none is overwritten before it has moved.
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

    /// Writes the product with (1 − qᵃ)/(1 − qᵇ) to `new`.
    fn multiply(&self, a: usize, b: usize, new: &mut [u64]) {
        debug_assert!(0 < b && b <= a && new.len() == self.words.len());
        let old = &self.words[..];
        let a_words = a * self.width;
        let lag = b * self.width;
        // The recurrence has only its first term below qᵇ, two terms below qᵃ, and all three from there on.
        new[..lag].copy_from_slice(&old[..lag]);
        recur(&mut new[..a_words], lag, &old[lag..], &[]);
        recur(&mut new[a_words - lag..], lag, &old[a_words..], old);
    }
}

/// `new[lag + k] = new[k] + entering[k] − leaving[k]` to the end of `new`. Nothing leaves if `leaving` is empty.
fn recur(new: &mut [u64], lag: usize, entering: &[u64], leaving: &[u64]) {
    let length = new.len() - lag;
    let mut carries = (false, false);
    // A run reads all its earlier words before it writes any, so it must not be longer than the lag.
    let in_runs = if lag < RUN { 0 } else { length - length % RUN };
    for at in (0..in_runs).step_by(RUN) {
        recur_run::<RUN>(&mut new[at..], lag, &entering[at..], leaving.get(at..).unwrap_or(&[]), &mut carries);
    }
    for at in in_runs..length {
        recur_run::<1>(&mut new[at..], lag, &entering[at..], leaving.get(at..).unwrap_or(&[]), &mut carries);
    }
}

/// A run of fixed length compiles to unbroken chains of add-with-carry instructions.
#[inline(always)]
fn recur_run<const N: usize>(
    new: &mut [u64],
    lag: usize,
    entering: &[u64],
    leaving: &[u64],
    (carry, borrow): &mut (bool, bool),
) {
    let mut run = [0; N];
    for (word, (earlier, &entering)) in run.iter_mut().zip(new[..N].iter().zip(&entering[..N])) {
        (*word, *carry) = earlier.carrying_add(entering, *carry);
    }
    for (word, &leaving) in run.iter_mut().zip(leaving.first_chunk().unwrap_or(&[0; N])) {
        (*word, *borrow) = word.borrowing_sub(leaving, *borrow);
    }
    new[lag..lag + N].copy_from_slice(&run);
}

/// The words that hold any coefficient up to q^`last`. It is at most the total, and at most the coefficient in
/// (1 − q) to the power −`factors`.
fn width_for(ln_total: f64, last: f64, factors: f64) -> f64 {
    // That coefficient is below C(last + factors, last), whose logarithm is at most the sum of the two entropies.
    let entropy = |part: f64, rest: f64| if part > 0.0 { part * (rest / part).ln_1p() } else { 0.0 };
    let ln_most = ln_total.min(entropy(last, factors) + entropy(factors, last));
    // Half a bit is spared for the rounding of the logarithms.
    let words = ((ln_most / LN_2 + 0.5) / 64.0).ceil();
    // Widening moves every word, so long coefficients grow by several at a time.
    if words > 32.0 { (words / 4.0).ceil() * 4.0 } else { words }
}
