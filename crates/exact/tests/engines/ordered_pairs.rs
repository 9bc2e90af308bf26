//! The engines against enumeration, and the named laws against their moments.

use num_bigint::BigUint;
use permstat_core::{Center, Grouping, Limits, ReferenceSet, Region, Tail, TwoSided};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use permstat_exact::ordered_pairs::*;
use permstat_exact::{Count, Counting, Enumeration, NullDistribution, Share};

/// A stratum, a group and a value.
type Observation = (usize, usize, usize);

fn strata_of(data: &[Observation]) -> Vec<Stratum> {
    let stratum = |code: usize| {
        let mut groups = [0; 4];
        let mut ties = [0; 40];
        for &(_, group, value) in data.iter().filter(|observation| observation.0 == code) {
            groups[group] += 1;
            ties[value] += 1;
        }
        Stratum::new(&groups, &ties).unwrap()
    };
    (0..=data.iter().map(|observation| observation.0).max().unwrap()).map(stratum).collect()
}

/// G and the pairs tied on both, first as observed and then in every arrangement.
fn by_enumeration(data: &[Observation], weights: &PairWeights) -> ((i128, u64), Vec<(i128, u64)>) {
    let statistic = |groups: &[usize]| {
        let pairs = (0..data.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
        pairs.filter(|&(i, j)| data[i].0 == data[j].0).fold((0, 0), |(sum, ties), (i, j)| {
            let sign = data[j].2.cmp(&data[i].2) as i128;
            let is_tied = sign == 0 && groups[i] == groups[j];
            (sum + sign * i128::from(weights.get(groups[i], groups[j])), ties + u64::from(is_tied))
        })
    };
    let groups: Vec<usize> = data.iter().map(|observation| observation.1).collect();
    let strata = Grouping::from_labels(data.iter().map(|observation| observation.0));
    let set = ReferenceSet::labels(&groups).within(&strata).unwrap();
    let mut all = Vec::new();
    let enumeration = Enumeration::new(&set, 1.0, &Limits::default()).unwrap();
    enumeration.visit(0..u64::MAX, |groups| all.push(statistic(groups)));
    (statistic(&groups), all)
}

fn any_data() -> impl Strategy<Value = Vec<Observation>> {
    let data = |(strata, values)| prop::collection::vec((0..strata, 0..4usize, 0..values), 1..9);
    (1..3usize, prop_oneof![Just(3usize), Just(6), Just(40)]).prop_flat_map(data)
}

fn any_weights() -> impl Strategy<Value = PairWeights> {
    let matrix = |(cells, scale): ([i64; 16], u32)| PairWeights::new(4, |u, v| cells[4 * u + v].pow(scale));
    prop_oneof![
        (0..5usize).prop_map(PairWeights::umbrella),
        (prop::array::uniform16(-9..9i64), 1..6u32).prop_map(matrix)
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn tails_match_enumeration(data in any_data(), weights in any_weights()) {
        let ((observed, _), all) = by_enumeration(&data, &weights);
        let share = |is_extreme: &dyn Fn(i128, u64) -> bool| {
            let hits = all.iter().filter(|&&(sum, ties)| is_extreme(sum, ties)).count();
            Share::new(&(hits as u64), &(all.len() as u64))
        };
        let strata = strata_of(&data);
        let counting = Counting::default();
        let law = PairSum::new(&weights, &strata);
        let p_value = |tail| law.p_value(observed, tail, &counting).unwrap();
        prop_assert_eq!(p_value(Tail::Upper), share(&|sum, _| sum >= observed));
        prop_assert_eq!(p_value(Tail::Lower), share(&|sum, _| sum <= observed));
        prop_assert_eq!(p_value(Tail::Both(TwoSided::Distance)), share(&|sum, _| sum.abs() >= observed.abs()));

        let mut counts = std::collections::BTreeMap::new();
        all.iter().for_each(|&(sum, _)| *counts.entry(sum).or_insert(0) += 1);
        prop_assert_eq!(p_value(Tail::Both(TwoSided::Likelihood)), share(&|sum, _| counts[&sum] <= counts[&observed]));

        let region = |ties: u64| Region::beyond(observed + i128::from(ties), Center::ZERO);
        let given_ties = law.share_given_ties(region, &counting).unwrap();
        prop_assert_eq!(given_ties, share(&|sum, ties| region(ties).contains(sum)));
    }
}

#[test]
fn several_sums_match_enumeration() {
    let weights = [PairWeights::umbrella(1), PairWeights::new(4, |u, v| (u * v) as i64 - 2)];
    for values in [[0, 1, 2, 3, 4, 5, 6, 7, 8], [3, 1, 1, 0, 3, 3, 5, 1, 7], [2; 9]] {
        let data: Vec<Observation> = (0..9).map(|place| (0, place % 4, values[place])).collect();
        let [first, second] = weights.each_ref().map(|weights| by_enumeration(&data, weights).1);
        let products = first.iter().zip(&second).map(|(first, second)| ((first.0 * second.0) as f64, 1u8));
        let expected = NullDistribution::from_counts(products).unwrap();
        let strata = strata_of(&data);
        let law = PairSums::new(&weights, &strata[0]);
        assert_eq!(law.distribution(|sums| (sums[0] * sums[1]) as f64, &Limits::default()).unwrap(), expected);
        let share = law.share(|sums| sums[0] * sums[1] >= 20, &Counting::default()).unwrap();
        assert_eq!(share, expected.upper_tail(20.0).into());
    }
}

#[test]
fn an_unknown_peak_standardizes_each_candidate() {
    let sizes = [3, 1, 2, 3];
    let limits = Limits::default();
    let statistic = UnknownPeak::new(&sizes, permstat_exact::MackWolfeVariant::MackWolfe).unwrap();
    let weights = statistic.weights();
    let untied = Stratum::new(&sizes, &[1; 9]).unwrap();
    for place in 0..8 {
        let value = |sums: &[i64]| statistic.standardized(sums).nth(place).unwrap();
        assert_moments(&PairSums::new(&weights, &untied).distribution(value, &limits).unwrap(), &sizes, 0.0, 1.0);
    }
    for variant in [permstat_exact::MackWolfeVariant::MackWolfe, permstat_exact::MackWolfeVariant::ChenWolfe] {
        assert_eq!(*permstat_exact::mack_wolfe_unknown_peak(&[3, 1, 2, 3], variant).unwrap().total(), 5040u32.into());
        assert!(permstat_exact::mack_wolfe_unknown_peak(&[40; 6], variant).unwrap_err().is_beyond_reach());
    }
}

#[test]
fn rounded_counts_agree_with_whole_ones() {
    let weights = PairWeights::increasing();
    let strata = [Stratum::new(&[30, 35, 25], &[10; 9]).unwrap()];
    let law = PairSum::new(&weights, &strata);
    let [rounded, whole] =
        [false, true].map(|fraction| law.p_value(2000, Tail::Upper, &Counting::default().fraction(fraction)).unwrap());
    assert!(rounded.fraction().is_none() && whole.fraction().is_some());
    assert!((rounded.value() / whole.value() - 1.0).abs() < 1e-12);
}

#[test]
fn large_tables_are_answered_or_refused_at_once() {
    let weights = PairWeights::increasing();
    let p_value = |groups: &[u64], ties: &[u64], observed| {
        let strata = [Stratum::new(groups, ties).unwrap()];
        PairSum::new(&weights, &strata).p_value(observed, Tail::Upper, &Counting::default())
    };
    let billion = 1_000_000_000;
    assert_eq!(p_value(&[1, 2 * billion - 1], &[billion; 2], 1).unwrap().to_string(), "1/2");
    for sizes in [&[billion; 2][..], &[billion; 3], &[100; 8], &[2; 200]] {
        assert!(p_value(sizes, sizes, 0).unwrap_err().is_beyond_reach());
    }
}

fn assert_moments(law: &NullDistribution, sizes: &[u64], mean: f64, variance: f64) {
    assert_eq!(*law.total(), BigUint::multinomial(sizes.iter().copied()));
    assert!((law.mean() - mean).abs() < 1e-12 * variance.sqrt().max(mean), "{}", law.mean());
    assert!((law.variance() / variance - 1.0).abs() < 1e-12, "{}", law.variance());
}

#[test]
fn named_laws_have_their_totals_and_moments() {
    assert_moments(&permstat_exact::mann_whitney(&[70, 45]).unwrap(), &[70, 45], 1575.0, 3150.0 * 116.0 / 12.0);
    assert_moments(&permstat_exact::fligner_wolfe(&[6, 4, 9]).unwrap(), &[6, 13], 130.0, 130.0);
    let cubic = |n: f64| n * n * (2.0 * n + 3.0);
    let variance = (cubic(75.0) - cubic(20.0) - cubic(25.0) - cubic(30.0)) / 72.0;
    assert_moments(&permstat_exact::jonckheere(&[20, 25, 30]).unwrap(), &[20, 25, 30], 925.0, variance);
    let umbrella = permstat_exact::mack_wolfe(&[7, 3, 5, 4, 4, 3], 3).unwrap();
    assert_moments(&umbrella, &[7, 3, 5, 4, 4, 3], 85.5, 21018.0 / 72.0);
    assert_moments(&permstat_exact::kendall(60).unwrap(), &[1; 60], 0.0, 250.0 / (9.0 * 60.0 * 59.0));
    // Long enough for several factors in a pass.
    assert_moments(&permstat_exact::kendall(280).unwrap(), &[1; 280], 0.0, 1130.0 / (9.0 * 280.0 * 279.0));
}

#[test]
fn named_laws_refuse_wrong_and_huge_sizes() {
    assert!(permstat_exact::mann_whitney(&[3, 3, 3]).unwrap_err().is_wrong_call());
    assert!(permstat_exact::jonckheere(&[3, 0]).unwrap_err().is_wrong_call());
    assert!(permstat_exact::kendall(1).unwrap_err().is_wrong_call());
    assert!(permstat_exact::kendall(usize::MAX).unwrap_err().is_beyond_reach());
    assert!(permstat_exact::fligner_wolfe(&[usize::MAX; 3]).unwrap_err().is_beyond_reach());
}
