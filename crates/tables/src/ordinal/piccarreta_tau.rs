//! Piccarreta's tau.

use permstat_core::combinatorics::lcm;
use permstat_core::{Cost, Error, Limits, Result, Scaled, Table, check};
use permstat_moments::{MatrixSums, Moments};
use permstat_null::{FixedMargins, Inference, Method, Outcome, Sides, Test, record};

use crate::nominal::{pearson_iii, title, varying};

/// The largest sum of integer terms.
const LARGEST_KEY: f64 = (1u64 << 56) as f64;

record! {
    /// The other values of a [`PiccarretaTau`] test.
    pub struct PiccarretaTauDetails {
        /// The null mean of τ, (g − 1)/(N − 1) for g rows.
        pub mean: f64,
        /// Its null variance, under the moments method.
        pub variance: Option<f64>,
        /// Its skewness.
        pub skewness: Option<f64>,
        /// τ in standard deviations from its mean.
        pub z: Option<f64>,
    }
}

/// The share of the spread of an ordered response that unordered groups explain (Piccarreta 2001).
///
/// The spread of a group is the sum of the distances between the scores of all its pairs, over its size, and τ is 1 less
/// the ratio of the groups' spreads to that of all the data. It orders tables as MRPP does. Both margins are fixed. The
/// methods are exact, resample and moments.
///
/// ```
/// use permstat_tables::{Inference, PiccarretaTau, Table};
///
/// let table = Table::from_rows(&[[1, 2, 3, 0], [0, 0, 0, 4]])?;
/// let outcome = PiccarretaTau::new(&table).scores(&[0.0, 1.0, 2.0, 5.0]).test(&Inference::default())?;
/// assert_eq!(outcome.p_value()?.to_string(), "0.004762 (exact, 1/210)");
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct PiccarretaTau<'a> {
    table: &'a Table,
    scores: Option<&'a [f64]>,
}

impl<'a> PiccarretaTau<'a> {
    /// For a table whose rows are groups and whose columns are in order.
    pub fn new(table: &'a Table) -> Self {
        Self { table, scores: None }
    }

    /// Sets the columns' increasing scores; 1, 2, … by default.
    #[must_use]
    pub fn scores(mut self, scores: &'a [f64]) -> Self {
        self.scores = Some(scores);
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The scores do not increase or are not one for each column, fewer than two rows or columns are in use, or the
    /// inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<PiccarretaTauDetails>> {
        let scores = self.used_scores()?;
        let table = varying(self.table)?;
        let sizes = table.margin(0);
        let totals = table.margin(1);
        let n = table.total() as f64;
        let scores = Scaled::shifted(&scores)?;
        let scores = scores.integers();
        let gaps: Vec<i64> = scores.windows(2).map(|pair| pair[1] - pair[0]).chain([0]).collect();
        let spread = |counts: &[u64]| {
            let size = counts.iter().sum::<u64>() as f64;
            let mut below = 0.0;
            let crossings = |(&count, &gap): (&u64, &i64)| {
                below += count as f64;
                gap as f64 * below * (size - below) / size
            };
            counts.iter().zip(&gaps).map(crossings).sum::<f64>()
        };
        let whole = spread(&totals);
        let tau = (1.0 - table.rows().map(spread).sum::<f64>() / whole).max(0.0);

        let moments =
            || Ok(within_spread(&sizes, &totals, scores, &inference.settings().limits)?.affine(-1.0 / whole, 1.0));
        let shape = between_spread(&table, &sizes, &gaps)?;
        let verdict = Test::new(&shape, Sides::Upper)
            .formula(Method::Moments, |_| Ok(pearson_iii(tau, &moments()?)))
            .run(inference)?;
        let moments = (verdict.method() == Method::Moments).then(moments).transpose()?;
        let details = PiccarretaTauDetails {
            mean: (sizes.len() - 1) as f64 / (n - 1.0),
            variance: moments.map(|moments| moments.variance()),
            skewness: moments.map(|moments| moments.skewness()),
            z: moments.map(|moments| moments.z(tau)),
        };
        Ok(Outcome::new(title("Piccarreta's tau", &table), table.total(), details)
            .with_table(self.table)
            .with_statistic("tau", tau)
            .with_claim("the rows differ in their distribution along the columns")
            .with_verdict(verdict))
    }

    /// The scores of the columns that are not empty.
    fn used_scores(&self) -> Result<Vec<f64>> {
        let width = self.table.two_way()?.1;
        let scores = self.scores.map_or_else(|| (1..=width).map(|score| score as f64).collect(), <[f64]>::to_vec);
        check::finite("the scores", &scores)?;
        if scores.len() != width || !scores.is_sorted_by(|a, b| a < b) {
            return Err(Error::setting("scores", format!("must be {width} increasing numbers, one for each column")));
        }
        Ok(scores.into_iter().zip(self.table.margin(1)).filter(|column| column.1 > 0).map(|column| column.0).collect())
    }
}

/// Up to a constant, the spread between the rows is Σ gap · F²/size over their cumulative counts F.
fn between_spread<'a>(table: &'a Table, sizes: &'a [u64], gaps: &'a [i64]) -> Result<FixedMargins<'a>> {
    let n = table.total() as f64;
    let bound = n * gaps.iter().sum::<i64>() as f64;
    if let Some(multiple) = lcm(sizes.iter().map(|&size| size.into()))
        .filter(|&multiple| multiple as f64 * bound * gaps.len() as f64 <= LARGEST_KEY)
    {
        let weights: Vec<u64> = sizes.iter().map(|&size| multiple as u64 / size).collect();
        return FixedMargins::columns(table, move |column, _, below| {
            gaps[column] * below.iter().zip(&weights).map(|(below, weight)| below * below * weight).sum::<u64>() as i64
        });
    }
    let scale = LARGEST_KEY / (bound * gaps.len() as f64);
    let rounded = FixedMargins::columns(table, move |column, _, below| {
        let share = below.iter().sum::<u64>() as f64 / n;
        let squares =
            below.iter().zip(sizes).map(|(&below, &size)| (below as f64 - share * size as f64).powi(2) / size as f64);
        (scale * gaps[column] as f64 * squares.sum::<f64>()) as i64
    })?;
    Ok(rounded.slack(64 + gaps.len() as u64))
}

/// The moments of the sum of the rows' spreads.
fn within_spread(sizes: &[u64], totals: &[u64], scores: &[i64], limits: &Limits) -> Result<Moments> {
    let columns = totals.len() as f64;
    limits.admit("the moments of tau", Cost::new(columns.powi(3), 8.0 * columns * columns))?;
    let distances = MatrixSums::classes(totals, |a, b| scores[a].abs_diff(scores[b]) as f64);
    let (sizes, weights): (Vec<usize>, Vec<f64>) = sizes.iter().map(|&size| (size as usize, 0.5 / size as f64)).unzip();
    Ok(Moments::pairwise(&distances, &MatrixSums::within_groups(&sizes, &weights)))
}
