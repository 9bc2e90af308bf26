//! Intraclass correlations.

use permstat_core::{Error, Grouping, Result, Scaled, Variables};
use permstat_moments::{FisherF, Law};
use permstat_null::{Blocks, GroupSums, Inference, Interval, MeanSquares, Outcome, Shape, Sides, Test, record};

use super::panel::Panel;

const TESTS_THE_RATERS: &str =
    "permuting within subjects tests whether the raters' means differ, not whether they agree";

/// A difference below this share of its terms is rounding error.
const CANCELLED: f64 = 1e-12;

/// The forms of Shrout and Fleiss (1979), in the mean squares of the subjects B, within them W, of the raters J and of
/// the error E, for n subjects and k raters.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum IccVariant {
    /// ICC(1,1) = (B − W)/(B + (k − 1)W): each subject has raters of its own.
    OneWay,
    /// ICC(1,k) = (B − W)/B: the same for the mean of the k ratings.
    OneWayMean,
    /// ICC(2,1) = (B − E)/(B + (k − 1)E + k(J − E)/n): the raters are a sample, and their levels count against them.
    #[default]
    Agreement,
    /// ICC(2,k) = (B − E)/(B + (J − E)/n): the same for the mean.
    AgreementMean,
    /// ICC(3,1) = (B − E)/(B + (k − 1)E): only these raters matter, and their levels do not.
    Consistency,
    /// ICC(3,k) = (B − E)/B: the same for the mean, which is Cronbach's alpha.
    ConsistencyMean,
    /// Pearson's r over all ordered pairs of scores within subjects (Fisher 1925). It estimates the same correlation
    /// as [`OneWay`](Self::OneWay), and has its interval.
    DoubleEntry,
}

permstat_core::named!(IccVariant, "variant", {
    OneWay => "1",
    OneWayMean => "1k",
    Agreement => "2",
    AgreementMean => "2k",
    Consistency => "3",
    ConsistencyMean => "3k",
    DoubleEntry => "double-entry",
});

impl IccVariant {
    fn is_one_way(self) -> bool {
        matches!(self, Self::OneWay | Self::OneWayMean | Self::DoubleEntry)
    }

    fn symbol(self) -> &'static str {
        match self {
            Self::OneWay => "ICC(1,1)",
            Self::OneWayMean => "ICC(1,k)",
            Self::Agreement => "ICC(2,1)",
            Self::AgreementMean => "ICC(2,k)",
            Self::Consistency => "ICC(3,1)",
            Self::ConsistencyMean => "ICC(3,k)",
            Self::DoubleEntry => "double-entry r",
        }
    }
}

/// What the test of an [`Icc`] permutes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum IccPermute {
    /// Each rater's scores over the subjects, or for the one-way variants all the scores.
    #[default]
    AcrossSubjects,
    /// Each subject's scores over the raters (Berry, Johnston & Mielke 2018), for [`IccVariant::Agreement`] only.
    /// This tests whether the raters' means differ, **not** whether they agree.
    WithinSubjects,
}

permstat_core::named!(IccPermute, "permute", {
    AcrossSubjects => "across-subjects",
    WithinSubjects => "within-subjects",
});

record! {
    /// The other values of an [`Icc`] test.
    pub struct IccDetails {
        /// The mean square B between the subjects.
        pub ms_subjects: f64,
        /// The mean square W within them.
        pub ms_within: f64,
        /// The mean square J between the raters.
        pub ms_raters: f64,
        /// The mean square E of the residuals.
        pub ms_error: f64,
        /// B/W for the one-way variants, J/E when permuting within subjects, and else B/E; unless the divisor is 0.
        pub f: Option<f64>,
        /// The degrees of freedom of its numerator.
        pub df1: usize,
        /// Those of its denominator.
        pub df2: usize,
    }
}

/// The intraclass correlation of k raters' scores of n subjects, in one of the [`IccVariant`]s. It is not clipped at 0.
/// Where the denominator of ICC(2,k) is negative there is a test but no estimate, and a warning says so.
///
/// The exact, resample and moments methods order the arrangements by the sum of the squared totals of the subjects,
/// and the asymptotic method is the F test. The interval is the usual one from F, with Satterthwaite's degrees of
/// freedom for absolute agreement. It is two-sided and assumes normal data.
///
/// ```
/// use permstat_association::{Icc, IccVariant, Inference, Variables};
///
/// let raters = Variables::from_columns(&[[1.0, 3.0, 5.0, 7.0], [2.0, 5.0, 6.0, 9.0]])?;
/// let outcome = Icc::new(&raters).variant(IccVariant::Consistency).test(&Inference::default())?;
/// assert!((outcome.estimate()? - 44.0 / 45.0).abs() < 1e-14);
/// assert_eq!(outcome.p_value()?.to_string(), "0.04167 (exact, 1/24)");
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Icc<'a> {
    raters: &'a Variables<'a>,
    variant: IccVariant,
    permute: IccPermute,
}

impl<'a> Icc<'a> {
    /// From a variable for each of the `raters`, with an observation for each subject.
    pub fn new(raters: &'a Variables<'a>) -> Self {
        Self { raters, variant: IccVariant::default(), permute: IccPermute::default() }
    }

    /// Sets the variant, ICC(2,1) by default.
    #[must_use]
    pub fn variant(mut self, variant: IccVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Sets what is permuted.
    #[must_use]
    pub fn permute(mut self, permute: IccPermute) -> Self {
        self.permute = permute;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two raters or subjects, the coefficient has a denominator of 0, another variant than
    /// ICC(2,1) is permuted within subjects, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<IccDetails>> {
        let variant = self.variant;
        let is_within = self.permute == IccPermute::WithinSubjects;
        if is_within && variant != IccVariant::Agreement {
            return Err(Error::setting("permute", "within-subjects applies only to variant 2"));
        }
        let panel = Panel::new(self.raters)?;
        let n = panel.objects();
        let k = panel.judges();
        let squares = panel.mean_squares()?;
        let analysis = Analysis { squares, n: n as f64, k: k as f64 };
        let (numerator, denominator) = analysis.ratio(variant, squares.objects);
        let symbol = variant.symbol();
        // Only that of ICC(2,k) has a term to subtract, E/n, and so can be negative or miss 0 by rounding.
        let subtracted = if variant == IccVariant::AgreementMean { squares.error / n as f64 } else { 0.0 };
        if denominator.abs() <= CANCELLED * subtracted {
            return Err(Error::data(format!("{symbol} is undefined, as the subjects' means differ too little")));
        }
        let icc = if denominator > 0.0 { numerator / denominator } else { f64::NAN };
        let no_estimate = icc.is_nan().then(|| {
            format!(
                "{symbol} has no estimate: its denominator is negative, as the subjects' means differ far less than \
                 the error would make them; the raters show no agreement"
            )
        });

        let (shape, f, df1, df2): (Box<dyn Shape>, _, _, _) = if variant.is_one_way() {
            let scores = Scaled::shifted(&self.raters.to_row_major())?;
            let shape = GroupSums::between(&scores, &Grouping::from_sizes(&vec![k; n]))?;
            (Box::new(shape), squares.objects / squares.within, n - 1, n * (k - 1))
        } else if is_within {
            let shape = Blocks::squared_differences(&self.raters.rows().collect::<Vec<_>>(), None)?;
            (Box::new(shape), squares.blocks / squares.error, k - 1, (n - 1) * (k - 1))
        } else {
            let shape = Blocks::squared_differences(&panel.scores, None)?;
            (Box::new(shape), squares.objects / squares.error, n - 1, (n - 1) * (k - 1))
        };
        let law = FisherF::new(df1 as f64, df2 as f64)?;
        let verdict = Test::new(&*shape, Sides::Upper).asymptotic(f, law).of_normal_theory().run(inference)?;
        let interval = inference
            .interval_level()?
            .filter(|_| denominator > 0.0)
            .and_then(|level| analysis.interval(variant, level));
        let details = IccDetails {
            ms_subjects: squares.objects * squares.unit,
            ms_within: squares.within * squares.unit,
            ms_raters: squares.blocks * squares.unit,
            ms_error: squares.error * squares.unit,
            f: Some(f).filter(|f| f.is_finite()),
            df1,
            df2,
        };
        Ok(Outcome::new(panel.title("Intraclass correlation"), n, details)
            .with_statistic(symbol, icc)
            .with_estimate(symbol, icc)
            .with_interval(interval)
            .with_claim(if is_within { "the raters' means differ" } else { "the scores of a subject are correlated" })
            .with_verdict(verdict)
            .with_warning(no_estimate)
            .with_warning(is_within.then_some(TESTS_THE_RATERS)))
    }
}

/// The mean squares of n subjects and k raters.
struct Analysis {
    squares: MeanSquares,
    n: f64,
    k: f64,
}

impl Analysis {
    /// The numerator and denominator of a `variant`, if the mean square of the subjects were `b`.
    fn ratio(&self, variant: IccVariant, b: f64) -> (f64, f64) {
        let Self { squares: MeanSquares { within: w, blocks: j, error: e, .. }, n, k } = *self;
        match variant {
            IccVariant::OneWay => (b - w, b + (k - 1.0) * w),
            IccVariant::OneWayMean => (b - w, b),
            IccVariant::Agreement => (b - e, b + (k * j + (n * k - n - k) * e) / n),
            IccVariant::AgreementMean => (b - e, b + (j - e) / n),
            IccVariant::Consistency => (b - e, b + (k - 1.0) * e),
            IccVariant::ConsistencyMean => (b - e, b),
            IccVariant::DoubleEntry => self.ratio(IccVariant::OneWay, b * (n - 1.0) / n),
        }
    }

    /// Each limit is the coefficient with B divided by a quantile of F. There is none without any error.
    fn interval(&self, variant: IccVariant, level: f64) -> Option<Interval> {
        let variant = if variant == IccVariant::DoubleEntry { IccVariant::OneWay } else { variant };
        let df1 = self.n - 1.0;
        let df2 = self.error_df(variant);
        let tail = (1.0 - level) / 2.0;
        let limit = |factor: f64| match self.ratio(variant, self.squares.objects * factor) {
            (numerator, denominator) if denominator > 0.0 => numerator / denominator,
            _ => f64::NEG_INFINITY,
        };
        let low = limit(1.0 / FisherF::new(df1, df2).ok()?.upper_quantile(tail));
        let high = limit(FisherF::new(df2, df1).ok()?.upper_quantile(tail));
        (low < high).then(|| Interval::new(low, high, level))
    }

    fn error_df(&self, variant: IccVariant) -> f64 {
        let Self { squares, n, k } = *self;
        match variant {
            IccVariant::Agreement | IccVariant::AgreementMean => {
                let (numerator, denominator) = self.ratio(IccVariant::Agreement, squares.objects);
                let icc = numerator / denominator;
                let raters = k * icc * squares.blocks;
                let error = (n * (1.0 + (k - 1.0) * icc) - k * icc) * squares.error;
                (k - 1.0) * (raters + error).powi(2) / (raters.powi(2) + error.powi(2) / (n - 1.0))
            }
            _ if variant.is_one_way() => n * (k - 1.0),
            _ => (n - 1.0) * (k - 1.0),
        }
    }
}
