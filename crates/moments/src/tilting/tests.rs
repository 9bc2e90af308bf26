//! The generating functions against brute force.

use permstat_core::Probability;

use super::*;
use crate::PowerSums;

fn orders(n: usize) -> Vec<Vec<usize>> {
    (0..n).fold(vec![Vec::new()], |orders, next| {
        let inserted = |order: &Vec<usize>, at| [&order[..at], &[next], &order[at..]].concat();
        orders.iter().flat_map(|order| (0..=next).map(move |at| inserted(order, at))).collect()
    })
}

/// Asserts that `law` has the function of these equally likely `values`.
fn assert_generates(law: &dyn Cumulant, values: &[f64]) {
    let sums = PowerSums::of(values);
    assert!((law.variance() / (sums.second / sums.n) - 1.0).abs() < 1e-10);
    for tilt in [-2.0, -0.001, 0.3, 1.5] {
        let weights = || values.iter().map(|value| (value - sums.mean, (tilt * (value - sums.mean)).exp()));
        let total: f64 = weights().map(|(_, weight)| weight).sum();
        let mean = weights().map(|(value, weight)| value * weight).sum::<f64>() / total;
        let tilted = law.tilted(tilt).unwrap();
        assert!((tilted.cumulant - (total / sums.n).ln()).abs() < 1e-9, "{tilt}");
        assert!((tilted.mean - mean).abs() < 1e-9, "{tilt}");
    }
}

#[test]
fn a_small_stratum_is_exact() {
    let x = [0.0, 0.0, 0.0, 1.0, 1.0, 4.0];
    let y = [-1.0, 0.5, 0.5, 2.0, 3.0, 7.0];
    let sum = |order: Vec<usize>| x.iter().zip(order).map(|(x, at)| x * y[at]).sum();
    let classes = |values: &[f64]| values.chunk_by(f64::eq).map(|run| (run[0], run.len() as f64)).collect::<Vec<_>>();
    let law = products(&classes(&x), &classes(&y), f64::INFINITY);
    assert_generates(&*law, &orders(6).into_iter().map(sum).collect::<Vec<f64>>());
}

#[test]
fn concordance_with_one_untied_variable_is_exact() {
    let x: [i32; 7] = [0, 0, 0, 1, 2, 2, 3];
    let s = |order: Vec<usize>| {
        let pairs = (0..7).flat_map(|j| (0..j).map(move |i| (i, j)));
        pairs.map(|(i, j)| f64::from((x[order[j]] - x[order[i]]).signum())).sum()
    };
    assert_generates(&UntiedConcordance::new(&[3, 1, 2, 1]), &orders(7).into_iter().map(s).collect::<Vec<f64>>());
}

#[test]
fn matched_pairs_have_the_binomial_tail_up_to_its_end() {
    let pair = [(0.0, 1.0), (1.0, 1.0)];
    let mut law = IndependentSum::default();
    law.add(products(&pair, &pair, 0.0), 100.0);
    let upper = |threshold, offset| tail(&law, Side::Upper, threshold, offset, Probability::ZERO).unwrap().value();
    // At least 90 heads in 100 tosses, at least 45, all, and more than all.
    assert!((upper(39.5, 0.5) / 1.5316e-17 - 1.0).abs() < 0.02);
    assert!((upper(-5.5, 0.5) - 0.8644).abs() < 1e-3);
    assert!((upper(50.0, 0.0) / 0.5f64.powi(100) - 1.0).abs() < 0.01);
    assert_eq!(upper(50.5, 0.0), 0.0);
}

#[test]
fn bins_keep_the_count_the_variance_and_an_outlier() {
    let classes: Vec<(f64, f64)> = (0..5000).map(|at| (f64::from(at).sqrt(), 2.0)).chain([(500.0, 1.0)]).collect();
    let bins = binned(&classes, 20);
    let [before, after] = [&classes, &bins].map(|classes| PowerSums::of_counted(classes.iter().copied()));
    assert!((10..=20).contains(&bins.len()));
    assert_eq!(after.n, before.n);
    assert!((after.mean - before.mean).abs() < 1e-9 && (after.second / before.second - 1.0).abs() < 1e-12);
    assert_eq!(bins[bins.len() - 1].1, 1.0);
}
