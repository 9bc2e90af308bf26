//! The limit law of Hoeffding's statistic and of its relative where there are ties.
//!
//! Either is the mean square of the gap between the joint distribution function and the product of the margins. In
//! the limit that is Σ λᵢ μⱼ Z²ᵢⱼ, for the eigenvalues λ and μ of each margin's covariance of being below a value.

use permstat_core::{Probability, Result};
use permstat_moments::{Law, WeightedChiSquares};
use permstat_ranks::Ties;

/// The second eigenvalue is mostly a quarter of the first, and an error of the vector enters as its square.
const POWER_STEPS: usize = 30;

/// Below this share of the mean, what the largest eigenvalues leave is rounding error.
const ROUNDING: f64 = 1e-9;

/// The covariance, among a variable's distinct values, of an observation's being below them.
struct Margin {
    /// For each value, its share of the observations and the mean of being below it.
    classes: Vec<(f64, f64)>,
    /// How much an equal observation counts as below.
    equal: f64,
}

impl Margin {
    fn new(ties: &Ties, equal: f64) -> Self {
        let n = ties.n() as f64;
        let class = |lower: &mut f64, &size: &u64| {
            let share = size as f64 / n;
            *lower += share;
            Some((share, *lower - (1.0 - equal) * share))
        };
        Self { classes: ties.sizes().iter().scan(0.0, class).collect(), equal }
    }

    /// The variance at one value. The covariance of a lower value with a higher one is F (1 − F′).
    fn variance(&self, (share, below): (f64, f64)) -> f64 {
        below * (1.0 - below) - self.equal * (1.0 - self.equal) * share
    }

    /// The sums of the eigenvalues and of their squares.
    fn traces(&self) -> [f64; 2] {
        let mut traces = [0.0; 2];
        let mut earlier = 0.0;
        for &(share, below) in &self.classes {
            let own = share * self.variance((share, below));
            traces[0] += own;
            traces[1] += own * own + 2.0 * earlier * share * (1.0 - below).powi(2);
            earlier += share * below * below;
        }
        traces
    }

    /// By the power method. All the covariances are positive, so a constant is a safe start.
    fn largest_eigenvalue(&self) -> f64 {
        let mut vector = vec![1.0; self.classes.len()];
        let mut length = 0.0;
        for _ in 0..POWER_STEPS {
            let entries = self.classes.iter().zip(&vector);
            let mut later: f64 = entries.map(|((share, below), entry)| share * (1.0 - below) * entry).sum();
            let mut earlier = 0.0;
            for (&(share, below), entry) in self.classes.iter().zip(&mut vector) {
                let mass = share * *entry;
                later -= mass * (1.0 - below);
                *entry = earlier * (1.0 - below) + mass * self.variance((share, below)) + later * below;
                earlier += mass * below;
            }
            length =
                self.classes.iter().zip(&vector).map(|((share, _), entry)| share * entry * entry).sum::<f64>().sqrt();
            vector.iter_mut().for_each(|entry| *entry /= length);
        }
        length
    }
}

/// The upper tail of n D from `scaled`.
pub(super) fn hoeffding_tail(x: &Ties, y: &Ties, scaled: f64) -> Result<Probability> {
    let margins = [x, y].map(|ties| Margin::new(ties, 0.5));
    // n D falls short of the mean square by the product of these, which is 1/36 without ties.
    let shortfall =
        |margin: &Margin| 0.5 - margin.classes.iter().map(|(share, below)| share * below * below).sum::<f64>();
    upper_tail(&margins, scaled + margins.iter().map(shortfall).product::<f64>())
}

/// The upper tail of (n − 1) B from `scaled`.
pub(super) fn blum_kiefer_rosenblatt_tail(x: &Ties, y: &Ties, scaled: f64) -> Result<Probability> {
    upper_tail(&[x, y].map(|ties| Margin::new(ties, 1.0)), scaled)
}

/// The largest weight is kept, and one chi-square with their mean and variance stands for all the others.
fn upper_tail([x, y]: &[Margin; 2], mean_square: f64) -> Result<Probability> {
    let largest = x.largest_eigenvalue() * y.largest_eigenvalue();
    let [of_x, of_y] = [x, y].map(Margin::traces);
    let mean = of_x[0] * of_y[0] - largest;
    let squares = of_x[1] * of_y[1] - largest * largest;
    let mut terms = vec![(largest, 1.0)];
    if mean > ROUNDING * largest && squares > 0.0 {
        terms.push((squares / mean, mean * mean / squares));
    }
    Ok(WeightedChiSquares::with_degrees(&terms)?.upper_tail(mean_square))
}
