//! The rows of each subgroup of `--by`.

use permstat::{Error, Grouping, Result};
use permstat_frames::{Column, Frame, labels};

use crate::call::Call;
use crate::declare::roles::BY;

/// The combinations of labels that occur, in the order of the first column, then of the second, and so on.
#[derive(Debug)]
pub(super) struct Subgroups {
    /// The names of the columns, joined for a title.
    pub(super) name: String,
    pub(super) labels: Vec<String>,
    /// The places of each one's rows. A row that lacks a label is in none.
    pub(super) rows: Vec<Vec<usize>>,
}

impl Call<'_> {
    pub(super) fn subgroups(&self, frame: &Frame) -> Result<Subgroups> {
        self.session.mark_read(BY.name);
        let part = frame.part(BY.name);
        let columns = frame.columns(BY.name);
        let is_labelled = part.is_complete_in(columns.iter().copied());
        let rows: Vec<usize> = (0..is_labelled.len()).filter(|&row| is_labelled[row]).collect();
        if rows.is_empty() {
            return Err(Error::data(format!("every row of {} has a missing value in --by", part.name())));
        }
        let factors = columns.iter().map(|column| self.factor(part, column, &is_labelled));
        let factors = factors.collect::<Result<Vec<_>>>()?;

        let codes = |at: usize| factors.iter().map(move |factor| factor.codes()[at]);
        let mut order: Vec<usize> = (0..rows.len()).collect();
        order.sort_by(|&a, &b| codes(a).cmp(codes(b)));
        let members = || order.chunk_by(|&a, &b| codes(a).eq(codes(b)));
        let label = |members: &[usize]| {
            let labels = factors.iter().zip(codes(members[0])).map(|(factor, code)| factor.labels()[code].as_str());
            labels.collect::<Vec<_>>().join(", ")
        };
        Ok(Subgroups {
            name: columns.iter().map(|column| column.name()).collect::<Vec<_>>().join(" and "),
            labels: members().map(label).collect(),
            rows: members().map(|members| members.iter().map(|&at| rows[at]).collect()).collect(),
        })
    }

    /// The labels of a `column` in the rows that are `kept`.
    fn factor(&self, frame: &Frame, column: &Column, kept: &[bool]) -> Result<Grouping> {
        let cells = column.cells().zip(kept).filter(|&(_, &is_kept)| is_kept).map(|(cell, _)| cell);
        let factor = labels::grouping(column.name(), cells, column.levels(), frame.notation())?;
        labels::review(&factor, false, &self.session.settings.remarks);
        match self.order_of(factor.labels()) {
            Some(order) => factor.in_order(&order),
            None if column.levels().is_some() => Ok(factor),
            None => Ok(factor.in_default_order()),
        }
    }
}
