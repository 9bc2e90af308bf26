//! Optimality of the solvers, on tied and degenerate data.

use permstat_core::Limits;
use permstat_resample::Stream;

use crate::matrix::{Matrix, Vector, orthonormalize, with_ones};
use crate::rank::Dispersion;
use crate::solve::{euclidean, l1};
use crate::*;

/// Small whole numbers, so that many rows tie.
fn tied(stream: &mut Stream, rows: usize, columns: usize, values: usize) -> Matrix {
    Matrix::from_fn(rows, columns, |_, _| stream.below(values) as f64)
}

/// A convex function is least where no small step lowers it.
#[track_caller]
fn assert_minimum(function: impl Fn(&Matrix) -> f64, at: &[f64], shape: (usize, usize), stream: &mut Stream) {
    let at = Matrix::from_column_slice(shape.0, shape.1, at);
    for round in 0..200 {
        let step = Matrix::from_fn(shape.0, shape.1, |_, _| (stream.uniform() - 0.5) * 0.1f64.powi(round % 4));
        assert!(function(&(&at + step)) >= function(&at) * (1.0 - 1e-9) - 1e-9, "{at}");
    }
}

#[test]
fn the_l1_fit_is_the_best_of_all_vertices() {
    for seed in 0..200 {
        let mut stream = Stream::new(seed, 0);
        let (x, y) =
            (with_ones(&tied(&mut stream, 9, 2, 3)), Vector::from_column_slice(tied(&mut stream, 9, 1, 3).as_slice()));
        let total = |coefficients: Vector| (&y - &x * coefficients).lp_norm(1);
        let triples = (0..9).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| [a, b, c])));
        let vertices = triples
            .filter(|rows| x.select_rows(rows).determinant().abs() > 0.5)
            .filter_map(|rows| x.select_rows(&rows).lu().solve(&y.select_rows(&rows)));
        if let Some(least) = vertices.map(total).reduce(f64::min) {
            assert!((total(l1::fit(&x, y.as_slice(), &Limits::default()).unwrap()) - least).abs() < 1e-9, "{seed}");
        }
    }
}

#[test]
fn many_rows_reach_the_same_minimum() {
    for (seed, values) in [(1, 4), (2, 1000)] {
        let mut stream = Stream::new(seed, 0);
        let mut x = with_ones(&tied(&mut stream, 5000, 3, values));
        // An indicator that a sample of the rows is likely to miss.
        x.set_column(3, &Vector::from_fn(5000, |row, _| f64::from(row == 77)));
        let y = tied(&mut stream, 5000, 1, values) + x.columns(1, 1);
        assert_minimum(
            |b| (&y - &x * b).lp_norm(1),
            l1::fit(&x, y.as_slice(), &Limits::default()).unwrap().as_slice(),
            (4, 1),
            &mut stream,
        );
    }
}

#[test]
fn the_euclidean_fit_is_a_minimum() {
    for seed in 0..30 {
        let mut stream = Stream::new(seed, 0);
        let (x, y) = (with_ones(&tied(&mut stream, 12, 1, 4)), tied(&mut stream, 12, 2, 3));
        assert_minimum(
            |b| euclidean::total_length(&(&y - &x * b)),
            euclidean::fit(&x, &y, &Limits::default()).unwrap().as_slice(),
            (2, 2),
            &mut stream,
        );
    }
}

#[test]
fn every_rank_fit_is_a_minimum() {
    for (seed, scores) in
        (0..120).zip([Scores::Wilcoxon, Scores::Normal, Scores::Sign, Scores::LogRank].into_iter().cycle())
    {
        let mut stream = Stream::new(seed, 0);
        let (n, slopes, values) = ([15, 40, 230][seed as usize % 3], 1 + stream.below(6), [3, 1000][stream.below(2)]);
        let basis = orthonormalize(&with_ones(&tied(&mut stream, n, slopes, values))).0.remove_column(0);
        let (y, dispersion) = (tied(&mut stream, n, 1, values), Dispersion::new(scores, n, &Limits::default()));
        let found = dispersion.minimize(&basis, y.as_slice()).unwrap_or_else(|error| panic!("{seed}: {error}"));
        assert_minimum(
            |b| dispersion.of((&y - &basis * b).as_slice()),
            found.as_slice(),
            (basis.ncols(), 1),
            &mut stream,
        );
    }
}

#[test]
fn a_long_multivariate_fit_ends_where_rounding_stops_its_descent() {
    // Most responses are 0, so no other coefficients do as well as 0, and the sum has many equal terms.
    for seed in 0..4 {
        let mut stream = Stream::new(seed, 0);
        let x = with_ones(&tied(&mut stream, 10_000, 1, 3));
        let y = tied(&mut stream, 10_000, 2, 8).map(|value| (value - 5.0).max(0.0));
        assert!(euclidean::fit(&x, &y, &Limits::default()).unwrap().amax() < 1e-7);
    }
}
