//! The walk over all tables with given one-way margins, and an estimate of its length.

use permstat_core::Result;

use super::multinomials::{Multinomials, Weight};
use super::splits::Splits;

/// The random descents from which the number of tables is estimated.
const PROBES: u32 = 64;

/// The most rows that the stack is trusted to hold.
const DEEPEST: f64 = 1000.0;

type Visit<'v, C> = dyn FnMut(&[u64], &C) -> Result<()> + 'v;

/// The walk over tables. Factors join one at a time, and each cell so far is split among the next one's categories.
#[derive(Debug, Clone, Copy)]
pub(super) struct Walk<'a> {
    pub(super) margins: &'a [Vec<u64>],
    /// Then the second margin only bounds the counts.
    pub(super) is_uniform: bool,
    /// Takes the splits of the first row whose number is the first of these, modulo the second.
    pub(super) piece: (usize, usize),
}

impl<'a> Walk<'a> {
    pub(super) fn margins(margins: &'a [Vec<u64>]) -> Self {
        Self { margins, is_uniform: false, piece: (0, 1) }
    }

    pub(super) fn total(self) -> u64 {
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

    /// Crosses the `rows`, which are the cells of the factors so far, with `factor` and then with those after it.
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
        // The last row takes what is left.
        if later.is_empty() && !self.is_uniform && self.piece.0 == 0 {
            cells[place].copy_from_slice(left);
            return visit(cells, &weight.times(&multinomials.of(amount, left)));
        }
        let twins = vec![false; left.len()];
        let mut next = left.to_vec();
        let mut number = 0;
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
            let mut cells = self.margins[0].clone();
            let mut tables = 1.0;
            for margin in &self.margins[1..] {
                let mut left = margin.clone();
                let mut finer = Vec::new();
                for mut amount in cells {
                    let mut room: u128 = left.iter().map(|&left| u128::from(left)).sum();
                    for left in &mut left {
                        room -= u128::from(*left);
                        // The cell must take what the later categories have no `room` for.
                        let least = u128::from(amount).saturating_sub(room) as u64;
                        let choices = amount.min(*left) - least + 1;
                        // A linear congruential generator from a fixed start: the estimate is the same each time.
                        state = state.wrapping_mul(0x5851_f42d_4c95_7f2d).wrapping_add(1);
                        let count = least + ((u128::from(state) * u128::from(choices)) >> 64) as u64;
                        amount -= count;
                        *left -= count;
                        tables *= choices as f64;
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
