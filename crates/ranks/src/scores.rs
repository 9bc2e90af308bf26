//! Score functions φ on (0, 1), and the scores that they give to the places 1..n.
//!
//! Any other function serves as well, such as the normal quantile for van der Waerden's scores.
//!
//! ```
//! use permstat_ranks::{Ranking, scores};
//!
//! let ranking = Ranking::new(&[4.0, 1.0, 4.0])?;
//! assert_eq!(ranking.scores(scores::sign), [0.5, -1.0, 0.5]);
//! assert!(ranking.assign(&scores::savage(3))?.iter().sum::<f64>().abs() < 1e-15);
//! # Ok::<(), permstat_ranks::Error>(())
//! ```

use permstat_core::describe;

/// Wilcoxon's u − ½, best for logistic errors.
pub fn wilcoxon(u: f64) -> f64 {
    u - 0.5
}

/// The sign of u − ½, best for double-exponential errors.
pub fn sign(u: f64) -> f64 {
    f64::from(i8::from(u > 0.5) - i8::from(u < 0.5))
}

/// The log-rank function −1 − ln(1 − u), best for extreme-value errors.
pub fn log_rank(u: f64) -> f64 {
    -1.0 - (-u).ln_1p()
}

/// φ(i/(n + 1)) for i = 1..n.
pub fn at_places(n: usize, function: impl Fn(f64) -> f64) -> Vec<f64> {
    (1..=n).map(|place| function(place as f64 / (n as f64 + 1.0))).collect()
}

/// As [`at_places`], centred and rescaled so that the squares sum to n + 1. Constant scores become 0.
pub fn standardized(n: usize, function: impl Fn(f64) -> f64) -> Vec<f64> {
    let centered = describe::centered(&at_places(n, function));
    let squares: f64 = centered.iter().map(|score| score * score).sum();
    let scale = if squares > 0.0 { ((n as f64 + 1.0) / squares).sqrt() } else { 0.0 };
    centered.into_iter().map(|score| score * scale).collect()
}

/// Savage's (1956) scores: the expected order statistics of n standard exponential values, less 1.
pub fn savage(n: usize) -> Vec<f64> {
    let step = |total: &mut f64, at_risk: usize| {
        *total += 1.0 / at_risk as f64;
        Some(*total - 1.0)
    };
    (1..=n).rev().scan(0.0, step).collect()
}
