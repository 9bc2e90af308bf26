//! The shape of a statistic on the tables with given margins.

use std::fmt;

use permstat_core::{Center, Error, Limits, Probability, Region, Result, Table, Tail, Tolerance};
use permstat_exact::table::{Interaction, Network, Tables};
use permstat_exact::{Counting, Share};
use permstat_resample::splitting::Climb;
use permstat_resample::table::TableSampler;
use permstat_resample::{Resampling, Tally};

use super::height::{Layout, OfCounts};
use super::keys::{Cells, Keys, Source, reciprocals};
use super::{Divergence, approximations};
use crate::{Ascent, Departure, NullSample, PValue, Shape};

type ColumnTerm<'a> = Box<dyn Fn(usize, &[u64], &[u64]) -> i64 + Send + Sync + 'a>;
type Closure<'a> = Box<dyn Fn(&[u64]) -> f64 + Send + Sync + 'a>;

enum Statistic<'a> {
    Cells {
        keys: Keys<'a>,
        is_convex: bool,
    },
    Columns(ColumnTerm<'a>),
    /// With the factor that makes its values integers.
    Closure(Closure<'a>, f64),
}

/// A statistic of a table whose one-way margins are all fixed, as when each factor's labels are shuffled.
///
/// A sum over cells or columns is counted by a network, and any other statistic by visiting every table. Random
/// tables cost in proportion to their cells, however many observations there are. Cells are numbered as in
/// [`Table::counts`].
///
/// ```
/// use permstat_null::{FixedMargins, Inference, Sides, Table, Test};
///
/// // The number of agreements between two raters.
/// let table = Table::from_rows(&[[3, 1], [1, 3]])?;
/// let trace = FixedMargins::cells(&table, |cell, count| if cell % 3 == 0 { count as i64 } else { 0 });
/// let verdict = Test::new(&trace, Sides::Upper).run(&Inference::default())?;
/// assert_eq!(verdict.p_value()?.to_string(), "0.2429 (exact, 17/70)");
/// # Ok::<(), permstat_null::Error>(())
/// ```
pub struct FixedMargins<'a> {
    table: &'a Table,
    statistic: Statistic<'a>,
    center: Option<Center>,
    slack: i128,
    work: f64,
    /// What the statistic is, if it is a divergence from independence.
    divergence: Option<Divergence>,
}

impl<'a> FixedMargins<'a> {
    /// The divergence of the counts from independence.
    pub fn divergence(table: &'a Table, divergence: Divergence) -> Self {
        let factors: Vec<usize> = (0..table.shape().len()).collect();
        let keys = Keys::divergence(divergence, cells(table, &factors));
        Self { divergence: Some(divergence), ..Self::of_keys(table, keys, divergence != Divergence::FreemanTukey) }
    }

    /// The sum of the squared counts, each divided by its total in the margin of `factor` if that is given.
    pub fn squares(table: &'a Table, factor: Option<usize>) -> Self {
        let cells = cells(table, factor.as_slice());
        let keys = Keys::squares(&cells, 0).unwrap_or_else(|| {
            let totals =
                by_cell(table, 1.0, |at, total, margin| if Some(at) == factor { margin.max(1) as f64 } else { *total });
            let expected = cells.expected.clone();
            Keys::rounded(&cells, move |cell, count| (count as f64 - expected[cell]).powi(2) / totals[cell])
        });
        Self::of_keys(table, keys, true)
    }

    /// The sum of `term`(cell, count). For the exact method, the sizes of the terms must add up to less than 2⁵⁸.
    pub fn cells(table: &'a Table, term: impl Fn(usize, u64) -> i64 + Send + Sync + 'a) -> Self {
        Self::of_keys(table, Keys::new(move |cell, count| term(cell, count).into(), 1.0), false)
    }

    /// The sum of `term`(column, its counts, the rows' totals up to and with it), with sizes as for
    /// [`cells`](Self::cells).
    ///
    /// # Errors
    /// The table does not have two factors.
    pub fn columns(table: &'a Table, term: impl Fn(usize, &[u64], &[u64]) -> i64 + Send + Sync + 'a) -> Result<Self> {
        table.two_way()?;
        Ok(Self::of(table, Statistic::Columns(Box::new(term)), 0))
    }

    /// Any function of the counts. Its values tie within 10⁻¹² of the size of the observed one, or of 1 if that is more.
    pub fn custom(table: &'a Table, statistic: impl Fn(&[u64]) -> f64 + Send + Sync + 'a) -> Self {
        let size = statistic(table.counts()).abs().clamp(1.0, f64::MAX);
        let scale = (60.0 - size.log2()).floor().exp2();
        Self::of(table, Statistic::Closure(Box::new(statistic), scale), (Tolerance::FORMULA.of(size) * scale) as i128)
    }

    /// Sets the null mean of a sum of integer terms, which the two-sided distance needs.
    #[must_use]
    pub fn center(mut self, center: Center) -> Self {
        self.center = Some(center).filter(|_| !matches!(self.statistic, Statistic::Closure(..)));
        self
    }

    /// Lets sums of rounded terms tie if they differ by at most `slack`.
    #[must_use]
    pub fn slack(mut self, slack: u64) -> Self {
        self.slack = self.slack.max(slack.into());
        self
    }

    /// Sets the cost of the statistic for one table, in steps of about a nanosecond. The default is 4 for each cell.
    #[must_use]
    pub fn work(mut self, steps: f64) -> Self {
        self.work = steps;
        self
    }

    fn of_keys(table: &'a Table, keys: Keys<'a>, is_convex: bool) -> Self {
        let slack = keys.slack;
        Self::of(table, Statistic::Cells { keys, is_convex }, slack)
    }

    fn of(table: &'a Table, statistic: Statistic<'a>, slack: i128) -> Self {
        Self { table, statistic, center: None, slack, work: 4.0 * table.counts().len() as f64, divergence: None }
    }

    fn value(&self, counts: &[u64], scratch: &mut Vec<u64>) -> i128 {
        match &self.statistic {
            Statistic::Cells { keys, .. } => keys.sum(counts),
            Statistic::Closure(statistic, scale) => ((statistic(counts) * scale) as i64).into(),
            Statistic::Columns(term) => {
                let height = self.table.shape()[0];
                let width = self.table.shape()[1];
                scratch.clear();
                scratch.resize(2 * height, 0);
                let (here, so_far) = scratch.split_at_mut(height);
                let column = |column: usize| {
                    for row in 0..height {
                        here[row] = counts[row * width + column];
                        so_far[row] += here[row];
                    }
                    i128::from(term(column, here, so_far))
                };
                (0..width).map(column).sum()
            }
        }
    }

    fn observed(&self) -> i128 {
        self.value(self.table.counts(), &mut Vec::new())
    }

    fn region(&self, tail: Tail) -> Result<Region> {
        if matches!(tail, Tail::Both(_)) && self.center.is_none() {
            return Err(Error::setting("alternative", "two-sided needs the centre of the statistic"));
        }
        Ok(Region::new(tail, self.observed(), self.center.unwrap_or(Center::ZERO))?.widened(self.slack))
    }
}

impl Shape for FixedMargins<'_> {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        let region = self.region(tail)?;
        let table = self.table;
        match (&self.statistic, table.shape(), table.counts()) {
            (Statistic::Cells { keys, is_convex: true }, [2, 2], &[a, b, c, d]) if tail == Tail::Upper => {
                let law = Interaction::new(table)?;
                let free = law.observed();
                let value = |x: u64| keys.sum(&[a + x - free, b + free - x, c + free - x, d + x - free]);
                law.share(law.reaching(self.observed() - self.slack, value), counting)
            }
            (Statistic::Cells { keys, .. }, ..) => keys.share(region, counting, Source::Margins(table)),
            (Statistic::Columns(term), ..) => Network::columns(table, term).share(region, counting),
            (Statistic::Closure(..), ..) => Tables::with_margins(table)
                .share(self.work, counting, &|counts| region.contains(self.value(counts, &mut Vec::new()))),
        }
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        let region = self.region(tail)?;
        let sampler = TableSampler::new(self.table);
        resampling.tally(sampler.work() + self.work, || {
            let mut tables = sampler.tables();
            let mut scratch = Vec::new();
            move |stream| region.contains(self.value(tables.draw(stream), &mut scratch))
        })
    }

    fn work_per_resample(&self) -> f64 {
        TableSampler::new(self.table).work() + self.work
    }

    fn saddlepoint(&self, tail: Tail, limits: &Limits) -> Result<Option<Probability>> {
        let is_pearson = self.divergence == Some(Divergence::Pearson) && tail == Tail::Upper;
        if is_pearson { approximations::of_independence(self.table, limits) } else { Ok(None) }
    }

    fn has_sharp_saddlepoint(&self) -> bool {
        false
    }

    fn departure(&self) -> Option<Departure> {
        let shape = self.table.shape();
        let df = self.table.counts().len() - 1 - shape.iter().map(|size| size - 1).sum::<usize>();
        self.divergence.map(|divergence| approximations::departure(divergence, &Divergence::expected(self.table), df))
    }

    fn splitting(&self, tail: Tail, seed: u64, population: Option<u64>, limits: &Limits) -> Result<Option<PValue>> {
        self.climb(tail, &Ascent::new(seed, population, limits))
    }

    fn climb(&self, tail: Tail, ascent: &Ascent) -> Result<Option<PValue>> {
        let region = self.region(tail)?;
        let table = self.table;
        let places = table.total() as f64 * table.shape().len() as f64;
        ascent.admit(places, 0.0)?;
        let layout = Layout::new(table)?;
        let keys = if let Statistic::Cells { keys, .. } = &self.statistic { Some(keys) } else { None };
        let climb = Climb::new(&layout.set, self.work + 3.0 * places)
            .update_work(30.0 + keys.map_or(self.work, |_| 50.0))
            .summary_bytes(8.0 * table.counts().len() as f64)
            .pace(2.0)
            .separate_peaks(true);
        let height = |edge| {
            let mut scratch = Vec::new();
            OfCounts { layout: &layout, keys, value: move |counts: &[u64]| self.value(counts, &mut scratch), edge }
        };
        ascent.region(&climb, (region, self.observed()), height).map(Some)
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        let observed = self.observed();
        let sampler = TableSampler::new(self.table);
        let values = resampling.collect(sampler.work() + self.work, || {
            let mut tables = sampler.tables();
            let mut scratch = Vec::new();
            move |stream| (self.value(tables.draw(stream), &mut scratch) - observed) as f64
        })?;
        Ok(Some(NullSample::new(0.0, values)))
    }
}

impl fmt::Debug for FixedMargins<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FixedMargins").field("table", &self.table).finish_non_exhaustive()
    }
}

/// For each cell, `combine` folded over the factors, given each one's number and the cell's total in its margin.
fn by_cell<T>(table: &Table, start: T, combine: impl Fn(usize, &T, u64) -> T) -> Vec<T> {
    table.margins().iter().enumerate().fold(vec![start], |cells, (factor, margin)| {
        let combine = &combine;
        cells.iter().flat_map(|cell| margin.iter().map(move |&total| combine(factor, cell, total))).collect()
    })
}

/// The cells of `table`, with the reciprocals of their totals in the margins of `factors`.
fn cells<'a>(table: &'a Table, factors: &[usize]) -> Cells<'a> {
    let margins = table.margins();
    let reciprocals = margins.iter().enumerate().try_fold(vec![1u128], |cells, (factor, margin)| {
        let own = if factors.contains(&factor) { reciprocals(margin)? } else { vec![1; margin.len()] };
        cells.iter().flat_map(|cell| own.iter().map(move |&own| cell.checked_mul(own))).collect()
    });
    let most = by_cell(table, u64::MAX, |_, &most, total| most.min(total));
    Cells { counts: table.counts(), expected: Divergence::expected(table), most, reciprocals, weights: None }
}
