//! The limit law of n·R*, a weighted sum of centred chi-squares.

use permstat_core::{Cost, Limits, Probability, Result, Symmetric};
use permstat_moments::{Law, WeightedChiSquares};

use crate::algebra::{dot, eigenvalues};
use crate::distances::Dissimilarities;

/// Weights whose square roots agree to one part in this many are pooled.
const POOLS: f64 = 2000.0;

/// An eigenvalue below this share of the root of their sum of squares is rounding error.
const NEGLIGIBLE: f64 = 1e-12;

/// The eigenvalues of minus the double-centred matrix, up to a factor.
pub(super) fn of_side(side: &Dissimilarities, limits: &Limits) -> Result<Vec<f64>> {
    if let Some(categories) = side.categories() {
        return of_categories(&categories.sizes().iter().map(|&size| size as u64).collect::<Vec<_>>(), limits);
    }
    let n = side.n() as f64;
    limits.admit("the eigenvalues of a matrix", Cost::new(0.5 * n.powi(3), 5.0 * Symmetric::bytes(side.n())))?;
    let matrix = side.matrix();
    let means: Vec<f64> = matrix.row_sums().iter().map(|sum| sum / n).collect();
    let grand = means.iter().sum::<f64>() / n;
    eigenvalues(side.n(), &|i, j| means[i] + means[j] - grand - matrix.get(i, j), limits)
}

/// The same for categories of these `sizes`, from the small matrix diag(π) − ππ′.
pub(super) fn of_categories(sizes: &[u64], limits: &Limits) -> Result<Vec<f64>> {
    let n = sizes.iter().sum::<u64>() as f64;
    eigenvalues(sizes.len(), &|k, l| sizes[k] as f64 / n * (f64::from(k == l) * n - sizes[l] as f64), limits)
}

/// P(Σ w (Z² − 1) ≥ `value`), where the weights are the products of the two sides' eigenvalues, with Σ w² = 1.
pub(super) fn upper_tail(x: &[f64], y: &[f64], value: f64) -> Result<Probability> {
    let normalized = |values: &[f64]| -> Vec<f64> {
        let length = dot(values, values).sqrt();
        values.iter().map(|value| value / length).filter(|value| value.abs() > NEGLIGIBLE).collect()
    };
    // There are up to n² weights. Each pool becomes one chi-square with its second and third cumulants.
    let y = normalized(y);
    let mut pools = vec![[0.0; 2]; 2 * (POOLS as usize + 1)];
    for weight in normalized(x).iter().flat_map(|x| y.iter().map(move |y| x * y)) {
        let [squares, cubes] = &mut pools[2 * (weight.abs().sqrt() * POOLS) as usize + usize::from(weight < 0.0)];
        (*squares, *cubes) = (*squares + weight * weight, *cubes + weight.powi(3));
    }
    let pools = pools.iter().filter(|[squares, _]| *squares > 0.0);
    let terms: Vec<_> = pools.map(|[squares, cubes]| (cubes / squares, squares.powi(3) / (cubes * cubes))).collect();
    let law = WeightedChiSquares::with_degrees(&terms)?;
    Ok(law.upper_tail(value + law.mean()))
}
