//! The project's own chores: `cargo xtask TASK`.
#![allow(clippy::print_stdout, clippy::print_stderr, reason = "this is a command")]

mod accuracy;
mod api;
mod errata;
#[cfg(test)]
mod floors;
mod generated;
mod pin;
mod python;
mod readmes;
mod reference;
mod simulation;
mod tables;

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

type Result<T = (), E = Box<dyn Error>> = std::result::Result<T, E>;

/// A task's name, what it does, and its function of the further arguments.
type Task = (&'static str, &'static str, fn(&[String]) -> Result);

const TASKS: &[Task] = &[
    ("tables", "Regenerates fixtures/tables and docs/errata.md; --check only compares", tables::run),
    ("accuracy", "Compares the methods for small p-values with the exact one; --seeds N sets the runs", accuracy::run),
    (
        "reference",
        "Regenerates docs/procedures, the crates' READMEs and Python's stub and examples; --check only compares",
        reference::run,
    ),
    (
        "api",
        "Checks the released API and lists the present one; --check only compares, --release promises it",
        api::run,
    ),
    ("pin", "Adds the result of the call that follows to fixtures/pins", pin::run),
    ("calibrate", "Simulates the level of every procedure, or of those named", simulation::calibrate::run),
    ("sweep", "Runs the default method of every procedure, or of those named, at real sizes", simulation::sweep::run),
    (
        "silences",
        "Measures how long each procedure leaves its watcher unasked; --rows N sets the size",
        simulation::silences::run,
    ),
    ("race", "Times a release build against R and Python; --help has the options", race),
];

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Some((_, _, task)) = TASKS.iter().find(|(name, ..)| arguments.first().is_some_and(|first| first == name))
    else {
        eprintln!("Usage: cargo xtask TASK\n");
        TASKS.iter().for_each(|(name, about, _)| eprintln!("  {name:10} {about}"));
        return ExitCode::from(2);
    };
    task(&arguments[1..]).map_or_else(
        |error| {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

fn race(arguments: &[String]) -> Result {
    let succeed = |command: &mut Command| match command.current_dir(root()).status()? {
        status if status.success() => Ok(()),
        status => Err(format!("{} ended with {status}", command.get_program().display()).into()),
    };
    let built: Result = succeed(Command::new(env!("CARGO")).args(["build", "--release", "--package", "permstat-cli"]));
    built.and_then(|()| {
        succeed(Command::new("python3").args(["benches/race", "target/release/permstat"]).args(arguments))
    })
}

/// Whether a package serves the front ends alone, so that its API is not promised.
fn is_unpromised(package: &str) -> bool {
    ["permstat-frames", "permstat-render", "permstat-catalogue", "permstat-cli", "permstat-python"].contains(&package)
}

/// The root of the workspace.
fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// The entries of a folder, in order of their names.
fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = std::fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}

/// What the `permstat` command prints when it is run in `folder`.
fn permstat<'a>(folder: &Path, arguments: impl IntoIterator<Item = &'a str>) -> Result<String> {
    let run = permstat_cli::capture(folder, arguments);
    if run.status == 0 { Ok(run.out) } else { Err(run.err.into()) }
}
