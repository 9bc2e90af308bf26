//! A flag as a keyword.

use permstat_catalogue::declare::{Kind, Spec};

use super::keyword;

/// One keyword of a [`Function`](super::Function).
#[derive(Debug, Clone)]
pub struct Parameter {
    /// Its flag.
    pub spec: Spec,
    /// Whether it is a size of a distribution, which may be a range.
    pub takes_ranges: bool,
    /// Whether every function of its kind has it.
    pub(super) is_common: bool,
}

impl Parameter {
    pub(super) fn new(spec: Spec, is_of_tool: bool, is_common: bool) -> Self {
        let takes_ranges = is_of_tool && matches!(spec.name, "n" | "k" | "sizes");
        Self { spec, takes_ranges, is_common }
    }

    /// Its name in Python.
    pub fn keyword(&self) -> String {
        keyword(self.spec.name)
    }

    /// Whether it takes a list.
    pub fn takes_several(&self) -> bool {
        matches!(self.spec.value_name, "COLUMNS" | "LABELS" | "NUMBERS") || self.spec.value_name.starts_with("N,N")
    }

    /// Its type, by the aliases in `_typing.py`.
    pub fn annotation(&self) -> String {
        match self.spec.kind {
            Kind::Switch => "bool".to_owned(),
            _ => format!("{} | None", self.types().0),
        }
    }

    /// The type of a value that is given: for a type checker, and in words.
    pub(super) fn types(&self) -> (String, String) {
        let Spec { name, kind, value_name, is_closed, is_repeatable, ref choices, .. } = self.spec;
        if is_closed && kind == Kind::Value {
            let words = choices.iter().map(|word| format!("{word:?}")).collect::<Vec<_>>().join(", ");
            return (format!("Literal[{words}]"), format!("{{{words}}}"));
        }
        let (annotation, in_words) = match (kind, value_name) {
            (Kind::Switch, _) => ("bool", "bool"),
            (Kind::Columns, "COLUMNS") => ("Role", "str, list of str, array_like or data frame"),
            (Kind::Columns, _) => ("Role", "str or array_like"),
            (Kind::File, _) if name == "neighbors" => ("Data", "path, sparse matrix or libpysal W"),
            (Kind::File, _) if name == "data" => ("Data", "path or data frame"),
            (Kind::File, _) => ("Data", "path, data frame or array_like"),
            _ if is_repeatable && value_name != "LABELS" => ("Setting", "str, list of str or dict"),
            (_, "CHAR") => ("str", "str"),
            _ if !choices.is_empty() => ("Setting", "str or float"),
            (_, "N" | "K") if self.takes_ranges => ("Setting", "int or range"),
            (_, "N" | "K" | "J" | "R") => ("float | str", "int"),
            (_, "NUMBER" | "LEVEL" | "RHO") => ("float | str", "float"),
            (_, "AMOUNT") => ("float | str", "float or str"),
            (_, "NUMBERS") => ("Setting", "list of float"),
            (_, "LABELS") => ("Setting", "list of labels"),
            (_, "LABEL") => ("Setting", "label"),
            _ if self.takes_several() => ("Setting", "list of int"),
            _ => ("Setting", "str"),
        };
        (annotation.to_owned(), in_words.to_owned())
    }
}
