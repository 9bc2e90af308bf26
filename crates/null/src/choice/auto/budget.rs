//! What `auto` may spend on each stage, in steps of about a nanosecond.

use permstat_core::Cost;

use crate::{Inference, Shape};

/// An exact p-value, or a saddlepoint: about a second.
pub(crate) const QUICK: Cost = Cost::new(1e9, 1e9);

/// What a count takes that runs into that limit. It is mostly that of a table, whose steps take longer than most.
pub(super) const FRUITLESS_COUNT: f64 = 1.5e9;

/// An approximation that is the only thing left: a few seconds.
pub(super) const TOLERABLE: Cost = Cost::new(5e9, f64::INFINITY);

/// The resamples that are drawn where they are [`QUICK`].
const MANY: u64 = 99_999;

/// The usual number, against whose standard error an approximation is measured.
pub(super) const USUAL: u64 = 9_999;

/// The numbers to choose from otherwise, each with the most that it may cost. All make 0.05 and 0.01 attainable. Those
/// below [`FEW`] are coarse, so they come only where that would take seconds.
const FEWER: [(u64, f64); 6] =
    [(USUAL, USUAL_WORK), (4_999, 1e9), (1_999, 1e9), (FEW, 2e9), (499, 1.5e9), (199, 1.5e9)];
const USUAL_WORK: f64 = 1.25e9;

/// The fewest resamples that resolve a p-value of 0.01.
pub(super) const FEW: u64 = 999;

/// The resamples that are drawn whatever they cost.
const LEAST: u64 = 99;

/// How the cost of resampling weighs against an approximation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Expense {
    /// The usual number takes about a second or less, or the caller has set the number and so agreed to its cost.
    Small,
    /// It takes up to five.
    Large,
    /// It takes longer.
    Excessive,
}

/// The resamples that one test would draw.
#[derive(Debug, Clone, Copy)]
pub(super) struct Draws {
    pub(super) count: u64,
    /// The steps of all of them.
    pub(super) work: f64,
    pub(super) expense: Expense,
}

impl Draws {
    pub(super) fn of(shape: &dyn Shape, inference: &Inference) -> Self {
        let own = shape.work_per_resample() * shape.pace().max(1.0);
        let shared = own / inference.share_of_time();
        let (count, expense) = match inference.settings().resamples {
            Some(asked) => (asked, Expense::Small),
            // Other tests are no reason to draw fewer than can resolve this one.
            None if USUAL as f64 * shared > TOLERABLE.work() => {
                (affordable_resamples(own).min(FEW), Expense::Excessive)
            }
            None if USUAL as f64 * shared * shape.pace().min(1.0) > USUAL_WORK => {
                (affordable_resamples(shared), Expense::Large)
            }
            None => (affordable_resamples(shared).max(USUAL), Expense::Small),
        };
        Self { count, work: count as f64 * shared, expense }
    }
}

/// How many resamples of so much `work` to draw, unless the caller has said.
pub(crate) fn affordable_resamples(work: f64) -> u64 {
    let mut choices = [(MANY, QUICK.work())].into_iter().chain(FEWER);
    choices.find(|&(count, most)| count as f64 * work <= most).map_or(LEAST, |(count, _)| count)
}

/// How many resamples of so much `work` a named method draws for its own purposes. Seeded results rest on this.
pub(crate) fn pilot_resamples(work: f64) -> u64 {
    let choices = [(MANY, QUICK), (USUAL, TOLERABLE)];
    choices.into_iter().find(|(count, most)| *count as f64 * work <= most.work()).map_or(FEW, |(count, _)| count)
}

/// `inference` with its limits lowered to its share of `cost`.
pub(super) fn within(inference: &Inference, cost: Cost) -> Inference {
    let share = Cost::new(cost.work() * inference.share_of_time(), cost.memory());
    inference.clone().limits(inference.settings().limits.capped(share))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Custom, ReferenceSet};

    #[test]
    fn costly_resamples_are_fewer_and_tests_of_one_result_share_the_time() {
        let shape =
            |work| Custom::new(ReferenceSet::sign_flips(60), |flips| flips.iter().sum::<usize>() as f64).work(work);
        let draws = |work, tests| Draws::of(&shape(work), &Inference::default().one_of(tests)).count;
        assert_eq!([1e3, 1e5, 3e5, 1e6, 5e6, 1e9].map(|work| draws(work, 1)), [99_999, 9_999, 1_999, 999, 199, 99]);
        assert_eq!([1, 45, 10_000].map(|tests| draws(1e3, tests)), [99_999, 9_999, 999]);
    }
}
