//! A file without a header, whose first column holds labels.

use permstat_core::{Error, Result};

use super::Text;
use super::records::read_line;
use crate::{MAX_ROWS, tidied};

/// The label on each line of a `text`. Blank lines may only end it, so label i is that of line i + 1.
pub(crate) fn read_labels(mut text: Text) -> Result<Vec<String>> {
    let mut labels = Vec::new();
    let mut line = String::new();
    let mut number = 1;
    while read_line(&mut text.reader, &text.name, number, &mut line)? {
        let fault = |line: usize, reason: &str| Err(Error::data(format!("{}, line {line}: {reason}", text.name)));
        let label = tidied(first_cell(&line));
        if number > MAX_ROWS {
            return fault(number, &format!("over the limit of {MAX_ROWS} rows"));
        } else if !label.is_empty() && labels.len() + 1 == number {
            labels.push(label.into_owned());
        } else if !line.trim().is_empty() {
            return fault(
                labels.len() + 1,
                "the label is missing; the file must have a label on each line, and no header",
            );
        }
        line.clear();
        number += 1;
    }
    Ok(labels)
}

/// What is in quotes at the start of a `line`; or else all up to a tab; or else up to a comma or a semicolon.
fn first_cell(line: &str) -> &str {
    let quoted = line.strip_prefix('"').and_then(|rest| rest.split_once('"'));
    let parts = quoted.or_else(|| line.split_once('\t')).or_else(|| line.split_once([',', ';']));
    parts.map_or(line, |(first, _)| first).trim()
}
