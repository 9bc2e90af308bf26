//! How many moves a copy tries in a round.

use std::ops::Add;

/// The correlation that is aimed at between the survival of a copy and that of its original.
const CORRELATION: f64 = 0.05;

/// The moves change by the exponential of this multiple of the correlation's excess.
const GAIN: f64 = 2.0;

/// A copy should make this many moves that stay, as it can be like its original in ways that the height hides.
const KEPT_MOVES: f64 = 16.0;

/// The most moves, for each place from which one can start and besides.
const MOST_MOVES: (f64, f64) = (16.0, 256.0);

/// What became of the moves of some copies.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Outcomes {
    pub(super) tried: u64,
    /// Those that changed the arrangement, so that the height was updated.
    pub(super) judged: u64,
    pub(super) kept: u64,
}

impl Add for Outcomes {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { tried: self.tried + other.tried, judged: self.judged + other.judged, kept: self.kept + other.kept }
    }
}

/// The moves of a round follow from the rounds before it, never from the copy that makes them, which would bias it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pace {
    moves: f64,
    starts: f64,
}

impl Pace {
    /// For moves that can start from so many places.
    pub(super) fn new(starts: usize) -> Self {
        Self { moves: 2.0 * starts as f64 + KEPT_MOVES, starts: starts as f64 }
    }

    pub(super) fn moves(&self) -> u64 {
        self.moves.ceil() as u64
    }

    /// Learns from a round's `outcomes`, and from the share of copies that then fared as their originals did.
    pub(super) fn adapt(&mut self, outcomes: Outcomes, alike: f64) {
        let parting = self.moves * libm::exp(GAIN * (2.0 * alike - 1.0 - CORRELATION));
        let moving = KEPT_MOVES.min(self.starts) * outcomes.tried as f64 / outcomes.kept.max(1) as f64;
        self.moves = parting.max(moving).min(MOST_MOVES.0 * self.starts + MOST_MOVES.1);
    }
}
