//! The exact minimum of a convex, piecewise linear function, by Kelley's cutting planes in a box.
//!
//! The linear programme is solved as its dual, by the revised simplex method: find the mixture of cuts whose gradients
//! cancel and whose height is greatest. The multipliers of that are the next point to try.

use permstat_core::Limits;
use permstat_resample::Stream;

use crate::matrix::{Matrix, Vector};
use crate::solve::TASK;
use crate::{Error, Result};

/// The planes and the function agree when they differ by this share of its value.
const GAP: f64 = 2e-14;

/// A function's value and one of its subgradients at a point.
pub(crate) type Oracle<'a> = &'a mut dyn FnMut(&Vector) -> (f64, Vector);

/// A vertex at which `function` is least, searching from `start` in a box whose `radius` grows until it holds one.
pub(crate) fn minimize(function: Oracle, mut start: Vector, mut radius: f64, limits: &Limits) -> Result<Vector> {
    let most = 2000 + 100 * start.len().pow(2);
    let mut cuts = Vec::new();
    let mut value = function(&start).0;
    // `value` is the function at `start`. A cut is a plane under the whole function, so it serves every later box.
    while cuts.len() < most {
        let (point, lowest, is_inside) = Master::new(&start, radius, &cuts).solve(function, &mut cuts, most, limits)?;
        // On the wall of the box with no gain, the function is flat out to there.
        if is_inside || value - lowest <= GAP * value.abs() {
            return Ok(point);
        }
        (start, value, radius) = (point, lowest, 4.0 * radius);
    }
    Err(Error::not_converged("the rank fit", most))
}

/// A point, with the value and the subgradient there.
type Cut = (Vector, f64, Vector);

/// Each column is a height, and a gradient above a 1; the first ones are the walls of the box, with a 0 there.
struct Master<'a> {
    center: &'a Vector,
    radius: f64,
    columns: Vec<(f64, Vector)>,
}

impl<'a> Master<'a> {
    fn new(center: &'a Vector, radius: f64, cuts: &[Cut]) -> Self {
        let wall = |wall: usize| {
            (
                -radius,
                Vector::from_fn(center.len() + 1, |axis, _| if axis == wall / 2 { [1.0, -1.0][wall % 2] } else { 0.0 }),
            )
        };
        let mut master = Self { center, radius, columns: (0..2 * center.len()).map(wall).collect() };
        cuts.iter().for_each(|cut| master.add(cut));
        master
    }

    /// Adds the plane of a cut, by its height at the centre.
    fn add(&mut self, (point, value, gradient): &Cut) {
        self.columns.push((value + gradient.dot(&(self.center - point)), gradient.push(1.0)));
    }

    /// The lowest point in the box, the value there, and whether it is off the walls.
    fn solve(
        mut self,
        function: Oracle,
        cuts: &mut Vec<Cut>,
        most: usize,
        limits: &Limits,
    ) -> Result<(Vector, f64, bool)> {
        let size = self.center.len();
        let mut stream = Stream::new(0, 1);
        let (value, gradient) = function(self.center);
        // A slight tilt keeps the mixture from being degenerate, and picks one vertex of a flat minimum.
        let target = Vector::from_fn(size, |_, _| 1e-11 * (stream.uniform() - 0.5)).push(1.0);
        // The first mixture is the cut at the centre, and on each axis the wall that makes up for its gradient.
        let mut basis: Vec<usize> = (0..size)
            .map(|axis| 2 * axis + usize::from(gradient[axis] > target[axis]))
            .chain([self.columns.len()])
            .collect();
        cuts.push((self.center.clone(), value, gradient));
        self.add(&cuts[cuts.len() - 1]);

        let mut inverse = Matrix::identity(size + 1, size + 1);
        for pivots in 0..50 * most {
            limits.poll(TASK)?;
            // The updates of the inverse pile up rounding errors, so it is formed anew now and then.
            if pivots % 16 == 0 {
                let columns: Vec<Vector> = basis.iter().map(|&column| self.columns[column].1.clone()).collect();
                inverse = Matrix::from_columns(&columns).try_inverse().unwrap_or(inverse);
            }
            // Heights count from the value at the centre, so that its size costs the small differences no digits.
            let above_center = |column: usize| self.columns[column].0 - value * self.columns[column].1[size];
            let multipliers =
                inverse.tr_mul(&Vector::from_iterator(size + 1, basis.iter().map(|&column| above_center(column))));
            // How far a plane passes above the point that the multipliers stand for, or that point beyond a wall.
            let excess = |column: usize| above_center(column) - multipliers.dot(&self.columns[column].1);
            let violated = (0..self.columns.len())
                .map(|column| (excess(column), column))
                .filter(|(excess, column)| *excess > GAP * value && !basis.contains(column));
            let entering = match violated.max_by(|a, b| a.0.total_cmp(&b.0)) {
                Some((_, column)) => column,
                None => {
                    // This point is the lowest on the known planes. If the function is no higher there, or its plane is
                    // known, it is the lowest of the function too. Else that plane enters.
                    let point = self.center - multipliers.rows(0, size);
                    let (found, gradient) = function(&point);
                    let is_known = self
                        .columns
                        .iter()
                        .any(|(_, known)| known[size] == 1.0 && (known.rows(0, size) - &gradient).amax() < 1e-12);
                    if is_known || found - value - multipliers[size] <= 2.0 * GAP * value {
                        return Ok((point, found, multipliers.rows(0, size).amax() < self.radius * (1.0 - 1e-6)));
                    } else if cuts.len() >= most {
                        break;
                    }
                    cuts.push((point, found, gradient));
                    self.add(&cuts[cuts.len() - 1]);
                    self.columns.len() - 1
                }
            };
            // The ratio test: as the entering column gains weight, the first whose share falls to 0 leaves.
            let shares = &inverse * &target;
            let change = &inverse * &self.columns[entering].1;
            let blocking = (0..=size).filter(|&at| change[at] > 1e-9 * change.amax());
            let Some(leaving) =
                blocking.min_by(|&a, &b| (shares[a].max(0.0) / change[a]).total_cmp(&(shares[b].max(0.0) / change[b])))
            else {
                break;
            };
            let pivot = inverse.row(leaving) / change[leaving];
            inverse -= &change * &pivot;
            inverse.set_row(leaving, &pivot);
            basis[leaving] = entering;
        }
        Err(Error::not_converged("the rank fit", cuts.len()))
    }
}
