use permstat_core::{Grouping, Groups, Variables};
use permstat_moments::{Law, Normal};
use permstat_resample::Stream;

use super::*;

/// Turns a normal deviate into a value of some law.
type Transform = fn(f64) -> f64;

const LAWS: [(&str, Transform); 5] = [
    ("normal", |z| z),
    ("exponential", |z| -Normal.upper_tail(z).ln()),
    ("lognormal", f64::exp),
    ("five grades", |z| z.round().clamp(-2.0, 2.0)),
    ("80% zeros", |z| (z - 0.84).max(0.0)),
];

/// How often the rules warn: for one response, within two blocks, for five responses, and for their distances.
/// The first group's values are `ratio` times as spread.
fn warning_rates(sizes: &[usize], law: Transform, ratio: f64, runs: u64) -> [f64; 4] {
    let grouping = Grouping::from_sizes(sizes);
    let blocks = Grouping::from_labels((0..grouping.n()).map(|row| row % 2));
    let mut counts = [0u32; 4];
    for run in 0..runs {
        let mut stream = Stream::new(11, run);
        let mut draw = |&group: &usize| law(Normal.quantile(stream.uniform())) * if group == 0 { ratio } else { 1.0 };
        let columns: Vec<Vec<f64>> = (0..5).map(|_| grouping.codes().iter().map(&mut draw).collect()).collect();
        let groups = Groups::new(&columns[0], &grouping).unwrap();
        let distance = |i: usize, j: usize| columns.iter().map(|y| (y[i] - y[j]).powi(2)).sum::<f64>().sqrt();
        let warnings = [
            unequal_spreads(&groups, None, Compared::Means),
            unequal_spreads(&groups, Some(&blocks), Compared::Means),
            unequal_spreads_in_any(&Variables::from_columns(&columns).unwrap(), &grouping, None),
            unequal_dispersions("y", &grouping, distance),
        ];
        counts.iter_mut().zip(warnings).for_each(|(count, warning)| *count += u32::from(warning.is_some()));
    }
    counts.map(|count| f64::from(count) / runs as f64)
}

#[test]
fn equal_spreads_seldom_get_a_warning() {
    for (name, law) in LAWS {
        for sizes in [&[5, 15][..], &[10, 40], &[8, 20, 40]] {
            let rates = warning_rates(sizes, law, 1.0, 300);
            assert!(rates.iter().all(|&rate| rate <= 0.05), "{name} {sizes:?}: {rates:?}");
        }
    }
}

#[test]
fn only_a_small_group_that_is_more_spread_gets_a_warning() {
    let rates = warning_rates(&[10, 40], |z| z, 3.0, 200);
    assert!(rates.iter().all(|&rate| rate >= 0.75), "{rates:?}");
    assert_eq!(warning_rates(&[40, 10], |z| z, 3.0, 50), [0.0; 4]);
    assert_eq!(warning_rates(&[25, 25], |z| z, 3.0, 50), [0.0; 4]);
}

#[test]
fn the_scale_of_the_data_does_not_matter() {
    for scale in [1e-200, 1.0, 1e200] {
        let wide = [-9.0, -7.0, -4.0, 5.0, 6.0, 8.0].map(|value| value * scale);
        let narrow: Vec<f64> = (0..30).map(|row| f64::from(row % 3) * scale).collect();
        let groups = Groups::from_labelled([("narrow", &narrow[..]), ("wide", &wide)]).unwrap();
        assert!(unequal_spreads(&groups, None, Compared::Ranks).unwrap().contains("wide (6 of 36 rows)"));
    }
}

#[test]
fn constant_and_tiny_groups_get_no_warning() {
    for samples in [[&[1.0; 3][..], &[1.0; 20]], [&[9.0], &[1.0; 20]], [&[1.0], &[1.0, 2.0]]] {
        assert_eq!(unequal_spreads(&Groups::from_samples(samples).unwrap(), None, Compared::Means), None);
    }
}

#[test]
fn only_numbers_that_seldom_repeat_pass_for_a_measurement() {
    assert!(measurement_as_groups(&Grouping::from_labels((0..20).map(|row| row.min(17)))).is_some());
    assert_eq!(measurement_as_groups(&Grouping::from_labels((0..40).map(|row| row / 2))), None);
    assert_eq!(measurement_as_groups(&Grouping::from_labels((0..20).map(|row| format!("site {row}")))), None);
}
