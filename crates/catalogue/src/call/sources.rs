//! From the sources to the frame of the columns and rows in use.

use std::rc::Rc;

use permstat::{Error, Result};
use permstat_frames::{Condition, Frame, Rows, Settings, Source, quoted};
use permstat_render::Choice;

use super::Call;
use super::view::{Missing, does_not_apply};
use crate::declare::roles::{
    BY, COLUMNS, DATA, DISTANCES, GROUP, ID, NEIGHBORS, RATERS, TABLE, WHERE, X, Y, Y_DISTANCES,
};

/// The roles that are looked for in FILE first. With `--data`, any other is looked for there first.
const MEASURED: [&str; 3] = [Y.name, X.name, RATERS.name];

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
    /// The same call on the rows of `--data` whose first cells are `labels`, in that order, as far as they meet `--where`.
    /// A missing value there is an error, unless the call is then told otherwise.
    pub(crate) fn data_for(&self, labels: &[String]) -> Result<Self> {
        let frame = self.reading(|| self.chosen(self.data_frame(Key::Among(labels))?.matched(labels)?.into()))?;
        Ok(Self { matched: Some(frame), missing: Missing::Refuse, ..self.clone() })
    }

    /// The rows of the data, one at a time. Call this once: standard input cannot be read again.
    pub(super) fn rows(&self) -> Result<Rows<'a>> {
        self.reading(|| self.session.data()?.rows(&[], &self.session.settings)).map(|rows| self.prepared(rows))
    }

    /// The `rows` of the data, from the column that labels them.
    pub(super) fn prepared(&self, mut rows: Rows<'a>) -> Rows<'a> {
        self.note_kind_of(&rows);
        rows.skip_row_numbers_before_text();
        rows
    }

    /// Whether the rows in use may be only some of the file's.
    pub(super) fn is_on_some_rows(&self) -> bool {
        self.has(WHERE) || self.has(BY)
    }

    /// The columns that the roles name, in the rows that meet `--where`. They are read on first use.
    pub(super) fn frame(&self) -> Result<Rc<Frame<'a>>> {
        if let Some(frame) = self.matched.as_ref().or(self.session.frame.get()) {
            return Ok(frame.clone());
        }
        let frame = self.reading(|| {
            let frame = self.chosen(self.whole_frame()?)?;
            if self.has(COLUMNS) { frame.stacked(COLUMNS.name).map(Rc::new) } else { Ok(frame) }
        })?;
        Ok(self.session.frame.get_or_init(|| frame).clone())
    }

    /// The same in all rows.
    pub(super) fn whole_frame(&self) -> Result<Rc<Frame<'a>>> {
        if let Some(frame) = self.session.whole_frame.get() {
            return Ok(frame.clone());
        }
        let frame = Rc::new(if self.has(DATA) { self.joined_frame() } else { self.single_frame() }?);
        // Only spatial weights ask for it again, to find all of their locations.
        if self.has(NEIGHBORS) {
            self.session.whole_frame.get_or_init(|| frame.clone());
        }
        Ok(frame)
    }

    /// The columns that the roles name in all rows of `--data`, which describes a matrix.
    pub(super) fn data_frame(&self, key: Key<'_>) -> Result<Rc<Frame<'a>>> {
        if let Some(frame) = self.session.data_frame.get() {
            return Ok(frame.clone());
        }
        if self.has(COLUMNS) {
            return Err(does_not_apply(COLUMNS.name));
        }
        let roles = self.roles();
        let rows = self.rows_of(self.session.source(DATA)?, &lists(&roles), &self.second_settings())?;
        let frame = Rc::new(frame_of(rows, roles, &self.session.conditions, key)?);
        Ok(self.session.data_frame.get_or_init(|| frame).clone())
    }

    /// The rows of a `frame` that meet `--where`.
    pub(super) fn chosen(&self, frame: Rc<Frame<'a>>) -> Result<Rc<Frame<'a>>> {
        let Some(chosen) = frame.chosen()? else { return Ok(frame) };
        let kept = chosen.lines().len();
        self.session.choice.get_or_init(|| Choice { kept, excluded: frame.lines().len() - kept });
        self.session.mark_read(WHERE.name);
        Ok(Rc::new(chosen))
    }

    pub(super) fn rows_of(&self, source: &Source<'a>, wanted: &[&str], settings: &Settings) -> Result<Rows<'a>> {
        source.rows(wanted, settings).inspect(|rows| self.note_kind_of(rows))
    }

    pub(super) fn note_kind_of(&self, rows: &Rows) {
        self.session.has_read_workbook.update(|has_read| has_read || rows.is_workbook());
    }

    /// `--skip` and `--delimiter` describe the first file alone, as does `--sheet` if that is a workbook.
    pub(super) fn second_settings(&self) -> Settings {
        let settings = self.session.settings.clone();
        let sheet = settings.sheet.clone().filter(|_| !self.session.has_read_workbook.get());
        Settings { skip: None, delimiter: None, sheet, ..settings }
    }

    fn single_frame(&self) -> Result<Frame<'a>> {
        let mut roles = self.roles();
        let is_wide = self.has(COLUMNS);
        if is_wide && roles.iter().any(|&(role, _)| role == Y.name || role == GROUP.name) {
            return Err(Error::setting(COLUMNS.name, "takes the place of --y and --group"));
        }
        let mut rows = self.rows_of(self.session.data()?, &lists(&roles), &self.session.settings)?;
        if is_wide {
            rows.allow_ragged();
        }
        let id = self.id_of_neighbors(&[&rows])?;
        roles.extend(id.as_deref().map(|id| (ID.name, id)));
        let key = if self.has(Y_DISTANCES) && !self.has(ID) { Key::Text } else { Key::None };
        frame_of(rows, roles, &self.session.conditions, key)
    }

    /// The columns of FILE, beside those of the row in `--data` that has the same first cell.
    fn joined_frame(&self) -> Result<Frame<'a>> {
        if self.has(DISTANCES) || self.has(TABLE) || self.has(COLUMNS) {
            return Err(does_not_apply(DATA.name));
        }
        let mut roles = self.roles();
        let (measured, others): (Vec<_>, Vec<_>) = roles.iter().partition(|(role, _)| MEASURED.contains(role));
        let mut first = self.rows_of(self.session.data()?, &lists(&measured), &self.session.settings)?;
        let mut second = self.rows_of(self.session.source(DATA)?, &lists(&others), &self.second_settings())?;
        self.skip_indexes(&mut first, &mut second);
        let id = self.id_of_neighbors(&[&first, &second])?;
        roles.extend(id.as_deref().map(|id| (ID.name, id)));

        let is_in_first = |role: &str, list: &str| match (first.has_columns(list), second.has_columns(list)) {
            (in_first, in_second) if in_first != in_second => in_first,
            _ => MEASURED.contains(&role),
        };
        let (own, others): (Vec<_>, Vec<_>) = roles.into_iter().partition(|(role, list)| is_in_first(role, list));
        let (own_conditions, other_conditions): (Vec<_>, Vec<_>) =
            self.session.conditions.iter().cloned().partition(|condition| is_in_first(WHERE.name, &condition.column));
        if others.is_empty() && other_conditions.is_empty() {
            return Err(Error::setting(DATA.name, format!("{} has all the columns in use", first.name())));
        }

        let frame = frame_of(first, own, &own_conditions, Key::Text)?;
        let keys = frame.columns(Frame::FIRST);
        let mut measured = MEASURED.iter().flat_map(|role| frame.columns(role));
        if let Some(key) = measured.find(|column| keys.iter().any(|key| std::ptr::eq(*key, *column))) {
            return Err(Error::data(format!(
                "the first column of {} must label its rows, to match them to --data, but {} is a variable",
                frame.name(),
                quoted(key.name())
            )));
        }
        let beside = frame_of(second, others, &other_conditions, Key::Among(&frame.keys()))?;
        frame.joined(&beside)
    }

    /// Two files that R or pandas wrote each have an index, and those would match row by row. A name that both have
    /// right after it is the better key.
    fn skip_indexes(&self, first: &mut Rows, second: &mut Rows) {
        let key = |rows: &Rows| rows.names().get(usize::from(!rows.indexed().is_empty())).cloned().unwrap_or_default();
        if !key(first).is_empty() && key(first).eq_ignore_ascii_case(&key(second)) {
            first.skip_index();
            second.skip_index();
            return;
        }
        first.skip_row_numbers_before_text();
        let shared = first.names().iter().find(|name| !name.is_empty() && second.names().contains(name));
        if let Some(shared) = shared.filter(|_| !first.indexed().is_empty()) {
            self.warn(format!(
                "{} was matched to {} by the numbers of its rows; to match them by {}, make that the first column of both",
                first.name(),
                second.name(),
                quoted(shared)
            ));
        }
    }
}

fn frame_of<'a>(
    mut rows: Rows<'a>,
    mut roles: Vec<(&'static str, &str)>,
    conditions: &[Condition],
    key: Key<'_>,
) -> Result<Frame<'a>> {
    match key {
        Key::None => {}
        Key::Text => rows.skip_row_numbers_before_text(),
        Key::Among(labels) => rows.skip_index_before(labels),
    }
    roles.extend((key != Key::None).then_some((Frame::FIRST, "")));
    Frame::read_where(rows, &roles, conditions)
}

/// The values of some `roles`, by which a header is told from the lines above it.
fn lists<'r>(roles: &[(&'static str, &'r str)]) -> Vec<&'r str> {
    roles.iter().map(|&(_, list)| list).collect()
}
