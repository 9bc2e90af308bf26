//! Each fast algorithm against its definition.

use permstat_core::{Grouping, Table, describe};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::*;

fn config() -> ProptestConfig {
    ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() }
}

/// Scattered integers below `range`.
fn scattered(n: usize, range: u64, seed: u64) -> Vec<u64> {
    let mix = |index: u64| {
        let word = (index + (seed << 32)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        ((word ^ word >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 11) % range
    };
    (0..n as u64).map(mix).collect()
}

fn floats(integers: &[i32]) -> Vec<f64> {
    integers.iter().map(|&integer| f64::from(integer) / 10.0).collect()
}

fn sign(a: i32, b: i32) -> i64 {
    (a - b).signum().into()
}

#[test]
fn tie_rules() {
    let ranking = Ranking::new(&[0.0, -3.0, -0.0, 8.0]).unwrap();
    for (rule, ranks) in [
        (TieRule::Average, [2.5, 1.0, 2.5, 4.0]),
        (TieRule::Min, [2.0, 1.0, 2.0, 4.0]),
        (TieRule::Max, [3.0, 1.0, 3.0, 4.0]),
        (TieRule::Dense, [2.0, 1.0, 2.0, 3.0]),
        (TieRule::First, [2.0, 1.0, 3.0, 4.0]),
        (TieRule::Last, [3.0, 1.0, 2.0, 4.0]),
    ] {
        assert_eq!(ranking.ranks(rule), ranks);
    }
}

#[test]
fn a_tolerance_does_not_creep() {
    let ranking = Ranking::with_tolerance(&[1.06, 1.0, 1.12, 2.0], 0.1).unwrap();
    assert_eq!(ranking.ranks(TieRule::First), [1.0, 2.0, 3.0, 4.0]);
    assert_eq!(ranking.ties().sizes(), [2, 1, 1]);
}

#[test]
fn degenerate_input() {
    assert!(Ranking::new(&[]).unwrap().midranks().is_empty());
    assert!(Ranking::new(&[1.0, f64::NAN]).is_err());
    assert_eq!(Concordance::new(&[], &[]).unwrap().variance(), 0.0);
    assert_eq!(Concordance::new(&[1.0, 2.0], &[2.0, 1.0]).unwrap().variance(), 1.0);
    assert!(Differences::new(&[1.0], &[]).is_err() && weighted_median(&[1.0], &[0]).is_err());
    assert_eq!(WalshAverages::new(&[1.0e308, 1.2e308, 1.6e308]).unwrap().smallest(2), Some(1.1e308));
}

#[test]
fn large_samples_sort_as_by_comparison() {
    let shapes: [fn(u64) -> f64; 5] = [
        |draw| draw as f64 - 5e8,
        |draw| (draw % 7) as f64,
        |draw| (draw % 3000) as f64 / 10.0 - 100.0,
        |draw| f64::from_bits(draw << 32),
        // These differ only in bits that packing drops.
        |draw| if draw % 100 == 0 { -1e300 } else { f64::from_bits(1f64.to_bits() + draw % 5000) },
    ];
    for shape in shapes {
        let values: Vec<f64> = scattered(20_000, 1 << 30, 1).into_iter().map(shape).collect();
        let mut order: Vec<u32> = (0..20_000).collect();
        order.sort_by(|&a, &b| values[a as usize].total_cmp(&values[b as usize]));
        let blocks = order.chunk_by(|&a, &b| values[a as usize] == values[b as usize]);
        assert!(Ranking::new(&values).unwrap().tie_blocks().eq(blocks));
    }
}

#[test]
fn inversions_of_codes_of_any_width() {
    for bits in [1, 4, 7, 12, 13, 20, 23, 32] {
        let codes: Vec<u32> = scattered(1500, 1 << bits, 2).into_iter().map(|code| code as u32).collect();
        let above = |end: usize| codes[..end].iter().filter(|&&code| code > codes[end]).count() as u64;
        assert_eq!(inversions(&codes), (0..codes.len()).map(above).sum::<u64>(), "{bits}");
    }
}

#[test]
fn counts_in_the_billions() {
    let billion = 1_000_000_000;
    let table = Table::from_rows(&[[9 * billion, billion], [billion, 9 * billion]]).unwrap();
    let pairs = Concordance::from_table(&table).unwrap();
    assert_eq!((pairs.s(), pairs.s_max()), (8 * 10i128.pow(19), 10i128.pow(20)));
}

#[test]
fn variance_and_extremes_of_s_by_enumeration() {
    let (x, y) = ([1.0, 1.0, 2.0, 3.0, 3.0, 3.0], [1.0, 2.0, 2.0, 2.0, 3.0, 4.0]);
    let s_of = |mut index: usize| {
        let mut left = y.to_vec();
        let draw = |size: usize| (left.remove(index % size), index /= size).0;
        Concordance::new(&x, &(1..=6).rev().map(draw).collect::<Vec<_>>()).unwrap().s()
    };
    let all: Vec<i128> = (0..720).map(s_of).collect();
    let pairs = Concordance::new(&x, &y).unwrap();
    assert_eq!((all.iter().min(), all.iter().max()), (Some(&pairs.s_min()), Some(&pairs.s_max())));
    let variance = all.iter().map(|s| s * s).sum::<i128>() as f64 / 720.0;
    assert!((pairs.variance() - variance).abs() < 1e-12);
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn pairs_by_definition(data in prop::collection::vec((0..6, -4..30), 1..60)) {
        let (x, y): (Vec<i32>, Vec<i32>) = data.iter().copied().unzip();
        let signs = |&(a, b): &(i32, i32)| data.iter().map(move |&(c, d)| (sign(a, c), sign(b, d)));
        let count = |kind| data.iter().flat_map(signs).filter(|&signs| signs == kind).count() as u128;
        let pairs = Concordance::new(&floats(&x), &floats(&y)).unwrap();
        prop_assert_eq!(
            [pairs.concordant(), pairs.discordant(), pairs.ties_x(), pairs.ties_y(), pairs.ties_xy()],
            [count((1, 1)), count((1, -1)), count((0, 1)), count((1, 0)), (count((0, 0)) - x.len() as u128) / 2]
        );

        let (rows, columns) = (Grouping::from_labels(&x), Grouping::from_labels(&y));
        let table = Table::cross(&[&rows, &columns], None).unwrap();
        prop_assert_eq!(Concordance::from_table(&table).unwrap(), pairs);

        let ranking = Ranking::new(&floats(&y)).unwrap();
        let net = net_concordance(&Ranking::from_grouping(&rows).unwrap(), &ranking).unwrap();
        let cells = net_concordance_of_cells(&table).unwrap();
        let within = doubled_ranks_within(&floats(&y), &rows).unwrap();
        for (i, point) in data.iter().enumerate() {
            prop_assert_eq!(net[i], signs(point).map(|(a, b)| a * b).sum::<i64>());
            prop_assert_eq!(net[i], cells[rows.codes()[i] * columns.count() + columns.codes()[i]]);
            prop_assert_eq!(within[i], 1 + signs(point).filter(|s| s.0 == 0).map(|s| s.1 + 1).sum::<i64>());
        }

        let counts = MannWhitneyCounts::new(&ranking, &rows).unwrap();
        let samples = rows.split(y);
        for (u, v) in (0..samples.len()).flat_map(|v| (0..=v).map(move |u| (u, v))) {
            let doubled = samples[u].iter().flat_map(|&a| samples[v].iter().map(move |&b| sign(b, a) + 1));
            prop_assert_eq!(counts.doubled(u, v) as i64, doubled.sum::<i64>());
        }
    }

    #[test]
    fn order_statistics_by_sorting(
        x in prop::collection::vec(-300..300, 2..90),
        y in prop::collection::vec(-4..4, 1..90),
        share in 0.0..1.0,
    ) {
        let across: Vec<i32> = x.iter().flat_map(|a| y.iter().map(move |b| a - b)).collect();
        let pairs = |gap: usize| (0..x.len()).flat_map(move |j| (0..j + 1 - gap).map(move |i| (i, j)));
        let within: Vec<i32> = pairs(1).map(|(i, j)| i32::abs(x[i] - x[j])).collect();
        let walsh: Vec<f64> = pairs(0).map(|(i, j)| f64::from(x[i] + x[j]) / 20.0).collect();
        let check = |all: &[f64], smallest: &dyn Fn(u64) -> Option<f64>, median: f64| {
            let sorted = describe::sorted(all);
            for place in [0, (share * all.len() as f64) as usize, all.len() - 1, all.len()] {
                assert_eq!(smallest(place as u64 + 1), sorted.get(place).copied());
            }
            assert_eq!(median, describe::median(all));
        };
        let (x, y) = (floats(&x), floats(&y));
        let strata = [(Differences::new(&x, &y).unwrap(), 2), (Differences::within(&x).unwrap(), 3)];
        for (all, (lazy, _)) in [&across, &within].into_iter().zip(&strata) {
            check(&floats(all), &|rank| lazy.smallest(rank), lazy.median());
        }
        let averages = WalshAverages::new(&x).unwrap();
        check(&walsh, &|rank| averages.smallest(rank), averages.median());

        let repeated = describe::median(&floats(&[across.repeat(2), within.repeat(3)].concat()));
        prop_assert_eq!(Differences::weighted_median(&strata).unwrap(), repeated);
        let weights = [vec![2; across.len()], vec![3; within.len()]].concat();
        prop_assert_eq!(weighted_median(&floats(&[across, within].concat()), &weights).unwrap(), repeated);
    }
}
