//! Numbers on their way in, and p-values and settings on their way out.

use permstat::exact::{BigRational, Fraction};
use permstat::groups::{MannWhitney, OneSample, TwoSample, WilcoxonSignedRank, Zeros};
use permstat::regression::LassoPenalty;
use permstat::resample::{Stream, Tally};
use permstat::{Adjustment, Inference, Method, PValue, Probability, decimals};

const CHANGES: [f32; 7] = [0.1, 0.2, -0.3, 0.4, 0.7, 0.6, -0.5];

fn paired_test(values: &[f64]) -> (String, Vec<String>) {
    let outcome = OneSample::new(values).test(&Inference::exact()).unwrap();
    (outcome.p_value().unwrap().fraction().unwrap().to_string(), outcome.warnings().to_vec())
}

#[test]
fn singles_keep_their_ties_or_are_warned_of() {
    let tenths = [1i64, 2, -3, 4, 7, 6, -5];
    let sum = |flips: usize| (0..7).map(|at| if flips >> at & 1 == 1 { -tenths[at] } else { tenths[at] }).sum::<i64>();
    let extreme = (0..128).filter(|&flips| sum(flips).abs() >= sum(0)).count();
    let truth = Fraction::new(extreme.into(), 128u8.into()).to_string();
    assert_eq!(paired_test(&decimals(CHANGES).unwrap()), (truth.clone(), vec![]));
    assert_eq!(paired_test(&decimals(tenths).unwrap()), (truth.clone(), vec![]));

    let (widened, warnings) = paired_test(&CHANGES.map(f64::from));
    assert_ne!(widened, truth);
    assert!(warnings[0].contains("0.10000000149011612, which looks like 0.1 in single precision"), "{warnings:?}");
}

#[test]
fn fractions_that_were_cut_off_are_warned_of() {
    let counts = [1.0, 2.0, -4.0, 5.0, 7.0, -1.0, 3.0];
    let to_fifteen_digits = |value: f64| format!("{value:.14e}").parse::<f64>().unwrap();
    for (values, remedy) in [
        (counts.map(|count| count / 3.0), "multiply the values by 3"),
        (counts.map(|count| to_fifteen_digits(count / 7.0)), "multiply the values by 7"),
        (counts.map(|count| count * 0.1), "round the values"),
    ] {
        assert!(paired_test(&values).1[0].contains(remedy), "{values:?}");
        let ranked = WilcoxonSignedRank::paired(&values, &counts).test(&Inference::asymptotic()).unwrap();
        assert!(ranked.warnings()[0].contains(remedy));
        // Ranks of the values themselves tie as they should.
        assert!(MannWhitney::new(&values, &counts).test(&Inference::exact()).unwrap().warnings().is_empty());
    }
}

#[test]
fn measurements_and_computed_values_are_not() {
    assert_eq!(paired_test(&[1_000_000_000_000.4, 1_000_000_000_000.3, 1_000_000_000_000.5]).1, [""; 0]);
    let mut stream = Stream::new(3, 0);
    for _ in 0..200 {
        let computed: Vec<f64> = (0..8).map(|_| stream.uniform() - 0.3).collect();
        let forms: [fn(f64) -> f64; 4] = [
            |value| value,
            |value| (value as f32).into(),
            |value| (value * 1e4).round() / 1e4,
            |value| (value * 64.0).round() / 64.0,
        ];
        for values in forms.map(|form| computed.iter().copied().map(form).collect::<Vec<_>>()) {
            let outcome = TwoSample::new(&values[..4], &values[4..]).test(&Inference::exact()).unwrap();
            assert_eq!(outcome.warnings(), [""; 0], "{values:?}");
        }
    }
}

#[test]
fn a_p_value_meets_a_level_exactly() {
    let exact = |text: &str| PValue::exact(text.parse::<Fraction>().unwrap().into());
    assert!(exact("1/20") == 0.05 && exact("1/20") <= 0.05 && exact("3/100") == 0.03);
    assert!(exact("100000000000000000001/2000000000000000000000") > 0.05);
    assert!(PValue::sampled(Tally::new(499, 9_999), 1) == 0.05);
    let tiny = PValue::new(Probability::from_ln(-2000.0), Method::Asymptotic);
    assert!(tiny < 1e-320 && tiny > 0.0 && tiny > -1.0);
    assert_eq!(tiny.partial_cmp(&f64::NAN), None);
    assert!(exact("1/1") < 1.5 && exact("1/1") == 1.0);
}

#[test]
fn a_fraction_converts_without_loss() {
    let third: Fraction = "2/6".parse().unwrap();
    assert_eq!(f64::from(&third), 1.0 / 3.0);
    assert_eq!(BigRational::from(&third), BigRational::new(1.into(), 3.into()));
    assert_eq!(f64::from(Fraction::new(1u8.into(), permstat::exact::BigUint::from(10u8).pow(400))), f64::MIN_POSITIVE);
    assert!(["3/2", "1/0", "-1/2", "0.5", ""].iter().all(|text| text.parse::<Fraction>().is_err()));
}

#[test]
fn settings_are_read_from_the_words_of_the_command() {
    assert!(Method::ALL.iter().all(|&method| method.to_string().parse() == Ok(method)));
    assert_eq!("BH".parse(), Ok(Adjustment::BenjaminiHochberg));
    assert_eq!("aic".parse(), Ok(LassoPenalty::Aic));
    assert_eq!("keep".parse::<Zeros>().unwrap_err().to_string(), "zeros: 'keep' is not one of drop, pratt");
}
