use permstat_core::{Grouping, Limits, ReferenceSet, Symmetric, Tail, TwoSided};
use permstat_exact::Counting;
use permstat_resample::{Resampling, Stream};

use permstat_null::{Arrangements, Custom, Pairwise, Shape};

/// Distances between points on a line, with ties if there are few `levels`.
fn distances(stream: &mut Stream, n: usize, levels: usize) -> Symmetric {
    let points: Vec<f64> = (0..n).map(|_| stream.below(levels) as f64 / 10.0).collect();
    Symmetric::from_fn(n, |i, j| (points[i] - points[j]).abs().sqrt() - 0.25)
}

fn grouping(stream: &mut Stream, n: usize, count: usize) -> Grouping {
    Grouping::from_labels((0..n).map(|_| stream.below(count)))
}

/// Compares every method with the sum written out.
fn compare(shape: &Pairwise, a: &Symmetric, set: ReferenceSet, b: &(dyn Fn(usize, usize) -> f64 + Sync)) {
    let sum = |entries: &[usize]| {
        let pairs = (0..a.n()).flat_map(|i| (0..i).map(move |j| (i, j)));
        pairs.map(|(i, j)| a.get(i, j) * b(entries[i], entries[j])).sum::<f64>()
    };
    let all = Arrangements::all(&set, 1.0, &Limits::default()).unwrap();
    let sums = all.collect(1, || |entries: &[usize], row: &mut [f64]| row[0] = sum(entries)).unwrap();
    let mean = sums.iter().sum::<f64>() / sums.len() as f64;
    assert!((shape.mean() - mean).abs() < 1e-9);
    if let Some(moments) = shape.null_moments(&Limits::default()).unwrap() {
        let central = |power| sums.iter().map(|sum| (sum - mean).powi(power)).sum::<f64>() / sums.len() as f64;
        assert!((moments.variance() - central(2)).abs() < 1e-8);
        assert!((moments.skewness() * moments.variance().powf(1.5) - central(3)).abs() < 1e-7);
    }
    let plain = Custom::new(set.clone(), sum).center(mean).tolerance(1e-10);
    for tail in [Tail::Upper, Tail::Lower, Tail::Both(TwoSided::Distance)] {
        assert_eq!(shape.exact(tail, &Counting::default()), plain.exact(tail, &Counting::default()));
        assert_eq!(shape.resample(tail, &Resampling::new(70)), plain.resample(tail, &Resampling::new(70)));
    }
}

fn restricted(set: ReferenceSet, blocks: Option<&Grouping>) -> ReferenceSet {
    blocks.map_or(set.clone(), |blocks| set.within(blocks).unwrap())
}

#[test]
fn two_matrices_agree_with_brute_force() {
    for case in 0..60 {
        let stream = &mut Stream::new(1, case);
        let (n, levels) = (2 + stream.below(6), [2, 4, 50]);
        let (a, b) =
            (distances(stream, n, levels[case as usize % 3]), distances(stream, n, levels[case as usize / 20]));
        let blocks = (case % 2 == 0).then(|| grouping(stream, n, 2));
        let shape = Pairwise::new(&a, &b).unwrap().within(blocks.as_ref()).unwrap();
        compare(&shape, &a, restricted(ReferenceSet::permutations(n), blocks.as_ref()), &|k, l| b.get(k, l));
    }
}

#[test]
fn groups_agree_with_brute_force() {
    for case in 0..120 {
        let stream = &mut Stream::new(2, case);
        let n = 2 + stream.below(8);
        let (a, groups) =
            (distances(stream, n, [2, 5, 50][case as usize % 3]), grouping(stream, n, 2 + case as usize / 40));
        let within: Vec<f64> = groups.sizes().iter().map(|&size| 1.0 / size as f64).collect();
        let between =
            Symmetric::from_fn(groups.count(), |k, l| f64::from(case % 5 < 2) / (1.0 / within[k] + 1.0 / within[l]));
        let shape = match case % 5 {
            0..2 => Pairwise::between_groups(&a, &groups, &within, between.clone()),
            _ => Pairwise::within_groups(&a, &groups, &within),
        };
        let blocks = (case % 4 == 0).then(|| grouping(stream, n, 3));
        let set = restricted(ReferenceSet::labels(groups.codes()), blocks.as_ref());
        let weight = |k: usize, l: usize| if k == l { within[k] } else { between.get(k, l) };
        compare(&shape.unwrap().within(blocks.as_ref()).unwrap(), &a, set, &weight);
    }
}

#[test]
fn a_walk_that_is_shared_out_loses_nothing() {
    let a = distances(&mut Stream::new(3, 0), 19, 1000);
    let groups = Grouping::from_sizes(&[9, 10]);
    let shape = Pairwise::within_groups(&a, &groups, &[1.0, 2.0]).unwrap();
    compare(&shape, &a, ReferenceSet::labels(groups.codes()), &|k, l| f64::from(k == l) * (k + 1) as f64);
}

#[test]
fn twins_are_counted_by_tables() {
    // Two kinds of 50 that match two groups: 2 of the C(100, 50) labellings do that.
    let a = Symmetric::from_fn(100, |i, j| f64::from(i / 50 != j / 50));
    let shape = Pairwise::within_groups(a, &Grouping::from_sizes(&[50, 50]), &[1.0, 1.0]).unwrap();
    let share = shape.exact(Tail::Lower, &Counting::default()).unwrap();
    assert_eq!(share.to_string(), "1/50445672272782096667406248628");
}

#[test]
fn a_seed_s_tallies_never_change() {
    let stream = &mut Stream::new(4, 0);
    let (a, b, groups) = (distances(stream, 40, 99), distances(stream, 40, 99), grouping(stream, 40, 3));
    let hits = |shape: Pairwise| shape.resample(Tail::Upper, &Resampling::new(999)).unwrap().hits();
    let grouped = Pairwise::within_groups(&a, &groups, &[1.0, 2.0, 3.0]).unwrap();
    assert_eq!((hits(Pairwise::new(&a, &b).unwrap()), hits(grouped)), (3, 208));
}
