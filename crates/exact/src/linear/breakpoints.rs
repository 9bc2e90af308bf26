//! The exact interval for a shift in means, which inverts the permutation test.
//!
//! As the hypothesized shift rises, each other arrangement passes the observed one at one *breakpoint*: a sum of some
//! values over their number. The ends of the interval are order statistics of the breakpoints. The laws of the subset
//! sums are built once, by size, and then count the breakpoints up to any point by one meeting for each pair of sizes.
//! A bisection on a grid of rational points finds the cell of the wanted one.

use std::f64::consts::LN_2;

use permstat_core::combinatorics::ln_binomial;
use permstat_core::{Cost, Limits, Region, Result, check};

use super::algebra::{Algebra, Counter, Estimator, TailCount};
use super::level::is_within;
use super::subsets::{Block, BySize, middle, size};
use super::summand::{common_factor, merged};
use crate::{Count, Counting, Width, with_counts};

/// The shifts at which the other arrangements pass the observed one. Each is a sum over a number of terms.
///
/// They are selected by bisection on counts, and never listed.
///
/// ```
/// use permstat_exact::Counting;
/// use permstat_exact::linear::Breakpoints;
///
/// // The seven subsets have the means 1, 1.5, 2, 8/3, 3, 3.5 and 5.
/// let ends = Breakpoints::one_sample(&[1, 2, 5]).ends(0.25, &Counting::default())?;
/// assert_eq!(ends, Some([(3, 2), (7, 2)]));
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Breakpoints {
    /// A breakpoint's sum takes a subset of each part. The values are in units of `step`.
    parts: [Vec<Block>; 2],
    step: i128,
    /// Whether both subsets have the breakpoint's number of terms, rather than sharing them.
    is_swap: bool,
}

/// The laws of the subset sums of each part, by size.
type Tables<A> = Vec<Vec<<A as Algebra>::Polynomial>>;

impl Breakpoints {
    /// For the mean of `x` less that of `y`: the differences between the means of equally large subsets of both.
    pub fn two_sample(x: &[i64], y: &[i64]) -> Self {
        Self::new([x.iter().map(|&x| x.into()).collect(), y.iter().map(|&y| -i128::from(y)).collect()], true)
    }

    /// For the mean of `values`: the means of all their nonempty subsets.
    pub fn one_sample(values: &[i64]) -> Self {
        Self::new([values.iter().map(|&value| value.into()).collect(), Vec::new()], false)
    }

    /// The k-th smallest and the k-th largest, each as a sum and its divisor. With M arrangements, the observed one
    /// included, k is ⌊M `alpha`⌋; if that is 0 there are none.
    ///
    /// # Errors
    /// The level is not between 0 and 1, or the search is beyond the limits.
    pub fn ends(&self, alpha: f64, counting: &Counting) -> Result<Option<[(i128, u64); 2]>> {
        check::level("alpha", alpha)?;
        let [first, second] = self.parts.each_ref().map(|part| size(part));
        let ln_total = if self.is_swap { ln_binomial(first + second, first) } else { first as f64 * LN_2 };
        let width = counting.width(ln_total + 1e-6);
        let limits = counting.limits();
        // Halving one sample pays where its sums are spread out, and costs where they are not.
        let halved = (!self.is_swap).then(|| {
            let (lower, upper) = self.parts[0].split_at(middle(&self.parts[0]));
            Self { parts: [lower.to_vec(), upper.to_vec()], ..*self }
        });
        let mut plan = self;
        let mut cost = self.cost(width, limits);
        if let Some(halved) = &halved
            && let Ok(other) = halved.cost(width, limits)
            && limits.allows(other)
            && !cost.as_ref().is_ok_and(|&cost| limits.allows(cost) && cost.work() <= other.work())
        {
            plan = halved;
            cost = Ok(other);
        }
        with_counts!(width, C => plan.search(&Counter::<C>::admit(width, limits, cost?)?, alpha))
    }

    fn new(parts: [Vec<i128>; 2], is_swap: bool) -> Self {
        let step = common_factor(parts.iter().flatten().copied()).max(1);
        let parts = parts.map(|part| merged(part.iter().map(|value| (value / step, 1)).collect()));
        Self { parts, step, is_swap }
    }

    fn most_terms(&self) -> u64 {
        let [first, second] = self.parts.each_ref().map(|part| size(part));
        if self.is_swap { first.min(second) } else { first + second }
    }

    /// A grid so fine that no two breakpoints share a cell, and a bound on their size in its steps.
    fn grid(&self) -> (i128, i128) {
        // Distinct fractions with denominators up to m differ by at least 1/m².
        let grid = i128::from(self.most_terms().max(1)).pow(2);
        let largest = |part: &Vec<Block>| part.iter().map(|block| block.0.abs()).max().unwrap_or(0);
        (grid, self.parts.iter().map(largest).sum::<i128>().saturating_mul(grid))
    }

    fn cost(&self, width: Width, limits: &Limits) -> Result<Cost> {
        let estimator = Estimator::new(width, limits);
        let bound = self.grid().1;
        if bound.checked_mul(4 * i128::from(self.most_terms())).is_none() {
            return Err(limits.refuse(super::TASK, Cost::new(f64::INFINITY, 0.0)));
        }
        let tables = self.tables(&estimator)?;
        let building = estimator.cost();
        self.count(&estimator, &tables, |_| Region::at_most(0))?;
        // Two ends, each a bisection over twice the bound.
        let passes = 2.0 * ((bound as f64 + 1.0).log2() + 3.0);
        let searching = passes * (estimator.cost().work() - building.work());
        Ok(Cost::new(building.work() + searching, 1.5 * building.memory()))
    }

    fn tables<A: Algebra>(&self, algebra: &A) -> Result<Tables<A>> {
        algebra.map(2, |part| {
            let most = self.most_terms().min(size(&self.parts[part]));
            let table = BySize::new(algebra, &self.parts[part], 0..=most)?;
            let laws = algebra.map(most as usize + 1, |size| table.law(algebra, size as u64))?;
            algebra.hold(&laws).map(|()| laws)
        })
    }

    /// The breakpoints whose sum is in the region for their number of terms, and all of them.
    fn count<A: Algebra>(
        &self,
        algebra: &A,
        tables: &Tables<A>,
        region: impl Fn(i128) -> Region + Sync,
    ) -> Result<TailCount<A::Count>> {
        let (first, second) = (&tables[0], &tables[1]);
        let partners = if self.is_swap { 1 } else { second.len() };
        // Pair 0, of the empty subsets, is the observed arrangement.
        algebra.add_tails(first.len() * partners - 1, |pair| {
            let (j, k) = ((pair + 1) / partners, (pair + 1) % partners);
            let partner = if self.is_swap { j } else { k };
            algebra.meet([&first[j], &second[partner]], region((j + k) as i128))
        })
    }

    fn search<A: Algebra>(&self, algebra: &A, alpha: f64) -> Result<Option<[(i128, u64); 2]>> {
        let tables = self.tables(algebra)?;
        let (grid, bound) = self.grid();
        // The largest sum of so many `terms` whose mean is at most the `point` of the grid.
        let largest_sum = |point: i128, terms: i128| (point * terms).div_euclid(grid);
        // The upper end is the lower one of the negated values.
        let is_rejected = |sign: i128, point: i128| -> Result<bool> {
            let region = if sign > 0 { Region::at_most } else { Region::at_least };
            let TailCount { extreme: mut passed, mut total } =
                self.count(algebra, &tables, |terms| region(sign * largest_sum(point, terms)))?;
            // The observed arrangement counts too.
            passed.add(&Count::one());
            total.add(&Count::one());
            Ok(is_within(&passed, &total, alpha))
        };
        if !is_rejected(1, -bound - 1)? {
            return Ok(None);
        }
        let end = |sign: i128| -> Result<(i128, u64)> {
            let (mut low, mut high) = (-bound - 1, bound);
            // The shift `low` is rejected and `high` is not.
            while high - low > 1 {
                let point = low + (high - low) / 2;
                if is_rejected(sign, point)? { low = point } else { high = point }
            }
            // The cell holds just one fraction with so few terms. Its denominator is the first whose sum moves on.
            let is_crossed = |&terms: &u64| largest_sum(high, terms.into()) > largest_sum(low, terms.into());
            let terms = (1..=self.most_terms()).find(is_crossed).unwrap_or(1);
            Ok((sign * self.step * largest_sum(high, terms.into()), terms))
        };
        Ok(Some([end(1)?, end(-1)?]))
    }
}
