//! The entries of a sparse matrix, row by row.

use std::ops::Range;

/// A batch ends once it has so many rows or entries: enough to keep all threads busy, and a small part of the memory.
const BATCH_ROWS: usize = 1 << 13;
const BATCH_ENTRIES: usize = 1 << 21;

/// A value and its column, from 0, in 12 bytes.
#[derive(Debug, Clone, Copy)]
#[repr(C, packed(4))]
pub(crate) struct Entry {
    pub(crate) column: u32,
    pub(crate) value: f64,
}

/// Fewer than 2³² entries. They stay in the order in which they were read, since a sorted copy would double the memory.
#[derive(Debug)]
pub struct SparseRows {
    entries: Vec<Entry>,
    /// The places of the entries, row by row, and where each row begins among those.
    order: Vec<u32>,
    starts: Vec<u32>,
}

/// Some rows in compressed form.
#[derive(Debug, Default)]
pub struct SparseBatch {
    /// Which they are.
    pub rows: Range<usize>,
    /// Where the entries of each begin, and those of the last end.
    pub starts: Vec<usize>,
    /// The column of each entry.
    pub columns: Vec<u32>,
    /// Its value.
    pub values: Vec<f64>,
}

impl SparseRows {
    /// So many `rows` with these `entries`, each in its row among `rows_of`.
    pub(crate) fn new(rows: usize, rows_of: Vec<u32>, entries: Vec<Entry>) -> Self {
        let mut starts = vec![0; rows + 1];
        rows_of.iter().for_each(|&row| starts[row as usize + 1] += 1);
        (0..rows).for_each(|row| starts[row + 1] += starts[row]);
        let mut next = starts.clone();
        let mut order = vec![0; entries.len()];
        for (entry, row) in (0..).zip(rows_of) {
            order[next[row as usize] as usize] = entry;
            next[row as usize] += 1;
        }
        Self { entries, order, starts }
    }

    /// A row and one of the `columns` that have two entries, and the places of those.
    pub(crate) fn repeated(&self, columns: usize) -> Option<(usize, u32, [usize; 2])> {
        let mut last_rows = vec![usize::MAX; columns];
        (0..self.rows()).find_map(|row| {
            let mut is_met = |column: u32| std::mem::replace(&mut last_rows[column as usize], row) == row;
            let second = self.places(row).find(|&place| is_met(self.entries[place].column))?;
            let column = self.entries[second].column;
            let first = self.places(row).find(|&place| self.entries[place].column == column)?;
            Some((row, column, [first, second]))
        })
    }

    /// Fills a `batch` with the rows after those that it held, and returns whether there was one. Each column takes its
    /// number among the `kept` ones, or is left out.
    pub fn refill(&self, batch: &mut SparseBatch, kept: &[Option<u32>]) -> bool {
        batch.rows.start = batch.rows.end;
        batch.starts = vec![0];
        batch.columns.clear();
        batch.values.clear();
        while batch.rows.end < self.rows() && batch.rows.len() < BATCH_ROWS && batch.values.len() < BATCH_ENTRIES {
            for Entry { column, value } in self.places(batch.rows.end).map(|place| self.entries[place]) {
                if let Some(column) = kept[column as usize] {
                    batch.columns.push(column);
                    batch.values.push(value);
                }
            }
            batch.starts.push(batch.values.len());
            batch.rows.end += 1;
        }
        !batch.rows.is_empty()
    }

    fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    fn places(&self, row: usize) -> impl Iterator<Item = usize> {
        self.order[self.starts[row] as usize..self.starts[row + 1] as usize].iter().map(|&place| place as usize)
    }
}
