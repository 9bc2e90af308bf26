use permstat_core::Table;
use permstat_null::{Alternative, Inference, Method};
use permstat_resample::Stream;

use super::*;

/// `n` pairs with up to so many `levels` of each variable, neither of them constant.
fn pairs(seed: u64, n: usize, levels: [usize; 2]) -> [Vec<f64>; 2] {
    let mut stream = Stream::new(seed, 0);
    levels.map(|levels| {
        let mut values: Vec<f64> = (0..n).map(|at| if at < 2 { at } else { stream.below(levels) } as f64).collect();
        stream.shuffle(&mut values);
        values
    })
}

/// Samples from heavily tied to untied.
fn samples() -> impl Iterator<Item = [Vec<f64>; 2]> {
    let levels = [2, 3, 7, 100_000];
    (0..96).map(move |seed| pairs(seed as u64, 5 + seed * seed / 40, [levels[seed % 4], levels[seed / 4 % 4]]))
}

fn statistic_only() -> Inference {
    Inference::default().method(Method::None)
}

fn sign(values: &[f64], i: usize, j: usize) -> f64 {
    f64::from(i8::from(values[i] > values[j]) - i8::from(values[i] < values[j]))
}

fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-11 * expected.abs().max(0.01), "{found} is not {expected}");
}

#[test]
fn the_pair_counts_and_the_standard_error_match_their_definitions() {
    for [x, y] in samples() {
        let (n, mut counts, mut nets) = (x.len(), [0u128; 5], vec![0.0; x.len()]);
        for (i, j) in (0..n).flat_map(|i| (0..i).map(move |j| (i, j))) {
            let (along_x, along_y) = (sign(&x, i, j), sign(&y, i, j));
            counts[match (along_x == 0.0, along_y == 0.0) {
                (false, false) => usize::from(along_x != along_y),
                (true, false) => 2,
                (false, true) => 3,
                (true, true) => 4,
            }] += 1;
            nets[i] += along_x * along_y;
            nets[j] += along_x * along_y;
        }
        let outcome = KendallTau::new(&x, &y).variant(KendallTauVariant::A).test(&statistic_only()).unwrap();
        let found = &outcome.details().pairs;
        assert_eq!([found.concordant, found.discordant, found.ties_x, found.ties_y, found.ties_xy], counts);

        let (n, s) = (n as f64, found.s as f64);
        let spread = nets.iter().map(|net| net * net).sum::<f64>() - 4.0 * s * s / n;
        let all = n * (n - 1.0) / 2.0;
        let variance = (2.0 * (n - 2.0) / (n * (n - 1.0).powi(2)) * spread + 1.0 - (s / all).powi(2)) / all;
        assert_close(outcome.details().standard_error.unwrap(), variance.sqrt());
    }
}

#[test]
fn hoeffding_s_statistics_match_their_definitions() {
    for [x, y] in samples() {
        let n = x.len() as f64;
        let (mut q, mut r, mut s, mut b) = (0.0, 0.0, 0.0, 0.0);
        for i in 0..x.len() {
            let sum = |term: &dyn Fn(f64, f64) -> f64| -> f64 {
                (0..x.len()).map(|j| term((sign(&x, i, j) + 1.0) / 2.0, (sign(&y, i, j) + 1.0) / 2.0)).sum()
            };
            let (rank_x, rank_y, c) = (sum(&|u, _| u) + 0.5, sum(&|_, v| v) + 0.5, sum(&|u, v| u * v) - 0.25);
            q += (rank_x - 1.0) * (rank_x - 2.0) * (rank_y - 1.0) * (rank_y - 2.0);
            r += (rank_x - 2.0) * (rank_y - 2.0) * c;
            s += c * (c - 1.0);
            b += (n * sum(&|u, v| (u * v).ceil()) - sum(&|u, _| u.ceil()) * sum(&|_, v| v.ceil())).powi(2);
        }
        let d =
            (q - 2.0 * (n - 2.0) * r + (n - 2.0) * (n - 3.0) * s) / (0..5).map(|i| n - f64::from(i)).product::<f64>();
        for (variant, expected) in [(HoeffdingVariant::D, d), (HoeffdingVariant::Bkr, b / n.powi(5))] {
            let outcome = Hoeffding::new(&x, &y).variant(variant).test(&statistic_only()).unwrap();
            assert_close(outcome.statistic().unwrap(), expected);
        }
    }
}

fn orders(values: &[f64]) -> Vec<Vec<f64>> {
    let Some((&first, rest)) = values.split_first() else { return vec![Vec::new()] };
    let inserted = |order: Vec<f64>| (0..=order.len()).map(move |at| [&order[..at], &[first], &order[at..]].concat());
    orders(rest).into_iter().flat_map(inserted).collect()
}

/// Checks the exact and sampled upper tails of a test, which gives its statistic and any p-value.
fn check_against_enumeration(test: impl Fn(&[f64], &[f64], &Inference) -> (f64, Option<f64>)) {
    for seed in 0..9 {
        let [x, y] = pairs(seed as u64, 6, [[2, 4, 99][seed % 3], [2, 4, 99][seed / 3]]);
        let observed = test(&x, &y, &statistic_only()).0;
        let extreme = orders(&y).iter().filter(|y| test(&x, y, &statistic_only()).0 >= observed - 1e-12).count();
        let p_value = |inference: Inference| test(&x, &y, &inference.alternative(Alternative::Greater)).1.unwrap();
        assert_close(p_value(Inference::exact()), extreme as f64 / 720.0);
        assert!((p_value(Inference::resample(20_000)) - extreme as f64 / 720.0).abs() < 0.018);
    }
}

#[test]
fn the_p_values_match_enumeration_under_ties() {
    macro_rules! check {
        ($($procedure:ident),*) => {$(
            check_against_enumeration(|x, y, inference| {
                let outcome = $procedure::new(x, y).test(inference).unwrap();
                (outcome.statistic().unwrap(), outcome.p_value().ok().map(|p_value| p_value.value()))
            });
        )*};
    }
    check!(KendallTau, GoodmanKruskalGamma, WilsonE, SomersD, Spearman, Pearson, Hoeffding);
    check_against_enumeration(|x, y, inference| {
        let outcome = KendallTau::new(x, y).studentize(true).test(inference).unwrap();
        (outcome.details().pairs.z, outcome.p_value().ok().map(|p_value| p_value.value()))
    });
}

#[test]
fn a_table_gives_what_its_observations_give() {
    for seed in 0..20 {
        let [x, y] = pairs(seed, 30, [3, 4]);
        let mut counts = vec![0; 12];
        x.iter().zip(&y).for_each(|(x, y)| counts[(4.0 * x + y) as usize] += 1);
        let table = Table::new(&[3, 4], counts).unwrap();
        let [from_table, from_columns] = [KendallTau::from_table(&table), KendallTau::new(&x, &y)]
            .map(|test| test.variant(KendallTauVariant::A).test(&Inference::exact()).unwrap());
        assert_eq!(from_table.details().pairs, from_columns.details().pairs);
        let [rho_of_table, rho_of_columns] = [Spearman::from_table(&table), Spearman::new(&x, &y)]
            .map(|test| test.test(&Inference::asymptotic()).unwrap());
        assert_eq!(rho_of_table.details(), rho_of_columns.details());
        assert_eq!(from_table.p_value(), from_columns.p_value());
        assert_close(from_table.details().standard_error.unwrap(), from_columns.details().standard_error.unwrap());
    }
}

#[test]
fn counts_in_the_billions_do_not_overflow() {
    let billion = 1_000_000_000;
    let table = Table::from_rows(&[[30 * billion, 10 * billion], [10 * billion, 30 * billion]]).unwrap();
    let outcome = KendallTau::from_table(&table).test(&Inference::asymptotic()).unwrap();
    assert_eq!(outcome.details().pairs.s, 800 * i128::from(billion).pow(2));
    assert_close(outcome.statistic().unwrap(), 0.5);
    // In a 2 × 2 table z is phi √(n − 1).
    assert_close(outcome.details().pairs.z, 0.5 * (80e9f64 - 1.0).sqrt());
    assert_close(Spearman::from_table(&table).test(&Inference::default()).unwrap().statistic().unwrap(), 0.5);
}

#[test]
fn a_constant_or_short_column_is_named() {
    let refusal =
        |y: &[f64]| KendallTau::new(&[1.0, 2.0], y).names("dose", "pain").test(&Inference::default()).unwrap_err();
    assert!(refusal(&[3.0, 3.0]).to_string().contains("pain"));
    assert!(["dose", "pain"].iter().all(|name| refusal(&[3.0]).to_string().contains(name)));
}

#[test]
fn pearson_of_counts_is_that_of_the_listed_pairs() {
    for seed in 0..20 {
        let [x, y] = pairs(seed, 6, [3, 7]);
        let counts: Vec<u64> = (0..6).map(|row| 1 + (seed + row * row) % 3).collect();
        let listed = |values: &[f64]| {
            values.iter().zip(&counts).flat_map(|(&value, &count)| vec![value; count as usize]).collect::<Vec<_>>()
        };
        for method in [Method::Exact, Method::Moments, Method::Asymptotic] {
            let inference = Inference::default().method(method);
            let tallied = Pearson::new(&x, &y).test_tallied(&counts, &inference).unwrap();
            let listed = Pearson::new(&listed(&x), &listed(&y)).test(&inference).unwrap();
            let [tallied, listed] = [tallied, listed].map(|outcome| {
                let PearsonDetails { slope, intercept, jeyaratnam_low, .. } = *outcome.details();
                [outcome.statistic().unwrap(), outcome.p_value().unwrap().value(), slope, intercept, jeyaratnam_low]
            });
            assert!(tallied.iter().zip(listed).all(|(a, b)| (a - b).abs() < 1e-9), "{tallied:?} {listed:?}");
        }
    }
}
