//! A two-way table as a network whose stages are its columns.
//!
//! A table with the given margins stands for as many arrangements as the product of its columns' multinomial
//! coefficients, so weights multiply along a path while keys add.
//!
//! A sum over cells allows more than a sum over columns does. The columns can be put in the order that makes the
//! halves cheapest. Each row has [floors](super::floors) of its own. And rows with the same total and the same terms
//! are *twins*: of the nodes that differ only in the order of twins, the descending one stands for all.

use permstat_core::{Cost, Meter, Result};

use super::floors::{LARGEST_KEY, check_size, floors, typical_slope};
use super::halves::{Part, Stages};
use super::multinomials::{Multinomials, Weight};
use super::splits::{LONGEST_RUN, Splits};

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
    /// The first column of the larger half.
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
        row_order.sort_by_cached_key(|&row| rows[row]);
        let rows: Vec<u64> = row_order.iter().map(|&row| rows[row]).collect();

        // Each column's terms lose a straight line through 0. As its total is fixed, that takes a constant off the key.
        let mut terms = Vec::new();
        let mut constant = 0;
        let mut size = 0;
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
        // This also rejects any term that the cast above has cut short.
        check_size(size)?;

        let twins = twin_rows(&rows, &terms);
        let has_twins = twins.contains(&true);
        let floors = floors_by_part(&rows, &terms);
        let keys = Keys::Cells { terms, floors };
        let columns = column_order.iter().map(|&column| columns[column]).collect();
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
                // The key wants the totals from the first column on: all but what the later columns hold.
                scratch.clear();
                scratch.extend((0..node.len()).map(|row| self.rows[row] - node[row] + counts[row]));
                key(column, counts, scratch)
            }
        }
    }

    /// Puts twins in descending order.
    fn sort_twins(&self, node: &mut [u64]) {
        // An insertion sort within each run. The first row of a run is no twin, which stops the inner loop.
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
        let splits = Splits { bounds: &self.rows, twins: &self.twins };
        let mut nodes = Vec::new();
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
            // Nothing is known of such a key, so this is below every value.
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
        // Twins can be exchanged in this column only while they have the same amount left.
        let twins: Vec<bool> = (0..node.len()).map(|row| self.twins[row] && node[row] == node[row - 1]).collect();
        let splits = Splits { bounds: node, twins: &twins };
        let amount = self.columns[part.peel().0];
        let mut child = node.to_vec();
        let mut scratch = Vec::new();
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

/// Whether each row has the total and the `terms` of the one before it. A long run of them is cut into several.
fn twin_rows(rows: &[u64], terms: &[Vec<Vec<i64>>]) -> Vec<bool> {
    let mut run = 0;
    let is_twin = |row: usize| {
        let same = row > 0
            && run < LONGEST_RUN
            && rows[row] == rows[row - 1]
            && terms.iter().all(|cells| cells[row] == cells[row - 1]);
        run = if same { run + 1 } else { 1 };
        same
    };
    (0..rows.len()).map(is_twin).collect()
}

/// The floors by part, row and the row's total in the part, from the `terms` by column, row and count.
fn floors_by_part(rows: &[u64], terms: &[Vec<Vec<i64>>]) -> Vec<Vec<Vec<i64>>> {
    let mut by_part = vec![Vec::new(); 2 * terms.len() + 2];
    for (row, &total) in rows.iter().enumerate() {
        let cells: Vec<&[i64]> = terms.iter().map(|cells| &cells[row][..]).collect();
        by_part.iter_mut().zip(floors(&cells, total)).for_each(|(part, floor)| part.push(floor));
    }
    by_part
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
        // The size is the logarithm of a product of choices. The outermost column has none, and counts only enough to
        // send the second largest to the other half.
        *size += if half.is_empty() { 1e-9 } else { (columns[column] as f64).ln_1p() };
        half.push(column);
    }
    halves.sort_by(|a, b| f64::total_cmp(&a.0, &b.0));
    let [(_, mut order), (_, larger)] = halves;
    let middle = order.len();
    order.extend(larger.iter().rev());
    (order, middle)
}
