//! Two ordered variables, as columns or as a table of counts.

use std::collections::HashSet;

use permstat::Table;

use crate::prelude::*;

/// For [`Ordered::read`].
pub(super) const ORDERED_PAIRS: &[&dyn Flags] = &[
    &PAIRS,
    &ORDER,
    &TABLE.help("FILE is a table of counts whose rows are x and whose columns are y, each ascending"),
];
/// For [`Ordered::read_series`].
pub(super) const SERIES: &[&dyn Flags] =
    &[&ORDERED_PAIRS, &X.help("The first variable, or the time [default: the order of the rows]")];

/// Two variables of which only the orders matter.
pub(super) enum Ordered<'a> {
    Columns(Variable<'a>, Variable<'a>),
    Table(Table),
}

impl<'a> Ordered<'a> {
    /// From `--table`, or from `--x` and `--y`.
    pub(super) fn read(call: &Call<'a>) -> Result<Self> {
        let call = &call.ordinal();
        Ok(match compact_table(call, X)? {
            Some(table) => Self::Table(table),
            None => Self::Columns(call.numbers(X)?, call.numbers(Y)?),
        })
    }

    /// As [`read`](Self::read), but without `--x` the rows are in order of time.
    pub(super) fn read_series(call: &Call<'a>) -> Result<Self> {
        if call.has(X) || call.has(TABLE) {
            return Self::read(call);
        }
        let y = call.ordinal().numbers(Y)?;
        let lines = call.unexpanded();
        // The repeats of a row share its time.
        let repeats = lines.counts()?;
        let repeats = |row: usize| repeats.as_ref().map_or(1, |counts| counts[row] as usize);
        let times = (0..).flat_map(|row| std::iter::repeat_n(row as f64, repeats(row)));
        Ok(Self::Columns(Variable { name: "time".into(), values: times.take(y.len()).collect() }, y))
    }
}

/// The table of `--table`, or the cross of `rows` and `--y` if `--count` makes that the smaller form.
pub(super) fn compact_table(call: &Call, rows: Role) -> Result<Option<Table>> {
    if call.get(TABLE)? {
        return call.table().map(Some);
    }
    let lines = call.ordinal().unexpanded();
    let Some(counts) = lines.counts()? else { return Ok(None) };
    let distinct = |role| -> Result<f64> {
        Ok(lines.numbers(role)?.iter().map(|value| value.to_bits()).collect::<HashSet<_>>().len() as f64)
    };
    let height = if call.has(GROUP) { lines.grouping(rows)?.count() as f64 } else { distinct(rows)? };
    if height * distinct(Y)? > counts.iter().map(|&count| count as f64).sum() {
        return Ok(None);
    }
    let rows = if call.has(GROUP) { lines.grouping(rows)? } else { lines.grade(rows)? };
    Table::cross(&[&rows, &lines.grade(Y)?], Some(&counts)).map(Some)
}

/// Starts a procedure on [`Ordered`] data.
macro_rules! start {
    ($procedure:ident, $data:expr) => {
        match $data {
            Ordered::Columns(x, y) => $procedure::new(x, y).names(&x.name, &y.name),
            Ordered::Table(table) => $procedure::from_table(table),
        }
    };
}

pub(super) use start;
