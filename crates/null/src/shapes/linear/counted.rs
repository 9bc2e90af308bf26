//! A linear statistic by the counts of its distinct values, which is all that its approximations need.

use std::collections::BTreeMap;

use permstat_core::combinatorics::gcd;
use permstat_core::{Cost, Limits, Probability, Result, Tail};
use permstat_moments::tilting::{self, Cumulant, IndependentSum, Side, binned};
use permstat_moments::{Departure, LinearSaddlepoint, Profile};

use super::lattice::{Lattice, Position, spacing};

/// The saddlepoint takes a variable of so many values as it is.
const MOST_LEVELS: usize = 50;

/// Otherwise the other variable has so many bins.
pub(super) const SCORE_BINS: usize = 400;

/// The steps that the exact generating functions of all the strata may take for one tail.
const EXACT_STRATA: f64 = 1e8;

/// A variable's distinct values, ascending, with their positive counts.
type Classes = Vec<(i64, u64)>;

/// Σ xᵢ y_π(i) over strata, for the approximations alone.
#[doc(hidden)]
#[derive(Debug, Clone)]
pub struct CountedLinear {
    /// The two variables of each kind of stratum, with the number of such strata.
    strata: Vec<([Classes; 2], u64)>,
    position: Position,
}

impl CountedLinear {
    /// From the two variables of each of the `strata`, and the `observed` sum, which ties with those within `slack`.
    /// It is `None` if the products of the variables' totals outgrow 128 bits.
    pub fn new(strata: Vec<[Classes; 2]>, observed: i128, slack: i128) -> Option<Self> {
        let bulk = |classes: &Classes| classes.iter().map(|&(value, count)| value.abs() as f64 * count as f64).sum();
        if strata.iter().map(|[x, y]| f64::max(bulk(x), 1.0) * f64::max(bulk(y), 1.0)).sum::<f64>() > 1e37 {
            return None;
        }
        let total = |classes: &Classes| -> i128 {
            classes.iter().map(|&(value, count)| i128::from(value) * i128::from(count)).sum()
        };
        let means = strata.iter().map(|[x, y]| (total(x) * total(y), size(x))).filter(|&(_, n)| n > 0);
        let position = Position::new(observed, slack, means);
        Some(Self::at(strata, position))
    }

    pub(super) fn at(strata: impl IntoIterator<Item = [Classes; 2]>, position: Position) -> Self {
        let mut kinds = BTreeMap::new();
        strata.into_iter().for_each(|stratum| *kinds.entry(stratum).or_default() += 1);
        Self { strata: kinds.into_iter().collect(), position }
    }

    pub(super) fn position(&self) -> Position {
        self.position
    }

    /// How far the law is from the normal one.
    pub fn departure(&self) -> Departure {
        let profile = |classes| Profile::of(&shifted(classes));
        Departure::linear(self.varying().map(|([x, y], copies)| (profile(x), profile(y), *copies as f64)))
    }

    /// Whether the saddlepoint needs neither bins nor a sum over strata.
    pub(super) fn is_plain(&self) -> bool {
        matches!(&self.strata[..], [([x, y], 1)] if x.len().min(y.len()) <= MOST_LEVELS)
    }

    /// The saddlepoint approximation of the `tail`.
    ///
    /// # Errors
    /// It is beyond the `limits`, or was not found.
    pub fn saddlepoint(&self, tail: Tail, limits: &Limits) -> Result<Probability> {
        let lattice = self.lattice();
        let admit = |work| limits.admit("the saddlepoint", Cost::new(work, 0.0));
        match self.varying().collect::<Vec<_>>()[..] {
            [] => self.position.region(tail).map(|_| Probability::ONE),
            [([x, y], 1)] => {
                let law = of_one_stratum(&shifted(x), &shifted(y), limits)?;
                admit(law.work())?;
                let upper = |threshold, offset| law.upper_tail(threshold, offset);
                let lower = |threshold: f64, offset| law.lower_tail(-threshold, offset);
                self.position.smoothed(tail, &lattice, upper, lower)
            }
            ref kinds => {
                let mut law = IndependentSum::default();
                for ([x, y], copies) in kinds {
                    let term = tilting::products(&shifted(x), &shifted(y), EXACT_STRATA / kinds.len() as f64);
                    law.add(term, *copies as f64);
                }
                admit(law.work())?;
                let law = &law;
                let of = |side| move |threshold, offset| tilting::tail(law, side, threshold, offset, Probability::ZERO);
                self.position.smoothed(tail, &lattice, of(Side::Upper), of(Side::Lower))
            }
        }
    }

    fn varying(&self) -> impl Iterator<Item = &([Classes; 2], u64)> {
        self.strata.iter().filter(|([x, y], _)| x.len() > 1 && y.len() > 1)
    }

    fn lattice(&self) -> Lattice {
        let mut lattice = Lattice { least: 0, largest: 0, step: 0 };
        for ([x, y], copies) in &self.strata {
            lattice.least += i128::from(*copies) * paired(x, y.iter().rev());
            lattice.largest += i128::from(*copies) * paired(x, y.iter());
            let step_of = |classes: &Classes| spacing(classes.iter().map(|(value, _)| value - classes[0].0));
            lattice.step = gcd(lattice.step as u128, (step_of(x) * step_of(y)) as u128) as i128;
        }
        lattice
    }
}

/// The saddlepoint of the variables as they are if that is within the `limits`, and otherwise of their bins.
fn of_one_stratum(x: &[(f64, f64)], y: &[(f64, f64)], limits: &Limits) -> Result<LinearSaddlepoint> {
    let (levels, scores) = if x.len() <= y.len() { (x, y) } else { (y, x) };
    if levels.len() <= MOST_LEVELS {
        let law = LinearSaddlepoint::from_classes(x, y)?;
        if limits.allows(Cost::new(law.work(), 0.0)) {
            return Ok(law);
        }
    }
    LinearSaddlepoint::from_classes(&binned(levels, MOST_LEVELS), &binned(scores, SCORE_BINS))
}

fn size(classes: &Classes) -> u64 {
    classes.iter().map(|(_, count)| count).sum()
}

/// The classes less their median, which keeps the digits in which large scores differ.
pub(crate) fn shifted(classes: &Classes) -> Vec<(f64, f64)> {
    let half = size(classes) / 2;
    let mut passed = 0;
    let is_past_half = |&&(_, count): &&(i64, u64)| {
        passed += count;
        passed > half
    };
    let median = classes.iter().find(is_past_half).map_or(0, |&(value, _)| value);
    classes.iter().map(|&(value, count)| ((value - median) as f64, count as f64)).collect()
}

/// The sum of products when the observations of `x` and `y` are paired in the order given.
fn paired<'a>(x: &Classes, y: impl Iterator<Item = &'a (i64, u64)>) -> i128 {
    let mut partners = y.copied();
    let mut partner = (0, 0);
    let mut sum = 0;
    for &(value, mut left) in x {
        while left > 0 {
            if partner.1 == 0 {
                let Some(next) = partners.next() else { return sum };
                partner = next;
            }
            let pairs = left.min(partner.1);
            sum += i128::from(value) * i128::from(partner.0) * i128::from(pairs);
            left -= pairs;
            partner.1 -= pairs;
        }
    }
    sum
}
