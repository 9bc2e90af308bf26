//! Flags without their types, as a front end sees them.

use std::fmt;

use permstat::{Error, Result};
use permstat_frames::quoted;

/// What a flag's value is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// It has none.
    Switch,
    /// A setting.
    Value,
    /// Columns of the file.
    Columns,
    /// The path of another file.
    File,
}

/// A flag as a parser and the help see it.
#[derive(Debug, Clone)]
pub struct Spec {
    /// The name, without dashes.
    pub name: &'static str,
    /// One phrase.
    pub help: &'static str,
    /// What its value is.
    pub kind: Kind,
    /// What stands for the value in the help.
    pub value_name: &'static str,
    /// The words that it takes.
    pub choices: Vec<&'static str>,
    /// Words that the help leaves out, since the procedure refuses them with a reason of its own or ignores them.
    pub unlisted: Vec<&'static str>,
    /// Whether it takes nothing but those.
    pub is_closed: bool,
    /// The value if it is not given.
    pub default: Option<&'static str>,
    /// Whether it says what the data are, rather than what to do with them.
    pub is_role: bool,
    /// Whether it may be given more than once.
    pub is_repeatable: bool,
    /// Whether the help leaves it out, as it offers no choice here.
    pub is_hidden: bool,
}

impl Spec {
    /// Refuses a `value` that is not among the words of a switch or a closed choice. Any other is checked when read.
    pub(crate) fn check(&self, value: &str) -> Result<()> {
        let words = match self.kind {
            Kind::Switch => &["true", "false"][..],
            _ if self.is_closed => &self.choices,
            _ => return Ok(()),
        };
        if words.contains(&value) || self.unlisted.contains(&value) {
            return Ok(());
        }
        Err(Error::setting(self.name, format!("{} is not one of {}", quoted(value), words.join(", "))))
    }
}

/// A flag, or several that go together.
pub trait Flags: fmt::Debug + Sync {
    /// Appends them to `specs`.
    fn list(&self, specs: &mut Vec<Spec>);

    /// All of them.
    fn specs(&self) -> Vec<Spec> {
        let mut specs = Vec::new();
        self.list(&mut specs);
        specs
    }
}

impl Flags for &[&dyn Flags] {
    fn list(&self, specs: &mut Vec<Spec>) {
        self.iter().for_each(|flags| flags.list(specs));
    }
}
