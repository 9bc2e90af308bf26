//! Pearson's correlation.

use permstat_core::{Error, Result, Scaled, Table, check, describe};
use permstat_moments::{Law, Normal, StudentT};
use permstat_null::{Inference, Interval, Linear, Method, Outcome, Shape, Sides, TalliedLinear, Test, caution, record};

use super::bivariate::{Bivariate, of_two_variables};
use super::product_moment::{Approximation, ProductMoment, tallied_mean};
use crate::settings::needs_asymptotic;

record! {
    /// The other values of a [`Pearson`] test.
    pub struct PearsonDetails {
        /// The square of r.
        pub r_squared: f64,
        /// The slope of the least-squares line of y on x.
        pub slope: f64,
        /// The intercept of that line.
        pub intercept: f64,
        /// The t of the null correlation, unless r is ±1.
        pub t: Option<f64>,
        /// Its degrees of freedom, n − 2.
        pub df: usize,
        /// The z of Fisher's or Gayen's approximation, where one is set.
        pub z: Option<f64>,
        /// The lower end of the interval of Jeyaratnam (1992), which inverts the t test.
        pub jeyaratnam_low: f64,
        /// Its upper end.
        pub jeyaratnam_high: f64,
    }
}

/// The product-moment correlation r, with the permutation test of Pitman (1937).
///
/// The methods are those of a [`Linear`] statistic, which assume nothing about the distribution, and asymptotic,
/// which assumes a bivariate normal one. The permutation law is not symmetric, so the two-sided rules differ.
///
/// The interval is Fisher's, from four observations up. It and Jeyaratnam's are two-sided whatever the alternative,
/// and both assume normal data: with heavy tails they can cover far less than their level.
///
/// ```
/// use permstat_association::{Inference, Pearson};
///
/// let (x, y) = ([0.1, 0.2, 0.3, 0.4, 0.5], [1.0, 3.0, 2.0, 4.0, 5.0]);
/// let outcome = Pearson::new(&x, &y).test(&Inference::default())?;
/// assert!((outcome.statistic()? - 0.9).abs() < 1e-15);
/// assert_eq!(outcome.p_value()?.to_string(), "0.08333 (exact, 1/12)");
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Pearson<'a> {
    data: Bivariate<'a>,
    null: f64,
    approximation: Option<Approximation>,
}

of_two_variables!(Pearson { null: 0.0, approximation: None });

impl Pearson<'_> {
    /// Sets the correlation under the null hypothesis. Any but 0 leaves only the asymptotic method.
    #[must_use]
    pub fn null(mut self, rho: f64) -> Self {
        self.null = rho;
        self
    }

    /// Chooses the asymptotic method, in this form. Its default form is t.
    #[must_use]
    pub fn approximation(mut self, approximation: Approximation) -> Self {
        self.approximation = Some(approximation);
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than three observations, the lengths differ, a variable is constant or not finite, the null
    /// correlation is not between −1 and 1, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<PearsonDetails>> {
        self.run(None, inference)
    }

    /// As [`test`](Self::test), where each pair stands for its positive count. The cost does not grow with the counts, and
    /// resamples are drawn in another way.
    #[doc(hidden)]
    pub fn test_tallied(&self, counts: &[u64], inference: &Inference) -> Result<Outcome<PearsonDetails>> {
        self.run(Some(counts), inference)
    }

    fn run(&self, counts: Option<&[u64]>, inference: &Inference) -> Result<Outcome<PearsonDetails>> {
        let rho = self.null;
        let level = inference.confidence_level()?;
        if rho.is_nan() || rho.abs() >= 1.0 {
            return Err(Error::setting("null", format!("must be between -1 and 1, not {rho}")));
        }
        let is_normal_theory = needs_asymptotic("null", rho != 0.0, inference)?
            | needs_asymptotic("approximation", self.approximation.is_some(), inference)?;
        let [x, y] = self.data.columns(if counts.is_some() { 2 } else { 3 }, &inference.settings().limits)?;
        let scaled_x = Scaled::shifted(&x)?;
        let scaled_y = Scaled::shifted(&y)?;
        let shape: Option<Box<dyn Shape>>;
        let (correlation, slope) = match counts {
            None => {
                shape = Some(Box::new(Linear::new(&scaled_x, &scaled_y)?));
                ProductMoment::with_slope(&scaled_x, &scaled_y)
            }
            Some(counts) => {
                check::same_length((self.data.names[0], x.len()), ("the counts", counts.len()))?;
                check::at_least(3, "observations", Table::from_rows(&[counts])?.total() as usize)?;
                // Too many digits for so many observations leave only normal theory.
                let are_rounded = !(scaled_x.is_exact() && scaled_y.is_exact());
                let tallied = TalliedLinear::new(scaled_x.integers(), scaled_y.integers(), counts, are_rounded);
                shape = tallied.map(|shape| Box::new(shape) as _);
                ProductMoment::tallied(&scaled_x, &scaled_y, counts)
            }
        };
        let mean =
            |values: &[f64]| counts.map_or_else(|| describe::mean(values), |counts| tallied_mean(values, counts));
        let ProductMoment { n, r, .. } = correlation;

        let approximation = self.approximation.unwrap_or_default();
        let test = shape
            .as_deref()
            .map_or_else(|| Test::by_formula(Sides::Both), |shape| Test::new(shape, Sides::Both))
            .formula(Method::Asymptotic, |tail| correlation.tail(approximation, rho, tail));
        // Random tables are cheap, but for so many observations the fitted curve is the closer.
        let test = if counts.is_some() { test.prefer(Method::Moments) } else { test };
        let verdict = if is_normal_theory { test.always(Method::Asymptotic) } else { test }.run(inference)?;

        let tail = (1.0 - level) / 2.0;
        let df = correlation.df();
        let fisher = (n > 3 && inference.settings().intervals).then(|| {
            let half = Normal.upper_quantile(tail) / (n as f64 - 3.0).sqrt();
            let center = correlation.transformed();
            Interval::new((center - half).tanh(), (center + half).tanh(), level)
        });
        // Adding correlations by (r + w)/(1 + rw) is adding their transforms.
        let half = (StudentT::new(df as f64)?.upper_quantile(tail) / (df as f64).sqrt()).asinh();
        let finite = |form| Some(correlation.standardized(form, rho)).filter(|value| value.is_finite());
        let details = PearsonDetails {
            r_squared: r * r,
            slope,
            intercept: mean(&y) - slope * mean(&x),
            t: finite(Approximation::T),
            df,
            z: finite(approximation).filter(|_| approximation != Approximation::T),
            jeyaratnam_low: (correlation.transformed() - half).tanh(),
            jeyaratnam_high: (correlation.transformed() + half).tanh(),
        };
        let relation = verdict.alternative().choose("differs from", "is above", "is below");
        let mut variables = self.data.names.into_iter().zip([&x, &y]);
        let digits = variables.find_map(|(name, values)| caution::broken_sums(name, values, verdict.method()));
        let outcome = self.data.outcome("Pearson's correlation", ("r", r), n, details, verdict);
        let outcome = outcome.with_interval(fisher).with_warning(digits);
        Ok(if rho == 0.0 { outcome } else { outcome.with_claim(format!("the correlation {relation} {rho}")) })
    }
}
