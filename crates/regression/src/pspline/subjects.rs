//! The subjects' random effects, eliminated one subject at a time.

use crate::Result;
use crate::matrix::{Matrix, inverse};

/// The covariance V = I + Z S⁻¹ Z′ / τ, which is block diagonal.
#[derive(Debug, Default)]
pub(super) struct Subjects {
    /// Each subject's rows, and its block of Z.
    pub(super) blocks: Vec<(Vec<usize>, Matrix)>,
    /// S.
    pub(super) penalty: Matrix,
}

impl Subjects {
    /// V⁻¹ times `columns`: what is left of them after the subjects' effects.
    pub(super) fn adjust(&self, columns: &Matrix, tau: f64) -> Result<Matrix> {
        let mut adjusted = columns.clone();
        for (rows, z) in &self.blocks {
            let own = columns.select_rows(rows);
            let rest = &own - z * (self.shrinkage(z, tau)? * z.tr_mul(&own));
            rows.iter().zip(rest.row_iter()).for_each(|(&row, values)| adjusted.set_row(row, &values));
        }
        Ok(adjusted)
    }

    /// F′VF for the `columns` F.
    pub(super) fn spread(&self, columns: &Matrix, tau: f64) -> Result<Matrix> {
        self.blocks.iter().try_fold(columns.tr_mul(columns), |sum, (rows, z)| {
            let loadings = z.tr_mul(&columns.select_rows(rows));
            Ok(sum + loadings.tr_mul(&inverse(&self.penalty, "the subjects' penalty")?) * loadings / tau)
        })
    }

    /// The degrees of freedom that the effects take by themselves.
    pub(super) fn df(&self, tau: f64) -> Result<f64> {
        self.blocks.iter().map(|(_, z)| Ok(self.shrinkage(z, tau)?.dot(&z.tr_mul(z)))).sum()
    }

    /// ln det V, up to a constant.
    pub(super) fn ln_determinant(&self, tau: f64) -> f64 {
        self.blocks
            .iter()
            .map(|(_, z)| {
                (z.tr_mul(z) / tau + &self.penalty).cholesky().map_or(f64::INFINITY, |factor| factor.ln_determinant())
            })
            .sum()
    }

    fn shrinkage(&self, z: &Matrix, tau: f64) -> Result<Matrix> {
        inverse(&(z.tr_mul(z) + &self.penalty * tau), "a subject's penalised design")
    }
}
