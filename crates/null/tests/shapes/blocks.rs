use permstat_core::{Grouping, Limits, ReferenceSet, Tail, TwoSided};
use permstat_exact::Counting;
use permstat_resample::Resampling;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use permstat_null::Blocks;
use permstat_null::{Arrangements, Piece, Shape};

const TAILS: [Tail; 3] = [Tail::Upper, Tail::Lower, Tail::Both(TwoSided::Distance)];

fn root_cost((first, a): (usize, usize), (second, b): (usize, usize)) -> f64 {
    ((2 * a + first).abs_diff(b + second) as f64).sqrt()
}

/// The shape with one of the four costs, for the scores of one block after another.
fn shape(cost: usize, codes: &[usize], n: usize) -> Blocks {
    let blocks: Vec<&[usize]> = codes.chunks(n).collect();
    let tenths = |block: &&[usize]| block.iter().map(|&code| code as f64 / 10.0).collect();
    let scores: Vec<Vec<f64>> = blocks.iter().map(tenths).collect();
    match cost {
        0 => Blocks::squared_differences(&scores, None),
        1 => Blocks::absolute_differences(&scores, None),
        2 => Blocks::unanimity(&blocks, None),
        _ => Blocks::with_cost(&blocks, None, root_cost, &Limits::default()),
    }
    .unwrap()
}

fn disagreement(cost: usize, codes: &[usize], n: usize) -> f64 {
    let of_object = |object: usize| {
        let scores: Vec<(usize, usize)> = codes[object..].iter().copied().step_by(n).enumerate().collect();
        let pairs = scores.iter().flat_map(|&b| scores[..b.0].iter().map(move |&a| (a, b)));
        let distances = pairs.clone().map(|(a, b)| a.1.abs_diff(b.1) as f64 / 10.0);
        match cost {
            0 => distances.map(|distance| distance * distance).sum(),
            1 => distances.sum(),
            2 => f64::from(distances.sum::<f64>() > 0.0),
            _ => pairs.map(|(a, b)| root_cost(a, b)).sum::<f64>(),
        }
    };
    (0..n).map(of_object).sum()
}

/// T in every arrangement that leaves the first block alone.
fn enumerated(cost: usize, codes: &[usize], n: usize) -> Vec<f64> {
    let blocks = Grouping::from_sizes(&vec![n; codes.len() / n - 1]);
    let set = ReferenceSet::labels(&codes[n..]).within(&blocks).unwrap();
    let of_piece = |piece: Piece| {
        let mut values = Vec::new();
        piece.for_each(|rest| values.push(disagreement(cost, &[&codes[..n], rest].concat(), n)));
        Ok(values)
    };
    let mut all = Vec::new();
    Arrangements::all(&set, 100.0, &Limits::default()).unwrap().pieces(1, of_piece, |more| all.extend(more)).unwrap();
    all
}

fn designs() -> impl Strategy<Value = (Vec<usize>, usize)> {
    let sizes = prop::sample::select(vec![(2, 2), (7, 2), (6, 2), (4, 3), (5, 3), (3, 5), (4, 4), (2, 8)]);
    (sizes, 2..7usize).prop_flat_map(|((n, blocks), codes)| (prop::collection::vec(0..codes, n * blocks), Just(n)))
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_engines_agree_with_enumeration((codes, n) in designs(), cost in 0..4usize) {
        let (shape, all) = (shape(cost, &codes, n), enumerated(cost, &codes, n));
        let average = |term: &dyn Fn(f64) -> f64| all.iter().map(|&value| term(value)).sum::<f64>() / all.len() as f64;
        let (observed, mean) = (disagreement(cost, &codes, n), average(&|value| value));
        prop_assert!((shape.disagreement() - observed).abs() < 1e-9);
        prop_assert!((shape.expected_disagreement() - mean).abs() < 1e-9);
        for tail in TAILS {
            let extremity = |value: f64| match tail {
                Tail::Upper => -value,
                Tail::Lower => value,
                Tail::Both(_) => (value - mean).abs(),
            };
            let expected = average(&|value| f64::from(extremity(value) >= extremity(observed) - 1e-9));
            prop_assert!((shape.exact(tail, &Counting::default()).unwrap().value() - expected).abs() < 1e-12);
            let sampled = shape.resample(tail, &Resampling::new(400)).unwrap();
            prop_assert!((sampled.hits() as f64 / 400.0 - expected).abs() < 0.11);
        }
        let moments = shape.agreement_moments(&Limits::default()).unwrap().affine(-mean, mean);
        prop_assert!((moments.variance() - average(&|value| (value - mean).powi(2))).abs() < 1e-9);
        let third = moments.skewness() * moments.variance().powf(1.5);
        prop_assert!((third - average(&|value| (value - mean).powi(3))).abs() < 1e-8);
    }
}

#[test]
fn counts_stand_for_repeated_objects() {
    let counted = Blocks::squared_differences(&[[1.0, 2.0, 4.0], [1.0, 4.0, 2.0]], Some(&[2, 0, 3])).unwrap();
    let repeated = Blocks::squared_differences(&[[1.0, 1.0, 4.0, 4.0, 4.0], [1.0, 1.0, 2.0, 2.0, 2.0]], None).unwrap();
    assert!((counted.agreement() - repeated.agreement()).abs() < 1e-15);
    assert_eq!(counted.exact(Tail::Upper, &Counting::default()).unwrap().to_string(), "1/10");
}

#[test]
fn long_decimals_keep_their_ties() {
    let thirds = [[1.0, 2.0, 3.0, 5.0], [2.0, 1.0, 4.0, 3.0], [1.0, 3.0, 2.0, 4.0]];
    let scaled = thirds.map(|block| block.map(|score| (score - 2.0001) * 1e4 / 3.0));
    for build in [Blocks::squared_differences, Blocks::absolute_differences] {
        let share = |scores: &[[f64; 4]]| build(scores, None).unwrap().exact(Tail::Upper, &Counting::default());
        assert_eq!(share(&scaled).unwrap().to_string(), share(&thirds).unwrap().to_string());
    }
}
