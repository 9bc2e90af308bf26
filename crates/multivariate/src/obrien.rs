//! O'Brien's tests of a common effect on several endpoints.

use permstat_core::{ReferenceSet, check};
use permstat_moments::{Normal, StudentT};
use permstat_null::caution;
use permstat_null::{Custom, Sides, Test, record};

use crate::scatter::{Matrix, Scatter, Vector, check_groups, factorize, factorize_named, standardized};
use crate::{Error, Grouping, Inference, Method, Outcome, Result, Variables};

/// How an [`OBrien`] test weights the endpoints' t statistics, whose pooled correlation matrix is R.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum OBrienVariant {
    /// Equally: Σt / √(1′R1).
    #[default]
    Ols,
    /// By R⁻¹: 1′R⁻¹t / √(1′R⁻¹1). A weight can be negative.
    Gls,
    /// Equally, with each group's own covariance matrix.
    Welch,
}

permstat_core::named!(OBrienVariant, "variant", { Ols => "ols", Gls => "gls", Welch => "welch" });

record! {
    /// The other values of an [`OBrien`] test.
    pub struct OBrienDetails {
        /// The degrees of freedom of the asymptotic law, (n − 2)(1 + 1/k²)/2 for k endpoints; none for Welch's form.
        pub df: Option<f64>,
    }
}

/// O'Brien's (1984) test that one of two groups is higher on several endpoints together.
///
/// `Greater` means that the first group is higher. The exact and resample methods recompute the correlations for each
/// arrangement. The asymptotic law is Student's t with Logan and Tamhane's degrees of freedom, or the normal for
/// Welch's form.
///
/// ```
/// use permstat_multivariate::{Alternative, Grouping, Inference, OBrien, Variables};
///
/// let endpoints = Variables::from_columns(&[[7.0, 9.0, 8.0, 4.0, 6.0, 5.0], [3.1, 2.9, 3.6, 2.0, 3.0, 1.8]])?;
/// let inference = Inference::exact().alternative(Alternative::Greater);
/// let outcome = OBrien::new(&endpoints, &Grouping::from_sizes(&[3, 3])).test(&inference)?;
/// assert_eq!(outcome.p_value()?.value(), 0.05);
/// # Ok::<(), permstat_multivariate::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct OBrien<'a> {
    responses: &'a Variables<'a>,
    groups: &'a Grouping,
    variant: OBrienVariant,
}

impl<'a> OBrien<'a> {
    /// Compares two `groups`.
    pub fn new(responses: &'a Variables<'a>, groups: &'a Grouping) -> Self {
        Self { responses, groups, variant: OBrienVariant::Ols }
    }

    /// Sets the weighting.
    #[must_use]
    pub fn variant(mut self, variant: OBrienVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are not two groups of at least two, an endpoint does not vary within them, or R is singular under GLS.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<OBrienDetails>> {
        check_groups(self.responses, self.groups, 2)?;
        check::exactly(2, "groups", self.groups.count())?;
        let points = standardized(self.responses)?;
        let codes = self.groups.codes();
        let names = self.responses.names();
        let within = Scatter::of(&points, codes, 0).products + Scatter::of(&points, codes, 1).products;
        if let Some(flat) = (0..names.len()).find(|&variable| within[(variable, variable)] <= 0.0) {
            return Err(Error::constant(format!("{} within each group", names[flat])));
        } else if self.variant == OBrienVariant::Gls {
            factorize_named(&within, names, "within the groups")?;
        }
        let shape = Custom::new(ReferenceSet::labels(codes), |labels| self.statistic(&points, labels));
        let shape = shape.work(Scatter::work(&points, 2)).center(0.0);
        let statistic = shape.observed();
        let n = codes.len() as f64;
        let count = names.len() as f64;
        let df = (self.variant != OBrienVariant::Welch).then_some((n - 2.0) * (1.0 + 1.0 / (count * count)) / 2.0);
        let test = Test::new(&shape, Sides::Both);
        let test = match df {
            Some(df) => test.asymptotic(statistic, StudentT::new(df)?),
            None => test.asymptotic(statistic, Normal),
        };
        // The weights of GLS are too noisy for the limit law unless the samples are large.
        let test = if self.variant == OBrienVariant::Gls && n < 50.0 * count {
            test.distrust(Method::Asymptotic)
        } else {
            test
        };
        let verdict = test.run(inference)?;
        let labels = self.groups.labels();
        let relation = verdict.alternative().choose("differs from", "is higher than", "is lower than");
        let pools_spreads = self.variant != OBrienVariant::Welch;
        Ok(Outcome::new(format!("O'Brien's test of {}", names.join(", ")), codes.len(), OBrienDetails { df })
            .with_statistic("t", statistic)
            .with_warning(
                pools_spreads.then(|| caution::unequal_spreads_in_any(self.responses, self.groups, None)).flatten(),
            )
            .with_claim(format!("{} {relation} {} over the endpoints together", labels[0], labels[1]))
            .with_verdict(verdict))
    }

    /// A weighted sum of the differences of the means, over its standard error.
    fn statistic(&self, points: &Matrix, labels: &[usize]) -> f64 {
        let first = Scatter::of(points, labels, 0);
        let second = Scatter::of(points, labels, 1);
        let (spread, error) = if self.variant == OBrienVariant::Welch {
            (
                first.covariance() + second.covariance(),
                first.covariance() / first.size + second.covariance() / second.size,
            )
        } else {
            let pooled = (&first.products + &second.products) / (first.size + second.size - 2.0);
            let error = &pooled * (1.0 / first.size + 1.0 / second.size);
            (pooled, error)
        };
        let deviations = spread.diagonal().map(f64::sqrt);
        let weights: Option<Vector> = match self.variant {
            OBrienVariant::Gls => factorize(&spread).map(|factor| factor.solve(&deviations)),
            OBrienVariant::Ols | OBrienVariant::Welch => Some(deviations.map(f64::recip)),
        };
        weights.map_or(f64::NAN, |weights| {
            weights.dot(&(first.mean - second.mean)) / weights.dot(&(error * &weights)).sqrt()
        })
    }
}
