//! The recursion that adds one block at a time.
//!
//! Objects whose past scores have the same summary are of one kind. A state says how many objects there are of each
//! kind, and what the statistic is so far. A block is dealt out to the kinds as a table with fixed margins.

use permstat_core::combinatorics::ln_binomial;
use permstat_core::{Cost, Limits, Meter, Region, Result, parallel};
use rustc_hash::FxHashMap;

use super::design::{counts, ln_orders};
use super::last_block::{LastBlock, Lists};
use super::{BlockDesign, Likeness, Margin, TASK};
use crate::{Count, Counting, Share, Width, with_counts};

/// Dealing recurses once for each filled cell of a table.
const DEEPEST: usize = 2000;

/// The number of states from which the cost of a block is estimated.
const PROBES: usize = 32;

/// The two halves of the statistic, then kind × 2³² + number of objects for each kind, ascending.
type State = [u64];

fn statistic(state: &State) -> i128 {
    i128::from(state[0] as i64) << 64 | i128::from(state[1])
}

fn kinds(state: &State) -> impl Iterator<Item = (usize, u64)> + Clone {
    state[2..].iter().map(|&entry| ((entry >> 32) as usize, entry & 0xffff_ffff))
}

pub(super) fn share(design: &BlockDesign, region: Region, counting: &Counting) -> Result<Share> {
    let width = counting.width(design.ln_arrangements());
    with_counts!(width, C => share_in::<C>(design, region, width, counting.limits()))
}

fn share_in<C: Count>(design: &BlockDesign, region: Region, width: Width, limits: &Limits) -> Result<Share> {
    let ending = Ending::<C>::reach(design, width, false, limits)?;
    let parts = ending.in_pieces(C::zero, |part, state, ways, lists| {
        let within = ending.last.count(&ending.rows(state), statistic(state), region, lists);
        part.add_product(ways, &within);
    })?;
    let total = C::total(ending.states.iter().map(|(_, ways)| ways)).times(&ending.last.orders());
    Ok(Share::new(&C::total(&parts), &total))
}

/// The values of the statistic with their counts. A value may be listed more than once.
pub(super) fn law<C: Count>(design: &BlockDesign, width: Width, limits: &Limits) -> Result<Vec<(i128, C)>> {
    let ending = Ending::<C>::reach(design, width, true, limits)?;
    let parts = ending.in_pieces(FxHashMap::<i128, C>::default, |law, state, ways, lists| {
        for (gain, count) in ending.last.law(&ending.rows(state), lists) {
            law.entry(statistic(state) + gain).or_insert_with(C::zero).add_product(ways, count);
        }
    })?;
    Ok(parts.into_iter().flatten().collect())
}

/// The states before the last block.
struct Ending<C> {
    states: Vec<(Box<State>, C)>,
    /// For each kind, the gain from each score of the last block.
    gains: Vec<Vec<i128>>,
    last: LastBlock,
    work_per_state: f64,
    meter: Meter,
}

impl<C: Count> Ending<C> {
    /// Deals all blocks but the last, and admits that one, for its `whole` law or for a tail.
    fn reach(design: &BlockDesign, width: Width, whole: bool, limits: &Limits) -> Result<Self> {
        // The block with the most orders stays fixed, and the next is left to the cheaper last step.
        let blocks = by_most_orders(design);
        let first = blocks[0].1;
        let last = blocks[1].1;
        let between = &blocks[2..];
        if design.n() > u32::MAX.into() {
            return Err(limits.refuse(TASK, Cost::new(f64::INFINITY, 0.0)));
        }
        let last_block = LastBlock::new(counts(last).collect(), limits)?;
        let meter = limits.admit(TASK, Cost::new(0.0, 0.0))?;
        // For each kind, the summary of its scores so far.
        let mut pasts: Vec<Vec<i64>> = first.iter().map(|&(score, _)| vec![score]).collect();
        let start = (0..).zip(counts(first)).map(|(kind, count)| kind << 32 | count);
        let mut states: Vec<(Box<State>, C)> = vec![([0, 0].into_iter().chain(start).collect(), C::one())];
        // The orders of this block and of the later ones but the last.
        let mut ahead: f64 = between.iter().map(|block| block.0.exp()).sum();
        for &(ln_orders, margin) in between {
            let per_state = |state: &State| dealing_work(state, margin, width);
            let work = probes(&states).map(per_state).sum::<f64>() * states.len() as f64
                / probes(&states).count() as f64
                + 100.0 * (pasts.len() * margin.len()) as f64;
            // States only multiply, so a later block costs as much as this one, or less by having fewer orders.
            let repeats = if ahead.is_finite() { (ahead / ln_orders.exp()).max(1.0) } else { 1.0 };
            meter.project(Cost::new(meter.done() + work * repeats, 0.0))?;
            ahead -= ln_orders.exp();
            let steps = successors(design.likeness(), &mut pasts, margin, &meter)?;
            states = deal(&states, margin, &steps, (work, width), &meter)?;
        }
        meter.hold(16.0 * (pasts.len() * last.len()) as f64)?;
        let gains = |past: &Vec<i64>| last.iter().map(|&(score, _)| design.likeness().gain(past, score)).collect();
        let gains = pasts.iter().map(gains).collect();
        Self { states, gains, last: last_block, work_per_state: 0.0, meter }.priced(whole, width)
    }

    /// Prices the last block on a few of the states, and gives up if all of them would be beyond the limits.
    fn priced(mut self, whole: bool, width: Width) -> Result<Self> {
        let costs: Vec<Cost> =
            probes(&self.states).map(|state| self.last.cost(&self.rows(state), whole, width)).collect();
        self.work_per_state = costs.iter().map(|cost| cost.work()).sum::<f64>() / costs.len() as f64;
        let work = self.meter.done() + self.work_per_state * self.states.len() as f64;
        self.meter.project(Cost::new(work, costs.iter().map(|cost| cost.memory()).fold(0.0, f64::max)))?;
        Ok(self)
    }

    /// Each object's gains from the scores of the last block.
    fn rows(&self, state: &State) -> Vec<&[i128]> {
        let alike = |(kind, count): (usize, u64)| std::iter::repeat_n(&self.gains[kind][..], count as usize);
        kinds(state).flat_map(alike).collect()
    }

    /// Folds the states in runs that do not depend on the threads.
    fn in_pieces<T: Send>(
        &self,
        start: impl Fn() -> T + Sync + Send,
        visit: impl Fn(&mut T, &State, &C, &mut Lists<C>) + Sync + Send,
    ) -> Result<Vec<T>> {
        let pieces: Vec<_> = self.states.chunks(self.states.len().div_ceil(32)).collect();
        parallel::try_map(pieces.len(), |piece| {
            let mut result = start();
            let mut lists = Lists::default();
            for run in pieces[piece].chunks(64) {
                self.meter.advance((self.work_per_state * run.len() as f64).floor())?;
                run.iter().for_each(|(state, ways)| visit(&mut result, state, ways, &mut lists));
            }
            Ok(result)
        })
    }
}

/// Up to [`PROBES`] of the `states`, evenly spaced.
fn probes<C>(states: &[(Box<State>, C)]) -> impl Iterator<Item = &State> {
    states.iter().step_by(states.len().div_ceil(PROBES)).map(|(state, _)| &**state)
}

/// The steps of dealing a block to one state, from a bound on the number of tables.
fn dealing_work(state: &State, margin: &Margin, width: Width) -> f64 {
    let (rows, columns): (Vec<u64>, Vec<u64>) = (kinds(state).map(|kind| kind.1).collect(), counts(margin).collect());
    let n: u64 = rows.iter().sum();
    let cells = (rows.len() * columns.len()).min(n as usize);
    if cells > DEEPEST {
        return f64::INFINITY;
    }
    // All lines but one are split freely, and that one takes what is left.
    let ln_tables = |lines: &[u64], parts: u64| {
        let splits = lines.iter().map(|&total| ln_binomial(total + parts - 1, total));
        (splits.clone().sum::<f64>() - splits.fold(0.0, f64::max)).min(ln_orders(lines.iter().copied()))
    };
    let tables = ln_tables(&rows, columns.len() as u64).min(ln_tables(&columns, rows.len() as u64)).exp();
    tables * (50.0 + 15.0 * cells as f64 + width.cost(4.0, 0.0).work())
}

/// For each kind and each score of a block, the kind that results and the gain. It renews the kinds' `pasts`.
fn successors(
    likeness: &Likeness,
    pasts: &mut Vec<Vec<i64>>,
    margin: &Margin,
    meter: &Meter,
) -> Result<Vec<(u64, i128)>> {
    meter.hold((pasts.len() * margin.len() * (120 + 16 * pasts[0].len())) as f64)?;
    let mut numbers = FxHashMap::default();
    let mut steps = Vec::new();
    for past in std::mem::take(pasts) {
        for &(score, _) in margin {
            let mut next = [&past[..], &[score]].concat();
            likeness.summarize(&mut next);
            let kind = *numbers.entry(next).or_insert_with_key(|next| {
                pasts.push(next.clone());
                pasts.len() as u64 - 1
            });
            steps.push((kind, likeness.gain(&past, score)));
        }
    }
    Ok(steps)
}

/// The states after one more block, which takes so much `work` in all.
fn deal<C: Count>(
    states: &[(Box<State>, C)],
    margin: &Margin,
    steps: &[(u64, i128)],
    (work, width): (f64, Width),
    meter: &Meter,
) -> Result<Vec<(Box<State>, C)>> {
    let mut dealer = Dealer {
        steps,
        meter,
        count_bytes: width.cost(0.0, 2.0).memory(),
        stock: counts(margin).collect(),
        kinds: Vec::new(),
        cells: Vec::new(),
        key: Vec::new(),
        binomials: FxHashMap::default(),
        reached: FxHashMap::default(),
    };
    for (state, ways) in states {
        meter.advance(work / states.len() as f64)?;
        dealer.kinds.clear();
        dealer.kinds.extend(kinds(state));
        dealer.fill(0, dealer.kinds[0].1, 0, statistic(state), ways)?;
    }
    Ok(dealer.reached.into_iter().collect())
}

/// Lists the tables of kinds by scores for one state after another, and collects the states that they lead to.
struct Dealer<'a, C> {
    steps: &'a [(u64, i128)],
    meter: &'a Meter,
    count_bytes: f64,
    /// How many of each score are still to be dealt.
    stock: Vec<u64>,
    kinds: Vec<(usize, u64)>,
    /// The filled cells, as entries of the next state.
    cells: Vec<u64>,
    key: Vec<u64>,
    binomials: FxHashMap<(u64, u64), C>,
    reached: FxHashMap<Box<State>, C>,
}

impl<C: Count> Dealer<'_, C> {
    /// Gives the scores from `lowest` on to the objects that are `waiting` in one `row`, then fills the later rows.
    fn fill(&mut self, row: usize, waiting: u64, lowest: usize, sum: i128, ways: &C) -> Result<()> {
        // The stock of the scores above `score`. What it cannot cover must be given now, so no branch is a dead end.
        let mut higher: u64 = self.stock[lowest..].iter().sum();
        for score in lowest..self.stock.len() {
            let stock = self.stock[score];
            higher -= stock;
            for given in waiting.saturating_sub(higher).max(1)..stock.min(waiting) + 1 {
                let (kind, gain) = self.steps[self.kinds[row].0 * self.stock.len() + score];
                let sum = sum + gain * i128::from(given);
                self.stock[score] = stock - given;
                self.cells.push(kind << 32 | given);
                if given < waiting {
                    let choices = self.binomials.entry((waiting, given));
                    let ways = ways.times(choices.or_insert_with(|| C::binomial(waiting, given)));
                    self.fill(row, waiting - given, score + 1, sum, &ways)?;
                } else if let Some(&(_, objects)) = self.kinds.get(row + 1) {
                    self.fill(row + 1, objects, 0, sum, ways)?;
                } else {
                    self.record(sum, ways)?;
                }
                self.cells.pop();
            }
            self.stock[score] = stock;
            if higher < waiting {
                break;
            }
        }
        Ok(())
    }

    /// Adds `ways` to the state that the filled cells and the statistic `sum` make.
    fn record(&mut self, sum: i128, ways: &C) -> Result<()> {
        let key = &mut self.key;
        key.clear();
        key.extend([(sum >> 64) as u64, sum as u64]);
        key.extend(&self.cells);
        key[2..].sort_unstable();
        // Several cells may lead to one kind. `key[2..=kept]` has those so far with their objects added up.
        let mut kept = 2;
        for at in 3..key.len() {
            if key[at] >> 32 == key[kept] >> 32 {
                key[kept] += key[at] & 0xffff_ffff;
            } else {
                kept += 1;
                key[kept] = key[at];
            }
        }
        let state = &key[..=kept];
        if let Some(count) = self.reached.get_mut(state) {
            count.add(ways);
            return Ok(());
        }
        self.reached.insert(state.into(), ways.clone());
        // Twice, for the states of the block before.
        self.meter.hold(2.0 * self.reached.len() as f64 * (self.count_bytes + 48.0 + 8.0 * kept as f64))
    }
}

/// The blocks with the logarithms of their numbers of orders, from the most down.
fn by_most_orders(design: &BlockDesign) -> Vec<(f64, &Margin)> {
    let mut blocks: Vec<_> = design.margins().iter().map(|margin| (ln_orders(counts(margin)), margin)).collect();
    blocks.sort_by(|a, b| b.0.total_cmp(&a.0));
    blocks
}
