//! A cache changes no result, whatever it holds.

use permstat::association::{KendallTau, Spearman};
use permstat::groups::{KruskalWallis, MannWhitney, WilcoxonSignedRank};
use permstat::resample::Stream;
use permstat::{Alternative, Groups, Inference, Limits, NullCache, TwoSided};

use crate::sample;

/// The printed results of several tests of `values`, with their p-values in full.
fn results(values: &[f64], inference: &Inference) -> Vec<String> {
    let (x, y) = values.split_at(values.len() / 2);
    let places: Vec<f64> = (0..x.len()).map(|place| place as f64).collect();
    let groups = Groups::from_samples([&x[..2], &x[2..], y]).unwrap();
    let upper = Inference::exact().limits(inference.settings().limits.clone());
    vec![
        format!("{:?}", MannWhitney::new(x, y).test(inference)),
        format!("{:?}", WilcoxonSignedRank::paired(x, y).test(inference)),
        format!("{:?}", Spearman::new(&places, y).test(inference)),
        format!("{:?}", KendallTau::new(&places, y).test(inference)),
        format!("{:?}", KruskalWallis::new(&groups).test(inference)),
        format!("{:?}", KruskalWallis::new(&groups).test(&upper)),
    ]
}

#[test]
fn each_tail_of_a_kept_law_is_that_of_a_single_count() {
    let exact = Inference::exact();
    let inferences = [
        exact.clone(),
        exact.clone().alternative(Alternative::Less),
        exact.clone().alternative(Alternative::Greater),
        exact.clone().two_sided(TwoSided::Doubled),
        exact.clone().two_sided(TwoSided::Likelihood),
        // Some counts are within these limits and some are not.
        exact.limits(Limits::default().max_work(4e3)),
    ];
    // The small one is emptied many times.
    let caches = [NullCache::new(), NullCache::with_max_memory(2e4)];
    let mut stream = Stream::new(1, 0);
    for distinct in [4, 9, 1 << 30] {
        let mut values = sample(&mut stream, 14, distinct);
        for _ in 0..8 {
            stream.shuffle(&mut values);
            for inference in &inferences {
                let alone = results(&values, inference);
                caches.iter().for_each(|cache| assert_eq!(results(&values, &inference.clone().cache(cache)), alone));
            }
        }
    }
    assert!(caches[0].memory() > 1e5 && caches[1].memory() <= 2e4);
}

#[test]
fn counts_beyond_128_bits_keep_their_last_digit() {
    let cached = Inference::exact().cache(&NullCache::new());
    let mut stream = Stream::new(2, 0);
    for distinct in [5, 1 << 30] {
        let mut values = sample(&mut stream, 140, distinct);
        for _ in 0..4 {
            stream.shuffle(&mut values);
            let test = MannWhitney::new(&values[..70], &values[70..]);
            assert_eq!(test.test(&cached), test.test(&Inference::exact()));
        }
    }
}
