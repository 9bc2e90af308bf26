//! The flags that the command itself reads: for printing and threads.

use permstat_catalogue::declare::options::{THREADS, TIMING};
use permstat_catalogue::declare::{Flag, Flags};
use permstat_catalogue::render::Format;

pub(crate) const FORMAT: Flag<Format> = Flag::choice(
    "format",
    "The form of the result [default: text, or by the extension of --output]",
    &[
        ("text", Format::Text),
        ("json", Format::Json),
        ("csv", Format::Csv),
        ("tsv", Format::Tsv),
        ("markdown", Format::Markdown),
        ("latex", Format::Latex),
    ],
);
pub(crate) const JSON: Flag<bool> = Flag::switch("json", "Short for --format json");
pub(crate) const OUTPUT: Flag<String> =
    Flag::file("output", "Writes the result to a file, which is replaced only on success");
pub(crate) const PLOT: Flag<String> = Flag::file("plot", "Draws the result as SVG").value_name("FILE.svg");

/// How the result is printed.
pub(crate) const PRINTING: &[&dyn Flags] = &[&FORMAT, &JSON, &OUTPUT, &TIMING];

/// The flags that are not handed on to the catalogue.
pub(crate) const OWN: [&str; 5] = [FORMAT.name, JSON.name, OUTPUT.name, PLOT.name, THREADS.name];
