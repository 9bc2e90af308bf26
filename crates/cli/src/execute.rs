//! From a parsed command line to its printed result.

use std::io::Write;

use permstat_catalogue::declare::options::{MAX_MEMORY, THREADS};
use permstat_catalogue::render::{Document, Format};
use permstat_catalogue::{Error, Limits, Response};

use crate::Console;
use crate::arguments::Arguments;
use crate::destination::Destination;
use crate::failure::Failure;
use crate::memory;
use crate::options::{OUTPUT, PLOT};
use crate::progress::Bar;
use crate::threads::on_threads;

/// Runs the command on a pool of `--threads`, and prints its result.
pub(crate) fn execute(arguments: &Arguments, console: &mut Console<'_>) -> Result<(), Failure> {
    let threads = arguments.value(THREADS)?;
    if let Some(bytes) = arguments.value(MAX_MEMORY)?.filter(|_| console.owns_process) {
        memory::cap(bytes);
    }
    on_threads(threads, || answer(arguments, console))?
}

fn answer(arguments: &Arguments, console: &mut Console<'_>) -> Result<(), Failure> {
    let format = arguments.format()?;
    let output = Destination::of(arguments, OUTPUT, console.folder)?;
    let picture = Destination::of(arguments, PLOT, console.folder)?;
    if output.as_ref().zip(picture.as_ref()).is_some_and(|(output, picture)| output.replaces(picture)) {
        return Err(Error::setting(PLOT.name, "names the same file as --output, and would be overwritten").into());
    }
    let request = arguments.request()?.folder(console.folder).for_plot(picture.is_some());

    let mut limits = Limits::default();
    let bar = console.err_is_terminal.then(|| Bar::watching(&mut limits));
    let Response { document, notes, warnings } = request.limits(limits).run();
    drop(bar);

    console.tell_all("note", &notes);
    let drawn = document.and_then(|document| Ok((picture.is_some().then(|| document.svg()).transpose()?, document)));
    let (svg, document) = drawn.inspect_err(|_| console.tell_all("warning", &warnings))?;
    tell_asides(&document, format, output.is_some(), console);
    if let (Some(picture), Some(svg)) = (picture, svg) {
        picture.write(|out| out.write_all(svg.as_bytes()))?;
    }
    let print = |out: &mut dyn Write| document.print(format, out);
    Ok(match output {
        Some(output) => output.write(print),
        None => print(console.out),
    }?)
}

/// Repeats the result's notes and warnings on standard error, unless one screen would then show them twice.
fn tell_asides(document: &Document, format: Format, goes_to_file: bool, console: &mut Console<'_>) {
    let is_on_screen = console.out_is_terminal && console.err_is_terminal && !goes_to_file;
    if !(is_on_screen && document.says_all(format)) {
        console.tell_all("note", &document.notes(format));
        console.tell_all("warning", &document.warnings());
    }
}
