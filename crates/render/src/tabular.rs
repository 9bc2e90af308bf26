//! A result as tables: CSV and TSV with every digit, Markdown and LaTeX rounded for reading.

use std::f64::consts::LN_10;
use std::io::{self, Write};

use permstat_core::Probability;
use permstat_null::{Fields, RESTATED_COLUMNS, Report, Value};

use crate::{Envelope, escape};

/// The rows of a result that has some, with any overall test beside each; otherwise its overall values as one row.
pub(crate) fn delimited(
    report: &dyn Report,
    envelope: &Envelope,
    delimiter: u8,
    out: &mut impl Write,
) -> io::Result<()> {
    let rows = report.row_fields();
    let fields = flattened(envelope.fields(report));
    let is_tested = fields.iter().any(|(key, value)| key == "p_value" && *value != Value::Null);
    let test = fields.iter().filter(|(key, _)| is_tested && matches!(&**key, "statistic" | "p_value" | "log10_p"));
    let test: Fields = test.map(|(key, value)| (format!("overall_{key}").into(), value.clone())).collect();
    let overall = (rows.len() == 0).then_some(fields);
    let rows = rows.map(|row| row.into_iter().chain(test.iter().cloned()).collect());
    let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(out);
    let mut write = |cells: Vec<String>| {
        writer.write_record(cells).map_err(|error| match error.into_kind() {
            csv::ErrorKind::Io(error) => error,
            kind => io::Error::other(format!("{kind:?}")),
        })
    };
    for (number, row) in overall.into_iter().chain(rows).enumerate() {
        if number == 0 {
            write(row.iter().map(|(key, _)| escape::spreadsheet(key)).collect())?;
        }
        let cell = |(_, value): &(_, Value)| match value {
            Value::Number(_) | Value::Integer(_) => spelt(value, in_full),
            _ => escape::spreadsheet(&spelt(value, in_full)),
        };
        write(row.iter().map(cell).collect())?;
    }
    writer.flush()
}

pub(crate) fn markdown(report: &dyn Report, envelope: &Envelope, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "### {}", escape::markdown(report.title()))?;
    for table in tables(report, envelope) {
        for (number, cells) in table.enumerate() {
            let cells: Vec<String> = cells.iter().map(|cell| escape::markdown(cell)).collect();
            match number {
                0 => writeln!(
                    out,
                    "\n| {} |\n| :--{} |",
                    cells.join(" | "),
                    " | --:".repeat(cells.len().saturating_sub(1))
                )?,
                _ => writeln!(out, "| {} |", cells.join(" | "))?,
            }
        }
    }
    envelope
        .warnings(report)
        .iter()
        .try_for_each(|warning| writeln!(out, "\n**Warning:** {}", escape::markdown(warning)))
}

pub(crate) fn latex(report: &dyn Report, envelope: &Envelope, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "\\noindent\\textbf{{{}}}", escape::latex(report.title()))?;
    for table in tables(report, envelope) {
        for (number, cells) in table.enumerate() {
            let line = cells.iter().map(|cell| escape::latex(cell)).collect::<Vec<_>>().join(" & ");
            match number {
                0 => writeln!(
                    out,
                    "\n\\begin{{tabular}}{{l{}}}\n\\hline\n{line} \\\\\n\\hline",
                    "r".repeat(cells.len().saturating_sub(1))
                )?,
                _ => writeln!(out, "{line} \\\\")?,
            }
        }
        writeln!(out, "\\hline\n\\end{{tabular}}")?;
    }
    envelope.warnings(report).iter().try_for_each(|warning| writeln!(out, "\nWarning: {}", escape::latex(warning)))
}

type Lines<'a> = Box<dyn Iterator<Item = Vec<String>> + 'a>;

/// The overall values, and the rows if there are any, each under a header.
fn tables<'a>(report: &'a dyn Report, envelope: &Envelope) -> Vec<Lines<'a>> {
    let overall = rounded(&flattened(envelope.fields(report))).into_iter().filter(|(_, value)| !value.is_empty());
    let header = vec!["quantity".to_owned(), "value".to_owned()];
    let lines = overall.map(|(key, value)| vec![key.trim_start_matches("details.").to_owned(), value]);
    let mut tables: Vec<Lines<'a>> = vec![Box::new([header].into_iter().chain(lines))];
    if let Some(first) = report.row_fields().next() {
        // All rows have the same keys, so only a result with this column needs a pass over them.
        let errors = first.iter().position(|(key, _)| key == "error");
        let has_errors = errors.is_some_and(|at| report.row_fields().any(|row| row[at].1 != Value::Null));
        let is_shown =
            move |(key, _): &(String, String)| !RESTATED_COLUMNS.contains(&&**key) && (has_errors || key != "error");
        let shown = move |row: &Fields| rounded(row).into_iter().filter(is_shown);
        let header = shown(&first).map(|(key, _)| key).collect();
        let lines = report.row_fields().map(move |row| shown(&row).map(|(_, value)| value).collect());
        tables.push(Box::new([header].into_iter().chain(lines)));
    }
    tables
}

/// Nested values under keys such as `details.z`.
fn flattened(fields: Fields) -> Fields {
    let spread = |(key, value): (std::borrow::Cow<'static, str>, Value)| match value {
        Value::Map(inner) => {
            flattened(inner).into_iter().map(|(part, value)| (format!("{key}.{part}").into(), value)).collect()
        }
        value => vec![(key, value)],
    };
    fields.into_iter().flat_map(spread).collect()
}

/// The p-value is spelt from its logarithm where it underflows, so that needs no column.
fn rounded(fields: &Fields) -> Vec<(String, String)> {
    let log10_p = fields.iter().find(|(key, _)| key == "log10_p").map(|(_, value)| value);
    let cell = |key: &str, value: &Value| match (key, value, log10_p) {
        ("p_value", &Value::Number(p), Some(&Value::Number(log10))) if p <= f64::MIN_POSITIVE => {
            Probability::from_ln(log10 * LN_10).to_string()
        }
        ("p_value" | "p_adjusted", &Value::Number(p), _) if !p.is_nan() => Probability::new(p).to_string(),
        _ => spelt(value, for_reading),
    };
    fields.iter().filter(|(key, _)| key != "log10_p").map(|(key, value)| (key.to_string(), cell(key, value))).collect()
}

fn spelt(value: &Value, number: fn(f64) -> String) -> String {
    match value {
        Value::Bool(truth) => truth.to_string(),
        Value::Integer(integer) => integer.to_string(),
        Value::Number(value) if !value.is_nan() => number(value + 0.0),
        Value::Text(text) => text.clone(),
        Value::List(values) => values.iter().map(|value| nested(value, number)).collect::<Vec<_>>().join(", "),
        Value::Map(fields) => {
            fields.iter().map(|(key, value)| format!("{key}: {}", nested(value, number))).collect::<Vec<_>>().join(", ")
        }
        _ => String::new(),
    }
}

fn nested(value: &Value, number: fn(f64) -> String) -> String {
    if matches!(value, Value::List(_) | Value::Map(_)) {
        format!("({})", spelt(value, number))
    } else {
        spelt(value, number)
    }
}

/// The shortest form that reads back as the same number.
fn in_full(number: f64) -> String {
    if number == 0.0 || (1e-5..1e16).contains(&number.abs()) { number.to_string() } else { format!("{number:e}") }
}

/// Five significant digits, but all of a whole or half number, as rank statistics are.
pub(crate) fn for_reading(number: f64) -> String {
    let is_kept = number.abs() < 1e15 && (2.0 * number).fract() == 0.0;
    in_full(if is_kept { number } else { format!("{number:.4e}").parse().unwrap_or(number) })
}
