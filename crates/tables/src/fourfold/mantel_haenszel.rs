//! The Mantel-Haenszel test.

use permstat_core::{Error, Result, Table};
use permstat_moments::Normal;
use permstat_null::{Inference, Interval, Outcome, Sides, Test, record};

use super::Fourfold;
use super::odds_ratio::ratio_interval;
use crate::ordinal::{ScoreSum, Stratum};

record! {
    /// The other values of a [`MantelHaenszel`] test.
    pub struct MantelHaenszelDetails {
        /// T, the sum of the first cells.
        pub observed: u64,
        /// Its null mean.
        pub mean: f64,
        /// Its null variance.
        pub variance: f64,
        /// The signed root of M.
        pub z: f64,
        /// M without the continuity correction.
        pub uncorrected: f64,
        /// M at the furthest T that the margins allow on the observed side.
        pub m_max: f64,
        /// M over that maximum, unless it is 0.
        pub es_maximum: Option<f64>,
        /// (M − 1)/(maximum − 1), if the maximum is above 1.
        pub es_chance: Option<f64>,
    }
}

/// Tests for a common association in several 2 × 2 tables (Mantel & Haenszel 1959).
///
/// Each stratum keeps its margins, and the tails are those of T, the sum of the first cells. The statistic is
/// M = max(|T − mean| − ½, 0)²/variance. The estimate is the common odds ratio, with the two-sided interval of Robins,
/// Breslow & Greenland (1986). The methods are exact, resample, asymptotic and saddlepoint.
///
/// ```
/// use permstat_tables::{Inference, MantelHaenszel, Table};
///
/// // Two strata, which vary fastest: 3, 1 / 1, 3 and 4, 2 / 1, 5.
/// let table = Table::new(&[2, 2, 2], vec![3, 4, 1, 2, 1, 1, 3, 5])?;
/// let outcome = MantelHaenszel::new(&table).test(&Inference::default())?;
/// assert_eq!((outcome.details().observed, outcome.details().mean), (7, 4.5));
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct MantelHaenszel<'a> {
    table: &'a Table,
}

impl<'a> MantelHaenszel<'a> {
    /// For a table of three factors: the rows, the columns and the strata.
    pub fn new(table: &'a Table) -> Self {
        Self { table }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The table is not 2 × 2 × k, no stratum can vary, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<MantelHaenszelDetails>> {
        let table = self.table;
        let level = inference.confidence_level()?;
        let &[2, 2, count] = table.shape() else {
            let shape: Vec<String> = table.shape().iter().map(usize::to_string).collect();
            return Err(Error::data(format!("the table must be 2 x 2 x strata, but is {}", shape.join(" x "))));
        };
        let stratum = |at: usize| [0, 1, 2, 3].map(|cell| table.counts()[cell * count + at]);
        let strata: Vec<[u64; 4]> = (0..count).map(stratum).filter(|cells| *cells != [0; 4]).collect();
        let sum = |term: &dyn Fn([f64; 4], f64) -> f64| -> f64 {
            strata.iter().map(|cells| term(cells.map(|count| count as f64), cells.iter().sum::<u64>() as f64)).sum()
        };
        let variance = sum(&|[a, b, c, d], n| (a + b) * (c + d) * (a + c) * (b + d) / (n * n * (n - 1.0).max(1.0)));
        if variance == 0.0 {
            return Err(Error::data("every stratum has an empty row or column"));
        }
        let excess = sum(&|[a, b, c, d], n| (a * d - b * c) / n);
        let room = sum(&|[a, b, c, d], _| if excess >= 0.0 { b.min(c) } else { a.min(d) });
        let corrected = |distance: f64| (distance - 0.5).max(0.0).powi(2) / variance;
        let m = corrected(excess.abs());
        let m_max = corrected(excess.abs() + room);
        let details = MantelHaenszelDetails {
            observed: strata.iter().map(|cells| cells[0]).sum(),
            mean: sum(&|[a, b, c, _], n| (a + b) * (a + c) / n),
            variance,
            z: m.sqrt().copysign(excess),
            uncorrected: excess * excess / variance,
            m_max,
            es_maximum: (m_max > 0.0).then(|| m / m_max),
            es_chance: (m_max > 1.0).then(|| (m - 1.0) / (m_max - 1.0)),
        };
        let shape =
            ScoreSum::new(strata.iter().map(|&[a, b, c, d]| Stratum::new(&[1, 0], &[a + c, b + d], &[a, b])).collect());
        let verdict = Test::new(&shape, Sides::Both).asymptotic(details.z, Normal).run(inference)?;
        let (ratio, interval) = common_odds_ratio(sum, level);
        let [rows, columns, strata] = [0, 1, 2].map(|factor| &table.names()[factor]);
        Ok(Outcome::new(format!("Mantel-Haenszel test of {rows} by {columns} within {strata}"), table.total(), details)
            .with_table(&table.summed_to(&[0, 1])?)
            .with_statistic("M", m)
            .with_estimate("common odds ratio", ratio)
            .with_interval(interval.filter(|_| inference.settings().intervals))
            .with_claim(format!("within strata, {}", Fourfold::claim(table, verdict.alternative())))
            .with_verdict(verdict))
    }
}

/// The estimate and its interval, where `sum` adds a function of the cells and their total over the strata.
fn common_odds_ratio(sum: impl Fn(&dyn Fn([f64; 4], f64) -> f64) -> f64, level: f64) -> (f64, Option<Interval>) {
    let r = sum(&|[a, _, _, d], n| a * d / n);
    let s = sum(&|[_, b, c, _], n| b * c / n);
    let variance = sum(&|[a, b, c, d], n| ((a + d) / r + (b + c) / s) * (a * d / r + b * c / s) / (2.0 * n * n));
    (r / s, (r > 0.0 && s > 0.0).then(|| ratio_interval(r / s, variance.sqrt(), level)))
}
