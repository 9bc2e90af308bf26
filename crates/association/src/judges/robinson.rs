//! Robinson's measure of agreement.

use permstat_core::{Result, Variables};
use permstat_null::{Blocks, Inference, Method, Outcome, Sides, Test, record};

use super::panel::Panel;

record! {
    /// The other values of a [`RobinsonA`] test.
    pub struct RobinsonADetails {
        /// D, the sum of the squared deviations of the scores from their object's mean.
        pub disagreement: f64,
        /// The sum of their squared deviations from the grand mean.
        pub disagreement_max: f64,
        /// Fisher's intraclass correlation, (kA − 1)/(k − 1).
        pub intraclass: f64,
        /// The exact null mean of A, with the method of moments.
        pub mean: Option<f64>,
        /// Its exact null variance, likewise.
        pub variance: Option<f64>,
        /// Its exact null skewness, likewise.
        pub skewness: Option<f64>,
        /// A in standard deviations from that mean, likewise.
        pub z: Option<f64>,
    }
}

/// The agreement A = 1 − D/D_max of k judges' numeric scores (Robinson 1957).
///
/// Unlike a correlation, it falls when the judges differ in level or scale. The exact, resample and moments methods
/// permute each judge's scores over the objects, so for two judges the p-value is the upper tail of Pearson's r.
///
/// ```
/// use permstat_association::{Inference, RobinsonA, Variables};
///
/// let judges = Variables::from_columns(&[[1.0, 3.0, 5.0], [2.0, 4.0, 6.0]])?;
/// let outcome = RobinsonA::new(&judges).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 16.0 / 17.5);
/// assert_eq!(outcome.p_value()?.to_string(), "0.1667 (exact, 1/6)");
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct RobinsonA<'a> {
    judges: &'a Variables<'a>,
}

impl<'a> RobinsonA<'a> {
    /// From a variable for each of the `judges`, with an observation for each object.
    pub fn new(judges: &'a Variables<'a>) -> Self {
        Self { judges }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two judges or objects, all scores are equal, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<RobinsonADetails>> {
        let panel = Panel::new(self.judges)?;
        let squares = panel.mean_squares()?;
        let n = panel.objects() as f64;
        let k = panel.judges() as f64;
        let between = squares.objects * (n - 1.0);
        let within = squares.within * n * (k - 1.0);
        let a = between / (between + within);

        let shape = Blocks::squared_differences(&panel.scores, None)?;
        let verdict = Test::new(&shape, Sides::Upper).run(inference)?;
        // On average one kth of the variation within the judges falls between the objects.
        let mean = (between + squares.error * (n - 1.0) * (k - 1.0)) / k / (between + within);
        let moments =
            (verdict.method() == Method::Moments).then(|| shape.agreement_moments(&inference.settings().limits));
        let moments = moments.transpose()?.map(|agreement| agreement.affine(1.0 - mean, mean));
        let details = RobinsonADetails {
            disagreement: within * squares.unit,
            disagreement_max: (between + within) * squares.unit,
            intraclass: (k * a - 1.0) / (k - 1.0),
            mean: moments.map(|moments| moments.mean()),
            variance: moments.map(|moments| moments.variance()),
            skewness: moments.map(|moments| moments.skewness()),
            z: moments.map(|moments| moments.z(a)).filter(|z| z.is_finite()),
        };
        Ok(Outcome::new(panel.title("Robinson's agreement"), panel.objects(), details)
            .with_statistic("A", a)
            .with_claim("the scores agree more than by chance")
            .with_verdict(verdict))
    }
}
