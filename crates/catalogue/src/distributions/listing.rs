//! A result that comes from no data, as a report.

use std::borrow::Cow;
use std::fmt;

use permstat::null::{Fields, Figure, Report, Value};

use crate::prelude::*;

type Rows = Box<dyn Fn(usize) -> Fields + Send + Sync>;

/// Named values and perhaps rows, with their text.
pub(super) struct Listing {
    title: String,
    text: String,
    fields: Fields,
    rows: Option<(usize, Rows)>,
}

pub(super) fn field(key: impl Into<Cow<'static, str>>, value: impl Into<Value>) -> (Cow<'static, str>, Value) {
    (key.into(), value.into())
}

impl Listing {
    pub(super) fn answer(title: String, text: String, fields: Fields) -> Answer {
        Answer::new(Self { title, text, fields, rows: None })
    }

    /// For JSON and CSV, with `count` rows that are made when they are printed.
    pub(super) fn of_rows(
        title: String,
        fields: Fields,
        count: usize,
        row: impl Fn(usize) -> Fields + Send + Sync + 'static,
    ) -> Answer {
        Answer::new(Self { title, text: String::new(), fields, rows: Some((count, Box::new(row))) })
    }
}

impl Report for Listing {
    fn title(&self) -> &str {
        &self.title
    }

    fn fields(&self) -> Fields {
        self.fields.clone()
    }

    fn row_fields(&self) -> Box<dyn ExactSizeIterator<Item = Fields> + '_> {
        match &self.rows {
            Some((count, row)) => Box::new((0..*count).map(row)),
            None => Box::new(std::iter::empty()),
        }
    }

    fn warnings(&self) -> &[String] {
        &[]
    }

    fn figure(&self) -> Option<&Figure> {
        None
    }
}

impl fmt::Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}\n\n{}", self.title, self.text)
    }
}
