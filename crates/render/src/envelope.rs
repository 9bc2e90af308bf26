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
    /// What conditions on the rows have left, if there were any.
    pub choice: Option<Choice>,
    /// The doubts that reading the data raised.
    pub warnings: Vec<String>,
    /// Where the time went, if that was asked for.
    pub timing: Option<Timing>,
}

/// How many rows met the conditions, before any was dropped for a missing value.
#[derive(Debug, Clone, Copy)]
pub struct Choice {
    /// Those that met them.
    pub kept: usize,
    /// The others.
    pub excluded: usize,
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
        let mut fields = report.fields();
        fields.retain(|(key, _)| key != "procedure");
        fields.insert(0, ("procedure".into(), self.procedure.into()));
        fields.extend(self.dropped_rows.map(|rows| ("dropped_rows".into(), rows.into())));
        if let Some(Choice { kept, excluded }) = self.choice {
            fields.extend([("kept_rows".into(), kept.into()), ("excluded_rows".into(), excluded.into())]);
        }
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

    /// Which rows were not analysed, and why.
    pub(crate) fn rows_in_words(&self) -> Vec<String> {
        let choice =
            self.choice.map(|Choice { kept, excluded }| format!("--where kept {kept} of {} rows", kept + excluded));
        choice.into_iter().chain(self.dropped_in_words()).collect()
    }

    fn dropped_in_words(&self) -> Option<String> {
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
