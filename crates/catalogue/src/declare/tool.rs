//! A command that takes no data.

use permstat::Result;
use permstat_render::Answer;

use super::Spec;
use crate::call::Call;

/// A command that takes the name of a distribution in place of data.
#[derive(Debug, Clone, Copy)]
pub struct Tool {
    /// Its name.
    pub name: &'static str,
    /// One line without a full stop, for lists.
    pub summary: &'static str,
    /// The arguments after the name. A test runs each.
    pub examples: &'static [&'static str],
    /// What it can be asked about.
    pub subjects: fn() -> Vec<Subject>,
    /// Runs it on the subject of this name.
    pub(crate) run: fn(&Call, &str) -> Result<Answer>,
}

/// A distribution that a [`Tool`] knows.
#[derive(Debug, Clone)]
pub struct Subject {
    /// Its name.
    pub name: &'static str,
    /// One phrase.
    pub about: &'static str,
    /// Its flags and those of the tool, without the ones for output and limits.
    pub specs: Vec<Spec>,
}
