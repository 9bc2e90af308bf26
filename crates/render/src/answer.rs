//! What a command has found.

use std::fmt;

use permstat_null::Report;

use crate::Grid;

/// The result of any command, without its type.
pub struct Answer {
    report: Box<dyn Report + Send + Sync>,
    /// Made only if a format for readers is printed, as it may have a million lines.
    grid: Option<Box<dyn Fn() -> Grid + Send + Sync>>,
}

impl Answer {
    /// Named values, and perhaps rows.
    pub fn new(report: impl Report + Send + Sync + 'static) -> Self {
        Self { report: Box::new(report), grid: None }
    }

    /// The same for programs, but readers get the table that `grid` makes.
    #[must_use]
    pub fn with_grid(self, grid: impl Fn() -> Grid + Send + Sync + 'static) -> Self {
        Self { grid: Some(Box::new(grid)), ..self }
    }

    /// Its named values.
    pub fn report(&self) -> &(dyn Report + Sync) {
        &*self.report
    }

    pub(crate) fn grid(&self) -> Option<&(dyn Fn() -> Grid + Send + Sync)> {
        self.grid.as_deref()
    }
}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Answer").field(&self.report.title()).finish()
    }
}
