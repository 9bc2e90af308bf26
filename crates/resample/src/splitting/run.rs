//! The rounds of splitting, and the work that they may take.
//!
//! A call first makes a plan: the size of the population, from what a first round would cost and what the limits allow.
//! Each tail is then one climb. The counts of work decide the default population and when it is halved, so they are
//! part of a seed's result.

use std::f64::consts::LN_2;

use permstat_core::{Cost, Error, Limits, Meter, Result};

use super::budget::Budget;
use super::moves::Moves;
use super::pace::{MoveCounts, Pace};
use super::population::Population;
use super::{Climb, Estimate, Height};
use crate::{Shuffler, Stream};

const TASK: &str = "splitting";

/// The least population that a caller may ask for.
const LEAST_POPULATION: u64 = 16;

/// The default population is a power of two in this range.
const POPULATIONS: (usize, usize) = (128, 2048);

/// Where the limits leave no room for that, it may be as small as this.
const TIGHT_POPULATION: usize = 32;

/// The default population is halved after so many steps, and then again after each so many more.
const HALVING: (f64, f64) = (1e9, 2.5e8);

/// The default population starts within so many bytes, if it can.
const MEMORY: f64 = 2e8;

/// The limits must allow so many rounds like the first. Later rounds are shorter, as the level narrows the heights.
const LEAST_ROUNDS: f64 = 16.0;

/// The default population starts small enough to make so many rounds like the first before it is halved.
const FIRST_ROUNDS: f64 = 24.0;

/// A level whose key has passed this has not risen for some 35 rounds, as each adds about ln 2, and is given up.
const STALLED: f64 = 24.0;

/// A second tail is left out once its logarithm is this far below that of the first: it would add under a thousandth.
const NEGLIGIBLE: f64 = 7.0;

/// The steps of proposing a move, and as many more for each so many places, which outgrow the caches.
const PROPOSING: (f64, f64) = (20.0, 3e4);

/// The settings of multilevel splitting. See the [module's example](super).
///
/// The result depends on the seed and not on the threads. The default population is 2,048, which gives log₁₀ p a
/// standard error of about 0.1 at 10⁻³⁰. Where that would take much over 10⁹ steps it shrinks, to 128, or to 32
/// under tight limits. A climb that meets the work limit ends with an [upper bound](Estimate::is_upper_bound).
#[derive(Debug, Clone)]
pub struct Splitting {
    seed: u64,
    population: Option<u64>,
    limits: Limits,
    budget: Option<Budget>,
}

/// Why a climb ended.
#[derive(Debug, Clone, Copy, PartialEq)]
enum End {
    Arrived,
    OutOfWork,
    /// The level does not rise, or has left too few arrangements above it.
    Exhausted,
}

impl Splitting {
    /// The default settings with this `seed`.
    pub fn new(seed: u64) -> Self {
        Self { seed, population: None, limits: Limits::default(), budget: None }
    }

    /// Fixes the size of the population, which is rounded up to an even number. The standard error falls as its root.
    #[must_use]
    pub fn population(mut self, size: impl Into<Option<u64>>) -> Self {
        self.population = size.into();
        self
    }

    /// Sets the limits and the watcher.
    #[must_use]
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Sets a budget, which never changes a result that is reached within it by a sound default population.
    #[must_use]
    #[doc(hidden)]
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budget = Some(budget);
        self
    }

    /// The probability of a tail that holds at least one arrangement. `height` sets up a height for one thread.
    ///
    /// # Errors
    /// The population is below 16, the first rounds are beyond the limits, or the work is cancelled.
    pub fn tail<H: Height>(&self, climb: &Climb, height: impl Fn() -> H + Sync) -> Result<Estimate> {
        let plan = Plan::new(self, climb, 1.0)?;
        Ok(plan.climb(0, &height, plan.ln_least, 1.0)?.0)
    }

    /// The probability of two disjoint tails: the `observed` one, and the `opposite` one, which may be empty.
    ///
    /// Each has its own population. One population would all go to the tail that is larger at first, and that need
    /// not be the one that is larger in the end.
    ///
    /// # Errors
    /// As for [`tail`](Self::tail).
    pub fn tails<H: Height>(
        &self,
        climb: &Climb,
        observed: impl Fn() -> H + Sync,
        opposite: impl Fn() -> H + Sync,
    ) -> Result<Estimate> {
        let plan = Plan::new(self, climb, 2.0)?;
        let (first, _) = plan.climb(0, &observed, plan.ln_least, 0.5)?;
        let ln_least = plan.ln_least.max(first.ln - NEGLIGIBLE);
        let (mut second, end) = plan.climb(1, &opposite, ln_least, 1.0)?;
        // A bound far below the first tail leaves no doubt about their sum.
        second.is_upper_bound &= second.ln > first.ln - NEGLIGIBLE / 2.0;
        Ok(if end == End::Exhausted { first } else { first.plus(second) })
    }
}

/// What the climbs of one call share.
struct Plan<'a> {
    settings: &'a Splitting,
    climb: &'a Climb<'a>,
    moves: Moves,
    population: usize,
    /// The logarithm of the probability of one arrangement.
    ln_least: f64,
    budget: Option<Budget>,
    meter: Meter,
}

impl<'a> Plan<'a> {
    fn new(settings: &'a Splitting, climb: &'a Climb<'a>, tails: f64) -> Result<Self> {
        if settings.population.is_some_and(|size| size < LEAST_POPULATION) {
            return Err(Error::setting("resamples", format!("must be at least {LEAST_POPULATION} for splitting")));
        }
        if climb.set.n() >= 1 << 30 {
            return Err(Error::data("splitting takes fewer than 2^30 observations"));
        }
        let moves = Moves::new(climb.set);
        // The steps of the first round for each member, half of which are copies.
        let round = most_work(climb, Pace::new(moves.starts()).moves()) / 2.0;
        let cost =
            |size: f64, rounds: f64| Cost::new(size * (drawing_work(climb) + rounds * round), size * climb.bytes());
        let mut default = default_population(&settings.limits, tails, cost);
        let budget = settings.budget.map(|budget| budget.in_steps_of(climb.pace));
        if let Some(budget) = budget {
            let fitting =
                budget.population(default, climb.sound_population, tails * drawing_work(climb), tails * round);
            default = fitting
                .ok_or_else(|| settings.limits.refuse(TASK, cost(climb.sound_population as f64, FIRST_ROUNDS)))?;
        }
        let size = settings.population.map_or(default as f64, |size| 2.0 * size.div_ceil(2) as f64);
        let least = cost(size, LEAST_ROUNDS);
        settings.limits.admit(TASK, Cost::new(tails * least.work(), least.memory()))?;
        let meter = settings.limits.track(TASK, tails * cost(size, 4.0 * FIRST_ROUNDS).work());
        Ok(Self { settings, climb, moves, population: size as usize, ln_least: -climb.set.ln_size(), budget, meter })
    }

    /// Climbs until the tail is reached, the level is well below `ln_least`, or the meter would pass this `share` of
    /// the work that is allowed.
    fn climb<H: Height>(
        &self,
        number: u64,
        height: &(impl Fn() -> H + Sync),
        ln_least: f64,
        share: f64,
    ) -> Result<(Estimate, End)> {
        let most = share * self.settings.limits.most().work();
        let least_population = if self.budget.is_some() { self.climb.sound_population } else { POPULATIONS.0 };
        let Self { climb, moves, meter, .. } = self;
        // Each climb gets a seed of its own, from one of the last streams of the caller's.
        let seed = Stream::new(self.settings.seed, !number).bits();
        let mut next_halving = meter.done() + HALVING.0;
        let mut population =
            Population::draw((climb, moves), height, (self.population, drawing_work(climb)), seed, meter)?;
        let mut pace = Pace::new(moves.starts());
        // At the top of the loop the population is a sample of the arrangements above the last level. `ln` estimates
        // the logarithm of their share, with this `variance`.
        let mut ln = 0.0;
        let mut variance = 0.0;
        // The share of the arrangements that are at least as high as the level, which is a bound for the tail.
        let mut bound = Estimate::centered(0.0, 0.0, true);
        let mut bound_height = f64::NEG_INFINITY;
        let (estimate, end) = loop {
            let size = population.size();
            let level = population.median();
            let reaching = population.reaching(level.height);
            let ln_reaching = ln + libm::log(reaching as f64 / size as f64);
            if level.height == f64::INFINITY {
                // More than half the members are in the tail, and their share is the last factor.
                break (Estimate::centered(ln_reaching, population.select(reaching), false), End::Arrived);
            }
            ln -= LN_2;
            variance = f64::max(variance, population.select(size / 2));
            // Only a new height tightens the bound. At the same one, the keys have dropped some of its ties.
            if level.height > bound_height {
                bound = Estimate::centered(ln_reaching, variance, true);
                bound_height = level.height;
            }
            // Four standard errors up, the share must still be half of `ln_least`, or there is nothing left to find.
            let ln_most = ln + variance / 2.0 + 4.0 * variance.sqrt();
            if moves.starts() == 0 || level.key > STALLED || ln_most + LN_2 < ln_least {
                break (bound, End::Exhausted);
            }
            if self.settings.population.is_none() && size > least_population && meter.done() > next_halving {
                // The survivors go on without copies. They are a sample above the level as they stand.
                next_halving = meter.done() + HALVING.1;
                population.halve();
                continue;
            }
            let most_work = most_work(climb, pace.moves());
            if meter.done() + (size / 2) as f64 * most_work > most {
                break (bound, End::OutOfWork);
            }
            let work = (|counts| work(climb, counts), most_work);
            let before = meter.done();
            let counts = population.renew((moves, pace.moves()), height, work, meter)?;
            // The first of two climbs may overdraw its share, as the other tail can be empty.
            let is_overdrawn = |budget: &Budget| {
                !budget.allows(-ln / LN_2, meter.done() - before, share.sqrt() * budget.work - meter.done())
            };
            if self.budget.as_ref().is_some_and(is_overdrawn) {
                break (bound, End::OutOfWork);
            }
            pace.adapt(counts, size / 2, population.alike());
        };
        // The tail holds at least one arrangement.
        Ok((Estimate { ln: estimate.ln.max(self.ln_least), ..estimate }, end))
    }
}

/// The largest default population whose first rounds fit. `cost` is that of one climb, by its size and its rounds.
fn default_population(limits: &Limits, tails: f64, cost: impl Fn(f64, f64) -> Cost) -> usize {
    let mut size = POPULATIONS.1;
    let roomy = limits.capped(Cost::new(HALVING.0, MEMORY));
    while size > POPULATIONS.0 && !roomy.allows(cost(size as f64, FIRST_ROUNDS)) {
        size /= 2;
    }
    while size > TIGHT_POPULATION && !limits.allows(cost(size as f64, tails * FIRST_ROUNDS)) {
        size /= 2;
    }
    size
}

/// The steps of drawing one member and measuring it.
fn drawing_work(climb: &Climb) -> f64 {
    200.0 + 3.0 * Shuffler::work(climb.set) + climb.measure_work
}

/// The steps of making one copy and moving it.
fn work(climb: &Climb, counts: MoveCounts) -> f64 {
    let proposing = PROPOSING.0 * (1.0 + climb.set.n() as f64 / PROPOSING.1).min(8.0);
    200.0 + climb.bytes() / 8.0 + counts.tried as f64 * proposing + counts.judged as f64 * climb.update_work
}

/// The same if every one of so many `moves` changes the arrangement.
fn most_work(climb: &Climb, moves: u64) -> f64 {
    work(climb, MoveCounts { tried: moves, judged: moves, ..MoveCounts::default() })
}
