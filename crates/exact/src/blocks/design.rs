//! The scores of the blocks, and how their agreement is measured.

use permstat_core::combinatorics::{ln_binomial, ln_factorial};
use permstat_core::{Error, Region, Result};

use super::{Unanimity, by_block, footrule};
use crate::count::merge_by_key;
use crate::linear::{LinearSum, Summand};
use crate::{Counting, Share};

/// A block's distinct scores in ascending order, each with the number of objects that have it.
pub type Margin = Vec<(i64, u64)>;

/// How well the scores of one object agree. The statistic is the sum of this over the objects.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Likeness {
    /// The sum of products over the pairs of blocks, which falls as the sum of squared differences grows.
    Products,
    /// Minus the sum of absolute differences over the pairs of blocks.
    Nearness,
    /// 0 if all the scores are equal, else −1.
    Unanimity,
    /// Minus the sum of tabulated costs over the pairs of blocks. The scores number the rows of the table, and no
    /// two blocks share one. Row i has the costs against the scores below i, as far as the earlier blocks have them.
    Costs(Vec<Vec<i64>>),
}

impl Likeness {
    /// The likeness of one object's `scores`.
    #[inline]
    pub fn of(&self, scores: &[i64]) -> i128 {
        match self {
            Self::Products => {
                let mut total = 0;
                let mut products = 0;
                for &score in scores {
                    products += i128::from(total) * i128::from(score);
                    total += score;
                }
                products
            }
            Self::Unanimity => -i128::from(!all_equal(scores)),
            _ => (1..scores.len()).map(|at| self.gain(&scores[..at], scores[at])).sum(),
        }
    }

    /// What one more `score` adds to an object whose `past` scores may have been [summarized](Self::summarize).
    #[inline]
    pub fn gain(&self, past: &[i64], score: i64) -> i128 {
        let over_past = |cost: &dyn Fn(i64) -> i128| past.iter().map(|&other| cost(other)).sum();
        match self {
            Self::Products => over_past(&|other| i128::from(other) * i128::from(score)),
            Self::Nearness => over_past(&|other| -i128::from(other.abs_diff(score))),
            Self::Unanimity => -i128::from(all_equal(past) && past.first().is_some_and(|&first| first != score)),
            Self::Costs(table) => over_past(&|other| {
                let row = table.get(other.max(score) as usize);
                -i128::from(row.and_then(|row| row.get(other.min(score) as usize)).map_or(0, |c| *c))
            }),
        }
    }

    /// Reduces an object's `past` scores to what later gains depend on, so that more objects are alike.
    pub fn summarize(&self, past: &mut Vec<i64>) {
        match self {
            Self::Products => *past = vec![past.iter().sum()],
            Self::Nearness => past.sort_unstable(),
            Self::Unanimity if all_equal(past) => past.truncate(1),
            Self::Unanimity => *past = vec![0, 1],
            Self::Costs(_) => {}
        }
    }
}

fn all_equal(scores: &[i64]) -> bool {
    scores.iter().all(|&score| score == scores[0])
}

/// Blocks that each give their scores to the same objects, in an order of their own.
///
/// ```
/// use permstat_exact::blocks::{BlockDesign, Likeness};
/// use permstat_exact::{Counting, Region};
///
/// // Three judges rank three objects. How often do they agree fully?
/// let design = BlockDesign::new(vec![vec![(1, 1), (2, 1), (3, 1)]; 3], Likeness::Nearness)?;
/// assert_eq!(design.share(Region::at_least(0), &Counting::default())?.to_string(), "1/36");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct BlockDesign {
    margins: Vec<Margin>,
    likeness: Likeness,
}

impl BlockDesign {
    /// From each block's scores with their counts, in any order.
    ///
    /// # Errors
    /// There are fewer than two blocks, they have no objects or different numbers of them, or the scores' sizes
    /// add up to 2⁶² or more.
    pub fn new(margins: Vec<Margin>, likeness: Likeness) -> Result<Self> {
        permstat_core::check::at_least(2, "blocks", margins.len())?;
        let size = |&(score, count): &(i64, u64)| count as f64 * (score as f64).abs().max(1.0);
        if margins.iter().flatten().map(size).sum::<f64>() >= 2f64.powi(62) {
            return Err(Error::data("the scores are too many or too large to add up exactly"));
        }
        let margins: Vec<Margin> = margins.into_iter().map(merged).collect();
        let n = objects(&margins[0]);
        if n == 0 || margins.iter().any(|margin| objects(margin) != n) {
            return Err(Error::data("the blocks must have equally many objects, and at least one"));
        }
        Ok(Self { margins, likeness })
    }

    /// The number of objects.
    pub fn n(&self) -> u64 {
        objects(&self.margins[0])
    }

    /// The blocks' scores.
    pub fn margins(&self) -> &[Margin] {
        &self.margins
    }

    /// How agreement is measured.
    pub fn likeness(&self) -> &Likeness {
        &self.likeness
    }

    /// The total score of one object, which has each of a block's scores with the same chance.
    ///
    /// # Errors
    /// The total is too large to be counted exactly.
    pub fn object_total(&self) -> Result<LinearSum> {
        let one_object = [(0, self.n() - 1), (1, 1)];
        let summands = self.margins.iter().map(|margin| Summand::products(margin, &one_object));
        LinearSum::new(summands.collect::<Result<Vec<_>>>()?)
    }

    /// The number of unanimous objects, which is n more than the statistic of [`Likeness::Unanimity`].
    pub fn unanimity(&self) -> Unanimity {
        let uses = |score: i64| {
            let in_block =
                |margin: &Margin| margin.binary_search_by_key(&score, |entry| entry.0).ok().map(|at| margin[at].1);
            self.margins.iter().map(in_block).collect()
        };
        let shared = self.margins[0].iter().filter_map(|&(score, _)| uses(score));
        Unanimity::of_categories(self.n(), shared.collect(), self.ln_arrangements())
    }

    /// The share of the arrangements whose statistic is in `region`.
    ///
    /// # Errors
    /// The count is beyond the limits, or cancelled.
    pub fn share(&self, region: Region, counting: &Counting) -> Result<Share> {
        if region.is_everything() {
            return Ok(Share::one());
        }
        let special = match (&self.likeness, &self.margins[..]) {
            (Likeness::Unanimity, _) => {
                let unanimous = |bound: i128| bound.saturating_add(self.n().into());
                let (low, high) = (region.lower_bound(), region.upper_bound());
                self.unanimity().outside(low.map(unanimous), high.map(unanimous), counting)
            }
            (Likeness::Nearness, [first, second]) => {
                footrule::share([first, second], self.ln_arrangements(), region, counting)
            }
            (_, [first, second]) => return self.as_linear(first, second)?.share(region, counting),
            _ => by_block::share(self, region, counting),
        };
        match (special, &self.margins[..]) {
            // Few categories with large counts, or few objects with fine scores, suit the linear engine better.
            (Err(error), [first, second]) if error.is_beyond_reach() => {
                let linear = self.as_linear(first, second)?.share(region, counting);
                linear.map_err(|other| if other.is_beyond_reach() { error } else { other })
            }
            (result, _) => result,
        }
    }

    /// With two blocks the statistic is linear.
    fn as_linear(&self, first: &Margin, second: &Margin) -> Result<LinearSum> {
        if self.likeness == Likeness::Products {
            return LinearSum::new([Summand::products(first, second)?]);
        }
        let [rows, columns] = [first, second].map(|margin| counts(margin).collect::<Vec<_>>());
        let gain = |row: usize, column: usize| self.likeness.gain(&[first[row].0], second[column].0) as i64;
        LinearSum::new([Summand::matrix(&rows, &columns, gain)?])
    }

    /// The logarithm of the number of distinct arrangements, the block that has most of them being held fixed.
    pub(super) fn ln_arrangements(&self) -> f64 {
        let orders = self.margins.iter().map(|margin| ln_orders(counts(margin)));
        orders.clone().sum::<f64>() - orders.fold(0.0, f64::max)
    }
}

fn merged(mut margin: Margin) -> Margin {
    margin.retain(|&(_, count)| count > 0);
    merge_by_key(&mut margin);
    margin
}

pub(super) fn counts(margin: &Margin) -> impl Iterator<Item = u64> + Clone {
    margin.iter().map(|&(_, count)| count)
}

pub(super) fn objects(margin: &Margin) -> u64 {
    counts(margin).sum()
}

/// The logarithm of the multinomial coefficient.
pub(super) fn ln_orders(counts: impl Iterator<Item = u64> + Clone) -> f64 {
    let n: u64 = counts.clone().sum();
    // The largest count is split off, because its factorial would cancel the digits of the rest.
    let most = counts.clone().max().unwrap_or(0);
    let others = counts.filter(|&count| count > 1).map(ln_factorial).sum::<f64>() - ln_factorial(most);
    ln_binomial(n, most) + ln_factorial(n - most) - others
}
