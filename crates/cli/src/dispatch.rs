//! From a command line to an exit status.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::Path;
use std::time::Instant;

use clap::ArgMatches;
use clap_complete::Shell;
use permstat::Error;

use crate::call::{Call, Session};
use crate::declare::options::{OUTPUT, PLOT, THREADS, TIMING};
use crate::declare::{Answer, Procedure, Tool};
use crate::input::nearest;
use crate::output::{self, Destination, Envelope, escape};
use crate::progress::Bar;
use crate::{TOOLS, help, plot, procedures};

const MAX_THREADS: usize = 1024;

/// Where a command runs and prints.
pub struct Console<'a> {
    /// The folder in which relative paths start.
    pub folder: &'a Path,
    /// Standard output.
    pub out: &'a mut (dyn Write + Send),
    /// Standard error.
    pub err: &'a mut (dyn Write + Send),
    /// Whether standard output is a terminal.
    pub out_is_terminal: bool,
    /// Whether standard error is a terminal, on which to draw progress.
    pub err_is_terminal: bool,
}

impl std::fmt::Debug for Console<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Console").field("folder", &self.folder).finish_non_exhaustive()
    }
}

impl Console<'_> {
    /// A failure to write to standard error has nowhere to be reported.
    fn tell(&mut self, kind: &str, message: &str) {
        let _ = writeln!(self.err, "{kind}: {}", escape::terminal(message));
    }
}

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
    let (mut out, mut err) = (Vec::new(), Vec::new());
    let status = run(
        &arguments,
        Console { folder, out: &mut out, err: &mut err, out_is_terminal: false, err_is_terminal: false },
    );
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Captured { status, out: text(&out), err: text(&err) }
}

/// Runs a command line, without the program's name, and returns the exit status.
pub fn run(arguments: &[OsString], mut console: Console<'_>) -> u8 {
    let (message, status) = match dispatch(arguments, &mut console) {
        Ok(()) => return 0,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => return 0,
        Err(Failure::Usage(error)) => {
            let stream = if error.use_stderr() { console.err } else { console.out };
            let text = error.render().to_string();
            let _ = text.lines().try_for_each(|line| writeln!(stream, "{}", escape::terminal(line)));
            return if error.use_stderr() { 2 } else { 0 };
        }
        Err(Failure::Output(error)) => (format!("cannot write the result: {error}"), 1),
        Err(Failure::Call(message)) => (message, 2),
        Err(Failure::Analysis(Error::Setting { setting, reason, .. })) if reason == "is required" => {
            (format!("--{setting} is required"), 2)
        }
        Err(Failure::Analysis(error @ Error::Setting { .. })) => (format!("--{error}"), 2),
        Err(Failure::Analysis(error)) if error.is_beyond_reach() => (with_flags(&error), 1),
        Err(Failure::Analysis(error)) => (error.to_string(), if error.is_wrong_call() { 2 } else { 1 }),
    };
    console.tell("error", &message);
    status
}

fn with_flags(error: &Error) -> String {
    let message = error.to_string().replace("max-work or max-memory", "--max-work or --max-memory");
    match error {
        Error::BeyondReach { instead: Some(method), .. } => {
            message.replace(&format!("the {method} method, or"), &format!("--method {method}, or"))
        }
        _ => message,
    }
}

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    Usage(#[from] clap::Error),
    #[error("{0}")]
    Call(String),
    #[error(transparent)]
    Analysis(#[from] Error),
    #[error(transparent)]
    Output(#[from] io::Error),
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
            let command = match target {
                Target::Procedure(procedure) => help::of_procedure(procedure),
                Target::Tool(tool) => help::of_tool(tool),
            };
            in_pool(target, &command.try_get_matches_from(arguments)?, console)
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
    let matches = help::root().no_binary_name(true).try_get_matches_from(arguments)?;
    if let Some(&shell) =
        matches.subcommand_matches("completions").and_then(|matches| matches.get_one::<Shell>("SHELL"))
    {
        return Ok(console.out.write_all(&help::completions(shell))?);
    }
    let words = matches.subcommand_matches("list").and_then(|matches| matches.get_many::<String>("WORD"));
    let words: Vec<String> = words.into_iter().flatten().cloned().collect();
    match help::list(&words) {
        lines if lines.is_empty() => Err(Error::data(format!("no procedure matches '{}'", words.join(" "))).into()),
        lines => Ok(console.out.write_all(lines.as_bytes())?),
    }
}

fn in_pool(target: Target, matches: &ArgMatches, console: &mut Console<'_>) -> Result<(), Failure> {
    let threads = Session::new(None, matches, console.folder)?.value(THREADS)?;
    if threads.is_some_and(|threads| !(1..=MAX_THREADS).contains(&threads)) {
        return Err(Error::setting("threads", format!("must be from 1 to {MAX_THREADS}")).into());
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).stack_size(8 << 20).build();
    let pool = pool.map_err(|error| Error::data(format!("cannot start the threads: {error}; lower --threads")))?;
    pool.install(|| execute(target, matches, console))
}

fn execute(target: Target, matches: &ArgMatches, console: &mut Console<'_>) -> Result<(), Failure> {
    let (name, procedure) = match target {
        Target::Procedure(procedure) => (procedure.name, Some(procedure)),
        Target::Tool(tool) => (tool.name, None),
    };
    let mut session = Session::new(procedure, matches, console.folder)?;
    let (output, picture) = (Destination::of(&session, OUTPUT)?, Destination::of(&session, PLOT)?);

    let bar = console.err_is_terminal.then(|| Bar::watching(&mut session.limits));
    let start = Instant::now();
    let answer = match target {
        Target::Procedure(procedure) => (procedure.run)(&Call::new(&session)),
        Target::Tool(tool) => (tool.run)(&Call::new(&session), matches),
    };
    let (elapsed, read) = (start.elapsed(), session.read_time.get());
    drop(bar);

    let (notes, warnings) = session.settings.remarks.take();
    notes.iter().for_each(|note| console.tell("note", note));
    let answer = answer.and_then(|answer| finish(answer, procedure, &session, picture.is_some()));
    let (answer, svg) = answer.inspect_err(|_| warnings.iter().for_each(|warning| console.tell("warning", warning)))?;
    let envelope = Envelope {
        procedure: name,
        dropped_rows: procedure.map(|_| session.dropped_rows.get()),
        warnings,
        timing: session.text(TIMING.name).map(|_| [read, elapsed.saturating_sub(read)]),
    };
    let is_on_screen = console.out_is_terminal && console.err_is_terminal && output.is_none();
    for (kind, message) in envelope.asides(&answer, session.format, is_on_screen) {
        console.tell(kind, &message);
    }
    if let (Some(picture), Some(svg)) = (picture, svg) {
        picture.replace(|out| out.write_all(svg.as_bytes()))?;
    }
    let print = |out: &mut dyn Write| output::print(&answer, &envelope, session.format, out);
    Ok(match output {
        Some(output) => output.replace(print),
        None => print(console.out),
    }?)
}

/// Checks that every flag had its part in the answer, and draws it if that is wanted.
fn finish(
    answer: Answer,
    procedure: Option<&Procedure>,
    session: &Session,
    is_drawn: bool,
) -> Result<(Answer, Option<String>), Error> {
    session.check_all_read()?;
    let (Some(procedure), Answer::Report(report)) = (procedure, &answer) else {
        return Ok((answer, None));
    };
    session.check_effects(procedure, &**report)?;
    let svg = is_drawn.then(|| plot::svg(&**report)).transpose()?;
    Ok((answer, svg))
}
