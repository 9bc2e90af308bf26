//! The generalised lasso, ½ θ′Gθ − c′θ + Σ λᵢ |(Dθ)ᵢ|, for a D of full row rank.

use permstat_core::Limits;

use crate::matrix::{Matrix, Vector, inverse, null_space, try_inverse};
use crate::solve::TASK;
use crate::{Error, Result};

const MOST_ROUNDS: usize = 4000;
const STEPS_PER_ROUND: usize = 25;

pub(super) const UNDETERMINED: &str = "the unpenalised part of the design, which needs more distinct x,";

#[derive(Debug)]
pub(super) struct Lasso<'a> {
    pub(super) gram: Matrix,
    pub(super) correlations: Vector,
    pub(super) differences: &'a Matrix,
}

#[derive(Debug, Clone)]
pub(super) struct Solution {
    pub(super) parameters: Vector,
    /// The sign of each difference, 0 where it is inactive.
    pub(super) signs: Vector,
}

impl Lasso<'_> {
    /// ADMM finds which differences are active (Boyd et al. 2011); the linear system for that pattern then gives the
    /// solution itself, once it meets the conditions of optimality.
    pub(super) fn solve(&self, penalties: &Vector, limits: &Limits) -> Result<Solution> {
        let d = self.differences;
        // `split` is a copy of Dθ that carries the penalty, `dual` the price of their disagreeing, and `rho` the weight
        // of its square. That starts where the two parts of the system are equally large.
        let mut split = Vector::zeros(d.nrows());
        let mut dual = Vector::zeros(d.nrows());
        let roughness = d.tr_mul(d);
        let mut rho = self.gram.trace() / roughness.trace();
        let mut tried = None;
        for _ in 0..MOST_ROUNDS {
            limits.poll(TASK)?;
            let signs = split.map(|value| f64::from(value > 0.0) - f64::from(value < 0.0));
            // A pattern that has not changed since the last round has been polished in vain already.
            if tried.replace(signs.clone()).as_ref() != Some(&signs)
                && let Some(solution) = self.polish(signs, penalties)
            {
                return Ok(solution);
            }
            let system = inverse(&(&self.gram + &roughness * rho), UNDETERMINED)?;
            let mut parameters = Vector::zeros(0);
            let mut primal = 0.0;
            let mut moved = 0.0;
            for _ in 0..STEPS_PER_ROUND {
                // A ridge step for θ, then soft thresholding for its copy, which sets small differences to exactly 0.
                parameters = &system * (&self.correlations + d.tr_mul(&(&split * rho - &dual)));
                let unshrunk = d * &parameters + &dual / rho;
                let shrunk = unshrunk
                    .zip_map(penalties, |value, penalty| (value.abs() - penalty / rho).max(0.0).copysign(value));
                dual = (unshrunk - &shrunk) * rho;
                primal = (d * &parameters - &shrunk).norm() / (d * &parameters).norm().max(1e-9 * parameters.norm());
                moved = rho * d.tr_mul(&(&shrunk - &split)).norm()
                    / d.tr_mul(&dual).norm().max(1e-9 * self.correlations.norm());
                split = shrunk;
            }
            // Where the active pattern leaves the fit undetermined there is nothing to polish.
            if primal.max(moved) < 1e-10 {
                return Ok(Solution {
                    parameters,
                    signs: split.map(|value| f64::from(value > 0.0) - f64::from(value < 0.0)),
                });
            } else if primal > 5.0 * moved || moved > 5.0 * primal {
                // Keeps the two residuals in balance: a larger `rho` shrinks the primal one at the cost of the other.
                rho *= if primal > moved { 2.0 } else { 0.5 };
            }
        }
        Err(Error::not_converged("the penalised fit", MOST_ROUNDS * STEPS_PER_ROUND))
    }

    /// An orthonormal basis of the parameters whose inactive differences are 0.
    pub(super) fn free_space(&self, signs: &Vector) -> Matrix {
        null_space(
            &self.differences.select_rows(&(0..signs.len()).filter(|&row| signs[row] == 0.0).collect::<Vec<_>>()),
        )
    }

    /// The minimum for this pattern of `signs`.
    pub(super) fn restricted(&self, signs: &Vector, penalties: &Vector) -> Option<Vector> {
        let free = self.free_space(signs);
        let pull = &self.correlations - self.differences.tr_mul(&signs.component_mul(penalties));
        Some(&free * (try_inverse(&(free.tr_mul(&self.gram) * &free))? * free.tr_mul(&pull)))
    }

    /// The force on each difference that holds the `parameters` in place.
    pub(super) fn forces(&self, parameters: &Vector) -> Option<Vector> {
        let factors = self.differences.transpose().qr();
        factors.r().solve_upper_triangular(&factors.q().tr_mul(&(&self.correlations - &self.gram * parameters)))
    }

    /// The solution, if it has these `signs`: no inactive difference is pulled harder than its penalty holds it, and
    /// every active one has the sign that was assumed.
    fn polish(&self, signs: Vector, penalties: &Vector) -> Option<Solution> {
        let parameters = self.restricted(&signs, penalties)?;
        let differences = self.differences * &parameters;
        let forces = self.forces(&parameters)?;
        let rounding = 1e-12 * self.correlations.amax();
        let holds = |row: usize| {
            if signs[row] == 0.0 {
                forces[row].abs() <= penalties[row] * (1.0 + 1e-9) + rounding
            } else {
                signs[row] * differences[row] > 0.0
            }
        };
        (0..signs.len()).all(holds).then_some(Solution { parameters, signs })
    }
}
