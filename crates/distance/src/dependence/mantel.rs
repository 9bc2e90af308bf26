//! The Mantel test.

use std::borrow::Cow;

use permstat_core::{Center, Error, Grouping, ReferenceSet, Region, Result, Symmetric, Tail, Tolerance, check};
use permstat_null::{Custom, Inference, Method, Outcome, PValue, Pairwise, Shape, Sides, Test, record};
use permstat_resample::Tally;

use super::pair_correlation::{Comoments, Kendall, partial, permuted_product};
use crate::Distances;
use crate::deferred::{Deferred, VerdictWithMoments, admit_matrices, restricted};

/// The correlation of a [`Mantel`] test.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum MantelVariant {
    /// Pearson's r of the distances.
    #[default]
    Pearson,
    /// Pearson's r of their midranks.
    Spearman,
    /// Kendall's tau-b.
    Kendall,
}

permstat_core::named!(MantelVariant, "variant", { Pearson => "pearson", Spearman => "spearman", Kendall => "kendall" });

record! {
    /// The other values of a [`Mantel`] test.
    pub struct MantelDetails {
        /// The permuted sum in standard deviations from its mean, with the moments method.
        pub z: Option<f64>,
        /// Its skewness, with the moments method.
        pub skewness: Option<f64>,
    }
}

/// The correlation of two sets of distances between the same observations (Mantel 1967).
///
/// The observations of x are permuted, so its rows and columns move together. The default alternative is two-sided,
/// by the distance from the mean over the arrangements. The methods are exact, resample and, with no blocks,
/// covariates or Kendall's tau, moments.
///
/// ```
/// use permstat_distance::{Distances, Inference, Mantel, MantelVariant};
///
/// let along_river = Distances::from_values(&[0.0, 1.0, 3.0, 7.0])?;
/// let genetic = Distances::from_condensed(vec![0.1, 0.3, 0.9, 0.2, 0.7, 0.4])?;
/// let outcome = Mantel::new(&along_river, &genetic).variant(MantelVariant::Kendall).test(&Inference::default())?;
/// assert_eq!((outcome.statistic()?, outcome.p_value()?.value()), (1.0, 1.0 / 24.0));
/// # Ok::<(), permstat_distance::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Mantel<'a> {
    x: &'a Distances<'a>,
    y: &'a Distances<'a>,
    covariates: Option<&'a Distances<'a>>,
    variant: MantelVariant,
    blocks: Option<&'a Grouping>,
}

impl<'a> Mantel<'a> {
    /// Relates two sides of the same observations.
    pub fn new(x: &'a Distances<'a>, y: &'a Distances<'a>) -> Self {
        Self { x, y, covariates: None, variant: MantelVariant::default(), blocks: None }
    }

    /// Sets the correlation.
    #[must_use]
    pub fn variant(mut self, variant: MantelVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Makes it the partial correlation (Smouse, Long & Sokal 1986), whose two sides are measured from 0.
    #[must_use]
    pub fn covariates(mut self, covariates: &'a Distances<'a>) -> Self {
        self.covariates = Some(covariates);
        self
    }

    /// Keeps the permutations within blocks. The statistic stays as it is.
    #[must_use]
    pub fn blocks(mut self, blocks: &'a Grouping) -> Self {
        self.blocks = Some(blocks);
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The sides differ in size; there are fewer than three observations; the distances of a side are all equal, or
    /// follow from the covariates'; or the method is not offered or beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<MantelDetails>> {
        let sides: Vec<&Distances> = [self.x, self.y].into_iter().chain(self.covariates).collect();
        sides.iter().try_for_each(|side| check::same_length((self.x.name(), self.x.n()), (side.name(), side.n())))?;
        check::at_least(3, "observations", self.x.n())?;
        let limits = &inference.settings().limits;
        let ranked = sides.iter().filter(|_| self.variant != MantelVariant::Pearson);
        let ranks: Vec<Symmetric> = ranked.map(|side| side.centered_ranks(limits)).collect::<Result<_>>()?;
        let comoments = Comoments::new(&sides, &ranks, limits)?;
        let matrix = |s: usize| ranks.get(s).map_or_else(|| Cow::Owned(comoments.centered(sides[s], s)), Cow::Borrowed);
        let (statistic, tested) = match (self.variant, self.covariates) {
            (MantelVariant::Kendall, _) => self.by_kendall(&ranks, inference)?,
            (_, Some(_)) => self.by_partial(&comoments, &matrix, inference)?,
            (_, None) => {
                let build = || Pairwise::new(matrix(1), matrix(0));
                let shape = Deferred::paired(self.x.n(), self.blocks, 2, build)?;
                (comoments.correlation(1, 0), shape.run(Test::new(&shape, Sides::Both), inference)?)
            }
        };
        let x = self.x.name();
        let y = self.y.name();
        let title = match self.covariates {
            Some(z) => format!("Partial Mantel test of {x} and {y}, given {}", z.name()),
            None => format!("Mantel test of {x} and {y}"),
        };
        let name = match self.variant {
            MantelVariant::Pearson => "r",
            MantelVariant::Spearman => "rho",
            MantelVariant::Kendall => "tau",
        };
        let relation = tested.verdict.alternative().choose("are correlated", "rise together", "go opposite ways");
        Ok(Outcome::new(title, self.x.n(), MantelDetails { z: tested.z, skewness: tested.skewness })
            .with_statistic(name, statistic)
            .with_claim(format!("the two distances {relation}"))
            .with_verdict(tested.verdict)
            .with_warning(tested.warning))
    }

    fn orders(&self) -> Result<ReferenceSet> {
        restricted(ReferenceSet::permutations(self.x.n()), self.blocks)
    }

    fn by_kendall(&self, ranks: &[Symmetric], inference: &Inference) -> Result<(f64, VerdictWithMoments)> {
        let kendall = Kendall::new(ranks, &inference.settings().limits)?;
        let shape = Custom::new(self.orders()?, |order| kendall.statistic(order))
            .work(kendall.work())
            .tolerance(Tolerance::LONG_SUM.share());
        let shape = if self.blocks.is_none() || self.covariates.is_some() { shape.center(0.0) } else { shape };
        let statistic = defined(shape.observed())?;
        Ok((statistic, VerdictWithMoments::new(Test::new(&shape, Sides::Both).run(inference)?, None)))
    }

    fn by_partial<'m>(
        &self,
        comoments: &Comoments,
        matrix: &dyn Fn(usize) -> Cow<'m, Symmetric>,
        inference: &Inference,
    ) -> Result<(f64, VerdictWithMoments)> {
        let n = self.x.n();
        let settings = inference.settings();
        let yz = comoments.correlation(2, 1);
        let statistic = defined(partial(comoments.correlation(1, 0), comoments.correlation(2, 0), yz))?;
        if settings.method == Method::None {
            return Ok((statistic, VerdictWithMoments::new(Test::by_formula(Sides::Both).run(inference)?, None)));
        }
        admit_matrices(n, 3, &settings.limits)?;
        let [x, y, z] = [0, 1, 2].map(matrix);
        let of_sums = |xy: f64, xz: f64| partial(xy / comoments.scale(1, 0), xz / comoments.scale(2, 0), yz);
        let of_order = |order: &[usize]| of_sums(permuted_product(&y, &x, order), permuted_product(&z, &x, order));
        let shape = Custom::new(self.orders()?, of_order)
            .work((n as f64).powi(2) * 0.5)
            .center(0.0)
            .tolerance(Tolerance::LONG_SUM.share());
        // The two sums are drawn far faster in batches, and from the same arrangements.
        let sampled = |tail: Tail| {
            let resampling = inference.resampling()?;
            let sums = |other: &Symmetric| -> Result<Vec<f64>> {
                let sample = Pairwise::new(other, &*x)?.within(self.blocks)?.sample(&resampling)?;
                Ok(sample.map_or_else(Vec::new, |sample| sample.values))
            };
            let extremity = |value: f64| match tail {
                Tail::Upper => value,
                Tail::Lower => -value,
                Tail::Both(_) => value.abs(),
            };
            // A region refuses the two-sided rules that are not a distance.
            Region::new(tail, 0, Center::ZERO)?;
            let values = sums(&y)?.into_iter().zip(sums(&z)?).map(|(xy, xz)| extremity(of_sums(xy, xz)));
            let hits = values
                .filter(|value| value.is_nan() || *value >= extremity(statistic) - Tolerance::LONG_SUM.share())
                .count();
            Ok(PValue::sampled(Tally::new(hits as u64, resampling.count()), settings.seed))
        };
        let verdict = Test::new(&shape, Sides::Both).offer(Method::Resample, sampled).run(inference)?;
        Ok((statistic, VerdictWithMoments::new(verdict, None)))
    }
}

fn defined(partial: f64) -> Result<f64> {
    if partial.is_nan() {
        return Err(Error::data("the distances of the covariates are perfectly correlated with those of one side"));
    }
    Ok(partial)
}
