//! What a procedure says about itself.

mod flag;
pub mod options;
pub mod parse;
pub mod roles;
pub mod shared;

use std::fmt;

use clap::{ArgMatches, Command};
pub use flag::{Flag, Flags, Kind, Spec};
use permstat::Result;
use permstat::null::{Method, Report};

use crate::Call;

/// One procedure of the command.
#[derive(Debug, Clone, Copy)]
pub struct Procedure {
    /// In kebab-case, as its users know it.
    pub name: &'static str,
    /// Other names by which it can be called.
    pub aliases: &'static [&'static str],
    /// One line without a full stop, for lists.
    pub summary: &'static str,
    /// A short paragraph: what it tests, and what it reports.
    pub about: &'static str,
    /// Its roles, own flags and shared options. A flag that is listed again replaces the earlier one.
    pub flags: &'static [&'static dyn Flags],
    /// The methods besides `auto` and `none`. With any, `--method` and the flags that they need are added.
    pub methods: &'static [Method],
    /// The arguments after the name, on a file in `fixtures/data/`. A test runs it.
    pub example: &'static str,
    /// The same analysis elsewhere.
    pub peers: Peers,
    /// Gets the data and the settings from the call, and runs the library's procedure.
    pub run: fn(&Call) -> Result<Answer>,
}

/// The equivalent calls in other programs. Each is empty where there is none.
#[derive(Debug, Clone, Copy)]
pub struct Peers {
    /// A call in R.
    pub r: &'static str,
    /// A call in SciPy, or another Python package.
    pub python: &'static str,
    /// Where the answers differ, and why.
    pub differences: &'static str,
}

impl Peers {
    /// No equivalent is known.
    pub const NONE: Self = Self { r: "", python: "", differences: "" };
}

impl Procedure {
    /// The declared flags and those that they imply, each once.
    pub fn specs(&self) -> Vec<Spec> {
        let listed = self.flags.specs();
        let has = |name| listed.iter().any(|spec: &Spec| spec.name == name);
        let mut implied = Vec::new();
        if has("group") {
            roles::ORDER.list(&mut implied);
            if has("y") {
                roles::COLUMNS.list(&mut implied);
            }
        }
        shared::implied_by(self.methods, &mut implied);

        let mut specs: Vec<Spec> = Vec::new();
        for spec in listed {
            match specs.iter_mut().find(|earlier| earlier.name == spec.name) {
                Some(earlier) => *earlier = spec,
                None => specs.push(spec),
            }
        }
        implied.retain(|spec| specs.iter().all(|own| own.name != spec.name));
        specs.extend(implied);
        specs
    }
}

/// Procedures under one heading.
#[derive(Debug, Clone, Copy)]
pub struct Family {
    /// The heading.
    pub title: &'static str,
    /// The lists of its folders.
    pub lists: &'static [&'static [Procedure]],
}

impl Family {
    /// Its procedures.
    pub fn procedures(&self) -> impl Iterator<Item = &'static Procedure> + use<> {
        self.lists.iter().copied().flatten()
    }
}

/// A command that takes no file, and builds its own parser. The flags for output and limits are added to it.
#[derive(Debug, Clone, Copy)]
pub struct Tool {
    /// Its name.
    pub name: &'static str,
    /// One line without a full stop, for lists.
    pub summary: &'static str,
    /// The arguments after the name. A test runs each.
    pub examples: &'static [&'static str],
    /// Adds its arguments and subcommands, by [`Flag::arg`] or by hand. The call reads the flags of the innermost.
    pub command: fn(Command) -> Command,
    /// Runs it on the matches of the command that was built.
    pub run: fn(&Call, &ArgMatches) -> Result<Answer>,
}

/// What a command has to print.
pub enum Answer {
    /// A result, which can be printed in any format.
    Report(Box<dyn Report>),
    /// Text that is already in the [format](Call::format) that was asked for.
    Text(String),
}

impl fmt::Debug for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Report(report) => f.debug_tuple("Report").field(&report.title()).finish(),
            Self::Text(text) => f.debug_tuple("Text").field(text).finish(),
        }
    }
}

/// The answer of a library procedure.
pub fn answer(outcome: Result<impl Report + 'static>) -> Result<Answer> {
    Ok(Answer::Report(Box::new(outcome?)))
}

/// Optional settings for any builder.
pub trait With: Sized {
    /// Applies `setter` if there is a `value`.
    #[must_use]
    fn with<T>(self, value: Option<T>, setter: impl FnOnce(Self, T) -> Self) -> Self {
        match value {
            Some(value) => setter(self, value),
            None => self,
        }
    }
}

impl<B> With for B {}
