//! A result as a piece of HTML, for a notebook. It sets no colours, so it suits any theme.

use crate::escape::html;
use crate::{Document, Format};

/// More rows than this would bury the rest of a notebook.
const MOST_ROWS: usize = 30;

/// Notebooks give a table its look, but differ in how they align its cells.
const LEFT: &str = r#" style="text-align: left""#;
const RIGHT: &str = r#" style="text-align: right""#;

pub(crate) fn report(document: &Document, reword: fn(&str) -> String) -> String {
    let report = document.answer.report();
    let mut parts = Vec::new();
    if let Some(grid) = document.answer.grid() {
        let grid = grid();
        let lines: Vec<_> = [grid.header].into_iter().chain(grid.lines.iter().take(MOST_ROWS).cloned()).collect();
        parts.extend([title(&grid.title), table(&lines), omission(grid.lines.len())]);
    } else if let Some(sections) = report.sections(MOST_ROWS) {
        parts.extend([title(report.title()), table(&sections.table)]);
        // Details that go on in the next line are indented there.
        parts.push(paragraph(&sections.findings.replace(",\n ", ", ")));
        parts.extend([table(&sections.rows), omission(report.row_fields().len()), paragraph(&sections.footnote)]);
    } else {
        let text = report.to_string();
        parts.extend([title(report.title()), paragraph(text.trim_start_matches(report.title()).trim())]);
    }
    let remark = |kind: &str, text: &String| format!("<p><b>{kind}:</b> {}</p>\n", html(&reword(text)));
    parts.extend(document.notes(Format::Text).iter().map(|note| remark("Note", note)));
    parts.extend(document.warnings().iter().map(|warning| remark("Warning", warning)));
    format!("<div class=\"permstat\">\n{}</div>\n", parts.concat())
}

fn title(text: &str) -> String {
    format!("<p><b>{}</b></p>\n", html(text))
}

fn paragraph(text: &str) -> String {
    let lines: Vec<String> = text.lines().map(html).collect();
    if lines.is_empty() { String::new() } else { format!("<p>{}</p>\n", lines.join("<br>\n")) }
}

/// Says how many of all `rows` are shown, unless all are.
fn omission(rows: usize) -> String {
    if rows > MOST_ROWS { format!("<p>The first {MOST_ROWS} of {rows} rows.</p>\n") } else { String::new() }
}

/// The first of the `lines` is the header, and the first cell of each is its label.
fn table(lines: &[Vec<String>]) -> String {
    let Some((header, body)) = lines.split_first() else { return String::new() };
    let line = |tag: &str, cells: &[String]| {
        let cell = |(column, cell): (usize, &String)| {
            format!("<{tag}{}>{}</{tag}>", if column == 0 { LEFT } else { RIGHT }, html(cell))
        };
        format!("<tr>{}</tr>\n", cells.iter().enumerate().map(cell).collect::<String>())
    };
    let body: String = body.iter().map(|cells| line("td", cells)).collect();
    format!("<table>\n<thead>{}</thead>\n<tbody>\n{body}</tbody>\n</table>\n", line("th", header))
}
