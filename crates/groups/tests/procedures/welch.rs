use permstat_core::{Alternative, Grouping, Groups, ReferenceSet};
use permstat_null::{Custom, Inference, Method, Sides, Test};
use permstat_resample::Stream;

use permstat_groups::{Anova, AnovaVariant, TwoSample, TwoSampleVariant};

/// The size, the mean and the variance of the mean of each group of whole numbers. A constant group gets a trace of
/// variance, so that the textbook formulas give their limits.
fn summaries(values: &[f64], labels: &[usize]) -> Vec<[f64; 3]> {
    let summary = |sample: Vec<f64>| {
        let n = sample.len() as f64;
        let mean = sample.iter().sum::<f64>() / n;
        let variance = sample.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / (n - 1.0);
        [n, mean, variance.max(1e-16) / n]
    };
    Grouping::from_labels(labels).split(values.iter().copied()).into_iter().map(summary).collect()
}

fn infinite_if_huge(statistic: f64) -> f64 {
    if statistic.abs() > 1e6 { statistic * f64::INFINITY } else { statistic }
}

fn textbook_t(values: &[f64], labels: &[usize]) -> f64 {
    let groups = summaries(values, labels);
    infinite_if_huge((groups[0][1] - groups[1][1]) / (groups[0][2] + groups[1][2]).sqrt())
}

fn textbook_f(values: &[f64], labels: &[usize]) -> f64 {
    let groups = summaries(values, labels);
    let k = groups.len() as f64;
    let total: f64 = groups.iter().map(|[_, _, variance]| 1.0 / variance).sum();
    let center: f64 = groups.iter().map(|[_, mean, variance]| mean / variance / total).sum();
    let between: f64 = groups.iter().map(|[_, mean, variance]| (mean - center).powi(2) / variance).sum();
    let lambda: f64 = groups.iter().map(|[n, _, variance]| (1.0 - 1.0 / variance / total).powi(2) / (n - 1.0)).sum();
    infinite_if_huge(between / (k - 1.0) / (1.0 + 2.0 * (k - 2.0) * lambda / (k * k - 1.0)))
}

/// Whole numbers, from constant to hardly tied as the seed varies.
fn tied_values(n: usize, seed: u64) -> Vec<f64> {
    let mut stream = Stream::new(seed, 0);
    (0..n).map(|_| stream.below([2, 3, 12, 2, 1][seed as usize % 5]) as f64).collect()
}

/// The same values as decimals far from 0, and as thirds, which have to be rounded.
fn disguises(values: &[f64]) -> [Vec<f64>; 2] {
    [values.iter().map(|value| (1e9 + value) / 10.0).collect(), values.iter().map(|value| value / 3e5).collect()]
}

/// Asserts that `test` has the statistic and the exact p-value of `reference`, and samples the same law.
fn assert_agrees(reference: &Custom, sides: Sides, exact: &Inference, test: impl Fn(&Inference) -> (f64, f64)) {
    let expected = Test::new(reference, sides).run(exact).unwrap().p_value().unwrap().value();
    let (statistic, p_value) = test(exact);
    assert!(statistic == reference.observed() || (statistic - reference.observed()).abs() < 1e-7, "{statistic}");
    assert_eq!(p_value, expected);
    let (_, sampled) = test(&exact.clone().method(Method::Resample).resamples(2000));
    assert!((sampled - expected).abs() <= 4.0 * (expected * (1.0 - expected) / 2000.0).sqrt() + 1e-3);
}

#[test]
fn t_matches_brute_force() {
    for (seed, sizes) in (0..20).zip([[2, 2], [2, 6], [5, 4], [32, 2]].iter().cycle()) {
        let grouping = Grouping::from_sizes(sizes);
        let whole = tied_values(grouping.n(), seed);
        let reference = Custom::new(ReferenceSet::labels(grouping.codes()), |labels| textbook_t(&whole, labels));
        let reference = reference.center(0.0).tolerance(1e-8);
        for values in disguises(&whole) {
            let groups = Groups::new(&values, &grouping).unwrap();
            for alternative in [Alternative::TwoSided, Alternative::Less, Alternative::Greater] {
                assert_agrees(&reference, Sides::Both, &Inference::exact().alternative(alternative), |inference| {
                    let outcome = TwoSample::from_groups(&groups).variant(TwoSampleVariant::Welch).test(inference);
                    outcome.map(|outcome| (outcome.statistic().unwrap(), outcome.p_value().unwrap().value())).unwrap()
                });
            }
        }
    }
}

#[test]
fn f_matches_brute_force() {
    for (seed, sizes) in (0..15).zip([&[2, 2, 2][..], &[3, 2, 3], &[4, 3]].iter().cycle()) {
        let grouping = Grouping::from_sizes(sizes);
        let whole = tied_values(grouping.n(), seed);
        let reference = Custom::new(ReferenceSet::labels(grouping.codes()), |labels| textbook_f(&whole, labels));
        let reference = reference.tolerance(1e-8);
        for values in disguises(&whole) {
            let groups = Groups::new(&values, &grouping).unwrap();
            assert_agrees(&reference, Sides::Upper, &Inference::exact(), |inference| {
                let outcome = Anova::new(&groups).variant(AnovaVariant::Welch).test(inference).unwrap();
                (outcome.statistic().unwrap(), outcome.p_value().unwrap().value())
            });
        }
    }
}

#[test]
fn a_seed_s_results_never_change() {
    // One design for each way of dealing.
    for (n, first, hits) in [(12, 4, 77.0), (40, 2, 72.0)] {
        let values: Vec<f64> = (0..n).map(|row| f64::from(row * row % 17)).collect();
        let test = TwoSample::new(&values[..first], &values[first..]).variant(TwoSampleVariant::Welch);
        assert_eq!(test.test(&Inference::resample(999).seed(7)).unwrap().p_value().unwrap().value(), hits / 1000.0);
    }
}

#[test]
fn splitting_finds_the_two_most_extreme_arrangements() {
    let values: Vec<f64> = (0..20).map(f64::from).collect();
    let test = TwoSample::new(&values[..10], &values[10..]).variant(TwoSampleVariant::Welch);
    let outcome = test.test(&Inference::default().method(Method::Splitting)).unwrap();
    assert!((outcome.p_value().unwrap().log10() - (2.0f64 / 184_756.0).log10()).abs() < 0.3);
}

#[test]
fn sums_of_squares_beyond_128_bits_keep_their_digits() {
    let mut first = vec![0.0; 400];
    first[0] = 1e18;
    let test = TwoSample::new(&first, &[0.0, 0.0, 1.0]).variant(TwoSampleVariant::Welch);
    assert!((test.test(&Inference::asymptotic()).unwrap().statistic().unwrap() - 1.0).abs() < 1e-12);
}

#[test]
fn a_group_of_one_and_blocks_are_refused() {
    let single = Groups::from_samples([&[1.0][..], &[2.0, 3.0, 5.0]]).unwrap();
    let test = Anova::new(&single).variant(AnovaVariant::Welch);
    assert!(test.test(&Inference::default()).unwrap_err().to_string().contains("in group '1'"));
    assert!(test.blocks(&Grouping::from_sizes(&[2, 2])).test(&Inference::default()).unwrap_err().is_wrong_call());
}
