//! The stub from which editors and type checkers know the package.

use permstat_catalogue::declare::Kind;
use permstat_catalogue::render::wrapped;

use super::{Function, functions};

/// What the package has besides its derived functions, each with its module.
const WRITTEN: [(&str, &str); 9] = [
    ("_distribution", "Distribution"),
    ("_errors", "BeyondReach"),
    ("_errors", "DataError"),
    ("_errors", "PermstatWarning"),
    ("_examples", "example"),
    ("_functions", "run"),
    ("_own_statistic", "permutation_test"),
    ("_plot", "Plot"),
    ("_result", "Result"),
];

/// The text of `permstat/__init__.pyi`.
pub fn stub() -> String {
    let mut text =
        "# Generated from the declarations in crates/catalogue/src by `cargo xtask reference`.\n\n".to_owned();
    text += "from typing import Literal\n\n";
    text.extend(WRITTEN.map(|(module, name)| format!("from .{module} import {name} as {name}\n")));
    text += "from ._typing import Data, Role, Setting\n\n";

    let written = WRITTEN.into_iter().map(|(_, name)| name.to_owned());
    let names = written.chain(functions().flat_map(|function| function.names()));
    let names: Vec<String> = names.map(|name| format!("{name:?},")).collect();
    text += &format!("__all__ = [\n    {}\n]\n\n__version__: str\n", wrapped(&names.join(" "), 4));
    text.extend(functions().map(|function| definition(&function)));
    text
}

fn definition(function: &Function) -> String {
    let names = function.names();
    let mut text = format!("\ndef {}(\n", names[0]);
    text += if function.is_tool() { "    name: str,\n    /,\n    *,\n" } else { "    *arrays: Data,\n" };
    for parameter in &function.parameters {
        let default = if parameter.spec.kind == Kind::Switch { "False" } else { "None" };
        text += &format!("    {}: {} = {default},\n", parameter.keyword(), parameter.annotation());
    }
    let indented = |line: &str| if line.is_empty() { "\n".to_owned() } else { format!("    {line}\n") };
    let description: String = function.description().lines().map(indented).collect();
    text += &format!(") -> {}:\n    \"\"\"{}    \"\"\"\n", function.returns(), description.trim_start());
    text.extend(names[1..].iter().map(|alias| format!("\n{alias} = {}\n", names[0])));
    text
}
