use permstat_core::{Limits, Region, Table};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use permstat_exact::table::*;
use permstat_exact::{Counting, Share};

fn tables(ways: std::ops::Range<usize>, sides: usize, most: u64) -> impl Strategy<Value = Table> {
    prop::collection::vec(1..=sides, ways).prop_flat_map(move |shape| {
        let counts = prop::collection::vec(0..=most, shape.iter().product::<usize>());
        counts.prop_map(move |counts| Table::new(&shape, counts).unwrap())
    })
}

/// Convex and the same for all cells, linear, or neither.
fn term(kind: usize) -> impl Fn(usize, u64) -> i64 + Sync {
    move |cell, count| {
        let cell = cell as i64;
        let count = count as i64;
        [count * count, cell * cell % 7 * count, (cell * 5 + count * count * 3) % 11 - 4][kind]
    }
}

fn sum(term: &impl Fn(usize, u64) -> i64, counts: &[u64]) -> i128 {
    counts.iter().enumerate().map(|(cell, &count)| i128::from(term(cell, count))).sum()
}

fn regions(observed: i128) -> [Region; 2] {
    [Region::at_least(observed), Region::outside(observed - 3, observed + 2)]
}

fn enumerated(tables: &Tables, is_extreme: impl Fn(&[u64]) -> bool + Sync) -> Share {
    tables.share(1.0, &Counting::default().fraction(true), &is_extreme).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..Default::default() })]

    #[test]
    fn cells_agree_with_enumeration(
        table in prop_oneof![tables(2..3, 3, 4), tables(2..3, 6, 1).prop_filter("small", |table| table.total() < 10), tables(3..4, 2, 2)],
        kind in 0..3usize,
    ) {
        let term = term(kind);
        for region in regions(sum(&term, table.counts())) {
            let expected = enumerated(&Tables::with_margins(&table), |cells| region.contains(sum(&term, cells)));
            prop_assert_eq!(Network::cells(&table, &term).share(region, &Counting::default())?, expected);
        }
    }

    #[test]
    fn columns_agree_with_enumeration(table in tables(2..3, 5, 1).prop_filter("small", |table| table.total() < 11)) {
        let term = |column: usize, counts: &[u64], so_far: &[u64]| (counts.iter().max().unwrap() + so_far[0] * column as u64) as i64;
        let width = table.shape()[1];
        let sum = |cells: &[u64]| {
            let rows = || cells.chunks(width);
            let column = |j: usize| term(j, &rows().map(|row| row[j]).collect::<Vec<_>>(), &[cells[..=j].iter().sum()]);
            i128::from((0..width).map(column).sum::<i64>())
        };
        for region in regions(sum(table.counts())) {
            let expected = enumerated(&Tables::with_margins(&table), |cells| region.contains(sum(cells)));
            prop_assert_eq!(Network::columns(&table, &term).share(region, &Counting::default())?, expected);
        }
    }

    #[test]
    fn multinomials_agree_with_sequences(weights in prop::collection::vec(1..4u64, 1..7), total in 0..5u32, kind in 0..3usize, bound in 0..14i128) {
        let term = term(kind);
        let k = weights.len();
        let mut extreme = 0u64;
        for sequence in 0..k.pow(total) {
            let mut counts = vec![0; k];
            let mut weight = 1;
            for category in (0..total).map(|place| sequence / k.pow(place) % k) {
                counts[category] += 1;
                weight *= weights[category];
            }
            extreme += weight * u64::from(sum(&term, &counts) >= bound);
        }
        let share = Network::multinomial(total.into(), &weights, &term).share(Region::at_least(bound), &Counting::default())?;
        prop_assert_eq!(share, Share::new(&extreme, &weights.iter().sum::<u64>().pow(total)));
    }

    #[test]
    fn the_recursion_agrees_with_enumeration(counts in prop::collection::vec(0..9u64, 4)) {
        let table = Table::new(&[2, 2], counts)?;
        let product = |cells: &[u64]| cells.iter().flat_map(|&count| 1..=u128::from(count)).product::<u128>();
        let expected = enumerated(&Tables::with_margins(&table), |cells| product(cells) >= product(table.counts()));
        let law = Interaction::new(&table)?;
        prop_assert_eq!(law.share(law.no_more_probable(), &Counting::default())?, expected);
    }
}

#[test]
fn rounded_weights_agree_with_integers() {
    for rows in [[[60, 20, 30], [25, 45, 40]], [[900, 20, 3], [700, 9, 11]]] {
        let table = Table::from_rows(&rows).unwrap();
        let term = term(0);
        let share = |fraction| {
            let region = Region::at_least(sum(&term, table.counts()));
            Network::cells(&table, &term).share(region, &Counting::default().fraction(fraction)).unwrap()
        };
        assert!((share(false).value() / share(true).value() - 1.0).abs() < 1e-11);
    }
}

#[test]
fn hopeless_tables_are_refused() {
    let counting = Counting::new(Limits::default().max_work(1e8));
    for count in [30, 3_000_000_000] {
        let table = Table::new(&[6, 6], (count..count + 36).collect()).unwrap();
        let term = term(0);
        let region = Region::at_least(i128::from(count).pow(2) * 200);
        assert!(Network::cells(&table, &term).share(region, &counting).unwrap_err().is_beyond_reach());
        assert!(Tables::with_margins(&table).share(1.0, &counting, &|_| true).unwrap_err().is_beyond_reach());
    }
}
