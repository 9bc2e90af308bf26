//! The reference page, from the declarations.

use clap::Command;

use crate::declare::shared::offered;
use crate::declare::{Flags, Kind, Peers, Procedure, Spec, Tool};
use crate::help::{TOOLS_TITLE, wrapped};
use crate::output::escape;
use crate::{FAMILIES, TOOLS};

const INTRODUCTION: &str = "# Procedures

<!-- Generated from the declarations in crates/cli/src. -->

Each procedure is called as `permstat NAME FILE [ROLES] [OPTIONS]`. Besides the flags listed here, all take those for
[reading](input.md) and for [output and limits](output.md). One that offers `resample` takes `--resamples` and `--seed`,
and one that offers `exact` takes `--fraction`. The examples run from the root of the repository.
";

/// The text of `docs/procedures.md`.
pub fn reference_page() -> String {
    let link = |name: &str| format!("[{name}](#{name})");
    let mut contents = "\n| family | procedures |\n| --- | --- |\n".to_owned();
    let mut sections = String::new();
    let families = FAMILIES.iter().map(|family| {
        (family.title, family.procedures().map(|procedure| (procedure.name, of_procedure(procedure))).collect())
    });
    let tools: Vec<_> = TOOLS.iter().map(|tool| (tool.name, of_tool(tool))).collect();
    for (title, entries) in families.chain([(TOOLS_TITLE, tools)]).filter(|(_, entries)| !entries.is_empty()) {
        let links: Vec<String> = entries.iter().map(|(name, _)| link(name)).collect();
        contents += &format!("| {title} | {} |\n", links.join(", "));
        sections += &format!("\n## {title}\n");
        sections.extend(entries.iter().map(|(name, entry)| format!("\n### {name}\n\n{entry}")));
    }
    [INTRODUCTION, &contents, &sections].concat()
}

fn of_procedure(procedure: &Procedure) -> String {
    let Procedure { name, aliases, summary, about, methods, example, peers, .. } = *procedure;
    let mut entry = format!("{}\n\n    permstat {name} {example}\n", paragraph(&format!("{summary}. {about}")));
    let declared = procedure.flags.specs();
    let is_shown = |spec: &Spec| spec.is_role || declared.iter().any(|own| own.name == spec.name);
    entry += "\n| flag | meaning |\n| --- | --- |\n";
    entry.extend(procedure.specs().iter().filter(|spec| is_shown(spec)).map(of_flag));
    entry += "\n";

    let Peers { r, python, differences } = peers;
    let quoted =
        |names: &mut dyn Iterator<Item = &str>| names.map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
    let code = |call: &str| if call.is_empty() { String::new() } else { format!("`{call}`") };
    let facts = [
        ("Methods", quoted(&mut offered(methods).filter(|_| !methods.is_empty()).map(|method| method.name()))),
        ("Also called", quoted(&mut aliases.iter().copied())),
        ("R", code(r)),
        ("Python", code(python)),
        ("Differences", escape::markdown(differences)),
    ];
    entry.extend(facts.iter().filter(|(_, fact)| !fact.is_empty()).map(|(topic, fact)| format!("- {topic}: {fact}\n")));
    entry.trim_end().to_owned() + "\n"
}

fn of_flag(spec: &Spec) -> String {
    let free = (spec.kind != Kind::Switch && !spec.is_closed).then_some(spec.value_name);
    let values: Vec<&str> = free.into_iter().chain(spec.choices.iter().copied()).collect();
    let default = spec.default.map_or(String::new(), |default| format!(" [default: {default}]"));
    let meaning = format!("{}{default}", spec.help).replace(" [default: ", ". Default: ");
    let meaning = if meaning.contains("Default: ") { meaning.trim_end_matches(']') } else { &meaning };
    let usage = format!("--{} {}", spec.name, values.join("|"));
    format!("| `{}` | {} |\n", usage.trim_end().replace('|', "\\|"), escape::markdown(meaning))
}

fn of_tool(tool: &Tool) -> String {
    let command = (tool.command)(Command::new(tool.name));
    let mut entry = paragraph(&format!("{}.", tool.summary)) + "\n\n";
    entry.extend(tool.examples.iter().map(|example| format!("    permstat {} {example}\n", tool.name)));
    let flags = |command: &Command| {
        let names = command.get_arguments().filter_map(|arg| Some(format!("`--{}`", arg.get_long()?)));
        names.collect::<Vec<_>>().join(", ")
    };
    if !flags(&command).is_empty() {
        entry += &format!("\nFlags: {}.\n", flags(&command));
    }
    if command.has_subcommands() {
        entry += "\n| distribution | what it is | flags |\n| --- | --- | --- |\n";
    }
    for inner in command.get_subcommands() {
        let about = escape::markdown(&inner.get_about().map(ToString::to_string).unwrap_or_default());
        entry += &format!("| `{}` | {about} | {} |\n", inner.get_name(), flags(inner));
    }
    entry
}

fn paragraph(text: &str) -> String {
    wrapped(&escape::markdown(text), 0)
}
