//! One JSON object, with a line per key and per row.

use std::io::{self, Write};

use permstat_null::{Report, Value};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

use crate::Envelope;

pub(crate) fn print(report: &dyn Report, envelope: &Envelope, out: &mut impl Write) -> io::Result<()> {
    let mut fields = envelope.fields(report);
    let warnings = envelope.warnings(report);
    if !warnings.is_empty() {
        fields.push(("warnings".into(), warnings.into()));
    }
    let mut separator = "{";
    for (key, value) in &fields {
        write!(out, "{separator}\n  ")?;
        write_value(out, key)?;
        out.write_all(b": ")?;
        write_value(out, value)?;
        separator = ",";
    }
    let rows = report.row_fields();
    if rows.len() > 0 {
        let mut separator = ",\n  \"rows\": [";
        for row in rows {
            write!(out, "{separator}\n    ")?;
            write_value(out, &Value::Map(row))?;
            separator = ",";
        }
        out.write_all(b"\n  ]")?;
    }
    out.write_all(b"\n}\n")
}

fn write_value(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    Ok(value.serialize(&mut Serializer::with_formatter(out, ControlsEscaped))?)
}

/// JSON must escape the first 32 control characters only, but a terminal obeys the others too.
struct ControlsEscaped;

impl Formatter for ControlsEscaped {
    fn write_string_fragment<W: ?Sized + Write>(&mut self, out: &mut W, fragment: &str) -> io::Result<()> {
        if fragment.bytes().all(|byte| byte < 0x7F) {
            return out.write_all(fragment.as_bytes());
        }
        fragment.chars().try_for_each(|character| match character.is_control() {
            true => write!(out, "\\u{:04x}", u32::from(character)),
            false => write!(out, "{character}"),
        })
    }
}
