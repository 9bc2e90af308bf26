//! The parsers, from the declarations.

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Arg, ArgAction, Command, ValueHint};
use clap_complete::Shell;
use permstat_catalogue::declare::options::{LIMITS, READING, THREADS};
use permstat_catalogue::declare::{Flags, Kind, Spec};
use permstat_catalogue::render::{WIDTH, wrapped};
use permstat_catalogue::{Procedure, Subject, TOOLS, Tool, procedures};

use crate::help;
use crate::options::{PLOT, PRINTING};

/// The name of the argument that is the data.
pub(crate) const FILE: &str = "FILE";

/// The parser of one procedure.
pub(crate) fn of_procedure(procedure: &Procedure) -> Command {
    let Procedure { name, summary, about, example, aliases, .. } = *procedure;
    let file = Arg::new(FILE).required(true).value_hint(ValueHint::FilePath);
    let help = Arg::new("help").short('h').long("help").help("Prints this help").action(ArgAction::Help);
    let (roles, options): (Vec<Spec>, Vec<Spec>) = procedure.specs().into_iter().partition(|spec| spec.is_role);
    let about = wrapped(about, 0);
    let also = if aliases.is_empty() { String::new() } else { format!("Also called: {}\n\n", aliases.join(", ")) };
    let ending = format!("{also}Example:\n  permstat {name} {example}\n");
    named(name, summary)
        .visible_aliases(aliases)
        .help_template(format!("{{about}}\n\n{about}\n\n{{usage-heading}} {{usage}}\n\n{{all-args}}\n\n{ending}"))
        .override_usage(format!("permstat {name} FILE [ROLES] [OPTIONS]"))
        .disable_help_flag(true)
        .arg(file.help("Delimited text with a header, also gzipped; an xlsx workbook; or - for standard input"))
        .args(under("Roles (several columns: a,b,c or first:last)", roles))
        .args(under("Options", options))
        .args(under("Reading (detected unless given)", READING.specs()))
        .args(under("Output", [PRINTING.specs(), PLOT.specs()].concat()))
        .arg(help.help_heading("Output"))
        .args(limits())
}

/// The parser of one tool, with a subcommand for each of its subjects.
pub(crate) fn of_tool(tool: &Tool) -> Command {
    let example = |example| format!("  permstat {} {example}", tool.name);
    let examples: Vec<String> = tool.examples.iter().map(example).collect();
    let subcommand =
        |subject: Subject| Command::new(subject.name).about(subject.about).args(subject.specs.iter().map(arg));
    named(tool.name, tool.summary)
        .after_help(format!("Examples:\n{}", examples.join("\n")))
        .subcommand_required(true)
        .subcommand_value_name("DISTRIBUTION")
        .subcommand_help_heading("Distributions")
        .subcommands((tool.subjects)().into_iter().map(subcommand))
        .args(under("Output", PRINTING.specs()).chain(limits()).map(|arg| arg.global(true)))
}

/// The parser of everything but the procedures and tools.
pub(crate) fn root() -> Command {
    let list = named("list", "Lists the procedures, a line each").arg_required_else_help(false);
    let words = Arg::new("WORD").num_args(0..).help("Shows only those that have all these words in their description");
    let shell = Arg::new("SHELL").required(true).value_parser(clap::value_parser!(Shell));
    Command::new("permstat")
        .version(env!("CARGO_PKG_VERSION"))
        .override_usage("permstat PROCEDURE FILE [ROLES] [OPTIONS]")
        .override_help(help::overview())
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

fn named(name: &'static str, summary: &'static str) -> Command {
    Command::new(name)
        .bin_name(format!("permstat {name}"))
        .about(summary)
        .max_term_width(WIDTH)
        .arg_required_else_help(true)
}

fn limits() -> impl Iterator<Item = Arg> {
    under("Limits", [THREADS.specs(), LIMITS.specs()].concat())
}

fn under(heading: &'static str, specs: Vec<Spec>) -> impl Iterator<Item = Arg> {
    specs.into_iter().map(move |spec| arg(&spec).help_heading(heading))
}

fn arg(spec: &Spec) -> Arg {
    let mut help = spec.help.to_owned();
    if !spec.is_closed && !spec.choices.is_empty() {
        help += &format!(" [also: {}]", spec.choices.join(", "));
    }
    help.extend(spec.default.map(|default| format!(" [default: {default}]")));
    let arg = Arg::new(spec.name).long(spec.name).help(help).hide(spec.is_hidden);
    let arg = if spec.is_repeatable { arg.action(ArgAction::Append) } else { arg };
    match spec.kind {
        Kind::Switch => arg.action(ArgAction::SetTrue),
        Kind::Value if spec.is_closed => {
            let unlisted = spec.unlisted.iter().map(|word| PossibleValue::new(word).hide(true));
            let words = spec.choices.iter().map(PossibleValue::new).chain(unlisted);
            arg.value_name(spec.value_name).value_parser(PossibleValuesParser::new(words))
        }
        Kind::Value => arg.value_name(spec.value_name).allow_hyphen_values(true),
        Kind::Columns => arg.value_name(spec.value_name),
        Kind::File => arg.value_name(spec.value_name).value_hint(ValueHint::FilePath),
    }
}
