//! Typed flags.

use std::fmt;

use permstat::{Adjustment, Error, Result};

use super::{Flags, Kind, Spec, parse};

type Parser<T> = fn(&str) -> Result<T, String>;

/// A flag whose value is a `T`. A call finds it by name, so a copy with other help reads the same value.
pub struct Flag<T: 'static> {
    /// The name, without dashes.
    pub name: &'static str,
    pub(crate) default: Option<&'static str>,
    help: &'static str,
    pub(crate) kind: Kind,
    value_name: &'static str,
    choices: &'static [(&'static str, T)],
    unlisted: &'static [&'static str],
    parser: Option<Parser<T>>,
    takes_adjustments: bool,
    is_role: bool,
    is_repeatable: bool,
}

impl<T> Flag<T> {
    /// A flag with a parser of its own, whose error says what the value must be.
    pub const fn new(name: &'static str, help: &'static str, value_name: &'static str, parser: Parser<T>) -> Self {
        Self::choice(name, help, &[]).or(value_name, parser)
    }

    /// One of some words, each with its meaning.
    pub const fn choice(name: &'static str, help: &'static str, choices: &'static [(&'static str, T)]) -> Self {
        Self {
            name,
            default: None,
            help,
            kind: Kind::Value,
            value_name: "NAME",
            choices,
            unlisted: &[],
            parser: None,
            takes_adjustments: false,
            is_role: false,
            is_repeatable: false,
        }
    }

    /// `--adjust` with some `extra` values. It reads as absent for the usual ones, which go into the inference.
    pub const fn adjust(help: &'static str, extra: &'static [(&'static str, T)]) -> Self {
        Self { takes_adjustments: true, ..Self::choice("adjust", help, extra) }
    }

    /// Also takes what `parser` reads, besides the words of a choice.
    #[must_use]
    pub const fn or(self, value_name: &'static str, parser: Parser<T>) -> Self {
        Self { value_name, parser: Some(parser), ..self }
    }

    /// Sets the value, as it would be typed, that is read when the flag is not given.
    #[must_use]
    pub const fn default(self, text: &'static str) -> Self {
        Self { default: Some(text), ..self }
    }

    /// Replaces the help.
    #[must_use]
    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    /// Replaces what stands for the value in the help.
    #[must_use]
    pub const fn value_name(self, value_name: &'static str) -> Self {
        Self { value_name, ..self }
    }

    /// Leaves out of the help the `words` of a shared flag that this procedure does not accept.
    #[must_use]
    pub const fn without(self, words: &'static [&'static str]) -> Self {
        Self { unlisted: words, ..self }
    }

    /// Lists it among the roles in the help.
    #[must_use]
    pub const fn among_roles(self) -> Self {
        Self { is_role: true, ..self }
    }

    /// Lets it be given more than once.
    #[must_use]
    pub const fn repeatable(self) -> Self {
        Self { is_repeatable: true, ..self }
    }

    pub(super) const fn of_kind(self, kind: Kind) -> Self {
        Self { kind, ..self }
    }

    /// The flag without its type.
    pub fn spec(&self) -> Spec {
        let adjustments = Adjustment::ALL.iter().filter(|_| self.takes_adjustments).map(|adjustment| adjustment.name());
        let words = adjustments.chain(self.choices.iter().map(|&(word, _)| word));
        Spec {
            name: self.name,
            help: self.help,
            kind: self.kind,
            value_name: self.value_name,
            choices: words.filter(|word| !self.unlisted.contains(word)).collect(),
            unlisted: self.unlisted.to_vec(),
            is_closed: self.parser.is_none(),
            default: self.default,
            is_role: self.is_role,
            is_repeatable: self.is_repeatable,
            is_hidden: false,
        }
    }
}

impl<T: Clone> Flag<T> {
    /// The value that `text` stands for; `None` for an adjustment that goes into the inference.
    pub fn read(&self, text: &str) -> Result<Option<T>> {
        if let Some((_, value)) = self.choices.iter().find(|(word, _)| *word == text) {
            return Ok(Some(value.clone()));
        }
        let refuse = |reason: String| match self.spec().choices.join(", ") {
            words if words.is_empty() => Error::setting(self.name, reason),
            words => Error::setting(self.name, format!("{reason}; it also takes {words}")),
        };
        match self.parser {
            Some(parser) => parser(text).map(Some).map_err(refuse),
            None if self.takes_adjustments => Ok(None),
            None => Err(Error::setting(self.name, format!("'{text}' is not offered here"))),
        }
    }
}

impl Flag<bool> {
    /// A flag without a value, which reads as `false` when it is not given.
    pub const fn switch(name: &'static str, help: &'static str) -> Self {
        Self::new(name, help, "", |text| Ok(text == "true")).of_kind(Kind::Switch)
    }
}

impl Flag<f64> {
    /// A finite number.
    pub const fn number(name: &'static str, help: &'static str) -> Self {
        Self::new(name, help, "NUMBER", parse::number)
    }
}

impl Flag<usize> {
    /// A whole number, 0 or more.
    pub const fn integer(name: &'static str, help: &'static str) -> Self {
        Self::new(name, help, "N", parse::integer)
    }
}

impl Flag<Vec<f64>> {
    /// Finite numbers, separated by commas.
    pub const fn numbers(name: &'static str, help: &'static str) -> Self {
        Self::new(name, help, "NUMBERS", parse::numbers)
    }
}

impl Flag<Vec<usize>> {
    /// Whole numbers, separated by commas.
    pub const fn integers(name: &'static str, help: &'static str) -> Self {
        Self::new(name, help, "N,N,..", parse::integers)
    }
}

impl Flag<String> {
    /// Any text, such as the label of a group.
    pub const fn label(name: &'static str, help: &'static str) -> Self {
        Self::new(name, help, "LABEL", parse::label)
    }

    /// The path of a file.
    pub const fn file(name: &'static str, help: &'static str) -> Self {
        Self::new(name, help, "FILE", |path| Ok(path.to_owned())).of_kind(Kind::File)
    }
}

impl Flag<Vec<String>> {
    /// Labels, separated by commas.
    pub const fn labels(name: &'static str, help: &'static str) -> Self {
        Self::new(name, help, "LABELS", parse::labels)
    }
}

impl<T> Flags for Flag<T>
where
    T: Sync,
{
    fn list(&self, specs: &mut Vec<Spec>) {
        specs.push(self.spec());
    }
}

impl<T> Clone for Flag<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Flag<T> {}

impl<T> fmt::Debug for Flag<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "--{}", self.name)
    }
}
