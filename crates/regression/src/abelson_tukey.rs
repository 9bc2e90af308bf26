//! A contrast for a trend or an umbrella, on a least-squares or a rank fit.

use permstat_core::{Tolerance, TwoSided, check, describe};
use permstat_moments::{Law, Normal, StudentT};
use permstat_null::{Row, Sides, Test, record};
use permstat_ranks::Differences;

use crate::caution;
use crate::design::{Design, check_response};
use crate::matrix::{Matrix, Vector};
use crate::rank::{Dispersion, RankFit, tie_tolerance};
use crate::{Alternative, Error, Fit, Grouping, Groups, Inference, Method, Outcome, Predictors, Result, Scores};

/// The weights and the fit of an [`AbelsonTukey`] test. The weights are Abelson and Tukey's maximin ones, or
/// Hettmansperger and Norton's for a pattern.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum AbelsonTukeyVariant {
    /// Maximin weights on least squares.
    #[default]
    At,
    /// Pattern weights on least squares.
    RsmLs,
    /// Maximin weights on the rank fit.
    Rat,
    /// Pattern weights on the rank fit.
    RatHn,
    /// Pattern weights on Lehmann's effects, from the medians of the groups' differences. It takes no covariates or blocks.
    Rsm,
}

permstat_core::named!(AbelsonTukeyVariant, "variant", {
    At => "at",
    RsmLs => "rsm-ls",
    Rat => "rat",
    RatHn => "rat-hn",
    Rsm => "rsm",
});

record! {
    /// The other values of an [`AbelsonTukey`] test.
    pub struct AbelsonTukeyDetails {
        /// The degrees of freedom of t.
        pub df: usize,
        /// The p-value from the normal law instead.
        pub p_normal: f64,
        /// The root mean square error, or τ.
        pub scale: f64,
        /// For a rank fit with blocks, the correlation of the scores within them.
        pub rho: Option<f64>,
        /// For an unknown peak, the labels that give the largest statistic, joined by commas.
        pub peak: Option<String>,
    }
    stored {
        /// The fit of the groups, covariates and blocks.
        pub fit: Fit,
    }
}

#[derive(Debug, Clone, Copy)]
enum Pattern<'a> {
    Rising,
    Given(&'a [f64]),
    Peak(&'a str),
    UnknownPeak,
}

/// Tests one contrast of ordered groups' effects against its standard error (Abelson & Tukey 1963; Shao 2015).
///
/// The default alternative is an increase, and the only method is Student's t. For an unknown peak the rows are the candidates,
/// and the p-value is Bonferroni's for the best of them.
///
/// ```
/// use permstat_regression::{AbelsonTukey, Groups, Inference};
///
/// let doses = Groups::from_samples([[1.1, 2.0, 1.4], [2.2, 3.1, 2.5], [3.3, 4.0, 4.6]])?;
/// assert!(AbelsonTukey::new(&doses).test(&Inference::default())?.p_value()?.value() < 0.001);
/// # Ok::<(), permstat_regression::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct AbelsonTukey<'a> {
    groups: &'a Groups<'a>,
    covariates: Option<&'a Predictors<'a>>,
    blocks: Option<&'a Grouping>,
    variant: AbelsonTukeyVariant,
    scores: Scores,
    pattern: Pattern<'a>,
}

/// The groups' effects, the first being 0, and what their covariance needs.
struct Effects {
    effects: Vector,
    scale: f64,
    rho: Option<f64>,
    /// The covariance of the coordinates, over the square of the scale.
    spread: Matrix,
    fit: Fit,
}

impl<'a> AbelsonTukey<'a> {
    /// For `groups` in their order.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self {
            groups,
            covariates: None,
            blocks: None,
            variant: AbelsonTukeyVariant::At,
            scores: Scores::Wilcoxon,
            pattern: Pattern::Rising,
        }
    }

    /// Adjusts for covariates.
    #[must_use]
    pub fn covariates(self, covariates: &'a Predictors<'a>) -> Self {
        Self { covariates: Some(covariates), ..self }
    }

    /// Adjusts for blocks.
    #[must_use]
    pub fn blocks(self, blocks: &'a Grouping) -> Self {
        Self { blocks: Some(blocks), ..self }
    }

    /// Sets the weights and the fit.
    #[must_use]
    pub fn variant(self, variant: AbelsonTukeyVariant) -> Self {
        Self { variant, ..self }
    }

    /// Sets the scores of a rank fit.
    #[must_use]
    pub fn scores(self, scores: Scores) -> Self {
        Self { scores, ..self }
    }

    /// Sets the groups' expected locations, 1, 2, … by default.
    #[must_use]
    pub fn pattern(self, pattern: &'a [f64]) -> Self {
        Self { pattern: Pattern::Given(pattern), ..self }
    }

    /// Expects a rise to the group with this label, and then a fall.
    #[must_use]
    pub fn peak(self, label: &'a str) -> Self {
        Self { pattern: Pattern::Peak(label), ..self }
    }

    /// Expects a peak at some group.
    #[must_use]
    pub fn unknown_peak(self) -> Self {
        Self { pattern: Pattern::UnknownPeak, ..self }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The design is singular or leaves no error, or the pattern does not go with the variant.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<AbelsonTukeyDetails>> {
        let groups = self.groups;
        let count = self.groups.count();
        check::at_least(2, "groups", count)?;
        check_response(groups.name(), groups.values())?;
        let contrasts = self.contrasts()?;
        let is_search = matches!(self.pattern, Pattern::UnknownPeak);
        let alternative = if is_search { Sides::OneSided } else { Sides::Ordered }.alternative(inference)?;
        let of_groups = Predictors::new().factor(groups.grouping());
        let predictors = self.blocks.into_iter().fold(of_groups.and(self.covariates), Predictors::factor);
        let design = Design::new(&predictors, groups.n(), 2, &inference.settings().limits)?;
        let Effects { effects, scale, rho, spread, fit } = self.effects(&design, inference)?;
        let df = groups.n() - design.slopes() - 1;
        if scale <= tie_tolerance(groups.values()) {
            return Err(Error::data("the estimated scale of the errors is 0"));
        }

        // For a valley, the search is on the negated response.
        let sign = if is_search && alternative == Alternative::Less { -1.0 } else { 1.0 };
        let standardize = |contrast: &Vector| {
            let on_basis = design.to_slopes.rows(0, count - 1).tr_mul(&contrast.rows(1, count - 1));
            (
                sign * contrast.dot(&effects),
                sign * contrast.dot(&effects) / (scale * on_basis.dot(&(&spread * &on_basis)).sqrt()),
            )
        };
        let found: Vec<(f64, f64)> = contrasts.iter().map(standardize).collect();
        let (estimate, t) =
            found.iter().copied().fold(found[0], |best, other| if other.1 > best.1 { other } else { best });
        let sides = if is_search { Sides::Oriented(alternative) } else { Sides::Ordered };
        let law = StudentT::new(df as f64)?;
        let of_law = |law: &dyn Law, tail| law.tail(t, tail).times(found.len() as f64);
        let verdict = Test::by_formula(sides)
            .formula(Method::Asymptotic, |tail| Ok(of_law(&law, tail)))
            .always(Method::Asymptotic)
            .run(inference)?;

        let candidates = || groups.labels().iter().zip(&found).filter(|_| is_search);
        let best: Vec<&str> = candidates()
            .filter(|(_, (_, other))| t - other <= Tolerance::COARSE.of(t.abs().max(1.0)))
            .map(|(label, _)| label.as_str())
            .collect();
        let p_normal = of_law(&Normal, sides.tail(inference, TwoSided::Distance)?).value();
        let course = match self.pattern {
            Pattern::Rising => alternative.choose("has a trend", "rises", "falls"),
            Pattern::Given(_) => {
                alternative.choose("follows or opposes the pattern", "follows the pattern", "opposes the pattern")
            }
            Pattern::Peak(_) | Pattern::UnknownPeak => {
                alternative.choose("has a peak or a valley", "has a peak", "has a valley")
            }
        };
        let details =
            AbelsonTukeyDetails { df, p_normal, scale, rho, peak: is_search.then(|| best.join(",")), fit: fit.clone() };
        let outcome = Outcome::new(
            format!("Contrast test of {} by {}", groups.name(), groups.grouping().name()),
            groups.n(),
            details,
        )
        .with_statistic("t", t)
        .with_estimate("contrast", estimate)
        .with_warning(caution::tied(verdict.method(), groups.values()).filter(|_| !self.is_least_squares()))
        .with_claim(format!("{} {course} along {}", groups.name(), groups.labels().join(", ")))
        .with_verdict(verdict);
        Ok(fit.illustrate(
            inference,
            outcome.with_rows(candidates().map(|(label, &(_, t))| Row::new(label, ()).with_statistic(t))),
        ))
    }

    fn contrasts(&self) -> Result<Vec<Vector>> {
        let count = self.groups.count();
        let n = self.groups.n() as f64;
        let sizes = self.groups.sizes();
        let weights = |pattern: Vec<f64>| {
            let mean = pattern.iter().zip(sizes).map(|(location, &size)| location * size as f64 / n).sum::<f64>();
            Vector::from_fn(count, |group, _| sizes[group] as f64 / n * (pattern[group] - mean))
        };
        let umbrella = |peak: usize| weights((0..count).map(|group| -(group.abs_diff(peak) as f64)).collect());
        let arch = |before: usize| (before as f64 * (1.0 - before as f64 / count as f64)).sqrt();
        match (matches!(self.variant, AbelsonTukeyVariant::At | AbelsonTukeyVariant::Rat), self.pattern) {
            (true, Pattern::Rising) => Ok(vec![Vector::from_fn(count, |group, _| arch(group) - arch(group + 1))]),
            (true, _) => Err(Error::setting(
                "variant",
                "at and rat have fixed weights; a pattern or a peak needs rsm-ls, rat-hn or rsm",
            )),
            (false, Pattern::Rising) => Ok(vec![umbrella(count - 1)]),
            (false, Pattern::Peak(label)) => Ok(vec![umbrella(self.groups.grouping().find("peak", label)?)]),
            (false, Pattern::UnknownPeak) => Ok((0..count).map(umbrella).collect()),
            (false, Pattern::Given(pattern)) if pattern.len() == count && check_response("", pattern).is_ok() => {
                Ok(vec![weights(pattern.to_vec())])
            }
            (false, Pattern::Given(_)) => {
                Err(Error::setting("pattern", format!("must be {count} numbers that are not all equal")))
            }
        }
    }

    fn is_least_squares(&self) -> bool {
        matches!(self.variant, AbelsonTukeyVariant::At | AbelsonTukeyVariant::RsmLs)
    }

    fn effects(&self, design: &Design, inference: &Inference) -> Result<Effects> {
        let y = self.groups.values();
        let count = self.groups.count();
        let slopes = design.slopes();
        let mut spread = Matrix::identity(slopes, slopes);
        let mut rho = None;
        let (fit, scale) = if self.is_least_squares() {
            let fit = design.fit(
                y,
                design
                    .basis
                    .tr_mul(&Vector::from_vec(describe::centered(y)))
                    .insert_row(0, describe::mean(y))
                    .as_slice(),
            );
            let squares = describe::sum_of_squares(fit.residuals());
            (fit, (squares / (y.len() - slopes - 1) as f64).sqrt())
        } else {
            let dispersion = Dispersion::new(self.scores, y.len(), &inference.settings().limits);
            let ranked = RankFit::new(&dispersion, &design.basis, y)?;
            if let Some(blocks) = self.blocks {
                let correlation =
                    within_blocks(&ranked.residuals.ranking.assign(&dispersion.at_places)?, blocks, slopes)?;
                let sums: Vec<Vector> =
                    blocks.members().iter().map(|rows| design.basis.select_rows(rows).row_sum_tr()).collect();
                let sums = Matrix::from_columns(&sums);
                (spread, rho) =
                    (spread * (1.0 - correlation) + &sums * sums.transpose() * correlation, Some(correlation));
            }
            (design.fit(y, ranked.coordinates.as_slice()), ranked.tau)
        };
        let mut effects = Vector::from_column_slice(&fit.coefficients()[1..count]).insert_row(0, 0.0);
        if self.variant == AbelsonTukeyVariant::Rsm {
            if slopes >= count {
                return Err(Error::setting("variant", "rsm takes neither covariates nor blocks"));
            }
            let samples = self.groups.samples();
            for (effect, sample) in effects.iter_mut().zip(&samples) {
                *effect =
                    samples.iter().map(|other| Ok(Differences::new(sample, other)?.median())).sum::<Result<f64>>()?
                        / count as f64;
            }
        }
        Ok(Effects { effects, scale, rho, spread, fit })
    }
}

/// The correlation of `scores` within blocks, kept just inside the range that a correlation matrix allows.
fn within_blocks(scores: &[f64], blocks: &Grouping, slopes: usize) -> Result<f64> {
    let pairs: usize = blocks.sizes().iter().map(|size| size * size.saturating_sub(1) / 2).sum();
    check::at_least(slopes + 1, "pairs within blocks", pairs)?;
    let products = |block: &Vec<&f64>| {
        (block.iter().copied().sum::<f64>().powi(2) - block.iter().map(|&score| score * score).sum::<f64>()) / 2.0
    };
    let raw = blocks.split(scores).iter().map(products).sum::<f64>() / (pairs - slopes) as f64;
    let least = -1.0 / (blocks.sizes().iter().max().unwrap_or(&2) - 1) as f64;
    Ok(if raw < least {
        least + 1e-4
    } else if raw > 1.0 {
        1.0 - 1e-4
    } else {
        raw
    })
}
