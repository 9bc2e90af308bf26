//! Taking the columns in use from a source.

use std::collections::HashMap;

use permstat_core::{Error, Result};

use super::columns::Roles;
use super::{Condition, Frame, choosing};
use crate::column::TextBuilder;
use crate::file::{Reader, Record};
use crate::header::Header;
use crate::rows::Backing;
use crate::summaries::Summaries;
use crate::{Dataset, Rows, quoted};

/// The roles whose columns only name things. What looks like a number there says nothing of the decimal mark.
const NAMING: [&str; 3] = [Frame::FIRST, "id", "block"];

/// The columns that are read from a source.
#[derive(Default)]
struct Selection {
    /// The place of each in the source. Those that only conditions name come last.
    sources: Vec<usize>,
    /// How many of them the roles name.
    in_roles: usize,
    /// The places among the `sources` of each role's columns, and of each condition's.
    roles: Roles,
    conditions: Vec<usize>,
}

impl<'a> Frame<'a> {
    /// Takes the columns that `roles` name, each a role and its value.
    pub fn read(rows: Rows<'a>, roles: &[(&'static str, &str)]) -> Result<Self> {
        Self::read_where(rows, roles, &[])
    }

    /// As [`read`](Self::read), and marks the rows that meet all `conditions`, to be [chosen](Self::chosen).
    pub fn read_where(mut rows: Rows<'a>, roles: &[(&'static str, &str)], conditions: &[Condition]) -> Result<Self> {
        let selection = Selection::new(&rows, roles, conditions)?;
        let measured = selection.sources_of(|role| !NAMING.contains(&role));
        rows.use_columns(&selection.sources, &measured);
        let mut frame = Self {
            origin: rows.origin().clone(),
            notation: rows.notation().clone(),
            columns: Vec::new(),
            roles: selection.roles.clone(),
            lines: Vec::new(),
            is_complete: Vec::new(),
            is_chosen: None,
            places: None,
            beside: None,
            remarks: rows.remarks().clone(),
        };
        let summaries = match &mut rows.backing {
            Backing::File { reader, current } => {
                check_merged_names(reader, &measured)?;
                frame.copy(reader, current, &selection)?
            }
            Backing::Memory { dataset, .. } => frame.borrow(dataset, &selection),
        };
        if frame.lines.is_empty() {
            return Err(Error::data(format!("{} has a header, but no rows", frame.name())));
        }

        for (condition, &place) in conditions.iter().zip(&selection.conditions) {
            let meets = frame.meeting(condition, &frame.columns[place])?;
            let is_chosen = frame.is_chosen.get_or_insert_with(|| vec![true; meets.len()]);
            is_chosen.iter_mut().zip(meets).for_each(|(is_chosen, meets)| *is_chosen &= meets);
        }
        frame.columns.truncate(selection.in_roles);

        let in_use = |row: usize| frame.is_complete[row] && frame.is_chosen.as_ref().is_none_or(|chosen| chosen[row]);
        let is_read_as_labels = measured.contains(&0);
        if let Some(warning) = summaries.warning(&frame.origin, &frame.lines, in_use, is_read_as_labels) {
            frame.remarks.warn(warning);
        }
        Ok(frame)
    }

    /// Copies the cells of the `selection` out of each line of a file.
    fn copy(&mut self, reader: &mut Reader, record: &mut Record, selection: &Selection) -> Result<Summaries> {
        let sources = &selection.sources;
        let mut columns: Vec<_> = sources.iter().map(|&source| TextBuilder::new(&reader.names()[source])).collect();
        let mut summaries = Summaries::default();
        while reader.read(record)? {
            self.check_room(self.lines.len(), columns.len(), record.line())?;
            let mut is_complete = true;
            for (place, (column, &source)) in columns.iter_mut().zip(sources).enumerate() {
                let cell = record.value(source);
                is_complete &= place >= selection.in_roles || !self.notation.is_missing(cell);
                column.push(cell)?;
            }
            summaries.see(self.lines.len(), record.cells().find(|cell| !cell.is_empty()).unwrap_or_default());
            self.lines.push(record.line() as u32);
            self.is_complete.push(is_complete);
        }
        self.columns = columns.into_iter().map(TextBuilder::finish).collect();
        Ok(summaries)
    }

    /// Borrows the columns of the `selection`.
    fn borrow(&mut self, dataset: &'a Dataset<'a>, selection: &Selection) -> Summaries {
        self.columns = selection.sources.iter().map(|&source| dataset.columns()[source].borrowed()).collect();
        self.lines = (1..=dataset.length() as u32).collect();
        self.is_complete = self.is_complete_in(&self.columns[..selection.in_roles]);
        let mut summaries = Summaries::default();
        let first_cells =
            dataset.columns().iter().take(1).flat_map(|column| column.cells().map_while(|cell| cell.text()));
        first_cells.enumerate().for_each(|(row, cell)| summaries.see(row, cell));
        summaries
    }
}

impl Selection {
    fn new(rows: &Rows, roles: &[(&'static str, &str)], conditions: &[Condition]) -> Result<Self> {
        let header = Header::new(rows.origin(), rows.names());
        let mut selection = Self::default();
        let mut places = HashMap::new();
        let mut keep = |sources: &mut Vec<usize>, source: usize| {
            *places.entry(source).or_insert_with(|| {
                sources.push(source);
                sources.len() - 1
            })
        };
        for &(role, list) in roles {
            let named = if role == Frame::FIRST { vec![0] } else { header.select(role, list)? };
            let places = named.into_iter().map(|source| keep(&mut selection.sources, source)).collect();
            selection.roles.push((role, places));
        }
        selection.in_roles = selection.sources.len();
        for condition in conditions {
            let [source] = header.select(choosing::FLAG, &condition.column)?[..] else {
                return Err(Error::setting(choosing::FLAG, "takes one column; repeat it for several"));
            };
            selection.conditions.push(keep(&mut selection.sources, source));
        }
        Ok(selection)
    }

    /// The places in the source of the columns of some roles, each once.
    fn sources_of(&self, is_wanted: impl Fn(&str) -> bool) -> Vec<usize> {
        let places = self.roles.iter().filter(|(role, _)| is_wanted(role)).flat_map(|(_, places)| places);
        let mut sources: Vec<usize> = places.map(|&place| self.sources[place]).collect();
        sources.sort_unstable();
        sources.dedup();
        sources
    }
}

/// Looks for a name that stands over several columns, as Prism and merged cells put it, of which only the first would be
/// read. One such may be chance, and gets a warning.
fn check_merged_names(reader: &Reader, sources: &[usize]) -> Result<()> {
    let names = reader.names();
    let is_last_named =
        |&&source: &&usize| !names[source].is_empty() && names.get(source + 1).is_none_or(String::is_empty);
    let described = |&source: &usize| {
        let unnamed = reader.unnamed_after(source);
        let name = quoted(&names[source]);
        match unnamed.len() {
            0 => None,
            1 => Some(format!("column {} after {name}", unnamed.start)),
            _ => Some(format!("columns {} to {} after {name}", unnamed.start, unnamed.end - 1)),
        }
    };
    let found: Vec<String> = sources.iter().filter(is_last_named).filter_map(described).take(3).collect();
    let message = format!("{} has numbers but no name in {}", reader.origin().name(), found.join(", and in "));
    match found.len() {
        0 => {}
        1 => reader.remarks().warn(format!("{message}; they were not read")),
        _ => {
            return Err(Error::data(format!(
                "{message}; if they are replicates, move them under the name to which they belong, and otherwise name them"
            )));
        }
    }
    Ok(())
}
