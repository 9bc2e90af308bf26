//! Equivariance of the fits, and their warnings, on tied and degenerate data.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

use nalgebra::{DMatrix, DVector};
use permstat_regression::*;
use permstat_resample::Stream;

/// Small whole numbers, so that many rows tie.
fn tied(stream: &mut Stream, rows: usize, columns: usize, values: usize) -> DMatrix<f64> {
    DMatrix::from_fn(rows, columns, |_, _| stream.below(values) as f64)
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
        DVector::from_iterator(6 * 25, fits.iter().flat_map(|fit| fit.fitted().to_vec()))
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
