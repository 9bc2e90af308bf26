//! The example of a command, as a call in Python.

use permstat_catalogue::declare::Kind;

use super::function::Command;
use super::{Function, Parameter};

/// Lines for `doctest`.
pub(super) fn of(function: &Function) -> String {
    let (first, words): (fn(&str) -> String, _) = match function.command {
        Command::Procedure(procedure) => (file, procedure.example),
        Command::Tool(tool) => (|name| format!("{name:?}"), tool.examples.first().copied().unwrap_or_default()),
    };
    let mut parts = words.split(" --");
    let mut arguments: Vec<String> = parts.next().map(first).into_iter().collect();
    for part in parts {
        let (flag, value) = part.split_once(' ').unwrap_or((part, ""));
        // A flag of the command alone, such as the format, has no keyword.
        if let Some(parameter) = function.parameters.iter().find(|parameter| parameter.spec.name == flag) {
            arguments.push(format!("{}={}", parameter.keyword(), literal(parameter, value)));
        }
    }
    let variable = function.returns().to_lowercase();
    let name = &function.names()[0];
    format!(">>> import permstat as ps\n>>> {variable} = ps.{name}({})\n", arguments.join(", "))
}

fn file(path: &str) -> String {
    format!("ps.example({:?})", path.trim_start_matches("fixtures/data/"))
}

/// The natural form of a `value` that was typed.
fn literal(parameter: &Parameter, value: &str) -> String {
    let kind = parameter.spec.kind;
    let single = |text: &str| {
        let is_number = kind == Kind::Value && !parameter.spec.is_closed && text.parse().is_ok_and(f64::is_finite);
        if is_number { text.to_owned() } else { format!("{text:?}") }
    };
    match kind {
        Kind::Switch => "True".to_owned(),
        Kind::File => file(value),
        _ if parameter.takes_several() && value.contains(',') && !value.contains(':') => {
            format!("[{}]", value.split(',').map(single).collect::<Vec<_>>().join(", "))
        }
        _ => single(value),
    }
}
