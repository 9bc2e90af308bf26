//! Products of vectors, and of matrices through a tuned kernel.

/// Sets `products` to the inner product of each row of `left` with each row of `right`, all rows being `length` long.
///
/// The last bit of an inexact sum can depend on the processor. Whole numbers below 2⁵³ come out alike on all.
///
/// ```
/// let mut products = Vec::new();
/// permstat_moments::multiply_by_transpose(&[1.0, 2.0, 3.0, 4.0], &[10.0, 1.0], 2, &mut products);
/// assert_eq!(products, [12.0, 34.0]);
/// ```
#[allow(unsafe_code, reason = "the kernel, several times faster than a plain loop, takes raw pointers")]
pub fn multiply_by_transpose(left: &[f64], right: &[f64], length: usize, products: &mut Vec<f64>) {
    let count = |rows: &[f64]| rows.len().checked_div(length).unwrap_or(0);
    let rows = count(left);
    let columns = count(right);
    let stride = length as isize;
    products.resize(rows.saturating_mul(columns), 0.0);
    let a = left.as_ptr();
    let b = right.as_ptr();
    let c = products.as_mut_ptr();
    // SAFETY: the dimensions come from the three slices' lengths, and `products` is borrowed uniquely.
    unsafe {
        matrixmultiply::dgemm(rows, length, columns, 1.0, a, stride, 1, b, 1, stride, 0.0, c, columns as isize, 1)
    }
}

/// The inner product of two vectors, added up in order.
#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
