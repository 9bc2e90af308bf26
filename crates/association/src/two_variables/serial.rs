//! Correlations of a measurement with two or more ordered groups.

use permstat_core::{Error, Groups, Result, Scaled, check};
use permstat_moments::{Law, Normal};
use permstat_null::{Inference, Linear, Method, Outcome, Sides, Test, caution, record};

use super::bivariate::Bivariate;
use super::product_moment::{Approximation, ProductMoment};
use crate::settings::needs_asymptotic;

record! {
    /// The other values of a [`PointBiserial`] test.
    pub struct PointBiserialDetails {
        /// The mean of the second group less that of the first.
        pub mean_difference: f64,
        /// The pooled two-sample t, unless r is ±1.
        pub t: Option<f64>,
        /// Its degrees of freedom, n − 2.
        pub df: usize,
    }
}

/// Pearson's correlation of a measurement with two groups, scored 0 and 1.
///
/// It is positive when the **second** group has the larger mean. The methods are those of a [`Linear`] statistic,
/// and asymptotic, which is the pooled t test.
///
/// ```
/// use permstat_association::{Groups, Inference, PointBiserial};
///
/// let groups = Groups::from_samples([[1.0, 2.0, 3.0], [3.5, 5.0, 6.5]])?;
/// let outcome = PointBiserial::new(&groups).test(&Inference::default())?;
/// assert!((outcome.statistic()? - 0.8216).abs() < 1e-4);
/// assert_eq!(outcome.p_value()?.value(), 0.1);
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct PointBiserial<'a> {
    groups: &'a Groups<'a>,
}

impl<'a> PointBiserial<'a> {
    /// For two `groups`.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are not two groups, there are fewer than three values or all are equal, or the inference cannot be
    /// carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<PointBiserialDetails>> {
        check::exactly(2, "groups", self.groups.count())?;
        let (shape, correlation, mean_difference) = scored(self.groups, &[0.0, 1.0])?;
        let verdict = Test::new(&shape, Sides::Both)
            .formula(Method::Asymptotic, |tail| correlation.tail(Approximation::T, 0.0, tail))
            .run(inference)?;
        let t = Some(correlation.standardized(Approximation::T, 0.0)).filter(|t| t.is_finite());
        let details = PointBiserialDetails { mean_difference, t, df: correlation.df() };
        let data = Bivariate::from_groups(self.groups);
        let r = ("r", correlation.r);
        let digits = caution::broken_sums(self.groups.name(), self.groups.values(), verdict.method());
        Ok(data.outcome("Point-biserial correlation", r, correlation.n, details, verdict).with_warning(digits))
    }
}

record! {
    /// The other values of a [`Biserial`] test.
    pub struct BiserialDetails {
        /// The point-biserial correlation.
        pub point_biserial: f64,
        /// The normal density u at the cut between the groups.
        pub ordinate: f64,
        /// The large-sample standard error, (√(pq)/u − r²)/√n.
        pub se: f64,
        /// r over that standard error, if it is positive.
        pub z: Option<f64>,
    }
}

/// The biserial correlation of Pearson (1909), for two groups that cut a normal variable in two.
///
/// With the groups' shares p and q, it is the [`PointBiserial`] correlation times √(pq)/u, and has the same
/// permutation p-values. It can exceed 1. The asymptotic method is very liberal, so `auto` never takes it.
///
/// ```
/// use permstat_association::{Biserial, Groups, Inference};
///
/// let groups = Groups::from_samples([[1.0, 2.0, 3.0], [3.5, 5.0, 6.5]])?;
/// assert!((Biserial::new(&groups).test(&Inference::default())?.statistic()? - 1.0297).abs() < 1e-4);
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Biserial<'a> {
    groups: &'a Groups<'a>,
}

impl<'a> Biserial<'a> {
    /// For two `groups`, the lower first.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The method is asymptotic and the standard error is not positive, or as for [`PointBiserial::test`].
    pub fn test(&self, inference: &Inference) -> Result<Outcome<BiserialDetails>> {
        check::exactly(2, "groups", self.groups.count())?;
        let (shape, ProductMoment { n, r: point_biserial, .. }, _) = scored(self.groups, &[0.0, 1.0])?;
        let first = self.groups.sizes()[0];
        let ordinate = ordinate(first, n);
        let factor = (first as f64 * (n - first) as f64).sqrt() / n as f64 / ordinate;
        let r = point_biserial * factor;
        let se = (factor - r * r) / (n as f64).sqrt();
        let z = (se > 0.0).then(|| r / se);
        let undefined = || Error::data("the large-sample standard error is not positive; use a permutation method");
        let verdict = Test::new(&shape, Sides::Both)
            .formula(Method::Asymptotic, |tail| Ok(Normal.tail(z.ok_or_else(undefined)?, tail)))
            .distrust(Method::Asymptotic)
            .run(inference)?;
        let details = BiserialDetails { point_biserial, ordinate, se, z };
        let digits = caution::broken_sums(self.groups.name(), self.groups.values(), verdict.method());
        Ok(Bivariate::from_groups(self.groups)
            .outcome("Biserial correlation", ("r", r), n, details, verdict)
            .with_warning(digits))
    }
}

record! {
    /// The other values of a [`Jaspen`] test.
    pub struct JaspenDetails {
        /// The correlation of the measurement with the groups' normal scores.
        pub uncorrected: f64,
        /// The standard deviation of those scores, with divisor n.
        pub score_sd: f64,
        /// The t of the coefficient, if that is between −1 and 1 and the approximation is t.
        pub t: Option<f64>,
        /// Its degrees of freedom, n − 2.
        pub df: usize,
        /// The z of the coefficient, under another approximation.
        pub z: Option<f64>,
    }
}

/// The multiserial correlation of Jaspen (1946), for ordered groups that cut a normal variable into parts.
///
/// Each group scores the mean of the standard normal law over its part. The coefficient is the correlation of the
/// measurement with these scores over their standard deviation, so for two groups it is [`Biserial`]. The methods
/// are those of a [`Linear`] statistic. The asymptotic one treats the coefficient as a plain correlation, which is
/// liberal, so `auto` does not take it.
///
/// ```
/// use permstat_association::{Groups, Inference, Jaspen};
///
/// let groups = Groups::from_samples([[1.0, 2.0], [2.5, 3.0], [4.0, 6.0]])?;
/// let outcome = Jaspen::new(&groups).test(&Inference::default())?;
/// assert_eq!(outcome.p_value()?.to_string(), "0.02222 (exact, 1/45)");
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Jaspen<'a> {
    groups: &'a Groups<'a>,
    approximation: Option<Approximation>,
}

impl<'a> Jaspen<'a> {
    /// For `groups` in order from low to high.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups, approximation: None }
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
    /// There is only one group, there are fewer than three values or all are equal, the method is asymptotic and the
    /// coefficient is not between −1 and 1, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<JaspenDetails>> {
        let is_normal_theory = needs_asymptotic("approximation", self.approximation.is_some(), inference)?;
        let sizes = self.groups.sizes();
        let n = self.groups.n();
        check::at_least(2, "groups", sizes.len())?;
        let scores = normal_scores(sizes, n);
        let squares = scores.iter().zip(sizes).map(|(score, &size)| size as f64 * score * score);
        let score_sd = (squares.sum::<f64>() / n as f64).sqrt();
        let (shape, ProductMoment { r: uncorrected, .. }, _) = scored(self.groups, &scores)?;
        let r = uncorrected / score_sd;

        let plain = (r.abs() < 1.0).then_some(ProductMoment { n, r, unexplained: 1.0 - r * r });
        let form = self.approximation.unwrap_or_default();
        let undefined = || Error::data("the coefficient is not between -1 and 1; use a permutation method");
        let test = Test::new(&shape, Sides::Both)
            .formula(Method::Asymptotic, |tail| plain.ok_or_else(undefined)?.tail(form, 0.0, tail))
            .distrust(Method::Asymptotic);
        let verdict = if is_normal_theory { test.always(Method::Asymptotic) } else { test }.run(inference)?;
        let value = plain.map(|plain| plain.standardized(form, 0.0));
        let (t, z) = if form == Approximation::T { (value, None) } else { (None, value) };
        let details = JaspenDetails { uncorrected, score_sd, t, df: n - 2, z };
        let data = Bivariate::from_groups(self.groups);
        let digits = caution::broken_sums(self.groups.name(), self.groups.values(), verdict.method());
        Ok(data.outcome("Jaspen's multiserial correlation", ("r", r), n, details, verdict).with_warning(digits))
    }
}

/// The shape, the correlation and the slope of the response on the groups' ascending `scores`.
fn scored(groups: &Groups, scores: &[f64]) -> Result<(Linear, ProductMoment, f64)> {
    check::at_least(3, "observations", groups.n())?;
    check::varies(groups.name(), groups.values())?;
    let codes = groups.grouping().codes().iter();
    // Any two scores give the same correlation as 0 and 1, which need no rounding.
    let x = match scores {
        [_, _] => Scaled::from_integers(codes.map(|&code| code as i64).collect()),
        _ => Scaled::rounded(&codes.map(|&code| scores[code]).collect::<Vec<_>>())?,
    };
    let y = Scaled::shifted(groups.values())?;
    let (correlation, slope) = ProductMoment::with_slope(&x, &y);
    Ok((Linear::new(&x, &y)?, correlation, slope))
}

/// The mean of the standard normal law over each group's share of it.
fn normal_scores(sizes: &[usize], n: usize) -> Vec<f64> {
    let mut below = 0;
    let mut lower = 0.0;
    let score = |&size: &usize| {
        below += size;
        let upper = ordinate(below, n);
        (std::mem::replace(&mut lower, upper) - upper) / (size as f64 / n as f64)
    };
    sizes.iter().map(score).collect()
}

/// The normal density at the cut with so many of `n` `below` it. Mirror-image cuts get the very same number.
fn ordinate(below: usize, n: usize) -> f64 {
    match below.min(n - below) {
        0 => 0.0,
        fewer => Normal.density(Normal.quantile(fewer as f64 / n as f64)),
    }
}
