//! The effects of a two-level factorial design without replicates.

use permstat_core::{Error, Grouping, Probability, ReferenceSet, Result, Scaled, Tolerance, check};
use permstat_moments::FisherF;
use permstat_null::{
    Arrangements, Inference, Linear, Method, Outcome, PValue, Row, Sides, Test, Verdict, caution, record,
};

/// Each term has its own test, so the work grows as the square of the cells.
const MOST_FACTORS: usize = 10;

/// How an [`UnreplicatedFactorial`] judges each of the n − 1 effects b.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum UnreplicatedFactorialVariant {
    /// (n − 2) b² over the sum of the other b²: the two-sample test on that column. Large effects mask each other.
    #[default]
    Tp,
    /// b² over the mean of the smaller b². Its p-values need a calibrated cutoff.
    StepUp,
    /// |b| against the largest effect of the permuted residuals from the larger terms (Loughin & Noble 1997). Its
    /// p-values need a calibrated cutoff.
    LoughinNoble,
}

permstat_core::named!(UnreplicatedFactorialVariant, "variant", {
    Tp => "tp",
    StepUp => "step-up",
    LoughinNoble => "loughin-noble",
});

record! {
    /// The other values for one term of an [`UnreplicatedFactorial`].
    pub struct UnreplicatedFactorialRow {
        /// Whether the term passes the cutoff, if one was set.
        pub active: Option<bool>,
    }
}

/// Tests every main effect and interaction of a 2ᴷ design (Basso et al. 2009, chapter 7).
///
/// Each factor's first level is coded −1 and its second +1. A row's estimate is the regression coefficient, which is
/// half the difference of the means. Replicates, if every cell has equally many, are averaged. The methods are exact and
/// resample, and for the default variant also F(1, n − 2) as asymptotic.
///
/// ```
/// use permstat_groups::{Grouping, Inference, UnreplicatedFactorial};
///
/// let factor = |name, period: usize| Grouping::from_labels((0..8).map(|run| run / period % 2)).named(name);
/// let factors = [factor("heat", 1), factor("time", 2), factor("salt", 4)];
/// let outcome = UnreplicatedFactorial::new(&[1.0, 9.0, 2.0, 8.5, 1.5, 9.5, 1.0, 8.0], &factors).test(&Inference::exact())?;
/// assert_eq!(outcome.row("heat")?.p_value()?.value(), 2.0 / 70.0);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct UnreplicatedFactorial<'a> {
    y: &'a [f64],
    factors: &'a [Grouping],
    variant: UnreplicatedFactorialVariant,
    cutoff: Option<f64>,
}

/// A term's statistic and p-value.
type Judged = (f64, Option<PValue>);

impl<'a> UnreplicatedFactorial<'a> {
    /// For the response `y` and two or more `factors` of two levels.
    pub fn new(y: &'a [f64], factors: &'a [Grouping]) -> Self {
        Self { y, factors, variant: UnreplicatedFactorialVariant::Tp, cutoff: None }
    }

    /// Sets the test of each term.
    #[must_use]
    pub fn variant(mut self, variant: UnreplicatedFactorialVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Marks as active the terms whose p-value is at most `cutoff`, and in the stepwise variants all larger terms.
    #[must_use]
    pub fn cutoff(mut self, cutoff: f64) -> Self {
        self.cutoff = Some(cutoff);
        self
    }

    /// Runs the tests.
    ///
    /// # Errors
    /// There are not 2 to 10 factors of two levels, the cells are unequally filled, or the method is beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<(), UnreplicatedFactorialRow>> {
        let alternative = Sides::Upper.alternative(inference)?;
        self.cutoff.iter().try_for_each(|&cutoff| check::level("cutoff", cutoff))?;
        let scaled = Scaled::shifted(self.y)?;
        let totals = self.cell_totals(&scaled)?;
        let mut contrasts: Vec<f64> = totals.iter().map(|&total| total as f64).collect();
        walsh_hadamard(&mut contrasts);
        let step = scaled.unit() / self.y.len() as f64;

        // A term is the bit mask of its factors, the first factor being the highest bit.
        let mut terms: Vec<usize> = (1..totals.len()).rev().collect();
        terms.sort_by_key(|term| term.count_ones());
        let mut rising = terms.clone();
        let judged = match self.variant {
            UnreplicatedFactorialVariant::Tp => {
                let totals = if scaled.is_exact() {
                    Scaled::from_integers(totals)
                } else {
                    Scaled::rounded(&totals.iter().map(|&total| total as f64).collect::<Vec<_>>())?
                };
                one_at_a_time(&totals, &contrasts, &rising, inference)?
            }
            UnreplicatedFactorialVariant::StepUp => {
                rising.sort_by(|&a, &b| contrasts[a].abs().total_cmp(&contrasts[b].abs()));
                step_up(&totals, &rising, inference)?
            }
            UnreplicatedFactorialVariant::LoughinNoble => {
                rising.sort_by(|&a, &b| contrasts[b].abs().total_cmp(&contrasts[a].abs()));
                let p_values = loughin_noble(&totals, &contrasts, &rising, inference)?;
                rising.reverse();
                rising
                    .iter()
                    .zip([None].into_iter().chain(p_values.into_iter().rev().map(Some)))
                    .map(|(&term, p)| (step * contrasts[term].abs(), p))
                    .collect()
            }
        };

        let method = judged.iter().find_map(|(_, p_value)| p_value.as_ref()).map_or(Method::None, PValue::method);
        let is_stepwise = self.variant != UnreplicatedFactorialVariant::Tp;
        let mut rows = Vec::new();
        let mut passed = false;
        for (&term, (statistic, p_value)) in rising.iter().zip(judged) {
            passed = (passed && is_stepwise)
                || p_value.as_ref().zip(self.cutoff).is_some_and(|(p, cutoff)| p.value() <= cutoff);
            let row = Row::new(self.label(term), UnreplicatedFactorialRow { active: self.cutoff.map(|_| passed) });
            rows.push((
                term,
                row.with_estimate(step * contrasts[term]).with_statistic(statistic).with_p_value(p_value),
            ));
        }
        rows.sort_by_key(|&(term, _)| terms.iter().position(|&other| other == term));
        Outcome::new(format!("Effects of a 2^{} factorial design", self.factors.len()), self.y.len(), ())
            .with_verdict(Verdict::without_p_value(method, alternative, "each term has its own"))
            .with_claim("the term has an effect")
            .with_warning(caution::broken_sums("the response", self.y, method))
            .with_warning(is_stepwise.then_some(
                "these p-values are not uniform under the null hypothesis: compare them with a calibrated cutoff",
            ))
            .with_rows(rows.into_iter().map(|(_, row)| row))
            .with_rows_adjusted(inference, None)
    }

    fn cell_totals(&self, scaled: &Scaled) -> Result<Vec<i64>> {
        check::at_least(2, "factors", self.factors.len())?;
        if self.factors.len() > MOST_FACTORS {
            return Err(Error::data(format!(
                "at most {MOST_FACTORS} factors are supported, not {}",
                self.factors.len()
            )));
        }
        self.factors
            .iter()
            .try_for_each(|factor| check::exactly(2, &format!("levels of {}", factor.name()), factor.count()))?;
        let cells =
            self.factors[1..].iter().try_fold(self.factors[0].clone(), |cells, factor| cells.crossed(factor))?;
        cells.check_balanced(self.y.len(), 1)?;
        Ok(cells.split(scaled.integers().iter().copied()).iter().map(|cell| cell.iter().sum()).collect())
    }

    fn label(&self, term: usize) -> String {
        let has = |&(at, _): &(usize, &Grouping)| term >> (self.factors.len() - 1 - at) & 1 == 1;
        self.factors.iter().enumerate().filter(has).map(|(_, factor)| factor.name()).collect::<Vec<_>>().join(":")
    }
}

/// Replaces the cells' values by every term's contrast, in O(n log n).
fn walsh_hadamard(values: &mut [f64]) {
    for half in (0..values.len().ilog2()).map(|bit| 1 << bit) {
        for (low, high) in values.chunks_mut(2 * half).map(|block| block.split_at_mut(half)) {
            low.iter_mut().zip(high).for_each(|(low, high)| (*low, *high) = (*high + *low, *high - *low));
        }
    }
}

/// Whether the term's column is −1 in the cell.
fn is_negative(term: usize, cell: usize) -> bool {
    (term & !cell).count_ones() % 2 == 1
}

/// The contrasts of `values` in another `order`.
fn permuted_contrasts(values: &[f64], order: &[usize], contrasts: &mut [f64]) {
    contrasts.iter_mut().zip(order).for_each(|(contrast, &cell)| *contrast = values[cell]);
    walsh_hadamard(contrasts);
}

/// A ratio of squares in which 0/0 is 0.
fn ratio(square: f64, mean_square: f64) -> f64 {
    if square > 0.0 { square / mean_square } else { 0.0 }
}

fn one_at_a_time(totals: &Scaled, contrasts: &[f64], terms: &[usize], inference: &Inference) -> Result<Vec<Judged>> {
    let df = contrasts.len() as f64 - 2.0;
    let inference = &inference.clone().one_of(terms.len());
    let judge = |&term: &usize| {
        let others: f64 = terms.iter().filter(|&&other| other != term).map(|&other| contrasts[other].powi(2)).sum();
        let statistic = ratio(contrasts[term].powi(2), others / df);
        let shape = Linear::two_sample(
            totals,
            &Grouping::from_labels((0..contrasts.len()).map(|cell| is_negative(term, cell))),
        )?;
        let verdict =
            Test::new(&shape, Sides::Upper).folded().asymptotic(statistic, FisherF::new(1.0, df)?).run(inference)?;
        Ok((statistic, verdict.p_value().ok().cloned()))
    };
    terms.iter().map(judge).collect()
}

fn step_up(totals: &[i64], rising: &[usize], inference: &Inference) -> Result<Vec<Judged>> {
    let (values, set): (Vec<f64>, _) =
        (totals.iter().map(|&total| total as f64).collect(), ReferenceSet::permutations(totals.len()));
    let visit_statistics = |order: &[usize], contrasts: &mut [f64], visit: &mut dyn FnMut(usize, f64)| {
        permuted_contrasts(&values, order, contrasts);
        let mut smaller = contrasts[rising[0]].powi(2);
        for (at, &term) in rising.iter().enumerate().skip(1) {
            visit(at, ratio(contrasts[term].powi(2), smaller / at as f64));
            smaller += contrasts[term].powi(2);
        }
    };
    let mut observed = vec![f64::NAN; rising.len()];
    visit_statistics(set.observed(), &mut values.clone(), &mut |at, statistic| observed[at] = statistic);
    let arrangements = Arrangements::new(&set, 15.0 * values.len() as f64, inference)?;
    arrangements.identify(|| observed.clone())?;
    let p_values = arrangements.p_values(rising.len(), || {
        let mut contrasts = values.clone();
        let observed = &observed;
        move |order: &[usize], hits: &mut [u64]| {
            visit_statistics(order, &mut contrasts, &mut |at, statistic| {
                hits[at] += u64::from(statistic >= Tolerance::STATISTIC.below(observed[at]))
            });
        }
    })?;
    Ok(observed
        .iter()
        .zip(p_values)
        .map(|(&statistic, p_value)| (statistic, (!statistic.is_nan()).then_some(p_value)))
        .collect())
}

/// The p-values of all the terms in `falling` order but the last.
fn loughin_noble(totals: &[i64], contrasts: &[f64], falling: &[usize], inference: &Inference) -> Result<Vec<PValue>> {
    let n = totals.len() as f64;
    let set = ReferenceSet::permutations(totals.len());
    let arrangements = Arrangements::new(&set, n * n * n.log2(), inference)?;
    arrangements.identify(|| contrasts.to_vec())?;
    // Times n, so that they stay whole numbers.
    let mut residuals: Vec<f64> = totals.iter().map(|&total| n * total as f64).collect();
    let judge = |(larger, &term): (usize, &usize)| {
        let kept = (n - 1.0 - larger as f64) / (n - 1.0);
        let threshold = Tolerance::STATISTIC.below(n * contrasts[term].abs() * kept.sqrt());
        let hits = arrangements.counts(1, || {
            let mut permuted = residuals.clone();
            let residuals = &residuals;
            move |order: &[usize], hits: &mut [u64]| {
                permuted_contrasts(residuals, order, &mut permuted);
                hits[0] += u64::from(permuted[1..].iter().any(|contrast| contrast.abs() >= threshold));
            }
        })?;
        residuals.iter_mut().enumerate().for_each(|(cell, residual)| {
            *residual += if is_negative(term, cell) { contrasts[term] } else { -contrasts[term] }
        });
        let share = arrangements.p_value(hits[0]);
        let p = Probability::new(-(kept * (-share.value()).ln_1p()).exp_m1());
        let slope = kept * (1.0 - p.value()) / (1.0 - share.value());
        Ok(match (arrangements.resampling(), share.standard_error()) {
            (Some(drawn), Some(error)) => PValue::estimated(p, slope * error, drawn.count(), drawn.seed_used()),
            _ => PValue::new(p, Method::Exact),
        })
    };
    falling[..falling.len() - 1].iter().enumerate().map(judge).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_of_rounded_values_still_tie() {
        let y = [3.0, 2.0, 301.0, 302.0, 302.0, 304.0, 1.0, 301.0].map(|y| y / 300.0);
        let factors = [4, 2, 1].map(|bit| Grouping::from_labels((0..8).map(|cell| cell & bit)));
        let outcome = UnreplicatedFactorial::new(&y, &factors).test(&Inference::exact()).unwrap();
        assert_eq!(outcome.rows()[0].p_value().unwrap().value(), 24.0 / 35.0);
    }
}
