//! What all views of a call share.

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};

use clap::ArgMatches;
use clap::parser::ValueSource;
use permstat::null::{Method, Report};
use permstat::{Error, Limits, Result};

use crate::declare::options::*;
use crate::declare::{Flag, Flags, Kind, Procedure, Spec, With};
use crate::input::{Frame, Remarks, Settings};
use crate::output::Format;

/// The command line, and what has been read on its behalf.
#[derive(Debug)]
pub(crate) struct Session {
    pub(crate) folder: PathBuf,
    pub(crate) settings: Settings,
    pub(crate) format: Format,
    pub(crate) limits: Limits,
    pub(crate) dropped_rows: Cell<usize>,
    pub(crate) read_time: Cell<Duration>,
    pub(super) specs: Vec<Spec>,
    pub(super) methods: &'static [Method],
    pub(super) frame: OnceCell<Rc<Frame>>,
    pub(super) has_read_workbook: Cell<bool>,
    given: Vec<(String, String)>,
    read: RefCell<HashSet<&'static str>>,
    is_reading: Cell<bool>,
}

impl Session {
    pub(crate) fn new(procedure: Option<&Procedure>, matches: &ArgMatches, folder: &Path) -> Result<Self> {
        let mut session = Self {
            folder: folder.to_owned(),
            settings: Settings::default(),
            format: Format::Text,
            limits: Limits::default(),
            dropped_rows: Cell::default(),
            read_time: Cell::default(),
            specs: procedure.map(Procedure::specs).unwrap_or_default(),
            methods: procedure.map_or(&[], |procedure| procedure.methods),
            frame: OnceCell::new(),
            has_read_workbook: Cell::new(false),
            given: given(matches),
            read: RefCell::default(),
            is_reading: Cell::new(false),
        };
        session.settings = Settings {
            delimiter: session.value(DELIMITER)?,
            decimal: session.value(DECIMAL)?,
            encoding: session.value(ENCODING)?,
            skip: session.value(SKIP)?,
            missing: session.value(MISSING)?.unwrap_or_default(),
            sheet: session.value(SHEET)?,
            remarks: Remarks::default(),
        };
        session.format = match (session.value(FORMAT)?, session.value(JSON)?) {
            (None | Some(Format::Json), Some(true)) => Format::Json,
            (Some(_), Some(true)) => {
                return Err(Error::setting("json", "does not go with another --format"));
            }
            (Some(format), _) => format,
            (None, _) => session.text("output").map_or(Format::Text, Format::of_path),
        };
        session.limits = Limits::default()
            .with(session.value(MAX_WORK)?, Limits::max_work)
            .with(session.value(MAX_MEMORY)?, Limits::max_memory);
        Ok(session)
    }

    /// The value of a flag as it was typed.
    pub(crate) fn text(&self, name: &str) -> Option<&str> {
        self.given.iter().find(|(flag, _)| flag == name).map(|(_, text)| text.as_str())
    }

    pub(crate) fn value<T: Clone>(&self, flag: Flag<T>) -> Result<Option<T>> {
        let declared = self.specs.iter().find(|spec| spec.name == flag.name).and_then(|spec| spec.default);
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

    pub(super) fn mark_read(&self, name: &'static str) {
        self.read.borrow_mut().insert(name);
    }

    /// Refuses a flag that had no part in the result.
    pub(crate) fn check_all_read(&self) -> Result<()> {
        let read = self.read.borrow();
        let is_ignored = |spec: &&Spec| self.text(spec.name).is_some() && !read.contains(spec.name);
        match self.specs.iter().find(is_ignored).map(|spec| spec.name) {
            Some("order") => {
                Err(Error::setting("order", "does not list all the labels of any variable that it could order"))
            }
            Some(name) => Err(Error::setting(name, "does not apply with the other flags given")),
            None if self.settings.sheet.is_some() && !self.has_read_workbook.get() => {
                Err(Error::setting("sheet", "applies only to an xlsx workbook"))
            }
            None => Ok(()),
        }
    }

    /// Refuses a shared flag that reached the inference, but left no trace in the result.
    pub(crate) fn check_effects(&self, procedure: &Procedure, report: &dyn Report) -> Result<()> {
        let method = self.text("method").unwrap_or("auto");
        let is_certain = matches!(method, "exact" | "asymptotic" | "moments" | "saddlepoint" | "none");
        let samples_anyway = || {
            procedure.flags.specs().iter().any(|spec| spec.name == "seed")
                || self.text("plot").is_some()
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

/// The flags on the command line, from the innermost subcommand outwards.
fn given(matches: &ArgMatches) -> Vec<(String, String)> {
    let mut given = matches.subcommand().map_or_else(Vec::new, |(_, inner)| given(inner));
    for id in matches.ids().map(clap::Id::as_str) {
        if let (Some(ValueSource::CommandLine), Ok(Some(values))) = (matches.value_source(id), matches.try_get_raw(id))
        {
            given.push((id.to_owned(), values.map(|value| value.to_string_lossy()).collect::<Vec<_>>().join(",")));
        }
    }
    given
}
