//! The test for a trend in proportions.

use permstat_core::{Alternative, Error, Result, Scaled, Table, check};
use permstat_moments::Normal;
use permstat_null::{FixedMargins, Inference, Outcome, Sides, Test, Verdict, record};
use permstat_ranks::max_score_correlation;

use super::score_sum::{ScoreSum, Stratum, doubled_midranks};
use crate::nominal::{title, varying};

/// The scores of the rows in a [`CochranArmitage`] test.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub enum TrendScores {
    /// 1, 2, ….
    #[default]
    Equidistant,
    /// One for each row.
    Given(Vec<f64>),
    /// The midranks of the observations.
    Midrank,
    /// The nondecreasing scores that give the largest correlation, chosen anew for each table. The test is then
    /// one-sided, `Greater` by default, and has no asymptotic method.
    Max,
}

permstat_core::parsed!(TrendScores, "scores", { Equidistant => "equidistant", Midrank => "midrank", Max => "max" });

record! {
    /// The other values of a [`CochranArmitage`] test.
    pub struct CochranArmitageDetails {
        /// The correlation of score and event.
        pub correlation: f64,
        /// The square of the statistic.
        pub chi_square: f64,
    }
}

/// Tests for a trend in the share of events along ordered rows (Cochran 1954; Armitage 1955).
///
/// The statistic is √N times the correlation of score and event, and `Greater` is a rising share. Both margins are
/// fixed. The methods are exact, resample and, for fixed scores, asymptotic and saddlepoint.
///
/// ```
/// use permstat_tables::{CochranArmitage, Inference, Table};
///
/// let table = Table::from_rows(&[[9, 1], [7, 3], [3, 7]])?;
/// let outcome = CochranArmitage::new(&table).test(&Inference::default())?;
/// assert!((outcome.details().chi_square - 1620.0 / 209.0).abs() < 1e-12);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct CochranArmitage<'a> {
    table: &'a Table,
    scores: TrendScores,
}

impl<'a> CochranArmitage<'a> {
    /// For a table of ordered rows and two columns, of which the second counts the events.
    pub fn new(table: &'a Table) -> Self {
        Self { table, scores: TrendScores::Equidistant }
    }

    /// Sets the scores of the rows.
    #[must_use]
    pub fn scores(mut self, scores: TrendScores) -> Self {
        self.scores = scores;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The table does not have two columns, the scores are not one for each row, the score or the event is constant, or the
    /// inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<CochranArmitageDetails>> {
        let table = self.table;
        let (height, width) = self.table.two_way()?;
        check::exactly(2, &format!("categories of {}", table.names()[1]), width)?;
        varying(table)?;
        let (correlation, verdict) = match &self.scores {
            TrendScores::Equidistant => self.linear(&Scaled::from_integers((0..height as i64).collect()), inference)?,
            TrendScores::Midrank => {
                self.linear(&Scaled::from_integers(doubled_midranks(&table.margin(0))), inference)?
            }
            TrendScores::Given(scores) if scores.len() == height => {
                self.linear(&Scaled::shifted(scores)?, inference)?
            }
            TrendScores::Given(scores) => {
                return Err(Error::setting(
                    "scores",
                    format!("has {} values, but the table has {height} rows", scores.len()),
                ));
            }
            TrendScores::Max => self.maximal(inference)?,
        };
        let z = correlation * (table.total() as f64).sqrt();
        let trend = verdict.alternative().choose("rises or falls", "rises", "falls");
        Ok(Outcome::new(
            title("Cochran-Armitage test", table),
            table.total(),
            CochranArmitageDetails { correlation, chi_square: z * z },
        )
        .with_table(table)
        .with_statistic("z", z)
        .with_claim(format!("the share of column {} {trend} with the score of the rows", table.labels()[1][1]))
        .with_verdict(verdict))
    }

    fn linear(&self, scores: &Scaled, inference: &Inference) -> Result<(f64, Verdict)> {
        let (totals, events): (Vec<u64>, Vec<u64>) = self.table.rows().map(|row| (row[0] + row[1], row[1])).unzip();
        let n = self.table.total() as f64;
        let all = events.iter().sum::<u64>() as f64;
        let rows = || {
            scores
                .integers()
                .iter()
                .zip(totals.iter().zip(&events))
                .filter(|row| *row.1.0 > 0)
                .map(|(&score, (&total, &events))| (score as f64, total as f64, events as f64))
        };
        check::varies("the score", &rows().map(|row| row.0).collect::<Vec<_>>())?;
        let mean = rows().map(|(score, total, _)| score * total).sum::<f64>() / n;
        let squares: f64 = rows().map(|(score, total, _)| total * (score - mean).powi(2)).sum();
        let products: f64 = rows().map(|(score, total, events)| (score - mean) * (events - total * all / n)).sum();
        let correlation = (products / (squares * all * (n - all) / n).sqrt()).clamp(-1.0, 1.0);
        let shape = ScoreSum::new(vec![Stratum::new(scores.integers(), &totals, &events)]).rounded_by(scores.slack());
        Ok((correlation, Test::new(&shape, Sides::Both).asymptotic(correlation * n.sqrt(), Normal).run(inference)?))
    }

    /// A falling share of events is a rising share of the others.
    fn maximal(&self, inference: &Inference) -> Result<(f64, Verdict)> {
        let alternative = Sides::OneSided.alternative(inference)?;
        let table = varying(self.table)?.transposed()?;
        let is_rising = alternative == Alternative::Greater;
        let totals = table.margin(1);
        let correlation = |counts: &[u64]| {
            max_score_correlation(&totals, &counts[usize::from(is_rising) * totals.len()..][..totals.len()])
        };
        let shape = FixedMargins::custom(&table, correlation).work(40.0 + 10.0 * totals.len() as f64);
        let verdict = Test::new(&shape, Sides::Oriented(alternative)).run(inference)?;
        Ok((correlation(table.counts()) * if is_rising { 1.0 } else { -1.0 }, verdict))
    }
}
