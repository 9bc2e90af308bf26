//! A two-way table as a network whose stages are its columns.

use permstat_core::{Cost, Error, Meter, Result};

use super::halves::{Part, Stages};
use super::multinomials::{Multinomials, Weight};
use super::splits::{LONGEST_RUN, Splits};

/// Keys and their bounds stay below this, so that a few of them can be added.
pub(super) const LARGEST_KEY: i64 = 1 << 60;

/// The key of a column, from its number, its counts and the rows' totals up to and with it.
pub(super) type ColumnKey<'a> = dyn Fn(usize, &[u64], &[u64]) -> i64 + Sync + 'a;

enum Keys<'a> {
    Cells {
        /// By column, row and count.
        terms: Vec<Vec<Vec<i64>>>,
        /// By part, row and the row's total in the part.
        floors: Vec<Vec<Vec<i64>>>,
    },
    Columns(&'a ColumnKey<'a>),
}

/// A node is the vector of the rows' totals in a part. A column weighs its multinomial coefficient.
pub(super) struct Columns<'a, C> {
    rows: Vec<u64>,
    /// Whether a row can be exchanged with the one before it.
    twins: Vec<bool>,
    has_twins: bool,
    columns: Vec<u64>,
    middle: usize,
    keys: Keys<'a>,
    multinomials: &'a Multinomials<C>,
}

impl<'a, C: Weight> Columns<'a, C> {
    /// For a key that adds up over the columns, in their order.
    pub(super) fn by_column(
        rows: &[u64],
        columns: &[u64],
        key: &'a ColumnKey<'a>,
        multinomials: &'a Multinomials<C>,
    ) -> Self {
        Self {
            rows: rows.to_vec(),
            twins: vec![false; rows.len()],
            has_twins: false,
            columns: columns.to_vec(),
            middle: columns.len() / 2,
            keys: Keys::Columns(key),
            multinomials,
        }
    }

    /// For a key that adds up over the cells. The network's key is less than it by the constant that is returned.
    pub(super) fn by_cell(
        rows: &[u64],
        columns: &[u64],
        term: &dyn Fn(usize, usize, u64) -> i64,
        multinomials: &'a Multinomials<C>,
        meter: &Meter,
    ) -> Result<(Self, i128)> {
        let total: u64 = rows.iter().sum();
        let entries = 2.0 * total as f64 * (columns.len() + 1) as f64;
        meter.hold(12.0 * entries)?;
        meter.advance(30.0 * entries + 200.0 * (rows.len() * columns.len()) as f64)?;
        let (column_order, middle) = balanced(columns);
        let mut row_order: Vec<usize> = (0..rows.len()).filter(|&row| rows[row] > 0).collect();
        row_order.sort_by_key(|&row| rows[row]);
        let rows: Vec<u64> = row_order.iter().map(|&row| rows[row]).collect();

        let (mut terms, mut constant, mut size) = (Vec::new(), 0, 0);
        for &column in &column_order {
            let cell = |(&row, &most): (&usize, &u64)| {
                (0..=most.min(columns[column])).map(|count| term(row, column, count)).collect()
            };
            let cells: Vec<Vec<i64>> = row_order.iter().zip(&rows).map(cell).collect();
            let slope = typical_slope(&cells, &rows, columns[column] as f64 / total as f64);
            let level = |cell: &Vec<i64>| -> Vec<i64> {
                let terms = (0..).zip(cell).map(|(count, &term)| i128::from(term) - slope * count);
                size += terms.clone().map(i128::abs).max().unwrap_or(0);
                terms.map(|term| term as i64).collect()
            };
            terms.push(cells.iter().map(level).collect::<Vec<_>>());
            constant += slope * i128::from(columns[column]);
        }
        check_size(size)?;

        let mut run = 0;
        let is_twin = |row: usize| {
            let same = row > 0
                && run < LONGEST_RUN
                && rows[row] == rows[row - 1]
                && terms.iter().all(|cells| cells[row] == cells[row - 1]);
            run = if same { run + 1 } else { 1 };
            same
        };
        let twins: Vec<bool> = (0..rows.len()).map(is_twin).collect();
        let by_row: Vec<Vec<Vec<i64>>> = (0..rows.len())
            .map(|row| floors(&terms.iter().map(|cells| &cells[row][..]).collect::<Vec<_>>(), rows[row]))
            .collect();
        let mut floors = vec![Vec::new(); 2 * terms.len() + 2];
        for row in by_row {
            floors.iter_mut().zip(row).for_each(|(part, floor)| part.push(floor));
        }
        let columns = column_order.iter().map(|&column| columns[column]).collect();
        let (has_twins, keys) = (twins.contains(&true), Keys::Cells { terms, floors });
        Ok((Self { rows, twins, has_twins, columns, middle, keys, multinomials }, constant))
    }

    /// The key of a column that is the innermost of a `part` which holds `node`.
    #[inline]
    fn column_key(&self, part: Part, node: &[u64], counts: &[u64], scratch: &mut Vec<u64>) -> i64 {
        let column = part.peel().0;
        match (&self.keys, part) {
            (Keys::Cells { terms, .. }, _) => look_up(&terms[column], counts),
            (Keys::Columns(key), Part::Before(_)) => key(column, counts, node),
            (Keys::Columns(key), Part::From(_)) => {
                scratch.clear();
                scratch.extend((0..node.len()).map(|row| self.rows[row] - node[row] + counts[row]));
                key(column, counts, scratch)
            }
        }
    }

    /// Puts twins in descending order.
    fn sort_twins(&self, node: &mut [u64]) {
        for row in 1..node.len() {
            let mut at = row;
            while self.twins[at] && node[at - 1] < node[at] {
                node.swap(at - 1, at);
                at -= 1;
            }
        }
    }
}

impl<C: Weight> Stages<C> for Columns<'_, C> {
    fn count(&self) -> usize {
        self.columns.len()
    }

    fn larger_half(&self) -> Part {
        Part::From(self.middle)
    }

    fn nodes(&self, part: Part, meter: &Meter) -> Result<(Vec<u64>, usize)> {
        let amount = match part {
            Part::Before(end) => self.columns[..end].iter().sum(),
            Part::From(start) => self.columns[start..].iter().sum(),
        };
        let (splits, mut nodes) = (Splits { bounds: &self.rows, twins: &self.twins }, Vec::new());
        let count = splits.count(amount);
        let entries = count * self.rows.len() as f64;
        meter.project(Cost::new(meter.done() + 100.0 * count + 20.0 * entries, 16.0 * entries))?;
        meter.advance(5.0 * entries + amount as f64 * self.rows.len() as f64)?;
        splits.for_each(amount, |node| {
            nodes.extend_from_slice(node);
            Ok(())
        })?;
        Ok((nodes, self.rows.len()))
    }

    fn opposite(&self, node: &[u64]) -> (Vec<u64>, C) {
        let mut opposite: Vec<u64> = self.rows.iter().zip(node).map(|(all, here)| all - here).collect();
        self.sort_twins(&mut opposite);
        (opposite, Splits { bounds: &self.rows, twins: &self.twins }.orders(node))
    }

    #[inline]
    fn weight(&self, _: Part, node: &[u64]) -> C {
        self.multinomials.of(node.iter().sum(), node)
    }

    fn floor(&self, part: Part, node: &[u64]) -> i64 {
        match &self.keys {
            Keys::Cells { floors, .. } => look_up(&floors[part.index(self.columns.len())], node),
            Keys::Columns(_) => -2 * LARGEST_KEY,
        }
    }

    #[inline]
    fn key(&self, part: Part, node: &[u64]) -> i64 {
        match &self.keys {
            Keys::Cells { terms, .. } => look_up(&terms[part.peel().0], node),
            Keys::Columns(key) => key(part.peel().0, node, if part == Part::Before(1) { node } else { &self.rows }),
        }
    }

    #[inline]
    fn edges(&self, part: Part, node: &[u64], mut visit: impl FnMut(&[u64], i64, C) -> Result<()>) -> Result<()> {
        let twins: Vec<bool> = (0..node.len()).map(|row| self.twins[row] && node[row] == node[row - 1]).collect();
        let (splits, amount) = (Splits { bounds: node, twins: &twins }, self.columns[part.peel().0]);
        let (mut child, mut scratch) = (node.to_vec(), Vec::new());
        splits.for_each(amount, |counts| {
            child.iter_mut().zip(node.iter().zip(counts)).for_each(|(left, (all, count))| *left = all - count);
            let mut weight = self.multinomials.of(amount, counts);
            if self.has_twins {
                self.sort_twins(&mut child);
                weight = weight.times(&splits.orders(counts));
            }
            visit(&child, self.column_key(part, node, counts, &mut scratch), weight)
        })
    }
}

#[inline]
fn look_up(tables: &[Vec<i64>], counts: &[u64]) -> i64 {
    tables.iter().zip(counts).map(|(table, &count)| table[count as usize]).sum()
}

/// Fails unless keys whose sizes add up to `size` can be summed.
pub(super) fn check_size(size: i128) -> Result<()> {
    if size < LARGEST_KEY.into() {
        Ok(())
    } else {
        Err(Error::data("the terms of the statistic are too large to be counted exactly"))
    }
}

/// An order of the columns with two halves of like size, the larger last, and with the largest columns at the ends,
/// where they are never split. Also where the halves meet.
fn balanced(columns: &[u64]) -> (Vec<usize>, usize) {
    let mut descending: Vec<usize> = (0..columns.len()).filter(|&column| columns[column] > 0).collect();
    descending.sort_by_key(|&column| std::cmp::Reverse(columns[column]));
    let mut halves = [(0.0, Vec::new()), (0.0, Vec::new())];
    for column in descending {
        let lighter = usize::from(halves[1].0 < halves[0].0);
        let (size, half) = &mut halves[lighter];
        *size += if half.is_empty() { 1e-9 } else { (columns[column] as f64).ln_1p() };
        half.push(column);
    }
    halves.sort_by(|a, b| f64::total_cmp(&a.0, &b.0));
    let [(_, mut order), (_, larger)] = halves;
    let middle = order.len();
    order.extend(larger.iter().rev());
    (order, middle)
}

/// The mean slope of a column's terms at their expected counts.
///
/// Taking it off changes the key by a constant. It acts as the Lagrange multiplier of the column's total, which the
/// floors ignore, and so makes them nearly tight.
fn typical_slope(cells: &[Vec<i64>], rows: &[u64], share: f64) -> i128 {
    let slope = |(cell, &row): (&Vec<i64>, &u64)| {
        let step = |count: usize| {
            let count = count.min(cell.len() - 2);
            cell[count + 1] as f64 - cell[count] as f64
        };
        let at = (row as f64 * share - 0.5).max(0.0);
        row as f64 * (step(at as usize) * (1.0 - at.fract()) + step(at as usize + 1) * at.fract())
    };
    (cells.iter().zip(rows).map(slope).sum::<f64>() / rows.iter().sum::<u64>() as f64) as i128
}

/// For each part, and each amount up to `most` that its stages share, a lower bound on the sum of their `terms`.
///
/// It takes the smallest increments wherever they are, which is the true minimum if the terms are convex.
pub(super) fn floors(terms: &[&[i64]], most: u64) -> Vec<Vec<i64>> {
    let sweep = |stages: &mut dyn Iterator<Item = &&[i64]>| {
        let (mut floors, mut steps, mut empty) = (vec![vec![0]], Vec::new(), 0);
        for terms in stages {
            empty += terms[0];
            steps.extend(terms.windows(2).map(|pair| pair[1] - pair[0]));
            steps.sort();
            steps.truncate(most as usize);
            let sums = steps.iter().scan(i128::from(empty), |sum, &step| {
                *sum += i128::from(step);
                Some((*sum).clamp((-LARGEST_KEY).into(), LARGEST_KEY.into()) as i64)
            });
            floors.push(std::iter::once(empty).chain(sums).collect());
        }
        floors
    };
    let mut all = sweep(&mut terms.iter());
    all.extend(sweep(&mut terms.iter().rev()).into_iter().rev());
    all
}
