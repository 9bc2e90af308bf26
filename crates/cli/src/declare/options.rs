//! The options that every command has: for reading, printing and limits.

use encoding_rs::Encoding;

use super::{Flag, Flags, parse};
use crate::input::{Delimiter, Mark};
use crate::output::Format;

pub(crate) const DELIMITER: Flag<Delimiter> = Flag::choice(
    "delimiter",
    "The character between cells",
    &[
        ("comma", Delimiter::Byte(b',')),
        ("semicolon", Delimiter::Byte(b';')),
        ("tab", Delimiter::Byte(b'\t')),
        ("whitespace", Delimiter::Whitespace),
        ("none", Delimiter::None),
    ],
)
.or("CHAR", |text| match text.as_bytes() {
    b"\\t" => Ok(Delimiter::Byte(b'\t')),
    b" " | b"space" => Ok(Delimiter::Whitespace),
    &[byte] if !matches!(byte, b'"' | b'\n' | b'\r') => Ok(Delimiter::Byte(byte)),
    _ => Err(format!("'{text}' is not one ASCII character other than a quote")),
});
pub(crate) const DECIMAL: Flag<Mark> = Flag::new(
    "decimal",
    "The decimal mark, point or comma; the other may separate thousands",
    "MARK",
    |text| match text {
        "." | "point" | "dot" => Ok(Mark::Point),
        "," | "comma" => Ok(Mark::Comma),
        _ => Err(format!("'{text}' is neither point nor comma")),
    },
);
pub(crate) const ENCODING: Flag<&Encoding> =
    Flag::new("encoding", "The text encoding, such as utf-8, windows-1250 or shift_jis", "NAME", |text| {
        let known = |name: &str| Encoding::for_label_no_replacement(name.as_bytes());
        known(text).or_else(|| known(&text.replace('-', ""))).ok_or_else(|| format!("'{text}' is not a known encoding"))
    });
pub(crate) const SKIP: Flag<usize> = Flag::integer("skip", "The number of lines of FILE above its header");
pub(crate) const MISSING: Flag<Vec<String>> =
    Flag::labels("missing", "What else marks a missing value, besides empty, NA and NaN");
pub(crate) const SHEET: Flag<String> =
    Flag::label("sheet", "The sheet of a workbook, by name or number").value_name("NAME");

pub(crate) const FORMAT: Flag<Format> = Flag::choice(
    "format",
    "The form of the result [default: text, or by the extension of --output]",
    &[
        ("text", Format::Text),
        ("json", Format::Json),
        ("csv", Format::Csv),
        ("markdown", Format::Markdown),
        ("latex", Format::Latex),
    ],
);
pub(crate) const JSON: Flag<bool> = Flag::switch("json", "Short for --format json");
pub(crate) const OUTPUT: Flag<String> =
    Flag::file("output", "Writes the result to a file, which is replaced only on success");
pub(crate) const PLOT: Flag<String> = Flag::file("plot", "Draws the result as SVG").value_name("FILE.svg");
pub(crate) const TIMING: Flag<bool> = Flag::switch("timing", "Adds the seconds spent reading and computing");

pub(crate) const THREADS: Flag<usize> = Flag::integer("threads", "The number of threads [default: one per core]");
pub(crate) const MAX_WORK: Flag<f64> = Flag::new(
    "max-work",
    "The most steps, of about a nanosecond, for an exact method [default: 60G]",
    "AMOUNT",
    parse::amount,
);
pub(crate) const MAX_MEMORY: Flag<f64> =
    Flag::new("max-memory", "The most bytes for a computation [default: 4G]", "AMOUNT", parse::amount);

/// How files are read.
pub const READING: &[&dyn Flags] = &[&DELIMITER, &DECIMAL, &ENCODING, &SKIP, &MISSING, &SHEET];
/// How the result is printed.
pub const PRINTING: &[&dyn Flags] = &[&FORMAT, &JSON, &OUTPUT, &TIMING];
/// How a procedure's result is drawn.
pub const DRAWING: &[&dyn Flags] = &[&PLOT];
/// What a computation may take.
pub const LIMITS: &[&dyn Flags] = &[&THREADS, &MAX_WORK, &MAX_MEMORY];
