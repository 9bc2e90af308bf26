//! Sums of one matrix times another that is permuted.

use permstat_core::Symmetric;

use super::row::Row;

pub(super) fn work(n: usize) -> f64 {
    n as f64 * (5.0 + 0.15 * n as f64)
}

/// Adds to `sums` those of the `orders`, which follow one another.
///
/// The whole row i of `a` meets the stored part of row π(i) of `b`, so each pair is taken once, `b` is read in
/// sequence, and neither matrix is needed in square form.
pub(super) fn add_sums(a: &Symmetric, b: &Symmetric, orders: &[u16], row: &mut Row, sums: &mut [f64]) {
    let n = a.n();
    let mut inverses = vec![0; orders.len()];
    for (order, inverse) in orders.chunks(n).zip(inverses.chunks_mut(n)) {
        order.iter().enumerate().for_each(|(i, &partner)| inverse[usize::from(partner)] = i as u16);
    }
    for i in 0..n {
        row.entries()[..i].copy_from_slice(a.row(i));
        (i + 1..n).for_each(|j| row.entries()[j] = a.row(j)[i]);
        for (resample, sum) in sums.iter_mut().enumerate() {
            let partner = usize::from(orders[resample * n + i]);
            *sum += row.weighted_sum(&inverses[resample * n..][..partner], b.row(partner));
        }
    }
}
