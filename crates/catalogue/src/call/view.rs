//! The settings of a call, and the views that choose its rows.

use std::rc::Rc;

use permstat::null::Inference;
use permstat::{Adjustment, Error, Limits, Result};
use permstat_frames::Frame;

use super::Session;
use super::orders::OrderUse;
use super::scales::Scale;
use crate::declare::shared::{ADJUST, ALTERNATIVE, CONFIDENCE, FRACTION, METHOD, RESAMPLES, SEED, TWO_SIDED, offered};
use crate::declare::{Flag, Kind, With};

/// What becomes of a row with a missing value in a column in use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Missing {
    Drop,
    Refuse,
    Keep,
}

/// The options and data of a request, as a declaration reads them.
///
/// All accessors of data see the same rows: those with a value in every column that the roles name, each
/// repeated `--count` times. The methods that return another `Call` change that.
///
/// A flag that was given but never read ends the run as a wrong call, so none is ever ignored.
#[derive(Debug, Clone)]
pub(crate) struct Call<'a> {
    pub(super) session: Rc<Session<'a>>,
    pub(super) missing: Missing,
    pub(super) expands: bool,
    pub(super) scale: Scale,
    pub(super) order_use: OrderUse,
    /// Whether blocks have been left out on purpose, so that their loss needs no further warning.
    pub(super) has_complete_blocks: bool,
    /// The rows of `--data`, or a selection, in place of those of the file.
    pub(super) matched: Option<Rc<Frame<'a>>>,
}

impl<'a> Call<'a> {
    pub(crate) fn new(session: Rc<Session<'a>>) -> Self {
        Self {
            session,
            missing: Missing::Drop,
            expands: true,
            scale: Scale::Finite,
            order_use: OrderUse::Naming,
            has_complete_blocks: false,
            matched: None,
        }
    }

    /// The same call, with each row once whatever its [count](Self::counts).
    #[must_use]
    pub(crate) fn unexpanded(&self) -> Self {
        Self { expands: false, ..self.clone() }
    }

    /// The same call, in which a missing value is an error.
    #[must_use]
    pub(crate) fn refusing_missing(&self) -> Self {
        Self { missing: Missing::Refuse, ..self.clone() }
    }

    /// The same call with all rows, for [`optional_numbers`](Self::optional_numbers) and
    /// [`optional_grouping`](Self::optional_grouping). The other accessors refuse a missing value.
    #[must_use]
    pub(crate) fn keeping_missing(&self) -> Self {
        Self { missing: Missing::Keep, ..self.clone() }
    }

    /// The same call without the rows that have a missing value; see [`kept_rows`](Self::kept_rows).
    #[must_use]
    pub(crate) fn dropping_missing(&self) -> Self {
        Self { missing: Missing::Drop, ..self.clone() }
    }

    /// Whether a flag was given. This does not count as reading it.
    pub(crate) fn has<T>(&self, flag: Flag<T>) -> bool {
        let is_stacked = matches!(flag.name, "y" | "group") && self.session.text("columns").is_some();
        is_stacked || self.session.text(flag.name).is_some()
    }

    /// The value of a flag, or its default. It is an error if there is neither.
    pub(crate) fn get<T: Clone>(&self, flag: Flag<T>) -> Result<T> {
        self.optional(flag)?.ok_or_else(|| required(flag.name))
    }

    /// The value of a flag, or its default, if there is one.
    pub(crate) fn optional<T: Clone>(&self, flag: Flag<T>) -> Result<Option<T>> {
        self.session.value(flag)
    }

    /// What `read` makes of a flag, if it was given: `call.given(BLOCK, Call::grouping)`.
    pub(crate) fn given<F, T>(
        &self,
        flag: Flag<F>,
        read: impl FnOnce(&Self, Flag<F>) -> Result<T>,
    ) -> Result<Option<T>> {
        self.has(flag).then(|| read(self, flag)).transpose()
    }

    /// The shared settings. They are the same for each procedure, which supplies its own defaults.
    pub(crate) fn inference(&self) -> Result<Inference> {
        let name = self.get(METHOD)?;
        let method = offered(self.session.methods()).find(|method| method.name() == name);
        Ok((self.session.request.inference.clone())
            .with(method, Inference::method)
            .with(self.optional(ALTERNATIVE)?, Inference::alternative)
            .with(self.optional(TWO_SIDED)?, Inference::two_sided)
            .with(self.optional(RESAMPLES)?, Inference::resamples)
            .with(self.optional(SEED)?, Inference::seed)
            .with(self.optional(CONFIDENCE)?, Inference::confidence)
            .with(self.adjustment(), Inference::adjust)
            .fraction(self.get(FRACTION)?)
            .keep_null_sample(self.session.request.is_for_plot)
            .limits(self.limits()))
    }

    /// The limits on work and memory, with their watcher.
    pub(crate) fn limits(&self) -> Limits {
        self.session.limits.clone()
    }

    /// Adds a caution to the report.
    pub(crate) fn warn(&self, warning: impl Into<String>) {
        self.session.settings.remarks.warn(warning.into());
    }

    /// Says how the data were read.
    pub(super) fn note(&self, note: impl Into<String>) {
        self.session.settings.remarks.note(note.into());
    }

    /// Counts the time that `read` takes as reading, not computing.
    pub(super) fn reading<T>(&self, read: impl FnOnce() -> T) -> T {
        self.session.reading(read)
    }

    fn adjustment(&self) -> Option<Adjustment> {
        let name = self.session.text(ADJUST.name)?;
        let usual = Adjustment::ALL.iter().copied().find(|adjustment| adjustment.name() == name);
        usual.inspect(|_| self.session.mark_read(ADJUST.name))
    }

    /// The flags that name columns, with their values.
    pub(super) fn roles(&self) -> Vec<(&'static str, &str)> {
        let session = &self.session;
        let roles = session.request.specs.iter().filter(|spec| spec.kind == Kind::Columns);
        roles.filter_map(|spec| Some((spec.name, session.text(spec.name)?))).collect()
    }
}

pub(super) fn required(flag: &'static str) -> Error {
    Error::setting(flag, "is required")
}

pub(super) fn does_not_apply(flag: &'static str) -> Error {
    Error::setting(flag, "does not apply with the other flags given")
}
