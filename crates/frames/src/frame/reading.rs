//! Taking the columns in use from a source.

use std::collections::HashMap;

use permstat_core::{Error, Result};

use super::Frame;
use super::columns::Roles;
use crate::column::TextBuilder;
use crate::file::{Reader, Record};
use crate::header::Header;
use crate::rows::Backing;
use crate::{Cell, Dataset, Rows, quoted};

/// What the first cell of a spreadsheet's last rows says when they are not observations.
const SUMMARIES: [&str; 6] = ["total", "totals", "grand total", "sum", "mean", "average"];

/// A row with such a word is suspect only among so many last rows.
const SUMMARY_REACH: usize = 3;

/// The last complete row whose first cell is one of the [`SUMMARIES`], and that cell.
type Summary = Option<(usize, String)>;

impl<'a> Frame<'a> {
    /// Takes the columns that `roles` name, each a role and its value.
    pub fn read(mut rows: Rows<'a>, roles: &[(&'static str, &str)]) -> Result<Self> {
        let (sources, roles) = select(&rows, roles)?;
        let mut frame = Self {
            origin: rows.origin().clone(),
            notation: rows.notation().clone(),
            columns: Vec::new(),
            roles,
            lines: Vec::new(),
            is_complete: Vec::new(),
        };
        let summary = match &mut rows.backing {
            Backing::File { reader, current } => frame.copy(reader, current, &sources)?,
            Backing::Memory { dataset, .. } => frame.borrow(dataset, &sources),
        };
        if frame.lines.is_empty() {
            return Err(Error::data(format!("{} has a header, but no rows", frame.name())));
        }

        // A first column that is read as groups is reviewed there.
        let is_reviewed = sources
            .iter()
            .position(|&source| source == 0)
            .is_some_and(|first| frame.roles.iter().any(|(role, places)| *role != "id" && places.contains(&first)));
        if let Some((row, word)) = summary.filter(|(row, _)| row + SUMMARY_REACH >= frame.lines.len() && !is_reviewed) {
            rows.remarks().warn(format!(
                "{}: the row {} counts as data; remove it if it sums up the others",
                frame.origin.at(frame.lines[row] as usize),
                quoted(&word)
            ));
        }
        Ok(frame)
    }

    /// Copies the cells at the places `sources` out of each line of a file.
    fn copy(&mut self, reader: &mut Reader, record: &mut Record, sources: &[usize]) -> Result<Summary> {
        let mut columns: Vec<_> = sources.iter().map(|&source| TextBuilder::new(&reader.names()[source])).collect();
        let mut summary = None;
        while reader.read(record)? {
            self.check_room(self.lines.len(), columns.len(), record.line())?;
            let mut is_complete = true;
            for (column, &source) in columns.iter_mut().zip(sources) {
                let cell = record.cell(source);
                is_complete &= !self.notation.is_missing(Cell::Text(cell));
                column.push(cell)?;
            }
            if is_complete && is_summary(record.cell(0)) {
                summary = Some((self.lines.len(), record.cell(0).to_owned()));
            }
            self.lines.push(record.line() as u32);
            self.is_complete.push(is_complete);
        }
        self.columns = columns.into_iter().map(TextBuilder::finish).collect();
        Ok(summary)
    }

    /// Borrows the columns at the places `sources`.
    fn borrow(&mut self, dataset: &'a Dataset<'a>, sources: &[usize]) -> Summary {
        self.columns = sources.iter().map(|&source| dataset.columns()[source].borrowed()).collect();
        self.lines = (1..=dataset.length() as u32).collect();
        self.is_complete = self.is_complete_in(&self.columns);
        let first_cells = dataset.columns().first()?.cells().map_while(Cell::text).enumerate();
        let (row, word) = first_cells.filter(|&(row, cell)| self.is_complete[row] && is_summary(cell)).last()?;
        Some((row, word.to_owned()))
    }
}

/// The places in the source of the columns in use, each once, and for each role its places among those.
fn select(rows: &Rows, roles: &[(&'static str, &str)]) -> Result<(Vec<usize>, Roles)> {
    let header = Header::new(rows.origin(), rows.names());
    let mut sources = Vec::new();
    let mut places = HashMap::new();
    let mut keep = |source: usize| {
        *places.entry(source).or_insert_with(|| {
            sources.push(source);
            sources.len() - 1
        })
    };
    let mut selected = Roles::new();
    for &(role, list) in roles {
        let named = if role == Frame::FIRST { vec![0] } else { header.select(role, list)? };
        selected.push((role, named.into_iter().map(&mut keep).collect()));
    }
    Ok((sources, selected))
}

fn is_summary(cell: &str) -> bool {
    SUMMARIES.iter().any(|word| word.eq_ignore_ascii_case(cell))
}
