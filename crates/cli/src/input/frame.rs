//! The columns in use, held as text until a procedure asks for numbers or labels.

use std::collections::HashMap;

use permstat::{Error, Result};

use super::header::Header;
use super::{MAX_CELLS, MAX_ROWS, Notation, Record, Rows, quoted};

/// What the first cell of a spreadsheet's last rows says when they are not observations.
const SUMMARIES: [&str; 6] = ["total", "totals", "grand total", "sum", "mean", "average"];

/// The cells of one column in one string, each ended by a newline, which no cell holds.
#[derive(Debug, Clone, Default)]
pub struct TextColumn {
    name: String,
    text: String,
}

impl TextColumn {
    fn new(name: &str) -> Self {
        Self { name: name.to_owned(), text: String::new() }
    }

    /// The name in the header.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The cells.
    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.text.split_terminator('\n')
    }

    #[inline]
    fn push(&mut self, cell: &str) -> Result<()> {
        if self.text.try_reserve(cell.len() + 1).is_err() {
            return Err(Error::data(format!("column {} does not fit in memory", quoted(&self.name))));
        }
        self.text.push_str(cell);
        self.text.push('\n');
        Ok(())
    }
}

/// Some columns of a file, by the flags that name them.
#[derive(Debug, Clone)]
pub struct Frame {
    file: String,
    notation: Notation,
    columns: Vec<TextColumn>,
    roles: Vec<(&'static str, Vec<usize>)>,
    lines: Vec<u32>,
    is_complete: Vec<bool>,
}

impl Frame {
    /// The role of the file's first column, which any frame can be asked to keep.
    pub const FIRST: &str = "first column";
    /// The role of all columns that have a name.
    pub const ALL: &str = "all columns";

    /// Reads the columns that `roles` name, each a flag and its value.
    pub fn read(mut rows: Rows, roles: &[(&'static str, &str)]) -> Result<Self> {
        let header = Header::new(rows.file(), rows.names());
        let (mut sources, mut places) = (Vec::new(), HashMap::new());
        let mut frame = Self::empty(rows.file(), rows.notation());
        for &(role, list) in roles {
            let selected = match role {
                Self::FIRST => vec![0],
                Self::ALL => (0..rows.extent()).filter(|&at| !rows.names()[at].is_empty()).collect(),
                _ => header.select(role, list)?,
            };
            let mut keep = |source: usize| {
                *places.entry(source).or_insert_with(|| {
                    sources.push(source);
                    sources.len() - 1
                })
            };
            frame.roles.push((role, selected.into_iter().map(&mut keep).collect()));
        }
        frame.columns = sources.iter().map(|&source| TextColumn::new(&rows.names()[source])).collect();
        let (mut record, mut summary) = (Record::default(), None);
        while rows.read(&mut record)? {
            frame.push(record.line() as u32, sources.iter().map(|&source| record.cell(source)))?;
            if SUMMARIES.iter().any(|word| word.eq_ignore_ascii_case(record.cell(0)))
                && frame.is_complete.ends_with(&[true])
            {
                summary = Some((frame.lines.len() - 1, record.cell(0).to_owned()));
            }
        }
        // A column that is read as groups is reviewed there.
        let is_reviewed = sources
            .iter()
            .position(|&source| source == 0)
            .is_some_and(|first| frame.roles.iter().any(|(role, places)| *role != "id" && places.contains(&first)));
        if let Some((row, word)) = summary.filter(|(row, _)| row + 3 >= frame.lines.len() && !is_reviewed) {
            rows.warn(
                frame.lines[row],
                &format!("the row {} counts as data; remove it if it sums up the others", quoted(&word)),
            );
        }
        if frame.lines.is_empty() {
            return Err(Error::data(format!("{} has a header, but no rows", frame.file)));
        }
        Ok(frame)
    }

    /// Stacks the columns of role `wide` into the roles `y` and `group`, and repeats the others beside them.
    /// Empty cells are padding.
    pub fn stacked(&self, wide: &str) -> Result<Self> {
        let mut long = Self::empty(&self.file, &self.notation);
        let mut others = Vec::new();
        for (role, places) in self.roles.iter().filter(|(role, _)| *role != wide) {
            long.roles.push((role, (others.len()..others.len() + places.len()).collect()));
            others.extend(places.iter().map(|&place| &self.columns[place]));
        }
        long.columns = others.iter().map(|column| TextColumn::new(column.name())).collect();
        for (role, name) in [("y", "value"), ("group", "group")] {
            long.roles.push((role, vec![long.columns.len()]));
            long.columns.push(TextColumn::new(name));
        }
        for group in self.columns(wide) {
            let mut beside: Vec<_> = others.iter().map(|column| column.cells()).collect();
            for (row, value) in group.cells().enumerate() {
                let cells: Vec<&str> = beside.iter_mut().filter_map(Iterator::next).collect();
                if value.is_empty() {
                    continue;
                }
                long.push(self.lines[row], cells.into_iter().chain([value, group.name()]))?;
            }
            if group.cells().all(|cell| self.notation.is_missing(cell)) {
                return Err(Error::data(format!("column {} of {} has no values", quoted(group.name()), self.file)));
            }
        }
        Ok(long)
    }

    /// The rows whose first cell is each of `labels` in turn.
    pub fn matched(&self, labels: &[String]) -> Result<Self> {
        let keys: Vec<String> =
            self.columns(Self::FIRST).iter().flat_map(|column| column.cells()).map(str::to_owned).collect();
        self.selected(super::labels::places(labels, &keys, &self.file)?)
    }

    /// The `rows` at these places, in that order.
    pub fn selected(&self, rows: Vec<usize>) -> Result<Self> {
        let cells: Vec<Vec<&str>> = self.columns.iter().map(|column| column.cells().collect()).collect();
        let mut matched = Self::empty(&self.file, &self.notation);
        matched.roles.clone_from(&self.roles);
        matched.columns = self.columns.iter().map(|column| TextColumn::new(column.name())).collect();
        for row in rows {
            matched.push(self.lines[row], cells.iter().map(|column| column[row]))?;
        }
        Ok(matched)
    }

    /// The file's name.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// How the file writes numbers and missing values.
    pub fn notation(&self) -> &Notation {
        &self.notation
    }

    /// The columns of a role; none if it was not given.
    pub fn columns(&self, role: &str) -> Vec<&TextColumn> {
        let places = self.roles.iter().filter(|(name, _)| *name == role).flat_map(|(_, places)| places);
        places.map(|&place| &self.columns[place]).collect()
    }

    /// For each row, whether it has no missing value.
    pub fn is_complete(&self) -> &[bool] {
        &self.is_complete
    }

    /// The line on which each row began.
    pub fn lines(&self) -> &[u32] {
        &self.lines
    }

    /// Refuses a missing value in `column`.
    pub fn check_complete(&self, column: &TextColumn) -> Result<()> {
        match column.cells().position(|cell| self.notation.is_missing(cell)) {
            Some(row) => {
                Err(self.fault(column, row, "the value is missing, and this procedure cannot leave the row out"))
            }
            None => Ok(()),
        }
    }

    /// What `parse` makes of the cells of `column` in the rows that are `kept`, and `absent` of missing ones.
    /// A cell that fails is given a second chance, with the decimal mark that its own column shows.
    pub fn parse<T: Copy>(
        &self,
        column: &TextColumn,
        kept: impl Fn(usize) -> bool,
        parse: impl Fn(&Notation, &str) -> Result<T, String>,
        absent: T,
    ) -> Result<Vec<T>> {
        let attempt = |notation: &Notation| {
            let mut values = Vec::with_capacity(self.lines.len());
            for (row, cell) in column.cells().enumerate().filter(|&(row, _)| kept(row)) {
                let is_missing = !self.is_complete[row] && notation.is_missing(cell);
                let value = if is_missing { Ok(absent) } else { parse(notation, cell) };
                values.push(value.map_err(|reason| self.fault(column, row, &reason))?);
            }
            Ok(values)
        };
        attempt(&self.notation).or_else(|_: Error| attempt(&self.notation.learnt_from(column.cells())))
    }

    fn fault(&self, column: &TextColumn, row: usize, reason: &str) -> Error {
        let (line, name) = (self.lines[row], quoted(column.name()));
        Error::data(format!("{}, line {line}, column {name}: {reason}", self.file))
    }

    fn empty(file: &str, notation: &Notation) -> Self {
        Self {
            file: file.to_owned(),
            notation: notation.clone(),
            columns: Vec::new(),
            roles: Vec::new(),
            lines: Vec::new(),
            is_complete: Vec::new(),
        }
    }

    fn push<'a>(&mut self, line: u32, cells: impl Iterator<Item = &'a str>) -> Result<()> {
        if self.lines.len() >= MAX_ROWS || self.lines.len() * self.columns.len() >= MAX_CELLS {
            return Err(Error::data(format!(
                "{}, line {line}: over the limit of {MAX_ROWS} rows, or {MAX_CELLS} cells in use",
                self.file
            )));
        }
        let mut is_complete = true;
        for (column, cell) in self.columns.iter_mut().zip(cells) {
            is_complete &= !self.notation.is_missing(cell);
            column.push(cell)?;
        }
        self.lines.push(line);
        self.is_complete.push(is_complete);
        Ok(())
    }
}
