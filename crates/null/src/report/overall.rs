//! The one test of an outcome, as a row among others of its kind.

use super::outcome::Summary;
use super::row::RowParts;
use crate::{Method, Outcome, Row, Verdict};

/// An [`Outcome`] without its details, rows and picture.
#[derive(Debug, Clone)]
pub struct Overall(Summary);

impl Overall {
    pub(super) fn of(summary: &Summary) -> Self {
        Self(Summary { table: None, figure: None, ..summary.clone() })
    }

    /// The name of the procedure and its variables.
    pub fn title(&self) -> &str {
        &self.0.title
    }

    /// The number of observations.
    pub fn n(&self) -> u64 {
        self.0.n
    }

    /// The name of the statistic.
    pub fn statistic_name(&self) -> Option<&str> {
        self.0.statistic.as_ref().map(|(name, _)| &**name)
    }

    /// The phrase for what is estimated.
    pub fn estimate_name(&self) -> Option<&str> {
        self.0.estimate.as_ref().map(|(name, _)| &**name)
    }

    /// The alternative in words.
    pub fn claim(&self) -> Option<&str> {
        self.0.claim.as_deref()
    }

    /// Why there is no p-value, if one was asked for.
    pub fn lack_of_p_value(&self) -> Option<&str> {
        let verdict = self.0.verdict.as_ref().filter(|verdict| verdict.method != Method::None)?;
        verdict.p_value.is_none().then_some(&verdict.reason)
    }

    /// Its values as a row.
    pub fn into_row<D>(self, label: String, details: D) -> Row<D> {
        let Summary { statistic, verdict, estimate, interval, .. } = self.0;
        let parts = RowParts {
            label,
            statistic: statistic.map(|(_, value)| value),
            p_value: verdict.and_then(|verdict| verdict.p_value),
            p_adjusted: None,
            estimate: estimate.map(|(_, value)| value),
            interval,
        };
        Row::from_parts(parts, details)
    }

    /// Gives an `outcome` whose rows are tests like this one their alternative, and the `method` that was asked for.
    pub fn describe<D>(&self, outcome: Outcome<D>, method: Method) -> Outcome<D> {
        let of_rows = |verdict: &Verdict| Verdict {
            p_value: None,
            method,
            reason: "each row has its own".into(),
            ..verdict.clone()
        };
        let mut outcome = outcome.with_method(method);
        outcome.summary.verdict = self.0.verdict.as_ref().map(of_rows);
        outcome.summary.seed = self.0.seed;
        outcome
    }
}
