//! The linear shapes against enumeration, and their methods against each other.

use permstat_core::Scaled;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use permstat_null::{
    Alternative, Custom, Grouping, Inference, Linear, Method, ReferenceSet, Shape, Sides, SignFlips, Test,
};

const ALTERNATIVES: [Alternative; 3] = [Alternative::Less, Alternative::Greater, Alternative::TwoSided];

fn p(shape: &dyn Shape, method: Method, alternative: Alternative) -> f64 {
    let inference = Inference::default().method(method).alternative(alternative);
    Test::new(shape, Sides::Both).run(&inference).unwrap().p_value().unwrap().value()
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn rounded_scores_in_strata_tie_as_the_true_ones(data in prop::collection::vec((0i32..3, -3i32..4, 0usize..2), 2..8)) {
        let x: Vec<f64> = data.iter().map(|row| row.0.into()).collect();
        let y: Vec<f64> = data.iter().map(|row| row.1.into()).collect();
        let blocks = Grouping::from_labels(data.iter().map(|row| row.2));
        let irrational = |values: &[f64]| {
            Scaled::rounded(&values.iter().map(|value| value * 2f64.sqrt() + 0.3).collect::<Vec<_>>()).unwrap()
        };
        let shape = Linear::new(&irrational(&x), &irrational(&y)).unwrap().within(&blocks).unwrap();
        let total = |values: &[f64], block: &[usize]| block.iter().map(|&i| values[i]).sum::<f64>();
        let mean: f64 = blocks.members().iter().map(|block| total(&x, block) * total(&y, block) / block.len() as f64).sum();
        let set = ReferenceSet::permutations(x.len()).within(&blocks).unwrap();
        for alternative in ALTERNATIVES {
            let enumerated = Custom::new(set.clone(), |order| {
                let deviation = order.iter().zip(&x).map(|(&j, x)| x * y[j]).sum::<f64>() - mean;
                100.0 + alternative.choose(deviation.abs(), deviation, -deviation)
            });
            prop_assert_eq!(p(&shape, Method::Exact, alternative), p(&enumerated, Method::Exact, Alternative::Greater));
        }
    }
}

#[test]
fn the_methods_agree() {
    let values: Vec<f64> = (0..40).map(|i| f64::from(i * i * 7 % 23 + i / 6 - 11)).collect();
    let scores = Scaled::new(&values).unwrap();
    let two_sample = Linear::two_sample(&scores, &Grouping::from_sizes(&[15, 25])).unwrap();
    for shape in [&two_sample as &dyn Shape, &SignFlips::new(&scores)] {
        for alternative in ALTERNATIVES {
            let exact = p(shape, Method::Exact, alternative);
            for (method, error) in [(Method::Resample, 0.015), (Method::Moments, 0.015), (Method::Saddlepoint, 0.003)] {
                let found = p(shape, method, alternative);
                assert!((found - exact).abs() < error, "{method:?}: {found} for {exact}");
            }
        }
    }
}

#[test]
fn the_saddlepoint_is_exact_for_separated_groups() {
    let scores = Scaled::rounded(&(1..=30).map(|i| f64::from(i).sqrt()).collect::<Vec<_>>()).unwrap();
    let shape = Linear::two_sample(&scores, &Grouping::from_sizes(&[15, 15])).unwrap();
    assert!((p(&shape, Method::Saddlepoint, Alternative::Less) * 155_117_520.0 - 1.0).abs() < 1e-9);
}
