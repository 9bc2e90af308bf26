//! Cohen's kappa, plain and weighted, for two or more raters.

use permstat_core::{Error, Grouping, Limits, Result, Table};
use permstat_moments::{FisherF, Law, Normal};
use permstat_null::{Blocks, Inference, MeanSquares, Outcome, Row, Sides, Test, record};

use super::ratings::{Ratings, Source, one_category};

/// The disagreement on one object. The categories count by their positions, not by their labels.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub enum KappaWeights {
    /// 0 if all raters agree, else 1. For three or more raters this is neither Fleiss's kappa nor Conger's.
    #[default]
    None,
    /// The sum of |i − j| over the pairs of raters.
    Linear,
    /// The sum of (i − j)² over the pairs of raters.
    Quadratic,
    /// The sum of entry `[i][j]` over the pairs of raters, where the earlier rater chose i. It need not be symmetric.
    Matrix(Vec<Vec<f64>>),
}

permstat_core::parsed!(KappaWeights, "weights", { None => "none", Linear => "linear", Quadratic => "quadratic" });

record! {
    /// The other values of a [`CohenKappa`] test.
    pub struct CohenKappaDetails {
        /// The mean disagreement per object and, with weights, per pair of raters.
        pub delta: f64,
        /// Its null mean.
        pub expected_delta: f64,
        /// The exact null variance of kappa. It does not serve for an interval.
        pub variance: f64,
        /// Kappa in null standard deviations, unless it cannot vary.
        pub z: Option<f64>,
        /// The exact null skewness of kappa.
        pub skewness: f64,
        /// With quadratic weights, the mean square of the objects over that of the error, unless that is 0.
        pub f: Option<f64>,
        /// The upper tail of `f` under normal theory.
        pub f_p_value: Option<f64>,
    }
}

record! {
    /// The scale cut in two after one category. The row's statistic is the plain kappa of that dichotomy.
    pub struct CohenKappaRow {
        /// The share of the objects that all raters put on the same side.
        pub observed: f64,
        /// Its null mean.
        pub expected: f64,
    }
}

/// Measures and tests the agreement of raters beyond chance (Cohen 1960, 1968; Mielke & Berry 2007).
///
/// Kappa is 1 − T/E(T), where T is the total disagreement under the [`KappaWeights`], and each rater's ratings are
/// permuted over the objects. The default alternative is agreement. The methods are exact, resample, moments and
/// asymptotic; the last is too liberal with several raters and few objects. Linear weights add a row for each cut of
/// the scale. A far tail has splitting and, for two raters, the saddlepoint.
///
/// ```
/// use permstat_tables::{CohenKappa, Inference, KappaWeights, Table};
///
/// let table = Table::from_rows(&[[3, 1, 0], [1, 2, 1], [0, 1, 3]])?;
/// let outcome = CohenKappa::new(&table).weights(KappaWeights::Quadratic).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 0.75);
/// assert!(outcome.p_value()?.value() < 0.01);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct CohenKappa<'a> {
    source: Source<'a>,
    weights: KappaWeights,
}

impl<'a> CohenKappa<'a> {
    /// From a `table` with a factor for each rater, all with the same categories in the same order.
    pub fn new(table: &'a Table) -> Self {
        Self { source: Source::Table(table), weights: KappaWeights::None }
    }

    /// From the labels that each of the `raters` gave, and perhaps how often each row occurs. If their lists of
    /// labels differ, they are pooled in the order of [`Grouping::from_labels`].
    pub fn from_raters(raters: &'a [Grouping], counts: Option<&'a [u64]>) -> Self {
        Self { source: Source::Raters(raters, counts), weights: KappaWeights::None }
    }

    /// Sets the weights of disagreement; none by default.
    #[must_use]
    pub fn weights(mut self, weights: KappaWeights) -> Self {
        self.weights = weights;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The table is not square, there are fewer than two raters, all ratings are in one category, a matrix of
    /// weights does not fit the categories, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<CohenKappaDetails, CohenKappaRow>> {
        let ratings = Ratings::new(self.source)?;
        let limits = &inference.settings().limits;
        let shape = self.shape(&ratings, limits)?;
        if shape.expected_disagreement() == 0.0 {
            return Err(one_category());
        }
        let kappa = shape.agreement();
        let moments = shape.agreement_moments(limits)?;
        let z = moments.z(kappa);
        let verdict = Test::new(&shape, Sides::Ordered).asymptotic(z, Normal).run(inference)?;
        let raters = ratings.codes.len();
        let (name, pairs) = match self.weights {
            KappaWeights::None => ("Cohen's kappa", 1),
            _ => ("Weighted kappa", raters * (raters - 1) / 2),
        };
        let terms = ratings.n as f64 * pairs as f64;
        let f_test = if self.weights == KappaWeights::Quadratic { f_test(&ratings)? } else { None };
        let details = CohenKappaDetails {
            delta: shape.disagreement() / terms,
            expected_delta: shape.expected_disagreement() / terms,
            variance: moments.variance(),
            z: Some(z).filter(|z| z.is_finite()),
            skewness: moments.skewness(),
            f: f_test.map(|(f, _)| f),
            f_p_value: f_test.map(|(_, p_value)| p_value),
        };
        let degree = verdict.alternative().choose("more or less", "more", "less");
        Ok(ratings
            .outcome(name, details)
            .with_statistic("kappa", kappa)
            .with_claim(format!("the raters agree {degree} than by chance"))
            .with_verdict(verdict)
            .with_rows(if self.weights == KappaWeights::Linear { cuts(&ratings) } else { Vec::new() }))
    }

    fn shape(&self, ratings: &Ratings, limits: &Limits) -> Result<Blocks> {
        let counts = Some(&ratings.counts[..]);
        let size = ratings.categories.len();
        match &self.weights {
            KappaWeights::None => Blocks::unanimity(&ratings.codes, counts),
            KappaWeights::Linear => Blocks::absolute_differences(&positions(ratings), counts),
            KappaWeights::Quadratic => Blocks::squared_differences(&positions(ratings), counts),
            KappaWeights::Matrix(rows) if rows.len() == size && rows.iter().all(|row| row.len() == size) => {
                Blocks::with_cost(&ratings.codes, counts, |(_, i), (_, j)| rows[i][j], limits)
            }
            KappaWeights::Matrix(_) => {
                Err(Error::setting("weights", format!("need a row and a column for each of the {size} categories")))
            }
        }
    }
}

fn positions(ratings: &Ratings) -> Vec<Vec<f64>> {
    ratings.codes.iter().map(|codes| codes.iter().map(|&code| code as f64).collect()).collect()
}

/// F and its upper tail.
fn f_test(ratings: &Ratings) -> Result<Option<(f64, f64)>> {
    if ratings.n < 2 {
        return Ok(None);
    }
    let squares = MeanSquares::new(&positions(ratings), Some(&ratings.counts))?;
    let f = squares.objects / squares.error;
    let df = (ratings.n - 1) as f64;
    let law = FisherF::new(df, df * (ratings.codes.len() - 1) as f64)?;
    Ok(f.is_finite().then(|| (f, law.upper_tail(f).value())))
}

fn cuts(ratings: &Ratings) -> Vec<Row<CohenKappaRow>> {
    // An object is split by the cuts from its lowest rating up to its highest.
    let mut changes = vec![0i64; ratings.categories.len()];
    for (pattern, &count) in ratings.counts.iter().enumerate() {
        let codes = ratings.codes.iter().map(|codes| codes[pattern]);
        changes[codes.clone().min().unwrap_or(0)] += count as i64;
        changes[codes.max().unwrap_or(0)] -= count as i64;
    }
    let shares = ratings.shares();
    let mut below = vec![0.0; shares.len()];
    let mut split = 0;
    let cut = |cut: usize| {
        split += changes[cut];
        below.iter_mut().zip(&shares).for_each(|(below, shares)| *below += shares[cut]);
        let observed = 1.0 - split as f64 / ratings.n as f64;
        let expected = below.iter().product::<f64>() + below.iter().map(|share| 1.0 - share).product::<f64>();
        // Any rating on the other side lowers the expected share by at least 1/n.
        let is_one_sided = (1.0 - expected) * (ratings.n as f64) < 0.5;
        Row::new(&ratings.categories[cut], CohenKappaRow { observed, expected }).with_statistic(if is_one_sided {
            f64::NAN
        } else {
            (observed - expected) / (1.0 - expected)
        })
    };
    (0..ratings.categories.len() - 1).map(cut).collect()
}
