//! B-splines on equally spaced knots.

use permstat_moments::integrate;

use crate::matrix::{Matrix, orthonormalize};

#[derive(Debug, Clone, Copy)]
pub(super) struct Basis {
    pub(super) count: usize,
    degree: usize,
    low: f64,
    spacing: f64,
}

impl Basis {
    /// `count` splines, more than their `degree`, over the range of `x`.
    pub(super) fn new(x: &[f64], count: usize, degree: usize) -> Self {
        let (low, high) = x.iter().fold((f64::MAX, f64::MIN), |(low, high), &x| (low.min(x), high.max(x)));
        Self { count, degree, low, spacing: (high - low) / (count - degree) as f64 }
    }

    /// A row for each of `x`.
    pub(super) fn at(&self, x: &[f64]) -> Matrix {
        let mut rows = Matrix::zeros(x.len(), self.count);
        for (row, x) in x.iter().enumerate() {
            let place = (x - self.low) / self.spacing;
            let interval = (place as usize).min(self.count - self.degree - 1);
            pieces(self.degree, place - interval as f64)
                .into_iter()
                .enumerate()
                .for_each(|(at, value)| rows[(row, interval + at)] = value);
        }
        rows
    }

    /// The matrix of the differences of this `order` of the coefficients.
    pub(super) fn differences(&self, order: usize) -> Matrix {
        differences(self.count, order)
    }

    /// Where the difference of this `order` that starts at coefficient `first` is centred.
    pub(super) fn center(&self, first: usize, order: usize) -> f64 {
        self.low + self.spacing * (first as f64 + (order as f64 + 1.0 - self.degree as f64) / 2.0)
    }

    /// The integrals of the products of second derivatives, plus the projector on the lines, which have none.
    pub(super) fn roughness(&self) -> Matrix {
        let degree = self.degree - 2;
        let second = differences(self.count, 2);
        let overlap = Matrix::from_fn(degree + 1, degree + 1, |a, b| {
            integrate(|u| pieces(degree, u)[a] * pieces(degree, u)[b], 0.0, 1.0, 1e-13)
        });
        let mut products = Matrix::zeros(self.count - 2, self.count - 2);
        for interval in 0..self.count - self.degree {
            let mut block = products.view_mut((interval, interval), overlap.shape());
            block += &overlap;
        }
        let lines = orthonormalize(&Matrix::from_fn(self.count, 2, |at, power| (at as f64).powi(power as i32))).0;
        second.tr_mul(&products) * second / self.spacing.powi(3) + &lines * lines.transpose()
    }
}

fn differences(count: usize, order: usize) -> Matrix {
    (0..order)
        .fold(Matrix::identity(count, count), |rows, _| rows.rows(1, rows.nrows() - 1) - rows.rows(0, rows.nrows() - 1))
}

/// The splines that are not 0 at `u` within one interval, by de Boor's recurrence.
fn pieces(degree: usize, u: f64) -> Vec<f64> {
    (1..=degree).fold(vec![1.0], |lower, degree| {
        let rising = |at: usize| at.checked_sub(1).map_or(0.0, |before| (u + (degree - at) as f64) * lower[before]);
        (0..=degree)
            .map(|at| (rising(at) + lower.get(at).map_or(0.0, |value| (at as f64 + 1.0 - u) * value)) / degree as f64)
            .collect()
    })
}
