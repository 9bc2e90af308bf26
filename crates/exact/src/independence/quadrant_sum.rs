//! The null distribution of a sum over the observations' quadrants.
//!
//! The blocks of equal x are filled in ascending order. An observation's quadrants are known as soon as its block is
//! filled, and depend on the earlier blocks only through how many of each y they hold. Those counts are the state,
//! and each state has the partial sums that lead to it.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use permstat_core::combinatorics::ln_factorial;
use permstat_core::{Cost, Error, Limits, Meter, Result, parallel};
use rustc_hash::FxHashMap;

use super::{Place, Quadrants, TASK};
use crate::count::{merge_by_key, pascal_triangle};
use crate::dealing::{advance, fill};
use crate::{BigUint, Count, Counting, NullDistribution, Share, Width, with_counts};

/// A sum of order 16 n⁵ fits 64 bits up to here.
const MOST_OBSERVATIONS: u64 = 3000;

/// The steps to carry one partial sum into the next state, besides the arithmetic on its count.
const STEPS_PER_SUM: f64 = 14.0;

/// The steps, for each distinct y, to find a way of filling a block and its terms.
const STEPS_PER_CLASS: f64 = 15.0;

/// The bytes of a state, besides its counts of y and its sums.
const STATE_BYTES: f64 = 100.0;

/// Partial sums in ascending order, with the number of arrangements that give each.
type Sums<C> = Vec<(i64, C)>;

/// The law of Σ term(quadrants of observation i) when y is permuted against x, given the ties in both.
///
/// The term must treat x and y alike, as the two may be exchanged, and be at most 16 n⁴ in size.
///
/// ```
/// use permstat_exact::Counting;
/// use permstat_exact::independence::{QuadrantSum, Quadrants};
///
/// // The C_i add up to 2S, and one order of four has S = 6.
/// let twice_s = |quadrants: &Quadrants| quadrants.net_concordance().into();
/// let law = QuadrantSum::new(&[1; 4], &[1; 4], &twice_s)?;
/// assert_eq!(law.share(&|sum| sum >= 12, &Counting::default())?.to_string(), "1/24");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
pub struct QuadrantSum<'a> {
    blocks: &'a [u64],
    classes: &'a [u64],
    n: u64,
    term: &'a (dyn Fn(&Quadrants) -> i128 + Sync),
}

impl<'a> QuadrantSum<'a> {
    /// For variables whose blocks of equal values have the sizes `x` and `y`, lowest value first.
    ///
    /// # Errors
    /// A size is 0, or the totals differ.
    pub fn new(x: &'a [u64], y: &'a [u64], term: &'a (dyn Fn(&Quadrants) -> i128 + Sync)) -> Result<Self> {
        let total = |sizes: &[u64]| sizes.iter().copied().fold(0, u64::saturating_add);
        if total(x) != total(y) || x.contains(&0) || y.contains(&0) {
            return Err(Error::data("the two margins must be positive and have the same total"));
        }
        let (blocks, classes) = if states(x) < states(y) { (y, x) } else { (x, y) };
        Ok(Self { blocks, classes, n: total(x), term })
    }

    /// The share of the arrangements whose sum `is_extreme`.
    ///
    /// # Errors
    /// It is beyond the limits.
    pub fn share(&self, is_extreme: &dyn Fn(i128) -> bool, counting: &Counting) -> Result<Share> {
        let width = counting.width(self.ln_arrangements());
        with_counts!(width, C => {
            let sums = self.sums::<C>(width, counting.limits())?;
            let extreme = sums.iter().filter(|(sum, _)| is_extreme((*sum).into()));
            let part = C::total(extreme.map(|(_, count)| count));
            Ok(Share::new(&part, &C::total(sums.iter().map(|(_, count)| count))))
        })
    }

    /// The distribution of a function of the sum.
    ///
    /// # Errors
    /// It is beyond the limits, or a value is NaN.
    pub fn distribution(&self, value: &dyn Fn(i128) -> f64, limits: &Limits) -> Result<NullDistribution> {
        let width = Counting::new(limits.clone()).fraction(true).width(self.ln_arrangements());
        let counts: Vec<(f64, BigUint)> = with_counts!(width, C => {
            let sums = self.sums::<C>(width, limits)?.into_iter();
            sums.filter_map(|(sum, count)| Some((value(sum.into()), count.to_big()?))).collect()
        });
        NullDistribution::from_counts(counts)
    }

    fn ln_arrangements(&self) -> f64 {
        ln_factorial(self.n) - self.classes.iter().map(|&size| ln_factorial(size)).sum::<f64>()
    }

    fn sums<C: Count>(&self, width: Width, limits: &Limits) -> Result<Sums<C>> {
        if self.n > MOST_OBSERVATIONS {
            return Err(limits.refuse(TASK, Cost::new(f64::INFINITY, 0.0)));
        }
        let plan = self.plan();
        let meter = limits.admit(TASK, self.cost(&plan, 1.0, width))?;
        let largest = self.blocks.iter().copied().max().unwrap_or(0) as usize;
        let cells = (largest * largest / 2) as f64;
        meter.project(width.cost(cells, cells))?;
        let binomials = pascal_triangle::<C>(largest);
        let mut layer = FxHashMap::default();
        layer.insert(vec![0; self.classes.len()], vec![(0, C::one())]);
        let mut filled = 0;
        for (at, &block) in self.blocks.iter().enumerate() {
            // The lists hardly ever get shorter, so their present length gives a lower bound.
            let held = layer.values().map(Vec::len).sum::<usize>();
            let rest = self.cost(&plan[at..], held as f64 / layer.len() as f64, width);
            meter.project(Cost::new(meter.done() + rest.work(), rest.memory()))?;

            let x = Place::new(filled as u32, block as u32);
            let mut targets = Vec::new();
            filled += block;
            for_each_way(self.classes, filled, &mut |used| targets.push(used.to_vec()));
            let held = AtomicUsize::new(held);
            let gather = |target: usize| {
                let sums = self.gather(&layer, &targets[target], x, &binomials, (&meter, width))?;
                meter.hold(held.fetch_add(sums.len(), Relaxed) as f64 * sum_bytes(width))?;
                Ok(sums)
            };
            let sums = parallel::try_map(targets.len(), gather)?;
            layer = targets.into_iter().zip(sums).collect();
        }
        Ok(layer.into_values().next().unwrap_or_default())
    }

    /// For each block, the states after it and a bound on the ways into them.
    fn plan(&self) -> Vec<(f64, f64)> {
        // The states that hold k observations are the coefficients of Π(1 + q + … + q^size).
        let mut states = vec![0.0f64; self.n as usize + 1];
        states[0] = 1.0;
        for &size in self.classes {
            for k in (1..states.len()).rev() {
                states[k] += states[k.saturating_sub(size as usize)..k].iter().sum::<f64>();
            }
        }
        let mut filled = 0;
        let step = |&block: &u64| {
            let (before, after) = (states[filled], states[filled + block as usize]);
            filled += block as usize;
            let fillings = states[block as usize].min(if block == 1 { filled as f64 } else { before });
            (after, (after * fillings).min(before * states[block as usize]))
        };
        self.blocks.iter().map(step).collect()
    }

    /// The cost of the blocks of a `plan` where each state has `length` sums.
    fn cost(&self, plan: &[(f64, f64)], length: f64, width: Width) -> Cost {
        let ways: f64 = plan.iter().map(|&(_, ways)| ways).sum();
        let held = 2.0 * plan.iter().map(|&(states, _)| states).fold(0.0, f64::max);
        let state_bytes = STATE_BYTES + 8.0 * self.classes.len() as f64 + length * sum_bytes(width);
        Cost::new(ways * self.work_of_way(length, width), held * state_bytes)
    }

    fn work_of_way(&self, length: f64, width: Width) -> f64 {
        let finding = STEPS_PER_CLASS * self.classes.len() as f64;
        finding + length * STEPS_PER_SUM + width.cost(2.0 * length, 0.0).work()
    }

    /// The sums of the state `used`, from those of the `layer` before the block at `x`.
    fn gather<C: Count>(
        &self,
        layer: &FxHashMap<Vec<u64>, Sums<C>>,
        used: &[u64],
        x: Place,
        binomials: &[Vec<C>],
        (meter, width): (&Meter, Width),
    ) -> Result<Sums<C>> {
        let mut sums = Vec::new();
        let mut earlier = used.to_vec();
        let mut merged = 0;
        let mut progress = Ok(());
        for_each_way(used, x.equal.into(), &mut |block| {
            let pairs = used.iter().zip(block);
            earlier.iter_mut().zip(pairs).for_each(|(earlier, (used, new))| *earlier = used - new);
            let Some(source) = layer.get(&earlier).filter(|_| progress.is_ok()) else { return };
            let gain = self.terms(&earlier, block, x);
            // The multinomial coefficient of the block's values of y.
            let mut orders = C::one();
            let mut placed = 0;
            for &count in block.iter().filter(|&&count| count > 0) {
                placed += count as usize;
                orders = orders.times(&binomials[placed][count as usize]);
            }
            sums.extend(source.iter().map(|(sum, count)| (sum + gain, count.times(&orders))));
            progress = meter.advance(self.work_of_way(source.len() as f64, width));
            if sums.len() > 4 * merged + (1 << 16) {
                // Merging each time the list has grown fourfold bounds the memory at little cost in sorting.
                merge_by_key(&mut sums);
                merged = sums.len();
                progress = progress.clone().and(meter.hold(6.0 * merged as f64 * sum_bytes(width)));
            }
        });
        progress?;
        merge_by_key(&mut sums);
        sums.shrink_to_fit();
        Ok(sums)
    }

    /// The terms of a `block` at `x` that follows the `earlier` observations, both given as counts of each y.
    fn terms(&self, earlier: &[u64], block: &[u64], x: Place) -> i64 {
        // The observations with a lower y: among all, among the earlier blocks, and in this one.
        let mut below = [0; 3];
        let mut total = 0;
        for ((&all, &earlier), &new) in self.classes.iter().zip(earlier).zip(block) {
            let equal = [all, earlier, new].map(|count| count as u32);
            if new > 0 {
                let [y, lower, level] = [0, 1, 2].map(|set| Place::new(below[set], equal[set]));
                let quadrants = Quadrants::new(self.n as u32, [x, y], [lower, level]);
                total += i128::from(new) * (self.term)(&quadrants);
            }
            below = [0, 1, 2].map(|set| below[set] + equal[set]);
        }
        total as i64
    }
}

impl std::fmt::Debug for QuadrantSum<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("QuadrantSum").field("n", &self.n).finish_non_exhaustive()
    }
}

/// The logarithm of the number of states, if these are the classes.
fn states(sizes: &[u64]) -> f64 {
    sizes.iter().map(|&size| (size as f64).ln_1p()).sum()
}

/// The bytes of one partial sum with its count.
fn sum_bytes(width: Width) -> f64 {
    8.0 + width.cost(0.0, 1.0).memory()
}

/// Visits each way of taking `total` items, at most `available[j]` of kind j.
fn for_each_way(available: &[u64], total: u64, visit: &mut dyn FnMut(&[u64])) {
    let mut taken = vec![0; available.len()];
    fill(&mut taken, available, total);
    visit(&taken);
    while advance(&mut taken, available) {
        visit(&taken);
    }
}
