//! The libraries as another crate uses them. The tests share one binary, which saves linking.
#![allow(clippy::unwrap_used)]

mod cache;
mod cancelling;
mod numbers;
mod parts;
mod stored;
mod with_rand;
mod with_statrs;

use permstat::resample::Stream;

/// `n` whole numbers below `distinct`.
fn sample(stream: &mut Stream, n: usize, distinct: usize) -> Vec<f64> {
    (0..n).map(|_| stream.below(distinct) as f64).collect()
}
