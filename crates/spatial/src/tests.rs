//! The local and global tests against enumeration, on small tied maps with unequal weights.

use permstat_core::ReferenceSet;
use permstat_exact::Enumeration;
use permstat_resample::Stream;

use crate::*;

const N: usize = 7;

fn small_map(seed: u64) -> (Vec<f64>, Weights) {
    let mut stream = Stream::new(seed, 0);
    let values = (0..N).map(|at| (at % 2 + stream.below(4)) as f64 / 10.0).collect();
    let heaviest = 1 + seed as usize % 2;
    let links = (0..N * N)
        .map(|cell| (cell / N, cell % N, (usize::from(stream.below(2) == 0) * (1 + stream.below(heaviest))) as f64));
    (values, Weights::from_links(N, links.filter(|link| link.0 != link.1).collect()).unwrap())
}

/// The local statistics, and last the global one.
fn statistics(index: usize, values: &[f64], weights: &Weights, inference: &Inference) -> Vec<(f64, f64, Option<f64>)> {
    let (local, global) = match index {
        0 => Some(Moran::new(values, weights)).map(|test| (test.test_locally(inference), test.test(inference))),
        1 => Some(Geary::new(values, weights)).map(|test| (test.test_locally(inference), test.test(inference))),
        _ => Some(GetisOrd::new(values, weights).transform(Transform::None))
            .map(|test| (test.test_locally(inference), test.test(inference))),
    }
    .unwrap();
    let (local, global) = (local.unwrap(), global.unwrap());
    let rows = local
        .rows()
        .iter()
        .map(|row| (row.statistic().unwrap(), row.details().variance, row.p_value().ok().map(|p| p.value())));
    rows.chain([(global.statistic().unwrap(), global.details().variance, global.p_value().ok().map(|p| p.value()))])
        .collect()
}

#[test]
fn every_method_agrees_with_all_placements() {
    for (seed, index) in (0..6).zip([0, 0, 1, 1, 2, 2]) {
        let ((values, weights), orders) = (small_map(seed), ReferenceSet::permutations(N));
        let mut permuted = vec![Vec::new(); N + 1];
        Enumeration::new(&orders, 1.0, &Limits::default()).unwrap().visit(0..5040, |order| {
            let placed: Vec<f64> = order.iter().map(|&from| values[from]).collect();
            for (at, found) in
                statistics(index, &placed, &weights, &Inference::default().method(Method::None)).into_iter().enumerate()
            {
                permuted[at].extend((at == N || order[at] == at).then_some(found.0));
            }
        });
        let sampled = statistics(index, &values, &weights, &Inference::resample(20_000));
        for (((observed, variance, exact), all), sampled) in
            statistics(index, &values, &weights, &Inference::exact()).into_iter().zip(permuted).zip(sampled)
        {
            let (count, mean) = (all.len() as f64, permstat_core::describe::mean(&all));
            let share = all.iter().filter(|value| (*value - mean).abs() >= (observed - mean).abs() - 1e-9).count()
                as f64
                / count;
            assert!((variance - permstat_core::describe::sum_of_squares(&all) / count).abs() < 1e-9, "{seed}");
            assert!(exact.is_none_or(|exact| (exact - share).abs() < 1e-12), "{seed}: {exact:?} against {share}");
            assert!(sampled.2.is_none_or(|sampled| (sampled - share).abs() < 0.016), "{seed}");
        }
    }
}

#[test]
fn a_band_takes_in_its_edge_whatever_the_offset() {
    let (x, y): (Vec<f64>, Vec<f64>) =
        (0..20).map(|cell| (5e6 + f64::from(cell % 5) / 10.0, f64::from(cell / 5) / 10.0)).unzip();
    assert_eq!(Weights::within_distance(&x, &y, 0.1, &Limits::default()), Weights::grid(4, 5, Contiguity::Rook));
    assert_eq!(Weights::nearest(&x, &y, 2, &Limits::default()).unwrap().neighbors(7), [2, 6]);
}
