//! The one error type of all the crates.

use crate::Cost;

/// The result of anything in permstat that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no result. The message names the cause and, where there is one, the place.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of range, or does not go with the procedure or with another setting.
    #[error("{setting}: {reason}")]
    #[non_exhaustive]
    Setting {
        /// The setting, spelt as its command-line flag without the dashes.
        setting: &'static str,
        /// What is wrong with it.
        reason: String,
    },
    /// A value is NaN or infinite.
    #[error("observation {} of {variable} is {value}, but must be a finite number", .index + 1)]
    #[non_exhaustive]
    NotFinite {
        /// The variable that holds the value.
        variable: String,
        /// Its place, counted from 0. The message counts from 1.
        index: usize,
        /// The value.
        value: f64,
    },
    /// A variable has one value throughout, which leaves the statistic undefined.
    #[error("all values of {variable} are equal")]
    #[non_exhaustive]
    Constant {
        /// The variable.
        variable: String,
    },
    /// The data cannot be analysed for another reason.
    #[error("{reason}")]
    #[non_exhaustive]
    Data {
        /// What is wrong, and where.
        reason: String,
    },
    /// An iteration stopped short of its solution.
    #[error("{task} did not converge in {iterations} iterations")]
    #[non_exhaustive]
    NotConverged {
        /// What was being solved.
        task: &'static str,
        /// How many iterations were made.
        iterations: usize,
    },
    /// The computation would exceed its [`Limits`](crate::Limits).
    #[error(
        "{task} is beyond reach: it needs an estimated {needed}, and the limits are {limit}; {}raise max-work or max-memory",
        .instead.map_or(String::new(), |method| format!("use the {method} method, or "))
    )]
    #[non_exhaustive]
    BeyondReach {
        /// What was being computed.
        task: &'static str,
        /// The estimated cost. Where it was counted on the way, this is a lower bound.
        needed: Cost,
        /// The limits in force.
        limit: Cost,
        /// A method that is within reach.
        instead: Option<&'static str>,
    },
    /// The caller's progress watcher asked to stop.
    #[error("cancelled")]
    Cancelled,
    /// A part of a result was asked for that this result does not have.
    #[error("there is no {part}: {reason}")]
    #[non_exhaustive]
    Absent {
        /// The part, such as `p-value`.
        part: &'static str,
        /// Why it is missing.
        reason: &'static str,
    },
}

/// What an attempt gave, or `None` if it failed and something else is to be tried. A cancelled one ends the work.
///
/// # Errors
/// [`Error::Cancelled`].
#[doc(hidden)]
pub fn unless_cancelled<T>(attempt: Result<T>) -> Result<Option<T>> {
    match attempt {
        Err(Error::Cancelled) => Err(Error::Cancelled),
        attempt => Ok(attempt.ok()),
    }
}

impl Error {
    /// An [`Error::Setting`].
    pub fn setting(setting: &'static str, reason: impl Into<String>) -> Self {
        Self::Setting { setting, reason: reason.into() }
    }

    /// An [`Error::NotFinite`].
    pub fn not_finite(variable: impl Into<String>, index: usize, value: f64) -> Self {
        Self::NotFinite { variable: variable.into(), index, value }
    }

    /// An [`Error::Constant`].
    pub fn constant(variable: impl Into<String>) -> Self {
        Self::Constant { variable: variable.into() }
    }

    /// An [`Error::Data`].
    pub fn data(reason: impl Into<String>) -> Self {
        Self::Data { reason: reason.into() }
    }

    /// An [`Error::NotConverged`].
    pub fn not_converged(task: &'static str, iterations: usize) -> Self {
        Self::NotConverged { task, iterations }
    }

    /// An [`Error::Absent`].
    pub fn absent(part: &'static str, reason: &'static str) -> Self {
        Self::Absent { part, reason }
    }

    /// Names the method to use instead, if this is an [`Error::BeyondReach`].
    #[must_use]
    pub fn suggesting(mut self, method: &'static str) -> Self {
        if let Self::BeyondReach { instead, .. } = &mut self {
            *instead = Some(method);
        }
        self
    }

    /// Whether the fault lies in the settings rather than in the data.
    pub fn is_wrong_call(&self) -> bool {
        matches!(self, Self::Setting { .. })
    }

    /// Whether a cheaper method or higher limits would give a result.
    pub fn is_beyond_reach(&self) -> bool {
        matches!(self, Self::BeyondReach { .. })
    }
}
