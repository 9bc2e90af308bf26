//! Nonparametric combination of dependent tests.
//!
//! Picture a table with a row for each partial statistic and a column for each arrangement. A partial p-value counts
//! along one row. The combined statistic joins the rows of each column, and its p-value counts along the result.
//!
//! The table is seldom held whole. If the statistics themselves are joined, a column needs no other but the observed
//! one, so batches of columns are counted apart and their counts added. If p-values are joined, each entry must first
//! be ranked within its row, so a few whole rows are held at a time. Either way a [`Counter`] gets the rows one by one.

use std::fmt;

use permstat_core::{Cost, Error, Probability, Result, check, parallel};

use super::counter::{Counter, Counts};
use super::orbit::{PIECE, batch_size, for_each_batch};
use super::{Batch, Combine, Familywise, Orbit, Partials};
use crate::{Arrangements, PValue};

/// Closed testing visits every subset of at most this many tests.
const MOST_CLOSED: usize = 20;

/// Statistics that must be ranked are held about this many values at a time.
const VALUES_AT_ONCE: u64 = 1 << 23;

/// Joins any partial tests into one, and adjusts them, over one shared set of arrangements (Pesarin & Salmaso 2010;
/// Westfall & Young 1993). Sharing the arrangements carries the tests' dependence into the result.
///
/// Sums, maxima and maxT stream through the arrangements in constant memory. Whatever uses p-values holds a few
/// statistics of all M arrangements at a time; only closed testing holds them all.
///
/// ```
/// use permstat_null::{Arrangements, Combination, Combine, Familywise, Inference, PartialsFn, ReferenceSet};
///
/// // Two measurements of the change in each of five subjects.
/// let changes = [[1.2, 0.4, 2.0, 0.9, 1.5], [0.3, -0.6, 1.1, 0.8, 0.2]];
/// let sums = PartialsFn::new(2, 10.0, |flips, sums| {
///     for (sum, change) in sums.iter_mut().zip(changes) {
///         *sum = (0..5).map(|i| if flips[i] == 1 { -change[i] } else { change[i] }).sum();
///     }
/// });
/// let combination = Combination::new(&sums).combine(Combine::Fisher).familywise(Familywise::MinP);
/// let flips = ReferenceSet::sign_flips(5);
/// let combined = combination.test(&Arrangements::new(&flips, combination.work(), &Inference::exact())?)?;
/// assert_eq!(combined.p_value.value(), 2.0 / 32.0);
/// assert_eq!(combined.partial_p_values[0].value(), 1.0 / 32.0);
/// # Ok::<(), permstat_null::Error>(())
/// ```
#[derive(Clone)]
pub struct Combination<'a> {
    pub(super) partials: &'a dyn Partials,
    pub(super) combine: Combine,
    pub(super) familywise: Option<Familywise>,
    pub(super) mid_p: bool,
    pub(super) consonant: Option<f64>,
    pub(super) floors: Vec<f64>,
}

/// The result of a [`Combination`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Combined {
    /// The combined statistic.
    pub statistic: f64,
    /// Its p-value.
    pub p_value: PValue,
    /// The p-value of each partial test.
    pub partial_p_values: Vec<PValue>,
    /// The same, adjusted, if that was asked for.
    pub adjusted: Option<Vec<f64>>,
}

impl<'a> Combination<'a> {
    /// Fisher's combination of `partials`, with no adjustment.
    pub fn new(partials: &'a dyn Partials) -> Self {
        Self { partials, combine: Combine::Fisher, familywise: None, mid_p: false, consonant: None, floors: Vec::new() }
    }

    /// Sets how the tests are joined.
    #[must_use]
    pub fn combine(mut self, combine: Combine) -> Self {
        self.combine = combine;
        self
    }

    /// Adjusts the partial p-values.
    #[must_use]
    pub fn familywise(mut self, familywise: impl Into<Option<Familywise>>) -> Self {
        self.familywise = familywise.into();
        self
    }

    /// Counts ties as halves, in every p-value. This is less conservative on discrete data, but no longer exact.
    #[must_use]
    pub fn mid_p(mut self, wanted: bool) -> Self {
        self.mid_p = wanted;
        self
    }

    /// Lets an arrangement count for the combined p-value only if some partial p-value of it is at most `alpha`.
    /// If the observed one does not, that p-value is 1.
    #[must_use]
    pub fn consonant(mut self, alpha: impl Into<Option<f64>>) -> Self {
        self.consonant = alpha.into();
        self
    }

    /// Likewise, only if every statistic of it is above its floor.
    #[must_use]
    pub fn floors(mut self, floors: Vec<f64>) -> Self {
        self.floors = floors;
        self
    }

    /// The steps that one arrangement takes, for [`Arrangements::new`].
    pub fn work(&self) -> f64 {
        let width = self.partials.width();
        let subsets =
            if self.familywise == Some(Familywise::Closed) { (width.min(MOST_CLOSED) as f64).exp2() } else { 0.0 };
        self.partials.work() + subsets + width as f64 * if self.ranks() { 2.0 * Orbit::WORK } else { 2.0 }
    }

    /// Counts the `arrangements`.
    ///
    /// # Errors
    /// There are no partial tests or too many for closed testing, the memory limit is too low, or the work is cancelled.
    pub fn test(&self, arrangements: &Arrangements) -> Result<Combined> {
        let width = self.partials.width();
        check::at_least(1, "partial tests", width)?;
        if self.familywise == Some(Familywise::Closed) && width > MOST_CLOSED {
            return Err(Error::setting(
                "adjust",
                format!("closed takes at most {MOST_CLOSED} tests, not {width}; use maxt or minp"),
            ));
        }
        let order = self.least_extreme_first(arrangements)?;
        let counts = if self.ranks() {
            self.count_ranked(arrangements, &order)?
        } else {
            self.count_streaming(arrangements, &order)?
        };
        let p_value = |half_hits: u64| self.p_value(arrangements, half_hits);
        let adjusted = self.familywise.map(|familywise| adjusted_hits(familywise, &counts.adjusted, &order));
        Ok(Combined {
            statistic: counts.statistic,
            p_value: p_value(counts.combined),
            partial_p_values: counts.partial.into_iter().map(p_value).collect(),
            adjusted: adjusted.map(|hits| {
                hits.into_iter()
                    .map(|half_hits| (half_hits.max(1) as f64 / 2.0 / arrangements.count() as f64).min(1.0))
                    .collect()
            }),
        })
    }

    /// Whether the partial p-values of every arrangement are needed, and not only those of the observed one.
    fn ranks(&self) -> bool {
        self.combine.uses_p_values() || self.familywise == Some(Familywise::MinP) || self.consonant.is_some()
    }

    /// The order in which a step-down needs the statistics. Other adjustments take them as they come.
    fn least_extreme_first(&self, arrangements: &Arrangements) -> Result<Vec<usize>> {
        let mut order: Vec<usize> = (0..self.partials.width()).collect();
        if self.familywise == Some(Familywise::MinP) {
            // The order is that of the raw p-values, which takes a pass of its own. `Max` makes that pass stream.
            let alone = Self::new(self.partials).combine(Combine::Max).mid_p(self.mid_p);
            let hits = alone.count_streaming(arrangements, &order)?.partial;
            order.sort_by_key(|&statistic| std::cmp::Reverse(hits[statistic]));
        } else if self.familywise == Some(Familywise::MaxT) {
            let observed = self.partials.of(arrangements.observed());
            order.sort_by(|&a, &b| observed[a].total_cmp(&observed[b]));
        }
        Ok(order)
    }

    /// Counts batch by batch, each with a counter of its own that sees all statistics.
    fn count_streaming(&self, arrangements: &Arrangements, order: &[usize]) -> Result<Counts> {
        let size = batch_size(arrangements.observed().len(), self.partials, order.len());
        let count_batch = |counts: &mut Counts, batch: &Batch| {
            let mut counter = Counter::new(self, batch.count(), arrangements.count());
            self.partials.evaluate(batch, order, &mut |statistic, u| counter.absorb(counts, statistic, u, &[]));
            counter.finish(counts);
        };
        // A batch of the observed arrangement alone gives the combined statistic, and counts nothing.
        let mut observed = Counts::new(self);
        count_batch(&mut observed, &Batch::of(arrangements.observed()));
        arrangements.identify(|| vec![observed.statistic])?;
        let list = arrangements.add_up(observed.clone().into_list().len(), PIECE, &|piece| {
            let mut counts = Counts::new(self);
            for_each_batch(piece, arrangements.observed(), size, &mut |batch| count_batch(&mut counts, batch));
            counts.into_list()
        })?;
        Ok(observed.with_list(&list))
    }

    /// Counts with one counter for all arrangements, which sees a few statistics at a time.
    fn count_ranked(&self, arrangements: &Arrangements, order: &[usize]) -> Result<Counts> {
        // Closed testing keeps two rows for each statistic: its term, and a level of the search through subsets.
        let held = if self.familywise == Some(Familywise::Closed) { 2 * order.len() + 10 } else { 10 };
        let bytes = 8.0 * held as f64 * arrangements.count() as f64;
        arrangements.limits().admit("ranking the statistics of every arrangement", Cost::new(0.0, bytes))?;
        let mut counts = Counts::new(self);
        let mut counter = Counter::new(self, arrangements.count() as usize + 1, arrangements.count());
        // Parts differ in length and in the order of minP, but must all make the same passes.
        let at_once =
            if arrangements.is_in_parts() { u64::MAX } else { (VALUES_AT_ONCE / arrangements.count()).max(2) };
        for some in order.chunks(at_once as usize) {
            let orbits = Orbit::of_some(self.partials, arrangements, some)?;
            let shares = parallel::map(orbits.len(), |at| orbits[at].shares(self.mid_p));
            for ((&statistic, orbit), p) in some.iter().zip(&orbits).zip(&shares) {
                arrangements.limits().poll("combining the tests")?;
                counter.absorb(&mut counts, statistic, &orbit.lanes, p);
            }
        }
        counter.finish(&mut counts);
        Ok(counts)
    }

    fn p_value(&self, arrangements: &Arrangements, half_hits: u64) -> PValue {
        if !self.mid_p {
            return arrangements.p_value(half_hits / 2);
        }
        let p = half_hits.max(1) as f64 / 2.0 / arrangements.count() as f64;
        match arrangements.resampling() {
            None => PValue::new(Probability::new(p), arrangements.method()),
            Some(drawn) => {
                let standard_error = (p * (1.0 - p) / drawn.count() as f64).sqrt();
                arrangements.marked(PValue::estimated(
                    Probability::new(p),
                    standard_error,
                    drawn.count(),
                    drawn.seed_used(),
                ))
            }
        }
    }
}

/// A test is rejected only with every more extreme test, or with every subset that holds it.
fn adjusted_hits(familywise: Familywise, hits: &[u64], order: &[usize]) -> Vec<u64> {
    let mut adjusted = vec![0; order.len()];
    // The statistics come from the most extreme down. In a step-down, `most` is the largest count so far.
    let mut most = 0;
    for &statistic in order.iter().rev() {
        most = match familywise {
            Familywise::Closed => (0..hits.len())
                .filter(|subset| subset >> statistic & 1 == 1)
                .map(|subset| hits[subset])
                .fold(0, u64::max),
            Familywise::MaxT | Familywise::MinP => most.max(hits[statistic]),
        };
        adjusted[statistic] = most;
    }
    adjusted
}

impl fmt::Debug for Combination<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Combination")
            .field("combine", &self.combine)
            .field("familywise", &self.familywise)
            .finish_non_exhaustive()
    }
}
