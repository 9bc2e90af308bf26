//! Printing a result.

mod destination;
pub mod escape;
mod json;
mod tabular;

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::time::Duration;

pub(crate) use destination::Destination;
use permstat::null::{Fields, Report, Value};

pub(crate) use tabular::for_reading;

use crate::Answer;

/// The form in which a result is printed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// A report to read.
    Text,
    /// One object.
    Json,
    /// One table.
    Csv,
    /// Tables under a heading.
    Markdown,
    /// `tabular` environments.
    Latex,
}

impl Format {
    pub(crate) fn of_path(path: &str) -> Self {
        match Path::new(path).extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
            Some("json") => Self::Json,
            Some("csv") => Self::Csv,
            Some("md") => Self::Markdown,
            Some("tex") => Self::Latex,
            _ => Self::Text,
        }
    }
}

/// What the command knows of a result that the library does not.
pub(crate) struct Envelope {
    pub(crate) procedure: &'static str,
    /// None where no file was read.
    pub(crate) dropped_rows: Option<usize>,
    /// Those about the file.
    pub(crate) warnings: Vec<String>,
    /// Reading and computing.
    pub(crate) timing: Option<[Duration; 2]>,
}

impl Envelope {
    /// Everything but the warnings and the rows.
    fn fields(&self, report: &dyn Report) -> Fields {
        let mut fields: Fields = vec![("procedure".into(), self.procedure.into())];
        fields.extend(report.fields().into_iter().filter(|(key, _)| key != "procedure"));
        fields.extend(self.dropped_rows.map(|rows| ("dropped_rows".into(), rows.into())));
        if let Some([read, compute]) = self.timing {
            let seconds = [("read_seconds", read), ("compute_seconds", compute)];
            let seconds = seconds.map(|(key, time)| (key.into(), time.as_secs_f64().into()));
            fields.push(("timing".into(), Value::Map(seconds.into())));
        }
        fields
    }

    /// What goes to standard error. On a screen that shows the text report, nothing is said twice.
    pub(crate) fn asides(&self, answer: &Answer, format: Format, is_on_screen: bool) -> Vec<(&'static str, String)> {
        let (warnings, is_table) = match answer {
            Answer::Report(_) if is_on_screen && format == Format::Text => return Vec::new(),
            Answer::Report(report) => {
                (self.warnings(&**report), format == Format::Csv && report.row_fields().len() > 0)
            }
            Answer::Text(_) => (self.warnings.clone(), true),
        };
        let notes = [self.dropped_in_words(), self.timing_in_words().filter(|_| is_table)];
        let notes = notes.into_iter().flatten().map(|note| ("note", note));
        notes.chain(warnings.into_iter().map(|warning| ("warning", warning))).collect()
    }

    fn dropped_in_words(&self) -> Option<String> {
        match self.dropped_rows? {
            0 => None,
            1 => Some("1 row with a missing value was left out".to_owned()),
            rows => Some(format!("{rows} rows with missing values were left out")),
        }
    }

    fn timing_in_words(&self) -> Option<String> {
        let [read, compute] = self.timing?.map(|time| time.as_secs_f64());
        Some(format!("{read:.6} s reading, {compute:.6} s computing"))
    }

    fn warnings(&self, report: &dyn Report) -> Vec<String> {
        [&self.warnings, report.warnings()].concat()
    }
}

pub(crate) fn print(answer: &Answer, envelope: &Envelope, format: Format, out: &mut dyn Write) -> io::Result<()> {
    let out = &mut BufWriter::with_capacity(1 << 16, out);
    match (answer, format) {
        (Answer::Text(text), _) => out.write_all(text.as_bytes())?,
        (Answer::Report(report), Format::Text) => text(&**report, envelope, out)?,
        (Answer::Report(report), Format::Json) => json::print(&**report, envelope, out)?,
        (Answer::Report(report), Format::Csv) => tabular::csv(&**report, envelope, out)?,
        (Answer::Report(report), Format::Markdown) => tabular::markdown(&**report, envelope, out)?,
        (Answer::Report(report), Format::Latex) => tabular::latex(&**report, envelope, out)?,
    }
    out.flush()
}

fn text(report: &dyn Report, envelope: &Envelope, out: &mut impl Write) -> io::Result<()> {
    write!(out, "{report}")?;
    envelope.dropped_in_words().iter().try_for_each(|dropped| writeln!(out, "Note: {dropped}"))?;
    envelope.warnings.iter().try_for_each(|warning| writeln!(out, "\nWarning: {}", escape::terminal(warning)))?;
    envelope.timing_in_words().iter().try_for_each(|timing| writeln!(out, "\nTiming: {timing}"))
}
