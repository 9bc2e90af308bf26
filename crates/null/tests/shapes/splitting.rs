//! Splitting against the exact engines, on every shape.

use permstat_core::{Scaled, Symmetric};
use permstat_exact::Counting;
use permstat_null::*;
use permstat_resample::Stream;

const UPPER: &[Tail] = &[Tail::Upper];
const ALL: &[Tail] = &[Tail::Upper, Tail::Lower, Tail::Both(TwoSided::Distance)];

fn assert_agrees_with(shape: &dyn Shape, counted: &dyn Shape, tails: &[Tail]) {
    for (seed, &tail) in (1..).zip(tails) {
        let exact = counted.exact(tail, &Counting::default()).unwrap().probability();
        let split = shape.splitting(tail, seed, Some(1000), &Limits::default()).unwrap().unwrap();
        let allowed = 3.5 * split.log10_standard_error().unwrap() + 0.002;
        assert!(!split.is_upper_bound() && allowed < 0.5, "{tail:?}: {split}");
        assert!((split.log10() - exact.log10()).abs() < allowed, "{tail:?}: {split}, not {exact}");
    }
}

fn assert_agrees(shape: &dyn Shape, tails: &[Tail]) {
    assert_agrees_with(shape, shape, tails);
}

/// Whole numbers that rise by `rise` over their length, with skewed noise below `noise`.
fn rising(n: usize, rise: f64, noise: f64) -> Vec<f64> {
    let mut stream = Stream::new(11, n as u64);
    (0..n).map(|at| (rise * at as f64 / n as f64 + noise * stream.uniform().powi(3)).floor()).collect()
}

fn scaled(values: &[f64]) -> Scaled {
    Scaled::new(values).unwrap()
}

fn alternating(n: usize, blocks: usize) -> Grouping {
    Grouping::from_labels((0..n).map(|at| at % blocks))
}

#[test]
fn linear_sums() {
    let (values, groups) = (scaled(&rising(50, 10.0, 6.0)), Grouping::from_sizes(&[35, 15]));
    let shape = Linear::two_sample(&values, &groups).unwrap();
    assert_agrees(&shape, ALL);
    assert_agrees(&shape.within(&alternating(50, 3)).unwrap(), ALL);
    assert_agrees(&Linear::new(&scaled(&rising(14, 30.0, 9.0)), &scaled(&rising(14, 6.0, 3.0))).unwrap(), ALL);
    let terms: Vec<f64> = rising(50, 10.0, 6.0).iter().map(|term| term - 3.0).collect();
    assert_agrees(&SignFlips::new(&scaled(&terms)), ALL);
}

#[test]
fn closures() {
    let (values, groups) = (&rising(30, 10.0, 6.0), Grouping::from_sizes(&[20, 10]));
    let first_sum = |labels: &[usize]| values.iter().zip(labels).map(|(x, &label)| 0.1 * x * (1 - label) as f64).sum();
    let (set, blocks) = (ReferenceSet::labels(groups.codes()), alternating(30, 2));
    let linear = Linear::two_sample(&scaled(values), &groups).unwrap();
    assert_agrees_with(&Custom::new(set.clone(), first_sum), &linear, ALL);
    assert_agrees_with(&Custom::new(set.within(&blocks).unwrap(), first_sum), &linear.within(&blocks).unwrap(), ALL);
    let signed = |flips: &[usize]| values.iter().zip(flips).map(|(x, &flip)| x * (1.0 - 2.0 * flip as f64)).sum();
    assert_agrees_with(&Custom::new(ReferenceSet::sign_flips(30), signed), &SignFlips::new(&scaled(values)), ALL);
    let fixed_points = |order: &[usize]| (0..).zip(order).filter(|(at, entry)| at == *entry).count() as f64;
    assert_agrees(&Custom::new(ReferenceSet::permutations(8), fixed_points), UPPER);
}

#[test]
fn group_sums() {
    let (values, groups) = (scaled(&rising(24, 6.0, 3.0)), Grouping::from_sizes(&[6, 8, 10]));
    let between = || GroupSums::between(&values, &groups).unwrap();
    assert_agrees(&between(), &ALL[..2]);
    assert_agrees(&between().within(&alternating(24, 2)).unwrap(), UPPER);
    assert_agrees(&GroupSums::new(&values, &groups, |sums| (sums[0] - sums[2]) as f64).unwrap(), &ALL[..2]);
}

#[test]
fn ordered_pairs() {
    let places: Vec<f64> = (0..30).map(f64::from).collect();
    assert_agrees(&OrderedPairs::new(&places, &rising(30, 1000.0, 600.0)).unwrap(), ALL);
    // The larger table is long enough for its runs of places to be counted.
    for table in [Table::from_rows(&[[9, 3, 0], [2, 6, 3], [0, 1, 7]]), Table::from_rows(&[[70, 30, 9], [25, 35, 40]])]
    {
        let shape = OrderedPairs::from_table(&table.unwrap()).unwrap();
        assert_agrees(&shape, ALL);
        assert_agrees(&shape.clone().ordered_by(PairRatio::Gamma), ALL);
        assert_agrees(&shape.ordered_by(PairRatio::WilsonE), UPPER);
    }
    let values = rising(18, 12.0, 4.0);
    let groups = Groups::from_samples([&values[..6], &values[12..], &values[6..12]]).unwrap();
    let peak = PairWeights::umbrella(1);
    assert_agrees(&OrderedPairs::from_groups(&groups, &peak).unwrap(), ALL);
    assert_agrees(&OrderedPairs::from_groups_within(&groups, &peak, &alternating(18, 2)).unwrap(), ALL);
    let peaks = [peak, PairWeights::increasing()];
    assert_agrees(&PairTotals::new(&groups, &peaks, |sums| sums[0].max(sums[1]) as f64).unwrap(), UPPER);
}

#[test]
fn sums_over_pairs() {
    let distances = |points: Vec<f64>| Symmetric::from_fn(points.len(), |i, j| 0.1 * (points[i] - points[j]).abs());
    let groups = Grouping::from_sizes(&[12, 9]);
    let shape = Pairwise::within_groups(distances(rising(21, 9.0, 4.0)), &groups, &[1.0 / 11.0, 1.0 / 8.0]).unwrap();
    assert_agrees(&shape, ALL);
    assert_agrees(&shape.within(&alternating(21, 2)).unwrap(), ALL);
    assert_agrees(&Pairwise::new(distances(rising(9, 20.0, 5.0)), distances(rising(9, 5.0, 4.0))).unwrap(), ALL);
}

#[test]
fn blocks() {
    let judges = [[1.0, 2.0, 3.0, 4.0], [1.0, 3.0, 2.0, 4.0], [1.5, 1.5, 3.0, 4.0]].repeat(2);
    assert_agrees(&Blocks::squared_differences(&judges, None).unwrap(), ALL);
    assert_agrees(&Blocks::absolute_differences(&judges, None).unwrap(), UPPER);
    let raters = [[0, 1, 0, 1], [0, 1, 1, 1], [0, 1, 0, 0]];
    assert_agrees(&Blocks::unanimity(&raters, Some(&[8, 7, 2, 1])).unwrap(), UPPER);
}

#[test]
fn tables() {
    let table = Table::from_rows(&[[12, 3, 1], [2, 9, 3], [1, 1, 8]]).unwrap();
    assert_agrees(&FixedMargins::divergence(&table, Divergence::FreemanTukey), UPPER);
    assert_agrees(&FixedMargins::custom(&table, |counts| (counts[0] * counts[8]) as f64), UPPER);
    let cube = Table::new(&[2, 2, 2], vec![9, 1, 0, 2, 1, 1, 2, 8]).unwrap();
    assert_agrees(&FixedMargins::squares(&cube, None), UPPER);
}

#[test]
fn auto_goes_below_the_floor_of_resampling() {
    let kept = |flips: &[usize]| flips.iter().filter(|&&flip| flip == 0).count() as f64;
    let shape = Custom::new(ReferenceSet::sign_flips(40), kept);
    let verdict = Test::new(&shape, Sides::Upper).run(&Inference::default()).unwrap();
    let p_value = verdict.p_value().unwrap();
    assert_eq!(p_value.method(), Method::Splitting);
    assert!((p_value.log10() - 0.5f64.powi(40).log10()).abs() < 0.3, "{p_value}");
}
