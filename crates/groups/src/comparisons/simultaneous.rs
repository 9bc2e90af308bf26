//! Single-step p-values: each pair against the null distribution of the family's largest score.

use permstat_core::{Error, Groups, Limits, ReferenceSet, Result, Tolerance};
use permstat_exact::NullDistribution;
use permstat_exact::group_sums::Family;
use permstat_moments::{LargestDifference, Law};
use permstat_null::caution::{self, Compared};
use permstat_null::{Arrangements, Inference, Method, Outcome, PValue, Row, Verdict};

use super::pairs;

/// Fills in the signed statistics of the pairs for one arrangement of the labels.
pub(super) type Statistics<'a> = Box<dyn FnMut(&[usize], &mut [f64]) + 'a>;

/// The null distribution of the largest score, in the three forms that it has.
pub(super) struct Largest<'a> {
    pub(super) groups: &'a Groups<'a>,
    pub(super) family: &'a Family,
    /// Sets up the space for computing the statistics, each time in so much `work`.
    pub(super) statistics: &'a (dyn Fn() -> Statistics<'a> + Sync),
    pub(super) work: f64,
    pub(super) exact: &'a dyn Fn(&[f64], &Limits) -> Result<NullDistribution>,
    /// The untied limit law, and the factor that takes a score to its scale.
    pub(super) limit: (&'a Result<LargestDifference>, f64),
    pub(super) is_near_normal: bool,
}

/// The pairs' statistics and their p-values, which are absent under [`Method::None`].
pub(super) struct Comparisons {
    statistics: Vec<f64>,
    p_values: Vec<PValue>,
    /// The exact law, if it was used.
    pub(super) law: Option<NullDistribution>,
}

impl Largest<'_> {
    pub(super) fn compare(&self, inference: &Inference) -> Result<Comparisons> {
        if inference.settings().two_sided.is_some() {
            return Err(Error::setting("two-sided", "does not apply to the largest of several differences"));
        }
        let mut statistics = vec![0.0; self.family.pairs().len()];
        (self.statistics)()(self.groups.grouping().codes(), &mut statistics);
        let scores: Vec<f64> = statistics.iter().map(|&statistic| self.family.score(statistic)).collect();
        let method = inference.settings().method;
        let law = match matches!(method, Method::Auto | Method::Exact)
            .then(|| (self.exact)(&scores, &inference.affordable_limits()))
        {
            Some(Err(error)) if method == Method::Auto && error.is_beyond_reach() => None,
            law => law.transpose().map_err(|error| error.suggesting("resample"))?,
        };
        let p_values = match (&law, method) {
            (Some(law), _) => scores.iter().map(|&score| PValue::exact(law.upper_tail(score).into())).collect(),
            (_, Method::None) => Vec::new(),
            (_, Method::Asymptotic) => self.approximate(&scores, inference)?,
            (_, Method::Auto) if self.is_near_normal && self.limit.0.is_ok() => self.approximate(&scores, inference)?,
            _ => {
                let counted = self.count(&scores, inference)?.into_iter().zip(&scores);
                counted.map(|(p_value, &score)| p_value.or_rough(|| limit_tail(self.limit, score).ok())).collect()
            }
        };
        Ok(Comparisons { statistics, p_values, law })
    }

    fn approximate(&self, scores: &[f64], inference: &Inference) -> Result<Vec<PValue>> {
        let limit = self.limit;
        permstat_core::parallel::try_map(scores.len(), |pair| {
            inference.settings().limits.poll("comparing the pairs")?;
            limit_tail(limit, scores[pair])
        })
    }

    fn count(&self, scores: &[f64], inference: &Inference) -> Result<Vec<PValue>> {
        let set = ReferenceSet::labels(self.groups.grouping().codes());
        let family = self.family;
        let statistics = self.statistics;
        let arrangements = Arrangements::new(&set, self.work, inference)?;
        arrangements.identify(|| scores.to_vec())?;
        arrangements.p_values(scores.len(), || {
            let mut fill = statistics();
            let mut found = scores.to_vec();
            move |labels: &[usize], hits: &mut [u64]| {
                fill(labels, &mut found);
                let largest = family.largest(found.iter().copied());
                let reached = reach(largest);
                hits.iter_mut().zip(scores).for_each(|(hits, &score)| *hits += u64::from(reached >= score));
            }
        })
    }

    /// The result, in which `complete` adds to the row of each pair.
    pub(super) fn outcome<D>(
        &self,
        outcome: Outcome<D>,
        Comparisons { statistics, p_values, .. }: Comparisons,
        complete: impl Fn(Row, (usize, usize)) -> Result<Row>,
    ) -> Result<Outcome<D>> {
        let family = self.family;
        let alternative = self.family.alternative();
        let row = |(number, &pair): (usize, &(usize, usize))| {
            let row = pairs::row(self.groups, pair, ()).with_statistic(statistics[number]);
            complete(row.with_p_adjusted(p_values.get(number).map(PValue::value)), pair)
        };
        let rows = family.pairs().iter().enumerate().map(row).collect::<Result<Vec<_>>>()?;
        let verdict = match p_values.into_iter().min_by(|a, b| a.ln().total_cmp(&b.ln())) {
            Some(smallest) => Verdict::new(smallest, alternative),
            None => Verdict::without_p_value(Method::None, alternative, "the method is none"),
        };
        Ok(outcome
            .with_rows(rows)
            .with_statistic("largest score", family.largest(statistics))
            .with_claim(pairs::claim(self.groups, family))
            .with_adjustment_named("single-step")
            .with_warning(caution::unequal_spreads(self.groups, None, Compared::Ranks))
            .with_verdict(verdict))
    }
}

fn limit_tail((law, factor): (&Result<LargestDifference>, f64), score: f64) -> Result<PValue> {
    Ok(PValue::new(law.as_ref().map_err(Error::clone)?.upper_tail(score * factor), Method::Asymptotic))
}

/// The highest score that `largest` reaches, if only by a tie.
fn reach(largest: f64) -> f64 {
    largest + Tolerance::COARSE.of(largest.abs())
}

/// The highest of the observed `scores` that `largest` reaches, or else a value below them all. It has the same
/// tails at those scores as `largest` itself.
pub(super) fn highest_reached(scores: &[f64], largest: f64) -> f64 {
    let below_all = || scores.iter().copied().fold(0.0, f64::min) - 1.0;
    scores.iter().copied().filter(|&score| score <= reach(largest)).reduce(f64::max).unwrap_or_else(below_all)
}
