use permstat_core::Variables;
use permstat_null::{Alternative, Inference, TwoSided};
use permstat_resample::Stream;

use super::preferences::Votes;
use super::*;

/// So many `judges`' scores of so many `objects`, of which the first two differ and the rest often tie.
fn panel(seed: u64, judges: usize, objects: usize) -> Vec<Vec<f64>> {
    let mut stream = Stream::new(seed, 0);
    let mut judge = |_| {
        let mut scores: Vec<f64> = (0..objects).map(|at| if at < 2 { at } else { stream.below(4) } as f64).collect();
        stream.shuffle(&mut scores);
        scores
    };
    (0..judges).map(&mut judge).collect()
}

fn orders(values: &[f64]) -> Vec<Vec<f64>> {
    let Some((&first, rest)) = values.split_first() else { return vec![Vec::new()] };
    let inserted = |order: Vec<f64>| (0..=order.len()).map(move |at| [&order[..at], &[first], &order[at..]].concat());
    orders(rest).into_iter().flat_map(inserted).collect()
}

/// The share of the orders of the second and third judges whose `statistic` is at least the observed one.
fn enumerated(scores: &[Vec<f64>], statistic: impl Fn(&Variables) -> f64) -> f64 {
    let of = |second: &Vec<f64>, third: &Vec<f64>| {
        statistic(&Variables::from_columns(&[&scores[0], second, third]).unwrap())
    };
    let (observed, seconds, thirds) = (of(&scores[1], &scores[2]), orders(&scores[1]), orders(&scores[2]));
    let all = seconds.iter().flat_map(|second| thirds.iter().map(move |third| (second, third)));
    all.filter(|(second, third)| of(second, third) >= observed - 1e-12).count() as f64
        / (seconds.len() * thirds.len()) as f64
}

macro_rules! matches_enumeration {
    ($($test:ident: $procedure:expr),*) => {$(
        #[test]
        fn $test() {
            let none = Inference::default().method(permstat_null::Method::None);
            for seed in 0..6 {
                let scores = panel(seed, 3, 4);
                let judges = Variables::from_columns(&scores).unwrap();
                let p_value = |inference| $procedure(&judges).test(&inference).unwrap().p_value().unwrap().value();
                let expected = enumerated(&scores, |judges| $procedure(judges).test(&none).unwrap().statistic().unwrap());
                assert!((p_value(Inference::exact()) - expected).abs() < 1e-12, "{scores:?}");
                assert!((p_value(Inference::resample(20_000)) - expected).abs() < 0.018, "{scores:?}");
            }
        }
    )*};
}

matches_enumeration!(
    the_footrule_matches_enumeration: Footrule::new,
    w_matches_enumeration: KendallW::new,
    u_matches_enumeration: KendallU::new,
    a_matches_enumeration: RobinsonA::new,
    the_icc_matches_enumeration: Icc::new
);

#[test]
fn both_ways_of_counting_votes_agree() {
    for seed in 0..40 {
        let scores = panel(seed, 2 + seed as usize % 5, 2 + seed as usize);
        let codes: Vec<Vec<i64>> =
            scores.iter().map(|judge| judge.iter().map(|&score| score as i64).collect()).collect();
        assert_eq!(Votes::by_objects(&codes), Votes::by_judges(&codes).unwrap());
    }
}

#[test]
fn sampled_coins_match_their_exact_law() {
    for (judges, majority) in [(5, 4), (64, 37), (131, 72)] {
        let (a, b) = (majority, judges - majority);
        let table = permstat_core::Table::from_rows(&[[0, a, b], [b, 0, a], [a, b, 0]]).unwrap();
        let p_value = |inference| KendallU::from_table(&table).test(&inference).unwrap().p_value().unwrap().value();
        assert!((p_value(Inference::exact()) - p_value(Inference::resample(20_000))).abs() < 0.018);
    }
}

#[test]
fn rank_totals_match_enumeration_in_every_tail() {
    let ranks = [[1.0, 2.5, 2.5, 4.0], [2.0, 2.0, 2.0, 4.0], [3.5, 1.0, 2.0, 3.5]];
    let judges = Variables::from_columns(&ranks).unwrap();
    let totals: Vec<f64> =
        (0..64).map(|pick| ranks[0][pick % 4] + ranks[1][pick / 4 % 4] + ranks[2][pick / 16]).collect();
    let share = |is_in: &dyn Fn(f64) -> bool| totals.iter().filter(|&&total| is_in(total)).count() as f64 / 64.0;
    let check = |inference: Inference, is_extreme: &dyn Fn(f64, f64) -> bool| {
        for row in RankTotal::new(&judges).test(&inference).unwrap().rows() {
            let observed = row.statistic().unwrap();
            assert_eq!(row.p_value().unwrap().value(), share(&|total| is_extreme(total, observed)));
        }
    };
    check(Inference::exact().alternative(Alternative::Greater), &|total, observed| total >= observed);
    check(Inference::exact().alternative(Alternative::Less), &|total, observed| total <= observed);
    check(Inference::exact(), &|total, observed| (total - 7.5).abs() >= (observed - 7.5).abs());
    check(Inference::exact().two_sided(TwoSided::Likelihood), &|total, observed| {
        share(&|other| other == total) <= share(&|other| other == observed)
    });
}

#[test]
fn the_intervals_are_those_of_shrout_and_fleiss() {
    let rows = [[9, 2, 5, 8], [6, 1, 3, 2], [8, 4, 6, 8], [7, 1, 2, 6], [10, 5, 6, 9], [6, 2, 4, 7]];
    let raters = Variables::from_rows(&rows.map(|row| row.map(f64::from))).unwrap();
    // From psych::ICC.
    let expected = [
        (IccVariant::OneWay, -0.1329323, 0.7225601),
        (IccVariant::Agreement, 0.0187865, 0.7610844),
        (IccVariant::Consistency, 0.3424648, 0.9458583),
        (IccVariant::OneWayMean, -0.8844422, 0.9124154),
        (IccVariant::AgreementMean, 0.0711368, 0.9272320),
        (IccVariant::ConsistencyMean, 0.6756747, 0.9858917),
    ];
    for (variant, low, high) in expected {
        let interval = Icc::new(&raters).variant(variant).test(&Inference::asymptotic()).unwrap().interval().unwrap();
        assert!((interval.low - low).abs() < 1e-6 && (interval.high - high).abs() < 1e-6, "{variant:?}: {interval:?}");
    }
}

#[test]
fn degenerate_panels_are_refused_by_name() {
    let inference = Inference::default();
    let one_constant = Variables::from_columns(&[[1.0, 2.0], [3.0, 3.0]]).unwrap().named(["ada", "ben"]).unwrap();
    assert!(Footrule::new(&one_constant).test(&inference).unwrap_err().to_string().contains("ben"));
    let uniform = KendallU::new(&one_constant).reference_set(KendallUReferenceSet::Uniform);
    assert!(uniform.test(&inference).unwrap_err().to_string().contains("ben"));
    assert_eq!(KendallW::new(&one_constant).test(&inference).unwrap().details().mean_spearman, None);
    let equal = Variables::from_columns(&[[3.0; 2]; 2]).unwrap();
    assert!(Icc::new(&equal).test(&inference).is_err() && RobinsonA::new(&equal).test(&inference).is_err());
}
