//! The test of a block structure: its settings, its matrix and its permutations.

use std::fmt::Display;

use permstat_core::{Cost, Error, Grouping, Limits, ReferenceSet, Result, Symmetric, Tolerance, Variables, check};
use permstat_moments::ChiSquare;
use permstat_null::{Arrangements, Inference, Method, Outcome, Row, Sides, Test, Verdict, record};
use permstat_ranks::Ranking;

use super::contrasts::Contrasts;
use super::steiger;
use crate::algebra::dot;
use crate::distances::{centered, check_square, standardized};

/// The statistic of a [`MatrixStructure`] test.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum MatrixStructureVariant {
    /// Hubert's Γ: the correlation of the entries with being inside a block.
    #[default]
    Gamma,
    /// Welch's t of the entries inside blocks against those outside.
    T,
    /// Steiger's (1980) chi-square for one common correlation inside and one outside, from signed Pearson
    /// correlations. Here a small p speaks against the pattern.
    Steiger,
}

permstat_core::named!(MatrixStructureVariant, "variant", { Gamma => "gamma", T => "t", Steiger => "steiger" });

/// The correlation between two items.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Correlation {
    /// On midranks.
    #[default]
    Spearman,
    /// On the values.
    Pearson,
}

permstat_core::named!(Correlation, "correlation", { Spearman => "spearman", Pearson => "pearson" });

record! {
    /// The other values of a [`MatrixStructure`] test.
    pub struct MatrixStructureDetails {
        /// The mean entry inside the blocks.
        pub mean_within: f64,
        /// The mean entry outside them.
        pub mean_between: f64,
        /// The number of items.
        pub items: usize,
        /// The number of ways to assign the items to the blocks.
        pub arrangements: Option<f64>,
        /// The degrees of freedom of Steiger's test.
        pub df: Option<usize>,
    }
}

/// Tests whether items of one block are more strongly correlated than others (Segal, Braun, Gonzalez & Elliott 2019).
///
/// The items are reassigned to blocks of the same sizes, exactly or by resampling. Each block has a row, with the same
/// statistic over the pairs that have an item in it, and a p-value adjusted by the largest of those (Westfall & Young
/// 1993). A block of one item, or of two for t, has no statistic.
///
/// ```
/// use permstat_distance::{Grouping, Inference, MatrixStructure};
///
/// let correlations = [1.0, 0.8, 0.1, 0.2, 0.8, 1.0, 0.3, 0.1, 0.1, 0.3, 1.0, 0.7, 0.2, 0.1, 0.7, 1.0];
/// let scales = Grouping::from_sizes(&[2, 2]);
/// let outcome = MatrixStructure::from_matrix(&correlations, &["a", "b", "c", "d"], &scales).test(&Inference::default())?;
/// assert!(outcome.statistic()? > 0.95);
/// assert_eq!(outcome.p_value()?.value(), 1.0 / 3.0);
/// # Ok::<(), permstat_distance::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct MatrixStructure<'a> {
    data: Data<'a>,
    blocks: &'a Grouping,
    unassigned: Option<&'a str>,
    variant: MatrixStructureVariant,
    correlation: Option<Correlation>,
    signed: bool,
}

#[derive(Debug, Clone)]
enum Data<'a> {
    Responses(&'a Variables<'a>),
    Matrix(&'a [f64], Vec<String>),
}

impl<'a> MatrixStructure<'a> {
    /// On the absolute correlations of `items`, with a row per respondent. `blocks` has a label for each item.
    pub fn new(items: &'a Variables<'a>, blocks: &'a Grouping) -> Self {
        Self::of(Data::Responses(items), blocks)
    }

    /// On a square symmetric matrix of any sign, whose diagonal does not matter. Distances make Γ negative.
    pub fn from_matrix(values: &'a [f64], items: &[impl Display], blocks: &'a Grouping) -> Self {
        Self::of(Data::Matrix(values, items.iter().map(ToString::to_string).collect()), blocks)
    }

    /// Names the label of the items that belong to no block.
    #[must_use]
    pub fn unassigned(mut self, label: &'a str) -> Self {
        self.unassigned = Some(label);
        self
    }

    /// Sets the statistic.
    #[must_use]
    pub fn variant(mut self, variant: MatrixStructureVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Sets the correlation between the items.
    #[must_use]
    pub fn correlation(mut self, correlation: Correlation) -> Self {
        self.correlation = Some(correlation);
        self
    }

    /// Keeps the signs of the correlations.
    #[must_use]
    pub fn signed(mut self, wanted: bool) -> Self {
        self.signed = wanted;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// An item or the matrix is constant, the matrix is not symmetric, too few pairs are inside or outside the blocks,
    /// the settings conflict, or the method is not offered or beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<MatrixStructureDetails>> {
        let (matrix, n) = self.matrix(&inference.settings().limits)?;
        self.blocks.check(matrix.n(), 0)?;
        let unassigned = self.blocks.labels().iter().position(|label| Some(label.as_str()) == self.unassigned);
        let contrasts = Contrasts::new(&matrix, self.blocks, unassigned, self.variant == MatrixStructureVariant::T)?;
        let [mean_within, mean_between] = contrasts.means(self.blocks.codes());
        let items = matrix.n();
        let details = MatrixStructureDetails { mean_within, mean_between, items, arrangements: None, df: None };
        if self.variant != MatrixStructureVariant::Steiger {
            return self.permute(&contrasts, n, details, inference);
        }
        let codes = self.blocks.codes();
        let is_inside = |i: usize, j: usize| codes[i] == codes[j] && Some(codes[i]) != unassigned;
        let misfit = steiger::misfit(&matrix, &is_inside, [mean_within, mean_between], &inference.settings().limits)?;
        let statistic = (n - 3) as f64 * misfit;
        let df = matrix.values().len() - 2;
        let verdict =
            Test::by_formula(Sides::Upper).asymptotic(statistic, ChiSquare::new(df as f64)?).run(inference)?;
        let title = format!("Steiger's test of the correlations by {}", self.blocks.name());
        Ok(Outcome::new(title, n, MatrixStructureDetails { df: Some(df), ..details })
            .with_statistic("X-squared", statistic)
            .with_claim("one correlation inside the blocks and one outside them do not fit")
            .with_verdict(verdict))
    }

    fn of(data: Data<'a>, blocks: &'a Grouping) -> Self {
        Self {
            data,
            blocks,
            unassigned: None,
            variant: MatrixStructureVariant::default(),
            correlation: None,
            signed: false,
        }
    }

    /// The matrix, and the number of observations behind it.
    fn matrix(&self, limits: &Limits) -> Result<(Symmetric, usize)> {
        let is_steiger = self.variant == MatrixStructureVariant::Steiger;
        let items = match &self.data {
            Data::Responses(items) => items,
            Data::Matrix(values, items) => {
                let settings =
                    [(is_steiger, "variant"), (self.correlation.is_some(), "correlation"), (self.signed, "signed")];
                if let Some((_, setting)) = settings.into_iter().find(|setting| setting.0) {
                    return Err(Error::setting(setting, "needs the responses, not a matrix"));
                }
                check_square(values, items)?;
                return Ok((Symmetric::from_fn(items.len(), |i, j| values[i * items.len() + j]), items.len()));
            }
        };
        if is_steiger && self.correlation == Some(Correlation::Spearman) {
            return Err(Error::setting("correlation", "Steiger's test is on Pearson's"));
        }
        let n = items.n();
        let count = items.count();
        check::at_least(if is_steiger { 4 } else { 3 }, "respondents", n)?;
        limits.admit(
            "correlating the items",
            Cost::new(0.2 * n as f64 * (count as f64).powi(2), 2.0 * Symmetric::bytes(count)),
        )?;
        let scores = |(name, column): (&String, std::borrow::Cow<[f64]>)| {
            check::varies(name, &column)?;
            Ok(standardized(&match is_steiger || self.correlation == Some(Correlation::Pearson) {
                true => centered(&Variables::single(&column)?)?.0.concat(),
                false => Ranking::new(&column)?.midranks(),
            }))
        };
        let scores: Vec<Vec<f64>> = items.names().iter().zip(items.columns()).map(scores).collect::<Result<_>>()?;
        let entry = |i: usize, j: usize| {
            let correlation = dot(&scores[i], &scores[j]) / (n - 1) as f64;
            if self.signed || is_steiger { correlation } else { correlation.abs() }
        };
        Ok((Symmetric::from_fn(count, entry), n))
    }

    fn permute(
        &self,
        contrasts: &Contrasts,
        n: usize,
        details: MatrixStructureDetails,
        inference: &Inference,
    ) -> Result<Outcome<MatrixStructureDetails>> {
        if inference.settings().two_sided.is_some_and(|rule| rule != permstat_core::TwoSided::Distance) {
            return Err(Error::setting("two-sided", "this test compares absolute values"));
        }
        let set = ReferenceSet::labels(self.blocks.codes());
        let alternative = Sides::Both.alternative(inference)?;
        let observed = contrasts.evaluator().statistics(set.observed()).to_vec();
        let extremity = move |value: f64| alternative.choose(value.abs(), value, -value);
        let bound = |&value: &f64| extremity(value) - Tolerance::LONG_SUM.around(value);
        let bounds: Vec<f64> = observed.iter().map(bound).collect();
        // The counts are of the overall statistic and each block's, and then of the largest against each block's.
        let counter = || {
            let mut evaluator = contrasts.evaluator();
            let bounds = &bounds;
            move |labels: &[usize], hits: &mut [u64]| {
                let values = evaluator.statistics(labels);
                let largest = values[1..].iter().map(|&value| extremity(value)).fold(f64::NEG_INFINITY, f64::max);
                for (at, (&value, &bound)) in values.iter().zip(bounds).enumerate() {
                    hits[at] += u64::from(extremity(value) >= bound);
                    hits[bounds.len() + at] += u64::from(largest >= bound);
                }
            }
        };
        let p_values = match inference.settings().method {
            Method::None => Vec::new(),
            _ => {
                let arrangements = Arrangements::new(&set, contrasts.work(), inference)?;
                arrangements.identify(|| observed.to_vec())?;
                arrangements.p_values(2 * bounds.len(), counter)?
            }
        };
        let blocks = self.blocks.labels().iter().zip(1..).filter(|(label, _)| Some(label.as_str()) != self.unassigned);
        let rows = blocks.map(|(label, at)| {
            let p_value = |at_count: usize| p_values.get(at_count).filter(|_| !observed[at].is_nan());
            let row = Row::new(label, ()).with_statistic(observed[at]).with_p_value(p_value(at).cloned());
            row.with_p_adjusted(p_value(bounds.len() + at).map(|p_value| p_value.value()))
        });
        let verdict = match p_values.first() {
            Some(p_value) => Verdict::new(p_value.clone(), alternative),
            None => Test::by_formula(Sides::Both).run(inference)?,
        };
        let title = format!("Block structure of {} items by {}", details.items, self.blocks.name());
        let relation = alternative.choose("differ from", "are larger than", "are smaller than");
        Ok(Outcome::new(title, n, MatrixStructureDetails { arrangements: Some(set.size()), ..details })
            .with_rows(rows)
            .with_statistic(if self.variant == MatrixStructureVariant::T { "t" } else { "gamma" }, observed[0])
            .with_claim(format!("the entries inside the blocks {relation} those outside"))
            .with_adjustment_named("westfall-young")
            .with_verdict(verdict))
    }
}
