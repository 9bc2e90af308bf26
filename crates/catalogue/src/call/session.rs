//! What all views of a call share.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashSet;
use std::rc::Rc;
use std::time::{Duration, Instant};

use permstat::null::{Method, Report};
use permstat::{Error, Limits, Result};
use permstat_frames::{Condition, Frame, MissingCodes, Remarks, Settings, Source, Text, quoted};
use permstat_render::Choice;

use super::many::{Common, Labelling};
use super::orders::Order;
use super::scales::Extremes;
use super::view::{does_not_apply, required};
use crate::Request;
use crate::declare::options::*;
use crate::declare::roles::{ORDER, WHERE};
use crate::declare::{Flag, Flags, Kind, Procedure, Spec, With};
use crate::request::Target;

/// A request, and what has been read on its behalf.
#[derive(Debug)]
pub(crate) struct Session<'a> {
    pub(crate) request: Request<'a>,
    pub(crate) settings: Settings,
    pub(crate) dropped_rows: Cell<usize>,
    pub(crate) read_time: Cell<Duration>,
    pub(super) limits: Limits,
    pub(super) orders: Vec<Order>,
    pub(super) conditions: Vec<Condition>,
    /// How many rows met the conditions, once they have been applied.
    pub(crate) choice: OnceCell<Choice>,
    /// The columns in use: in all rows, and in those that meet the conditions.
    pub(super) whole_frame: OnceCell<Rc<Frame<'a>>>,
    pub(super) frame: OnceCell<Rc<Frame<'a>>>,
    /// Those of `--data`, where FILE is a matrix.
    pub(super) data_frame: OnceCell<Rc<Frame<'a>>>,
    /// The file of `--neighbors`, between the reading of its header and of its links.
    pub(super) neighbor_text: RefCell<Option<Text>>,
    /// The name and the labels of the groups, for the advice in an error.
    pub(super) groups: OnceCell<(String, Vec<String>)>,
    /// Whether two labels of a column looked alike.
    pub(super) has_lookalikes: Cell<bool>,
    pub(super) extremes: Cell<Extremes>,
    pub(super) has_read_workbook: Cell<bool>,
    /// What it shares with the other tests of a repeated procedure.
    pub(super) common: Option<&'a Common<'a>>,
    /// The labels that it has met, as one of those.
    pub(super) labellings: RefCell<Vec<Labelling>>,
    /// The flags that have had a part in the result.
    read: RefCell<HashSet<&'static str>>,
    is_reading: Cell<bool>,
}

/// What one of many tests has read, and has to say of that.
#[derive(Debug)]
pub(super) struct Usage {
    flags: HashSet<&'static str>,
    /// Whether each `--order` was used.
    orders: Vec<bool>,
    notes: Vec<String>,
}

impl Usage {
    pub(super) fn has_unused_order(&self) -> bool {
        self.orders.contains(&false)
    }
}

impl<'a> Session<'a> {
    pub(crate) fn new(request: Request<'a>) -> Result<Self> {
        let mut session = Self {
            request,
            settings: Settings::default(),
            dropped_rows: Cell::default(),
            read_time: Cell::default(),
            limits: Limits::default(),
            orders: Vec::new(),
            conditions: Vec::new(),
            choice: OnceCell::new(),
            whole_frame: OnceCell::new(),
            frame: OnceCell::new(),
            data_frame: OnceCell::new(),
            neighbor_text: RefCell::default(),
            groups: OnceCell::new(),
            has_lookalikes: Cell::new(false),
            extremes: Cell::default(),
            has_read_workbook: Cell::new(false),
            common: None,
            labellings: RefCell::default(),
            read: RefCell::default(),
            is_reading: Cell::new(false),
        };
        session.settings = Settings {
            folder: session.request.folder.clone(),
            delimiter: session.value(DELIMITER)?,
            decimal: session.value(DECIMAL)?,
            encoding: session.value(ENCODING)?,
            skip: session.value(SKIP)?,
            missing: MissingCodes::new(session.value(MISSING)?.unwrap_or_default()),
            sheet: session.value(SHEET)?,
            remarks: Remarks::default(),
        };
        session.orders = session.values(ORDER)?.into_iter().map(Order::new).collect();
        session.conditions = session.values(WHERE)?;
        session.limits = (session.request.inference.settings().limits.clone())
            .with(session.value(MAX_WORK)?, Limits::max_work)
            .with(session.value(MAX_MEMORY)?, Limits::max_memory);
        Ok(session)
    }

    /// The same for one of many tests, which have the files in `common`. This `frame` has its own rows and columns.
    pub(super) fn among(self, common: &'a Common<'a>, frame: Frame<'a>) -> Self {
        let frame = OnceCell::from(Rc::new(frame));
        Self { common: Some(common), data_frame: frame.clone(), frame, ..self }
    }

    /// What has been read, with the `notes` on it.
    pub(super) fn usage(&self, notes: Vec<String>) -> Usage {
        let orders = self.orders.iter().map(|order| order.is_used.get()).collect();
        Usage { flags: self.read.take(), orders, notes }
    }

    /// Takes what one of many tests has read as read here.
    pub(super) fn adopt(&self, usage: Usage) {
        self.read.borrow_mut().extend(usage.flags);
        self.orders.iter().zip(usage.orders).for_each(|(order, is_used)| order.is_used.update(|was| was || is_used));
        usage.notes.into_iter().for_each(|note| self.settings.remarks.note(note));
    }

    /// The value of a flag as it was typed.
    pub(crate) fn text(&self, name: &str) -> Option<&str> {
        self.request.given.iter().find(|(flag, _)| *flag == name).map(|(_, text)| text.as_str())
    }

    /// The data of the procedure.
    pub(super) fn data(&self) -> Result<&Source<'a>> {
        match &self.request.target {
            Target::Procedure(_, data) => Ok(data),
            Target::Tool(tool, _) => Err(Error::data(format!("{} takes no data", tool.name))),
        }
    }

    /// What stands for the file that `flag` names.
    pub(super) fn source(&self, flag: Flag<String>) -> Result<&Source<'a>> {
        self.mark_read(flag.name);
        self.unread_source(flag)
    }

    /// The same, for a look that does not count as reading it.
    pub(super) fn unread_source(&self, flag: Flag<String>) -> Result<&Source<'a>> {
        let given = self.request.sources.iter().find(|(name, _)| *name == flag.name);
        given.map(|(_, source)| source).ok_or_else(|| required(flag.name))
    }

    pub(super) fn methods(&self) -> &'static [Method] {
        match self.request.target {
            Target::Procedure(procedure, _) => procedure.methods,
            Target::Tool(..) => &[],
        }
    }

    /// The value of a flag, or else its default as the command declares it, or else its own.
    pub(super) fn value<T: Clone>(&self, flag: Flag<T>) -> Result<Option<T>> {
        let declared = self.request.specs.iter().find(|spec| spec.name == flag.name).and_then(|spec| spec.default);
        let unset = (flag.kind == Kind::Switch).then_some("false");
        let Some(text) = self.text(flag.name).or(declared).or(flag.default).or(unset) else {
            return Ok(None);
        };
        let value = flag.read(text)?;
        if value.is_some() {
            self.mark_read(flag.name);
        }
        Ok(value)
    }

    /// Each value of a flag that may be repeated. This does not count as reading it.
    fn values<T: Clone>(&self, flag: Flag<T>) -> Result<Vec<T>> {
        let given = self.request.given.iter().filter(|(name, _)| *name == flag.name);
        given.filter_map(|(_, text)| flag.read(text).transpose()).collect()
    }

    /// Says which codes of `--missing` no cell in use had, since one of them may be misspelt.
    pub(crate) fn note_unmet_codes(&self) {
        for code in self.settings.missing.unmet() {
            self.settings.remarks.note(format!("--missing {} matches no cell of the columns in use", quoted(code)));
        }
    }

    pub(super) fn mark_read(&self, name: &'static str) {
        self.read.borrow_mut().insert(name);
    }

    /// Refuses a flag that had no part in the result.
    pub(crate) fn check_all_read(&self) -> Result<()> {
        self.orders.iter().try_for_each(Order::check_used)?;
        let read = self.read.borrow();
        let is_ignored = |spec: &&Spec| self.text(spec.name).is_some() && !read.contains(spec.name);
        match self.request.specs.iter().find(is_ignored).map(|spec| spec.name) {
            Some(name) => Err(does_not_apply(name)),
            None if self.settings.sheet.is_some() && !self.has_read_workbook.get() => {
                Err(Error::setting("sheet", "applies only to an xlsx workbook"))
            }
            None => self.check_files_were_read(),
        }
    }

    /// Refuses a flag that describes a file, where there was none.
    fn check_files_were_read(&self) -> Result<()> {
        let is_file = |source: &Source| matches!(source, Source::File(_));
        let is_first_file = is_file(self.data()?);
        let is_any_file = is_first_file || self.request.sources.iter().any(|(_, source)| is_file(source));
        let flags = [(DELIMITER.name, is_first_file), (SKIP.name, is_first_file), (ENCODING.name, is_any_file)];
        match flags.into_iter().find(|&(flag, applies)| !applies && self.text(flag).is_some()) {
            Some((flag, _)) => Err(Error::setting(flag, "applies only to a file")),
            None => Ok(()),
        }
    }

    /// Refuses a shared flag that reached the inference, but left no trace in the result.
    pub(crate) fn check_effects(&self, procedure: &Procedure, report: &dyn Report) -> Result<()> {
        let method = self.text("method").unwrap_or("auto");
        let is_certain = matches!(method, "exact" | "asymptotic" | "moments" | "saddlepoint" | "none");
        let samples_anyway = || {
            procedure.flags.specs().iter().any(|spec| spec.name == "seed")
                || self.request.is_for_plot
                || report.fields().iter().any(|(key, _)| key == "seed")
        };
        let mut given =
            ["resamples", "seed", "fraction", "adjust"].into_iter().filter(|flag| self.text(flag).is_some());
        given.try_for_each(|flag| match flag {
            "adjust" if report.row_fields().len() == 0 => {
                Err(Error::setting(flag, "applies only to a result with rows"))
            }
            "fraction" if !matches!(method, "auto" | "exact") => {
                Err(Error::setting(flag, "applies only to the exact method"))
            }
            "resamples" | "seed" if is_certain && !samples_anyway() => {
                Err(Error::setting(flag, format!("does not apply to --method {method}")))
            }
            _ => Ok(()),
        })
    }

    /// Adds the time that `read` takes to that of reading. Calls may be nested, and only the outermost counts.
    pub(super) fn reading<T>(&self, read: impl FnOnce() -> T) -> T {
        if self.is_reading.replace(true) {
            return read();
        }
        let start = Instant::now();
        let value = read();
        self.read_time.set(self.read_time.get() + start.elapsed());
        self.is_reading.set(false);
        value
    }
}
