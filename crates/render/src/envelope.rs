//! What is known of a run besides its answer.

use std::time::Duration;

use permstat_null::{Fields, Report, Value};

/// What the catalogue knows of a result that the library does not.
#[derive(Debug, Clone)]
pub struct Envelope {
    /// The name of the command.
    pub procedure: &'static str,
    /// How many rows had a missing value; `None` for a command that takes no data.
    pub dropped_rows: Option<usize>,
    /// The doubts that reading the data raised.
    pub warnings: Vec<String>,
    /// Where the time went, if that was asked for.
    pub timing: Option<Timing>,
}

/// The time that a run took.
#[derive(Debug, Clone, Copy)]
pub struct Timing {
    /// Reading and parsing the data.
    pub reading: Duration,
    /// All else up to printing.
    pub computing: Duration,
}

impl Envelope {
    /// Everything but the warnings and the rows.
    pub(crate) fn fields(&self, report: &dyn Report) -> Fields {
        let mut fields: Fields = vec![("procedure".into(), self.procedure.into())];
        fields.extend(report.fields().into_iter().filter(|(key, _)| key != "procedure"));
        fields.extend(self.dropped_rows.map(|rows| ("dropped_rows".into(), rows.into())));
        if let Some(Timing { reading, computing }) = self.timing {
            let seconds = [("read_seconds", reading), ("compute_seconds", computing)];
            let seconds = seconds.map(|(key, time)| (key.into(), time.as_secs_f64().into()));
            fields.push(("timing".into(), Value::Map(seconds.into())));
        }
        fields
    }

    /// Those about the data, then those about the result.
    pub(crate) fn warnings(&self, report: &dyn Report) -> Vec<String> {
        [&self.warnings, report.warnings()].concat()
    }

    pub(crate) fn dropped_in_words(&self) -> Option<String> {
        match self.dropped_rows? {
            0 => None,
            1 => Some("1 row with a missing value was left out".to_owned()),
            rows => Some(format!("{rows} rows with missing values were left out")),
        }
    }

    pub(crate) fn timing_in_words(&self) -> Option<String> {
        let Timing { reading, computing } = self.timing?;
        Some(format!("{:.6} s reading, {:.6} s computing", reading.as_secs_f64(), computing.as_secs_f64()))
    }
}
