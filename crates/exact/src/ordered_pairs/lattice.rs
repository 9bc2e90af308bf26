//! The ways of dealing blocks of tied values out to groups, lowest block first.
//!
//! A state lists the places still open in each group. Giving x_u of a block of t to each group u can be done in
//! t!/Πx_u! ways, and adds Σ x_u w_uv × (the places then open in v) to G. With equal weights only the order of the
//! groups matters, so full groups are dropped from the state. A variable with a few ties then has few states.

use permstat_core::{Cost, Meter, Result};
use rustc_hash::FxHashMap;

use super::PairWeights;
use super::polynomial::Packing;
use crate::dealing::{Binomials, Compositions, advance, fill};
use crate::{Count, Width};

/// No machine makes this many additions, so an estimate need go no further.
const HOPELESS: f64 = 1e20;

/// One way of dealing out a block, between states that are numbered within their levels.
pub(super) struct Step<C> {
    pub(super) from: u32,
    pub(super) to: u32,
    /// What it adds to the key.
    pub(super) shift: i64,
    pub(super) ways: C,
}

impl<C> Step<C> {
    /// Makes the `steps` of a level lead backwards, again in order of the state that they leave.
    pub(super) fn turn_round(steps: &mut [Self]) {
        steps.iter_mut().for_each(|step| (step.from, step.to) = (step.to, step.from));
        steps.sort_by_key(|step| step.from);
    }
}

#[derive(Debug, Clone)]
pub(super) struct Lattice<'a> {
    pub(super) groups: Vec<u64>,
    /// None is empty.
    pub(super) blocks: Vec<u64>,
    /// `None` for Kendall's S.
    pub(super) weights: Option<&'a PairWeights>,
}

impl Lattice<'_> {
    /// A rough count of the steps and of the additions along them, which errs on the low side.
    pub(super) fn size(&self, packing: Packing) -> (f64, f64) {
        let n: f64 = self.blocks.iter().map(|&size| size as f64).sum();
        let places = Compositions::new(self.groups.iter().map(|&size| size as f64));
        // A run of single observations only has its length to remember, and a full group leaves no trace.
        let runs = self.groups.chunk_by(|&a, &b| self.weights.is_none() && a == 1 && b == 1);
        let states = Compositions::new(runs.map(|run| run.iter().sum::<u64>() as f64));
        let merged = self.groups.iter().filter(|&&size| self.weights.is_none() && size > 1);
        let ln_merging: f64 = merged.map(|&size| (size as f64).recip().ln_1p()).sum();
        let ln_states = |dealt: f64| (states.ln_count(dealt) - ln_merging).max(0.0);

        let ln_paths_of = |run: &[u64]| run.len() as f64 * places.ln_count(run[0] as f64);
        let ln_all_paths: f64 = self.blocks.chunk_by(u64::eq).map(ln_paths_of).sum();
        let mut dealt = 0.0;
        let mut ln_paths = 0.0;
        let mut steps = 0.0;
        let mut additions = 0.0;
        for size in self.blocks.iter().map(|&size| size as f64) {
            let ln_ways = places.ln_count(size);
            let ln_steps = ln_states(dealt).min(ln_states(dealt + size)) + ln_ways;
            // A step adds a polynomial that comes from the nearer end. Its keys are pairs among those observations, so
            // their range grows as the square, and there are no more of them than paths between a state and that end.
            let nearer = dealt.min(n - dealt - size);
            let keys = (packing.bound as f64).min(n * n) * (nearer / n).powi(2);
            let keys = if packing.per_tie > 0 { keys * nearer } else { keys };
            let ln_behind = ln_paths - ln_states(dealt);
            let ln_ahead = ln_all_paths - ln_paths - ln_ways - ln_states(dealt + size);
            steps += ln_steps.exp();
            additions += ln_steps.exp() * keys.min(ln_behind.min(ln_ahead).exp()).max(1.0);
            dealt += size;
            ln_paths += ln_ways;
            if additions > HOPELESS {
                break;
            }
        }
        // A row of binomial coefficients costs about as much as a step for each.
        (steps + self.reach() as f64, additions)
    }

    /// The cost of listing so many `steps`.
    pub(super) fn cost_of_steps(&self, steps: f64, width: Width) -> Cost {
        let groups = self.groups.len() as f64;
        let counts = width.cost(steps * groups.min(4.0), steps);
        Cost::new(counts.work() + steps * (100.0 + 6.0 * groups), counts.memory() + 24.0 * steps)
    }

    /// For each block its steps, in order of the state that they leave.
    pub(super) fn steps<C: Count>(&self, per_tie: i64, width: Width, meter: &Meter) -> Result<Vec<Vec<Step<C>>>> {
        let shift = |given: &[u64], left: &[u64]| {
            let tied =
                if per_tie > 0 { given.iter().map(|&count| count * count.saturating_sub(1) / 2).sum() } else { 0 };
            let net = self.weights.map_or_else(|| net_concordant(given, left), |weights| weights.between(given, left));
            net + per_tie * tied as i64
        };
        self.steps_shifted_by(width, meter, &mut { shift })
    }

    /// As [`steps`](Self::steps), each with the `shift` of what it gives to the groups and what it leaves open.
    pub(super) fn steps_shifted_by<C: Count>(
        &self,
        width: Width,
        meter: &Meter,
        shift: &mut dyn FnMut(&[u64], &[u64]) -> i64,
    ) -> Result<Vec<Vec<Step<C>>>> {
        /// The steps that are listed between two reports to the meter.
        const BATCH: usize = 1 << 12;
        let mut binomials = Binomials::<C>::new(self.reach());
        let mut states = vec![self.groups.clone()];
        let mut levels = Vec::new();
        let mut count = 0usize;
        let mut given = Vec::new();
        let mut left = Vec::new();
        // `states` are those before the block, by number. Those after it are numbered as they are first reached.
        for &size in &self.blocks {
            let mut steps = Vec::new();
            let mut numbers = FxHashMap::<Vec<u64>, u32>::default();
            for (from, open) in (0..).zip(&states) {
                given.clear();
                given.resize(open.len(), 0);
                fill(&mut given, open, size);
                loop {
                    left.clear();
                    left.extend(open.iter().zip(&given).map(|(open, given)| open - given));
                    let shift = shift(&given, &left);
                    left.retain(|&places| places > 0 || self.weights.is_some());
                    let to = numbers.get(&left).copied().unwrap_or_else(|| {
                        let number = numbers.len() as u32;
                        numbers.insert(left.clone(), number);
                        number
                    });
                    steps.push(Step { from, to, shift, ways: binomials.multinomial(size, &given) });
                    count += 1;
                    if count.is_multiple_of(BATCH) {
                        meter.advance(self.cost_of_steps(BATCH as f64, width).work())?;
                        let states = (states.len() + numbers.len()) as f64 * (64 + 8 * open.len()) as f64;
                        meter.hold(self.cost_of_steps(count as f64, width).memory() + states)?;
                    }
                    if !advance(&mut given, open) {
                        break;
                    }
                }
            }
            debug_assert!(!numbers.is_empty(), "every state has room for the next block");
            states = vec![Vec::new(); numbers.len()];
            numbers.into_iter().for_each(|(state, number)| states[number as usize] = state);
            steps.shrink_to_fit();
            levels.push(steps);
        }
        Ok(levels)
    }

    /// The observations outside the largest group.
    fn reach(&self) -> u64 {
        self.groups.iter().sum::<u64>() - self.groups.iter().max().unwrap_or(&0)
    }
}

/// The share of S from the pairs of an observation just `given` to a group and a higher one, whose places are `left`.
fn net_concordant(given: &[u64], left: &[u64]) -> i64 {
    // `balance` is the places left in this group and the later ones, less those in the earlier ones.
    let mut balance = left.iter().sum::<u64>() as i64;
    let mut net = 0;
    for (&given, &own) in given.iter().zip(left) {
        net += given as i64 * (balance - own as i64);
        balance -= 2 * own as i64;
    }
    net
}
