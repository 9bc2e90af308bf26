//! One JSON object, with a line per key and per row.

use std::io::{self, Write};

use permstat::null::{Report, Value};

use super::Envelope;

pub(super) fn print(
    report: &dyn Report,
    envelope: &Envelope,
    out: &mut impl Write,
) -> io::Result<()> {
    let mut fields = envelope.fields(report);
    let warnings = envelope.warnings(report);
    if !warnings.is_empty() {
        fields.push(("warnings".into(), warnings.into()));
    }
    let mut separator = "{";
    for (key, value) in &fields {
        write!(out, "{separator}\n  ")?;
        serde_json::to_writer(&mut *out, key)?;
        out.write_all(b": ")?;
        serde_json::to_writer(&mut *out, value)?;
        separator = ",";
    }
    let rows = report.row_fields();
    if rows.len() > 0 {
        let mut separator = ",\n  \"rows\": [";
        for row in rows {
            write!(out, "{separator}\n    ")?;
            serde_json::to_writer(&mut *out, &Value::Map(row))?;
            separator = ",";
        }
        out.write_all(b"\n  ]")?;
    }
    out.write_all(b"\n}\n")
}
