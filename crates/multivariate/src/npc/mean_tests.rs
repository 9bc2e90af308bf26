//! The partial statistics that depend on group sums alone: differences of means, z, t and F.

use permstat_core::combinatorics::lcm;
use permstat_core::{Scaled, check, parallel};
use permstat_null::{Batch, Partials, UnevenBlocks, WeightedSums};
use permstat_resample::vectorized;

use super::partial::{Partial, oriented};
use crate::{Alternative, Error, Grouping, Result, Variables};

/// Groups that leave less than this share of the variation are taken to leave none.
const PERFECT_FIT: f64 = 1e-14;

#[derive(Debug)]
pub(super) struct MeanTests {
    sums: WeightedSums,
    weights: Vec<Vec<f64>>,
    columns: Vec<Column>,
    form: Form,
    n: f64,
    partial: Partial,
    alternative: Alternative,
}

#[derive(Debug, Clone, Copy)]
struct Column {
    /// The size of one step of the stored values, in the units of the data.
    step: f64,
    sum_of_squares: f64,
}

#[derive(Debug)]
enum Form {
    /// One sum S, whose `factor` times S is the difference or the mean, and times S² the explained sum of squares.
    Contrast { factor: f64, df: f64 },
    /// A sum for each of the groups of these sizes.
    Omnibus(Vec<usize>),
    /// A sum for each group, to be compared after the blocks with `df` degrees of freedom for the error.
    AfterBlocks { design: UnevenBlocks, df: f64 },
}

impl MeanTests {
    pub(super) fn of_groups(
        responses: &Variables,
        groups: &Grouping,
        blocks: Option<&Grouping>,
        uneven: Option<UnevenBlocks>,
        partial: Partial,
        alternative: Alternative,
    ) -> Result<Self> {
        let (n, count) = (groups.n(), groups.count());
        let used = match uneven.as_ref().zip(blocks) {
            Some((design, blocks)) => design.df() + blocks.sizes().iter().filter(|&&size| size > 0).count(),
            None => count,
        };
        let df = n as f64 - used as f64;
        if partial == Partial::T {
            check::at_least(used + 1, "observations", n)?;
        } else if count > 2 {
            return Err(Error::setting("partial", "with three or more groups the statistic is F"));
        }
        let indicator = |group| (0..count).map(|label| f64::from(label == group)).collect();
        let form = match (groups.sizes(), uneven) {
            (&[first, second], None) => Form::Contrast { factor: 1.0 / first as f64 + 1.0 / second as f64, df },
            // The two sums are opposite, and the factor is what a sum of 1 explains.
            ([_, _], Some(design)) => Form::Contrast { factor: design.sum_of_squares([1.0, -1.0].into_iter()), df },
            (sizes, None) => Form::Omnibus(sizes.to_vec()),
            (_, Some(design)) => Form::AfterBlocks { design, df },
        };
        let weights = (0..if count == 2 { 1 } else { count }).map(indicator).collect();
        let blocks = blocks.cloned().unwrap_or_else(|| Grouping::from_sizes(&[n]));
        let columns = parallel::try_map(responses.count(), |variable| centered(&responses.column(variable), &blocks))?;
        Self::assemble(columns, weights, form, partial, alternative)
    }

    pub(super) fn of_signs(differences: &Variables, partial: Partial, alternative: Alternative) -> Result<Self> {
        check::at_least(if partial == Partial::T { 2 } else { 1 }, "observations", differences.n())?;
        let whole = |variable| {
            let scaled = Scaled::new(&differences.column(variable))?;
            Ok((scaled.integers().iter().map(|&integer| integer as f64).collect(), scaled.unit()))
        };
        let n = differences.n() as f64;
        let form = Form::Contrast { factor: 1.0 / n, df: n - 1.0 };
        Self::assemble(
            parallel::try_map(differences.count(), whole)?,
            vec![vec![1.0, -1.0]],
            form,
            partial,
            alternative,
        )
    }

    fn assemble(
        values: Vec<(Vec<f64>, f64)>,
        weights: Vec<Vec<f64>>,
        form: Form,
        partial: Partial,
        alternative: Alternative,
    ) -> Result<Self> {
        let n = values.first().map_or(0, |(values, _)| values.len());
        let column = |(values, step): &(Vec<f64>, f64)| Column {
            step: *step,
            sum_of_squares: values.iter().map(|value| value * value).sum(),
        };
        let columns = values.iter().map(column).collect();
        let mut joined = Vec::with_capacity(values.len() * n);
        values.into_iter().for_each(|(values, _)| joined.extend(values));
        let sums = WeightedSums::new(joined, n)?;
        Ok(Self { sums, weights, columns, form, n: n as f64, partial, alternative })
    }

    /// The statistics of one arrangement, with their signs.
    pub(super) fn signed(&self, arrangement: &[usize]) -> Vec<f64> {
        self.of_one(arrangement, |column, sums| self.statistics(column, sums, Alternative::Greater)[0])
    }

    /// The degrees of freedom of the error.
    pub(super) fn df(&self) -> f64 {
        match &self.form {
            Form::Contrast { df, .. } | Form::AfterBlocks { df, .. } => *df,
            Form::Omnibus(sizes) => self.n - sizes.len() as f64,
        }
    }

    /// The standard errors in the t statistics of one arrangement.
    pub(super) fn standard_errors(&self, arrangement: &[usize]) -> Vec<f64> {
        self.of_one(arrangement, |column, sums| match self.form {
            Form::Contrast { factor, df } => {
                column.step * (factor * (column.sum_of_squares - factor * sums[0] * sums[0]).max(0.0) / df).sqrt()
            }
            Form::Omnibus(_) | Form::AfterBlocks { .. } => f64::NAN,
        })
    }

    fn of_one(&self, arrangement: &[usize], value: impl Fn(Column, &mut [f64]) -> f64) -> Vec<f64> {
        let (order, mut values): (Vec<usize>, _) = ((0..self.width()).collect(), Vec::new());
        self.sums.evaluate(&Batch::of(arrangement), &self.weights, &order, &mut |variable, sums| {
            values.push(value(self.columns[variable], sums))
        });
        values
    }

    /// Turns the sums of a batch into its statistics, in place.
    #[inline(always)]
    fn statistics<'s>(&self, column: Column, sums: &'s mut [f64], alternative: Alternative) -> &'s [f64] {
        let total = column.sum_of_squares.max(f64::MIN_POSITIVE);
        let unexplained = |explained: f64| {
            if total - explained > PERFECT_FIT * total { total - explained } else { 0.0 }
        };
        let (statistics, others) = sums.split_at_mut(sums.len() / self.weights.len());
        match self.form {
            Form::Contrast { factor, df } if self.partial == Partial::T => {
                for sum in statistics.iter_mut() {
                    *sum =
                        oriented(*sum * (factor * df).sqrt() / unexplained(factor * *sum * *sum).sqrt(), alternative);
                }
            }
            Form::Contrast { factor, .. } => {
                let scale = if self.partial == Partial::Difference {
                    factor * column.step
                } else {
                    (self.n * factor).sqrt() / total.sqrt()
                };
                statistics.iter_mut().for_each(|sum| *sum = oriented(*sum * scale, alternative));
            }
            Form::Omnibus(ref sizes) => {
                let (lanes, count) = (statistics.len(), sizes.len() as f64);
                for (lane, first) in statistics.iter_mut().enumerate() {
                    let sums = std::iter::once(&*first).chain(others[lane..].iter().step_by(lanes));
                    let between: f64 = sums.zip(sizes).map(|(sum, &size)| sum * sum / size as f64).sum();
                    *first = between / unexplained(between) * (self.n - count) / (count - 1.0);
                }
            }
            Form::AfterBlocks { ref design, df } => {
                let lanes = statistics.len();
                for (lane, first) in statistics.iter_mut().enumerate() {
                    let sums = std::iter::once(*first).chain(others[lane..].iter().step_by(lanes).copied());
                    let between = design.sum_of_squares(sums);
                    *first = between / unexplained(between) * df / design.df() as f64;
                }
            }
        }
        statistics
    }
}

impl Partials for MeanTests {
    fn width(&self) -> usize {
        self.columns.len()
    }

    fn work(&self) -> f64 {
        let adjusting = if let Form::AfterBlocks { design, .. } = &self.form { design.work() } else { 0.0 };
        self.weights.len() as f64 * (self.sums.work() + 2.0 * self.width() as f64) + adjusting * self.width() as f64
    }

    fn evaluate(&self, batch: &Batch, order: &[usize], visit: &mut dyn FnMut(usize, &[f64])) {
        self.sums.evaluate(batch, &self.weights, order, &mut |variable, sums| {
            visit(
                variable,
                vectorized(
                    #[inline(always)]
                    || self.statistics(self.columns[variable], sums, self.alternative),
                ),
            );
        });
    }

    fn unit(&self, statistic: usize) -> f64 {
        let Column { step, sum_of_squares } = self.columns[statistic];
        if self.partial == Partial::Difference { step * sum_of_squares.sqrt() / self.n } else { 1.0 }
    }
}

/// The values less their block's mean, with the size of a step. They are whole numbers unless the blocks' sizes have
/// no small common multiple, so that sums which tie in the data tie exactly.
pub(super) fn centered(values: &[f64], blocks: &Grouping) -> Result<(Vec<f64>, f64)> {
    let scaled = Scaled::shifted(values)?;
    let multiple =
        lcm(blocks.sizes().iter().map(|&size| size as u128)).filter(|&multiple| multiple < 1 << 32).unwrap_or(1) as f64;
    let mut totals = vec![0i128; blocks.count()];
    scaled.integers().iter().zip(blocks.codes()).for_each(|(&integer, &block)| totals[block] += i128::from(integer));
    let deviation = |(&integer, &block): (&i64, &usize)| {
        let size = blocks.sizes()[block];
        (size as i128 * i128::from(integer) - totals[block]) as f64 * (multiple / size as f64)
    };
    Ok((scaled.integers().iter().zip(blocks.codes()).map(deviation).collect(), scaled.unit() / multiple))
}
