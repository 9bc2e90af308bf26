//! Observations that are given by their counts, against the same listed one by one.

use permstat_groups::{Grouping, Groups, Inference, KruskalWallis, MannWhitney, Method, Outcome, TwoSample};
use permstat_resample::Stream;

/// Rows in so many `groups` with their counts, and the observations that they stand for.
fn sample(seed: u64, groups: usize) -> (Groups<'static>, Vec<u64>, Groups<'static>) {
    let mut stream = Stream::new(seed, 0);
    let value = |row: usize| (if row < 2 { row } else { stream.below(7) } as f64 - 2.0) / 10.0;
    let values: Vec<f64> = (0..9).map(value).collect();
    let counts: Vec<u64> = (0..9).map(|_| 1 + stream.below(6) as u64).collect();
    let of_rows = |rows: Vec<usize>| {
        let values: Vec<f64> = rows.iter().map(|&row| values[row]).collect();
        Groups::new(&values, &Grouping::from_labels(rows.iter().map(|row| row % groups))).unwrap().into_owned()
    };
    let listed = of_rows((0..9).flat_map(|row| vec![row; counts[row] as usize]).collect());
    (of_rows((0..9).collect()), counts, listed)
}

#[track_caller]
fn assert_alike<D, R>(tallied: &Outcome<D, R>, listed: &Outcome<D, R>) {
    let near = |a: f64, b: f64, slack: f64| assert!((a - b).abs() <= slack + 1e-9 * b.abs(), "{a} is not {b}");
    assert_eq!((tallied.n(), tallied.interval().ok()), (listed.n(), listed.interval().ok()));
    near(tallied.statistic().unwrap(), listed.statistic().unwrap(), 1e-15);
    near(tallied.estimate().unwrap_or(0.0), listed.estimate().unwrap_or(0.0), 1e-15);
    let [tallied, listed] = [tallied, listed].map(|outcome| outcome.p_value().unwrap());
    // Two samples of 2,000 differ by more than this once in a million times.
    near(tallied.value(), listed.value(), if listed.method() == Method::Resample { 0.08 } else { 1e-7 });
}

fn inferences(methods: &[Method]) -> impl Iterator<Item = Inference> {
    methods.iter().map(|&method| Inference::default().method(method).resamples(2000))
}

#[test]
fn two_groups() {
    for seed in 0..20 {
        let (rows, counts, listed) = sample(seed, 2);
        let mu = (seed % 2) as f64 / 10.0;
        for inference in inferences(&[Method::Exact, Method::Resample, Method::Moments, Method::Asymptotic]) {
            let [by_rows, by_list] = [&rows, &listed].map(|groups| MannWhitney::from_groups(groups).mu(mu));
            assert_alike(&by_rows.test_tallied(&counts, &inference).unwrap(), &by_list.test(&inference).unwrap());
            let [by_rows, by_list] = [&rows, &listed].map(|groups| TwoSample::from_groups(groups).mu(mu));
            let [tallied, listed] =
                [by_rows.test_tallied(&counts, &inference), by_list.test(&inference)].map(Result::unwrap);
            assert_alike(&tallied, &listed);
            assert!((tallied.details().variance / listed.details().variance - 1.0).abs() < 1e-12);
        }
    }
}

#[test]
fn several_groups() {
    for seed in 0..20 {
        let (rows, counts, listed) = sample(seed, 2 + seed as usize % 2);
        for inference in inferences(&[Method::Exact, Method::Resample, Method::Asymptotic, Method::Saddlepoint]) {
            let tallied = KruskalWallis::new(&rows).test_tallied(&counts, &inference).unwrap();
            let listed = KruskalWallis::new(&listed).test(&inference).unwrap();
            assert_alike(&tallied, &listed);
            assert_eq!(tallied.rows(), listed.rows());
        }
    }
}
