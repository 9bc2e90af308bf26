//! The simplex method for least absolute deviations (Barrodale & Roberts 1973).
//!
//! The sum of absolute residuals is convex and piecewise linear in the coefficients, so it is least at a vertex: a fit
//! through as many rows as there are coefficients. From a vertex there is an edge for each of its rows, along which
//! that row leaves the fit and the others stay on it. The method follows edges downhill until none falls.

use permstat_core::Limits;

use crate::matrix::{Matrix, Vector};
use crate::solve::TASK;
use crate::{Error, Result};

/// A slope of the objective below this, relative to the unit cost of a row, is flat.
const FLAT: f64 = 1e-10;

/// The rows that an exact fit passes through, one for each coefficient that the data determine.
#[derive(Debug, Clone)]
pub(super) struct Vertex {
    /// `None` where a coefficient has not been given a row, and is still held at 0.
    rows: Vec<Option<usize>>,
    /// Its column k changes the fit at row k by 1, and at the other rows of the vertex not at all.
    inverse: Matrix,
}

impl Vertex {
    /// The vertex that minimises Σ |y − x b|. No other rows than its own may be fitted exactly, or it could cycle.
    ///
    /// Each step frees one row of the vertex and moves along that edge to its lowest point, which is a weighted median.
    pub(super) fn lowest(x: &Matrix, y: &[f64], limits: &Limits) -> Result<Self> {
        debug_assert_eq!(x.nrows(), y.len());
        let (n, width) = x.shape();
        let mut vertex = Self { rows: vec![None; width], inverse: Matrix::identity(width, width) };
        let mut residuals = Vector::from_column_slice(y);
        let mut signs = Vector::zeros(n);
        let mut along = Vector::zeros(n);
        let mut gradient = Vector::zeros(width);
        let mut slopes = Vector::zeros(width);
        let mut crossings = Vec::with_capacity(n);
        let mut undetermined = vec![false; width];
        let most_steps = 1000 + 200 * width + n;
        let size = x.amax();
        // `residuals` are those of the fit through the rows of `vertex`, which starts with none, at b = 0.
        for _ in 0..most_steps {
            limits.poll(TASK)?;
            signs.zip_apply(&residuals, |sign, residual| *sign = if residual < 0.0 { -1.0 } else { 1.0 });
            vertex.rows.iter().flatten().for_each(|&row| signs[row] = 0.0);
            // `slopes[k]` is how fast the rows off the vertex gain along edge k. The row that is freed loses at the
            // rate 1, so an edge falls, one way or the other, if its slope exceeds 1 in size.
            x.tr_mul_to(&signs, &mut gradient);
            vertex.inverse.tr_mul_to(&gradient, &mut slopes);
            // Every coefficient gets a row first. After that the steepest edge is taken, per unit of its length.
            let unplaced = (0..width).find(|&edge| vertex.rows[edge].is_none() && !undetermined[edge]);
            let falling = (0..width).filter(|&edge| vertex.rows[edge].is_some() && slopes[edge].abs() > 1.0 + FLAT);
            let steepness = |edge: &usize| (slopes[*edge].abs() - 1.0) / vertex.inverse.column(*edge).norm();
            let Some(edge) = unplaced.or_else(|| falling.max_by(|a, b| steepness(a).total_cmp(&steepness(b)))) else {
                return Ok(vertex);
            };

            // `along` is the change of each fitted value in a unit step. A row that the fit approaches is crossed after
            // residual/along, and from there on it costs what it gained: the slope rises by twice `along`.
            x.mul_to(&vertex.inverse.column(edge), &mut along);
            let negligible = 1e-11 * if unplaced.is_some() { size * vertex.inverse.column(edge).amax() } else { 1.0 };
            let mut cross = |direction: f64| {
                crossings.clear();
                let crossed = (0..n).filter(|&row| direction * along[row] * signs[row] > negligible);
                crossings.extend(crossed.map(|row| ((residuals[row] / along[row]).abs(), 2.0 * along[row].abs(), row)));
                first_rising(&mut crossings, direction * slopes[edge] - f64::from(unplaced.is_none()))
            };
            let Some(row) = cross(1f64.copysign(slopes[edge]))
                .or_else(|| unplaced.and_then(|_| cross(-(1f64.copysign(slopes[edge])))))
            else {
                // No row is crossed. On a falling edge that is rounding, and the vertex is lowest. On an unplaced one
                // no fitted value moves, so the data do not determine this coefficient.
                if unplaced.is_none() {
                    return Ok(vertex);
                }
                undetermined[edge] = true;
                continue;
            };
            residuals.axpy(-residuals[row] / along[row], &along, 1.0);
            vertex.exchange(edge, row, x, &mut slopes);
        }
        Err(Error::not_converged("the least-absolute-deviations fit", most_steps))
    }

    /// The coefficients that fit `y` exactly at the vertex, refined once against the rounding of the inverse.
    pub(super) fn coefficients(&self, x: &Matrix, y: &[f64]) -> Vector {
        (0..2).fold(Vector::zeros(self.rows.len()), |coefficients, _| {
            let misses = self.rows.iter().map(|row| row.map_or(0.0, |row| y[row] - x.row(row).tr_dot(&coefficients)));
            &self.inverse * Vector::from_iterator(self.rows.len(), misses) + coefficients
        })
    }

    /// Puts `row` in the place of the one that `edge` frees, by one step of Gauss-Jordan elimination on the inverse.
    fn exchange(&mut self, edge: usize, row: usize, x: &Matrix, scratch: &mut Vector) {
        scratch
            .iter_mut()
            .zip(self.inverse.column_iter())
            .for_each(|(change, column)| *change = x.row(row).tr_dot(&column));
        self.inverse.column_mut(edge).unscale_mut(scratch[edge]);
        for other in (0..self.rows.len()).filter(|&other| other != edge) {
            let (mut column, pivot) = self.inverse.columns_range_pair_mut(other, edge);
            column.axpy(-scratch[other], &pivot, 1.0);
        }
        self.rows[edge] = Some(row);
    }
}

/// Among (distance, rise in slope, row), the first row by distance at which the rises make up for `fall`.
fn first_rising(mut crossings: &mut [(f64, f64, usize)], mut fall: f64) -> Option<usize> {
    // The row is among `crossings`, and `fall` is what the nearer ones, now dropped, have left. Halving by selection
    // takes linear time, where a sort would not.
    while crossings.len() > 1 {
        let middle = crossings.len() / 2;
        crossings.select_nth_unstable_by(middle, |a, b| a.0.total_cmp(&b.0));
        let (near, far) = std::mem::take(&mut crossings).split_at_mut(middle);
        let rise: f64 = near.iter().map(|crossing| crossing.1).sum();
        (crossings, fall) = if rise >= fall { (near, fall) } else { (far, fall - rise) };
    }
    crossings.first().map(|crossing| crossing.2)
}
