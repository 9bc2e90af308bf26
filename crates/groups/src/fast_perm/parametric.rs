//! Two baselines that are not permutation tests: the delta method, and gamma data of a known shape.

use permstat_core::{Error, Probability, Result};
use permstat_moments::{FisherF, Law, Normal, lugannani_rice};

use super::partitions::Summaries;

/// Nearer the centre than this the saddlepoint formula is 0/0, and the two tails' corrections cancel.
const CENTER: f64 = 1e-4;

/// The normal tails of the ratio and of its reciprocal, each about 1 with its own standard error.
pub(super) fn delta(summaries: &Summaries) -> Result<Probability> {
    let ratio = summaries.statistic();
    let relative = summaries.samples.map(|sample| sample.variance / sample.mean / sample.mean / sample.n as f64);
    let relative_error = (relative[0] + relative[1]).sqrt();
    if relative_error == 0.0 {
        return Err(Error::data("the delta method needs values that vary within the groups"));
    }
    Ok(Normal.upper_tail((1.0 - 1.0 / ratio) / relative_error) + Normal.upper_tail((ratio - 1.0) / relative_error))
}

/// The p-value if all values are from one gamma law with this `shape` and their pooled mean.
pub(super) fn gamma(summaries: &Summaries, shape: f64) -> Result<Probability> {
    let [x, y] = summaries.samples;
    let statistic = summaries.statistic();
    let nx = x.n as f64;
    let ny = y.n as f64;
    if summaries.is_ratio {
        let tail = |above: f64, below: f64| FisherF::new(2.0 * shape * above, 2.0 * shape * below);
        return Ok(tail(nx, ny)?.upper_tail(statistic) + tail(ny, nx)?.upper_tail(statistic));
    }
    let gap = statistic / ((nx * x.mean + ny * y.mean) / (nx + ny));
    Ok(difference_tail(gap, [nx, ny], shape) + difference_tail(gap, [ny, nx], shape))
}

/// The saddlepoint approximation to P(x̄ − ȳ ≥ `gap`) for gamma values with mean 1.
fn difference_tail(gap: f64, [nx, ny]: [f64; 2], shape: f64) -> Probability {
    // The tilt over the shape solves gap s² + b s − gap nx ny = 0.
    let b = nx + ny - gap * (nx - ny);
    let root = (b * b + 4.0 * gap * gap * nx * ny).sqrt();
    let s = if b > 0.0 { 2.0 * gap * nx * ny / (root + b) } else { (root - b) / (2.0 * gap) };
    let w = (2.0 * shape * (s * gap + nx * (-s / nx).ln_1p() + ny * (s / ny).ln_1p())).max(0.0).sqrt();
    let q = s * (shape * (nx + ny) * (s * s + nx * ny)).sqrt() / ((nx - s) * (ny + s));
    if w < CENTER { Normal.upper_tail(w) } else { lugannani_rice(w, q) }
}
