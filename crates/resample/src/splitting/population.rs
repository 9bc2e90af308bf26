//! The arrangements that stand for all those above a level.

use std::cmp::{Ordering, Reverse};

use permstat_core::{Meter, Pulse, Result, parallel};

use super::lineage::Lineage;
use super::moves::Moves;
use super::pace::MoveCounts;
use super::{Climb, Height};
use crate::{Shuffler, Stream};

/// A task for one thread takes about this many steps, or else one member.
const TASK: f64 = 1e5;

/// A height, and a key with the exponential law that orders equal heights. A key that is known to exceed another is
/// that one plus a new key, so no digits are lost however long the level stays at one height.
#[derive(Debug, Clone, Copy)]
pub(super) struct Level {
    pub(super) height: f64,
    pub(super) key: f64,
}

impl Level {
    const GROUND: Self = Self { height: f64::NEG_INFINITY, key: 0.0 };

    /// `height` with a random key that puts it above this level.
    fn above(self, height: f64, stream: &mut Stream) -> Self {
        let least = if height == self.height { self.key } else { 0.0 };
        Self { height, key: least - libm::log(1.0 - stream.uniform()) }
    }
}

impl Ord for Level {
    fn cmp(&self, other: &Self) -> Ordering {
        self.height.total_cmp(&other.height).then(self.key.total_cmp(&other.key))
    }
}

impl PartialOrd for Level {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Level {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Level {}

/// Puts the highest first. Only the levels are sorted, so one copy of the sort serves every type of summary.
fn sort_by_level<S>(members: &mut [Member<S>]) {
    members.sort_by_cached_key(|member| Reverse(member.level));
}

/// A height without NaN and −0, on which the total order is the usual one.
#[inline]
fn regular(height: f64) -> f64 {
    if height.is_nan() { f64::INFINITY } else { height + 0.0 }
}

#[derive(Debug, Clone)]
struct Member<S> {
    arrangement: Vec<usize>,
    movers: Vec<u32>,
    summary: S,
    level: Level,
    family: usize,
    /// Shared by a copy and its original.
    pair: usize,
}

impl<S: Clone> Member<S> {
    fn copy(&mut self, original: &Self) {
        self.arrangement.clone_from(&original.arrangement);
        self.movers.clone_from(&original.movers);
        self.summary.clone_from(&original.summary);
        self.level = original.level;
        self.family = original.family;
        self.pair = original.pair;
    }

    /// Metropolis steps with the key integrated out: an arrangement at the level's own height weighs as much as the
    /// chance that its key is high enough.
    fn wander(
        &mut self,
        (moves, tried): (&Moves, u64),
        floor: Level,
        height: &mut impl Height<Summary = S>,
        stream: &mut Stream,
        pulse: &mut Pulse,
    ) -> MoveCounts {
        debug_assert!(self.level.height >= floor.height);
        let mut current = self.level.height;
        let weight = libm::exp(-floor.key);
        let mut counts = MoveCounts { tried, ..MoveCounts::default() };
        for _ in (0..tried).take_while(|_| pulse.goes_on()) {
            let Some(step) = moves.propose(&self.arrangement, &self.movers, stream) else { continue };
            moves.toggle(step, &mut self.arrangement);
            let mut stays = false;
            height.update(&self.arrangement, step.places, &mut self.summary, |next| {
                let next = regular(next);
                counts.rising += u64::from(next > current);
                counts.falling += u64::from(next < current);
                // Stepping down onto the level's own height is the only move to a smaller weight that can stay.
                stays = next > floor.height || (next == floor.height && (current == next || stream.uniform() < weight));
                current = if stays { next } else { current };
                stays
            });
            counts.judged += 1;
            if stays {
                counts.kept += 1;
                moves.keep(step, &mut self.movers);
            } else {
                moves.toggle(step, &mut self.arrangement);
            }
        }
        // The key was integrated out, so it is drawn afresh given the height.
        self.level = floor.above(current, stream);
        counts
    }
}

/// The members, highest first. Each that is drawn or moved has a stream of its own, so threads change nothing.
pub(super) struct Population<S> {
    members: Vec<Member<S>>,
    lineage: Lineage,
    seed: u64,
    streams: u64,
}

impl<S: Clone + Send + Sync> Population<S> {
    /// Draws `size` arrangements at so much `work` each.
    pub(super) fn draw<H: Height<Summary = S>>(
        (climb, moves): (&Climb, &Moves),
        height: &(impl Fn() -> H + Sync),
        (size, work): (usize, f64),
        seed: u64,
        meter: &Meter,
    ) -> Result<Self> {
        let mut members = Vec::with_capacity(size);
        let draw = |numbers: std::ops::Range<u64>| {
            let mut height = height();
            let mut shuffler = Shuffler::new(climb.set);
            let member = |number| {
                let mut stream = Stream::new(seed, number);
                let arrangement = shuffler.draw(&mut stream).to_vec();
                let (height, summary) = height.measure(&arrangement);
                let level = Level::GROUND.above(regular(height), &mut stream);
                let movers = moves.movers(&arrangement);
                Member { arrangement, movers, summary, level, family: number as usize, pair: 0 }
            };
            let mut pulse = meter.pulse();
            Ok(numbers.take_while(|_| pulse.goes_on()).map(member).collect::<Vec<_>>())
        };
        parallel::pieces(0..size as u64, (work, 1), meter, draw, |more| members.extend(more))?;
        sort_by_level(&mut members);
        Ok(Self { members, lineage: Lineage::new(size), seed, streams: size as u64 })
    }

    pub(super) fn size(&self) -> usize {
        self.members.len()
    }

    /// The level that exactly half the members are above.
    pub(super) fn median(&self) -> Level {
        self.members[self.size() / 2].level
    }

    /// The number of members that are at least so high.
    pub(super) fn reaching(&self, height: f64) -> usize {
        self.members.partition_point(|member| member.level.height >= height)
    }

    /// Records that the highest `survivors` are selected, and returns the variance of the logarithm so far.
    pub(super) fn select(&mut self, survivors: usize) -> f64 {
        self.lineage.select(self.members[..survivors].iter().map(|member| member.family), self.members.len());
        if self.lineage.is_inbred() {
            self.lineage.refound(survivors);
            self.members[..survivors].iter_mut().enumerate().for_each(|(family, member)| member.family = family);
        }
        self.lineage.variance()
    }

    /// Drops the lower half for good.
    pub(super) fn halve(&mut self) {
        self.members.truncate(self.size() / 2);
    }

    /// Replaces the lower half by copies of the upper half that have wandered above the median. `work` gives the
    /// steps that one copy has taken, and `most_work` is their limit.
    pub(super) fn renew<H: Height<Summary = S>>(
        &mut self,
        moves: (&Moves, u64),
        height: &(impl Fn() -> H + Sync),
        (work, most_work): (impl Fn(MoveCounts) -> f64 + Sync, f64),
        meter: &Meter,
    ) -> Result<MoveCounts> {
        let floor = self.median();
        let half = self.size() / 2;
        let seed = self.seed;
        let first = self.streams;
        let (originals, copies) = self.members.split_at_mut(half);
        originals.iter_mut().enumerate().for_each(|(pair, original)| original.pair = pair);
        // The copy of the original numbered `pair` has the stream `first` + `pair`, whichever task makes it.
        let length = (TASK / most_work).ceil().max(1.0) as usize;
        let tasks = parallel::map_chunks(copies, length, |task, copies| {
            let mut height = height();
            let mut all = MoveCounts::default();
            // This only hears whether the work is cancelled.
            meter.advance(0.0)?;
            let mut pulse = meter.pulse();
            let mut steps = 0.0;
            for (pair, copy) in (task * length..).zip(copies) {
                copy.copy(&originals[pair]);
                let stream = &mut Stream::new(seed, first + pair as u64);
                let counts = copy.wander(moves, floor, &mut height, stream, &mut pulse);
                all = all + counts;
                steps += work(counts);
            }
            meter.advance(steps).map(|()| all)
        });
        self.streams += half as u64;
        sort_by_level(&mut self.members);
        tasks.into_iter().try_fold(MoveCounts::default(), |all, task| Ok(all + task?))
    }

    /// The share of the last copies that are on the same side of the median as their originals.
    pub(super) fn alike(&self) -> f64 {
        let mut is_split = vec![false; self.size() / 2];
        // A pair is split if exactly one of its two is in the upper half.
        self.members[..self.size() / 2].iter().for_each(|member| is_split[member.pair] ^= true);
        is_split.iter().filter(|&&is_split| !is_split).count() as f64 / is_split.len() as f64
    }
}
