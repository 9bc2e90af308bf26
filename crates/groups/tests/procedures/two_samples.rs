//! The intervals against the tests that they invert, and degenerate data.

use permstat_core::{Alternative, Grouping, Groups, Result, TwoSided};
use permstat_null::{Inference, Method, Outcome};

use permstat_groups::*;

const X: [f64; 9] = [5.13, 6.37, 4.81, 7.02, 5.96, 3.35, 8.48, 6.64, 5.29];
const Y: [f64; 7] = [4.2, 4.871, 3.905, 5.033, 4.447, 6.118, 2.764];

/// The test rejects just outside each end of its interval, and not just inside.
fn assert_inverts<D>(method: &Inference, test: impl Fn(f64, &Inference) -> Result<Outcome<D>>) {
    let method = method.clone().confidence(0.9);
    let inferences = [
        method.clone().two_sided(TwoSided::Doubled),
        method.clone().alternative(Alternative::Greater),
        method.alternative(Alternative::Less),
    ];
    for inference in inferences {
        let outcome = test(0.0, &inference).unwrap();
        let interval = outcome.interval().unwrap();
        let ends = [(interval.low, -1e-6), (interval.high, 1e-6)];
        let bounded: Vec<_> = ends.into_iter().filter(|end| end.0.is_finite()).collect();
        assert_eq!(bounded.len(), outcome.alternative().unwrap().choose(2, 1, 1));
        let p = |mu: f64| test(mu, &inference).unwrap().p_value().unwrap().value();
        for (end, outwards) in bounded {
            assert!(p(end + outwards) <= 0.1 && p(end - outwards) > 0.1, "{inference:?} at {end}");
        }
    }
}

#[test]
fn an_interval_holds_the_shifts_that_are_not_rejected() {
    for method in [Inference::exact(), Inference::asymptotic()] {
        assert_inverts(&method, |mu, inference| MannWhitney::new(&X, &Y).mu(mu).test(inference));
        assert_inverts(&method, |mu, inference| WilcoxonSignedRank::new(&X).mu(mu).test(inference));
    }
    for method in [Inference::exact(), Inference::resample(999), Inference::asymptotic()] {
        assert_inverts(&method, |mu, inference| TwoSample::new(&X, &Y).mu(mu).test(inference));
        assert_inverts(&method, |mu, inference| OneSample::new(&Y).mu(mu).test(inference));
    }
}

#[test]
fn small_samples_have_unbounded_intervals() {
    let inference = Inference::default().confidence(0.95);
    let ranks = MannWhitney::new(&X[..2], &Y[..3]).test(&inference).unwrap();
    let means = OneSample::new(&X[..5]).test(&inference).unwrap();
    for interval in [ranks.interval().unwrap(), means.interval().unwrap()] {
        assert_eq!((interval.low, interval.high), (f64::NEG_INFINITY, f64::INFINITY));
    }
}

#[test]
fn constant_data_have_a_p_value_of_one_or_no_ranks() {
    for method in [Method::Exact, Method::Resample, Method::Moments, Method::Saddlepoint, Method::Asymptotic] {
        let inference = Inference::default().method(method).confidence(0.5);
        let two = TwoSample::new(&[2.0; 3], &[2.0; 4]).test(&inference).unwrap();
        let one = OneSample::new(&[2.0; 4]).mu(2.0).test(&inference).unwrap();
        assert_eq!([two.p_value().unwrap().value(), one.p_value().unwrap().value()], [1.0; 2]);
    }
    assert!(MannWhitney::new(&[2.0; 3], &[2.0; 4]).test(&Inference::default()).is_err());
    assert!(WilcoxonSignedRank::paired(&X, &X).test(&Inference::default()).is_err());
}

#[test]
fn bad_input_is_named() {
    let inference = Inference::default();
    let error = MannWhitney::new(&X, &[1.0, f64::NAN]).names("a", "b").test(&inference).unwrap_err();
    assert!(error.to_string().contains("group 'b'"), "{error}");
    assert!(TwoSample::new(&X, &[]).test(&inference).is_err());
    assert!(OneSample::paired(&X, &Y).test(&inference).is_err());
    assert!(OneSample::paired(&[1.7e308], &[-1.7e308]).test(&inference).is_err());
    assert!(TwoSample::new(&X, &Y).mu(f64::NAN).test(&inference).unwrap_err().is_wrong_call());
    let groups = Groups::from_samples([&X[..], &Y[..]]).unwrap();
    assert!(VanElteren::new(&groups, groups.grouping()).test(&inference).is_err());
}

#[test]
fn one_block_is_the_mann_whitney_test() {
    let (groups, block) = (Groups::from_samples([&X[..], &Y[..]]).unwrap(), Grouping::from_sizes(&[16]));
    let plain = MannWhitney::from_groups(&groups).test(&Inference::exact()).unwrap();
    for variant in [VanElterenVariant::VanElteren, VanElterenVariant::Wilcoxon, VanElterenVariant::Aligned] {
        let blocked = VanElteren::new(&groups, &block).variant(variant).test(&Inference::exact()).unwrap();
        assert_eq!((blocked.p_value(), blocked.estimate()), (plain.p_value(), plain.estimate()));
    }
}
