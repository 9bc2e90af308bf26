//! The sweep over the blocks of tied scores, from both ends.
//!
//! The blocks are dealt out to the groups one after another. A *state* lists the places that each group has open in
//! the current stratum, and holds the distinct *lists* of sums that lead to it, each with its count of arrangements.
//! The states after some blocks are a *front*. What the other blocks can add depends on the state alone. So one front
//! grows from the lowest block and one from the highest, and where they meet every list of a low state is added to
//! every list of its partner, and the total is judged.
//!
//! From the low end, exchangeable groups are kept in order of (places, sum), and a count is that of all their orders.
//! From the high end every order is kept, so any order of a low state finds its partners.
//!
//! The three prices below serve both the meter and the [forecast](super::forecast). Their numbers are allowances, in
//! steps and in bytes, for a fixed part and a part for each group.

use std::hash::{BuildHasher, Hash};

use permstat_core::{Cost, Error, Meter, Pulse, Result, parallel};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::JointSums;
use super::joint_sums::Key;
use crate::dealing::{Binomials, advance, fill};
use crate::{Count, Width};

/// The pairs that one thread judges at a time.
const PIECE: usize = 1 << 18;

/// The pieces whose tallies are held at once. More keep more threads busy, and take more memory.
const PIECES_AT_ONCE: usize = 64;

/// The cost of listing so many ways of dealing a block out to `k` groups.
pub(super) fn listing(steps: f64, k: usize, width: Width) -> Cost {
    let k = k as f64;
    let counts = width.cost(steps * k, steps);
    Cost::new(counts.work() + steps * (250.0 + 30.0 * k), counts.memory() + steps * (100.0 + 24.0 * k))
}

/// The cost of merging so many lists of sums into their states.
pub(super) fn merging(lists: f64, k: usize, width: Width) -> Cost {
    let k = k as f64;
    let counts = width.cost(2.0 * lists, lists);
    Cost::new(counts.work() + lists * (20.0 + 5.0 * k), counts.memory() + lists * (8.0 + 8.0 * k))
}

/// The cost of judging so many pairs of lists.
pub(super) fn judging(pairs: f64, k: usize, width: Width) -> Cost {
    Cost::new(width.cost(pairs, 0.0).work() + pairs * (3.0 + k as f64), 0.0)
}

struct State<C> {
    /// The places left in each group.
    open: Vec<u64>,
    /// The lists of sums, end to end.
    sums: Vec<i64>,
    /// The arrangements that lead to each list.
    counts: Vec<C>,
}

/// One way of dealing a block out from a state.
struct Step<C> {
    /// The state's place in the old front.
    from: usize,
    /// For each place in the new state, the group that moves there and what it gains.
    moves: Vec<(usize, i64)>,
    ways: C,
}

/// The open places of a new state, and the steps that lead to it.
type Fan<C> = (Vec<u64>, Vec<Step<C>>);

/// The score and the length of a block of ties, with the sizes of the groups in its stratum.
type Block<'a> = (i64, u64, &'a [u64]);

struct Sweep<'a> {
    /// For each group, the one before it in its class.
    previous: Vec<Option<usize>>,
    width: Width,
    meter: &'a Meter,
}

/// The arrangements with each `key`, where the first `cut` blocks are swept from the low end.
pub(super) fn counts<C: Count>(
    sums: &JointSums,
    cut: usize,
    key: &Key,
    width: Width,
    meter: &Meter,
) -> Result<FxHashMap<u64, C>> {
    let mut blocks: Vec<Block> = Vec::new();
    for stratum in &sums.strata {
        blocks.extend(stratum.blocks.iter().map(|&(score, count)| (score, count, &stratum.sizes[..])));
    }
    debug_assert!(cut <= blocks.len());
    let mut latest = vec![None; sums.classes.len()];
    let previous = (0..).zip(&sums.classes).map(|(group, &class)| latest[class].replace(group)).collect();
    let low = Sweep { previous, width, meter }.front::<C>(&blocks[..cut])?;
    blocks[cut..].reverse();
    let sweep = Sweep { previous: vec![None; latest.len()], width, meter };
    let high = sweep.front::<C>(&blocks[cut..])?;

    // Within a stratum, the places that one end has left open are those that the other has filled.
    let filled = |state: &State<C>| match blocks.last() {
        Some((_, _, sizes)) if state.open.iter().any(|&open| open > 0) => {
            sizes.iter().zip(&state.open).map(|(size, open)| size - open).collect()
        }
        _ => state.open.clone(),
    };
    let partners: FxHashMap<Vec<u64>, &State<C>> = high.iter().map(|state| (filled(state), state)).collect();
    let pairs = low.iter().filter_map(|state| Some((state, *partners.get(&state.open)?)));
    sweep.pair_up(&pairs.collect::<Vec<_>>(), key)
}

impl Sweep<'_> {
    /// The front after these `blocks`.
    fn front<C: Count>(&self, blocks: &[Block]) -> Result<Vec<State<C>>> {
        let k = self.previous.len();
        let mut front = vec![State { open: vec![0; k], sums: vec![0; k], counts: vec![C::one()] }];
        for &(score, count, sizes) in blocks {
            // All states have equally many places open in all. With none, a stratum is finished and the next begins.
            if front[0].open.iter().all(|&open| open == 0) {
                debug_assert_eq!(front.len(), 1);
                front[0].open = sizes.to_vec();
            }
            let fans = self.fans(&front, (score, count, sizes))?;
            let lists = |steps: &[Step<C>]| steps.iter().map(|step| front[step.from].counts.len()).sum::<usize>();
            let made = merging(fans.iter().map(|fan| lists(&fan.1) as f64).sum(), k, self.width);
            self.meter.project(Cost::new(self.meter.done() + made.work(), made.memory()))?;
            front = parallel::try_map(fans.len(), |fan| {
                let (open, steps) = &fans[fan];
                self.meter.advance(merging(lists(steps) as f64, k, self.width).work())?;
                Ok(self.merged(open, steps, &front, lists(steps)))
            })?;
        }
        Ok(front)
    }

    /// The states that a block leads to, each with the steps that lead there.
    fn fans<C: Count>(&self, front: &[State<C>], (score, count, sizes): Block) -> Result<Vec<Fan<C>>> {
        /// The steps that are listed between two reports to the meter.
        const BATCH: usize = 1 << 10;
        let k = sizes.len();
        let mut binomials = Binomials::<C>::new(sizes.iter().sum::<u64>() - sizes.iter().max().unwrap_or(&0));
        let mut fans = FxHashMap::<_, Vec<_>>::default();
        let mut given = vec![0; k];
        let mut listed = 0;
        for (from, State { open, .. }) in front.iter().enumerate() {
            fill(&mut given, open, count);
            loop {
                // Exchangeable groups are sorted by their open places here, and by their sums in `merged`.
                let mut left: Vec<_> = (0..k).map(|group| (open[group] - given[group], group)).collect();
                sort_chains(&mut left, &self.previous);
                let moves = left.iter().map(|&(_, group)| (group, score * given[group] as i64)).collect();
                let step = Step { from, moves, ways: binomials.multinomial(count, &given) };
                fans.entry(left.iter().map(|left| left.0).collect::<Vec<_>>()).or_default().push(step);
                listed += 1;
                if listed % BATCH == 0 {
                    self.meter.advance(listing(BATCH as f64, k, self.width).work())?;
                    self.meter.hold(listing(listed as f64, k, self.width).memory())?;
                }
                if !advance(&mut given, open) {
                    break;
                }
            }
        }
        Ok(fans.into_iter().collect())
    }

    /// The state that the `steps` lead to, with at most so many `lists`.
    fn merged<C: Count>(&self, open: &[u64], steps: &[Step<C>], front: &[State<C>], lists: usize) -> State<C> {
        let k = open.len();
        // Only those of a class that also have equally many places open can still change places.
        let alike = |(group, previous): (usize, &Option<usize>)| previous.filter(|&other| open[other] == open[group]);
        let previous: Vec<_> = self.previous.iter().enumerate().map(alike).collect();
        let mut state = State { open: open.to_vec(), sums: Vec::new(), counts: Vec::<C>::new() };
        // Open addressing: a slot holds the number of a list, from 1. At least a third of the slots stay empty, so
        // probing is short and always ends.
        let mut slots = vec![0usize; (lists + lists / 2 + 1).next_power_of_two()];
        let mut list = vec![0; k];
        let mask = slots.len() - 1;
        for Step { from, moves, ways } in steps {
            for (sums, count) in front[*from].sums.chunks_exact(k).zip(&front[*from].counts) {
                list.iter_mut().zip(moves).for_each(|(sum, &(group, gain))| *sum = sums[group] + gain);
                sort_chains(&mut list, &previous);
                let mut slot = hash(&list) & mask;
                while slots[slot] > 0 && state.sums[(slots[slot] - 1) * k..][..k] != list[..] {
                    slot = (slot + 1) & mask;
                }
                if slots[slot] == 0 {
                    state.sums.extend(&list);
                    state.counts.push(C::zero());
                    slots[slot] = state.counts.len();
                }
                state.counts[slots[slot] - 1].add_product(count, ways);
            }
        }
        state.sums.shrink_to_fit();
        state
    }

    /// The arrangements with each `key`, from the `pairs` of a low state and its partner.
    fn pair_up<C: Count>(&self, pairs: &[(&State<C>, &State<C>)], key: &Key) -> Result<FxHashMap<u64, C>> {
        let k = self.previous.len();
        let mut total = 0.0;
        for &(low, high) in pairs {
            total += low.counts.len() as f64 * high.counts.len() as f64;
        }
        self.meter.project(Cost::new(self.meter.done() + judging(total, k, self.width).work(), 0.0))?;
        let mut all = FxHashMap::default();
        for batch in pieces(pairs, k).chunks(PIECES_AT_ONCE) {
            let found = parallel::try_map(batch.len(), |piece| {
                let Piece { runs, load } = &batch[piece];
                self.meter.advance(judging(*load as f64, k, self.width).work())?;
                let mut found = FxHashMap::default();
                let mut pulse = self.meter.pulse();
                runs.iter().try_for_each(|&run| judge(run, key, &mut found, &mut pulse))?;
                Ok(found)
            })?;
            for (key, count) in found.into_iter().flatten() {
                all.entry(key).or_insert_with(C::zero).add(&count);
            }
            // A statistic can have so many values that their map is what runs out of memory.
            self.meter.hold(150.0 * all.len() as f64)?;
        }
        Ok(all)
    }
}

/// The work of one thread at a time.
struct Piece<'a, C> {
    /// The sums and the counts of some lists of a low state, and its partner.
    runs: Vec<(&'a [i64], &'a [C], &'a State<C>)>,
    /// The pairs of lists in all.
    load: usize,
}

/// Cuts large states and gathers small ones into pieces of like load. The cuts do not depend on the threads, so
/// neither does the order in which rounded counts are added.
fn pieces<'a, C>(pairs: &[(&'a State<C>, &'a State<C>)], k: usize) -> Vec<Piece<'a, C>> {
    let empty = || Piece { runs: Vec::new(), load: 0 };
    let mut pieces = Vec::new();
    let mut piece = empty();
    for &(low, high) in pairs {
        let length = PIECE.div_ceil(high.counts.len());
        for (sums, counts) in low.sums.chunks(length * k).zip(low.counts.chunks(length)) {
            piece.runs.push((sums, counts, high));
            piece.load += counts.len() * high.counts.len();
            if piece.load >= PIECE {
                pieces.push(std::mem::replace(&mut piece, empty()));
            }
        }
    }
    pieces.push(piece);
    pieces
}

/// Adds to `found` each pair of a low list of `sums` and one of the `high` state.
fn judge<C: Count>(
    (sums, counts, high): (&[i64], &[C], &State<C>),
    key: &Key,
    found: &mut FxHashMap<u64, C>,
    pulse: &mut Pulse,
) -> Result<()> {
    let mut list = vec![0; high.open.len()];
    for (low_sums, low_count) in sums.chunks_exact(list.len()).zip(counts) {
        // A share has only the keys 0 and 1, which need no hashing and only one product.
        let mut small = [C::zero(), C::zero()];
        for (high_sums, high_count) in high.sums.chunks_exact(list.len()).zip(&high.counts) {
            list.iter_mut().zip(low_sums.iter().zip(high_sums)).for_each(|(sum, (low, high))| *sum = low + high);
            if !pulse.goes_on() {
                return Err(Error::Cancelled);
            }
            match key(&list) {
                key @ 0..2 => small[key as usize].add(high_count),
                key => found.entry(key).or_insert_with(C::zero).add_product(low_count, high_count),
            }
        }
        for (key, count) in (0..).zip(&small) {
            found.entry(key).or_insert_with(C::zero).add_product(low_count, count);
        }
    }
    Ok(())
}

fn hash(list: &impl Hash) -> usize {
    FxBuildHasher.hash_one(list) as usize
}

/// Sorts, by insertion, the items of each chain that the links to a `previous` place form.
fn sort_chains<T: Ord>(items: &mut [T], previous: &[Option<usize>]) {
    for mut place in 1..items.len() {
        while let Some(before) = previous[place].filter(|&before| items[before] > items[place]) {
            items.swap(before, place);
            place = before;
        }
    }
}
