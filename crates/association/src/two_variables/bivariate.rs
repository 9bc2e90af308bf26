//! Two variables on the same observations, in any of the layouts that a procedure takes.

use std::borrow::Cow;

use permstat_core::{Alternative, Cost, Error, Groups, Limits, Result, Table, check, parallel};
use permstat_null::{Interval, Outcome, Verdict};
use permstat_ranks::Ranking;

use super::ranked::Ranked;

/// Below this many observations, ranking the two variables at once saves nothing.
const PARALLEL_FROM: usize = 1 << 12;

/// The bytes that a procedure may need for each observation of a table that it expands.
const BYTES_PER_OBSERVATION: f64 = 64.0;

/// The data of a procedure, with the names of x and y.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bivariate<'a> {
    layout: Layout<'a>,
    pub(super) names: [&'a str; 2],
}

#[derive(Debug, Clone, Copy)]
enum Layout<'a> {
    Columns(&'a [f64], &'a [f64]),
    /// The place in the series is x.
    Series(&'a [f64]),
    /// The place of the group in the order is x.
    Groups(&'a Groups<'a>),
    /// The row is x and the column y.
    Table(&'a Table),
}

impl<'a> Bivariate<'a> {
    pub(super) fn new(x: &'a [f64], y: &'a [f64]) -> Self {
        Self { layout: Layout::Columns(x, y), names: ["x", "y"] }
    }

    pub(super) fn from_series(y: &'a [f64]) -> Self {
        Self { layout: Layout::Series(y), names: ["time", "y"] }
    }

    pub(super) fn from_groups(groups: &'a Groups<'a>) -> Self {
        Self { layout: Layout::Groups(groups), names: [groups.grouping().name(), groups.name()] }
    }

    pub(super) fn from_table(table: &'a Table) -> Self {
        let name = |factor: usize| table.names().get(factor).map_or("y", String::as_str);
        Self { layout: Layout::Table(table), names: [name(0), name(1)] }
    }

    /// At least `least` finite values of each variable, not all equal. Those of a table are its row and column numbers.
    pub(super) fn columns(&self, least: usize, limits: &Limits) -> Result<[Cow<'a, [f64]>; 2]> {
        let columns = self.varying(least, limits)?;
        self.names.iter().zip(&columns).try_for_each(|(name, values)| check::finite(name, values))?;
        Ok(columns)
    }

    /// As [`columns`](Self::columns), which may yet hold values that are not finite.
    fn varying(&self, least: usize, limits: &Limits) -> Result<[Cow<'a, [f64]>; 2]> {
        let [x, y]: [Cow<[f64]>; 2] = match self.layout {
            Layout::Columns(x, y) => [x.into(), y.into()],
            Layout::Series(y) => [(1..=y.len()).map(|place| place as f64).collect(), y.into()],
            Layout::Groups(groups) => {
                let places = groups.grouping().codes().iter().map(|&code| (code + 1) as f64);
                [places.collect(), groups.values().into()]
            }
            Layout::Table(table) => {
                let width = table.two_way()?.1;
                admit_expansion(table.total(), limits)?;
                let cells = table.counts().iter().enumerate();
                let cells = cells.flat_map(|(cell, &count)| std::iter::repeat_n(cell, count as usize));
                let (x, y): (Vec<f64>, Vec<f64>) =
                    cells.map(|cell| ((cell / width + 1) as f64, (cell % width + 1) as f64)).unzip();
                [x.into(), y.into()]
            }
        };
        let [x_name, y_name] = self.names;
        check::same_length((x_name, x.len()), (y_name, y.len()))?;
        check::at_least(least, "observations", x.len())?;
        for (name, values) in [(x_name, &x), (y_name, &y)] {
            check::varies(name, values)?;
        }
        Ok([x, y])
    }

    /// The rankings of the [`columns`](Self::columns).
    pub(super) fn rankings(&self, least: usize, limits: &Limits) -> Result<[Ranking; 2]> {
        let [x, y] = self.varying(least, limits)?;
        // Ranking checks the values itself, so only a failure needs the pass that names the variable.
        let rank = |name, values| Ranking::new(values).or_else(|error| check::finite(name, values).and(Err(error)));
        let rank_x = || rank(self.names[0], &x);
        let rank_y = || rank(self.names[1], &y);
        let (x, y) = if x.len() < PARALLEL_FROM { (rank_x(), rank_y()) } else { parallel::join(rank_x, rank_y) };
        Ok([x?, y?])
    }

    /// As [`rankings`](Self::rankings), but a table stays a table.
    pub(super) fn ranked(&self, least: usize, limits: &Limits) -> Result<Ranked> {
        let Layout::Table(table) = self.layout else {
            return self.rankings(least, limits).map(Ranked::Columns);
        };
        table.two_way()?;
        check::at_least(least, "observations", table.total().try_into().unwrap_or(usize::MAX))?;
        let table = table.without_empty()?;
        match table.shape().iter().position(|&categories| categories < 2) {
            Some(factor) => Err(Error::constant(self.names[factor])),
            None => Ok(Ranked::Table(table)),
        }
    }

    /// The table, if the data are one.
    pub(super) fn table(&self) -> Option<&'a Table> {
        if let Layout::Table(table) = self.layout { Some(table) } else { None }
    }

    /// The number of groups, or of rows that are not empty.
    pub(super) fn groups(&self) -> usize {
        match self.layout {
            Layout::Groups(groups) => groups.count(),
            Layout::Table(table) => table.margin(0).iter().filter(|&&total| total > 0).count(),
            _ => 0,
        }
    }

    /// The title of a `measure`.
    pub(super) fn title(&self, measure: &str) -> String {
        format!("{measure} of {} and {}", self.names[0], self.names[1])
    }

    /// A monotone alternative in words.
    pub(super) fn claim(&self, alternative: Alternative) -> String {
        let [x, y] = self.names;
        if let Layout::Groups(groups) = self.layout
            && let [first, second] = groups.labels()
        {
            let relation = alternative.choose("higher or lower", "higher", "lower");
            return format!("{y} is {relation} for {x} {second} than for {first}");
        }
        let change = alternative.choose("increases or decreases", "increases", "decreases");
        format!("{y} {change} with {x}")
    }

    /// The outcome of a `measure` of monotone association on `n` observations. Its `value` is both the statistic
    /// and the estimate.
    pub(super) fn outcome<D>(
        &self,
        measure: &str,
        (symbol, value): (&'static str, f64),
        n: impl TryInto<u64>,
        details: D,
        verdict: Verdict,
    ) -> Outcome<D> {
        Outcome::new(self.title(measure), n, details)
            .with_statistic(symbol, value)
            .with_estimate(symbol, value)
            .with_claim(self.claim(verdict.alternative()))
            .with_verdict(verdict)
    }
}

/// Fails unless `n` observations that were given as counts can be held one by one.
pub(super) fn admit_expansion(n: u64, limits: &Limits) -> Result<()> {
    let work = if n > u32::MAX.into() { f64::INFINITY } else { 0.0 };
    let cost = Cost::new(work, BYTES_PER_OBSERVATION * n as f64);
    limits.admit("listing the observations one by one", cost).map(drop)
}

/// The interval at `level` for a coefficient between −1 and 1. `ends` finds the limits that each leave out the share
/// that it is given, and a one-sided alternative keeps only one of them.
pub(super) fn coefficient_interval(
    alternative: Alternative,
    level: f64,
    ends: impl FnOnce(f64) -> Result<(f64, f64)>,
) -> Result<Interval> {
    let (low, high) = ends((1.0 - level) / alternative.choose(2.0, 1.0, 1.0))?;
    let (low, high) = alternative.choose((low, high), (low, 1.0), (-1.0, high));
    Ok(Interval::new(low.clamp(-1.0, 1.0), high.clamp(-1.0, 1.0), level))
}

/// Gives a procedure with a field `data` its constructors. Its other fields follow, with their defaults.
macro_rules! of_two_variables {
    ($name:ident { $($field:ident: $default:expr),* $(,)? }) => {
        impl<'a> $name<'a> {
            /// For the pairs of `x` and `y`.
            pub fn new(x: &'a [f64], y: &'a [f64]) -> Self {
                Self::of(Bivariate::new(x, y))
            }

            /// For a table of counts whose rows are x and whose columns are y, each in ascending order.
            pub fn from_table(table: &'a permstat_core::Table) -> Self {
                Self::of(Bivariate::from_table(table))
            }

            /// Names the variables in the report and in errors.
            #[must_use]
            pub fn names(mut self, x: &'a str, y: &'a str) -> Self {
                self.data.names = [x, y];
                self
            }

            fn of(data: Bivariate<'a>) -> Self {
                Self { data, $($field: $default),* }
            }
        }
    };
}

pub(super) use of_two_variables;
