//! A value for each pair of observations.

use std::borrow::Cow;

use crate::parallel;

/// A matrix is filled on one thread up to this many rows.
const FEW_ROWS: usize = 200;

/// A symmetric matrix without its diagonal, in condensed form: (1,0), (2,0), (2,1), (3,0), ….
///
/// ```
/// use permstat_core::Symmetric;
///
/// let points = [0.0f64, 1.0, 5.0];
/// let distances = Symmetric::from_fn(3, |i, j| (points[i] - points[j]).abs());
/// assert_eq!(distances.values(), [1.0, 5.0, 4.0]);
/// assert_eq!((distances.get(1, 2), distances.row_sums()), (4.0, vec![6.0, 5.0, 9.0]));
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Symmetric {
    n: usize,
    values: Vec<f64>,
}

impl Symmetric {
    /// The bytes that a matrix of `n` rows takes, for a caller to check against its [`Limits`](crate::Limits).
    pub fn bytes(n: usize) -> f64 {
        4.0 * n as f64 * (n as f64 - 1.0)
    }

    /// The matrix of `n` rows with `entry(i, j)` for each j < i.
    pub fn from_fn(n: usize, entry: impl Fn(usize, usize) -> f64 + Sync) -> Self {
        Self::from_rows(n, &|i, row| {
            row.iter_mut().enumerate().for_each(|(j, value)| *value = entry(i, j));
        })
    }

    /// The matrix of `n` rows, where `fill(i, row)` writes the entries (i, 0) to (i, i − 1).
    pub fn from_rows(n: usize, fill: &(dyn Fn(usize, &mut [f64]) + Sync)) -> Self {
        let mut matrix = Self { n, values: vec![0.0; start(n)] };
        matrix.update_rows(fill);
        matrix
    }

    /// Lets `update(i, row)` change the entries (i, 0) to (i, i − 1), for all rows in parallel.
    pub fn update_rows(&mut self, update: &(dyn Fn(usize, &mut [f64]) + Sync)) {
        let mut rest = &mut self.values[..];
        let rows = (0..self.n).map_while(|i| rest.split_off_mut(..i));
        if self.n <= FEW_ROWS {
            rows.enumerate().for_each(|(i, row)| update(i, row));
        } else {
            parallel::map_items(rows.collect(), update);
        }
    }

    /// The number of rows.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The entry (i, j), which is 0 on the diagonal. Like a slice, it panics on an index out of range.
    #[inline]
    pub fn get(&self, i: usize, j: usize) -> f64 {
        if i == j { 0.0 } else { self.values[start(i.max(j)) + i.min(j)] }
    }

    /// The entries (i, 0) to (i, i − 1). Like a slice, it panics on an index out of range.
    #[inline]
    pub fn row(&self, i: usize) -> &[f64] {
        &self.values[start(i)..][..i]
    }

    /// All entries, each pair once.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// All entries, to change them.
    pub fn values_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }

    /// The sum of each whole row. Each is added up from left to right, so equal rows have equal sums.
    pub fn row_sums(&self) -> Vec<f64> {
        let mut sums = Vec::with_capacity(self.n);
        for i in 0..self.n {
            sums.iter_mut().zip(self.row(i)).for_each(|(sum, value)| *sum += value);
            sums.push(self.row(i).iter().sum());
        }
        sums
    }
}

impl From<Symmetric> for Cow<'_, Symmetric> {
    fn from(matrix: Symmetric) -> Self {
        Self::Owned(matrix)
    }
}

impl<'a> From<&'a Symmetric> for Cow<'a, Symmetric> {
    fn from(matrix: &'a Symmetric) -> Self {
        Self::Borrowed(matrix)
    }
}

/// The number of entries before row `i`.
#[inline]
fn start(i: usize) -> usize {
    i * i.saturating_sub(1) / 2
}
