//! The statistics against their definitions, and the handling of wrong input.

use permstat_null::{Alternative, Grouping, Groups, Inference, Method};
use permstat_ranks::Ranking;

use permstat_groups::*;

const VALUES: [f64; 13] = [1.0, 4.0, 2.0, 4.0, 6.0, 9.0, 4.0, 8.0, 7.0, 5.0, 3.0, 2.0, 6.0];
const SIZES: [usize; 6] = [2, 3, 1, 3, 2, 2];

fn groups() -> Groups<'static> {
    Groups::new(&VALUES, &Grouping::from_sizes(&SIZES)).unwrap()
}

fn estimates_only() -> Inference {
    Inference::default().method(Method::None)
}

/// The groups from lowest to highest, in every way that closes in on the peak from both ends.
fn orderings(low: usize, high: usize, peak: usize) -> Vec<Vec<usize>> {
    let after = |first: usize, rest: Vec<Vec<usize>>| rest.into_iter().map(move |rest| [vec![first], rest].concat());
    let mut all = Vec::new();
    if low < peak {
        all.extend(after(low, orderings(low + 1, high, peak)));
    }
    if high > peak {
        all.extend(after(high, orderings(low, high - 1, peak)));
    }
    if all.is_empty() { vec![vec![peak]] } else { all }
}

#[test]
fn alvo_s_statistics_average_over_the_orderings() {
    let (groups, ranks) = (groups(), Ranking::new(&VALUES).unwrap().midranks());
    for (peak, label) in groups.labels().iter().enumerate() {
        let orderings = orderings(0, 5, peak);
        let (mut spearman, mut kendall) = (0.0, 0.0);
        for ordering in &orderings {
            let height = |&code: &usize| ordering.iter().position(|&group| group == code).unwrap() as f64;
            let heights: Vec<f64> = groups.grouping().codes().iter().map(height).collect();
            let expected = Ranking::new(&heights).unwrap().midranks();
            spearman += expected.iter().zip(&ranks).map(|(expected, rank)| expected * (rank - 7.0)).sum::<f64>();
            kendall += permstat_ranks::Concordance::new(&heights, &VALUES).unwrap().s() as f64;
        }
        for (variant, total) in [(AlvoUmbrellaVariant::Spearman, spearman), (AlvoUmbrellaVariant::Kendall, kendall)] {
            let outcome = AlvoUmbrella::new(&groups).peak(label).variant(variant).test(&estimates_only()).unwrap();
            assert!((outcome.statistic().unwrap() - total / orderings.len() as f64).abs() < 1e-10);
        }
    }
}

#[test]
fn equivalent_tests_agree() {
    let groups = Groups::new(&VALUES[..9], &Grouping::from_sizes(&[3, 3, 3])).unwrap();
    let exact = Inference::exact();
    let jonckheere = Jonckheere::new(&groups).test(&exact).unwrap();
    let last_peak = MackWolfe::new(&groups).peak("3").test(&exact).unwrap();
    let first_valley = MackWolfe::new(&groups).peak("1").test(&exact.clone().alternative(Alternative::Less)).unwrap();
    let alvo = AlvoUmbrella::new(&groups).peak("3").variant(AlvoUmbrellaVariant::Kendall).test(&exact).unwrap();
    for other in [last_peak.p_value(), first_valley.p_value(), alvo.p_value()] {
        assert_eq!(other, jonckheere.p_value());
    }

    let spearman = SpearmanTrend::new(&groups).test(&exact).unwrap();
    let pattern = HettmanspergerNorton::new(&groups).pattern(&[1e9 + 0.1, 1e9 + 0.2, 1e9 + 0.3]).test(&exact).unwrap();
    assert_eq!(pattern.p_value(), spearman.p_value());
    assert!((pattern.statistic().unwrap() - spearman.details().z).abs() < 1e-12);
}

#[test]
fn rounded_weights_keep_their_ties() {
    let groups = Groups::new(&VALUES[..9], &Grouping::from_sizes(&[2, 4, 3])).unwrap();
    let p_value = |pattern: &[f64]| {
        let test = HettmanspergerNorton::new(&groups).variant(HettmanspergerNortonVariant::Pairwise);
        test.pattern(pattern).test(&Inference::exact()).unwrap().p_value().unwrap().value()
    };
    assert_eq!(p_value(&[0.0, 1.0 / 3.0, 1.0]), p_value(&[0.0, 1.0, 3.0]));
}

#[test]
fn groups_that_tie_for_the_peak_are_all_named() {
    let groups = Groups::from_samples([[1.0, 2.0], [4.0, 7.0], [5.0, 6.0], [1.0, 2.0]]).unwrap();
    assert_eq!(MackWolfe::new(&groups).test(&estimates_only()).unwrap().details().peak, "2,3");
    assert_eq!(AlvoUmbrella::new(&groups).test(&estimates_only()).unwrap().details().peak, "2,3");
}

#[test]
fn a_seed_s_bootstrap_never_changes() {
    let inference = Inference::default().method(Method::Bootstrap).resamples(999).seed(7);
    let outcome = SpearmanTrend::new(&groups()).test(&inference).unwrap();
    let interval = outcome.interval().unwrap();
    let rounded = [outcome.p_value().unwrap().value(), interval.low, interval.high].map(|value| (value * 1e4).round());
    assert_eq!(rounded, [2820.0, -2767.0, 5690.0]);
}

#[test]
fn wrong_settings_and_degenerate_data_are_told_apart() {
    let (groups, auto) = (groups(), Inference::default());
    let blocks = Grouping::from_sizes(&[6, 7]);
    let wrong_calls = [
        MackWolfe::new(&groups).peak("7").test(&auto).err(),
        MackWolfe::new(&groups).test(&Inference::asymptotic()).err(),
        MackWolfe::new(&groups).test(&auto.clone().alternative(Alternative::TwoSided)).err(),
        MackWolfe::new(&groups).peak("2").variant(MackWolfeVariant::ChenWolfe).test(&auto).err(),
        AlvoUmbrella::new(&groups).block_order(&["1", "2"]).test(&auto).err(),
        AlvoUmbrella::new(&groups).blocks(&blocks).block_order(&["1"]).test(&auto).err(),
        HettmanspergerNorton::new(&groups).pattern(&[2.0; 6]).test(&auto).err(),
        HettmanspergerNorton::new(&groups).pattern(&[1.0, 2.0]).test(&auto).err(),
        HettmanspergerNorton::new(&groups).pattern(&VALUES[..6]).peak("2").test(&auto).err(),
    ];
    assert!(wrong_calls.iter().all(|error| error.as_ref().unwrap().is_wrong_call()), "{wrong_calls:?}");

    let constant = Groups::from_samples([[1.0, 1.0], [1.0, 1.0]]).unwrap();
    let by_block = Groups::from_samples([[1.0, 5.0], [1.0, 5.0]]).unwrap();
    let degenerate = [
        Jonckheere::new(&constant).test(&auto).err(),
        SpearmanTrend::new(&Groups::from_samples([VALUES]).unwrap()).test(&auto).err(),
        AlvoUmbrella::new(&by_block).blocks(&Grouping::from_labels([1, 2, 1, 2])).test(&auto).err(),
    ];
    assert!(degenerate.iter().all(|error| !error.as_ref().unwrap().is_wrong_call()), "{degenerate:?}");
}
