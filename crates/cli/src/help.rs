//! The parsers, and the help that they print.

use clap::{Arg, Command, ValueHint};
use clap_complete::Shell;

use crate::declare::options::{DRAWING, LIMITS, PRINTING, READING};
use crate::declare::{Flags, Procedure, Spec, Tool};
use crate::{FAMILIES, TOOLS, procedures};

const WIDTH: usize = 100;
const ABOUT: &str = "Permutation, exact and rank-based statistics on data files";
pub(crate) const TOOLS_TITLE: &str = "Null distributions";

fn under(heading: &'static str, flags: &dyn Flags) -> impl Iterator<Item = Arg> {
    flags.specs().into_iter().map(move |spec| spec.arg().help_heading(heading))
}

fn named(name: &'static str, summary: &'static str) -> Command {
    Command::new(name)
        .bin_name(format!("permstat {name}"))
        .about(summary)
        .max_term_width(WIDTH)
        .arg_required_else_help(true)
}

/// The parser of one procedure.
pub(crate) fn of_procedure(procedure: &Procedure) -> Command {
    let Procedure { name, summary, about, example, aliases, .. } = *procedure;
    let file = Arg::new("FILE").required(true).value_hint(ValueHint::FilePath);
    let (roles, options): (Vec<Spec>, Vec<Spec>) = procedure.specs().into_iter().partition(|spec| spec.is_role);
    let also = if aliases.is_empty() { String::new() } else { format!("Also called: {}\n\n", aliases.join(", ")) };
    named(name, summary)
        .visible_aliases(aliases)
        .help_template(format!("{{about}}\n\n{}\n\n{{usage-heading}} {{usage}}\n\n{{all-args}}\n\n{also}Example:\n  permstat {name} {example}\n", wrapped(about, 0)))
        .override_usage(format!("permstat {name} FILE [ROLES] [OPTIONS]"))
        .disable_help_flag(true)
        .arg(file.help("Delimited text with a header, also gzipped; an xlsx workbook; or - for standard input"))
        .args(roles.iter().map(|spec| spec.arg().help_heading("Roles (several columns: a,b,c or first:last)")))
        .args(options.iter().map(|spec| spec.arg().help_heading("Options")))
        .args(under("Reading (detected unless given)", &READING))
        .args(under("Output", &PRINTING).chain(under("Output", &DRAWING)))
        .arg(Arg::new("help").short('h').long("help").help("Prints this help").action(clap::ArgAction::Help).help_heading("Output"))
        .args(under("Limits", &LIMITS))
}

/// The parser of one tool.
pub(crate) fn of_tool(tool: &Tool) -> Command {
    let examples: Vec<String> =
        tool.examples.iter().map(|example| format!("  permstat {} {example}", tool.name)).collect();
    let common = under("Output", &PRINTING).chain(under("Limits", &LIMITS));
    let command = named(tool.name, tool.summary).after_help(format!("Examples:\n{}", examples.join("\n")));
    (tool.command)(command).args(common.map(|arg| arg.global(true)))
}

/// The parser of everything but the procedures and tools.
pub(crate) fn root() -> Command {
    let list = named("list", "Lists the procedures, a line each").arg_required_else_help(false);
    let words = Arg::new("WORD").num_args(0..).help("Shows only those that have all these words in their description");
    let shell = Arg::new("SHELL").required(true).value_parser(clap::value_parser!(Shell));
    Command::new("permstat")
        .version(env!("CARGO_PKG_VERSION"))
        .override_usage("permstat PROCEDURE FILE [ROLES] [OPTIONS]")
        .override_help(overview())
        .arg_required_else_help(true)
        .subcommand(list.arg(words))
        .subcommand(named("completions", "Prints a script that completes commands in a shell").arg(shell))
}

/// The script that completes commands in `shell`.
pub(crate) fn completions(shell: Shell) -> Vec<u8> {
    let commands = procedures().map(of_procedure).chain(TOOLS.iter().map(of_tool));
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut root().subcommands(commands), "permstat", &mut script);
    script
}

fn overview() -> String {
    let families =
        FAMILIES.iter().map(|family| (family.title, family.procedures().map(|procedure| procedure.name).collect()));
    let tools = (TOOLS_TITLE, TOOLS.iter().map(|tool| tool.name).collect::<Vec<_>>());
    let mut text = format!("{ABOUT}\n\nUsage: permstat PROCEDURE FILE [ROLES] [OPTIONS]\n\n");
    for (title, names) in families.chain([tools]).filter(|(_, names)| !names.is_empty()) {
        text += &format!("{title:22}{}\n", wrapped(&names.join(", "), 22));
    }
    text + "\n  permstat PROCEDURE --help    what it tests, its flags and an example\
            \n  permstat list [WORD]         a line on each procedure, or on those that match\
            \n  permstat completions SHELL   a completion script for bash, zsh, fish, elvish or powershell\
            \n  permstat --version\n"
}

/// A line on each command whose description has all the `words`, under its family.
pub(crate) fn list(words: &[String]) -> String {
    let plain = |text: &str| text.to_lowercase().replace(['-', '–', '_'], " ");
    let line = |title: &str, name: &str, summary: &str, more: &[&str]| {
        let description = plain(&[title, name, summary, &more.join(" ")].join(" "));
        words.iter().all(|word| description.contains(&plain(word))).then(|| format!("  {name:24}{summary}\n"))
    };
    let families = FAMILIES.iter().map(|family| {
        let lines = family.procedures().filter_map(|&Procedure { name, summary, about, aliases, peers, .. }| {
            line(family.title, name, summary, &[about, &aliases.join(" "), peers.r, peers.python])
        });
        (family.title, lines.collect::<String>())
    });
    let tools = TOOLS.iter().filter_map(|tool| line(TOOLS_TITLE, tool.name, tool.summary, &[])).collect();
    let sections = families.chain([(TOOLS_TITLE, tools)]).filter(|(_, lines)| !lines.is_empty());
    sections.map(|(title, lines)| format!("{title}\n{lines}")).collect()
}

/// `text` broken into lines, all but the first indented.
pub(crate) fn wrapped(text: &str, indent: usize) -> String {
    let (mut lines, mut column) = (String::new(), indent);
    for word in text.split_whitespace() {
        let length = word.chars().count();
        if column > indent && column + 1 + length > WIDTH {
            lines += &format!("\n{:indent$}", "");
            column = indent;
        } else if column > indent {
            lines.push(' ');
            column += 1;
        }
        lines += word;
        column += length;
    }
    lines
}
