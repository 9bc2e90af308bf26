//! Whole files: matrices, a second table, and text for a parser of the library's.

use std::io::BufRead;
use std::rc::Rc;

use permstat::{Error, Result};

use super::{Call, Missing};
use crate::declare::Flag;
use crate::declare::roles::{COLUMNS, DATA, DISTANCES, GROUP, ID, Y, Y_DISTANCES};
use crate::input::{self, Frame, Matrix, Rows, Settings};

/// What the first column of a frame is needed for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Key<'a> {
    None,
    /// To label its rows.
    Text,
    /// To find these rows.
    Among(&'a [String]),
}

impl Call<'_> {
    /// The file as a labelled square matrix, for `--distances`.
    pub fn distances(&self) -> Result<Matrix> {
        self.get(DISTANCES)?;
        self.reading(|| Matrix::read(self.rows()?))
    }

    /// The matrix of `--y-distances`, in the order of `labels`, which must be all of its own.
    pub fn y_distances(&self, labels: &[String]) -> Result<Matrix> {
        let path = self.get(Y_DISTANCES)?;
        self.reading(|| Matrix::read(self.rows_of(&path, &[], &self.second_settings())?)?.matched(labels, &path))
    }

    /// The same call on the rows of `--data` whose first cells are `labels`, in that order. A missing value there is
    /// an error, unless the call is then told otherwise.
    pub fn data_for(&self, labels: &[String]) -> Result<Self> {
        let path = self.get(DATA)?;
        let frame =
            self.reading(|| self.frame_of(&path, &self.second_settings(), Key::Among(labels))?.matched(labels))?;
        Ok(Self { matched: Some(Rc::new(frame)), missing: Missing::Refuse, ..self.clone() })
    }

    /// The file's rows, one at a time, for one too large to hold. Call this once, and read within
    /// [`reading`](Self::reading).
    pub fn rows(&self) -> Result<Rows> {
        let mut rows = self.reading(|| self.rows_of(self.path(), &[], &self.session.settings))?;
        rows.skip_row_numbers_before_text();
        Ok(rows)
    }

    /// The name and the text of the file that `flag` names: unpacked, in UTF-8, with lines that end in `\n`.
    pub fn stream(&self, flag: Flag<String>) -> Result<(String, Box<dyn BufRead>)> {
        let text = self.reading(|| input::open(&self.session.folder, &self.get(flag)?, &self.second_settings()))?;
        Ok((text.name, text.reader))
    }

    /// The columns that the command line names, read on first use.
    pub(super) fn frame(&self) -> Result<Rc<Frame>> {
        if let Some(frame) = self.matched.as_ref().or(self.session.frame.get()) {
            return Ok(frame.clone());
        }
        let (path, settings) = (self.path(), &self.session.settings);
        let frame = self.reading(|| match self.has(DATA) {
            true => Frame::read(self.rows_of(path, &[], settings)?, &[(Frame::ALL, "")]),
            false => self.frame_of(
                path,
                settings,
                if self.has(Y_DISTANCES) && !self.has(ID) { Key::Text } else { Key::None },
            ),
        })?;
        Ok(self.session.frame.get_or_init(|| Rc::new(frame)).clone())
    }

    pub(super) fn frame_of(&self, path: &str, settings: &Settings, key: Key<'_>) -> Result<Frame> {
        let mut roles = self.roles();
        let is_wide = self.has(COLUMNS);
        if is_wide && roles.iter().any(|&(role, _)| role == Y.name || role == GROUP.name) {
            return Err(Error::setting(COLUMNS.name, "takes the place of --y and --group"));
        }
        let wanted: Vec<&str> = roles.iter().map(|&(_, list)| list).collect();
        let mut rows = self.rows_of(path, &wanted, settings)?;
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

    fn rows_of(&self, path: &str, wanted: &[&str], settings: &Settings) -> Result<Rows> {
        let text = input::open(&self.session.folder, path, settings)?;
        self.session.has_read_workbook.update(|has_read| has_read || text.delimiter.is_some());
        Rows::new(text, wanted, settings)
    }

    fn path(&self) -> &str {
        self.session.text("FILE").unwrap_or("-")
    }

    /// `--skip` and `--delimiter` describe the first file alone, as does `--sheet` if that is a workbook.
    pub(super) fn second_settings(&self) -> Settings {
        let settings = self.session.settings.clone();
        let sheet = settings.sheet.clone().filter(|_| !self.session.has_read_workbook.get());
        Settings { skip: None, delimiter: None, sheet, ..settings }
    }
}
