//! The shape against a closure that counts every pair.

use permstat_core::{Grouping, Groups, ReferenceSet, Table, Tail, TwoSided};
use permstat_exact::Counting;
use permstat_ranks::Concordance;
use permstat_resample::Resampling;

use permstat_null::*;
use permstat_null::{Custom, Shape};

const TAILS: [Tail; 3] = [Tail::Upper, Tail::Lower, Tail::Both(TwoSided::Distance)];
const CODES: [usize; 9] = [0, 0, 0, 1, 1, 2, 2, 2, 3];
const VALUES: [f64; 9] = [1.0, 2.0, 1.0, 3.0, 1.0, 2.0, 5.0, 3.0, 3.0];

fn assert_same_law(shape: &OrderedPairs, reference: Custom) {
    let (reference, counting) = (reference.center(0.0), Counting::default());
    for tail in TAILS {
        let exact = shape.exact(tail, &counting).unwrap();
        assert_eq!(exact, reference.exact(tail, &counting).unwrap(), "{tail:?}");
        let sampled = shape.resample(tail, &Resampling::new(20_000)).unwrap();
        assert!((sampled.p_value().value() - exact.value()).abs() < 4.0 * sampled.standard_error() + 1e-4);
    }
}

#[test]
fn kendall_s_gamma_and_e() {
    let untied = [3.0, 1.0, 2.0, 7.0, 4.0, 5.0, 9.0, 6.0, 8.0];
    for values in [VALUES, untied] {
        let pairs = |codes: &[usize]| {
            Concordance::new(&codes.iter().map(|&code| code as f64).collect::<Vec<_>>(), &values).unwrap()
        };
        let observed = pairs(&CODES);
        let reference = |denominator: fn(&Concordance) -> u128| {
            let ratio = move |pairs: Concordance| pairs.s() as f64 / denominator(&pairs) as f64;
            Custom::new(ReferenceSet::labels(&CODES), move |codes| ratio(pairs(codes)))
        };
        let shape = || OrderedPairs::from_concordance(&observed);
        assert_same_law(&shape(), reference(|_| 1));
        let gamma = reference(|pairs| pairs.concordant() + pairs.discordant());
        assert_same_law(&shape().ordered_by(PairRatio::Gamma), gamma);
        let e = reference(|pairs| pairs.pairs() - pairs.ties_xy());
        assert_same_law(&shape().ordered_by(PairRatio::WilsonE), e);
    }
}

#[test]
fn weighted_sums_within_blocks() {
    let groups = Groups::new(&VALUES, &Grouping::from_labels(CODES)).unwrap();
    let irregular = PairWeights::new(4, |u, v| (3 * u * v) as i64 - 4);
    for blocks in [Grouping::from_sizes(&[9]), Grouping::from_labels([1, 2, 1, 2, 1, 2, 1, 2, 1])] {
        for weights in [&irregular, &PairWeights::umbrella(0), &PairWeights::umbrella(2), &PairWeights::increasing()] {
            let sum = |codes: &[usize]| {
                let pairs = (0..9).flat_map(|i| (0..9).map(move |j| (i, j)));
                let counted = pairs.filter(|&(i, j)| VALUES[i] < VALUES[j] && blocks.codes()[i] == blocks.codes()[j]);
                counted.map(|(i, j)| weights.get(codes[i], codes[j]) as f64).sum::<f64>()
            };
            let set = ReferenceSet::labels(&CODES).within(&blocks).unwrap();
            let shape = OrderedPairs::from_groups_within(&groups, weights, &blocks).unwrap();
            assert_eq!(shape.observed() as f64, sum(&CODES));

            let mut squares = 0.0;
            let all = permstat_exact::Enumeration::new(&set, 1.0, &Default::default()).unwrap();
            all.visit(0..u64::MAX, |codes| squares += sum(codes).powi(2));
            assert!((shape.variance() * set.size() / squares - 1.0).abs() < 1e-12);
            assert_same_law(&shape, Custom::new(set, sum));
        }
    }
}

#[test]
fn a_seed_s_tallies_never_change() {
    let hits = |shape: OrderedPairs| shape.resample(Tail::Upper, &Resampling::new(5_000).seed(7)).unwrap().hits();
    let table = |scale: u64| {
        let counts = [2, 1, 1, 1, 2, 1, 1, 2, 1].map(|count| count * scale);
        OrderedPairs::from_table(&Table::new(&[3, 3], counts.to_vec()).unwrap()).unwrap()
    };
    let groups = Groups::new(&VALUES, &Grouping::from_labels(CODES)).unwrap();
    let umbrella = OrderedPairs::from_groups(&groups, &PairWeights::umbrella(2)).unwrap();
    assert_eq!(
        [hits(table(1)), hits(table(1).ordered_by(PairRatio::Gamma)), hits(table(30)), hits(umbrella)],
        [1775, 1628, 16, 304]
    );
}

#[test]
fn counts_in_the_billions_are_not_expanded() {
    let table = Table::from_rows(&[[4e10 as u64, 3e10 as u64], [3e10 as u64, 4e10 as u64]]).unwrap();
    let shape = OrderedPairs::from_table(&table).unwrap().ordered_by(PairRatio::Gamma);
    assert_eq!(shape.observed(), 7 * 10i128.pow(20));
    assert!(shape.exact(Tail::Upper, &Counting::default()).unwrap_err().is_beyond_reach());
    assert!(shape.resample(Tail::Upper, &Resampling::new(9)).unwrap_err().is_beyond_reach());
}

#[test]
fn a_constant_variable_gives_one() {
    for x in [&[][..], &[1.0], &[1.0, 1.0, 1.0]] {
        let shape = OrderedPairs::new(x, &VALUES[..x.len()]).unwrap().ordered_by(PairRatio::Gamma);
        for tail in TAILS {
            assert_eq!(shape.exact(tail, &Counting::default()).unwrap().value(), 1.0);
            assert_eq!(shape.resample(tail, &Resampling::new(9)).unwrap().hits(), 9);
        }
    }
}
