//! The choices of `auto`.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use permstat_moments::Normal;

use permstat_null::{
    Alternative, Custom, Grouping, Inference, Limits, Linear, Method, PValue, ReferenceSet, Scaled, Shape, Sides, Test,
};

/// The number of signs that are kept, less `penalty` if all are, as they were observed.
fn kept_signs(n: usize, penalty: f64) -> Custom<'static> {
    Custom::new(ReferenceSet::sign_flips(n), move |flips| match flips.iter().sum::<usize>() {
        0 => n as f64 - penalty,
        flipped => (n - flipped) as f64,
    })
}

fn chosen(test: Test) -> Method {
    test.run(&Inference::default().alternative(Alternative::Greater)).unwrap().method()
}

#[test]
fn the_work_decides() {
    let with_law = |shape| Test::new(shape, Sides::Both).asymptotic(0.5, Normal);
    let (small, large, slow) = (kept_signs(10, 5.0), kept_signs(60, 30.0), kept_signs(60, 30.0).work(1e6));
    assert_eq!(chosen(with_law(&small)), Method::Exact);
    assert_eq!(chosen(with_law(&large)), Method::Resample);
    assert_eq!(chosen(with_law(&large).prefer(Method::Asymptotic)), Method::Asymptotic);
    assert_eq!(chosen(with_law(&slow)), Method::Asymptotic);
    assert_eq!(chosen(with_law(&slow).distrust(Method::Asymptotic)), Method::Resample);
}

#[test]
fn an_unresolved_value_is_marked() {
    let shape = kept_signs(60, 0.0);
    let verdict = Test::new(&shape, Sides::Upper).without(Method::Splitting).run(&Inference::default()).unwrap();
    assert!(verdict.p_value().unwrap().is_upper_bound());
}

#[test]
fn an_explicit_method_is_never_swapped() {
    let shape = kept_signs(60, 0.0);
    let test = Test::new(&shape, Sides::Upper);
    assert!(test.run(&Inference::exact()).unwrap_err().to_string().contains("use the resample method"));
    assert!(test.run(&Inference::moments()).unwrap_err().is_wrong_call());
}

fn by_default(test: Test) -> PValue {
    test.run(&Inference::default()).unwrap().p_value().unwrap().clone()
}

/// Two variables of `n` values without ties, which are all but uncorrelated.
fn scattered(n: i64, value: impl Fn(i64) -> i64) -> Linear {
    let order = |factor: i64| Scaled::from_integers((0..n).map(|at| value(at * factor % n)).collect());
    Linear::new(&order(1), &order(7_919)).unwrap()
}

#[test]
fn a_large_sample_draws_nothing_unless_a_few_values_rule_it() {
    assert_eq!(by_default(Test::new(&scattered(60_000, |at| at), Sides::Both)).method(), Method::Moments);
    let with_outliers = scattered(60_000, |at| if at % 5_000 == 1 { 1 << 30 } else { at });
    let limit = with_outliers.departure().unwrap();
    assert!(limit.is_ruled_by_few() && !limit.fitted().is_within(999));
}

#[test]
fn a_preferred_law_is_left_where_zeros_make_it_lumpy() {
    let chosen_with = |zeros: i64| {
        let scores = (0..4_000).map(|at| if at < zeros { 0 } else { 1_000_000 + at }).collect();
        let groups = Grouping::from_labels((0..4_000).map(|at| at % 2));
        let shape = Linear::two_sample(&Scaled::from_integers(scores), &groups).unwrap();
        let test = Test::new(&shape, Sides::Both).asymptotic(shape.z(), Normal).prefer(Method::Asymptotic);
        test.without(Method::Exact).run(&Inference::default().resamples(99)).unwrap().method()
    };
    assert_eq!([chosen_with(2_000), chosen_with(3_960)], [Method::Asymptotic, Method::Resample]);
}

#[test]
fn an_approximation_replaces_a_bound_only_if_the_resamples_bear_it_out() {
    let shape = kept_signs(60, 0.0);
    let given = |z| by_default(Test::new(&shape, Sides::Upper).asymptotic(z, Normal).without(Method::Splitting));
    let rough = given(7.7);
    assert!(rough.is_rough() && !rough.is_upper_bound());
    assert_eq!((rough.method(), rough.resampled_bound()), (Method::Asymptotic, Some(1e-5)));
    // No hit in 99,999 rules out p = 0.001.
    let bound = given(3.1);
    assert!(bound.is_upper_bound() && bound.to_string().starts_with("< 1e-05 (99,999 resamples"));
}

#[test]
fn splitting_that_cannot_end_in_time_is_not_begun() {
    let tasks = Arc::new(Mutex::new(BTreeSet::new()));
    let seen = Arc::clone(&tasks);
    let limits = Limits::default().watch(move |progress| {
        seen.lock().unwrap().insert(progress.task);
        ControlFlow::Continue(())
    });
    let shape = kept_signs(3_000, 0.0);
    let test = Test::new(&shape, Sides::Upper).asymptotic(3_000f64.sqrt(), Normal);
    let verdict = test.run(&Inference::default().resamples(999).limits(limits)).unwrap();
    assert!(verdict.p_value().unwrap().is_rough());
    assert_eq!(*tasks.lock().unwrap(), BTreeSet::from(["resampling", "testing"]));
}
