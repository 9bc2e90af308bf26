use permstat_core::{Adjustment, Alternative, Grouping, Limits, TwoSided, Variables, describe};
use permstat_moments::{Curve, Law, Moments, PowerSums};
use permstat_null::{Inference, Method};
use permstat_resample::Stream;

use super::{Mcc, MccScreen, MccVariant, kernels};

fn skewed(seed: u64, n: usize) -> Vec<f64> {
    let mut stream = Stream::new(seed, 0);
    (0..n).map(|_| (-100.0 * (1.0 - stream.uniform()).ln()).round() / 100.0).collect()
}

fn genotypes(seed: u64, n: usize) -> Vec<f64> {
    skewed(seed, n).iter().map(|value| value.floor().min(2.0)).collect()
}

fn p_value(test: &Mcc, inference: &Inference) -> f64 {
    test.test(inference).unwrap().p_value().unwrap().value()
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs(), "{found} is not {expected}");
}

/// Σ xy in every order of y.
fn all_sums(x: &[f64], y: &[f64]) -> Vec<f64> {
    let Some((first, rest)) = x.split_first() else { return vec![0.0] };
    let paired =
        |at: usize| all_sums(rest, &[&y[..at], &y[at + 1..]].concat()).into_iter().map(move |sum| sum + first * y[at]);
    (0..y.len()).flat_map(paired).collect()
}

#[test]
fn the_moments_within_blocks_are_those_of_all_orders() {
    let (x, y, blocks) = (skewed(1, 9), skewed(2, 9), Grouping::from_labels([1, 0, 1, 2, 0, 1, 0, 1, 1]));
    let [xs, ys] = [&x, &y].map(|values| blocks.split(values.iter().copied()));
    let sums = xs.iter().zip(&ys).fold(vec![0.0], |sums, (x, y)| {
        all_sums(x, y).iter().flat_map(|part| sums.iter().map(move |sum| sum + part)).collect()
    });
    let law = PowerSums::of(&sums);
    let squares = |parts: &[Vec<f64>]| parts.iter().map(|part| describe::sum_of_squares(part)).sum::<f64>();
    let outcome = Mcc::new(&x, &y).blocks(&blocks).test(&Inference::exact()).unwrap();
    assert_close(outcome.details().variance, law.second / law.n / squares(&xs) / squares(&ys), 1e-10);
    assert_close(outcome.details().skewness, law.third * law.n.sqrt() / law.second.powf(1.5), 1e-10);
    assert_close(outcome.details().excess_kurtosis, law.fourth * law.n / law.second.powi(2) - 3.0, 1e-10);
    let distance = (kernels::dot(&x, &y) - law.mean).abs() - 1e-9;
    let extreme = sums.iter().filter(|&sum| (sum - law.mean).abs() >= distance).count();
    assert_close(outcome.p_value().unwrap().value(), extreme as f64 / law.n, 1e-12);
}

#[test]
fn the_mixtures_are_those_of_their_definition() {
    let (n, blocks) = (24, Grouping::from_labels((0..24).map(|at| at % 3)));
    let (mut x, y) = (genotypes(3, n), skewed(4, n));
    x[7] = 400.0;
    let [xs, ys] = [&x, &y].map(|values| -> Vec<Vec<f64>> {
        blocks.split(values.iter().copied()).iter().map(|part| describe::centered(part)).collect()
    });
    let observed: f64 = xs.iter().zip(&ys).map(|(x, y)| kernels::dot(x, y)).sum();
    let tail = |i: usize, j: usize| {
        let (own, i) = (i % 3, i / 3);
        let rest = |parts: &[Vec<f64>], block: usize, at: usize| {
            let part = &parts[block];
            PowerSums::of(&if block == own { [&part[..at], &part[at + 1..]].concat() } else { part.clone() })
        };
        let moments: Moments = (0..3).map(|block| Moments::linear(&rest(&xs, block, j), &rest(&ys, block, i))).sum();
        Curve::four_moments(&moments).upper_tail(observed - xs[own][j] * ys[own][i]).value()
    };
    let given = |i: usize| (0..8).map(|j| tail(i, j)).sum::<f64>() / 8.0;
    let residuals: Vec<f64> = (0..n).map(|i| ys[i % 3][i / 3]).collect();
    let distance = |i: &usize| (residuals[*i] - describe::median(&residuals)).abs();
    let referent = (0..n).max_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();

    let (test, greater) = (Mcc::new(&x, &y).blocks(&blocks), Inference::moments().alternative(Alternative::Greater));
    assert_close(p_value(&test.clone().variant(MccVariant::One), &greater), given(referent), 1e-8);
    assert_close(p_value(&test.variant(MccVariant::All), &greater), (0..n).map(given).sum::<f64>() / n as f64, 1e-8);
}

#[test]
fn a_mixture_of_atoms_is_exact() {
    let (x, y) = ([0.1, 0.7, 0.3], [1.3, 2.9, 0.2]);
    for alternative in [Alternative::Greater, Alternative::Less, Alternative::TwoSided] {
        let exact = p_value(&Mcc::new(&x, &y), &Inference::exact().alternative(alternative));
        let mixed = p_value(&Mcc::new(&x, &y).variant(MccVariant::One), &Inference::moments().alternative(alternative));
        assert_close(mixed, exact, 1e-12);
    }
}

#[test]
fn the_units_do_not_matter() {
    let (x, y) = (genotypes(5, 50), skewed(6, 50));
    let expected = Mcc::new(&x, &y).test(&Inference::default()).unwrap();
    for (origin, unit) in [(1e9, 1.0), (0.0, 1e300), (0.0, 1e-300)] {
        let moved: Vec<f64> = x.iter().map(|value| origin + unit * value).collect();
        let found = Mcc::new(&moved, &y).test(&Inference::default()).unwrap();
        assert_close(found.p_value().unwrap().value(), expected.p_value().unwrap().value(), 1e-10);
        assert_close(found.interval().unwrap().high * unit, expected.interval().unwrap().high, 1e-10);
    }
}

#[test]
fn the_ends_of_the_interval_are_just_rejected() {
    let (x, y, age) = (skewed(7, 30), skewed(8, 30), skewed(9, 30));
    let (blocks, covariates) = (Grouping::from_sizes(&[12, 18]), Variables::single(&age).unwrap());
    let inference = Inference::moments().two_sided(TwoSided::Doubled).confidence(0.9);
    let interval =
        Mcc::new(&x, &y).blocks(&blocks).covariates(&covariates).test(&inference).unwrap().interval().unwrap();
    for slope in [interval.low, interval.high] {
        let rest: Vec<f64> = x.iter().zip(&y).map(|(x, y)| y - slope * x).collect();
        assert_close(p_value(&Mcc::new(&x, &rest).blocks(&blocks).covariates(&covariates), &inference), 0.1, 1e-8);
    }
}

#[test]
fn auto_refines_the_far_tail() {
    let x = genotypes(10, 60);
    let y: Vec<f64> = skewed(11, 60).iter().zip(&x).map(|(noise, x)| (2.0 * noise + 3.0 * x).round()).collect();
    let test = Mcc::new(&x, &y).continuity_offset(0.5);
    let (refined, exact) = (test.test(&Inference::default()).unwrap(), p_value(&Mcc::new(&x, &y), &Inference::exact()));
    assert!(exact < 1e-6 && refined.method() == Method::Saddlepoint && refined.warnings().is_empty());
    assert_close(refined.p_value().unwrap().value(), exact, 0.05);
    assert_eq!(test.test(&Inference::moments()).unwrap().warnings().len(), 1);
    let blocks = Grouping::from_sizes(&[30, 30]);
    assert_eq!(test.blocks(&blocks).test(&Inference::default()).unwrap().details().variant, Some("one"));
}

#[test]
fn a_redundant_covariate_changes_nothing_and_an_explained_predictor_is_refused() {
    let (x, y, age) = (skewed(12, 20), skewed(13, 20), skewed(14, 20));
    let months: Vec<f64> = age.iter().map(|age| 12.0 * age + 1e5).collect();
    let (one, both) = (Variables::single(&age).unwrap(), Variables::from_columns(&[&age, &months]).unwrap());
    let run = |x, covariates| Mcc::new(x, &y).covariates(covariates).test(&Inference::asymptotic());
    assert_eq!(run(&x, &both).unwrap().details(), run(&x, &one).unwrap().details());
    assert!(run(&months, &one).unwrap_err().to_string().contains("once the covariates are taken out"));
}

#[test]
fn a_row_is_the_test_of_the_complete_samples_in_any_batch() {
    let (n, y, age) = (37, skewed(15, 37), skewed(16, 37));
    let (blocks, covariates) = (Grouping::from_labels((0..n).map(|at| at % 4)), Variables::single(&age).unwrap());
    let mut values = genotypes(17, 40 * n);
    (0..values.len()).step_by(53).for_each(|at| values[at] = f64::NAN);
    let labels: Vec<String> = (0..40).map(|at| at.to_string()).collect();
    let inference = Inference::default().confidence(0.9);
    let screen = |batch: usize| {
        let mut stream =
            MccScreen::from_response(&y).blocks(&blocks).covariates(&covariates).stream(&inference).unwrap();
        labels
            .chunks(batch)
            .zip(values.chunks(batch * n))
            .for_each(|(labels, values)| stream.push(labels, values).unwrap());
        stream.finish().unwrap()
    };
    let outcome = screen(40);
    assert_eq!(outcome.rows(), screen(7).rows());
    for (row, x) in outcome.rows().iter().zip(values.chunks(n)) {
        let kept: Vec<usize> = (0..n).filter(|&at| !x[at].is_nan()).collect();
        let [x, y, age] = [x, &y, &age].map(|values| kept.iter().map(|&at| values[at]).collect::<Vec<f64>>());
        let (blocks, covariates) =
            (Grouping::from_labels(kept.iter().map(|at| at % 4)), Variables::single(&age).unwrap());
        let alone = Mcc::new(&x, &y).blocks(&blocks).covariates(&covariates).test(&inference).unwrap();
        assert_eq!(row.details().n, kept.len());
        assert_close(row.p_value().unwrap().value(), alone.p_value().unwrap().value(), 1e-9);
        assert_close(row.interval().unwrap().high, alone.interval().unwrap().high, 1e-9);
    }
}

#[test]
fn untested_features_stay_out_of_the_family() {
    let (y, gap) = ([1.0, 1.0, 1.0, 4.0, 2.0], f64::NAN);
    let features = [[0.0, 1.0, 0.0, 3.0, 2.0], [0.1; 5], [gap; 5], [1.0, 2.0, 3.0, gap, gap]];
    let mut stream = MccScreen::from_response(&y).stream(&Inference::exact().adjust(Adjustment::Holm)).unwrap();
    assert!(stream.push(&["e"], &[0.0, 1.0, f64::INFINITY, 0.0, 0.0]).is_err() && stream.push(&["f"], &[0.0]).is_err());
    stream.push(&["a", "b", "c", "d"], features.as_flattened()).unwrap();
    let outcome = stream.finish().unwrap();
    assert_eq!((outcome.details().untested, outcome.details().incomplete), (3, 2));
    assert_eq!(outcome.rows()[0].p_adjusted().unwrap(), 0.05);
}

#[test]
fn what_cannot_be_done_is_refused() {
    let (x, y, blocks) = (skewed(18, 80), skewed(19, 80), Grouping::from_sizes(&[40, 40]));
    let (test, saddlepoint) = (Mcc::new(&x, &y), Inference::default().method(Method::Saddlepoint));
    let is_wrong_call = |test: Mcc, inference: &Inference| test.test(inference).unwrap_err().is_wrong_call();
    assert!(is_wrong_call(test.clone().blocks(&blocks), &saddlepoint));
    assert!(is_wrong_call(test.clone().variant(MccVariant::One), &Inference::exact()));
    assert!(is_wrong_call(test.clone().continuity_offset(-1.0), &Inference::default()));
    assert!(is_wrong_call(test.clone(), &Inference::moments().two_sided(TwoSided::Likelihood)));
    assert!(!is_wrong_call(test.clone(), &saddlepoint));
    for x in [&[][..], &[1.0, 2.0], &[0.1; 9], &[1.0, f64::NAN, 2.0]] {
        assert!(!is_wrong_call(Mcc::new(x, &y[..x.len()]), &Inference::default()));
    }
    let limited = Inference::moments().limits(Limits::default().max_work(1e6));
    assert!(test.variant(MccVariant::All).test(&limited).unwrap_err().is_beyond_reach());
}

#[test]
fn vector_instructions_change_no_bit() {
    let passes = {
        #[inline(always)]
        |mut values: Vec<f64>| {
            let scale = kernels::scale(&values).unwrap();
            kernels::center(&mut values, scale);
            kernels::powers(&values)
        }
    };
    for n in [1, 7, 8, 1003] {
        assert_eq!(
            permstat_resample::vectorized(
                #[inline(always)]
                || passes(skewed(20, n))
            ),
            passes(skewed(20, n))
        );
    }
}
