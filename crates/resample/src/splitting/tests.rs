use std::ops::ControlFlow;

use permstat_core::combinatorics::ln_factorial;
use permstat_core::{Error, Grouping, Limits, ReferenceSet};

use super::moves::Moves;
use super::*;
use crate::Stream;

fn ln_choose(n: u64, k: u64) -> f64 {
    ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k)
}

/// The sum of the first `places` entries, whose tail begins at `bound`.
fn leading(places: usize, bound: usize) -> impl Fn(&[usize]) -> f64 + Copy {
    move |entries| match entries[..places].iter().sum::<usize>() {
        sum if sum >= bound => f64::INFINITY,
        sum => sum as f64,
    }
}

fn assert_near(estimate: Estimate, ln: f64) {
    let error = (estimate.probability().ln() - ln).abs() / std::f64::consts::LN_10;
    assert!(!estimate.is_upper_bound() && error < 3.5 * estimate.log10_standard_error(), "{estimate:?} for {ln}");
}

#[test]
fn the_moves_visit_every_arrangement_equally() {
    let blocks = Grouping::from_labels([1, 2, 1, 2, 1, 2, 2, 2, 3]);
    let set = ReferenceSet::labels(&[0, 0, 1, 1, 2, 0, 0, 2, 1]).within(&blocks).unwrap();
    let moves = Moves::new(&set);
    let mut arrangement = set.observed().to_vec();
    let mut stream = Stream::new(1, 0);
    let mut movers = moves.movers(&arrangement);
    let mut visits = std::collections::BTreeMap::new();
    for _ in 0..5000 * set.size() as usize {
        if let Some(step) = moves.propose(&arrangement, &movers, &mut stream) {
            moves.toggle(step, &mut arrangement);
            moves.keep(step, &mut movers);
        }
        *visits.entry(arrangement.clone()).or_insert(0) += 1;
    }
    assert_eq!(visits.len() as f64, set.size());
    assert!(visits.values().all(|count| (4500..5500).contains(count)), "{visits:?}");
}

#[test]
fn the_standard_error_is_honest_on_a_tied_statistic() {
    // The hypergeometric law has 21 values here.
    let set = ReferenceSet::labels(Grouping::from_sizes(&[20, 20]).codes());
    let exact = (18..=20).map(|k| (2.0 * ln_choose(20, k) - ln_choose(40, 20)).exp()).sum::<f64>().log10();
    let z = |seed| {
        let estimate = Splitting::new(seed).population(100).tail(&Climb::new(&set, 20.0), || leading(20, 18)).unwrap();
        (estimate.probability().log10() - exact) / estimate.log10_standard_error()
    };
    let scores: Vec<f64> = (0..100).map(z).collect();
    let mean = scores.iter().sum::<f64>() / 100.0;
    let square = scores.iter().map(|z| z * z).sum::<f64>() / 100.0;
    assert!(mean.abs() < 0.35 && (0.5..1.5).contains(&square), "{mean} {square}");
}

/// The number of heads, whose tail begins at a bound.
struct Heads(usize);

impl Heads {
    fn height(&self, heads: usize) -> f64 {
        if heads >= self.0 { f64::INFINITY } else { heads as f64 }
    }
}

impl Height for Heads {
    type Summary = usize;

    fn measure(&mut self, tosses: &[usize]) -> (f64, usize) {
        let heads = tosses.iter().sum();
        (self.height(heads), heads)
    }

    fn update(&mut self, tosses: &[usize], [at, _]: [usize; 2], heads: &mut usize, accept: impl FnOnce(f64) -> bool) {
        let next = *heads + 2 * tosses[at] - 1;
        if accept(self.height(next)) {
            *heads = next;
        }
    }
}

#[test]
fn small_steps_do_not_leave_the_population_huddled_at_the_level() {
    let set = ReferenceSet::sign_flips(10_000);
    let exact = (5700..6000).map(|heads| (ln_choose(10_000, heads) - set.ln_size()).exp()).sum::<f64>();
    let climb = Climb::new(&set, 1e4).update_work(5.0);
    assert_near(Splitting::new(1).population(64).tail(&climb, || Heads(5700)).unwrap(), exact.ln());
}

#[test]
fn a_seed_s_result_never_changes() {
    let set = ReferenceSet::labels(Grouping::from_sizes(&[30, 20]).codes());
    let estimate = Splitting::new(7).population(200).tail(&Climb::new(&set, 20.0), || leading(20, 18)).unwrap();
    assert_eq!(
        format!("{:.9} {:.9}", estimate.probability().log10(), estimate.log10_standard_error()),
        "-8.691975352 0.170766702"
    );
}

#[test]
fn two_tails_add_up_and_an_empty_one_adds_nothing() {
    let set = ReferenceSet::sign_flips(30);
    let side = |sign: f64, bound: f64| {
        move |flips: &[usize]| match sign * (flips.iter().sum::<usize>() as f64 - 15.0) {
            distance if distance >= bound => f64::INFINITY,
            distance => distance,
        }
    };
    let splitting = Splitting::new(3).population(1000);
    let climb = Climb::new(&set, 20.0);
    let one = 31f64.ln() - set.ln_size();
    assert_near(splitting.tails(&climb, || side(1.0, 14.0), || side(-1.0, 14.0)).unwrap(), one + 2f64.ln());
    assert_near(splitting.tails(&climb, || side(1.0, 14.0), || side(-1.0, 16.0)).unwrap(), one);
}

#[test]
fn a_climb_that_ends_early_gives_a_bound() {
    let set = ReferenceSet::sign_flips(200);
    let climb = Climb::new(&set, 20.0);
    let splitting = Splitting::new(1).population(64);
    let short = splitting.clone().limits(Limits::default().max_work(1e7)).tail(&climb, || leading(200, 200)).unwrap();
    assert!(short.is_upper_bound() && (-50.0..-5.0).contains(&short.probability().log10()), "{short:?}");
    let needle = |flips: &[usize]| if flips.contains(&1) { 0.0 } else { f64::INFINITY };
    let flat = splitting.tail(&climb, || needle).unwrap();
    assert!(flat.is_upper_bound() && flat.probability().value() == 1.0, "{flat:?}");
}

#[test]
fn a_set_of_one_arrangement_is_all_tail() {
    for set in [ReferenceSet::labels(&[1, 1]), ReferenceSet::labels(&[]), ReferenceSet::sign_flips(0)] {
        let estimate = Splitting::new(1).tail(&Climb::new(&set, 1.0), || leading(0, 0)).unwrap();
        assert_eq!((estimate.probability().value(), estimate.log10_standard_error()), (1.0, 0.0));
    }
}

#[test]
fn the_limits_and_the_settings_are_checked() {
    let set = ReferenceSet::sign_flips(100);
    let error = |splitting: Splitting| splitting.tail(&Climb::new(&set, 50.0), || leading(100, 100)).unwrap_err();
    assert!(error(Splitting::new(1).population(3)).is_wrong_call());
    assert!(error(Splitting::new(1).population(u64::MAX)).is_beyond_reach());
    assert!(error(Splitting::new(1).limits(Limits::default().max_work(1e4))).is_beyond_reach());
    assert_eq!(error(Splitting::new(1).limits(Limits::default().watch(|_| ControlFlow::Break(())))), Error::Cancelled);
}
