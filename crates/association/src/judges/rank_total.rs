//! The test of one object's rank total.

use permstat_core::{Center, Cost, Region, Result, Tail, TwoSided, Variables, check};
use permstat_exact::blocks::{BlockDesign, Likeness};
use permstat_exact::linear::LinearSum;
use permstat_exact::{Count, Counting, Share, with_counts};
use permstat_moments::Normal;
use permstat_null::{BlockRanks, Inference, Method, Outcome, PValue, Row, Sides, Test, Verdict, record};

use super::panel::Panel;
use crate::settings::needs_asymptotic;

/// What `auto` spends on the exact law.
const QUICK: Cost = Cost::new(1e9, 1e9);

/// The exact p-value of a doubled rank total.
type ShareOfTotal = Box<dyn Fn(i128, Tail) -> Result<Share>>;

record! {
    /// The null law of a total in a [`RankTotal`] test.
    pub struct RankTotalDetails {
        /// Its mean, m(k + 1)/2.
        pub mean: f64,
        /// Its variance, given the ties.
        pub variance: f64,
    }
}

record! {
    /// One object of a [`RankTotal`] test. The row's statistic is its rank total.
    pub struct RankTotalRow {
        /// The total in standard deviations from its mean, after any continuity correction.
        pub z: f64,
    }
}

/// Tests, for each of k objects that m judges rank, whether its rank total is extreme (Whitfield 1954).
///
/// Under the null hypothesis each judge gives the object one of that judge's midranks at random. `Greater` means a
/// large total. The methods are exact, where one law serves all rows, and asymptotic. There is no overall p-value,
/// and an object that was picked for its total needs an adjustment.
///
/// ```
/// use permstat_association::{Inference, RankTotal, Variables};
///
/// let judges = Variables::from_columns(&[[1.0, 2.0, 3.0, 4.0], [2.0, 1.0, 3.0, 4.0]])?;
/// let outcome = RankTotal::new(&judges).test(&Inference::default())?;
/// assert_eq!(outcome.row("4")?.statistic()?, 8.0);
/// assert_eq!(outcome.row("4")?.p_value()?.to_string(), "0.1250 (exact, 1/8)");
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct RankTotal<'a> {
    judges: &'a Variables<'a>,
    labels: Option<&'a [String]>,
    continuity: bool,
}

impl<'a> RankTotal<'a> {
    /// From a variable for each of the `judges`, with an observation for each object.
    pub fn new(judges: &'a Variables<'a>) -> Self {
        Self { judges, labels: None, continuity: false }
    }

    /// Labels the objects, which are otherwise numbered from 1.
    #[must_use]
    pub fn labels(mut self, labels: &'a [String]) -> Self {
        self.labels = Some(labels);
        self
    }

    /// Moves each total by ½ against the alternative. This goes with the asymptotic method, which `auto` then takes.
    #[must_use]
    pub fn continuity(mut self, continuity: bool) -> Self {
        self.continuity = continuity;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two judges or objects, every judge is constant, the labels are of another number, the
    /// correction comes with the exact method, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<RankTotalDetails, RankTotalRow>> {
        let is_corrected = needs_asymptotic("continuity", self.continuity, inference)?;
        let panel = Panel::new(self.judges)?;
        let alternative = Sides::Both.alternative(inference)?;
        let ranks = panel.ranks()?;
        let k = panel.objects();
        check::same_length(("each judge", k), ("the labels", self.labels.map_or(k, <[String]>::len)))?;
        let tails = match inference.settings().method {
            Method::Exact => {
                Some(tails(&ranks, &inference.counting()).map_err(|error| error.suggesting("asymptotic"))?)
            }
            Method::Auto if !is_corrected => match tails(&ranks, &inference.counting().capped(QUICK)) {
                Err(error) if error.is_beyond_reach() => None,
                tails => Some(tails?),
            },
            _ => None,
        };
        let details = RankTotalDetails { mean: ranks.mean_total(), variance: ranks.sum_of_squares() / k as f64 };
        let correction = if is_corrected { 0.5 } else { 0.0 };

        let mut rows = Vec::with_capacity(k);
        let mut method = Method::None;
        for (object, total) in ranks.totals().into_iter().enumerate() {
            let excess = total - details.mean;
            let shift = alternative.choose(excess.clamp(-correction, correction), correction, -correction);
            let z = (excess - shift) / details.variance.sqrt();
            let test = Test::by_formula(Sides::Both).asymptotic(z, Normal).always(Method::Asymptotic);
            let verdict = match &tails {
                Some(tails) => test
                    .offer(Method::Exact, move |tail| Ok(PValue::exact(tails((2.0 * total) as i128, tail)?)))
                    .always(Method::Exact),
                None => test,
            }
            .run(inference)?;
            method = verdict.method();
            let label = self.labels.map_or_else(|| (object + 1).to_string(), |labels| labels[object].clone());
            rows.push(Row::new(label, RankTotalRow { z }).with_statistic(total).with_verdict(verdict));
        }
        let size = alternative.choose("large or small", "large", "small");
        Outcome::new(panel.title("Rank totals"), k, details)
            .with_claim(format!("the object's rank total is unusually {size}"))
            .with_verdict(Verdict::without_p_value(method, alternative, "each object has its own"))
            .with_rows(rows)
            .with_rows_adjusted(inference, None)
    }
}

fn tails(ranks: &BlockRanks, counting: &Counting) -> Result<ShareOfTotal> {
    let margin = |ranks: &Vec<f64>| ranks.iter().map(|rank| ((2.0 * rank) as i64, 1)).collect();
    let total = BlockDesign::new(ranks.blocks().iter().map(margin).collect(), Likeness::Products)?.object_total()?;
    let center = Center::ratio((2.0 * ranks.mean_total()) as i128, 1);
    with_counts!(counting.width(total.ln_total()), C => tails_in::<C>(&total, center, counting))
}

fn tails_in<C: Count + 'static>(total: &LinearSum, center: Center, counting: &Counting) -> Result<ShareOfTotal> {
    let (values, counts): (Vec<i128>, Vec<C>) = total.law::<C>(counting)?.into_iter().unzip();
    // Each tail is summed from its own end, so that rounded counts keep their digits.
    let from_below = running_totals(counts.iter());
    let from_above = running_totals(counts.iter().rev());
    Ok(Box::new(move |observed, tail| {
        let up_to = |bound: i128| values.partition_point(|&value| value <= bound);
        if tail == Tail::Both(TwoSided::Likelihood) {
            return Ok(Share::no_more_probable(&counts, &counts[up_to(observed - 1)]));
        }
        let region = Region::new(tail, observed, center)?;
        let mut extreme = from_below[region.lower_bound().map_or(0, up_to)].clone();
        extreme.add(&from_above[region.upper_bound().map_or(0, |bound| values.len() - up_to(bound - 1))]);
        Ok(Share::new(&extreme, &from_below[values.len()]))
    }))
}

/// The totals of the first 0, 1, 2, … of the `counts`.
fn running_totals<'a, C: Count + 'a>(counts: impl Iterator<Item = &'a C>) -> Vec<C> {
    let totals = counts.scan(C::zero(), |total, count| {
        total.add(count);
        Some(total.clone())
    });
    std::iter::once(C::zero()).chain(totals).collect()
}
