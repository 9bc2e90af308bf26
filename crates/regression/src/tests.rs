//! Optimality and equivariance of the solvers, on tied and degenerate data.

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
            assert!((total(l1::fit(&x, y.as_slice()).unwrap()) - least).abs() < 1e-9, "{seed}");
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
            l1::fit(&x, y.as_slice()).unwrap().as_slice(),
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
            euclidean::fit(&x, &y).unwrap().as_slice(),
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
        let (y, dispersion) = (tied(&mut stream, n, 1, values), Dispersion::new(scores, n));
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
fn no_fit_depends_on_a_predictor_s_origin_or_unit() {
    let mut stream = Stream::new(3, 0);
    let (data, inference) = (tied(&mut stream, 25, 3, 40), Inference::default().method(Method::None));
    let (y, responses) =
        (data.column(2).as_slice().to_vec(), Variables::column_major(data.column(2).as_slice().to_vec(), 1).unwrap());
    let fitted = |shift: f64, unit: f64| {
        let x = Predictors::new().numeric("a", data.column(0).iter().map(|a| a / 10.0 + shift).collect::<Vec<f64>>());
        let x = x.numeric("b", data.column(1).iter().map(|b| b * unit).collect::<Vec<f64>>());
        let robust =
            |variant| RobustRegression::new(&x, &y).variant(variant).fit(&inference).unwrap().details().fit.clone();
        let ranked =
            |weights| RankRegression::new(&x, &y).weights(weights).fit(&inference).unwrap().details().fit.clone();
        let fits = [
            Ols::new(&x, &y).fit(&inference).unwrap().details().fit.clone(),
            Lad::new(&x, &responses).fit(&inference).unwrap().details().fits[0].clone(),
            ranked(Downweighting::None),
            ranked(Downweighting::HighBreakdown),
            robust(RobustRegressionVariant::S),
            robust(RobustRegressionVariant::Mm),
        ];
        fits.iter().for_each(|fit| assert!((fit.predict(&x).unwrap()[3] - fit.fitted()[3]).abs() < 1e-6));
        Vector::from_iterator(6 * 25, fits.iter().flat_map(|fit| fit.fitted().to_vec()))
    };
    assert!((fitted(0.0, 1.0) - fitted(1e6, 1e-9)).amax() < 1e-7);
}

#[test]
fn collinear_columns_are_named() {
    let x = Predictors::new()
        .numeric("a", &[1.0, 2.0, 3.0, 5.0, 8.0])
        .numeric("b", &[1.0, 0.0, 1.0, 0.0, 0.0])
        .numeric("c", &[3.0, 5.0, 7.0, 11.0, 17.0]);
    let error = Ols::new(&x, &[1.0, 4.0, 2.0, 8.0, 5.0]).fit(&Inference::default()).unwrap_err();
    assert_eq!(error.to_string(), "the predictors are collinear: c is a linear function of a");
}

#[test]
fn a_point_on_the_fit_leaves_the_standard_errors_positive() {
    // By symmetry, the centre is the first point.
    let points = [[0.0, 0.0], [1.0, 0.2], [-1.0, -0.2], [0.3, 2.0], [-0.3, -2.0], [1.0, -1.0], [-1.0, 1.0]];
    let outcome =
        crate::HettmanspergerRandles::new(&crate::Variables::from_rows(&points).unwrap()).fit(&Inference::default());
    assert!(outcome.unwrap().rows()[0].details().standard_error.unwrap() > 0.1);
}

#[test]
fn a_rank_fit_does_not_depend_on_the_order_of_the_rows() {
    for (seed, scores) in (0..60).zip([Scores::Wilcoxon, Scores::Normal, Scores::Sign].into_iter().cycle()) {
        let mut stream = Stream::new(seed, 1);
        let mut rows: Vec<(String, f64)> =
            (0..18).map(|row| (["a", "b", "c"][row % 3].to_owned(), stream.below(30) as f64)).collect();
        let [first, second] = [(); 2].map(|()| {
            stream.shuffle(&mut rows);
            let (labels, y): (Vec<String>, Vec<f64>) = rows.iter().cloned().unzip();
            let groups = Grouping::from_labels(&labels);
            let x = Predictors::new().factor(&groups);
            RankRegression::new(&x, &y).scores(scores).fit(&Inference::default()).unwrap().details().tau
        });
        assert!((first - second).abs() < 1e-6, "{scores:?}, seed {seed}: {first} and {second}");
    }
}

#[test]
fn an_offset_parts_no_ties_of_a_rank_regression() {
    let x = Predictors::new().numeric("x", vec![1.0, 2.0, 2.0, 3.0, 5.0, 6.0]);
    let p_value = |offset: f64| {
        let y = [3.0, 1.0, 4.0, 1.0, 5.0, 2.0].map(|y| y + offset);
        RankRegression::new(&x, &y).fit(&Inference::exact()).unwrap().p_value().unwrap().value()
    };
    assert_eq!(p_value(1e9), p_value(0.0));
}

#[test]
fn a_slope_that_rests_on_a_few_units_is_warned_of() {
    let (mut stream, inference) = (Stream::new(5, 0), Inference::default());
    let y: Vec<f64> = (0..300).map(|_| stream.uniform()).collect();
    let treated =
        |rows: usize| Predictors::new().numeric("arm", (0..300).map(|i| f64::from(i < rows)).collect::<Vec<_>>());
    let warnings = |rows: usize| {
        let (x, clusters) = (treated(rows), Grouping::from_sizes(&[3; 100]));
        let robust = RobustRegression::new(&x, &y).variant(RobustRegressionVariant::M).fit(&inference).unwrap();
        let clustered = RankGee::new(&x, &y, &clusters).fit(&inference).unwrap();
        [robust.warnings().join(";"), clustered.warnings().join(";")]
    };
    assert_eq!(warnings(150), ["", ""]);
    // A share p of n units counts as n p (1 − p) / (1 − 3p + 3p²).
    let [robust, clustered] = warnings(15);
    assert!(robust.starts_with("the slope of arm rests in effect on 17 rows"), "{robust}");
    assert!(clustered.starts_with("the slope of arm rests in effect on 6 clusters"), "{clustered}");
}

#[test]
fn the_f_test_of_a_small_rank_fit_is_warned_of() {
    let warnings = |n: usize| {
        let y: Vec<f64> = (0..n).map(|i| (i * 17 % 41) as f64).collect();
        let factors = [Grouping::from_labels((0..n).map(|i| i % 2))];
        RankAnova::new(&y, &factors).fit(&Inference::default()).unwrap().warnings().len()
    };
    assert_eq!((warnings(19), warnings(20)), (1, 0));
}

#[test]
fn a_long_multivariate_fit_ends_where_rounding_stops_its_descent() {
    // Most responses are 0, so no other coefficients do as well as 0, and the sum has many equal terms.
    for seed in 0..4 {
        let mut stream = Stream::new(seed, 0);
        let x = with_ones(&tied(&mut stream, 10_000, 1, 3));
        let y = tied(&mut stream, 10_000, 2, 8).map(|value| (value - 5.0).max(0.0));
        assert!(euclidean::fit(&x, &y).unwrap().amax() < 1e-7);
    }
}
