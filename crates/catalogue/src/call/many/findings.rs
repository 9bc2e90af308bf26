//! The findings of many tests as one result.

use std::collections::HashMap;

use permstat::null::{Fields, Outcome, Overall, Record, Row, record};
use permstat::{Adjustment, Error, Inference, Result};
use permstat_frames::{listed, quoted};
use permstat_render::Answer;

use super::labelling::{Labelling, unlike_labels, unlike_orders};
use super::subgroups::Subgroups;

/// So many different warnings of the rows are repeated for the whole result.
const MOST_WARNINGS: usize = 10;

/// What came of one test.
#[derive(Debug)]
pub(super) struct Finding {
    pub(super) overall: Result<Overall>,
    pub(super) warnings: Vec<String>,
    pub(super) labellings: Vec<Labelling>,
    pub(super) dropped_rows: usize,
}

/// What the tests are called. They go subgroup by subgroup.
#[derive(Debug)]
pub(super) struct Names {
    pub(super) subgroups: Option<Subgroups>,
    /// For each test of a subgroup, its `--y` and then its `--x`, as far as those vary.
    pub(super) columns: Vec<Vec<String>>,
}

impl Names {
    fn subgroup(&self, test: usize) -> Option<&String> {
        self.subgroups.as_ref().map(|subgroups| &subgroups.labels[test / self.columns.len()])
    }

    fn columns(&self, test: usize) -> &[String] {
        &self.columns[test % self.columns.len()]
    }

    /// `north: b vs a`, or the part of that which varies.
    fn label(&self, test: usize) -> String {
        let columns = Some(self.columns(test).join(" vs ")).filter(|_| !self.columns(test).is_empty());
        self.subgroup(test).cloned().into_iter().chain(columns).collect::<Vec<_>>().join(": ")
    }

    /// From the `title` of one test.
    fn title(&self, title: &str) -> String {
        let kind = if self.columns[0].len() > 1 { "pair" } else { "response" };
        let others = match self.columns.len() - 1 {
            0 => String::new(),
            1 => format!(", and likewise 1 more {kind}"),
            more => format!(", and likewise {more} more {kind}s"),
        };
        let within = self.subgroups.as_ref().map(|subgroups| format!(", for each {}", subgroups.name));
        [title, &others, &within.unwrap_or_default()].concat()
    }
}

record! {
    /// The other values of a repeated procedure.
    pub struct RepeatedDetails {
        /// The number of rows.
        pub tests: usize,
        /// How many of them have an error.
        pub untested: usize,
        /// What the rows' statistic is called.
        pub statistic: Option<String>,
        /// What they estimate, in the words of the first that does.
        pub estimate: Option<String>,
    }
}

/// The other values of one test.
#[derive(Debug)]
struct RepeatedRow {
    n: Option<u64>,
    /// The parts of its label. Each is there in all rows or in none.
    subgroup: Option<String>,
    response: Option<String>,
    predictor: Option<String>,
    warning: Option<String>,
    error: Option<String>,
}

impl Record for RepeatedRow {
    fn fields(&self) -> Fields {
        let parts = [("subgroup", &self.subgroup), ("response", &self.response), ("predictor", &self.predictor)];
        let parts = parts.into_iter().filter(|(_, part)| part.is_some());
        let texts = parts.chain([("warning", &self.warning), ("error", &self.error)]);
        let texts = texts.map(|(key, text)| (key.into(), text.clone().into()));
        [("n".into(), self.n.into())].into_iter().chain(texts).collect()
    }
}

/// All tests, of which there is one at least.
#[derive(Debug)]
pub(super) struct Findings {
    pub(super) names: Names,
    pub(super) findings: Vec<Finding>,
}

impl Findings {
    /// The rows with missing values, where each subgroup counts those of its test that lost the fewest.
    pub(super) fn dropped_rows(&self) -> usize {
        let fewest = |tests: &[Finding]| {
            tests.iter().filter(|finding| finding.overall.is_ok()).map(|finding| finding.dropped_rows).min()
        };
        self.findings.chunks(self.names.columns.len()).filter_map(fewest).sum()
    }

    /// Whether a test has lost more rows to missing values than another of its subgroup.
    pub(super) fn has_uneven_losses(&self) -> bool {
        let mut firsts = HashMap::new();
        self.made().any(|(test, _)| {
            let dropped = self.findings[test].dropped_rows;
            *firsts.entry(test / self.names.columns.len()).or_insert(dropped) != dropped
        })
    }

    /// The result with a row for each test, unless none could be made.
    pub(super) fn into_answer(self, inference: &Inference) -> Result<Answer> {
        let Some((first, model)) = self.made().next() else { return Err(self.failure()) };
        let untested: Vec<usize> = (0..self.findings.len()).filter(|&test| self.error(test).is_some()).collect();
        let most = |tests: &[Finding]| tests.iter().flat_map(|finding| &finding.overall).map(Overall::n).max();
        let n: u64 = self.findings.chunks(self.names.columns.len()).filter_map(most).sum();
        let details = RepeatedDetails {
            tests: self.findings.len(),
            untested: untested.len(),
            statistic: model.statistic_name().map(str::to_owned),
            estimate: self.made().find_map(|(_, overall)| overall.estimate_name()).map(str::to_owned),
        };
        let outcome = Outcome::new(self.names.title(model.title()), n, details);
        let mut outcome = model.describe(outcome, inference.settings().method);
        if let Some(claim) = model.claim() {
            let is_of_all = self.made().all(|(_, overall)| overall.claim() == Some(claim));
            let example = || format!("as in row {}, {claim}", quoted(&self.names.label(first)));
            outcome = outcome.with_claim(if is_of_all { claim.to_owned() } else { example() });
        }

        let untested = (!untested.is_empty()).then(|| {
            let rows = self.rows_in_words(&untested);
            format!("{rows} could not be tested, and stayed out of the adjustment; the column error says why")
        });
        let warnings: Vec<String> =
            untested.into_iter().chain(self.doubts_about_labels()).chain(self.warnings()).collect();
        let mut outcome = outcome.with_rows(self.into_rows());
        for warning in warnings {
            // The rows themselves bring the warning about rough p-values.
            let is_new = !outcome.warnings().iter().any(|earlier| warning.ends_with(earlier));
            outcome = outcome.with_warning(is_new.then_some(warning));
        }
        let has_p_values = outcome.rows().iter().any(|row| row.p_value().is_ok());
        match (has_p_values, inference.settings().adjust) {
            (true, _) => outcome.with_rows_adjusted(inference, Some(Adjustment::Holm)).map(Answer::new),
            (false, Some(_)) if outcome.details().untested == 0 => {
                Err(Error::setting("adjust", "there are no p-values with the method none"))
            }
            (false, _) => Ok(Answer::new(outcome)),
        }
    }

    /// The tests that gave a result, with their places.
    fn made(&self) -> impl Iterator<Item = (usize, &Overall)> {
        self.findings.iter().enumerate().filter_map(|(test, finding)| Some((test, finding.overall.as_ref().ok()?)))
    }

    /// Why a `test` has no p-value.
    fn error(&self, test: usize) -> Option<String> {
        match &self.findings[test].overall {
            Ok(overall) => overall.lack_of_p_value().map(str::to_owned),
            Err(error) => Some(error.to_string()),
        }
    }

    /// The error of a call all of whose tests have failed. One that is not about the data is that of the call itself.
    fn failure(&self) -> Error {
        let mut errors = self.findings.iter().filter_map(|finding| finding.overall.as_ref().err());
        errors.find(|error| error.is_wrong_call() || error.is_beyond_reach()).cloned().unwrap_or_else(|| {
            let label = quoted(&self.names.label(0));
            Error::data(format!("no row could be tested; for {label}, {}", self.error(0).unwrap_or_default()))
        })
    }

    fn doubts_about_labels(&self) -> impl Iterator<Item = String> {
        let of_test = |test: usize| self.findings[test].labellings.iter().map(move |labelling| (test, labelling));
        let met: Vec<_> = self.made().flat_map(|(test, _)| of_test(test)).collect();
        unlike_labels(&met, |test| quoted(&self.names.label(test))).into_iter().chain(unlike_orders(&met))
    }

    /// Each warning of the rows once, with the rows that it is about unless those are all.
    fn warnings(&self) -> Vec<String> {
        let mut places = HashMap::new();
        let mut warned: Vec<(&String, Vec<usize>)> = Vec::new();
        for (test, finding) in self.findings.iter().enumerate() {
            for warning in &finding.warnings {
                let place = *places.entry(warning).or_insert(warned.len());
                if place == warned.len() {
                    warned.push((warning, Vec::new()));
                }
                warned[place].1.push(test);
            }
        }
        // A doubt about many rows must not be lost among those about one.
        warned.sort_by_key(|(_, tests)| std::cmp::Reverse(tests.len()));
        let in_words = |(warning, tests): &(&String, Vec<usize>)| match tests.len() == self.findings.len() {
            true => (*warning).clone(),
            false => format!("in {}, {warning}", self.rows_in_words(tests)),
        };
        let left = warned.len().saturating_sub(MOST_WARNINGS);
        let more = (left > 0)
            .then(|| format!("the rows have {left} more warnings, which JSON and CSV give in the column warning"));
        warned.iter().take(MOST_WARNINGS).map(in_words).chain(more).collect()
    }

    fn rows_in_words(&self, tests: &[usize]) -> String {
        let labels: Vec<String> = tests.iter().map(|&test| self.names.label(test)).collect();
        format!("{} {}", if tests.len() == 1 { "row" } else { "rows" }, listed(&labels))
    }

    fn into_rows(self) -> impl Iterator<Item = Row<RepeatedRow>> {
        let errors: Vec<Option<String>> = (0..self.findings.len()).map(|test| self.error(test)).collect();
        let Self { names, findings } = self;
        findings.into_iter().zip(errors).enumerate().map(move |(test, (finding, error))| {
            let details = RepeatedRow {
                n: finding.overall.as_ref().ok().map(Overall::n),
                subgroup: names.subgroup(test).cloned(),
                response: names.columns(test).first().cloned(),
                predictor: names.columns(test).get(1).cloned(),
                warning: (!finding.warnings.is_empty()).then(|| finding.warnings.join(". ")),
                error,
            };
            match finding.overall {
                Ok(overall) => overall.into_row(names.label(test), details),
                Err(_) => Row::new(names.label(test), details),
            }
        })
    }
}
