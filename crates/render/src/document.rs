//! A result, ready to be printed or drawn.

use std::io::{self, BufWriter, Write};

use permstat_core::Result;
use permstat_null::{Fields, Report};

use crate::{Answer, Envelope, Format, escape, html, json, plot, tabular};

/// An answer with all that is printed beside it.
#[derive(Debug)]
pub struct Document {
    /// What was found.
    pub answer: Answer,
    /// What else is known of the run.
    pub envelope: Envelope,
}

impl Document {
    /// Writes it in a `format`. Rows are made one at a time, so that millions of them need no memory.
    pub fn print(&self, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let out = &mut BufWriter::with_capacity(1 << 16, out);
        let report = self.answer.report();
        match (self.answer.grid(), format) {
            (_, Format::Json) => json::print(report, &self.envelope, out)?,
            (_, Format::Csv) => tabular::delimited(report, &self.envelope, b',', out)?,
            (_, Format::Tsv) => tabular::delimited(report, &self.envelope, b'\t', out)?,
            (Some(grid), Format::Text) => write!(out, "{}", grid())?,
            (Some(grid), Format::Markdown) => out.write_all(grid().markdown().as_bytes())?,
            (Some(grid), Format::Latex) => out.write_all(grid().latex().as_bytes())?,
            (None, Format::Text) => self.text(report, out)?,
            (None, Format::Markdown) => tabular::markdown(report, &self.envelope, out)?,
            (None, Format::Latex) => tabular::latex(report, &self.envelope, out)?,
        }
        out.flush()
    }

    /// The values of its JSON, without the warnings and the rows.
    pub fn fields(&self) -> Fields {
        self.envelope.fields(self.answer.report())
    }

    /// The report as HTML, with only the first of many rows. A front end can `reword` the notes and the warnings.
    pub fn html(&self, reword: fn(&str) -> String) -> String {
        html::report(self, reword)
    }

    /// A picture of what the report says it shows.
    pub fn svg(&self) -> Result<String> {
        plot::svg(self.answer.report())
    }

    /// Whether this `format` holds the [`notes`](Self::notes) and [`warnings`](Self::warnings) in words.
    pub fn says_all(&self, format: Format) -> bool {
        format == Format::Text && self.answer.grid().is_none()
    }

    /// What a reader should be told beside this `format`: the rows left out, and a timing that has no place in it.
    pub fn notes(&self, format: Format) -> Vec<String> {
        let is_bare_table = match format {
            Format::Json => false,
            Format::Csv | Format::Tsv => self.answer.report().row_fields().len() > 0,
            Format::Text | Format::Markdown | Format::Latex => self.answer.grid().is_some(),
        };
        let timing = self.envelope.timing_in_words().filter(|_| is_bare_table);
        self.envelope.rows_in_words().into_iter().chain(timing).collect()
    }

    /// The doubts about the data, then those about the result.
    pub fn warnings(&self) -> Vec<String> {
        self.envelope.warnings(self.answer.report())
    }

    fn text(&self, report: &dyn Report, out: &mut impl Write) -> io::Result<()> {
        let envelope = &self.envelope;
        write!(out, "{report}")?;
        envelope.rows_in_words().iter().try_for_each(|note| writeln!(out, "Note: {note}"))?;
        envelope.warnings.iter().try_for_each(|warning| writeln!(out, "\nWarning: {}", escape::terminal(warning)))?;
        envelope.timing_in_words().iter().try_for_each(|timing| writeln!(out, "\nTiming: {timing}"))
    }
}
