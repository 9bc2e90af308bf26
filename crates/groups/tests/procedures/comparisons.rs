use permstat_core::{Alternative, Groups};
use permstat_null::{Inference, Outcome};

use permstat_groups::*;

fn tied() -> Groups<'static> {
    let samples = [&[1.0, 2.0, 2.0, 4.0][..], &[2.0, 4.0, 5.0], &[4.0, 5.0, 5.0, 7.0]];
    Groups::from_labelled(["a", "b", "c"].into_iter().zip(samples)).unwrap()
}

fn assert_close<D>(exact: &Outcome<D>, sampled: &Outcome<D>) {
    for (exact, sampled) in exact.rows().iter().zip(sampled.rows()) {
        let p = exact.p_adjusted().unwrap();
        let error = (p * (1.0 - p) / 20_000.0).sqrt();
        assert!((sampled.p_adjusted().unwrap() - p).abs() <= 5.0 * error, "{}", exact.label());
    }
}

#[test]
fn the_counted_and_the_sampled_laws_agree_under_ties() {
    let groups = tied();
    for alternative in [Alternative::TwoSided, Alternative::Greater, Alternative::Less] {
        let [exact, sampled] = [Inference::exact(), Inference::resample(20_000)].map(|i| i.alternative(alternative));
        for test in [SteelDwass::new(&groups), SteelDwass::new(&groups).control("b")] {
            assert_close(&test.test(&exact).unwrap(), &test.test(&sampled).unwrap());
        }
        let test = Nemenyi::new(&groups).control("b");
        assert_close(&test.test(&exact).unwrap(), &test.test(&sampled).unwrap());
    }
}

#[test]
fn one_treatment_is_a_two_sample_test() {
    let groups = Groups::from_labelled([("a", [1.0, 2.0, 2.0, 4.0]), ("b", [2.0, 4.0, 5.0, 5.0])]).unwrap();
    let ranks = permstat_groups::MannWhitney::from_groups(&groups).test(&Inference::exact()).unwrap();
    assert_eq!(SteelDwass::new(&groups).test(&Inference::exact()).unwrap().p_value(), ranks.p_value());
    assert_eq!(Nemenyi::new(&groups).test(&Inference::exact()).unwrap().p_value(), ranks.p_value());

    let closed = AnovaPosthoc::new(&groups).control("a").adjust(PairAdjustment::Closed);
    let outcome = closed.test(&Inference::exact()).unwrap();
    assert_eq!(outcome.rows()[0].p_adjusted().unwrap(), outcome.rows()[0].p_value().unwrap().value());
}
