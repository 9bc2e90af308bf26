use std::collections::BTreeMap;

use permstat_core::Table;
use permstat_core::combinatorics::{ln_binomial, ln_factorial};

use super::*;
use crate::Stream;

const DRAWS: u64 = 40_000;

/// Pearson's test of the draws against their law, with the rare outcomes pooled.
fn assert_law<T: Ord>(mut draw: impl FnMut(&mut Stream) -> T, ln_mass: impl Fn(&T) -> f64) {
    let mut seen = BTreeMap::new();
    (0..DRAWS).for_each(|i| *seen.entry(draw(&mut Stream::new(5, i))).or_insert(0.0) += 1.0);
    let mut cells: Vec<(f64, f64)> =
        seen.iter().map(|(value, &count)| (count, ln_mass(value).exp() * DRAWS as f64)).collect();
    cells.retain(|cell| cell.1 >= 12.0);
    cells.push(cells.iter().fold((DRAWS as f64, DRAWS as f64), |a, b| (a.0 - b.0, a.1 - b.1)));
    let pearson: f64 = cells.iter().map(|(o, e)| (o - e).powi(2) / e.max(1.0)).sum();
    let df = cells.len() as f64;
    assert!(df > 2.0 && pearson < df + 5.0 * (2.0 * df).sqrt(), "{pearson} on {df}");
}

#[test]
fn counts_follow_their_laws() {
    for (a, b, n) in [(5, 9, 6), (30, 11, 25), (11, 900, 12), (400, 700, 900), (90_000, 5000, 40_000)] {
        assert_law(
            |stream| hypergeometric(stream, a, b, n),
            |&x| ln_binomial(a, x) + ln_binomial(b, n - x) - ln_binomial(a + b, n),
        );
    }
    for (n, p) in [(7, 0.3), (11, 0.5), (50, 0.98), (48, 0.5), (50, 0.5), (3000, 0.4), (1_000_000_000, 2e-9)] {
        assert_law(
            |stream| binomial(stream, n, p),
            |&x| ln_binomial(n, x) + x as f64 * p.ln() + (n - x) as f64 * (-p).ln_1p(),
        );
    }
}

#[test]
fn huge_urns_have_the_right_spread() {
    let half = 1u64 << 50;
    let deviation = |i| hypergeometric(&mut Stream::new(2, i), half, half, half) as f64 - half as f64 / 2.0;
    let variance = (0..DRAWS).map(|i| deviation(i).powi(2)).sum::<f64>() / DRAWS as f64;
    assert!((variance / (half as f64 / 8.0) - 1.0).abs() < 0.03);
}

#[test]
fn tables_follow_their_law() {
    let tables = [
        Table::from_rows(&[[2, 0, 1], [0, 0, 0], [1, 3, 2], [1, 1, 0]]),
        Table::from_rows(&[[40, 30, 50], [20, 45, 35]]),
        Table::from_rows(&[[400, 300], [200, 450]]),
        Table::from_rows(&[[4000, 3000], [2000, 4500]]),
        Table::from_rows(&[[0, 1, 0, 1, 0], [9, 0, 0, 2, 1], [1, 0, 0, 0, 0], [0, 0, 0, 0, 0]]),
        Table::from_rows(&[[300, 1], [250, 2], [0, 2], [100, 90]]),
        Table::new(&[2, 2, 2], vec![2, 1, 0, 3, 1, 1, 2, 0]),
    ];
    for table in tables.map(Result::unwrap) {
        let ln_product = |counts: &[u64]| counts.iter().map(|&n| ln_factorial(n)).sum::<f64>();
        let ways = table.shape().len() as f64;
        let constant = ln_product(&table.margins().concat()) - (ways - 1.0) * ln_factorial(table.total());
        let sampler = TableSampler::new(&table);
        let mut random = sampler.tables();
        assert_law(|stream| random.draw(stream).to_vec(), |cells| constant - ln_product(cells));
    }
}

#[test]
fn a_seed_s_tables_never_change() {
    let draw = |rows: &[u64], columns: &[u64]| {
        TableSampler::two_way(rows, columns).unwrap().tables().draw(&mut Stream::new(7, 3)).to_vec()
    };
    let mut counts = [0; 3];
    multinomial(&mut Stream::new(7, 3), 1000, &[1, 2, 3], &mut counts);
    let drawn = [draw(&[4, 5], &[6, 3]), draw(&[300, 200], &[100, 150, 250]), draw(&[1 << 33; 2], &[1 << 33; 2])];
    assert_eq!(
        format!("{counts:?} {drawn:?}"),
        "[179, 344, 477] [[2, 2, 4, 1], [64, 85, 151, 36, 65, 99], [4294999043, 4294935549, 4294935549, 4294999043]]"
    );
}
