//! The engines against enumeration.

use std::collections::BTreeMap;

use permstat_core::{Limits, ReferenceSet, Region};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use permstat_exact::linear::*;
use permstat_exact::{BigUint, Counting, Enumeration, NullDistribution, Share};

type CountsBySum = BTreeMap<i128, u64>;

fn counted<T: Ord + Copy>(values: &[T]) -> Vec<(T, u64)> {
    let mut counts = BTreeMap::new();
    values.iter().for_each(|&value| *counts.entry(value).or_insert(0) += 1);
    counts.into_iter().collect()
}

fn enumerated(set: &ReferenceSet, sum: impl Fn(&[usize]) -> i128) -> CountsBySum {
    let all = Enumeration::new(set, 1.0, &Limits::default()).unwrap();
    let mut law = CountsBySum::new();
    all.visit(0..all.size(), |arrangement| *law.entry(sum(arrangement)).or_insert(0) += 1);
    law
}

fn convolved(first: &CountsBySum, second: &CountsBySum) -> CountsBySum {
    let mut law = CountsBySum::new();
    for (a, a_count) in first {
        second.iter().for_each(|(b, b_count)| *law.entry(a + b).or_insert(0) += a_count * b_count);
    }
    law
}

fn assert_law(sum: &LinearSum, law: &CountsBySum) {
    let counting = Counting::default();
    let total = law.values().sum::<u64>();
    let counts = sum.law::<u64>(&counting).unwrap();
    let own_total: u64 = counts.iter().map(|atom| atom.1).sum();
    assert!(((own_total as f64).ln() - sum.ln_total()).abs() < 1e-9);
    let scaled: CountsBySum = counts.iter().map(|&(sum, count)| (sum, count * (total / own_total))).collect();
    assert_eq!(&scaled, law);
    for &value in law.keys().step_by(law.len().div_ceil(4)) {
        let share = |keep: &dyn Fn(i128, u64) -> bool| {
            let kept = law.iter().filter(|&(&sum, &count)| keep(sum, count));
            Share::new(&kept.map(|atom| atom.1).sum::<u64>(), &total)
        };
        for region in [Region::at_least(value), Region::at_most(value - 1), Region::outside(-value, value + 1)] {
            assert_eq!(sum.share(region, &counting).unwrap(), share(&|sum, _| region.contains(sum)));
        }
        let rare = share(&|_, count| count <= law[&value]);
        assert_eq!(sum.no_more_probable(value, 0, &counting).unwrap(), rare);
    }
}

fn score() -> impl Strategy<Value = i64> {
    prop_oneof![4 => -3i64..4, 1 => -1_000_000i64..1_000_000]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 100,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn strata_of_products(strata in prop::collection::vec(prop::collection::vec((-1i64..3, score()), 0..6), 1..4)) {
        let mut law = CountsBySum::from([(0, 1)]);
        let mut summands = Vec::new();
        for stratum in strata {
            let (x, y): (Vec<i64>, Vec<i64>) = stratum.into_iter().unzip();
            let sum = |order: &[usize]| order.iter().zip(&x).map(|(&j, x)| i128::from(x * y[j])).sum();
            law = convolved(&law, &enumerated(&ReferenceSet::permutations(x.len()), sum));
            summands.push(Summand::products(&counted(&x), &counted(&y)).unwrap());
        }
        assert_law(&LinearSum::new(summands).unwrap(), &law);
    }

    #[test]
    fn two_samples(data in prop::collection::vec((0usize..2, score()), 2..14)) {
        let (labels, y): (Vec<usize>, Vec<i64>) = data.into_iter().unzip();
        let x: Vec<i64> = labels.iter().map(|&label| label as i64).collect();
        let sum = |labels: &[usize]| labels.iter().zip(&y).map(|(&x, &y)| x as i128 * i128::from(y)).sum();
        let summand = Summand::products(&counted(&y), &counted(&x)).unwrap();
        assert_law(&LinearSum::new([summand]).unwrap(), &enumerated(&ReferenceSet::labels(&labels), sum));
    }

    #[test]
    fn any_matrix(data in prop::collection::vec((0usize..4, 0usize..4), 1..8), weights in prop::collection::vec(score(), 16)) {
        let (x, y): (Vec<usize>, Vec<usize>) = data.into_iter().unzip();
        let margin = |codes: &[usize]| [0, 1, 2, 3].map(|class| codes.iter().filter(|&&code| code == class).count() as u64);
        let sum = |order: &[usize]| order.iter().zip(&x).map(|(&j, x)| i128::from(weights[4 * x + y[j]])).sum();
        let summand = Summand::matrix(&margin(&x), &margin(&y), |i, j| weights[4 * i + j]).unwrap();
        assert_law(&LinearSum::new([summand]).unwrap(), &enumerated(&ReferenceSet::permutations(x.len()), sum));
    }

    #[test]
    fn breakpoints(x in prop::collection::vec(score(), 1..8), y in prop::collection::vec(score(), 0..6), percent in 1usize..70) {
        let subsets = |values: &[i64]| -> Vec<(i128, u64)> {
            let sum = |mask: u32| (0..values.len()).filter(|i| mask >> i & 1 == 1).map(|i| i128::from(values[i])).sum();
            (1..1u32 << values.len()).map(|mask| (sum(mask), mask.count_ones().into())).collect()
        };
        let mut listed = subsets(&x);
        let mut engine = Breakpoints::one_sample(&x);
        if !y.is_empty() {
            let swaps = |&(a, v): &(i128, u64)| subsets(&y).into_iter().filter(move |b| b.1 == v).map(move |b| (a - b.0, v));
            (listed, engine) = (listed.iter().flat_map(swaps).collect(), Breakpoints::two_sample(&x, &y));
        }
        let mean = |(sum, terms): (i128, u64)| sum as f64 / terms as f64;
        let mut means: Vec<f64> = listed.into_iter().map(mean).collect();
        means.sort_by(f64::total_cmp);
        let k = (means.len() + 1) * percent / 100;
        let ends = engine.ends(percent as f64 / 100.0, &Counting::default()).unwrap();
        prop_assert_eq!(ends.map(|ends| ends.map(mean)), (k > 0).then(|| [means[k - 1], means[means.len() - k]]));
    }

    #[test]
    fn sign_flips(values in prop::collection::vec(score(), 0..11)) {
        let flipped = |law: CountsBySum, &value: &i64| {
            let signs = counted(&[i128::from(value), -i128::from(value)]);
            convolved(&law, &signs.into_iter().collect())
        };
        let summands = counted(&values).into_iter().map(|(value, count)| Summand::sign_flips(value, count));
        assert_law(&LinearSum::new(summands).unwrap(), &values.iter().fold(CountsBySum::from([(0, 1)]), flipped));
    }
}

#[test]
fn a_tail_below_the_doubles_keeps_its_logarithm() {
    let halves = [(0, 3000), (1, 3000)];
    let sum = LinearSum::new([Summand::products(&halves, &halves).unwrap()]).unwrap();
    let share = sum.share(Region::at_least(3000), &Counting::default()).unwrap();
    assert!((share.probability().ln() + sum.ln_total()).abs() < 1e-8);
}

#[test]
fn what_is_beyond_reach_is_refused() {
    let spread: Vec<(i64, u64)> = (0..100).map(|i| (i * i * i * i * i, 1)).collect();
    let huge = [(0, 1 << 40), (1, 1 << 40)];
    for (x, y) in [(&spread[..], &spread[..]), (&[(0, 50), (1, 50)], &spread), (&huge, &huge)] {
        let sum = LinearSum::new([Summand::products(x, y).unwrap()]).unwrap();
        assert!(sum.share(Region::at_least(0), &Counting::default()).unwrap_err().is_beyond_reach());
    }
}

#[test]
fn the_named_laws_have_their_totals_and_moments() {
    let assert_moments = |law: &NullDistribution, total: BigUint, mean: f64, variance: f64| {
        assert_eq!(*law.total(), total);
        assert!((law.mean() - mean).abs() < 1e-9 && (law.variance() / variance - 1.0).abs() < 1e-11);
    };
    for n in [1, 2, 3, 10, 64, 130] {
        let law = permstat_exact::wilcoxon_signed_rank(n).unwrap();
        let size = n as f64;
        let mean = size * (size + 1.0) / 4.0;
        assert_moments(&law, BigUint::from(1u8) << n, mean, mean * (2.0 * size + 1.0) / 6.0);
        let critical = signed_rank_lower_critical_value(n, 0.125, &Counting::default()).unwrap();
        assert_eq!(critical, law.lower_critical_value(0.125).map(|critical| critical.value as u128));
    }
    for n in 2..=14 {
        assert_moments(&permstat_exact::spearman(n).unwrap(), (1..=n).product(), 0.0, 1.0 / (n as f64 - 1.0));
    }
    assert!(permstat_exact::spearman(40).unwrap_err().is_beyond_reach());
    assert!(permstat_exact::spearman(usize::MAX).unwrap_err().is_beyond_reach());
    assert!(permstat_exact::wilcoxon_signed_rank(usize::MAX).unwrap_err().is_beyond_reach());
}
