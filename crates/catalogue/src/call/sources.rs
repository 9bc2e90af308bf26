//! Whole sources: the frame, matrices, a second table and spatial weights.

use std::rc::Rc;

use permstat::spatial::Weights;
use permstat::{Error, Result};
use permstat_frames::{Frame, Matrix, Rows, Settings, Source};

use super::Call;
use super::view::Missing;
use crate::declare::roles::{COLUMNS, DATA, DISTANCES, GROUP, ID, NEIGHBORS, Y, Y_DISTANCES};

/// What the first column of a frame is needed for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Key<'a> {
    None,
    /// To label its rows.
    Text,
    /// To find these rows.
    Among(&'a [String]),
}

impl<'a> Call<'a> {
    /// The data as a labelled square matrix, for `--distances`.
    pub(crate) fn distances(&self) -> Result<Matrix> {
        self.get(DISTANCES)?;
        self.reading(|| Matrix::read(self.rows()?))
    }

    /// The matrix of `--y-distances`, in the order of `labels`, which must be all of its own.
    pub(crate) fn y_distances(&self, labels: &[String]) -> Result<Matrix> {
        let source = self.session.source(Y_DISTANCES)?;
        self.reading(|| {
            Matrix::read(self.rows_of(source, &[], &self.second_settings())?)?.matched(labels, source.name())
        })
    }

    /// The same call on the rows of `--data` whose first cells are `labels`, in that order. A missing value there is
    /// an error, unless the call is then told otherwise.
    pub(crate) fn data_for(&self, labels: &[String]) -> Result<Self> {
        let frame = self.reading(|| self.data_frame(Key::Among(labels))?.matched(labels))?;
        Ok(Self { matched: Some(Rc::new(frame)), missing: Missing::Refuse, ..self.clone() })
    }

    /// The weights of `--neighbors`, whose locations are these `ids`, or else match the rows in order.
    pub(crate) fn neighbors(&self, ids: Option<&[String]>) -> Result<Weights> {
        self.reading(|| {
            let text = self.session.source(NEIGHBORS)?.text(&self.second_settings())?;
            Weights::read(text.reader, ids).map_err(|error| Error::data(format!("{}, {error}", text.name)))
        })
    }

    /// The rows of the data, one at a time. Call this once: standard input cannot be read again.
    pub(super) fn rows(&self) -> Result<Rows<'a>> {
        let mut rows = self.reading(|| self.rows_of(self.session.data()?, &[], &self.session.settings))?;
        rows.skip_row_numbers_before_text();
        Ok(rows)
    }

    /// The columns that the roles name, read on first use.
    pub(super) fn frame(&self) -> Result<Rc<Frame<'a>>> {
        if let Some(frame) = self.matched.as_ref().or(self.session.frame.get()) {
            return Ok(frame.clone());
        }
        if self.has(DATA) {
            // The roles then name columns of --data, which only a procedure that matches them to its data can use.
            return Err(Error::setting(DATA.name, "does not apply with the other flags given"));
        }
        let key = if self.has(Y_DISTANCES) && !self.has(ID) { Key::Text } else { Key::None };
        let frame = self.reading(|| self.frame_of(self.session.data()?, &self.session.settings, key))?;
        Ok(self.session.frame.get_or_init(|| Rc::new(frame)).clone())
    }

    /// The columns that the roles name in `--data`.
    pub(super) fn data_frame(&self, key: Key<'_>) -> Result<Frame<'a>> {
        self.frame_of(self.session.source(DATA)?, &self.second_settings(), key)
    }

    fn frame_of(&self, source: &Source<'a>, settings: &Settings, key: Key<'_>) -> Result<Frame<'a>> {
        let mut roles = self.roles();
        let is_wide = self.has(COLUMNS);
        if is_wide && roles.iter().any(|&(role, _)| role == Y.name || role == GROUP.name) {
            return Err(Error::setting(COLUMNS.name, "takes the place of --y and --group"));
        }
        let wanted: Vec<&str> = roles.iter().map(|&(_, list)| list).collect();
        let mut rows = self.rows_of(source, &wanted, settings)?;
        match key {
            Key::None => {}
            Key::Text => rows.skip_row_numbers_before_text(),
            Key::Among(labels) => {
                let is_label = |cell: &str| labels.iter().any(|label| label == cell);
                rows.skip_row_numbers(|number, next| is_label(next) && !is_label(number));
            }
        }
        roles.extend((key != Key::None).then_some((Frame::FIRST, "")));
        if !is_wide {
            return Frame::read(rows, &roles);
        }
        rows.allow_ragged();
        Frame::read(rows, &roles)?.stacked(COLUMNS.name)
    }

    fn rows_of(&self, source: &Source<'a>, wanted: &[&str], settings: &Settings) -> Result<Rows<'a>> {
        let rows = source.rows(wanted, settings)?;
        self.session.has_read_workbook.update(|has_read| has_read || rows.is_workbook());
        Ok(rows)
    }

    /// `--skip` and `--delimiter` describe the first file alone, as does `--sheet` if that is a workbook.
    fn second_settings(&self) -> Settings {
        let settings = self.session.settings.clone();
        let sheet = settings.sheet.clone().filter(|_| !self.session.has_read_workbook.get());
        Settings { skip: None, delimiter: None, sheet, ..settings }
    }
}
