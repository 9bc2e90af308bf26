//! The law of a sum of independent linear statistics.

use std::sync::Arc;

use permstat_core::{Cost, Error, Limits, Region, Result};

use super::algebra::{Algebra, Counter, Estimator, TailCount};
use super::summand::{LARGEST_SUM, common_factor};
use super::{Summand, TASK};
use crate::running_totals::RunningTotals;
use crate::{Count, Counting, Share, Width, with_counts};

/// The exact law of a sum of independent [`Summand`]s.
///
/// ```
/// use permstat_exact::linear::{LinearSum, Summand};
/// use permstat_exact::{Counting, Region};
///
/// // The sum of two of the values 1, 2, 2, 5, 7.
/// let two_of_five = Summand::products(&[(0, 3), (1, 2)], &[(1, 1), (2, 2), (5, 1), (7, 1)])?;
/// let sum = LinearSum::new([two_of_five])?;
/// assert_eq!(sum.share(Region::at_least(9), &Counting::default())?.to_string(), "3/10");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct LinearSum {
    /// Those that vary, by ascending step, which keeps the early polynomials short.
    summands: Vec<Summand>,
    offset: i128,
    step: i128,
}

impl LinearSum {
    /// The sum of `summands`.
    ///
    /// # Errors
    /// It could exceed 123 bits.
    pub fn new(summands: impl IntoIterator<Item = Summand>) -> Result<Self> {
        let mut summands: Vec<Summand> = summands.into_iter().collect();
        if summands.iter().map(|summand| summand.bound).sum::<f64>() > LARGEST_SUM {
            return Err(Error::data("the sums are too large to be counted exactly"));
        }
        let offset = summands.iter().map(|summand| summand.offset).sum();
        summands.retain(|summand| summand.step != 0);
        summands.sort_by_key(|summand| summand.step);
        let step = common_factor(summands.iter().map(|summand| summand.step)).max(1);
        Ok(Self { summands, offset, step })
    }

    /// The logarithm of the total of the counts in [`law`](Self::law). Orders that must give the same sum may be
    /// counted as one, so it is at most that of the number of orders.
    pub fn ln_total(&self) -> f64 {
        self.summands.iter().map(|summand| summand.ln_total).sum()
    }

    /// The share of the arrangements whose sum is in `region`.
    ///
    /// # Errors
    /// It is beyond the limits, or cancelled.
    pub fn share(&self, region: Region, counting: &Counting) -> Result<Share> {
        let region = self.reduced(region);
        if region.is_everything() {
            return Ok(Share::one());
        }
        let width = counting.width(self.ln_total());
        let limits = counting.limits();
        let estimator = self.estimator(width, limits)?;
        // This run only finds the cost.
        self.tail(&estimator, region)?;
        if let Some(law) = self.kept_law(width, estimator.cost(), counting)? {
            return Ok(law.share(region));
        }
        with_counts!(width, C => {
            let counter = Counter::<C>::admit(width, limits, estimator.cost())?;
            let TailCount { extreme, total } = self.tail(&counter, region)?;
            Ok(Share::new(&extreme, &total))
        })
    }

    /// The share of the arrangements whose sum is no more probable than `observed`. Sums within `slack` of their
    /// neighbours are one value.
    ///
    /// # Errors
    /// It is beyond the limits, or cancelled.
    pub fn no_more_probable(&self, observed: i128, slack: i128, counting: &Counting) -> Result<Share> {
        with_counts!(counting.width(self.ln_total()), C => {
            let law = self.law::<C>(counting)?;
            let mut counts = Vec::new();
            let mut own = C::zero();
            for value in law.chunk_by(|a, b| b.0 - a.0 <= slack) {
                let count = C::total(value.iter().map(|(_, count)| count));
                if (value[0].0..=value[value.len() - 1].0).contains(&observed) {
                    own.add(&count);
                }
                counts.push(count);
            }
            Ok(Share::no_more_probable(&counts, &own))
        })
    }

    /// Each attainable sum, ascending, with its count. `C` must hold exp([`ln_total`](Self::ln_total)).
    ///
    /// # Errors
    /// It is beyond the limits, or cancelled.
    pub fn law<C: Count>(&self, counting: &Counting) -> Result<Vec<(i128, C)>> {
        let width = counting.width(self.ln_total());
        let limits = counting.limits();
        let estimator = self.estimator(width, limits)?;
        let atoms = self.convolved(&estimator, self.summands.iter())?.atoms;
        estimator.charge(Cost::new(5.0 * atoms, 32.0 * atoms), 0.0)?;
        let counter = Counter::<C>::admit(width, limits, estimator.cost())?;
        let law = self.convolved(&counter, self.summands.iter())?;
        Ok(law.atoms().map(|(sum, count)| (self.offset + self.step * sum, count.clone())).collect())
    }

    /// The whole law of the sum less its offset, in steps, if the cache holds it or it is worth keeping beside the cost
    /// of one `tail`. Rounded counts are not kept, since their last digits would differ from those of a tail.
    fn kept_law(&self, width: Width, tail: Cost, counting: &Counting) -> Result<Option<Arc<RunningTotals>>> {
        /// The whole law may cost as much as so many tails.
        const WORTH: f64 = 50.0;

        // Nor may a kept law give what would be refused without it.
        if !matches!(width, Width::U64 | Width::U128) || !counting.limits().allows(tail) {
            return Ok(None);
        }
        let summands: Vec<_> = self.summands.iter().map(|summand| (summand.step / self.step, &summand.kind)).collect();
        counting.whole_law(("a linear sum", summands), || {
            let law = self.law::<u128>(&counting.capped(Cost::new(WORTH * tail.work(), f64::INFINITY)))?;
            let totals =
                RunningTotals::new(law.into_iter().map(|(sum, count)| ((sum - self.offset) / self.step, count)));
            let bytes = totals.bytes();
            Ok((totals, bytes))
        })
    }

    fn estimator<'a>(&self, width: Width, limits: &'a Limits) -> Result<Estimator<'a>> {
        let least = self.summands.iter().fold(Cost::new(0.0, 0.0), |all, summand| {
            let cost = summand.least_cost;
            Cost::new(all.work() + cost.work(), all.memory().max(cost.memory()))
        });
        if !limits.allows(least) || least.memory().is_infinite() {
            return Err(limits.refuse(TASK, least));
        }
        Ok(Estimator::new(width, limits))
    }

    /// The region of the sum less its offset, in steps.
    fn reduced(&self, region: Region) -> Region {
        let floor = |bound: i128| bound.saturating_sub(self.offset).div_euclid(self.step);
        let ceiling = |bound: i128| floor(bound.saturating_sub(1)).saturating_add(1);
        match (region.lower_bound().map(floor), region.upper_bound().map(ceiling)) {
            (Some(low), Some(high)) => Region::outside(low, high),
            (Some(low), None) => Region::at_most(low),
            (None, high) => Region::at_least(high.unwrap_or(i128::MAX)),
        }
    }

    fn tail<A: Algebra>(&self, algebra: &A, region: Region) -> Result<TailCount<A::Count>> {
        if let [only] = &self.summands[..] {
            return only.tail(algebra, region);
        }
        // Each goes to the half that has fewer arrangements so far.
        let mut halves = [Vec::new(), Vec::new()];
        let mut sizes = [0.0; 2];
        for summand in &self.summands {
            let half = usize::from(sizes[1] < sizes[0]);
            halves[half].push(summand);
            sizes[half] += summand.ln_total;
        }
        let laws = algebra.map(2, |half| self.convolved(algebra, halves[half].iter().copied()))?;
        algebra.meet([&laws[0], &laws[1]], region)
    }

    fn convolved<'a, A: Algebra>(
        &self,
        algebra: &A,
        mut summands: impl Iterator<Item = &'a Summand>,
    ) -> Result<A::Polynomial> {
        summands.try_fold(algebra.one(), |sum, summand| {
            algebra.convolve(&sum, &summand.law(algebra)?, summand.step / self.step)
        })
    }
}
