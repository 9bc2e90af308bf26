//! Our laws beside those of statrs, and under its traits.

use permstat::exact::{BigUint, Count, NullDistribution};
use permstat::moments::{self as ours, Law, Statrs};
use statrs::distribution::{self as theirs, ContinuousCDF, Discrete, DiscreteCDF};
use statrs::statistics::{DiscreteDistribution, Distribution, Max, Median, Min, Mode};

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance * expected.abs().max(1e-300), "{found} against {expected}");
}

#[track_caller]
fn assert_same_body(ours: impl Law, theirs: impl ContinuousCDF<f64, f64>) {
    for level in [0.001, 0.01, 0.1, 0.3, 0.6, 0.9, 0.99, 0.999] {
        let x = ours.quantile(level);
        assert_close(theirs.cdf(x), level, 1e-7);
        assert_close(ours.lower_tail(x).value(), theirs.cdf(x), 1e-7);
        assert_close(ours.upper_tail(x).value(), theirs.sf(x), 1e-7);
    }
}

#[test]
fn the_classical_laws_agree_in_the_body() {
    assert_same_body(ours::Normal, theirs::Normal::standard());
    let sizes = [1.0, 2.5, 7.0, 40.0, 900.0];
    for a in sizes {
        assert_same_body(ours::Gamma::new(a).unwrap(), theirs::Gamma::new(a, 1.0).unwrap());
        assert_same_body(ours::ChiSquare::new(a).unwrap(), theirs::ChiSquared::new(a).unwrap());
        assert_same_body(ours::StudentT::new(a).unwrap(), theirs::StudentsT::new(0.0, 1.0, a).unwrap());
        for b in sizes {
            assert_same_body(ours::Beta::new(a, b).unwrap(), theirs::Beta::new(a, b).unwrap());
            assert_same_body(ours::FisherF::new(a, b).unwrap(), theirs::FisherSnedecor::new(a, b).unwrap());
        }
    }
}

#[test]
fn a_law_of_statrs_keeps_its_far_tails() {
    let normal = Statrs::new(theirs::Normal::standard());
    assert_eq!(theirs::Normal::standard().sf(40.0), 0.0);
    for z in [1.0, 7.0, 40.0, 3000.0] {
        assert_close(normal.upper_tail(z).ln(), ours::Normal.upper_tail(z).ln(), 1e-9);
        assert_close(normal.lower_tail(-z).ln(), ours::Normal.upper_tail(z).ln(), 1e-9);
    }
    let chi_square = Statrs::new(theirs::ChiSquared::new(7.0).unwrap());
    assert_close(chi_square.upper_tail(3000.0).ln(), ours::ChiSquare::new(7.0).unwrap().upper_tail(3000.0).ln(), 1e-9);
    assert_close(chi_square.lower_tail(1e-4).ln(), ours::ChiSquare::new(7.0).unwrap().lower_tail(1e-4).ln(), 1e-9);
    // A heavy tail, and no mean.
    let cauchy = Statrs::new(theirs::Cauchy::new(0.0, 1.0).unwrap());
    assert_close(cauchy.upper_tail(1e20).value(), 1e-20 / std::f64::consts::PI, 1e-8);
    assert_eq!(Law::mean(&cauchy), 0.0);
}

#[test]
fn outside_its_support_a_law_of_statrs_is_not_asked() {
    let beta = Statrs::new(theirs::Beta::new(2.0, 3.0).unwrap());
    let tails = |x: f64| [beta.lower_tail(x).value(), beta.upper_tail(x).value()];
    assert_eq!(
        [-1.0, 0.0, 1.0, f64::INFINITY, f64::NAN].map(tails),
        [[0.0, 1.0], [0.0, 1.0], [1.0, 0.0], [1.0, 0.0], [1.0; 2]]
    );
}

#[test]
fn a_whole_valued_null_distribution_is_a_discrete_one() {
    // Twelve throws of a die, and the sixes among them.
    let ways = |sixes: u32| BigUint::binomial(12, sixes.into()) * 5u32.pow(12 - sixes);
    let null = NullDistribution::from_counts((0..=12).map(|sixes| (sixes.into(), ways(sixes)))).unwrap();
    let binomial = theirs::Binomial::new(1.0 / 6.0, 12).unwrap();
    assert_eq!([Min::min(&null), Max::max(&null), null.median(), null.mode().unwrap()], [0.0, 12.0, 2.0, 2.0]);
    let whole = null.whole_valued().unwrap();
    for k in 0..12 {
        assert_close(whole.pmf(k), binomial.pmf(k as u64), 1e-12);
        assert_close(whole.ln_pmf(k), binomial.ln_pmf(k as u64), 1e-12);
        assert_close(whole.cdf(k), binomial.cdf(k as u64), 1e-12);
        assert_close(whole.sf(k), binomial.sf(k as u64), 1e-10);
        assert_eq!(whole.inverse_cdf(whole.cdf(k)), k);
    }
    assert_close(whole.mean().unwrap(), binomial.mean().unwrap(), 1e-12);
    assert_close(whole.std_dev().unwrap(), binomial.std_dev().unwrap(), 1e-12);
    assert_close(whole.skewness().unwrap(), binomial.skewness().unwrap(), 1e-12);
    assert_close(whole.entropy().unwrap(), binomial.entropy().unwrap(), 1e-12);
    assert_eq!(
        [i64::MIN, -1, 13, i64::MAX].map(|k| [whole.pmf(k), whole.cdf(k)]),
        [[0.0; 2], [0.0; 2], [0.0, 1.0], [0.0, 1.0]]
    );
    assert_eq!([-1.0, 0.0, 1.0, f64::NAN].map(|level| whole.inverse_cdf(level)), [0, 0, 12, 12]);
}
