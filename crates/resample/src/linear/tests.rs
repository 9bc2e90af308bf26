//! The samplers' uniformity, and the results of a seed.

use std::collections::BTreeMap;

use super::subsets::Subsets;
use super::*;
use crate::Stream;

fn assert_uniform<T: Ord>(outcomes: u64, mut draw: impl FnMut(&mut Stream) -> T) {
    let mut counts = BTreeMap::new();
    for number in 0..50 * outcomes {
        *counts.entry(draw(&mut Stream::new(3, number))).or_insert(0.0f64) += 1.0;
    }
    let df = outcomes as f64 - 1.0;
    let chi_square: f64 = counts.values().map(|count| (count - 50.0).powi(2) / 50.0).sum();
    assert_eq!(counts.len() as u64, outcomes);
    assert!((chi_square - df).abs() < 4.0 * (2.0 * df).sqrt(), "{chi_square} on {df}");
}

fn powers(base: i64, n: u32) -> Vec<i64> {
    (0..n).map(|power| base.pow(power)).collect()
}

#[test]
fn every_arrangement_is_equally_likely() {
    let group = |n: usize, m: usize| (0..n).map(|i| i64::from(i < m)).collect::<Vec<_>>();
    let squares: Vec<i64> = (0..70).map(|i| i * i * 1000 + i).collect();
    let mut two_weights = group(70, 2);
    two_weights[0] = 1 << 30;
    let designs = [
        (group(12, 6), powers(2, 12), 924),
        (group(13, 9), powers(2, 13), 715),
        (powers(2, 5), group(5, 2), 10),
        (group(70, 2), squares.clone(), 2415),
        (two_weights, squares, 4830),
        (vec![0, 1, 2, 3, 3, 3], powers(4, 6), 120),
    ];
    for (x, y, outcomes) in designs {
        assert_uniform(outcomes, LinearSampler::new([(&x[..], &y[..])]).drawing());
    }
    let strata = [(&[0, 1, 1][..], &[1, 2, 4][..]), (&[0, 1, 2], &[10, 100, 1000]), (&[7], &[7])];
    assert_uniform(18, LinearSampler::new(strata).drawing());
    assert_uniform(1024, SignSampler::new(&powers(2, 10)).drawing());
}

#[test]
fn a_long_mask_has_its_size_and_favours_no_place() {
    for (n, chosen) in [(64, 32), (200, 100), (200, 77), (1000, 130), (20_000, 7001)] {
        let subsets = Subsets::new(n, chosen);
        let mut mask = vec![0; subsets.words()];
        let mut counts = vec![0.0; n];
        for number in 0..400 {
            subsets.draw(&mut Stream::new(1, number), &mut mask);
            assert_eq!(mask.iter().map(|word| word.count_ones() as usize).sum::<usize>(), chosen);
            (0..n).for_each(|place| counts[place] += (mask[place / 64] >> (place % 64) & 1) as f64);
        }
        let n = n as f64;
        let p = chosen as f64 / n;
        let squares: f64 = counts.iter().map(|count| (count - 400.0 * p).powi(2)).sum();
        assert!((squares / (400.0 * p * (1.0 - p)) - n).abs() < 4.0 * (2.0 * n).sqrt());
    }
}

#[test]
fn a_seed_s_sums_never_change() {
    let y: Vec<i64> = (0..5000).map(|i| i * i).collect();
    let draw = |n: usize, score: fn(i64) -> i64| {
        let x: Vec<i64> = (0..n as i64).map(score).collect();
        LinearSampler::new([(&x[..], &y[..n])]).drawing()(&mut Stream::new(7, 3))
    };
    let sums = [
        draw(200, |i| i % 2),
        draw(5000, |i| i64::from(i % 3 == 0)),
        draw(200, |i| i64::from(i < 3)),
        draw(200, |i| i % 5),
        SignSampler::new(&y[..100]).drawing()(&mut Stream::new(7, 3)),
    ];
    assert_eq!(sums, [1_372_371, 13_870_882_373, 34_190, 5_128_874, -1478]);
}
