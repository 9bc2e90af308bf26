//! A family of comparisons between groups, and the law of its largest score.

use permstat_core::combinatorics::{lcm, ln_factorial};
use permstat_core::{Alternative, Cost, Error, Limits, Result, check};

use super::joint_sums::from_bits;
use super::pair_tables::PairTables;
use super::{JointSums, TASK};
use crate::NullDistribution;
use crate::ordered_pairs::{PairSums, Stratum};
use crate::sizes::check_groups;

/// No report has use for more comparisons than this.
const MOST_PAIRS: usize = 1 << 20;

/// The pairs of groups that a multiple comparison covers, and the direction in which it looks.
///
/// A pair (u, v) stands for v minus u. They are all those with u < v, or else the control with each other group.
///
/// ```
/// use permstat_exact::Alternative;
/// use permstat_exact::group_sums::Family;
///
/// let family = Family::new(&[4, 5, 6], Some(1), Alternative::Less)?;
/// assert_eq!((family.pairs(), family.score(-2.0)), (&[(1, 0), (1, 2)][..], 2.0));
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Family {
    sizes: Vec<usize>,
    control: Option<usize>,
    alternative: Alternative,
    pairs: Vec<(usize, usize)>,
}

impl Family {
    /// The family for groups of these `sizes`. A `control` is counted from 0.
    ///
    /// # Errors
    /// There are fewer than two sizes, one is 0, the control is not among them, or there are over 2²⁰ pairs.
    pub fn new(sizes: &[usize], control: Option<usize>, alternative: Alternative) -> Result<Self> {
        let k = sizes.len();
        check_groups(sizes)?;
        if control.is_some_and(|control| control >= k) {
            return Err(Error::setting("control", format!("must be one of the {k} groups")));
        }
        if control.map_or(k.saturating_mul(k - 1) / 2, |_| k - 1) > MOST_PAIRS {
            return Err(Error::data(format!("{k} groups have too many pairs to compare")));
        }
        let pairs = match control {
            Some(control) => (0..k).filter(|&v| v != control).map(|v| (control, v)).collect(),
            None => (0..k).flat_map(|u| (u + 1..k).map(move |v| (u, v))).collect(),
        };
        Ok(Self { sizes: sizes.to_vec(), control, alternative, pairs })
    }

    /// The sizes of the groups.
    pub fn sizes(&self) -> &[usize] {
        &self.sizes
    }

    /// The control, if there is one.
    pub fn control(&self) -> Option<usize> {
        self.control
    }

    /// The direction.
    pub fn alternative(&self) -> Alternative {
        self.alternative
    }

    /// The pairs.
    pub fn pairs(&self) -> &[(usize, usize)] {
        &self.pairs
    }

    /// A pair's signed `statistic`, turned so that a large value speaks for the alternative.
    #[inline]
    pub fn score(&self, statistic: f64) -> f64 {
        self.alternative.choose(statistic.abs(), statistic, 0.0 - statistic)
    }

    /// The largest score of these `statistics`.
    #[inline]
    pub fn largest(&self, statistics: impl IntoIterator<Item = f64>) -> f64 {
        statistics.into_iter().map(|statistic| self.score(statistic)).fold(f64::NEG_INFINITY, f64::max)
    }

    /// The factor of Nemenyi's differences of mean ranks: the least common multiple of the sizes.
    ///
    /// # Errors
    /// It exceeds 128 bits, or the family is one-sided without a control, which Nemenyi's is not.
    pub fn nemenyi_scale(&self) -> Result<f64> {
        check::two_sided_or_control(self.control, self.alternative)?;
        let multiple = lcm(self.sizes.iter().map(|&size| size as u128));
        multiple.map(|multiple| multiple as f64).ok_or_else(|| {
            Error::data("the least common multiple of the sizes, which scales the statistic, exceeds 128 bits")
        })
    }

    /// The difference of the mean ranks of the pair numbered `pair`, times `scale`, from the `doubled` rank sums.
    #[inline]
    pub fn rank_difference(&self, pair: usize, scale: f64, doubled: &[i64]) -> f64 {
        let (u, v) = self.pairs[pair];
        let (first, second) = (self.sizes[u] as i128, self.sizes[v] as i128);
        // An exact numerator makes equal differences equal.
        let cross = i128::from(doubled[v]) * first - i128::from(doubled[u]) * second;
        let cross = i64::try_from(cross).map_or_else(|_| cross as f64, |cross| cross as f64);
        cross * scale / (2.0 * self.sizes[u] as f64 * self.sizes[v] as f64)
    }

    /// The law of the largest of Nemenyi's scores, given the `doubled` joint midranks.
    ///
    /// # Errors
    /// As for [`nemenyi_scale`](Self::nemenyi_scale), or the ranks are not as many as the sizes say, or it is
    /// beyond the `limits`.
    pub fn joint_rank_law(&self, doubled: Vec<i64>, limits: &Limits) -> Result<NullDistribution> {
        let scale = self.nemenyi_scale()?;
        let sums = JointSums::new(vec![(doubled, self.sizes.clone())])?.symmetric(self.control);
        let largest =
            |sums: &[i64]| self.largest((0..self.pairs.len()).map(|pair| self.rank_difference(pair, scale, sums)));
        sums.distribution(largest, limits)
    }

    /// The W* of Steel and Dwass for the pair numbered `pair`, from its `net` count U_uv − U_vu and the sum of t³ − t
    /// over its `ties`. It is 0 if the whole pair is tied.
    #[inline]
    pub fn standardized_count(&self, pair: usize, net: f64, ties: f64) -> f64 {
        let (u, v) = self.pairs[pair];
        let (first, second) = (self.sizes[u] as f64, self.sizes[v] as f64);
        let n = first + second;
        let variance = first * second * (n * n * n - n - ties) / (6.0 * n * (n - 1.0));
        if net == 0.0 { 0.0 } else { net / variance.sqrt() }
    }

    /// The law of the largest score of Steel and Dwass, given the sizes of the blocks of `ties`, lowest first.
    ///
    /// # Errors
    /// The blocks do not add up to the sizes, or it is beyond the `limits`.
    pub fn pairwise_rank_law(&self, ties: &[u64], limits: &Limits) -> Result<NullDistribution> {
        self.pairwise_rank_law_of(ties, &|score| score, limits)
    }

    /// As [`pairwise_rank_law`](Self::pairwise_rank_law). With ties the score can have millions of values, and the
    /// law is that of a `coarser` one, which is far cheaper if it has few.
    ///
    /// # Errors
    /// As there.
    #[doc(hidden)]
    pub fn pairwise_rank_law_of(
        &self,
        ties: &[u64],
        coarser: &(dyn Fn(f64) -> f64 + Sync),
        limits: &Limits,
    ) -> Result<NullDistribution> {
        let sizes: Vec<u64> = self.sizes.iter().map(|&size| size as u64).collect();
        let stratum = Stratum::new(&sizes, ties)?;
        let count = self.pairs.len();
        let is_tied = ties.iter().any(|&size| size > 1);
        if !is_tied && let Some(law) = self.untied_law(limits)? {
            return Ok(law);
        }
        // The cube of a larger block would not fit the totals.
        if sizes.iter().sum::<u64>() >= 1 << 20 {
            return Err(limits.refuse(TASK, Cost::new(f64::INFINITY, 0.0)));
        }
        // The first `count` totals are the pairs' net counts, and with ties the next are their sums of t³ − t.
        let increment = |total: usize, given: &[u64], left: &[u64]| {
            let (u, v) = self.pairs[total % count];
            if total < count {
                (given[u] * left[v]) as i64 - (given[v] * left[u]) as i64
            } else {
                ((given[u] + given[v]).pow(3) - given[u] - given[v]) as i64
            }
        };
        let largest = |totals: &[i64]| {
            let ties = |pair: usize| totals.get(count + pair).map_or(0.0, |&ties| ties as f64);
            let score =
                self.largest((0..count).map(|pair| self.standardized_count(pair, totals[pair] as f64, ties(pair))));
            if is_tied { coarser(score) } else { score }
        };
        let totals = if is_tied { 2 * count } else { count };
        PairSums::new(&[], &stratum).with_totals(totals, &increment).distribution(largest, limits)
    }

    /// The law from dense tables, unless the arrangements are so few that meeting in the middle is quicker.
    fn untied_law(&self, limits: &Limits) -> Result<Option<NullDistribution>> {
        /// The steps that meeting in the middle spends on an arrangement, given that many of them merge.
        const MEETING: f64 = 3.0;
        let ln_total = ln_factorial(self.sizes.iter().sum::<usize>() as u64)
            - self.sizes.iter().map(|&size| ln_factorial(size as u64)).sum::<f64>();
        let tables = PairTables { sizes: &self.sizes, pairs: &self.pairs, ln_total };
        let rough = tables.rough_cost();
        let meeting = Cost::new(MEETING * ln_total.exp(), 0.0);
        if meeting.work() < rough.work() || (limits.allows(meeting) && !limits.allows(rough)) {
            return limits.admit(TASK, meeting).map(|_| None);
        }
        limits.admit(TASK, rough)?;
        let recursion = tables.recursion();
        let meter = limits.admit(TASK, recursion.cost())?;
        let scores_of = |(pair, &(u, v)): (usize, &(usize, usize))| {
            let most = self.sizes[u] * self.sizes[v];
            let score = |count| self.score(self.standardized_count(pair, 2.0 * count as f64 - most as f64, 0.0));
            (0..=most).map(score).collect()
        };
        let scores: Vec<Vec<f64>> = self.pairs.iter().enumerate().map(scores_of).collect();
        let mut key = |counts: &[i64]| {
            let scores = scores.iter().zip(counts).map(|(scores, &count)| scores[count as usize]);
            scores.fold(f64::NEG_INFINITY, f64::max).to_bits()
        };
        from_bits(recursion.counts(&mut key, &meter)?).map(Some)
    }
}
