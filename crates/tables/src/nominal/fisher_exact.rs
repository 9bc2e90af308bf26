//! Fisher's exact test.

use std::f64::consts::TAU;

use permstat_core::{Alternative, Error, Probability, Result, Table, TwoSided, check};
use permstat_moments::{ChiSquare, Law};
use permstat_null::{Divergence, FixedMargins, Inference, Method, Outcome, Sides, Test, record};

use super::independence::{degrees_of_freedom, outcome, sparse_warning};
use crate::fourfold::{Fourfold, conditional_odds_ratio};

const NAME: &str = "Fisher's exact test";

record! {
    /// The other values of a [`FisherExact`] test.
    pub struct FisherExactDetails {
        /// The logarithm of the table's probability, which is finite where that underflows.
        pub log10_statistic: f64,
        /// ad/(bc), in a 2 × 2 table.
        pub sample_odds_ratio: Option<f64>,
    }
}

/// Fisher's exact test of independence, for any number of rows, columns and factors (Fisher 1935; Freeman & Halton
/// 1951).
///
/// The statistic is the probability of the table given its one-way margins, and the p-value is the total of the tables
/// that are no more probable. Empty categories, and factors with one category, are ignored. The methods are exact,
/// resample and asymptotic, and beyond 2 × 2 also splitting.
///
/// A 2 × 2 table also has the one-sided alternatives, on its first cell, and the other two-sided rules. Its estimate
/// is the conditional maximum-likelihood odds ratio. The exact interval is one-sided if the alternative is, and
/// otherwise has equal tails, so that it goes with the doubled rule.
///
/// ```
/// use permstat_tables::{FisherExact, Inference, Table};
///
/// let table = Table::from_rows(&[[10, 3], [2, 15]])?;
/// let outcome = FisherExact::new(&table).test(&Inference::default())?;
/// assert!((outcome.p_value()?.value() - 0.000_536_7).abs() < 1e-7);
/// assert!((outcome.estimate()? - 21.305).abs() < 1e-3);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct FisherExact<'a> {
    table: &'a Table,
}

impl<'a> FisherExact<'a> {
    /// For a table of two or more factors.
    pub fn new(table: &'a Table) -> Self {
        Self { table }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// All counts are 0, the alternative needs a 2 × 2 table, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<FisherExactDetails>> {
        check::at_least(2, "factors", self.table.shape().len())?;
        let table = self.table.without_empty()?;
        let varying: Vec<usize> = (0..table.shape().len()).filter(|&factor| table.shape()[factor] > 1).collect();
        let table = table.summed_to(if varying.is_empty() { &[0] } else { &varying })?;
        let probability = probability(&table);
        let details = FisherExactDetails { log10_statistic: probability.log10(), sample_odds_ratio: None };
        let statistic = ("P", probability.value());
        if let Some(fourfold) = [self.table, &table].into_iter().find(|table| table.shape() == [2, 2]) {
            return self.test_fourfold(fourfold, statistic, details, inference);
        }
        let settings = inference.settings();
        if settings.alternative.is_some_and(|alternative| alternative != Alternative::TwoSided) {
            return Err(Error::setting("alternative", "can be one-sided only for a 2 x 2 table"));
        } else if settings.two_sided.is_some_and(|rule| rule != TwoSided::Likelihood) {
            return Err(Error::setting("two-sided", "must be likelihood unless the table is 2 x 2"));
        }
        let shape = FixedMargins::divergence(&table, Divergence::Improbability);
        let test = Test::new(&shape, Sides::Oriented(Alternative::TwoSided));
        let expected = Divergence::expected(&table);
        let verdict = test
            .formula(Method::Asymptotic, |_| limit_tail(&table, &expected))
            .reserve(Method::Asymptotic)
            .run(inference)?;
        let warning = sparse_warning(&verdict, expected.iter().copied().fold(f64::INFINITY, f64::min));
        Ok(outcome(NAME, self.table, statistic, details, verdict).with_warning(warning))
    }

    fn test_fourfold(
        &self,
        table: &Table,
        statistic: (&'static str, f64),
        details: FisherExactDetails,
        inference: &Inference,
    ) -> Result<Outcome<FisherExactDetails>> {
        let fourfold = Fourfold::with_any_margins(table)?;
        let level = inference.interval_level()?;
        let verdict = fourfold.test().rule(TwoSided::Likelihood).run(inference)?;
        let alternative = verdict.alternative();
        let details = FisherExactDetails { sample_odds_ratio: Some(fourfold.odds_ratio()), ..details };
        let outcome =
            outcome(NAME, self.table, statistic, details, verdict).with_claim(Fourfold::claim(table, alternative));
        match conditional_odds_ratio(&fourfold, alternative, level, &inference.settings().limits) {
            Ok((estimate, interval)) => {
                Ok(outcome.with_estimate("conditional odds ratio", estimate).with_interval(interval))
            }
            Err(error) if error.is_beyond_reach() => {
                Ok(outcome.with_warning(Some("the counts are too large for the exact interval of the odds ratio")))
            }
            Err(error) => Err(error),
        }
    }
}

/// The multinomial probability of the cells, over those of the margins.
fn probability(table: &Table) -> Probability {
    let ln_margin = |margin: &Vec<u64>| {
        Divergence::ln_multinomial_probability(margin, &margin.iter().map(|&total| total as f64).collect::<Vec<_>>())
    };
    if table.shape().len() < 2 {
        return Probability::ONE;
    }
    let ln_cells = Divergence::ln_multinomial_probability(table.counts(), &Divergence::expected(table));
    Probability::from_ln(ln_cells - table.margins().iter().map(ln_margin).sum::<f64>())
}

/// Twice the fall of the log probability from its peak under the normal law is chi-square (Freeman & Halton 1951).
fn limit_tail(table: &Table, expected: &[f64]) -> Result<Probability> {
    let at_peak: f64 = expected.iter().map(|expected| (TAU * expected).ln()).sum();
    let fall = 2.0 * Divergence::Improbability.between(table.counts(), expected) - at_peak;
    Ok(ChiSquare::new(degrees_of_freedom(table) as f64)?.upper_tail(fall))
}
