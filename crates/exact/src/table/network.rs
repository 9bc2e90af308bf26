//! Statistics that add up over cells or columns.
//!
//! This file turns each kind of sum into upper tails of a network, which [`halves`](super::halves) searches. The
//! functions `by_cell`, `by_column` and `by_category` each return the weight of one tail and that of all paths.

use std::fmt;

use permstat_core::{Cost, Error, Meter, Region, Result, Table};

use super::TASK;
use super::categories::Categories;
use super::columns::{ColumnKey, Columns};
use super::floors::LARGEST_KEY;
use super::halves::{Halves, Stages};
use super::multinomials::{Multinomials, Weight, ln_multinomial, running_products, width, with_weights};
use super::walk::Walk;
use crate::{Counting, Share};

/// The term of a column, as [`Network::columns`] takes it.
pub type ColumnTerm<'a> = dyn Fn(usize, &[u64], &[u64]) -> i64 + Sync + 'a;

type Term<'a> = dyn Fn(usize, u64) -> i64 + Sync + 'a;

#[derive(Clone, Copy)]
enum Sum<'a> {
    Cells(&'a Table, &'a Term<'a>),
    Columns(&'a Table, &'a ColumnKey<'a>),
    Categories(u64, &'a [u64], &'a Term<'a>),
}

/// The exact tails of an integer statistic that adds up over the cells or the columns of a table.
///
/// The tables are paths through a network, which is searched from both ends. Paths with equal sums merge, and bounds
/// settle most of the others in bulk. Any terms will do, but the bounds are tightest for the upper tail of convex
/// ones. The sizes of the terms must add up to less than 2⁵⁸.
///
/// ```
/// use permstat_exact::table::Network;
/// use permstat_exact::{Counting, Region, Table};
///
/// // The sum of the squared counts, which is 20 here.
/// let table = Table::from_rows(&[[3, 1], [1, 3]])?;
/// let square = |_cell, count| (count * count) as i64;
/// let share = Network::cells(&table, &square).share(Region::at_least(20), &Counting::default())?;
/// assert_eq!(share.to_string(), "17/35");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Network<'a>(Sum<'a>);

impl<'a> Network<'a> {
    /// The sum of `term`(cell, count) over the tables with the one-way margins of `table`, which has any number of
    /// factors. Cells are numbered as in [`Table::counts`].
    pub fn cells(table: &'a Table, term: &'a (dyn Fn(usize, u64) -> i64 + Sync + 'a)) -> Self {
        Self(Sum::Cells(table, term))
    }

    /// The sum of `term`(column, its counts, the rows' totals up to and with it) over the two-way tables with the
    /// margins of `table`.
    pub fn columns(table: &'a Table, term: &'a ColumnTerm<'a>) -> Self {
        Self(Sum::Columns(table, term))
    }

    /// The sum of `term`(category, count) when `total` observations fall into categories with probabilities in
    /// proportion to `weights`.
    pub fn multinomial(total: u64, weights: &'a [u64], term: &'a (dyn Fn(usize, u64) -> i64 + Sync + 'a)) -> Self {
        Self(Sum::Categories(total, weights, term))
    }

    /// The share of the arrangements whose sum is in `region`.
    ///
    /// # Errors
    /// The terms are too large, the table does not suit the sum, or the work is beyond the limits or cancelled.
    pub fn share(&self, region: Region, counting: &Counting) -> Result<Share> {
        if region.is_everything() {
            return Ok(Share::one());
        }
        let meter = counting.limits().admit(TASK, Cost::new(0.0, 0.0))?;
        let (ln_weight, total) = self.size()?;
        let (width, steps) = width(counting, ln_weight, total);
        with_weights!(width, share(self.0, region, Effort { steps, meter: &meter }))
    }

    /// The logarithm of the total weight, and the number of observations.
    fn size(&self) -> Result<(f64, u64)> {
        Ok(match self.0 {
            Sum::Cells(table, _) => {
                let mut sizes: Vec<f64> = table.margins().iter().map(|margin| ln_multinomial(margin)).collect();
                sizes.remove(stage_factor(table));
                (sizes.iter().sum(), table.total())
            }
            Sum::Columns(table, _) => table.two_way().map(|_| (ln_multinomial(&table.margin(0)), table.total()))?,
            Sum::Categories(total, weights, _) => {
                let sum = weights.iter().try_fold(0u64, |sum, &weight| sum.checked_add(weight));
                let sum = sum
                    .filter(|&sum| sum > 0)
                    .ok_or_else(|| Error::data("the weights must add up to between 1 and 2^64"))?;
                (total as f64 * (sum as f64).ln(), total)
            }
        })
    }
}

impl fmt::Debug for Network<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Network").finish_non_exhaustive()
    }
}

#[derive(Clone, Copy)]
struct Effort<'a> {
    /// The steps of one operation on weights.
    steps: f64,
    meter: &'a Meter,
}

impl Effort<'_> {
    fn tail<C: Weight>(self, stages: &impl Stages<C>, threshold: i128) -> Result<C> {
        // Every key lies strictly between these limits, so the clamp changes no tail.
        let threshold = threshold.clamp((-2 * LARGEST_KEY).into(), (2 * LARGEST_KEY).into()) as i64;
        Halves { stages, threshold, steps: self.steps, meter: self.meter }.tail()
    }
}

/// The factor whose weights are not counted: for two factors, the one with more categories, which gives the stages.
fn stage_factor(table: &Table) -> usize {
    let size = |margin: &Vec<u64>| {
        let used = margin.iter().filter(|&&total| total > 0);
        (used.clone().count(), used.map(|&total| (total as f64).ln_1p()).sum::<f64>())
    };
    let sizes: Vec<(usize, f64)> = table.margins().iter().map(size).collect();
    (0..sizes.len()).fold(0, |best, factor| if sizes[factor] > sizes[best] { factor } else { best })
}

fn share<C: Weight>(sum: Sum, region: Region, effort: Effort) -> Result<Share> {
    let mut extreme = C::zero();
    let mut all = C::one();
    // A lower tail is the upper tail of the negated sum.
    let lower = region.lower_bound().map(|bound| (-1, bound.saturating_neg()));
    for (sign, threshold) in region.upper_bound().map(|bound| (1i64, bound)).into_iter().chain(lower) {
        let (tail, total) = match sum {
            Sum::Cells(table, term) => {
                by_cell::<C>(table, &|cell, count| term(cell, count).saturating_mul(sign), threshold, effort)?
            }
            Sum::Columns(table, term) => {
                // However large the terms are, their sum over the columns stays a key.
                let most = LARGEST_KEY / table.shape()[1] as i64;
                let signed = |column: usize, counts: &[u64], so_far: &[u64]| {
                    sign * term(column, counts, so_far).clamp(-most, most)
                };
                by_column(table, &signed, threshold, effort)?
            }
            Sum::Categories(total, weights, term) => by_category(
                total,
                weights,
                &|category, count| term(category, count).saturating_mul(sign),
                threshold,
                effort,
            )?,
        };
        extreme.add(&tail);
        all = total;
    }
    Ok(Share::new(&extreme, &all))
}

/// The weight of a sum that has only one `value`.
fn constant<C: Weight>(value: i128, threshold: i128, weight: C) -> C {
    if value >= threshold { weight } else { C::zero() }
}

/// All factors but one are enumerated, and their cells are the stages against that one.
fn by_cell<C: Weight>(table: &Table, term: &Term, threshold: i128, effort: Effort) -> Result<(C, C)> {
    let margins = table.margins();
    let total = table.total();
    let mut factors: Vec<usize> = (0..margins.len()).collect();
    factors.sort_by_key(|&factor| (factor != stage_factor(table), std::cmp::Reverse(margins[factor].len())));
    if factors.len() == 1 {
        let value = (0..).zip(table.counts()).map(|(cell, &count)| i128::from(term(cell, count))).sum();
        return Ok((constant(value, threshold, C::one()), C::one()));
    }
    let ordered: Vec<Vec<u64>> = factors.iter().map(|&factor| margins[factor].clone()).collect();
    let outer = &ordered[..ordered.len() - 1];
    let rows = &ordered[ordered.len() - 1];
    let stride = |factor: usize| table.shape()[factor + 1..].iter().product::<usize>();
    // The table's own number for each cell, when the factors are taken in the new order.
    let cells = factors.iter().fold(vec![0], |cells: Vec<usize>, &factor| {
        cells
            .iter()
            .flat_map(|cell| (0..margins[factor].len()).map(move |level| cell + level * stride(factor)))
            .collect()
    });
    let term = |row: usize, column: usize, count: u64| term(cells[column * rows.len() + row], count);

    let walk = Walk::margins(outer);
    let multinomials = Multinomials::<C>::new(total, Walk::margins(&ordered).minority(), effort.steps, effort.meter)?;
    let networks = walk.estimate();
    let work_before = effort.meter.done();
    // Even a trivial network is priced at 10⁴ steps, which refuses a hopeless walk before it starts.
    effort.meter.project(Cost::new(1e4 * networks, 0.0))?;
    let inner_weight = multinomials.of(total, rows);
    let mut tail = C::zero();
    let mut all = C::zero();
    let mut done = 0.0;
    walk.for_each(&multinomials, &mut |columns, weight| {
        // The network leaves out the empty rows and columns, whose terms are constant.
        let pairs = (0..rows.len()).flat_map(|row| (0..columns.len()).map(move |column| (row, column)));
        let fixed = |(row, column): (usize, usize)| i128::from(term(row, column, rows[row].min(columns[column])));
        let inner = if [rows, columns].iter().any(|margin| margin.contains(&total)) {
            // With a single row or column in use there is only one table.
            constant(pairs.map(fixed).sum(), threshold, inner_weight.clone())
        } else {
            let empty: i128 = pairs.filter(|&(row, column)| rows[row].min(columns[column]) == 0).map(fixed).sum();
            let (network, shift) = Columns::by_cell(rows, columns, &term, &multinomials, effort.meter)?;
            effort.tail(&network, threshold.saturating_sub(shift + empty))?
        };
        tail.add_product(weight, &inner);
        all.add_product(weight, &inner_weight);
        done += 1.0;
        effort.meter.project(Cost::new(work_before + (effort.meter.done() - work_before) * networks / done, 0.0))
    })?;
    Ok((tail, all))
}

fn by_column<C: Weight>(table: &Table, term: &ColumnKey, threshold: i128, effort: Effort) -> Result<(C, C)> {
    let rows = table.margin(0);
    let columns = table.margin(1);
    let total = table.total();
    if columns.len() == 1 {
        return Ok((constant(term(0, &rows, &rows).into(), threshold, C::one()), C::one()));
    }
    let minority = total - rows.iter().max().unwrap_or(&0);
    let multinomials = Multinomials::<C>::new(total, minority, effort.steps, effort.meter)?;
    let tail = effort.tail(&Columns::by_column(&rows, &columns, term, &multinomials), threshold)?;
    Ok((tail, multinomials.of(total, &rows)))
}

fn by_category<C: Weight>(total: u64, weights: &[u64], term: &Term, threshold: i128, effort: Effort) -> Result<(C, C)> {
    if weights.len() == 1 {
        return Ok((constant(term(0, total).into(), threshold, C::one()), C::one()));
    }
    let binomials = Multinomials::<C>::new(total, total, effort.steps, effort.meter)?;
    let network = Categories::new(total, weights, term, &binomials, (effort.steps, effort.meter))?;
    let sum = C::from_u64(weights.iter().sum());
    Ok((effort.tail(&network, threshold)?, running_products(total, |_| sum.clone()).swap_remove(total as usize)))
}
