//! One set of arrangements, all or sampled, for work that needs more than a single tail.

use std::ops::Range;

use permstat_core::{Cost, Limits, ReferenceSet, Result};
use permstat_exact::{Enumeration, Share};
use permstat_resample::{Resampling, Shuffler, Tally};

use crate::{Inference, Method, PValue, auto};

/// The M arrangements over which p-values are counted: all of a [`ReferenceSet`], or B random ones and the observed
/// one. Either way the observed arrangement is among them, so a p-value is a plain share of M.
///
/// Use it where several statistics or thresholds must see the same arrangements; for one tail of one statistic,
/// [`Custom`](crate::Custom) is simpler.
///
/// ```
/// use permstat_null::{Arrangements, Inference, ReferenceSet};
///
/// // How often does each of three items stay in place, and how often do all?
/// let orders = ReferenceSet::permutations(3);
/// let arrangements = Arrangements::new(&orders, 5.0, &Inference::default())?;
/// let p_values = arrangements.p_values(2, || {
///     |order: &[usize], hits: &mut [u64]| {
///         hits[0] += u64::from(order[0] == 0);
///         hits[1] += u64::from(order == [0, 1, 2]);
///     }
/// })?;
/// assert_eq!((p_values[0].value(), p_values[1].value()), (1.0 / 3.0, 1.0 / 6.0));
/// # Ok::<(), permstat_null::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Arrangements<'a> {
    set: &'a ReferenceSet,
    source: Source<'a>,
    work: f64,
    limits: Limits,
}

#[derive(Debug, Clone)]
enum Source<'a> {
    All(Enumeration<'a>),
    Drawn(Resampling),
}

/// A run of consecutive [`Arrangements`], for one thread.
#[derive(Debug)]
pub struct Piece<'a> {
    arrangements: &'a Arrangements<'a>,
    /// `None` is the observed arrangement, which comes before the drawn ones.
    numbers: Option<Range<u64>>,
}

impl<'a> Arrangements<'a> {
    /// The arrangements that `inference` asks for, where the caller spends about `work` steps on each in all.
    ///
    /// # Errors
    /// The method is not auto, exact or resample, or it is exact and beyond the limits.
    pub fn new(set: &'a ReferenceSet, work: f64, inference: &Inference) -> Result<Self> {
        let settings = inference.settings();
        match settings.method {
            Method::Exact => {
                Self::all(set, work, &settings.limits).map_err(|error| error.suggesting("resample"))
            }
            Method::Resample => Ok(Self::drawn(set, work, &inference.resampling()?)),
            Method::Auto => Self::all(set, work, &auto::quick(inference).settings().limits)
                .or_else(|_| {
                    let resamples = settings
                        .resamples
                        .unwrap_or(auto::affordable_resamples(work + Shuffler::work(set)));
                    Ok(Self::drawn(
                        set,
                        work,
                        &inference.clone().resamples(resamples).resampling()?,
                    ))
                }),
            other => Err(other.not_offered()),
        }
    }

    /// Every arrangement of `set`.
    ///
    /// # Errors
    /// They are beyond the `limits`.
    pub fn all(set: &'a ReferenceSet, work: f64, limits: &Limits) -> Result<Self> {
        Ok(Self {
            set,
            source: Source::All(Enumeration::new(set, work, limits)?),
            work,
            limits: limits.clone(),
        })
    }

    /// The observed arrangement, and then random ones.
    pub fn drawn(set: &'a ReferenceSet, work: f64, resampling: &Resampling) -> Self {
        let (work, limits) = (work + Shuffler::work(set), resampling.limits_used().clone());
        Self { set, source: Source::Drawn(resampling.clone()), work, limits }
    }

    /// The set from which they come.
    pub fn reference_set(&self) -> &'a ReferenceSet {
        self.set
    }

    /// Their number, M.
    pub fn count(&self) -> u64 {
        match &self.source {
            Source::All(enumeration) => enumeration.size(),
            Source::Drawn(resampling) => resampling.count().saturating_add(1),
        }
    }

    /// [`Method::Exact`] or [`Method::Resample`].
    pub fn method(&self) -> Method {
        match self.source {
            Source::All(_) => Method::Exact,
            Source::Drawn(_) => Method::Resample,
        }
    }

    /// The p-value for `hits` of the M arrangements, the observed one included.
    pub fn p_value(&self, hits: u64) -> PValue {
        match &self.source {
            Source::All(enumeration) => {
                PValue::exact(Share::new(&hits.max(1), &enumeration.size()))
            }
            Source::Drawn(resampling) => PValue::sampled(
                Tally::new(hits.saturating_sub(1), resampling.count()),
                resampling.seed_used(),
            ),
        }
    }

    /// Runs `task` in parallel on pieces, mostly multiples of `batch` long, and hands its results to `absorb` in order.
    ///
    /// # Errors
    /// A task fails, or the work is cancelled.
    pub fn pieces<T: Send>(
        &self,
        batch: u64,
        task: impl Fn(Piece) -> Result<T> + Sync + Send,
        mut absorb: impl FnMut(T),
    ) -> Result<()> {
        let task: &(dyn Fn(Piece) -> Result<T> + Sync + Send) = &task;
        let on_range = |numbers| task(Piece { arrangements: self, numbers: Some(numbers) });
        match &self.source {
            Source::All(enumeration) => enumeration.pieces(batch, on_range, absorb),
            Source::Drawn(resampling) => {
                absorb(task(Piece { arrangements: self, numbers: None })?);
                resampling.pieces(self.work, batch, on_range, absorb)
            }
        }
    }

    /// Adds up `width` counters over the arrangements.
    ///
    /// `counter` sets up scratch space and returns the function that adds one arrangement's hits to the counters.
    ///
    /// # Errors
    /// The work is cancelled.
    pub fn counts<F: FnMut(&[usize], &mut [u64])>(
        &self,
        width: usize,
        counter: impl Fn() -> F + Sync + Send,
    ) -> Result<Vec<u64>> {
        let count = |piece: Piece| {
            let (mut add, mut hits) = (counter(), vec![0; width]);
            piece.for_each(|arrangement| add(arrangement, &mut hits));
            Ok(hits)
        };
        let mut totals = vec![0; width];
        self.pieces(1, count, |hits| {
            totals.iter_mut().zip(hits).for_each(|(total, more)| *total += more)
        })?;
        Ok(totals)
    }

    /// The [`counts`](Self::counts) as p-values.
    ///
    /// # Errors
    /// The work is cancelled.
    pub fn p_values<F: FnMut(&[usize], &mut [u64])>(
        &self,
        width: usize,
        counter: impl Fn() -> F + Sync + Send,
    ) -> Result<Vec<PValue>> {
        Ok(self.counts(width, counter)?.into_iter().map(|hits| self.p_value(hits)).collect())
    }

    /// `width` statistics of every arrangement, as M consecutive rows.
    ///
    /// `statistics` sets up scratch space and returns the function that fills one arrangement's row.
    ///
    /// # Errors
    /// They exceed the memory limit, or the work is cancelled.
    pub fn collect<F: FnMut(&[usize], &mut [f64])>(
        &self,
        width: usize,
        statistics: impl Fn() -> F + Sync + Send,
    ) -> Result<Vec<f64>> {
        let cells = self.count() as f64 * width as f64;
        self.limits
            .admit("keeping the statistics of every arrangement", Cost::new(0.0, 8.0 * cells))?;
        let rows = |piece: Piece| {
            let (mut fill, mut rows) = (statistics(), Vec::new());
            piece.for_each(|arrangement| {
                let start = rows.len();
                rows.resize(start + width, 0.0);
                fill(arrangement, &mut rows[start..]);
            });
            Ok(rows)
        };
        let mut all = Vec::with_capacity(cells as usize);
        self.pieces(1, rows, |rows| all.extend(rows))?;
        Ok(all)
    }
}

impl Piece<'_> {
    /// Calls `visit` on each arrangement of the piece, in order.
    pub fn for_each(self, mut visit: impl FnMut(&[usize])) {
        let Arrangements { set, source, .. } = self.arrangements;
        match (self.numbers, source) {
            (None, _) => visit(set.observed()),
            (Some(numbers), Source::All(enumeration)) => enumeration.visit(numbers, visit),
            (Some(numbers), Source::Drawn(resampling)) => {
                let mut shuffler = Shuffler::new(set);
                numbers.for_each(|number| visit(shuffler.draw(&mut resampling.stream(number))));
            }
        }
    }
}
