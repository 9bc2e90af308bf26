//! What splitting needs to know of a statistic.

use permstat_core::ReferenceSet;

/// The least population whose intervals were measured to cover, for a tail with one peak or with equal ones.
const SOUND_POPULATION: usize = 256;

/// Where the tail has separate peaks of unlike size, a smaller population than this can lose the one that matters.
const SOUND_FOR_PEAKS: usize = 2_048;

/// How near an arrangement is to a tail: the higher the nearer, and [`f64::INFINITY`] or NaN if it is in the tail.
///
/// The height must depend on the arrangement alone. A closure of the arrangement is a height that is computed afresh
/// after each move. Implement the trait to update it instead.
pub trait Height {
    /// What is kept with an arrangement to make an update cheap.
    type Summary: Clone + Send + Sync;

    /// The height and the summary of any arrangement.
    fn measure(&mut self, arrangement: &[usize]) -> (f64, Self::Summary);

    /// Gives `accept` the height of an `arrangement` whose entries at two `places` have just been swapped. If that
    /// accepts, the `summary` must be brought up to date, and otherwise left as it was.
    ///
    /// The two entries differ, and the places are in one stratum. After a sign flip both are the flipped place.
    fn update(
        &mut self,
        arrangement: &[usize],
        places: [usize; 2],
        summary: &mut Self::Summary,
        accept: impl FnOnce(f64) -> bool,
    );
}

impl<F: FnMut(&[usize]) -> f64> Height for F {
    type Summary = ();

    fn measure(&mut self, arrangement: &[usize]) -> (f64, ()) {
        (self(arrangement), ())
    }

    fn update(&mut self, arrangement: &[usize], _: [usize; 2], (): &mut (), accept: impl FnOnce(f64) -> bool) {
        accept(self(arrangement));
    }
}

/// The arrangements over which a [`Height`] is climbed, and what it costs.
///
/// Some swaps are between places that are close in their stratum. The far end of a tail is reached sooner if such
/// places are alike, as when the observations are sorted.
#[derive(Debug, Clone, Copy)]
pub struct Climb<'a> {
    pub(super) set: &'a ReferenceSet,
    pub(super) measure_work: f64,
    pub(super) update_work: f64,
    pub(super) summary_bytes: f64,
    pub(super) pace: f64,
    /// The least population whose standard error can be trusted.
    pub(super) sound_population: usize,
}

impl<'a> Climb<'a> {
    /// For a height that takes `work` steps of about a nanosecond to measure, and as many to update.
    pub fn new(set: &'a ReferenceSet, work: f64) -> Self {
        Self {
            set,
            measure_work: work,
            update_work: work,
            summary_bytes: 0.0,
            pace: 1.0,
            sound_population: SOUND_POPULATION,
        }
    }

    /// Sets the steps of an update.
    #[must_use]
    pub fn update_work(mut self, steps: f64) -> Self {
        self.update_work = steps;
        self
    }

    /// Sets the memory that a summary holds.
    #[must_use]
    pub fn summary_bytes(mut self, bytes: f64) -> Self {
        self.summary_bytes = bytes;
        self
    }

    /// Says that a step was measured to take so many `nanoseconds`. Only a budget heeds this: the steps themselves
    /// set the default population, and so the result for a seed.
    #[must_use]
    #[doc(hidden)]
    pub fn pace(mut self, nanoseconds: f64) -> Self {
        self.pace = nanoseconds;
        self
    }

    /// Says whether the tail has separate peaks of unlike size, as that of a sum of squares over unequal groups does.
    #[must_use]
    #[doc(hidden)]
    pub fn separate_peaks(mut self, has_them: bool) -> Self {
        self.sound_population = if has_them { SOUND_FOR_PEAKS } else { SOUND_POPULATION };
        self
    }

    /// The bytes of one member of the population.
    pub(super) fn bytes(&self) -> f64 {
        128.0 + 12.0 * self.set.n() as f64 + self.summary_bytes
    }
}
