//! Every table, one by one.

use permstat_core::{Cost, Meter, Result, Table, parallel};

use super::TASK;
use super::multinomials::{Multinomials, Weight, ln_multinomial, width, with_weights};
use super::splits::Splits;
use crate::{Counting, Share};

/// The random descents from which the number of tables is estimated.
const PROBES: u32 = 64;

/// The most rows that the stack is trusted to hold.
const DEEPEST: f64 = 1000.0;

/// The walk is shared out in so many pieces, by the first row.
const PIECES: usize = 16;

/// Plain enumeration of tables with their probabilities, for a statistic of any form.
///
/// ```
/// use permstat_core::Table;
/// use permstat_exact::{Counting, table::Tables};
///
/// let tables = Tables::with_margins(&Table::from_rows(&[[3, 1], [1, 3]])?);
/// assert_eq!(tables.share(5.0, &Counting::default(), &|cells| cells[0] >= 3)?.to_string(), "17/70");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Tables {
    margins: Vec<Vec<u64>>,
    is_uniform: bool,
}

impl Tables {
    /// The tables with the one-way margins of `table`, when each factor's labels are shuffled.
    pub fn with_margins(table: &Table) -> Self {
        Self { margins: table.margins(), is_uniform: false }
    }

    /// The two-way tables with the row totals of `table`, when each observation is equally likely to be in any column.
    ///
    /// # Errors
    /// The table does not have two factors.
    pub fn with_uniform_rows(table: &Table) -> Result<Self> {
        let columns = vec![table.total(); table.two_way()?.1];
        Ok(Self { margins: vec![table.margin(0), columns], is_uniform: true })
    }

    /// The share of the arrangements whose counts, in the order of [`Table::counts`], are extreme. Judging one table
    /// takes `work` steps.
    ///
    /// # Errors
    /// It is beyond the limits, or cancelled.
    pub fn share(&self, work: f64, counting: &Counting, is_extreme: &(dyn Fn(&[u64]) -> bool + Sync)) -> Result<Share> {
        let walk = Walk { is_uniform: self.is_uniform, ..Walk::margins(&self.margins) };
        let ln_weight = if self.is_uniform {
            walk.total() as f64 * (self.margins[1].len() as f64).ln()
        } else {
            self.margins[1..].iter().map(|margin| ln_multinomial(margin)).sum()
        };
        let (width, steps) = width(counting, ln_weight, walk.total());
        let work = work + 20.0 + 2.0 * steps * self.margins[self.margins.len() - 1].len() as f64;
        let meter = counting.limits().admit(TASK, Cost::new(walk.estimate() * work, 0.0))?;
        with_weights!(width, share(walk, (work, steps), &meter, is_extreme))
    }
}

fn share<C: Weight>(
    walk: Walk,
    (work, steps): (f64, f64),
    meter: &Meter,
    is_extreme: &(dyn Fn(&[u64]) -> bool + Sync),
) -> Result<Share> {
    let multinomials = Multinomials::<C>::new(walk.total(), walk.minority(), steps, meter)?;
    let pieces = if walk.margins.len() > 1 && walk.margins[0].len() > 2 { PIECES } else { 1 };
    let piece = |piece: usize| {
        let (mut extreme, mut all, mut seen) = (C::zero(), C::zero(), 0u32);
        Walk { piece: (piece, pieces), ..walk }.for_each(&multinomials, &mut |cells, weight| {
            if is_extreme(cells) {
                extreme.add(weight);
            }
            all.add(weight);
            seen = (seen + 1) % 1024;
            if seen == 0 { meter.advance(1024.0 * work) } else { Ok(()) }
        })?;
        Ok((extreme, all))
    };
    let (extreme, all): (Vec<C>, Vec<C>) = parallel::try_map(pieces, piece)?.into_iter().unzip();
    Ok(Share::new(&C::total(&extreme), &C::total(&all)))
}

type Visit<'v, C> = dyn FnMut(&[u64], &C) -> Result<()> + 'v;

/// The walk over tables. Factors join one at a time, and each cell so far is split among the next one's categories.
#[derive(Debug, Clone, Copy)]
pub(super) struct Walk<'a> {
    margins: &'a [Vec<u64>],
    /// Then the second margin only bounds the counts.
    is_uniform: bool,
    /// Takes the splits of the first row whose number is the first of these, modulo the second.
    piece: (usize, usize),
}

impl<'a> Walk<'a> {
    pub(super) fn margins(margins: &'a [Vec<u64>]) -> Self {
        Self { margins, is_uniform: false, piece: (0, 1) }
    }

    fn total(self) -> u64 {
        self.margins[0].iter().sum()
    }

    /// The most observations that a split can put outside its largest class.
    pub(super) fn minority(self) -> u64 {
        let outside = |margin: &Vec<u64>| self.total() - margin.iter().max().unwrap_or(&0);
        if self.is_uniform { self.total() } else { self.margins[1..].iter().map(outside).max().unwrap_or(0) }
    }

    /// Visits each table with its weight.
    pub(super) fn for_each<C: Weight>(self, multinomials: &Multinomials<C>, visit: &mut Visit<C>) -> Result<()> {
        self.join(1, &self.margins[0], &C::one(), multinomials, visit)
    }

    fn join<C: Weight>(
        self,
        factor: usize,
        rows: &[u64],
        weight: &C,
        multinomials: &Multinomials<C>,
        visit: &mut Visit<C>,
    ) -> Result<()> {
        let Some(margin) = self.margins.get(factor) else { return visit(rows, weight) };
        let mut cells = vec![0; rows.len() * margin.len()];
        let used: Vec<(usize, u64)> = rows.iter().copied().enumerate().filter(|row| row.1 > 0).collect();
        let rest = Self { piece: (0, 1), ..self };
        self.split(&used, margin, &mut cells, weight, multinomials, &mut |cells, weight| {
            rest.join(factor + 1, cells, weight, multinomials, visit)
        })
    }

    /// Splits the `rows`, given by number and total, among categories that have so much `left`.
    fn split<C: Weight>(
        self,
        rows: &[(usize, u64)],
        left: &[u64],
        cells: &mut [u64],
        weight: &C,
        multinomials: &Multinomials<C>,
        visit: &mut Visit<C>,
    ) -> Result<()> {
        let Some((&(row, amount), later)) = rows.split_first() else { return visit(cells, weight) };
        let place = row * left.len()..(row + 1) * left.len();
        if later.is_empty() && !self.is_uniform && self.piece.0 == 0 {
            cells[place].copy_from_slice(left);
            return visit(cells, &weight.times(&multinomials.of(amount, left)));
        }
        let (twins, mut next, mut number) = (vec![false; left.len()], left.to_vec(), 0);
        let rest = Self { piece: (0, 1), ..self };
        Splits { bounds: left, twins: &twins }.for_each(amount, |counts| {
            let is_ours = number == self.piece.0;
            number = if number + 1 == self.piece.1 { 0 } else { number + 1 };
            if !is_ours {
                return Ok(());
            }
            cells[place.clone()].copy_from_slice(counts);
            next.iter_mut().zip(left.iter().zip(counts)).for_each(|(next, (left, count))| *next = left - count);
            rest.split(later, &next, cells, &weight.times(&multinomials.of(amount, counts)), multinomials, visit)
        })
    }

    /// About how many tables there are: the mean product of the numbers of choices along some descents (Knuth 1975).
    pub(super) fn estimate(self) -> f64 {
        let mut state = 1u64;
        let mut descend = || {
            let (mut cells, mut tables) = (self.margins[0].clone(), 1.0);
            for margin in &self.margins[1..] {
                let (mut left, mut finer) = (margin.clone(), Vec::new());
                for mut amount in cells {
                    let mut room: u128 = left.iter().map(|&left| u128::from(left)).sum();
                    for left in &mut left {
                        room -= u128::from(*left);
                        let least = u128::from(amount).saturating_sub(room) as u64;
                        let choices = amount.min(*left) - least + 1;
                        state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
                        let count = least + ((u128::from(state) * u128::from(choices)) >> 64) as u64;
                        (amount, *left, tables) = (amount - count, *left - count, tables * choices as f64);
                        finer.push(count);
                    }
                }
                cells = finer;
            }
            tables
        };
        let tables = (0..PROBES).map(|_| descend()).sum::<f64>() / f64::from(PROBES);
        // Each row in use is a level of recursion.
        let depth = self.margins[..self.margins.len() - 1].iter().map(|margin| margin.len() as f64).product::<f64>();
        if self.margins.len() > 1 && depth.min(self.total() as f64) > DEEPEST { f64::INFINITY } else { tables }
    }
}
