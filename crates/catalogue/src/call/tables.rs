//! Tables of counts, however they were given.

use std::collections::BTreeSet;

use permstat::{Error, Grouping, Groups, Result, Table};
use permstat_frames::square::{Aligned, aligned};
use permstat_frames::table::{self, rearranged, without_totals};

use super::orders::OrderUse;
use super::{Call, Variable};
use crate::declare::roles::{FACTORS, GROUP, RATERS, TABLE, X, Y};

impl<'a> Call<'a> {
    /// The table of `--table`, or the cross of `--factors`, of `--x` and `--y`, or of `--group` and `--y`, with any
    /// `--count`. Totals are left out.
    pub(crate) fn table(&self) -> Result<Table> {
        let table = self.table_as_given()?;
        self.warn_of_opposite_orders(table.labels());
        Ok(table)
    }

    /// As [`table`](Self::table), for a true state and a test's result, each with its positive class first.
    pub(crate) fn diagnostic_table(&self) -> Result<Table> {
        let table = Self { order_use: OrderUse::PositiveFirst, ..self.clone() }.table_as_given()?;
        match table.labels() {
            [rows, columns] if rows.iter().rev().eq(columns) => {
                Ok(aligned(table, &self.session.settings.remarks)?.table)
            }
            _ => Ok(table),
        }
    }

    fn table_as_given(&self) -> Result<Table> {
        if self.get(TABLE)? {
            return self.reading(|| self.in_order(table::read(self.rows()?)?));
        }
        let call = self.unexpanded();
        let factors = match (self.has(FACTORS), self.has(GROUP)) {
            (true, _) => call.groupings(FACTORS)?,
            (false, true) => vec![call.grouping(GROUP)?, call.grouping(Y)?],
            (false, false) if self.has(X) || self.has(Y) => {
                vec![call.grouping(X)?, call.grouping(Y)?]
            }
            (false, false) => {
                return Err(Error::setting(
                    TABLE.name,
                    "is required, unless flags such as --x and --y name the columns",
                ));
            }
        };
        // One --order may list the categories of several factors, and then each takes only its own.
        let own = |factor: &Grouping| {
            if self.has(GROUP) { factor.clone() } else { factor.without_unused() }
        };
        self.crossed(&factors.iter().map(own).collect::<Vec<_>>())
    }

    /// Warns if two `factors` have the same labels in different orders, as yes and no often first appear.
    pub(crate) fn warn_of_opposite_orders(&self, factors: &[Vec<String>]) {
        let sorted: Vec<BTreeSet<&String>> = factors.iter().map(|labels| labels.iter().collect()).collect();
        let mut pairs = (0..factors.len()).flat_map(|later| (0..later).map(move |earlier| (earlier, later)));
        if pairs.any(|(earlier, later)| sorted[earlier] == sorted[later] && factors[earlier] != factors[later]) {
            self.warn(
                "two variables have the same labels in different orders, which reverses any direction or agreement \
                 between them; --order aligns them",
            );
        }
    }

    /// A table whose rows and columns are the same categories: `--table`, whose sides are matched by label, or the
    /// cross of `--raters`, of `--x` and `--y`, or of the two occasions of `--group`.
    pub(crate) fn square_table(&self) -> Result<Table> {
        if self.has(RATERS) {
            return self.crossed(&self.unexpanded().ratings(&[RATERS])?);
        }
        if !self.has(TABLE) && self.has(GROUP) {
            return self.crossed(&self.matched_ratings(Some(2))?);
        }
        if !self.has(TABLE) && (self.has(X) || self.has(Y)) {
            return self.crossed(&self.unexpanded().ratings(&[X, Y])?);
        }
        if !self.get(TABLE)? {
            return self.table();
        }
        self.reading(|| {
            let Aligned { table, is_order_guessed } =
                aligned(table::read(self.rows()?)?, &self.session.settings.remarks)?;
            let labels = &table.labels()[0];
            if is_order_guessed && self.order_use == OrderUse::Ranking && self.order_of(labels).is_none() {
                self.warn_of_guessed_order("the categories", labels);
            }
            self.in_order(table)
        })
    }

    /// Two numeric variables: `--x` and `--y`, or the row and column numbers of each observation in `--table`.
    pub(crate) fn pairs(&self) -> Result<(Variable<'a>, Variable<'a>)> {
        if !self.has(TABLE) {
            return Ok((self.numbers(X)?, self.numbers(Y)?));
        }
        let table = self.table()?;
        let width = table.two_way()?.1;
        let variable = |factor: usize, number: &dyn Fn(usize) -> usize| {
            let values = (0..table.counts().len()).map(|cell| (number(cell) + 1) as f64).collect();
            Ok(Variable { name: table.names()[factor].clone(), values: self.repeated(values, table.counts())?.into() })
        };
        self.reading(|| Ok((variable(0, &|cell| cell / width)?, variable(1, &|cell| cell % width)?)))
    }

    /// As [`groups`](Self::groups), or from `--table` with a row per group. Its columns have the given `scores`,
    /// or 1, 2, ….
    pub(crate) fn groups_or_table(&self, scores: Option<&[f64]>) -> Result<Groups<'static>> {
        if !self.has(TABLE) {
            return self.groups();
        }
        let table = self.table()?;
        let width = table.two_way()?.1;
        let cells = 0..table.counts().len();
        if let Some(scores) = scores.filter(|scores| scores.len() != width) {
            return Err(Error::setting(
                "scores",
                format!("has {} values, but the table has {width} columns", scores.len()),
            ));
        }
        let score = |cell: usize| scores.map_or((cell % width + 1) as f64, |scores| scores[cell % width]);
        self.reading(|| {
            let values = self.repeated(cells.clone().map(score).collect(), table.counts())?;
            let codes = self.repeated(cells.map(|cell| cell / width).collect(), table.counts())?;
            let grouping = Grouping::from_codes(codes, &table.labels()[0])?.named(&table.names()[0]);
            Ok(Groups::new(&values, &grouping)?.named("score").into_owned())
        })
    }

    fn crossed(&self, factors: &[Grouping]) -> Result<Table> {
        let counts = self.counts()?;
        self.reading(|| {
            let table = Table::cross(&factors.iter().collect::<Vec<_>>(), counts.as_deref())?;
            if counts.is_some() { without_totals(table, &self.session.settings.remarks) } else { Ok(table) }
        })
    }

    fn in_order(&self, mut table: Table) -> Result<Table> {
        for factor in 0..table.shape().len() {
            let labels = &table.labels()[factor];
            if let Some(mut order) = self.order_of(labels).or_else(|| self.positive_first(labels)) {
                order.retain(|label| labels.contains(label) || !table.labels()[1 - factor].contains(label));
                // Checks that no label is listed twice.
                Grouping::from_labels(labels).in_order(&order)?;
                let places: Vec<_> = order.iter().map(|label| labels.iter().position(|own| own == label)).collect();
                if places.iter().flatten().count() < labels.len() {
                    return Err(Error::setting("order", "cannot order a table that repeats a label"));
                }
                table = rearranged(&table, factor, &places, &order.iter().collect::<Vec<_>>())?;
            }
        }
        Ok(table)
    }
}
