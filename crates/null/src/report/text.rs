//! The readable report of an outcome.

use std::f64::consts::LN_10;
use std::fmt::{self, Formatter};

use permstat_core::{Probability, Table, TwoSided};

use super::outcome::Summary;
use crate::{Fields, Method, Report, Value, Verdict};

/// Details are wrapped at this many characters.
const LINE: usize = 100;

/// A table with more rows or columns than this is not shown.
const LARGEST_TABLE: usize = 30;

/// Columns of rows that are for programs rather than readers.
const UNPRINTED: [&str; 4] = ["log10_p", "p_fraction", "p_standard_error", "p_is_upper_bound"];

/// Columns of rows that a reader finds elsewhere: the parts of a label, and a row's warnings.
pub const RESTATED_COLUMNS: [&str; 6] = ["feature", "group", "subgroup", "response", "predictor", "warning"];

/// The parts of a report, for a front end that sets them in a way of its own.
#[derive(Debug, Clone)]
pub struct Sections {
    /// The lines of the table of counts, the header first; none if no table is shown.
    pub table: Vec<Vec<String>>,
    /// The statistic, the p-value, the estimate and the details, in lines of text.
    pub findings: String,
    /// The header and the first rows; none if there are no rows.
    pub rows: Vec<Vec<String>>,
    /// What is said below the rows.
    pub footnote: String,
}

impl Sections {
    pub(super) fn new(summary: &Summary, details: &Fields, report: &dyn Report, most_rows: usize) -> Self {
        let findings = fmt::from_fn(|f| {
            write_findings(f, summary)?;
            write_details(f, &summary.all_details(details.clone()))
        });
        let mut sections = Self {
            table: table_lines(summary),
            findings: findings.to_string(),
            rows: Vec::new(),
            footnote: String::new(),
        };
        if let Some(RowLayout { header, widths, has_one_method }) = RowLayout::of(summary, report, most_rows) {
            let shown = |cells: Vec<String>| {
                cells.into_iter().zip(&widths).filter(|&(_, &width)| width > 0).map(|(cell, _)| cell).collect()
            };
            let rows = report.row_fields().take(most_rows).map(|row| row_cells(&row));
            sections.rows = [header].into_iter().chain(rows).map(shown).collect();
            sections.footnote =
                fmt::from_fn(|f| write_footnote(f, summary, &report.fields(), has_one_method)).to_string();
        }
        sections
    }
}

pub(crate) fn report(f: &mut Formatter<'_>, summary: &Summary, details: &Fields, report: &dyn Report) -> fmt::Result {
    writeln!(f, "{}\n", printable(&summary.title))?;
    write_table(f, &table_lines(summary))?;
    write_findings(f, summary)?;
    write_details(f, &summary.all_details(details.clone()))?;
    write_rows(f, summary, report)?;
    summary.warnings.iter().try_for_each(|warning| writeln!(f, "\nWarning: {}", printable(warning)))
}

fn write_findings(f: &mut Formatter<'_>, summary: &Summary) -> fmt::Result {
    if let Some((name, value)) = &summary.statistic {
        write!(f, "{} = {}, ", printable(name), number(*value))?;
    }
    write!(f, "n = {}", grouped(summary.n))?;
    match summary.verdict.as_ref().filter(|verdict| verdict.method != Method::None) {
        Some(verdict) => write_verdict(f, verdict, summary.claim.as_deref())?,
        None => writeln!(f)?,
    }
    if let Some((name, value)) = &summary.estimate {
        write!(f, "Estimate: {} = {}", printable(name), number(*value))?;
        summary.interval.iter().try_for_each(|interval| write!(f, ", {interval}"))?;
        writeln!(f)?;
    } else if let Some(interval) = summary.interval {
        writeln!(f, "{interval}")?;
    }
    summary.seed.iter().try_for_each(|&(resamples, seed)| writeln!(f, "Resamples: {}, seed {seed}", grouped(resamples)))
}

fn write_verdict(f: &mut Formatter<'_>, verdict: &Verdict, claim: Option<&str>) -> fmt::Result {
    match &verdict.p_value {
        Some(p_value) if p_value.is_upper_bound() => writeln!(f, ", p {p_value}")?,
        Some(p_value) => writeln!(f, ", p = {p_value}")?,
        None => writeln!(f, "; no overall p-value: {}", printable(&verdict.reason))?,
    }
    let rule = match verdict.rule {
        Some(TwoSided::Doubled) => ", twice the smaller tail",
        Some(TwoSided::Likelihood) => ", all outcomes no more probable",
        _ => "",
    };
    let side = verdict.alternative.name();
    match claim {
        Some(claim) if !verdict.has_direction => writeln!(f, "Alternative: {}", printable(claim)),
        Some(claim) => writeln!(f, "Alternative: {} ({side}{rule})", printable(claim)),
        None if !verdict.has_direction => Ok(()),
        None => writeln!(f, "Alternative: {side}{rule}"),
    }
}

fn write_details(f: &mut Formatter<'_>, details: &Fields) -> fmt::Result {
    let mut column = 0;
    for (key, value) in details.iter().filter(|(_, value)| !is_blank(value)) {
        let item = match value {
            // The number of arrangements is finite, but outgrows a double from about a thousand observations.
            Value::Number(f64::INFINITY) if key == "arrangements" => format!("{key} > 1e308"),
            _ => format!("{key} = {}", cell(value)),
        };
        let separator = match column {
            0 => "Details: ",
            _ if column + item.len() + 2 > LINE => ",\n         ",
            _ => ", ",
        };
        column = item.len() + if separator == ", " { column + 2 } else { "Details: ".len() };
        write!(f, "{separator}{item}")?;
    }
    if column > 0 { writeln!(f) } else { Ok(()) }
}

/// How the rows of a result are set.
struct RowLayout {
    header: Vec<String>,
    /// That of a column which is not shown is 0.
    widths: Vec<usize>,
    /// Whether the rows have a method, and all that of the whole result.
    has_one_method: bool,
}

impl RowLayout {
    /// For at `most` so many of the rows, if there are any.
    fn of(summary: &Summary, report: &dyn Report, most: usize) -> Option<Self> {
        let header: Vec<String> = report.row_fields().next()?.iter().map(|(key, _)| printable(key)).collect();
        let method = header.iter().position(|key| key == "method");
        let mut widths = vec![0; header.len()];
        let mut methods_differ = false;
        for (number, row) in report.row_fields().enumerate() {
            methods_differ |=
                method.is_some_and(|at| !is_blank(&row[at].1) && row[at].1 != summary.method.name().into());
            if number < most {
                widths
                    .iter_mut()
                    .zip(row_cells(&row))
                    .for_each(|(width, cell)| *width = cell.chars().count().max(*width));
            }
        }
        for (width, key) in widths.iter_mut().zip(&header) {
            let is_for_programs = UNPRINTED.iter().chain(&RESTATED_COLUMNS).any(|unprinted| unprinted == key);
            let is_shown = *width > 0 && !is_for_programs && (key != "method" || methods_differ);
            *width = if is_shown { key.chars().count().max(*width) } else { 0 };
        }
        Some(Self { header, widths, has_one_method: method.is_some() && !methods_differ })
    }
}

/// Makes each row twice, first to size the columns, so that a million rows need no more memory than one.
fn write_rows(f: &mut Formatter<'_>, summary: &Summary, report: &dyn Report) -> fmt::Result {
    let Some(layout) = RowLayout::of(summary, report, usize::MAX) else { return Ok(()) };
    writeln!(f)?;
    write_line(f, &layout.header, &layout.widths)?;
    report.row_fields().try_for_each(|row| write_line(f, &row_cells(&row), &layout.widths))?;
    write_footnote(f, summary, &report.fields(), layout.has_one_method)
}

/// What the reader needs to know of the rows, and has not been told above them.
fn write_footnote(f: &mut Formatter<'_>, summary: &Summary, overall: &Fields, one_method: bool) -> fmt::Result {
    let field =
        |name: &str| overall.iter().find(|(key, value)| key == name && !is_blank(value)).map(|(_, value)| cell(value));
    let is_untold = field("p_value").is_none();
    let notes = [
        (one_method && is_untold).then(|| format!("method {}", summary.method)),
        field("seed").filter(|_| is_untold && summary.seed.is_none()).map(|seed| match field("resamples") {
            Some(resamples) => format!("{resamples} resamples, seed {seed}"),
            None => format!("seed {seed}"),
        }),
        summary.adjustment.as_ref().map(|name| format!("adjusted by {}", printable(name))),
        field("confidence").filter(|_| summary.interval.is_none()).map(|level| format!("intervals at level {level}")),
    ];
    let notes: Vec<String> = notes.into_iter().flatten().collect();
    if notes.is_empty() { Ok(()) } else { writeln!(f, "({})", notes.join("; ")) }
}

fn row_cells(row: &Fields) -> Vec<String> {
    let log10_p = row.iter().find(|(key, _)| key == "log10_p").map(|(_, value)| value);
    let is_bound = row.iter().any(|(key, value)| key == "p_is_upper_bound" && *value == Value::Bool(true));
    let shown = |(key, value): &(std::borrow::Cow<str>, Value)| match (key.as_ref(), value, log10_p) {
        ("p_value", _, Some(&Value::Number(log10))) if is_bound => bound(Probability::from_ln(log10 * LN_10)),
        ("p_adjusted", &Value::Number(p), _) if is_bound => bound(Probability::new(p)),
        ("p_value", &Value::Number(p), Some(&Value::Number(log10))) if p <= f64::MIN_POSITIVE => {
            Probability::from_ln(log10 * LN_10).to_string()
        }
        ("p_value" | "p_adjusted", &Value::Number(p), _) => Probability::new(p).to_string(),
        _ => cell(value),
    };
    row.iter().map(shown).collect()
}

/// The cells of the table of counts with its margins; none if there is no table, or it is too large.
fn table_lines(summary: &Summary) -> Vec<Vec<String>> {
    let is_small = |table: &&Table| table.shape().iter().all(|&size| size <= LARGEST_TABLE);
    let Some(table) = summary.table.as_ref().filter(is_small) else { return Vec::new() };
    let line = |label: &str, counts: &[u64]| -> Vec<String> {
        let total: u64 = counts.iter().sum();
        std::iter::once(printable(label)).chain(counts.iter().chain([&total]).map(u64::to_string)).collect()
    };
    let header = [""].into_iter().chain(table.labels()[1].iter().map(String::as_str)).chain(["total"]);
    let mut lines = vec![header.map(printable).collect()];
    lines.extend(table.labels()[0].iter().zip(table.rows()).map(|(label, counts)| line(label, counts)));
    lines.push(line("total", &table.margin(1)));
    lines
}

fn write_table(f: &mut Formatter<'_>, lines: &[Vec<String>]) -> fmt::Result {
    let Some(header) = lines.first() else { return Ok(()) };
    let width = |column: usize| lines.iter().map(|line: &Vec<String>| line[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..header.len()).map(width).collect();
    lines.iter().try_for_each(|line| write_line(f, line, &widths))?;
    writeln!(f)
}

/// The first cell is set left and the others right. A width of 0 hides a column.
fn write_line(f: &mut Formatter<'_>, cells: &[String], widths: &[usize]) -> fmt::Result {
    let mut line = String::new();
    for (column, (cell, width)) in cells.iter().zip(widths).enumerate().filter(|&(_, (_, &width))| width > 0) {
        let padding = " ".repeat(width.saturating_sub(cell.chars().count()));
        line.extend(if column == 0 { [cell, &padding, ""] } else { ["  ", &padding, cell] });
    }
    writeln!(f, "{}", line.trim_end())
}

fn is_blank(value: &Value) -> bool {
    match value {
        Value::Null => true,
        Value::Number(number) => number.is_nan(),
        Value::List(values) => values.is_empty(),
        Value::Map(fields) => fields.is_empty(),
        _ => false,
    }
}

fn cell(value: &Value) -> String {
    match value {
        _ if is_blank(value) => String::new(),
        Value::Null => String::new(),
        Value::Bool(value) => if *value { "yes" } else { "no" }.to_owned(),
        Value::Integer(value) => value.to_string(),
        Value::Number(value) => number(*value),
        Value::Text(text) => printable(text),
        Value::List(values) => {
            format!("[{}]", values.iter().map(cell).collect::<Vec<_>>().join(", "))
        }
        Value::Map(fields) => {
            let items: Vec<String> =
                fields.iter().map(|(key, value)| format!("{}: {}", printable(key), cell(value))).collect();
            format!("{{{}}}", items.join(", "))
        }
    }
}

/// A label from the user's data, without characters that would command a terminal.
fn printable(text: &str) -> String {
    text.chars().map(|character| if character.is_control() { ' ' } else { character }).collect()
}

/// Five significant digits, but every digit of a whole or half number, as rank statistics are.
pub(crate) fn number(value: f64) -> String {
    let size = value.abs();
    if value.is_nan() {
        "undefined".to_owned()
    } else if value.is_infinite() || (size < 1e15 && (2.0 * value).fract() == 0.0) {
        (value + 0.0).to_string()
    } else if (1e-4..1e12).contains(&size) {
        let places = (4.0 - size.log10().floor()).max(1.0) as usize;
        format!("{value:.places$}").trim_end_matches('0').trim_end_matches('.').to_owned()
    } else {
        format!("{value:.4e}")
    }
}

/// An upper bound, rounded up to two digits: `< 1e-04`, `< 2.5e-11`.
pub(crate) fn bound(probability: Probability) -> String {
    // The margin keeps a round value, whose logarithm is a rounding error too high, from rounding up.
    let log10 = probability.log10() - 1e-9;
    let mut exponent = log10.floor();
    let mut mantissa = (10f64.powf(log10 - exponent + 1.0)).ceil() / 10.0;
    if mantissa >= 10.0 {
        mantissa = 1.0;
        exponent += 1.0;
    }
    if exponent < 0.0 { format!("< {mantissa}e-{:02}", -exponent) } else { "< 1".to_owned() }
}

/// With commas between the thousands.
pub(crate) fn grouped(count: u64) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Adjustment, Alternative, Inference, Outcome, PValue, Row};

    #[test]
    fn numbers_keep_what_matters() {
        let printed = [35.0, 123456.5, 0.771_428_57, -1_234.567_89, 2.5e-9, -0.0, f64::INFINITY].map(number);
        assert_eq!(printed, ["35", "123456.5", "0.77143", "-1234.6", "2.5000e-9", "0", "inf"]);
    }

    #[test]
    fn a_bound_is_rounded_up() {
        let printed = [1e-4, 0.0003, 2.41e-11, 9.95e-7, 0.01].map(|p| bound(Probability::new(p)));
        assert_eq!(printed, ["< 1e-04", "< 3e-04", "< 2.5e-11", "< 1e-06", "< 1e-02"]);
    }

    #[test]
    fn rows_line_up_and_labels_stay_text() {
        let row =
            |label, ln| Row::new(label, ()).with_p_value(PValue::new(Probability::from_ln(ln), Method::Asymptotic));
        let outcome = Outcome::new("Screen", 1200, ())
            .with_verdict(Verdict::without_p_value(Method::Asymptotic, Alternative::TwoSided, "each row has its own"))
            .with_rows([row("a\u{1b}[2J", -3.0), row("b", -1000.0)])
            .with_rows_adjusted(&Inference::default(), Some(Adjustment::Holm));
        let expected = "Screen\n\nn = 1,200; no overall p-value: each row has its own\nAlternative: two-sided\n\n\
            label     p_value  p_adjusted\n\
            a [2J     0.04979     0.04979\n\
            b      5.076e-435  4.450e-308\n\
            (method asymptotic; adjusted by holm)\n";
        assert_eq!(outcome.unwrap().to_string(), expected);
    }
}
