//! The exact generating function of a linear statistic in a small stratum.

use super::cumulant::TILTS_PER_TAIL;
use super::{CellSum, Classes, Cumulant, Tilted, binned};
use crate::{Moments, PowerSums};

/// The steps of joining two paths, which takes an exponential and a logarithm.
const JOINING: f64 = 25.0;

/// A large stratum is a table of at most so many bins of the variable with fewer values, and of the other.
const BINS: [usize; 2] = [32, 64];

/// The function of Σ xᵢ y_π(i) for two ascending variables that are not constant. It is exact if a tail then takes
/// at most `work` steps, or no more than otherwise.
pub fn products(x: &Classes, y: &Classes, work: f64) -> Box<dyn Cumulant> {
    let (few, many) = if x.len() <= y.len() { (x, y) } else { (y, x) };
    let table = CellSum::products(&binned(few, BINS[0]), &binned(many, BINS[1]));
    let (levels, scores) = if states(x) <= states(y) { (x, y) } else { (y, x) };
    if SmallStratum::work_of(levels) <= work.max(table.work()) {
        Box::new(SmallStratum::new(levels, scores))
    } else {
        Box::new(table)
    }
}

/// The number of ways to have used some of each level.
fn states(levels: &Classes) -> f64 {
    levels.iter().map(|(_, count)| count + 1.0).product()
}

/// The scores take their levels one after another. All that the past leaves to the future is how many of each level
/// are used, so the paths to one such state are joined.
struct SmallStratum {
    /// Centred, with their counts.
    levels: Vec<(f64, usize)>,
    /// Centred, and repeated by their counts.
    scores: Vec<f64>,
    states: usize,
    variance: f64,
    work: f64,
}

impl SmallStratum {
    fn work_of(levels: &Classes) -> f64 {
        TILTS_PER_TAIL * JOINING * states(levels) * levels.len() as f64
    }

    fn new(levels: &Classes, scores: &Classes) -> Self {
        let [of_levels, of_scores] = [levels, scores].map(|classes| PowerSums::of_counted(classes.iter().copied()));
        let repeated = |&(score, count): &(f64, f64)| std::iter::repeat_n(score - of_scores.mean, count as usize);
        Self {
            levels: levels.iter().map(|&(level, count)| (level - of_levels.mean, count as usize)).collect(),
            scores: scores.iter().flat_map(repeated).collect(),
            states: states(levels) as usize,
            variance: Moments::linear(&of_levels, &of_scores).variance(),
            work: Self::work_of(levels),
        }
    }
}

impl Cumulant for SmallStratum {
    fn tilted(&self, tilt: f64) -> Option<Tilted> {
        // A state is numbered by its used counts as digits, so each comes after all that lead to it. It holds the
        // function and the tilted mean of the sum so far, given those counts.
        let mut reached = vec![Tilted::default(); self.states];
        let mut used = vec![0; self.levels.len()];
        let mut paths = Vec::with_capacity(self.levels.len());
        for state in 1..self.states {
            let carry = used.iter().zip(&self.levels).position(|(&used, &(_, count))| used < count)?;
            used[..carry].fill(0);
            used[carry] += 1;
            let placed: usize = used.iter().sum();
            let score = self.scores[placed - 1];

            // Given the counts, the last score took a level with a probability in proportion to that level's count.
            paths.clear();
            let mut stride = 1;
            for (&used, &(level, count)) in used.iter().zip(&self.levels) {
                if used > 0 {
                    let before = reached[state - stride];
                    let term = level * score;
                    let path = Tilted { cumulant: before.cumulant + tilt * term, mean: before.mean + term };
                    paths.push((used as f64 / placed as f64, path));
                }
                stride *= count + 1;
            }
            reached[state] = Tilted::mixture(paths.iter().copied());
        }
        reached.last().copied()
    }

    fn variance(&self) -> f64 {
        self.variance
    }

    fn work(&self) -> f64 {
        self.work
    }
}
