//! The functions that Python is to define.

use permstat_catalogue::declare::Kind;
use pyo3::prelude::*;

use crate::interface::{Function, Parameter, Samples, functions};

/// A procedure or a tool.
#[pyclass(frozen, get_all, module = "permstat._native")]
pub(super) struct Declaration {
    command: &'static str,
    names: Vec<String>,
    docstring: String,
    is_tool: bool,
    returns: &'static str,
    leading_role: &'static str,
    samples: &'static str,
    keywords: Vec<Keyword>,
}

/// One of its flags.
#[pyclass(frozen, get_all, module = "permstat._native")]
#[derive(Clone)]
pub(super) struct Keyword {
    name: String,
    flag: &'static str,
    kind: &'static str,
    annotation: String,
    takes_several: bool,
    takes_ranges: bool,
    is_repeatable: bool,
}

/// Every procedure, and then every tool.
#[pyfunction]
pub(super) fn declarations() -> Vec<Declaration> {
    functions().map(|function| Declaration::of(&function)).collect()
}

impl Declaration {
    fn of(function: &Function) -> Self {
        Self {
            command: function.command(),
            names: function.names(),
            docstring: function.docstring(),
            is_tool: function.is_tool(),
            returns: function.returns(),
            leading_role: function.leading_role(),
            samples: match function.samples() {
                Samples::Groups => "groups",
                Samples::Pair => "pair",
                Samples::Raters => "raters",
                Samples::Refused => "refused",
            },
            keywords: function.parameters.iter().map(Keyword::of).collect(),
        }
    }
}

impl Keyword {
    fn of(parameter: &Parameter) -> Self {
        Self {
            name: parameter.keyword(),
            flag: parameter.spec.name,
            kind: match parameter.spec.kind {
                Kind::Switch => "switch",
                Kind::Value => "value",
                Kind::Columns => "role",
                Kind::File => "source",
            },
            annotation: parameter.annotation(),
            takes_several: parameter.takes_several(),
            takes_ranges: parameter.takes_ranges,
            is_repeatable: parameter.spec.is_repeatable,
        }
    }
}
