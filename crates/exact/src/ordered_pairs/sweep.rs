//! Carrying polynomials along the steps of a lattice, from one end or from both.
//!
//! A path through the [lattice](super::lattice) deals out all blocks, and its key is the sum of its steps' shifts. A
//! polynomial counts paths by key. That of a state is the sum, over its steps, of the polynomials one level nearer to
//! the end, each shifted and weighted. There is a single state at either end, whose polynomial is 1.

use permstat_core::{Cost, Meter, Result, parallel};

use super::lattice::Step;
use super::polynomial::{Extent, Packing, Polynomial, RegionByTies, Term};
use crate::{Count, Width};

/// The arithmetic of one exact computation, and its bookkeeping.
pub(super) struct Sweep<'a> {
    pub(super) width: Width,
    pub(super) meter: &'a Meter,
}

/// For each state of a level, the law of the paths between it and one end of the lattice.
type Front<C> = Vec<Polynomial<C>>;

impl Sweep<'_> {
    /// The law of the key over all paths.
    pub(super) fn law<C: Count>(&self, mut levels: Vec<Vec<Step<C>>>) -> Result<Polynomial<C>> {
        let mut front = vec![Polynomial::one()];
        while let Some(steps) = levels.pop() {
            front = self.cross(&front, &steps, 0.0)?;
        }
        Ok(front.swap_remove(0))
    }

    /// The count of the extreme paths. The two fronts advance until they meet, the cheaper one first, so that no
    /// polynomial grows beyond what half the blocks can give.
    pub(super) fn extreme_paths<C: Count>(
        &self,
        levels: Vec<Vec<Step<C>>>,
        packing: Packing,
        region: &RegionByTies,
    ) -> Result<C> {
        let mut steps_left = levels.iter().map(Vec::len).sum::<usize>() as f64;
        let mut levels = std::collections::VecDeque::from(levels);
        let (mut low, mut high) = (vec![Polynomial::<C>::one()], vec![Polynomial::one()]);
        // `levels` are the blocks between the two fronts. When none is left, both are at the same states.
        while let (Some(first), Some(last)) = (levels.front(), levels.back()) {
            let mean_length = |front: &Front<C>| entries(front) / front.len() as f64;
            let (behind, ahead) = (mean_length(&low), mean_length(&high));
            // Polynomials seldom shrink, so each step to come is priced at the shorter of the present lengths.
            let at_least = self.width.cost(steps_left * behind.min(ahead), 0.0).work();
            self.meter.project(Cost::new(self.meter.done() + at_least, 0.0))?;

            let is_forward = behind * first.len() as f64 <= ahead * last.len() as f64;
            let mut steps = if is_forward { levels.pop_front() } else { levels.pop_back() }.unwrap_or_default();
            if is_forward {
                Step::turn_round(&mut steps);
                low = self.cross(&low, &steps, entries(&high) + 2.0 * steps_left)?;
            } else {
                high = self.cross(&high, &steps, entries(&low) + 2.0 * steps_left)?;
            }
            steps_left -= steps.len() as f64;
        }
        self.meet(&low, &high, packing, region)
    }

    /// The count of the extreme pairs of a `low` and a `high` path through the same state.
    pub(super) fn meet<C: Count>(
        &self,
        low: &[Polynomial<C>],
        high: &[Polynomial<C>],
        packing: Packing,
        region: &RegionByTies,
    ) -> Result<C> {
        let additions: Vec<f64> =
            low.iter().zip(high).map(|(low, high)| low.meeting_additions(high, packing)).collect();
        let counts = self.run(&additions, 0.0, |state| low[state].extreme_products(&high[state], packing, region))?;
        Ok(C::total(&counts))
    }

    /// The law of the sum of two independent keys.
    pub(super) fn convolve<C: Count>(&self, first: &Polynomial<C>, second: &Polynomial<C>) -> Result<Polynomial<C>> {
        let extent = Extent::of(first.products(second));
        let cells = extent.scratch() + 2.0 * extent.length();
        Ok(self.run(&[extent.additions()], cells, |_| Polynomial::sum(first.products(second)))?.swap_remove(0))
    }

    /// The front at the states that the `steps` come from, given the one at the states that they go to.
    fn cross<C: Count>(&self, front: &Front<C>, steps: &[Step<C>], held: f64) -> Result<Front<C>> {
        let fans: Vec<&[Step<C>]> = steps.chunk_by(|a, b| a.from == b.from).collect();
        debug_assert!((0..).zip(&fans).all(|(state, fan)| fan[0].from == state), "every state has a step, in order");
        let terms = |state: usize| {
            fans[state].iter().map(|step| Term {
                polynomial: &front[step.to as usize],
                shift: step.shift,
                weight: &step.ways,
            })
        };
        let extents: Vec<Extent> = (0..fans.len()).map(|state| Extent::of(terms(state))).collect();
        let additions: Vec<f64> = extents.iter().map(|extent| 300.0 + extent.additions()).collect();
        // An entry is a key and a count.
        let cells = 2.0 * (held + entries(front) + extents.iter().map(Extent::length).sum::<f64>())
            + extents.iter().map(Extent::scratch).fold(0.0, f64::max);
        self.run(&additions, cells, |state| Polynomial::sum(terms(state)))
    }

    /// Runs tasks of so many `additions` each, once their whole cost is admitted.
    fn run<T: Send>(&self, additions: &[f64], cells: f64, task: impl Fn(usize) -> T + Sync + Send) -> Result<Vec<T>> {
        let cost = self.width.cost(additions.iter().sum(), cells);
        self.meter.project(Cost::new(self.meter.done() + cost.work(), cost.memory()))?;
        let metered =
            |index: usize| self.meter.advance(self.width.cost(additions[index], 0.0).work()).map(|()| task(index));
        let metered: &(dyn Fn(usize) -> Result<T> + Sync + Send) = &metered;
        // Little work is not worth waking other threads for.
        if cost.work() < 1e6 {
            (0..additions.len()).map(metered).collect()
        } else {
            parallel::try_map(additions.len(), metered)
        }
    }
}

fn entries<C>(front: &Front<C>) -> f64 {
    front.iter().map(|polynomial| polynomial.keys.len()).sum::<usize>() as f64
}
