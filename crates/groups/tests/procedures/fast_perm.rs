use permstat_core::{Alternative, describe};
use permstat_null::{Inference, Method};
use permstat_resample::Stream;

use permstat_groups::FastPermVariant::{self, Difference, Ratio, Studentized};
use permstat_groups::{FastPerm, fast_perm_group_size};

fn by(method: Method) -> Inference {
    Inference::default().method(method)
}

fn log10_p(x: &[f64], y: &[f64], variant: FastPermVariant, method: Method) -> f64 {
    FastPerm::new(x, y).variant(variant).test(&by(method)).unwrap().p_value().unwrap().log10()
}

/// The quantiles of an exponential law, rounded to integers.
fn exponential(n: u32, mean: f64) -> Vec<f64> {
    (0..n).map(|at| (-mean * ((f64::from(at) + 0.5) / f64::from(n)).ln()).round()).collect()
}

fn statistic(x: &[f64], y: &[f64], variant: FastPermVariant) -> f64 {
    let (a, b) = (describe::mean(x), describe::mean(y));
    let spread = |values: &[f64]| describe::variance(values) / values.len() as f64;
    match variant {
        Difference => (a - b).abs(),
        Ratio => (a / b).max(b / a),
        Studentized => (a - b).abs() / (spread(x) + spread(y)).sqrt(),
        _ => panic!("{variant:?} has no brute force"),
    }
}

#[test]
fn exact_counts_what_enumeration_counts() {
    for seed in 0..60 {
        let mut stream = Stream::new(seed, 0);
        let (nx, ny, unit) = (2 + stream.below(4), 2 + stream.below(4), [1.0, 10.0, 3.0][seed as usize % 3]);
        let mut values: Vec<f64> = (0..nx + ny).map(|_| stream.below(5) as f64 / unit).collect();
        (values[0], values[nx]) = (1.0 / unit, 2.0 / unit);
        if unit == 3.0 {
            // Beside this the thirds no longer fit as decimals, and tie only within the slack of rounded values.
            values[1] = 300.0;
        }
        let (x, y) = values.split_at(nx);
        for variant in [Difference, Ratio, Studentized] {
            let of_split = |mask: u32| {
                let side =
                    |bit| (0..nx + ny).filter(|at| mask >> at & 1 == bit).map(|at| values[at]).collect::<Vec<_>>();
                statistic(&side(1), &side(0), variant)
            };
            let all: Vec<f64> =
                (0..1u32 << (nx + ny)).filter(|mask| mask.count_ones() == nx as u32).map(of_split).collect();
            let extreme = all.iter().filter(|&&value| value >= statistic(x, y, variant) - 1e-9).count();
            let expected = (extreme as f64 / all.len() as f64).log10();
            assert!((log10_p(x, y, variant, Method::Exact) - expected).abs() < 1e-12, "{x:?} {y:?} {variant:?}");
        }
    }
}

#[test]
fn the_saddlepoint_follows_the_exact_tail_in_either_order() {
    let (x, y) = (exponential(15, 400.0), exponential(45, 60.0));
    for variant in [Difference, Ratio] {
        let exact = log10_p(&x, &y, variant, Method::Exact);
        assert!(exact < -3.0 && (log10_p(&x, &y, variant, Method::Saddlepoint) - exact).abs() < 0.05);
        for method in [Method::Exact, Method::Saddlepoint, Method::Asymptotic, Method::Gamma] {
            assert!((log10_p(&x, &y, variant, method) - log10_p(&y, &x, variant, method)).abs() < 1e-8);
        }
    }
}

#[test]
fn without_a_trend_only_auto_has_a_p_value() {
    let (x, y) = (exponential(41, 5.0), exponential(40, 5.0).iter().map(|value| value + 100.0).collect::<Vec<_>>());
    let test = FastPerm::new(&x, &y).variant(Studentized);
    let sampled = test.test(&by(Method::Resample)).unwrap();
    assert!(sampled.p_value().is_err() && sampled.details().m_stop == Some(1) && sampled.warnings().len() == 1);
    assert!(test.test(&Inference::default()).unwrap().p_value().unwrap().value() < 1e-4);
}

#[test]
fn the_methods_that_are_far_off_say_so() {
    let (x, y) = (exponential(30, 30.0), exponential(30, 10.0));
    let warnings = |method| FastPerm::new(&x, &y).variant(Ratio).test(&by(method)).unwrap().warnings().len();
    assert_eq!([Method::Resample, Method::Asymptotic, Method::Delta, Method::Gamma].map(warnings), [1; 4]);
    assert_eq!([Method::Auto, Method::Exact, Method::Saddlepoint].map(warnings), [0; 3]);
}

#[test]
fn equal_means_are_no_evidence() {
    for method in [Method::Exact, Method::Saddlepoint, Method::Resample, Method::Gamma, Method::Delta] {
        assert!(log10_p(&[1.0, 5.0, 3.0], &[2.0, 4.0], Ratio, method) > -1e-9, "{method}");
    }
    assert_eq!(log10_p(&[2.0; 3], &[2.0; 4], Difference, Method::Saddlepoint), 0.0);
}

#[test]
fn the_group_sizes_are_those_of_segals_table() {
    let size = |mean| fast_perm_group_size([mean, 0.0], [1.0; 2], Difference, 1000);
    assert_eq!([2.0, 2.2, 2.3, 2.45, 2.5].map(|mean| size(mean).unwrap()), [9, 13, 18, 53, 165]);
    assert!(size(3.0).is_err());
}

#[test]
fn what_cannot_be_done_is_refused() {
    let is_wrong_call = |test: FastPerm, inference| test.test(&inference).unwrap_err().is_wrong_call();
    let test = || FastPerm::new(&[1.0, 2.0], &[-1.0, 4.0]);
    assert!(is_wrong_call(test(), Inference::default().alternative(Alternative::Less)));
    assert!(is_wrong_call(test(), by(Method::Delta)) && is_wrong_call(test().shape(2.0), by(Method::Exact)));
    assert!(is_wrong_call(test().variant(Studentized), by(Method::Saddlepoint)));
    assert!(!is_wrong_call(test().variant(Ratio), by(Method::Auto)) && !is_wrong_call(test(), by(Method::Gamma)));
    assert!(!is_wrong_call(FastPerm::new(&[1.0], &[2.0, 3.0]), by(Method::Auto)));
    assert!(!is_wrong_call(FastPerm::new(&[0.0; 2], &[2.0, 3.0]).variant(Ratio), by(Method::Auto)));
    assert!(!is_wrong_call(FastPerm::new(&[1.0; 2], &[2.0; 2]), by(Method::Asymptotic)));
}
