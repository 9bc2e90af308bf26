//! Parts of a statistic of one's own, and parts that do not belong together.

use permstat::association::{KendallTau, KendallTauInterval};
use permstat::groups::TwoSample;
use permstat::null::{Custom, Sides, Test};
use permstat::resample::Stream;
use permstat::{Alternative, Inference, Part, ReferenceSet, TwoSided};

use crate::sample;

#[test]
fn any_cuts_give_the_whole_under_every_rule() {
    let mut stream = Stream::new(4, 0);
    for seed in 0..30 {
        // Skewed, so that the two tails differ, and without a centre.
        let values: Vec<f64> = sample(&mut stream, 9, 6).into_iter().map(f64::exp).collect();
        let first_sum = |labels: &[usize]| (0..9).filter(|&at| labels[at] == 0).map(|at| values[at]).sum();
        let shape = Custom::new(ReferenceSet::labels(&[0, 0, 0, 1, 1, 1, 1, 1, 1]), first_sum);
        let run = |inference: &Inference| Test::new(&shape, Sides::Both).run(inference);
        let plain = Inference::resample(99).seed(seed).keep_null_sample(seed == 0);
        for inference in
            [plain.clone().two_sided(TwoSided::Doubled), plain.clone().alternative(Alternative::Less), plain]
        {
            let mut cuts = [0, stream.below(100) as u64, stream.below(100) as u64, 99];
            cuts.sort_unstable();
            let parts: Vec<Part> =
                cuts.windows(2).rev().map(|ends| inference.part(ends[0]..ends[1], run).unwrap()).collect();
            assert_eq!(inference.combine(&parts, run), run(&inference));
        }
    }
}

#[test]
fn a_part_may_be_too_short_for_an_interval_of_its_own() {
    let mut stream = Stream::new(5, 0);
    let [x, y] = [(); 2].map(|()| sample(&mut stream, 15, 100));
    let run = |inference: &Inference| KendallTau::new(&x, &y).interval(KendallTauInterval::Bca).test(inference);
    let inference = Inference::resample(60);
    let parts = [0..1, 1..60].map(|range| inference.part(range, run).unwrap());
    assert_eq!(inference.combine(&parts, run).unwrap(), run(&inference).unwrap());
}

#[test]
fn parts_that_do_not_make_up_the_run_are_refused() {
    let x = [1.0, 4.0, 2.0, 8.0];
    let run = |inference: &Inference| TwoSample::new(&x, &[3.0, 5.0, 9.0]).test(inference);
    let other = |inference: &Inference| TwoSample::new(&x, &[3.0, 5.0, 7.0]).test(inference);
    let inference = Inference::resample(100);
    let part = |range| inference.part(range, run).unwrap();
    for (parts, fault) in [
        (vec![], "none has the resamples 0..100"),
        (vec![part(0..40), part(50..100)], "none has the resamples 40..50"),
        (vec![part(0..40), part(0..40), part(40..100)], "they overlap from resample 0"),
        (vec![part(0..40), inference.clone().seed(2).part(40..100, run).unwrap()], "another method, seed"),
        (vec![part(0..40), inference.part(40..100, other).unwrap()], "with these data and settings"),
        (vec![inference.part(0..100, other).unwrap()], "with these data and settings"),
        (vec![inference.clone().confidence(0.9).part(0..100, run).unwrap()], "with these data and settings"),
    ] {
        let error = inference.combine(&parts, run).unwrap_err().to_string();
        assert!(error.contains(fault), "{error}");
    }
    assert!(inference.part(90..101, run).is_err());
    assert!(Inference::default().part(0..10, run).unwrap_err().to_string().contains("need resample"));
}
