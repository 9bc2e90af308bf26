//! A cumulant generating function, and the tail that it gives.
//!
//! A statistic supplies only K(θ) and K′(θ). [`tail`] solves K′ = threshold for the tilt, by secants, and takes
//! K″ there from a difference. Every tilt that it tries also gives Chernoff's bound, which ends the search early where
//! the tail is too small to matter.

use permstat_core::{Error, Probability, Result};

use crate::saddlepoint::on_lattice;
use crate::{Law, Normal, lugannani_rice};

/// Nearer the mean than so many standard deviations the formula is 0/0, and the normal law serves.
const CENTER: f64 = 0.05;

/// The tilted mean must be within this share of a tilted standard deviation of the threshold.
const TOLERANCE: f64 = 3e-5;

/// The curvature is a difference over this share of the tilt, or of one over the standard deviation if that is less.
const DIFFERENCE: f64 = 0.01;

/// Until it has passed the threshold, the tilt grows by at most this factor in a step.
const GROWTH: f64 = 3.0;

/// The search gives up after so many tilts, which is six times the usual number.
const MOST_STEPS: usize = 60;

/// A function fails slowly, at the limit of its own iterations, so it may do so only this often.
const MOST_FAILURES: usize = 6;

/// The law of a centred statistic T under a tilt θ.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Tilted {
    /// K(θ) = ln E e^(θT).
    pub cumulant: f64,
    /// K′(θ), the tilted mean.
    pub mean: f64,
}

impl Tilted {
    /// The tilted law of a choice among `paths`, each with its probability.
    pub(super) fn mixture(paths: impl Iterator<Item = (f64, Self)> + Clone) -> Self {
        // The largest cumulant is taken off, so that no exponential overflows.
        let top = paths.clone().map(|(_, path)| path.cumulant).fold(f64::NEG_INFINITY, f64::max);
        let mut total = 0.0;
        let mut sum = 0.0;
        for (probability, path) in paths {
            let weight = probability * (path.cumulant - top).exp();
            total += weight;
            sum += weight * path.mean;
        }
        Self { cumulant: top + total.ln(), mean: sum / total }
    }
}

/// The cumulant generating function of a statistic with mean 0.
pub trait Cumulant: Sync {
    /// The law under `tilt`; `None` if the tilt is too strong to compute.
    fn tilted(&self, tilt: f64) -> Option<Tilted>;

    /// The variance without a tilt.
    fn variance(&self) -> f64;

    /// The usual steps of one [`tail`].
    fn work(&self) -> f64;
}

/// The calls of [`Cumulant::tilted`] that a tail usually makes.
pub(super) const TILTS_PER_TAIL: f64 = 10.0;

/// A sum of independent statistics.
#[derive(Default)]
pub struct IndependentSum(Vec<(Box<dyn Cumulant>, f64)>);

impl IndependentSum {
    /// Adds so many independent `copies` of a `term`.
    pub fn add(&mut self, term: Box<dyn Cumulant>, copies: f64) {
        self.0.push((term, copies));
    }
}

impl std::fmt::Debug for IndependentSum {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("IndependentSum").field("terms", &self.0.len()).finish()
    }
}

impl Cumulant for IndependentSum {
    fn tilted(&self, tilt: f64) -> Option<Tilted> {
        self.0.iter().try_fold(Tilted::default(), |sum, (term, copies)| {
            let term = term.tilted(tilt)?;
            Some(Tilted { cumulant: sum.cumulant + copies * term.cumulant, mean: sum.mean + copies * term.mean })
        })
    }

    fn variance(&self) -> f64 {
        self.0.iter().map(|(term, copies)| copies * term.variance()).sum()
    }

    fn work(&self) -> f64 {
        self.0.iter().map(|(term, _)| term.work()).sum()
    }
}

/// Which way a tail runs from its threshold.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Side {
    /// P(T ≥ threshold).
    Upper,
    /// P(−T ≥ threshold).
    Lower,
}

/// Lugannani and Rice's approximation of a tail. On a lattice, take half its step off the threshold and give that
/// half as `offset`. A tail that is shown to be below `negligible` is given as 0, as is one beyond the largest value.
///
/// # Errors
/// The statistic is constant, or the saddlepoint was not found.
pub fn tail(
    law: &dyn Cumulant,
    side: Side,
    threshold: f64,
    offset: f64,
    negligible: Probability,
) -> Result<Probability> {
    let z = threshold / law.variance().sqrt();
    if !z.is_finite() {
        return Err(Error::constant("the statistic"));
    }
    if z.abs() < CENTER {
        return Ok(Normal.upper_tail(z));
    }
    if z < 0.0 {
        // The tail holds the mean, so the other one is the small one that the formula suits.
        let opposite = if side == Side::Upper { Side::Lower } else { Side::Upper };
        return tail(law, opposite, -threshold, offset, Probability::ZERO).map(Probability::complement);
    }
    let sign = if side == Side::Upper { 1.0 } else { -1.0 };
    let at = |tilt: f64| {
        let Tilted { cumulant, mean } = law.tilted(sign * tilt)?;
        (cumulant.is_finite() && mean.is_finite()).then_some(Point { tilt, cumulant, mean: sign * mean })
    };
    let Some(saddle) = search(&at, threshold, law.variance(), negligible)? else { return Ok(Probability::ZERO) };

    // The threshold over the tilt is the mean slope of K′, which stands in for the variance.
    let step = DIFFERENCE * saddle.tilt.min(saddle.tilt.sqrt() / threshold.sqrt());
    let (before, after) = at(saddle.tilt - step).zip(at(saddle.tilt + step)).ok_or_else(not_found)?;
    let curvature = before.slope_to(after).max(0.0);
    let fall = saddle.fall(threshold).max(0.0);
    let tilt = on_lattice(saddle.tilt, offset);
    // At the largest value the curvature vanishes and the formula fails, but there Chernoff's bound is attained.
    Ok(lugannani_rice((2.0 * fall).sqrt(), tilt * curvature.sqrt()).min(Probability::from_ln(-fall)))
}

/// A positive tilt, with the cumulant and the mean on the side of the tail.
#[derive(Debug, Clone, Copy)]
struct Point {
    tilt: f64,
    cumulant: f64,
    mean: f64,
}

impl Point {
    /// By Chernoff's bound the tail is at most e to minus this, at any tilt. It is largest at the saddlepoint.
    fn fall(self, threshold: f64) -> f64 {
        self.tilt * threshold - self.cumulant
    }

    fn slope_to(self, other: Self) -> f64 {
        (other.mean - self.mean) / (other.tilt - self.tilt)
    }
}

/// The tilt whose mean is the `threshold`, by secants within a bracket; `None` if the tail is empty or negligible.
fn search(
    at: &dyn Fn(f64) -> Option<Point>,
    threshold: f64,
    variance: f64,
    negligible: Probability,
) -> Result<Option<Point>> {
    let mut last = Point { tilt: 0.0, cumulant: 0.0, mean: 0.0 };
    // The first guess is right for a normal law.
    let mut tilt = threshold / variance;
    let mut failures = 0;
    // The mean is below the threshold at `low`. At `high` it is above, or could not be computed.
    let mut low = 0.0;
    let mut high = f64::INFINITY;
    for _ in 0..MOST_STEPS {
        let Some(point) = at(tilt) else {
            failures += 1;
            if failures > MOST_FAILURES {
                break;
            }
            high = tilt;
            tilt = f64::midpoint(low, high);
            continue;
        };
        let slope = last.slope_to(point);
        let shortfall = threshold - point.mean;
        if -point.fall(threshold) < negligible.ln() {
            return Ok(None);
        } else if shortfall.abs() <= TOLERANCE * slope.max(0.0).sqrt() + 1e-12 * threshold {
            return Ok(Some(point));
        } else if shortfall > 0.0 && slope <= 1e-14 * variance {
            // The mean has stopped rising short of the threshold, so no arrangement reaches that.
            return Ok(None);
        }
        if shortfall > 0.0 {
            low = tilt;
        } else {
            high = tilt;
        }
        let secant = (tilt + shortfall / slope).min(GROWTH * tilt);
        tilt = if low < secant && secant < high { secant } else { f64::midpoint(low, high) };
        last = point;
    }
    Err(not_found())
}

fn not_found() -> Error {
    Error::not_converged("the saddlepoint", MOST_STEPS)
}
