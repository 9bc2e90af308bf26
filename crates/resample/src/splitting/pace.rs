//! How many moves a copy tries in a round.
//!
//! Too few leave a copy like its original, which raises the variance and can bias the estimate. Too many waste work
//! that more copies would use better. After each round three rules each ask for some moves, and the most are taken.

use std::ops::Add;

/// The correlation that is aimed at between the survival of a copy and that of its original: with few
/// places, and with many, where moves cost so much that more copies are the better buy.
const CORRELATIONS: (f64, f64) = (0.05, 0.25);

/// The places at which the aim is halfway between the two.
const MANY_PLACES: f64 = 2000.0;

/// The heights above a level in a normal tail narrow, so that the moves needed fall as 1/(round + this).
pub(super) const EARLY_ROUNDS: f64 = 4.0;

/// The moves change by the exponential of this multiple of the correlation's excess, in its standard errors.
const GAIN: f64 = 0.1;

/// A copy makes at least this multiple of the moves over which the downward drift of its height matches its spread.
///
/// The correlation alone would not do. With too few moves the population huddles at the level, and copies part from
/// their originals on that small scale while the estimate falls far too low. The drift does not depend on the huddle.
const DRIFTS: f64 = 3.0;

/// A copy should make this many moves that stay, as it can be like its original in ways that the height hides.
const KEPT_MOVES: f64 = 16.0;

/// The most moves, for each place from which one can start and besides.
const MOST_MOVES: (f64, f64) = (16.0, 256.0);

/// What became of the moves of some copies.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct MoveCounts {
    pub(super) tried: u64,
    /// Those that changed the arrangement, so that the height was updated.
    pub(super) judged: u64,
    pub(super) kept: u64,
    /// Those that would raise the height, and lower it, whether they were kept or not.
    pub(super) rising: u64,
    pub(super) falling: u64,
}

impl Add for MoveCounts {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            tried: self.tried + other.tried,
            judged: self.judged + other.judged,
            kept: self.kept + other.kept,
            rising: self.rising + other.rising,
            falling: self.falling + other.falling,
        }
    }
}

/// The moves of a round follow from the rounds before it, never from the copy that makes them, which would bias it.
#[derive(Debug, Clone, Copy)]
pub(super) struct Pace {
    moves: f64,
    starts: f64,
    rounds: f64,
}

impl Pace {
    /// For moves that can start from so many places.
    pub(super) fn new(starts: usize) -> Self {
        Self { moves: starts as f64 + 2.0 * KEPT_MOVES, starts: starts as f64, rounds: EARLY_ROUNDS }
    }

    pub(super) fn moves(&self) -> u64 {
        self.moves.ceil() as u64
    }

    /// Learns from a round's `counts`, and from the share of its `copies` that then fared as their originals did.
    pub(super) fn adapt(&mut self, counts: MoveCounts, copies: usize, alike: f64) {
        self.rounds += 1.0;
        let wanted = self.moves_to_part(copies, alike).max(self.moves_to_keep(counts)).max(self.moves_to_drift(counts));
        self.moves = wanted.min(MOST_MOVES.0 * self.starts + MOST_MOVES.1);
    }

    /// The moves at which a copy's survival has the correlation with its original's that is aimed at.
    fn moves_to_part(&self, copies: usize, alike: f64) -> f64 {
        let aim = (CORRELATIONS.0 * MANY_PLACES + CORRELATIONS.1 * self.starts) / (MANY_PLACES + self.starts);
        // Half survive, so the correlation is 2 × `alike` − 1, with a standard error of about 1/√copies. The cap keeps
        // a large population from overcorrecting.
        let excess = (2.0 * alike - 1.0 - aim) * (copies as f64).sqrt().min(16.0);
        self.moves * (1.0 - 1.0 / self.rounds) * libm::exp(GAIN * excess)
    }

    /// The moves of which [`KEPT_MOVES`] stay, at the last round's rate.
    fn moves_to_keep(&self, counts: MoveCounts) -> f64 {
        KEPT_MOVES.min(self.starts) * counts.tried as f64 / counts.kept.max(1) as f64
    }

    /// The moves that [`DRIFTS`] asks for, but no more than one for each start.
    fn moves_to_drift(&self, counts: MoveCounts) -> f64 {
        // As a walk of unit steps, m moves drift by m × (falling − rising)/tried, and their variance is about
        // m × (falling + rising)/tried. The squared drift equals the variance at the m below.
        let (rising, falling) = (counts.rising as f64, counts.falling as f64);
        let moves = DRIFTS * counts.tried as f64 * (rising + falling) / (falling - rising).powi(2).max(1.0);
        moves.min(self.starts)
    }
}
