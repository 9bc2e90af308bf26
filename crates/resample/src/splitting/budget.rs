//! Splitting that must end soon or not begin.

use std::f64::consts::LN_2;

use permstat_core::Probability;

use super::pace::EARLY_ROUNDS;

/// A climb takes at least this share of its estimate. So one that is given up would not have ended in time.
const LEAST_SHARE: f64 = 0.5;

/// A population that is chosen to fit leaves room for this multiple of its estimate.
const ROOM: f64 = 1.5;

/// The terms on which splitting refines another method. It ends with an upper bound rather than break them.
#[derive(Debug, Clone, Copy)]
pub struct Budget {
    /// The steps that all the climbs may take.
    pub work: f64,
    /// About what the probability is, or else a bound on it.
    pub forecast: Probability,
    /// Whether another population may be taken, if the default is too small or does not fit.
    pub may_resize: bool,
}

impl Budget {
    /// In steps that each take so many `nanoseconds`.
    pub(super) fn in_steps_of(self, nanoseconds: f64) -> Self {
        Self { work: self.work / nanoseconds, ..self }
    }

    /// The steps of the rounds from number `round`, which takes `work`, down to the forecast.
    fn rest(&self, round: f64, work: f64) -> f64 {
        let last = (-self.forecast.ln() / LN_2).max(round);
        // The moves of a round fall as 1/(round + EARLY_ROUNDS).
        work * (round + EARLY_ROUNDS) * ((last + EARLY_ROUNDS) / (round + EARLY_ROUNDS)).ln()
    }

    /// The population to start with in place of the `default`, if any that is `sound` fits. A member takes `drawing`
    /// steps to draw, and `first_round` in the first round of all the climbs.
    pub(super) fn population(&self, default: usize, sound: usize, drawing: f64, first_round: f64) -> Option<usize> {
        let member = drawing + self.rest(0.0, first_round);
        if default >= sound && LEAST_SHARE * default as f64 * member <= self.work {
            return Some(default);
        }
        let sizes = std::iter::successors(Some(default.max(sound)), |size| Some(size / 2));
        let mut sound = sizes.take_while(|&size| size >= sound && self.may_resize);
        sound.find(|&size| ROOM * size as f64 * member <= self.work)
    }

    /// Whether a climb can still end within `left` steps, when its round number `round` has taken `work`.
    pub(super) fn allows(&self, round: f64, work: f64, left: f64) -> bool {
        left > 0.0 && LEAST_SHARE * self.rest(round, work) <= left
    }
}
