//! One independent part of a linear statistic, reduced to small integers.

use std::f64::consts::LN_2;

use permstat_core::combinatorics::gcd;
use permstat_core::{Cost, Error, Region, Result};

use super::algebra::{Algebra, TailCount};
use super::assignment::{Assignment, ln_arrangements, states};
use super::subsets::{Block, Subsets};
use crate::count::merge_by_key;

/// No sum may exceed this, about 2¹²³, which leaves room in 128 bits for shifting the scores.
pub(super) const LARGEST_SUM: f64 = 1.1e37;

/// An assignment with more states than this is beyond any machine, and its matrix is not even formed.
const MOST_STATES: f64 = 1e13;

/// One independent part of a [`LinearSum`](super::LinearSum), such as a stratum.
#[derive(Debug, Clone)]
pub struct Summand {
    /// The summand is `offset` + `step` × the sum of `kind`. A constant has the step 0.
    pub(super) offset: i128,
    pub(super) step: i128,
    /// A bound on its absolute value.
    pub(super) bound: f64,
    pub(super) ln_total: f64,
    /// What it costs at the least, known without running the recursion.
    pub(super) least_cost: Cost,
    pub(super) kind: Kind,
}

#[derive(Debug, Clone, Hash)]
pub(super) enum Kind {
    /// The number of heads in so many tosses.
    Heads(u64),
    Subsets(Subsets),
    Assignment(Assignment),
}

impl Summand {
    /// Σ xᵢ y_π(i) over all orders π. Each variable is given by its distinct values with their counts.
    ///
    /// # Errors
    /// The variables have different totals, or a sum could exceed 123 bits.
    pub fn products(x: &[(i64, u64)], y: &[(i64, u64)]) -> Result<Self> {
        let counts = |classes: &[(i64, u64)]| classes.iter().map(|class| class.1).collect::<Vec<_>>();
        let sizes = |classes: &[(i64, u64)]| {
            classes.iter().fold((0.0, 0.0), |(total, largest), &(value, count)| {
                let size = (value as f64).abs();
                (total + size * count as f64, size.max(largest))
            })
        };
        let (x_total, x_largest) = sizes(x);
        let (y_total, y_largest) = sizes(y);
        let bound = (x_total * y_largest).max(y_total * x_largest);
        Self::new(&counts(x), &counts(y), bound, &|i, j| i128::from(x[i].0) * i128::from(y[j].0))
    }

    /// Σ w(xᵢ, y_π(i)) over all orders π, where x has classes with the counts `rows`, y has classes with the counts
    /// `columns`, and `weight` gives w for a row and a column.
    ///
    /// # Errors
    /// The rows and the columns have different totals.
    pub fn matrix(rows: &[u64], columns: &[u64], weight: impl Fn(usize, usize) -> i64) -> Result<Self> {
        let bound = rows.iter().map(|&count| count as f64).sum::<f64>() * i64::MAX as f64;
        Self::new(rows, columns, bound, &|i, j| weight(i, j).into())
    }

    /// The sum of `count` terms, each `value` or its negative.
    pub fn sign_flips(value: i64, count: u64) -> Self {
        let size = i128::from(value).abs();
        let count = if size == 0 { 0 } else { count };
        Self {
            offset: -size * i128::from(count),
            step: if count == 0 { 0 } else { 2 * size },
            bound: size as f64 * count as f64,
            ln_total: count as f64 * LN_2,
            least_cost: Cost::new(count as f64, 0.0),
            kind: Kind::Heads(count),
        }
    }

    fn new(rows: &[u64], columns: &[u64], bound: f64, weight: &dyn Fn(usize, usize) -> i128) -> Result<Self> {
        let total = |counts: &[u64]| counts.iter().map(|&count| u128::from(count)).sum::<u128>();
        if total(rows) != total(columns) {
            let (x, y) = (total(rows), total(columns));
            return Err(Error::data(format!("x has {x} observations, but y has {y}")));
        }
        if bound > LARGEST_SUM || total(rows) >= 1 << 53 {
            return Err(Error::data("the sums are too large to be counted exactly"));
        }
        let (rows, columns) = (Margin::new(rows), Margin::new(columns));
        // The statistic is symmetric in its margins, and the columns decide the cost: two of them make it a subset sum,
        // and otherwise the fewer states the better.
        let effort = |margin: &Margin| (margin.counts.len().min(3), states(&margin.counts));
        let summand = if effort(&columns) <= effort(&rows) {
            Self::reduced(&rows, &columns, weight)
        } else {
            Self::reduced(&columns, &rows, &|i, j| weight(j, i))
        };
        Ok(Self { bound, ..summand })
    }

    /// Takes a typical row and column off all others, which only shifts the sum, and divides by the common factor.
    fn reduced(rows: &Margin, columns: &Margin, weight: &dyn Fn(usize, usize) -> i128) -> Self {
        let constant = Self::sign_flips(0, 0);
        let (Some(row), Some(mut column)) = (rows.median(), columns.median()) else {
            return constant;
        };
        let size = states(&columns.counts);
        let width = columns.counts.len();
        let least_cost = Cost::new(size * (100.0 + 15.0 * width as f64), 0.0);
        if width > 2 && size > MOST_STATES {
            let least_cost = Cost::new(least_cost.work(), f64::INFINITY);
            return Self { step: 1, least_cost, ..constant };
        }
        if width == 2 {
            // With the larger column as 0, the sum is over the rows that the smaller one gets.
            column = columns.classes[usize::from(columns.counts[1] >= columns.counts[0])];
        }
        let corner = weight(row, column);
        let offset = rows.total(|i| weight(i, column)) + columns.total(|j| weight(row, j) - corner);
        let entry = |i, j| weight(i, j) - weight(i, column) - (weight(row, j) - corner);
        let entries = rows.classes.iter().flat_map(|&i| columns.classes.iter().map(move |&j| entry(i, j)));
        let step = common_factor(entries);
        if step == 0 {
            return Self { offset, ..constant };
        }
        if width == 2 {
            let smaller = usize::from(columns.classes[0] == column);
            let values = rows.classes.iter().map(|&i| entry(i, columns.classes[smaller]) / step);
            let subsets = Subsets {
                blocks: merged(values.zip(rows.counts.iter().copied()).collect()),
                chosen: columns.counts[smaller],
            };
            let least_cost = Cost::new(subsets.blocks.len() as f64, 0.0);
            let ln_total = subsets.ln_total();
            return Self { offset, step, ln_total, least_cost, kind: Kind::Subsets(subsets), ..constant };
        }
        let weights = |&i: &usize| columns.classes.iter().map(|&j| entry(i, j) / step).collect();
        let rows = rows.counts.iter().copied().zip(rows.classes.iter().map(weights)).collect();
        let kind = Kind::Assignment(Assignment { rows, columns: columns.counts.clone() });
        Self { offset, step, ln_total: ln_arrangements(&columns.counts), least_cost, kind, ..constant }
    }

    pub(super) fn law<A: Algebra>(&self, algebra: &A) -> Result<A::Polynomial> {
        match &self.kind {
            Kind::Heads(tosses) => {
                let one = algebra.one();
                let ways = algebra.binomials(*tosses, *tosses)?;
                algebra.sum(ways.iter().zip(0..).map(|(ways, heads)| (&one, heads, ways)))
            }
            Kind::Subsets(subsets) => subsets.law(algebra),
            Kind::Assignment(assignment) => assignment.law(algebra),
        }
    }

    /// The tail of the reduced sum.
    pub(super) fn tail<A: Algebra>(&self, algebra: &A, region: Region) -> Result<TailCount<A::Count>> {
        match &self.kind {
            Kind::Heads(_) => algebra.meet([&self.law(algebra)?, &algebra.one()], region),
            Kind::Subsets(subsets) => subsets.tail(algebra, region),
            Kind::Assignment(assignment) => assignment.tail(algebra, region),
        }
    }
}

/// The classes that occur, by their numbers, with their counts.
struct Margin {
    classes: Vec<usize>,
    counts: Vec<u64>,
}

impl Margin {
    fn new(counts: &[u64]) -> Self {
        let (classes, counts) = counts.iter().enumerate().filter(|&(_, &count)| count > 0).unzip();
        Self { classes, counts }
    }

    fn median(&self) -> Option<usize> {
        let n = self.counts.iter().sum::<u64>();
        let mut seen = 0;
        let place = self.counts.iter().position(|count| {
            seen += count;
            2 * seen >= n
        });
        place.map(|place| self.classes[place])
    }

    fn total(&self, value: impl Fn(usize) -> i128) -> i128 {
        self.classes.iter().zip(&self.counts).map(|(&class, &count)| value(class) * i128::from(count)).sum()
    }
}

/// The greatest common divisor, which is 0 if all are 0.
pub(super) fn common_factor(numbers: impl Iterator<Item = i128>) -> i128 {
    numbers.fold(0, |factor, number| if factor == 1 { 1 } else { gcd(number.unsigned_abs(), factor) }) as i128
}

/// Ascending, with equal values in one block.
pub(super) fn merged(mut blocks: Vec<Block>) -> Vec<Block> {
    merge_by_key(&mut blocks);
    blocks
}
