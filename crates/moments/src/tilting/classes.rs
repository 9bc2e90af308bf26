//! A variable as its distinct values with their counts.

/// Distinct values, each with its positive count.
pub type Classes = [(f64, f64)];

/// The classes of the midranks, less a half, of ties with these `sizes`.
pub(crate) fn midranks(sizes: &[u64]) -> Vec<(f64, f64)> {
    let midrank = |below: &mut f64, &size: &u64| {
        *below += size as f64;
        Some((*below - size as f64 / 2.0, size as f64))
    };
    sizes.iter().scan(0.0, midrank).collect()
}
