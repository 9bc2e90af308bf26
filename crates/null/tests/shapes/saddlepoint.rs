//! The saddlepoints for strata, bins, pairs and sums of squares, against the exact tails of seeded data.

use permstat_null::{
    Blocks, Counting, Divergence, FixedMargins, GroupSums, Grouping, Limits, Linear, Multinomial, OrderedPairs,
    PairRatio, Scaled, Shape, Stream, Table, Tail, TwoSided,
};

const BOTH: Tail = Tail::Both(TwoSided::Distance);

/// Whole scores from 0 to below `levels`, skewed to the right, that rise with each of the `places` from 0 to 1.
fn rising(places: impl Iterator<Item = f64>, levels: f64, seed: u64) -> Vec<f64> {
    let mut stream = Stream::new(seed, 0);
    places.map(|place| (levels * (0.35 * place + 0.65 * stream.uniform()).powi(2)).floor()).collect()
}

fn by_group(groups: &Grouping, levels: f64, seed: u64) -> Vec<f64> {
    rising(groups.codes().iter().map(|&code| code as f64 / (groups.count() - 1) as f64), levels, seed)
}

/// Asserts that the tail is far, and that the saddlepoint is within this `factor` of it.
#[track_caller]
fn assert_within(factor: f64, shape: &dyn Shape, tail: Tail) {
    let exact = shape.exact(tail, &Counting::default()).unwrap().probability();
    let found = shape.saddlepoint(tail, &Limits::default()).unwrap().unwrap();
    assert!(exact.value() < 0.01 && (found.ln() - exact.ln()).abs() < factor.ln(), "{found} against {exact}");
}

#[test]
fn sums_over_strata_of_any_size() {
    for (seed, size) in [(1, 2), (2, 6), (3, 40), (4, 120)] {
        let groups = Grouping::from_labels((0..240).map(|row| row % 2));
        let shape = Linear::two_sample(&Scaled::new(&by_group(&groups, 8.0, seed)).unwrap(), &groups).unwrap();
        let shape = shape.within(&Grouping::from_sizes(&vec![size; 240 / size])).unwrap();
        assert_within(1.1, &shape, Tail::Lower);
        assert_within(1.1, &shape, BOTH);
        assert!(shape.saddlepoint(Tail::Upper, &Limits::default()).unwrap().unwrap().value() > 0.999);
    }
}

#[test]
fn bins_keep_the_tail_of_two_many_valued_variables() {
    // Against y, a hair of noise in x gives it many values and leaves the law as it is.
    let groups = Grouping::from_sizes(&[150, 250]);
    let y = Scaled::new(&by_group(&groups, 500.0, 5)).unwrap();
    let marks = groups.codes().iter().map(|&code| code as i64);
    let plain = Linear::new(&Scaled::from_integers(marks.clone().collect()), &y).unwrap();
    let noisy = marks.zip(0..).map(|(mark, row)| 10_000_000 * mark + row).collect();
    let binned = Linear::new(&Scaled::from_integers(noisy), &y).unwrap();
    let [plain, binned] = [plain, binned].map(|shape| shape.saddlepoint(BOTH, &Limits::default()).unwrap().unwrap());
    assert!(plain.value() < 1e-20 && (binned.ln() - plain.ln()).abs() < 0.1, "{binned} against {plain}");
}

#[test]
fn concordance_with_and_without_ties() {
    for seed in 0..3 {
        let x: Vec<f64> = (0..150).map(f64::from).collect();
        let untied = rising(x.iter().map(|x| x / 150.0), 1e9, seed);
        assert_within(1.02, &OrderedPairs::new(&x, &untied).unwrap(), BOTH);

        let groups = Grouping::from_sizes(&[20, 30, 25]);
        let x: Vec<f64> = groups.codes().iter().map(|&code| code as f64).collect();
        let tied = OrderedPairs::new(&x, &by_group(&groups, 4.0, seed)).unwrap();
        assert_within(1.5, &tied, BOTH);
        assert_within(1.5, &tied.clone().ordered_by(PairRatio::Gamma), Tail::Upper);
        assert_within(1.5, &tied.ordered_by(PairRatio::WilsonE), BOTH);
    }
}

#[test]
fn sums_of_squares() {
    for seed in 0..3 {
        let groups = Grouping::from_sizes(&[40, 30, 20]);
        let scores = by_group(&groups, 4.0, seed);
        assert_within(2.0, &GroupSums::between(&Scaled::new(&scores).unwrap(), &groups).unwrap(), Tail::Upper);

        let table = Table::cross(&[&groups, &Grouping::from_labels(scores)], None).unwrap();
        assert_within(2.0, &FixedMargins::divergence(&table, Divergence::Pearson), Tail::Upper);

        let block = |number| rising([0.0, 0.5, 1.0].into_iter(), 4.0, 100 * seed + number);
        let blocks: Vec<Vec<f64>> = (0..40).map(block).collect();
        assert_within(2.0, &Blocks::squared_differences(&blocks, None).unwrap(), Tail::Upper);
    }
    let fit = Multinomial::new(&[150, 80, 45, 25], &[60.0, 25.0, 12.0, 3.0], Divergence::Pearson).unwrap();
    assert_within(2.0, &fit, Tail::Upper);
}

#[test]
fn the_agreement_of_two_raters() {
    let groups = Grouping::from_sizes(&[60, 40, 30]);
    let second: Vec<usize> = by_group(&groups, 4.0, 7).iter().map(|&score| (score as usize).min(2)).collect();
    assert_within(1.3, &Blocks::unanimity(&[groups.codes(), &second], None).unwrap(), Tail::Upper);
}
