//! A named column of text, numbers or categories.

use std::borrow::Cow;
use std::collections::HashSet;
use std::iter::StepBy;
use std::slice;
use std::str::SplitTerminator;

use permstat_core::{Error, Result};

use crate::cell::NOT_TEXT;
use crate::{Cell, quoted, tidied};

/// A column of data. Whether it is read as numbers or as labels is up to the procedure, whatever it holds.
#[derive(Debug, Clone)]
pub struct Column<'a> {
    name: String,
    values: Values<'a>,
    /// Whether its levels are in their order only because they were sorted.
    is_alphabetical: bool,
}

#[derive(Debug, Clone)]
enum Values<'a> {
    /// All cells in one string, each ended by a newline, which no cell holds. See [`Cell::held_as`].
    Text(Cow<'a, str>),
    Numbers(Cow<'a, [f64]>),
    /// Every so many of the numbers, from the first.
    Strided(&'a [f64], usize),
    /// Each code is a place in `levels`.
    Categories {
        codes: Cow<'a, [Option<u32>]>,
        levels: Cow<'a, [String]>,
    },
}

impl<'a> Column<'a> {
    /// Numbers, with NaN where one is missing. A slice is not copied.
    pub fn numbers(name: &str, values: impl Into<Cow<'a, [f64]>>) -> Self {
        Self::of(name, Values::Numbers(values.into()))
    }

    /// The columns of a matrix whose `values` lie row by row, one for each of the `names`. They are not copied.
    pub fn of_rows(names: &[String], values: &'a [f64]) -> Vec<Self> {
        let column = |(place, name): (usize, &String)| {
            Self::of(name, Values::Strided(values.get(place..).unwrap_or_default(), names.len()))
        };
        names.iter().enumerate().map(column).collect()
    }

    /// Text, with `None` where it is missing. It is tidied as the cells of a file are, and may spell numbers.
    pub fn text(name: &str, cells: impl IntoIterator<Item = Option<impl AsRef<str>>>) -> Result<Self> {
        let mut column = TextBuilder::new(name);
        for cell in cells {
            column.push(Cell::Text(&tidied(cell.as_ref().map_or("", AsRef::as_ref))))?;
        }
        Ok(column.finish())
    }

    /// Categories, each given by its place in `levels`, with `None` where it is missing. Groups take the order of the
    /// levels, and a level that no row has is ignored.
    pub fn categories(
        name: &str,
        codes: impl Into<Cow<'a, [Option<u32>]>>,
        levels: impl IntoIterator<Item = impl AsRef<str>>,
    ) -> Result<Self> {
        let codes = codes.into();
        let levels: Vec<String> = levels.into_iter().map(|level| tidied(level.as_ref()).into_owned()).collect();
        let refuse = |reason: String| Err(Error::data(format!("column {}: {reason}", quoted(name))));
        if let Some(code) = codes.iter().flatten().find(|&&code| code as usize >= levels.len()) {
            return refuse(format!("code {code} has no level, as there are {}", levels.len()));
        }
        let mut seen = HashSet::new();
        if let Some(level) = levels.iter().find(|&level| !seen.insert(level)) {
            return refuse(format!("the level {} is listed twice", quoted(level)));
        }
        Ok(Self::coded(name, codes, levels.into()))
    }

    /// Categories whose codes are known to be places in `levels`.
    pub(crate) fn coded(name: &str, codes: Cow<'a, [Option<u32>]>, levels: Cow<'a, [String]>) -> Self {
        debug_assert!(codes.iter().flatten().all(|&code| (code as usize) < levels.len()));
        Self::of(name, Values::Categories { codes, levels })
    }

    fn of(name: &str, values: Values<'a>) -> Self {
        Self { name: name.to_owned(), values, is_alphabetical: false }
    }

    /// Says whether nobody chose the order of its levels, which a program has merely sorted.
    #[must_use]
    pub fn alphabetical(self, is_alphabetical: bool) -> Self {
        Self { is_alphabetical, ..self }
    }

    /// Whether that is so.
    pub fn is_alphabetical(&self) -> bool {
        self.is_alphabetical
    }

    /// The name in the header.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The cells, from the first row down.
    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        self.cursor()
    }

    /// The categories in their order, if the column has one.
    pub fn levels(&self) -> Option<&[String]> {
        match &self.values {
            Values::Categories { levels, .. } => Some(levels),
            Values::Text(_) | Values::Numbers(_) | Values::Strided(..) => None,
        }
    }

    /// The number of cells.
    pub(crate) fn length(&self) -> usize {
        match &self.values {
            Values::Text(_) => self.cursor().count(),
            Values::Numbers(numbers) => numbers.len(),
            Values::Strided(numbers, step) => numbers.len().div_ceil(*step),
            Values::Categories { codes, .. } => codes.len(),
        }
    }

    pub(crate) fn cursor(&self) -> Cursor<'_> {
        match &self.values {
            Values::Text(text) => Cursor::Text(text.split_terminator('\n')),
            Values::Numbers(numbers) => Cursor::Numbers(numbers.iter()),
            Values::Strided(numbers, step) => Cursor::Strided(numbers.iter().step_by(*step)),
            Values::Categories { codes, levels } => Cursor::Categories(codes.iter(), levels),
        }
    }

    /// The numbers, if they belong to the caller and so outlive this column.
    pub(crate) fn borrowed_numbers(&self) -> Option<&'a [f64]> {
        match self.values {
            Values::Numbers(Cow::Borrowed(numbers)) => Some(numbers),
            _ => None,
        }
    }

    /// The same column, with nothing copied but its name.
    pub fn borrowed(&self) -> Column<'_> {
        let values = match &self.values {
            Values::Text(text) => Values::Text(Cow::Borrowed(text)),
            Values::Numbers(numbers) => Values::Numbers(Cow::Borrowed(numbers)),
            Values::Strided(numbers, step) => Values::Strided(numbers, *step),
            Values::Categories { codes, levels } => {
                Values::Categories { codes: Cow::Borrowed(codes), levels: Cow::Borrowed(levels) }
            }
        };
        Column::of(&self.name, values).alphabetical(self.is_alphabetical)
    }

    /// The cells of these `rows`, in that order.
    pub(crate) fn selected(&self, rows: &[usize]) -> Result<Self> {
        self.picked(&self.text_cells(), rows, || self.levels().unwrap_or_default().to_vec().into())
    }

    /// The cells of each of the `parts`, which list their rows.
    pub(crate) fn split(&self, parts: &[Vec<usize>]) -> Result<Vec<Column<'_>>> {
        let cells = self.text_cells();
        parts.iter().map(|rows| self.picked(&cells, rows, || self.levels().unwrap_or_default().into())).collect()
    }

    /// Each cell as it is held, if the column is one of text.
    fn text_cells(&self) -> Vec<&str> {
        match &self.values {
            Values::Text(text) => text.split_terminator('\n').collect(),
            Values::Numbers(_) | Values::Strided(..) | Values::Categories { .. } => Vec::new(),
        }
    }

    fn picked<'b>(&self, text: &[&str], rows: &[usize], levels: impl Fn() -> Cow<'b, [String]>) -> Result<Column<'b>> {
        match &self.values {
            Values::Text(_) => {
                let mut column = TextBuilder::new(&self.name);
                rows.iter().try_for_each(|&row| column.push(Cell::held_as(text[row])))?;
                Ok(column.finish())
            }
            Values::Numbers(numbers) => {
                Ok(Column::numbers(&self.name, rows.iter().map(|&row| numbers[row]).collect::<Vec<_>>()))
            }
            Values::Strided(numbers, step) => {
                Ok(Column::numbers(&self.name, rows.iter().map(|&row| numbers[row * step]).collect::<Vec<_>>()))
            }
            Values::Categories { codes, .. } => {
                let codes = rows.iter().map(|&row| codes[row]).collect();
                Ok(Column::coded(&self.name, codes, levels()).alphabetical(self.is_alphabetical))
            }
        }
    }

    /// The cells of `columns` that are not blank, one column after another. They stay numbers if all are.
    pub(crate) fn stacked(name: &str, columns: &[&Self]) -> Result<Self> {
        let cells = || columns.iter().flat_map(|column| column.cells()).filter(|cell| !cell.is_blank());
        let number = |cell| match cell {
            Cell::Number(number) => Some(number),
            Cell::Text(_) => None,
        };
        if let Some(numbers) = cells().map(number).collect::<Option<Vec<f64>>>() {
            return Ok(Self::numbers(name, numbers));
        }
        let mut column = TextBuilder::new(name);
        cells().try_for_each(|cell| column.push(cell))?;
        Ok(column.finish())
    }
}

/// Goes down the cells of a column.
#[derive(Debug)]
pub(crate) enum Cursor<'a> {
    Text(SplitTerminator<'a, char>),
    Numbers(slice::Iter<'a, f64>),
    Strided(StepBy<slice::Iter<'a, f64>>),
    Categories(slice::Iter<'a, Option<u32>>, &'a [String]),
}

impl<'a> Iterator for Cursor<'a> {
    type Item = Cell<'a>;

    #[inline]
    fn next(&mut self) -> Option<Cell<'a>> {
        Some(match self {
            Self::Text(cells) => Cell::held_as(cells.next()?),
            Self::Numbers(numbers) => Cell::Number(*numbers.next()?),
            Self::Strided(numbers) => Cell::Number(*numbers.next()?),
            Self::Categories(codes, levels) => Cell::Text(codes.next()?.map_or("", |code| &levels[code as usize])),
        })
    }
}

/// A column of text that grows a cell at a time.
#[derive(Debug)]
pub(crate) struct TextBuilder {
    name: String,
    text: String,
}

impl TextBuilder {
    pub(crate) fn new(name: &str) -> Self {
        Self { name: name.to_owned(), text: String::new() }
    }

    #[inline]
    pub(crate) fn push(&mut self, cell: Cell) -> Result<()> {
        match cell {
            Cell::Text(text) => self.push_text(text),
            Cell::Number(number) => self.push_text(&format!("{NOT_TEXT}{number}")),
        }
    }

    #[inline]
    fn push_text(&mut self, cell: &str) -> Result<()> {
        debug_assert!(!cell.contains('\n'));
        if self.text.try_reserve(cell.len() + 1).is_err() {
            return Err(Error::data(format!("column {} does not fit in memory", quoted(&self.name))));
        }
        self.text.push_str(cell);
        self.text.push('\n');
        Ok(())
    }

    pub(crate) fn finish(self) -> Column<'static> {
        Column::of(&self.name, Values::Text(self.text.into()))
    }
}
