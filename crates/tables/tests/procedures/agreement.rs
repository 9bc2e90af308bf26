use permstat_core::{Grouping, Table, Variables};
use permstat_null::{Inference, Method};

use permstat_tables::{CochranQ, CohenKappa, KappaWeights, McNemar, ScottPi};

#[test]
fn a_matrix_of_weights_reproduces_the_named_ones() {
    let raters = [[1, 1, 2, 3, 3, 2], [1, 2, 2, 3, 2, 2], [3, 1, 1, 3, 3, 1]].map(Grouping::from_labels);
    for (named, power) in [(KappaWeights::Linear, 1), (KappaWeights::Quadratic, 2)] {
        let matrix = (0..3).map(|i| (0..3).map(|j| (f64::from(i - j) / 2.0).abs().powi(power)).collect());
        let [named, given] = [named, KappaWeights::Matrix(matrix.collect())]
            .map(|weights| CohenKappa::from_raters(&raters, None).weights(weights).test(&Inference::exact()).unwrap());
        assert_eq!(named.p_value(), given.p_value());
        assert!((named.statistic().unwrap() - given.statistic().unwrap()).abs() < 1e-14);
        assert!((named.details().skewness - given.details().skewness).abs() < 1e-12);
    }
}

#[test]
fn a_constant_rater_agrees_by_chance_alone() {
    let table = Table::from_rows(&[[0, 0, 0], [3, 1, 3], [0, 0, 0]]).unwrap();
    for weights in [KappaWeights::None, KappaWeights::Linear, KappaWeights::Quadratic] {
        for method in [Method::Exact, Method::Resample, Method::Moments, Method::Asymptotic] {
            let inference = Inference::default().method(method);
            let outcome = CohenKappa::new(&table).weights(weights.clone()).test(&inference).unwrap();
            let p_value = outcome.p_value().unwrap().value();
            assert_eq!((outcome.statistic(), p_value, outcome.details().z), (Ok(0.0), 1.0, None));
        }
    }
    let one_category = Table::from_rows(&[[5, 0], [0, 0]]).unwrap();
    assert!(CohenKappa::new(&one_category).test(&Inference::default()).is_err());
    assert!(ScottPi::new(&one_category).test(&Inference::default()).is_err());
}

#[test]
fn billions_are_not_expanded() {
    let counts = [4_000_000_000, 3_000_100_000, 3_000_000_000, 2_250_200_000];
    let (table, auto) = (Table::new(&[2, 2], counts.to_vec()).unwrap(), Inference::default());
    let patterns = Variables::from_rows(&[[0.0, 0.0], [0.0, 1.0], [1.0, 0.0], [1.0, 1.0]]).unwrap();
    let exact = McNemar::new(&table).test(&auto).unwrap().p_value().unwrap().value();
    let limit = CochranQ::new(&patterns).counts(&counts).test(&auto).unwrap().p_value().unwrap().value();
    assert!((exact / limit - 1.0).abs() < 1e-4, "{exact} against {limit}");
    // On two categories all weights are the same.
    let [plain, linear, quadratic] =
        [KappaWeights::None, KappaWeights::Linear, KappaWeights::Quadratic].map(|weights| {
            CohenKappa::new(&table).weights(weights).test(&Inference::moments()).unwrap().details().z.unwrap()
        });
    assert!((plain / linear - 1.0).abs() < 1e-9 && (plain / quadratic - 1.0).abs() < 1e-9);
}
