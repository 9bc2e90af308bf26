//! The options that every command has: for reading and limits.

use permstat_frames::{Delimiter, Encoding, Mark, encoding_named};

use super::{Flag, Flags, parse};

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
        encoding_named(text).ok_or_else(|| format!("'{text}' is not a known encoding"))
    });
pub(crate) const SKIP: Flag<usize> = Flag::integer("skip", "The number of lines of FILE above its header");
pub(crate) const MISSING: Flag<Vec<String>> =
    Flag::labels("missing", "What else marks a missing value, besides empty, NA and NaN");
pub(crate) const SHEET: Flag<String> =
    Flag::label("sheet", "The sheet of a workbook, by name or number").value_name("NAME");

/// Asks for the time taken.
pub const TIMING: Flag<bool> = Flag::switch("timing", "Adds the seconds spent reading and computing");

/// The size of the pool, which a front end makes.
pub const THREADS: Flag<usize> = Flag::integer("threads", "The number of threads [default: one per core]");

/// The limit on work.
pub const MAX_WORK: Flag<f64> = Flag::new(
    "max-work",
    "The most steps, of about a nanosecond, for an exact method [default: 60G]",
    "AMOUNT",
    parse::amount,
);
/// The limit on memory, to which a front end may also hold its process.
pub const MAX_MEMORY: Flag<f64> = Flag::new(
    "max-memory",
    "The most bytes for the whole run [default: 4G for each computation]",
    "AMOUNT",
    parse::amount,
);

/// How files are read.
pub const READING: &[&dyn Flags] = &[&DELIMITER, &DECIMAL, &ENCODING, &SKIP, &MISSING, &SHEET];
/// What a computation may take.
pub const LIMITS: &[&dyn Flags] = &[&MAX_WORK, &MAX_MEMORY];
