//! From a command line to an exit status.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;

use clap_complete::Shell;
use permstat_catalogue::frames::nearest;
use permstat_catalogue::{Error, Procedure, TOOLS, Tool, procedures};

use crate::arguments::Arguments;
use crate::execute::execute;
use crate::failure::Failure;
use crate::{Console, help, parser};

/// What a command printed, and its exit status.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Captured {
    /// 0 with a result, 2 for a wrong call, 1 otherwise.
    pub status: u8,
    /// Standard output.
    pub out: String,
    /// Standard error.
    pub err: String,
}

/// Runs a command line in `folder`, without the program's name, and keeps what it prints.
pub fn capture(folder: &Path, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Captured {
    let arguments: Vec<OsString> = arguments.into_iter().map(Into::into).collect();
    let mut out = Vec::new();
    let mut err = Vec::new();
    let status = run(
        &arguments,
        Console {
            folder,
            out: &mut out,
            err: &mut err,
            out_is_terminal: false,
            err_is_terminal: false,
            owns_process: false,
        },
    );
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Captured { status, out: text(&out), err: text(&err) }
}

/// As [`run`], on the standard streams of a process that does nothing else.
pub fn run_in_process(arguments: &[OsString]) -> u8 {
    let console = Console {
        folder: Path::new(""),
        out: &mut io::stdout(),
        err: &mut io::stderr(),
        out_is_terminal: io::stdout().is_terminal(),
        err_is_terminal: io::stderr().is_terminal(),
        owns_process: true,
    };
    run(arguments, console)
}

/// Runs a command line, without the program's name, and returns the exit status.
pub fn run(arguments: &[OsString], mut console: Console<'_>) -> u8 {
    dispatch(arguments, &mut console).map_or_else(|failure| failure.tell(console), |()| 0)
}

#[derive(Clone, Copy)]
enum Target {
    Procedure(&'static Procedure),
    Tool(&'static Tool),
}

impl Target {
    fn all() -> impl Iterator<Item = (&'static str, Self)> {
        let names = procedures().map(|procedure| (procedure.name, Self::Procedure(procedure)));
        let aliases = procedures()
            .flat_map(|procedure| procedure.aliases.iter().map(move |&alias| (alias, Self::Procedure(procedure))));
        names.chain(TOOLS.iter().map(|tool| (tool.name, Self::Tool(tool)))).chain(aliases)
    }
}

/// Builds the parser of the one command that is called, which keeps the start quick.
fn dispatch(arguments: &[OsString], console: &mut Console<'_>) -> Result<(), Failure> {
    let name = arguments.first().map(|name| name.to_string_lossy()).unwrap_or_default();
    if let ("help", [_, topic @ ..]) = (&*name, arguments) {
        return dispatch(&[topic, &["--help".into()]].concat(), console);
    }
    match Target::all().find(|(known, _)| *known == name) {
        Some((_, target)) => {
            let (name, parser) = match target {
                Target::Procedure(procedure) => (procedure.name, parser::of_procedure(procedure)),
                Target::Tool(tool) => (tool.name, parser::of_tool(tool)),
            };
            execute(&Arguments::new(name, &parser.try_get_matches_from(arguments)?), console)
        }
        None if name.is_empty() || name.starts_with('-') || name == "list" || name == "completions" => {
            about_commands(arguments, console)
        }
        None => {
            let near = nearest(&name, Target::all().map(|(known, _)| known).chain(["list", "completions"]));
            let guess = near.map_or(String::new(), |near| format!(" Did you mean '{near}'?"));
            Err(Failure::Call(format!("there is no procedure '{name}'.{guess} `permstat list WORD` searches them")))
        }
    }
}

fn about_commands(arguments: &[OsString], console: &mut Console<'_>) -> Result<(), Failure> {
    let matches = parser::root().no_binary_name(true).try_get_matches_from(arguments)?;
    if let Some(&shell) =
        matches.subcommand_matches("completions").and_then(|matches| matches.get_one::<Shell>("SHELL"))
    {
        return Ok(console.out.write_all(&parser::completions(shell))?);
    }
    let words = matches.subcommand_matches("list").and_then(|matches| matches.get_many::<String>("WORD"));
    let words: Vec<String> = words.into_iter().flatten().cloned().collect();
    match help::list(&words) {
        lines if lines.is_empty() => Err(Error::data(format!("no procedure matches '{}'", words.join(" "))).into()),
        lines => Ok(console.out.write_all(lines.as_bytes())?),
    }
}
