//! The joint law of several weighted sums of Mann-Whitney counts.

use std::collections::VecDeque;
use std::fmt;

use num_bigint::BigUint;
use permstat_core::{Cost, Limits, Meter, Result, parallel};
use rustc_hash::FxHashMap;

use super::lattice::{Lattice, Step};
use super::polynomial::Packing;
use super::{GaussianProduct, PairWeights, Stratum, TASK};
use crate::{Count, Counting, NullDistribution, Share, Width, with_counts};

/// The steps for sorting one list of sums into its place, and for judging one, apart from those for each sum.
const SORTING: f64 = 100.0;
const JUDGING: f64 = 25.0;

/// The permutation law of a function of several sums G = Σ_{u<v} w_uv (U_uv − U_vu).
///
/// What a block of ties adds to the sums depends only on how many places each group has left. So for each such
/// state at the halfway point, the distinct sums of the lower half are paired with those of the upper half.
///
/// ```
/// use permstat_exact::Counting;
/// use permstat_exact::ordered_pairs::{PairSums, PairWeights, Stratum};
///
/// // How often is the second or the third of three untied values a perfect peak?
/// let peaks = [1, 2].map(PairWeights::umbrella);
/// let stratum = Stratum::new(&[1; 3], &[1; 3])?;
/// let share = PairSums::new(&peaks, &stratum).share(|sums| sums[0] == 2 || sums[1] == 3, &Counting::default())?;
/// assert_eq!(share.to_string(), "1/2");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct PairSums<'a> {
    weights: &'a [PairWeights],
    stratum: &'a Stratum,
    /// The number of further totals, and what a block adds to each.
    further: (usize, &'a Increment<'a>),
}

type Increment<'a> = dyn Fn(usize, &[u64], &[u64]) -> i64 + Sync + 'a;

impl fmt::Debug for PairSums<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PairSums").field("stratum", &self.stratum).finish_non_exhaustive()
    }
}

/// The distinct lists of sums, end to end, on the paths between one state and one end of the lattice.
struct Paths<C> {
    sums: Vec<i64>,
    counts: Vec<C>,
}

/// The paths of each state of a level.
type Front<C> = Vec<Paths<C>>;

/// The paths from each end to the states at which the two meet.
struct Halves<C> {
    low: Front<C>,
    high: Front<C>,
    meter: Meter,
}

impl<'a> PairSums<'a> {
    /// The law of the sums with these `weights`.
    pub fn new(weights: &'a [PairWeights], stratum: &'a Stratum) -> Self {
        Self { weights, stratum, further: (0, &|_, _, _| 0) }
    }

    /// Keeps `count` further totals after the sums. A block of ties adds `increment(total, given, left)` to each,
    /// where `given` is what each group gets of the block and `left` what it gets of higher ones. The totals must
    /// fit 63 bits.
    #[must_use]
    #[doc(hidden)]
    pub fn with_totals(mut self, count: usize, increment: &'a Increment<'a>) -> Self {
        self.further = (count, increment);
        self
    }

    /// The share of the arrangements whose sums are extreme.
    ///
    /// # Errors
    /// It is beyond the limits.
    pub fn share(&self, is_extreme: impl Fn(&[i64]) -> bool + Sync, counting: &Counting) -> Result<Share> {
        let width = counting.width(self.ln_total());
        with_counts!(width, C => self.share_in::<C>(&is_extreme, width, counting.limits()))
    }

    /// The law of a `statistic` of the sums.
    ///
    /// # Errors
    /// It is beyond the `limits`, or the statistic is NaN.
    pub fn distribution(&self, statistic: impl Fn(&[i64]) -> f64 + Sync, limits: &Limits) -> Result<NullDistribution> {
        match Counting::default().fraction(true).width(self.ln_total()) {
            Width::U64 => self.distribution_in::<u64>(&statistic, Width::U64, limits),
            width => self.distribution_in::<BigUint>(&statistic, width, limits),
        }
    }

    fn ln_total(&self) -> f64 {
        GaussianProduct::multinomial(self.stratum.groups()).ln_total()
    }

    fn share_in<C: Count>(
        &self,
        is_extreme: &(dyn Fn(&[i64]) -> bool + Sync),
        width: Width,
        limits: &Limits,
    ) -> Result<Share> {
        let halves = self.halves::<C>(width, limits)?;
        let through = |state: usize| {
            let mut hits = C::zero();
            self.pair_up(&halves, state, width, |sums, low, high| {
                if is_extreme(sums) {
                    hits.add_product(low, high);
                }
            })?;
            Ok(hits)
        };
        let hits = parallel::try_map(halves.low.len(), through)?;
        Ok(Share::new(&C::total(&hits), &C::multinomial(self.stratum.groups().iter().copied())))
    }

    fn distribution_in<C: Count>(
        &self,
        statistic: &(dyn Fn(&[i64]) -> f64 + Sync),
        width: Width,
        limits: &Limits,
    ) -> Result<NullDistribution> {
        let halves = self.halves::<C>(width, limits)?;
        let through = |state: usize| {
            let mut counts = FxHashMap::<u64, C>::default();
            self.pair_up(&halves, state, width, |sums, low, high| {
                counts.entry(statistic(sums).to_bits()).or_insert_with(C::zero).add_product(low, high);
            })?;
            Ok(counts)
        };
        let mut counts = FxHashMap::<u64, C>::default();
        // A few states at a time, so that not all their maps are held at once.
        for first in (0..halves.low.len()).step_by(64) {
            let batch = parallel::try_map(64.min(halves.low.len() - first), |offset| through(first + offset))?;
            for (value, count) in batch.into_iter().flatten() {
                counts.entry(value).or_insert_with(C::zero).add(&count);
            }
            halves.meter.hold(150.0 * counts.len() as f64)?;
        }
        let atoms =
            counts.into_iter().map(|(value, count)| (f64::from_bits(value), count.to_big().unwrap_or_default()));
        NullDistribution::from_counts(atoms)
    }

    /// Visits the sums of each pair of paths that meet at a `state`, with the counts of the two.
    fn pair_up<C: Count>(
        &self,
        halves: &Halves<C>,
        state: usize,
        width: Width,
        mut visit: impl FnMut(&[i64], &C, &C),
    ) -> Result<()> {
        let (low, high) = (&halves.low[state], &halves.high[state]);
        let length = self.length();
        let mut sums = vec![0; length];
        for (low_sums, low_count) in low.sums.chunks_exact(length).zip(&low.counts) {
            halves.meter.advance(self.judging(high.counts.len() as f64, width))?;
            for (high_sums, high_count) in high.sums.chunks_exact(length).zip(&high.counts) {
                for place in 0..length {
                    sums[place] = low_sums[place] + high_sums[place];
                }
                visit(&sums[..self.weights.len() + self.further.0], low_count, high_count);
            }
        }
        Ok(())
    }

    /// The length of a list of sums, which is never 0.
    fn length(&self) -> usize {
        (self.weights.len() + self.further.0).max(1)
    }

    fn judging(&self, pairs: f64, width: Width) -> f64 {
        pairs * (JUDGING + self.length() as f64) + width.cost(pairs, 0.0).work()
    }

    fn halves<C: Count>(&self, width: Width, limits: &Limits) -> Result<Halves<C>> {
        let groups = self.stratum.groups();
        let length = self.length();
        // Any weights keep the full groups in the states.
        let any_weights = PairWeights::increasing();
        let lattice =
            Lattice { groups: groups.to_vec(), blocks: self.stratum.ties().to_vec(), weights: Some(&any_weights) };
        let steps = lattice.size(Packing { bound: 0, per_tie: 0 }).0;
        let listing = lattice.cost_of_steps(steps * length as f64, width);
        if self.weights.iter().any(|weights| weights.bound(groups) >= 1 << 62) {
            return Err(limits.refuse(TASK, Cost::new(f64::INFINITY, 0.0)));
        }
        // The size is rough, so it gets the benefit of the doubt.
        let meter = limits.admit(TASK, Cost::new(listing.work() / 2.0, listing.memory() / 2.0))?;

        // The shift of a step is the place of its list in `shifts`.
        let mut shifts = Vec::new();
        let levels = VecDeque::from(lattice.steps_shifted_by::<C>(width, &meter, &mut |given, left| {
            let start = shifts.len();
            shifts.extend(self.weights.iter().map(|weights| weights.between(given, left)));
            shifts.extend((0..self.further.0).map(|total| self.further.1(total, given, left)));
            shifts.resize(start + length, 0);
            start as i64
        })?);

        let (low, high) = self.fronts(levels, &shifts, width, listing.memory(), &meter)?;
        let pairs = low.iter().zip(&high).map(|(low, high)| low.counts.len() as f64 * high.counts.len() as f64).sum();
        let total = Cost::new(meter.done() + self.judging(pairs, width), 0.0);
        meter.project(total)?;
        Ok(Halves { low, high, meter: limits.track(TASK, total.work() - meter.done()) })
    }

    /// Advances from both ends, the cheaper one first, until the `levels` between them are used up. The steps take so
    /// many `listed_bytes`.
    fn fronts<C: Count>(
        &self,
        mut levels: VecDeque<Vec<Step<C>>>,
        shifts: &[i64],
        width: Width,
        listed_bytes: f64,
        meter: &Meter,
    ) -> Result<(Front<C>, Front<C>)> {
        let length = self.length();
        let origin = || vec![Paths { sums: vec![0; length], counts: vec![C::one()] }];
        let (mut low, mut high) = (origin(), origin());
        let entries = |front: &[Paths<C>]| front.iter().map(|paths| paths.counts.len()).sum::<usize>() as f64;
        while let (Some(first), Some(last)) = (levels.front(), levels.back()) {
            let (behind, ahead) = (entries(&low) / low.len() as f64, entries(&high) / high.len() as f64);
            // The fronts will meet at about so many states, with lists hardly fewer than now. That often shows early
            // that the judging is beyond the limits.
            let halfway = levels[levels.len() / 2].last().map_or(0, |step| step.from) + 1;
            let at_least = self.judging(behind * ahead * f64::from(halfway), width);

            let is_forward = behind * first.len() as f64 <= ahead * last.len() as f64;
            let mut steps = if is_forward { levels.pop_front() } else { levels.pop_back() }.unwrap_or_default();
            let held = entries(&low) + entries(&high);
            let front = if is_forward { &mut low } else { &mut high };
            if is_forward {
                Step::turn_round(&mut steps);
            }
            let made: f64 = steps.iter().map(|step| front[step.to as usize].counts.len() as f64).sum();
            let work = made * (SORTING + 4.0 * length as f64) + width.cost(made, 0.0).work();
            let memory = (held + made) * (8.0 * length as f64 + width.cost(0.0, 1.0).memory()) + listed_bytes;
            meter.project(Cost::new(meter.done() + work + at_least, memory))?;
            let fans: Vec<&[Step<C>]> = steps.chunk_by(|a, b| a.from == b.from).collect();
            *front = parallel::try_map(fans.len(), |state| {
                meter.advance(work / fans.len() as f64)?;
                Ok(Paths::merged(fans[state], front, shifts, length))
            })?;
        }
        Ok((low, high))
    }
}

impl<C: Count> Paths<C> {
    /// The paths that take one of the `steps` to the `front`.
    fn merged(steps: &[Step<C>], front: &[Self], shifts: &[i64], length: usize) -> Self {
        let mut sums = Vec::new();
        let mut counts = Vec::new();
        for Step { to, shift, ways, .. } in steps {
            let paths = &front[*to as usize];
            let shift = &shifts[*shift as usize..][..length];
            sums.extend(paths.sums.iter().zip(shift.iter().cycle()).map(|(sum, shift)| sum + shift));
            counts.extend(paths.counts.iter().map(|count| count.times(ways)));
        }
        let mut entries: Vec<(&[i64], C)> = sums.chunks_exact(length).zip(counts).collect();
        entries.sort_by(|a, b| a.0.cmp(b.0));
        let runs = || entries.chunk_by(|a, b| a.0 == b.0);
        Self {
            sums: runs().map(|run| run[0].0).collect::<Vec<_>>().concat(),
            counts: runs().map(|run| C::total(run.iter().map(|entry| &entry.1))).collect(),
        }
    }
}
