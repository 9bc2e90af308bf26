//! Tests of multinomial counts against given probabilities.

use permstat_core::{Error, Result, Table, check};
use permstat_moments::ChiSquare;
use permstat_moments::table::{pearson_fit, zelterman_fit};
use permstat_null::{Divergence, Inference, Method, Multinomial, Outcome, Row, Sides, Test, record};

use super::independence::{SPARSE, pearson_iii, sparse_warning};

/// The statistic of a [`GoodnessOfFit`] test.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GoodnessOfFitVariant {
    /// Σ (O − E)²/E.
    #[default]
    Pearson,
    /// 2 Σ O ln(O/E).
    G,
    /// The probability of the counts, of which small values are extreme. It has no asymptotic method.
    Fisher,
    /// Σ (√O + √(O + 1) − √(4E + 1))². SciPy's statistic of this name is Cressie and Read's with λ = −½.
    FreemanTukey,
    /// 2/(λ(λ + 1)) Σ O((O/E)^λ − 1).
    CressieRead,
    /// Σ O(O − 1)/E. It has no asymptotic method.
    Zelterman,
}

permstat_core::named!(GoodnessOfFitVariant, "variant", {
    Pearson => "pearson",
    G => "g",
    Fisher => "fisher",
    FreemanTukey => "freeman-tukey",
    CressieRead => "cressie-read",
    Zelterman => "zelterman",
});

/// A divisor of G that brings it closer to the chi-square law. Exact p-values do not change.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum GoodnessOfFitCorrection {
    /// No correction.
    #[default]
    None,
    /// 1 + (Σ 1/p − 1)/(6N(k − 1)).
    Williams,
    /// Williams' divisor plus Σ (1/p² − 1/p)/(6N²(k − 1)).
    Smith,
}

permstat_core::named!(GoodnessOfFitCorrection, "correction", {
    None => "none",
    Williams => "williams",
    Smith => "smith",
});

record! {
    /// The other values of a [`GoodnessOfFit`] test.
    pub struct GoodnessOfFitDetails {
        /// The degrees of freedom.
        pub df: usize,
        /// The smallest expected count.
        pub min_expected: f64,
        /// The divisor of G.
        pub correction: Option<f64>,
        /// The largest possible value of Pearson's statistic or of G.
        pub maximum: Option<f64>,
        /// The uncorrected statistic over that.
        pub effect_size: Option<f64>,
        /// √(X²/N), for Pearson's statistic.
        pub cohen_w: Option<f64>,
        /// The logarithm of Fisher's statistic.
        pub log10_statistic: Option<f64>,
        /// The exact null mean of the statistic, under the moments method.
        pub mean: Option<f64>,
        /// Its variance.
        pub variance: Option<f64>,
        /// Its skewness.
        pub skewness: Option<f64>,
        /// Its distance from the mean in standard deviations.
        pub z: Option<f64>,
    }
}

record! {
    /// One category of a [`GoodnessOfFit`] test.
    pub struct GoodnessOfFitRow {
        /// Its count.
        pub observed: u64,
        /// Its expected count.
        pub expected: f64,
    }
}

/// Tests whether counts come from a multinomial law with given probabilities.
///
/// Empty categories count. The methods are exact and resample, moments for Pearson's and Zelterman's statistics, and
/// asymptotic, on k − 1 degrees of freedom, where the variant has it. Pearson's also has the saddlepoint.
///
/// ```
/// use permstat_tables::{GoodnessOfFit, Inference, Table};
///
/// let peas = Table::new(&[4], vec![315, 108, 101, 32])?;
/// let outcome = GoodnessOfFit::new(&peas).expected(&[9.0, 3.0, 3.0, 1.0]).test(&Inference::default())?;
/// assert!((outcome.statistic()? - 0.47002).abs() < 1e-5);
/// assert!(outcome.p_value()?.value() > 0.9);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct GoodnessOfFit<'a> {
    table: &'a Table,
    expected: Option<&'a [f64]>,
    variant: GoodnessOfFitVariant,
    lambda: Option<f64>,
    correction: GoodnessOfFitCorrection,
}

impl<'a> GoodnessOfFit<'a> {
    /// For a table of one factor, or with a single row or column.
    pub fn new(table: &'a Table) -> Self {
        Self {
            table,
            expected: None,
            variant: GoodnessOfFitVariant::Pearson,
            lambda: None,
            correction: GoodnessOfFitCorrection::None,
        }
    }

    /// Sets positive weights in proportion to the probabilities, which are equal by default.
    #[must_use]
    pub fn expected(mut self, expected: &'a [f64]) -> Self {
        self.expected = Some(expected);
        self
    }

    /// Chooses the statistic; Pearson's by default.
    #[must_use]
    pub fn variant(mut self, variant: GoodnessOfFitVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Sets the λ of Cressie and Read's statistic, above −1; ⅔ by default.
    #[must_use]
    pub fn lambda(mut self, lambda: f64) -> Self {
        self.lambda = Some(lambda);
        self
    }

    /// Sets the correction of G.
    #[must_use]
    pub fn correction(mut self, correction: GoodnessOfFitCorrection) -> Self {
        self.correction = correction;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The settings do not suit each other or the table, there are fewer than two categories or no observations, or the
    /// inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<GoodnessOfFitDetails, GoodnessOfFitRow>> {
        let (name, divergence) = self.divergence()?;
        let counts = self.table.counts();
        check::at_least(2, "categories", counts.len())?;
        let factor = self
            .table
            .shape()
            .iter()
            .position(|&size| size == counts.len())
            .ok_or_else(|| Error::data("the table must have a single row or column"))?;
        let shape = Multinomial::new(counts, self.expected.unwrap_or(&vec![1.0; counts.len()]), divergence)?;
        let total = self.table.total();
        let expected = shape.expected();
        let df = counts.len() - 1;
        let n = total as f64;
        let min_expected = expected.iter().copied().fold(f64::INFINITY, f64::min);
        let chances: Vec<f64> = expected.iter().map(|expected| expected / n).collect();
        let plain = divergence.between(counts, expected);
        let correction = self.divisor(n, &chances);
        let ln_probability =
            (divergence == Divergence::Improbability).then(|| Divergence::ln_multinomial_probability(counts, expected));
        let (value, moments, maximum) = match divergence {
            Divergence::Pearson => (plain, Some(pearson_fit(total, &chances)), Some(n * (n / min_expected - 1.0))),
            Divergence::Zelterman => (plain + n, Some(zelterman_fit(total, &chances)), None),
            Divergence::LikelihoodRatio => {
                (plain / correction.unwrap_or(1.0), None, Some(2.0 * n * (n / min_expected).ln()))
            }
            _ => (ln_probability.map_or(plain, f64::exp), None, None),
        };

        let mut test = Test::new(&shape, Sides::Upper);
        if !matches!(divergence, Divergence::Improbability | Divergence::Zelterman) {
            test = test.asymptotic(value, ChiSquare::new(df as f64)?);
        }
        if let Some(moments) = moments {
            test = test.formula(Method::Moments, move |_| Ok(pearson_iii(value, &moments)));
        }
        if min_expected < SPARSE {
            test = test.distrust(Method::Asymptotic);
        }
        let verdict = test.run(inference)?;

        let moments = moments.filter(|_| verdict.method() == Method::Moments);
        let details = GoodnessOfFitDetails {
            df,
            min_expected,
            correction,
            maximum,
            effect_size: maximum.map(|maximum| plain / maximum),
            cohen_w: (divergence == Divergence::Pearson).then(|| (plain / n).sqrt()),
            log10_statistic: ln_probability.map(|ln| ln / std::f64::consts::LN_10),
            mean: moments.map(|moments| moments.mean()),
            variance: moments.map(|moments| moments.variance()),
            skewness: moments.map(|moments| moments.skewness()),
            z: moments.map(|moments| moments.z(value)),
        };
        let row = |(label, (&observed, &expected)): (&String, (&u64, &f64))| {
            Row::new(label, GoodnessOfFitRow { observed, expected })
        };
        Ok(Outcome::new(format!("Goodness-of-fit test of {}", self.table.names()[factor]), total, details)
            .with_rows(self.table.labels()[factor].iter().zip(counts.iter().zip(expected)).map(row))
            .with_statistic(name, value)
            .with_claim("the probabilities of the categories are not the expected ones")
            .with_warning(sparse_warning(&verdict, min_expected))
            .with_verdict(verdict))
    }

    /// The name of the statistic, and its divergence.
    fn divergence(&self) -> Result<(&'static str, Divergence)> {
        use GoodnessOfFitVariant as Variant;

        let lambda = self.lambda.unwrap_or(2.0 / 3.0);
        if self.lambda.is_some() && self.variant != Variant::CressieRead {
            return Err(Error::setting("lambda", "applies only to the variant cressie-read"));
        } else if !(lambda > -1.0 && lambda.is_finite()) {
            return Err(Error::setting("lambda", format!("must be above -1, not {lambda}")));
        } else if self.correction != GoodnessOfFitCorrection::None && self.variant != Variant::G {
            return Err(Error::setting("correction", "applies only to the variant g"));
        }
        Ok(match self.variant {
            Variant::Pearson => ("chi-square", Divergence::Pearson),
            Variant::CressieRead if lambda != 0.0 => ("power divergence", Divergence::CressieRead(lambda)),
            Variant::G | Variant::CressieRead => ("G", Divergence::LikelihoodRatio),
            Variant::Fisher => ("P", Divergence::Improbability),
            Variant::FreemanTukey => ("Freeman-Tukey T", Divergence::FreemanTukey),
            Variant::Zelterman => ("D", Divergence::Zelterman),
        })
    }

    fn divisor(&self, n: f64, chances: &[f64]) -> Option<f64> {
        let sum = |power: i32| chances.iter().map(|chance| chance.powi(-power)).sum::<f64>();
        let scale = 6.0 * n * (chances.len() - 1) as f64;
        let williams = 1.0 + (sum(1) - 1.0) / scale;
        match self.correction {
            GoodnessOfFitCorrection::None => None,
            GoodnessOfFitCorrection::Williams => Some(williams),
            GoodnessOfFitCorrection::Smith => Some(williams + (sum(2) - sum(1)) / (scale * n)),
        }
    }
}
