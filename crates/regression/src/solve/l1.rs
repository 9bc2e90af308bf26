//! Least absolute deviations. For weights, multiply the rows by them.

use permstat_core::{Limits, describe};
use permstat_resample::Stream;

use super::simplex::Vertex;
use crate::Result;
use crate::matrix::{Matrix, Vector};

/// The responses are shaken by this share of their size, which breaks every tie without moving the optimal vertex.
const SHAKE: f64 = 1e-10;

/// Up to this many rows are solved whole.
const FEW: usize = 3000;

/// The coefficients at a vertex that minimises Σ |y − x b|; the same one each time, where there are several.
pub(crate) fn fit(x: &Matrix, y: &[f64], limits: &Limits) -> Result<Vector> {
    // A typical size of the responses, from at most `FEW` of them: a median, which outliers do not inflate.
    let sizes: Vec<f64> =
        y.iter().step_by(y.len().div_ceil(FEW).max(1)).map(|value| value.abs()).filter(|&size| size > 0.0).collect();
    let size = if sizes.is_empty() {
        y.iter().fold(f64::MIN_POSITIVE, |size, value| value.abs().max(size))
    } else {
        describe::median(&sizes)
    };
    // A fixed stream gives the same vertex each time. The vertex is found for the shaken responses, and the
    // coefficients are then those of the true ones. A huge response is shaken more, or it would not change.
    let mut stream = Stream::new(0, 0);
    let shaken: Vec<f64> =
        y.iter().map(|value| value + (stream.uniform() - 0.5) * SHAKE * size.max(1e-3 * value.abs())).collect();
    solve(x, &shaken, y, &mut stream, limits)
}

/// The steps that a fit to a matrix of this shape takes, if it is small.
pub(crate) fn work((n, width): (usize, usize)) -> f64 {
    600.0 + (width as f64 + 2.0) * (100.0 + n as f64 * (25.0 + 3.0 * width as f64))
}

/// With many rows, a fit to a sample tells on which side of the optimum most of them lie. Those enter as two sums, and
/// any that turn out on the wrong side are then taken singly (Portnoy & Koenker 1997).
fn solve(x: &Matrix, shaken: &[f64], y: &[f64], stream: &mut Stream, limits: &Limits) -> Result<Vector> {
    let (n, width) = x.shape();
    let mut kept = ((n * width) as f64).powf(2.0 / 3.0) as usize;
    if n <= FEW || 2 * kept > n {
        return Ok(Vertex::lowest(x, shaken, limits)?.coefficients(x, y));
    }
    // One row from each of `kept` equal parts.
    let mut sample: Vec<usize> = (0..kept).map(|part| (part * n + stream.below(n)) / kept).collect();
    // Neighbouring parts can draw the same row, and twins would let the simplex cycle.
    sample.dedup();
    let sampled: Vec<f64> = sample.iter().map(|&row| shaken[row]).collect();
    let residuals = |coefficients: &Vector| Vector::from_column_slice(shaken) - x * coefficients;
    let rough = residuals(&solve(&x.select_rows(&sample), &sampled, &sampled, stream, limits)?);
    // A row far out in the predictors moves more when the fit does, so its residual is measured by its length.
    let lengths = x.column_iter().fold(Vector::zeros(n), |squares, column| {
        squares + column.component_mul(&column) / column.norm_squared().max(f64::MIN_POSITIVE)
    });
    let distances: Vec<f64> =
        rough.iter().zip(&lengths).map(|(residual, square)| residual.abs() / square.sqrt()).collect();
    loop {
        // The `kept` rows nearest the rough fit stay single, with side 0. The others are taken to keep their sign.
        let reach = *distances.clone().select_nth_unstable_by(kept.min(n - 1), f64::total_cmp).1;
        let mut sides: Vec<f64> = rough
            .iter()
            .zip(&distances)
            .map(|(residual, &distance)| if distance > reach { residual.signum() } else { 0.0 })
            .collect();
        loop {
            // The absolute value of a sum is at most the sum of the absolute values, and equal to it if the signs
            // agree. So a minimum of the reduced problem with no row on the wrong side is one of the whole.
            let single: Vec<usize> = (0..n).filter(|&row| sides[row] == 0.0).collect();
            let members = Matrix::from_fn(n, 2, |row, side| f64::from(sides[row] == [-1.0, 1.0][side]));
            let reduced = |matrix: &Matrix| {
                let mut rows = matrix.select_rows(&single).insert_rows(0, 2, 0.0);
                rows.rows_mut(0, 2).copy_from(&members.tr_mul(matrix));
                rows
            };
            let x = reduced(x);
            let [shaken, y] = [shaken, y].map(|values| reduced(&crate::matrix::column(values)));
            let vertex = Vertex::lowest(&x, shaken.as_slice(), limits)?;
            let mut wrong = 0;
            for (side, residual) in sides.iter_mut().zip(&residuals(&vertex.coefficients(&x, shaken.as_slice()))) {
                if *side * residual < 0.0 {
                    (*side, wrong) = (0.0, wrong + 1);
                }
            }
            if wrong == 0 {
                return Ok(vertex.coefficients(&x, y.as_slice()));
            } else if wrong > kept / 2 {
                break;
            }
        }
        // The rough fit was too far off for so narrow a band.
        kept *= 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fit_through_a_sample_is_that_of_all_rows() {
        for seed in 0..40 {
            let mut stream = Stream::new(seed, 0);
            let x = Matrix::from_fn(3200, 8, |_, _| stream.uniform() - 0.5);
            let y: Vec<f64> = (0..3200).map(|_| stream.uniform() - 0.5).collect();
            let whole = Vertex::lowest(&x, &y, &Limits::default()).unwrap().coefficients(&x, &y);
            assert!((solve(&x, &y, &y, &mut stream, &Limits::default()).unwrap() - whole).amax() < 1e-9, "seed {seed}");
        }
    }
}
