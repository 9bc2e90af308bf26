//! The generating function of Kendall's S.

use std::collections::BTreeMap;
use std::f64::consts::LN_2;

use super::cumulant::TILTS_PER_TAIL;
use super::margins::{CELL_WORK, Margins};
use super::{Cumulant, Tilted, binned, midranks};
use crate::dot;

/// A longer sum of a smooth function is taken at so many points.
const POINTS: u64 = 1_024;

/// A margin with more classes is binned.
const BINS: usize = 32;

/// The table has settled when its statistic moves by less than this share of a standard deviation.
const SETTLED: f64 = 1e-7;

/// The usual number of rounds until then, and the most.
const USUAL_ROUNDS: f64 = 40.0;
const MOST_ROUNDS: usize = 300;

/// S where one variable has no ties. The function is exact: that of a Gaussian multinomial coefficient.
#[derive(Debug, Clone)]
pub struct UntiedConcordance {
    /// The function is a sum of weight × ln(sinh(iθ)/(iθ)) over these (i, weight).
    terms: Vec<(f64, f64)>,
}

impl UntiedConcordance {
    /// For the `sizes` of the other variable's ties.
    pub fn new(sizes: &[u64]) -> Self {
        let mut blocks = BTreeMap::<u64, f64>::new();
        sizes.iter().for_each(|&size| *blocks.entry(size).or_default() += 1.0);
        // Each i up to n counts once, less once for each block of at least that size.
        let mut weight = 1.0 - sizes.len() as f64;
        let mut done = 0;
        let mut terms = Vec::new();
        for (end, count) in blocks.into_iter().chain([(sizes.iter().sum(), 0.0)]) {
            // The i from `done` + 1 to `end` have one weight. The midpoints are those integers, if they are few.
            let points = (end - done).min(POINTS);
            let width = (end - done) as f64 / points as f64;
            terms.extend((0..points).map(|at| (done as f64 + 0.5 + (at as f64 + 0.5) * width, weight * width)));
            weight += count;
            done = end;
        }
        Self { terms }
    }
}

impl Cumulant for UntiedConcordance {
    fn tilted(&self, tilt: f64) -> Option<Tilted> {
        let mut sum = Tilted::default();
        for &(i, weight) in &self.terms {
            let u = (i * tilt).abs();
            // ln(sinh u / u) and its derivative, by their series where the closed forms would cancel.
            let (value, slope) = if u < 0.01 {
                (u * u / 6.0 * (1.0 - u * u / 30.0), u / 3.0 * (1.0 - u * u / 15.0))
            } else {
                (u - LN_2 + (-(-2.0 * u).exp_m1() / u).ln(), 1.0 / u.tanh() - 1.0 / u)
            };
            sum.cumulant += weight * value;
            sum.mean += weight * i * slope.copysign(tilt);
        }
        Some(sum)
    }

    fn variance(&self) -> f64 {
        self.terms.iter().map(|(i, weight)| weight * i * i / 3.0).sum()
    }

    fn work(&self) -> f64 {
        TILTS_PER_TAIL * 60.0 * self.terms.len() as f64
    }
}

/// S less a multiple of the pairs that are tied on both variables, in a table with fixed margins.
///
/// The statistic is quadratic in the counts. The most probable tilted table is the one that is tilted by the
/// statistic's own gradient there, and is found by iteration. As for [`CellSum`](super::CellSum), its function is
/// stretched to the true variance.
#[derive(Debug, Clone)]
pub struct TiedConcordance {
    margins: Margins,
    tie_weight: f64,
    stretch: f64,
    variance: f64,
}

impl TiedConcordance {
    /// For the sizes of the ties of `x` and `y`, under which S has a positive `variance`.
    pub fn new(x: &[u64], y: &[u64], variance: f64, tie_weight: f64) -> Self {
        let margins = Margins::new(coarsened(x), coarsened(y));
        // The pairs within a bin are not tied, and with so many classes those that are tied count for little.
        let tie_weight = if x.len().max(y.len()) > BINS { 0.0 } else { tie_weight };
        let limit_variance = |tie_weight| margins.center(&mut gradient(&margins, &margins.expected(), tie_weight));
        let stretch = variance / limit_variance(0.0);
        Self { variance: stretch * limit_variance(tie_weight), margins, tie_weight, stretch }
    }

    fn statistic(&self, counts: &[f64]) -> f64 {
        dot(counts, &gradient(&self.margins, counts, self.tie_weight)) / 2.0
    }
}

impl Cumulant for TiedConcordance {
    fn tilted(&self, tilt: f64) -> Option<Tilted> {
        let tilt = self.stretch * tilt;
        let mut guess = self.margins.expected();
        let center = self.statistic(&guess);
        // Each round tilts by the gradient at `guess`, and moves the guess towards the table that results.
        let mut last = f64::INFINITY;
        for _ in 0..MOST_ROUNDS {
            let scores = gradient(&self.margins, &guess, self.tie_weight);
            let (counts, gain) = self.margins.tilt(&scores, tilt)?;
            let mean = self.statistic(&counts) - center;
            if (mean - last).abs() <= SETTLED * self.variance.sqrt() {
                // `gain` is that of the linear scores. Its divergence holds for the statistic itself too.
                let divergence = tilt * dot(&counts, &scores) - gain;
                return Some(Tilted { cumulant: (tilt * mean - divergence) / self.stretch, mean });
            }
            last = mean;
            // A whole step could swing back and forth, as a full cell repels further ties.
            guess.iter_mut().zip(counts).for_each(|(guess, count)| *guess = guess.midpoint(count));
        }
        None
    }

    fn variance(&self) -> f64 {
        self.variance
    }

    fn work(&self) -> f64 {
        TILTS_PER_TAIL * USUAL_ROUNDS * CELL_WORK * (self.margins.rows.len() * self.margins.columns.len()) as f64
    }
}

/// The totals of at most [`BINS`] runs of the ties with these `sizes`.
fn coarsened(sizes: &[u64]) -> Vec<f64> {
    binned(&midranks(sizes), BINS).into_iter().map(|(_, count)| count).collect()
}

/// For each cell, its concordant less its discordant partners, less `tie_weight` times its own count.
fn gradient(margins: &Margins, counts: &[f64], tie_weight: f64) -> Vec<f64> {
    // For each column, the counts in the earlier rows less those in the rest.
    let mut balances: Vec<f64> = margins.columns.iter().map(|total| -total).collect();
    let mut scores = Vec::with_capacity(counts.len());
    for row in counts.chunks(balances.len()) {
        // With the row itself counted half on each side, a balance is that of the rows before it less those after.
        balances.iter_mut().zip(row).for_each(|(balance, count)| *balance += count);
        let mut left_less_right = -balances.iter().sum::<f64>();
        for (balance, count) in balances.iter_mut().zip(row) {
            scores.push(left_less_right + *balance - tie_weight * count);
            left_less_right += 2.0 * *balance;
            *balance += count;
        }
    }
    scores
}
