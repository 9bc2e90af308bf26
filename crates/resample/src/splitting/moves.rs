//! Random swaps and flips. Each is as likely as its reverse, so the arrangements above a level stay equally likely.

use std::ops::Range;

use permstat_core::ReferenceSet;

use crate::Stream;

/// The moves of a reference set. A *slot* is a position in the list of the places of one stratum after another.
///
/// A swap starts from a slot that does not hold its stratum's commonest entry, so that few swaps are idle even when
/// one group is far larger than the rest. Each arrangement comes with the list of these, its *movers*.
#[derive(Debug)]
pub(super) struct Moves {
    is_flips: bool,
    places: Vec<usize>,
    /// Whether each slot is its own place, which spares a look-up that would often miss the cache.
    is_in_order: bool,
    strata: Vec<Stratum>,
    /// The stratum of each mover.
    homes: Vec<u32>,
}

#[derive(Debug)]
struct Stratum {
    slots: Range<usize>,
    commonest: usize,
}

/// A move that changes the arrangement.
#[derive(Debug, Clone, Copy)]
pub(super) struct Move {
    pub(super) places: [usize; 2],
    /// The mover, and its slot after the move.
    mover: (usize, u32),
}

impl Moves {
    /// The set has fewer than 2³⁰ places.
    pub(super) fn new(set: &ReferenceSet) -> Self {
        let mut moves =
            Self { is_flips: set.is_sign_flips(), places: vec![], is_in_order: false, strata: vec![], homes: vec![] };
        if moves.is_flips {
            moves.places.extend(0..set.n());
        }
        for places in set.strata() {
            let mut entries: Vec<usize> = places.iter().map(|&place| set.observed()[place]).collect();
            entries.sort_unstable();
            let Some(run) = entries.chunk_by(usize::eq).max_by_key(|run| run.len()) else { continue };
            let start = moves.places.len();
            moves.homes.extend(std::iter::repeat_n(moves.strata.len() as u32, places.len() - run.len()));
            moves.strata.push(Stratum { slots: start..start + places.len(), commonest: run[0] });
            moves.places.extend(places);
        }
        moves.is_in_order = moves.places.is_sorted();
        moves
    }

    /// The number of places from which a move can start. It is 0 if the set has one arrangement.
    pub(super) fn starts(&self) -> usize {
        if self.is_flips { self.places.len() } else { self.homes.len() }
    }

    /// The slots of an `arrangement` that do not hold their stratum's commonest entry. All have equally many.
    pub(super) fn movers(&self, arrangement: &[usize]) -> Vec<u32> {
        let mut movers = Vec::with_capacity(self.homes.len());
        for Stratum { slots, commonest } in &self.strata {
            let slots = slots.clone().filter(|&slot| arrangement[self.places[slot]] != *commonest);
            movers.extend(slots.map(|slot| slot as u32));
        }
        debug_assert_eq!(movers.len(), self.homes.len());
        movers
    }

    /// A random move, unless it would change nothing. One swap in four is with a slot at most 2ᵏ away, for a random k.
    #[inline]
    pub(super) fn propose(&self, arrangement: &[usize], movers: &[u32], stream: &mut Stream) -> Option<Move> {
        if self.is_flips {
            return Some(Move { places: [stream.below(self.places.len()); 2], mover: (0, 0) });
        }
        let mover = stream.below(movers.len());
        let home = if self.strata.len() == 1 { 0 } else { self.homes[mover] as usize };
        let from = movers[mover] as usize;
        let Stratum { slots, commonest } = &self.strata[home];
        // A stratum with a mover has two different entries, so there is at least one scale.
        let scales = slots.len().ilog2() as usize;
        let [anywhere, scale] = stream.several_below([slots.len(), 4 * scales]);
        let to = if scale < scales {
            let bits = stream.bits();
            let distance = 1 + (bits >> 1 & ((1 << scale) - 1)) as usize;
            Some(if bits & 1 == 0 { from + distance } else { from.wrapping_sub(distance) })
                .filter(|to| slots.contains(to))?
        } else {
            slots.start + anywhere
        };
        let places = if self.is_in_order { [from, to] } else { [self.places[from], self.places[to]] };
        // The mover follows its entry, unless the other slot is a mover too: then both stay movers.
        let slot = if arrangement[places[1]] == *commonest { to } else { from };
        (arrangement[places[0]] != arrangement[places[1]]).then_some(Move { places, mover: (mover, slot as u32) })
    }

    /// Makes a move, or takes it back.
    #[inline]
    pub(super) fn toggle(&self, Move { places: [first, second], .. }: Move, arrangement: &mut [usize]) {
        if self.is_flips {
            arrangement[first] ^= 1;
        } else {
            arrangement.swap(first, second);
        }
    }

    /// Brings the movers up to date with a move that stays.
    #[inline]
    pub(super) fn keep(&self, Move { mover: (mover, slot), .. }: Move, movers: &mut [u32]) {
        if !self.is_flips {
            movers[mover] = slot;
        }
    }
}
