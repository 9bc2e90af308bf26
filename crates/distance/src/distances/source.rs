//! The distances between observations, and where each comes from: columns of data or a function.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::sync::{Arc, OnceLock};

use permstat_core::{Error, Grouping, Result, Variables, check};

use super::coordinates::{self, power_of_two_below};
use super::square::check_hollow_square;
use super::{Line, Metric};

type Entry<'a> = Arc<dyn Fn(usize, usize) -> f64 + Send + Sync + 'a>;

/// The distances between n observations: by a [`Metric`], from a matrix, or by a function of your own.
///
/// No matrix is formed here. A procedure streams over the pairs, and stores them only to permute them. Decimal data
/// are subtracted exactly, so neither a large offset nor a tiny or huge scale costs any accuracy.
///
/// ```
/// use permstat_distance::{Distances, Metric, Variables};
///
/// let sites = Variables::from_rows(&[[3.0, 0.0], [1.0, 4.0], [0.0, 2.0]])?;
/// assert_eq!(Distances::new(&sites, Metric::BrayCurtis)?.get(0, 1), Some(0.75));
///
/// let words = ["stone", "stove", "shore"];
/// let differing = |i: usize, j: usize| words[i].bytes().zip(words[j].bytes()).filter(|(a, b)| a != b).count() as f64;
/// assert_eq!(Distances::from_fn(3, differing)?.get(0, 2), Some(2.0));
/// # Ok::<(), permstat_distance::Error>(())
/// ```
#[derive(Clone)]
pub struct Distances<'a> {
    source: Source<'a>,
    pub(super) n: usize,
    name: String,
    /// The source's distances are of order 1, so that their powers stay in range, and this is their unit.
    pub(super) unit: f64,
    line: OnceLock<Line>,
}

#[derive(Clone)]
enum Source<'a> {
    Columns(Metric, Vec<Vec<f64>>),
    /// Asked for (i, j) with j < i.
    Function(Entry<'a>),
}

impl Distances<'static> {
    /// Between the rows of `variables`, which are not rescaled.
    ///
    /// # Errors
    /// For Bray-Curtis, a value is negative or a row is empty; for Jaccard, two rows are empty.
    pub fn new(variables: &Variables, metric: Metric) -> Result<Self> {
        Self::of_rows(variables, metric, &|row| (row + 1).to_string())
    }

    /// As [`new`](Self::new), with a label for each row by which an error names it.
    ///
    /// # Errors
    /// There is not one label for each row, or as for [`new`](Self::new).
    pub fn labelled(variables: &Variables, metric: Metric, labels: &[impl Display]) -> Result<Self> {
        check::exactly(variables.n(), "labels of rows", labels.len())?;
        Self::of_rows(variables, metric, &|row| labels[row].to_string())
    }

    /// The absolute differences of one variable.
    ///
    /// # Errors
    /// A value is not finite.
    pub fn from_values(values: &[f64]) -> Result<Self> {
        Self::new(&Variables::single(values)?, Metric::Euclidean)
    }

    /// The share of the `factors` on which two observations differ.
    ///
    /// # Errors
    /// There is none, or their lengths differ.
    pub fn from_categories(factors: &[&Grouping]) -> Result<Self> {
        check::at_least(1, "factors", factors.len())?;
        factors.iter().try_for_each(|factor| factor.check(factors[0].n(), 0))?;
        let codes = |factor: &&Grouping| factor.codes().iter().map(|&code| code as f64).collect();
        let names: Vec<&str> = factors.iter().map(|factor| factor.name()).collect();
        Ok(Self::of_columns(Metric::Hamming, factors.iter().map(codes).collect(), 1.0).named(&listed(&names)))
    }

    /// The Euclidean distances of one or more finite `columns` that are near 0 already, in multiples of `unit`.
    pub(crate) fn from_coordinates(columns: Vec<Vec<f64>>, unit: f64) -> Self {
        let (columns, size) = coordinates::normalized(columns);
        Self::of_columns(Metric::Euclidean, columns, unit * size)
    }

    fn of_rows(variables: &Variables, metric: Metric, label: &dyn Fn(usize) -> String) -> Result<Self> {
        let (columns, unit) = metric.prepare(variables, label)?;
        Ok(Self::of_columns(metric, columns, unit).named(&listed(variables.names())))
    }

    fn of_columns(metric: Metric, columns: Vec<Vec<f64>>, unit: f64) -> Self {
        Distances::of(columns[0].len(), Source::Columns(metric, columns), unit)
    }
}

impl<'a> Distances<'a> {
    /// From a square matrix, row by row, with a label for each row.
    ///
    /// The lower triangle is used. The upper one, the diagonal and a distance of 0 may be off by rounding: 10⁻⁸ of the
    /// largest entry.
    ///
    /// # Errors
    /// It is not square, symmetric, finite and non-negative with a zero diagonal. The error names the place.
    pub fn from_square(values: impl Into<Cow<'a, [f64]>>, labels: &[impl Display]) -> Result<Self> {
        let values = values.into();
        let n = labels.len();
        let slack = check_hollow_square(&values, labels)?;
        let distance = move |i: usize, j: usize| match values[i * n + j] {
            value if value >= -slack => value.max(0.0),
            negative => negative,
        };
        Self::checked(n, distance, &|i| format!("'{}'", labels[i]))
    }

    /// As [`from_square`](Self::from_square), for estimates that may be negative, as those of F<sub>ST</sub> are. All
    /// are then raised until the least is 0, which suits only a [`Mantel`](crate::Mantel) test, as no shift changes it.
    ///
    /// # Errors
    /// It is not square, symmetric and finite with a zero diagonal. The error names the place.
    ///
    /// ```
    /// use permstat_distance::Distances;
    ///
    /// let estimates = vec![0.0, -0.25, 0.5, -0.25, 0.0, 0.25, 0.5, 0.25, 0.0];
    /// assert_eq!(Distances::from_signed_square(estimates, &["a", "b", "c"])?.get(0, 2), Some(0.75));
    /// # Ok::<(), permstat_distance::Error>(())
    /// ```
    pub fn from_signed_square(values: impl Into<Cow<'a, [f64]>>, labels: &[impl Display]) -> Result<Self> {
        let values = values.into();
        let n = labels.len();
        check_hollow_square(&values, labels)?;
        let least = (0..n).flat_map(|i| &values[i * n..][..i]).fold(0.0, |least, &value| value.min(least));
        Self::checked(n, move |i, j| values[i * n + j] - least, &|i| format!("'{}'", labels[i]))
    }

    /// From the distances (0,1), (0,2), …, (1,2), …, as SciPy's `pdist` and R's `dist` hold them.
    ///
    /// # Errors
    /// Their number is not n(n − 1)/2, or one is negative or not finite.
    pub fn from_condensed(values: impl Into<Cow<'a, [f64]>>) -> Result<Self> {
        let values = values.into();
        let n = (2 * values.len()).isqrt() + 1;
        check::exactly(n * (n - 1) / 2, &format!("distances of {n} observations"), values.len())?;
        Self::from_fn(n, move |i, j| values[j * (2 * n - j - 3) / 2 + i - 1])
    }

    /// By a function of two observations (i, j), with j < i < `n`. It is called a few times for each pair and must
    /// give the same each time; store a costly one with [`from_condensed`](Self::from_condensed).
    ///
    /// # Errors
    /// A distance is negative or not finite.
    pub fn from_fn(n: usize, distance: impl Fn(usize, usize) -> f64 + Send + Sync + 'a) -> Result<Self> {
        Self::checked(n, distance, &|i| format!("observation {}", i + 1))
    }

    /// Sets the name by which a report calls what was measured.
    #[must_use]
    pub fn named(mut self, name: &str) -> Self {
        name.clone_into(&mut self.name);
        self
    }

    /// The name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of observations.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The distance between two observations, if there are such.
    pub fn get(&self, i: usize, j: usize) -> Option<f64> {
        (i.max(j) < self.n).then(|| self.between(i, j) * self.unit)
    }

    fn of(n: usize, source: Source<'a>, unit: f64) -> Self {
        Self { source, n, name: "the distances".to_owned(), unit, line: OnceLock::new() }
    }

    fn checked(
        n: usize,
        distance: impl Fn(usize, usize) -> f64 + Send + Sync + 'a,
        label: &dyn Fn(usize) -> String,
    ) -> Result<Self> {
        let mut largest = 0.0;
        for (i, j) in (0..n).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let value = distance(i, j);
            if !(0.0..f64::INFINITY).contains(&value) {
                let first = label(j);
                let second = label(i);
                return Err(Error::data(format!(
                    "the distance between {first} and {second} is {value}, but must be finite and not negative"
                )));
            }
            largest = value.max(largest);
        }
        let unit = power_of_two_below(largest);
        Ok(Self::of(n, Source::Function(Arc::new(move |i, j| (distance(i, j) + 0.0) / unit)), unit))
    }

    /// One distance, in the source's unit.
    pub(crate) fn between(&self, i: usize, j: usize) -> f64 {
        let mut distance = [0.0];
        if i != j {
            self.fill(i.max(j), i.min(j), &mut distance);
        }
        distance[0]
    }

    /// The distances from `i` to the earlier observations from `first` on, in the source's unit.
    pub(super) fn fill(&self, i: usize, first: usize, row: &mut [f64]) {
        match &self.source {
            Source::Columns(metric, columns) => metric.fill(columns, i, first, row),
            Source::Function(entry) => row.iter_mut().zip(first..).for_each(|(value, j)| *value = entry(i, j)),
        }
    }

    /// The steps that one distance takes.
    pub(crate) fn work_per_pair(&self) -> f64 {
        match &self.source {
            Source::Columns(_, columns) => 1.0 + 0.3 * columns.len() as f64,
            Source::Function(_) => 3.0,
        }
    }

    /// Those among some observations, which are ascending.
    pub(crate) fn among<'s>(&'s self, rows: &'s [usize]) -> Distances<'s> {
        let source = match &self.source {
            Source::Columns(metric, columns) => {
                let picked = |column: &Vec<f64>| rows.iter().map(|&row| column[row]).collect();
                Source::Columns(*metric, columns.iter().map(picked).collect())
            }
            Source::Function(entry) => Source::Function(Arc::new(|i, j| entry(rows[i], rows[j]))),
        };
        Distances::of(rows.len(), source, self.unit).named(&self.name)
    }

    /// The same, computed once and for all.
    pub(crate) fn stored(&self) -> Distances<'static> {
        let matrix = self.plain().matrix();
        Distances::of(self.n, Source::Function(Arc::new(move |i, j| matrix.get(i, j))), self.unit)
    }

    /// The coordinates and their unit, if the distances are Euclidean.
    pub(crate) fn coordinates(&self) -> Option<(&[Vec<f64>], f64)> {
        match &self.source {
            Source::Columns(Metric::Euclidean, columns) => Some((columns, self.unit)),
            _ => None,
        }
    }

    /// The one variable that they come from, if there is such: its values on some scale, or its categories' codes.
    pub(crate) fn variable(&self) -> Option<&[f64]> {
        match &self.source {
            Source::Columns(_, columns) if columns.len() == 1 => Some(&columns[0]),
            _ => None,
        }
    }

    /// The points in order, if they lie on a line.
    pub(crate) fn line(&self) -> Option<&Line> {
        match &self.source {
            Source::Columns(Metric::Euclidean | Metric::Manhattan, columns) if columns.len() == 1 => {
                let sorted = || Line::new(&columns[0]).map(|line| self.line.get_or_init(|| line));
                self.line.get().or_else(sorted)
            }
            _ => None,
        }
    }

    /// The categories, if the distance is 0 within each and 1 between them.
    pub(crate) fn categories(&self) -> Option<Grouping> {
        match &self.source {
            Source::Columns(Metric::Hamming, columns) if columns.len() == 1 => {
                let codes: Vec<usize> = columns[0].iter().map(|&code| code as usize).collect();
                let last = codes.iter().copied().max().unwrap_or(0);
                Grouping::from_codes(codes, 0..=last).ok()
            }
            _ => None,
        }
    }
}

impl fmt::Debug for Distances<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Distances").field("name", &self.name).field("n", &self.n).finish_non_exhaustive()
    }
}

/// A name for several variables together.
fn listed(names: &[impl AsRef<str>]) -> String {
    match names {
        [only] => only.as_ref().to_owned(),
        [first, _, _, .., last] => format!("({}, ..., {})", first.as_ref(), last.as_ref()),
        _ => format!("({})", names.iter().map(AsRef::as_ref).collect::<Vec<_>>().join(", ")),
    }
}
