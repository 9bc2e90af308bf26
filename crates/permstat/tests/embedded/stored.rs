//! What is stored opens again. The samples in `fixtures/stored` are what a release wrote, and must never change.

use std::fmt::Debug;
use std::path::Path;

use permstat::association::Mcc;
use permstat::exact::{self, NullDistribution, Share};
use permstat::groups::{Dunn, FeatureMatrix, MannWhitney, MannWhitneyDetails, RankScreen, TwoSample, Zeros};
use permstat::null::{Custom, Sides, Test};
use permstat::regression::{Ols, Predictors};
use permstat::resample::Tally;
use permstat::tables::{FisherExact, OddsRatio};
use permstat::{Adjustment, Alternative, Grouping, Groups, Inference, Interval, Limits, Method, Outcome};
use permstat::{PValue, Part, Probability, ReferenceSet, Table, Tail, TwoSided};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

const X: [f64; 6] = [5.1, 6.3, 4.8, 7.0, 5.9, 8.4];
const Y: [f64; 6] = [4.2, 4.8, 3.9, 5.0, 4.4, 6.1];

fn fixture(name: &str) -> String {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures").join(name)).unwrap()
}

/// All digits but the last few, which may differ between systems.
fn rounded(printed: &str) -> String {
    let mut digits = 0;
    printed
        .chars()
        .filter(|character| {
            digits = if character.is_ascii_digit() { digits + 1 } else { 0 };
            digits <= 9
        })
        .collect()
}

/// Asserts that `value` comes back from JSON, and that the sample of this `name` opens as it. Printed, NaN equals NaN.
#[track_caller]
fn assert_opens<T: Serialize + DeserializeOwned + Debug>(name: &str, value: &T) -> T {
    let printed = format!("{value:?}");
    let from_text: T = serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap();
    assert_eq!(format!("{from_text:?}"), printed);
    // This way sorts the keys of every map.
    let from_tree: T = serde_json::from_value(serde_json::to_value(value).unwrap()).unwrap();
    assert_eq!(format!("{from_tree:?}"), printed);
    let sample: T = serde_json::from_str(&fixture(&format!("stored/{name}.json"))).unwrap();
    assert_eq!(rounded(&format!("{sample:?}")), rounded(&printed));
    sample
}

/// The same, and in a format that does not describe itself.
#[track_caller]
fn assert_opens_anywhere<T: Serialize + DeserializeOwned + Debug>(name: &str, value: &T) -> T {
    let from_bytes: T = postcard::from_bytes(&postcard::to_allocvec(value).unwrap()).unwrap();
    assert_eq!(format!("{from_bytes:?}"), format!("{value:?}"));
    assert_opens(name, value)
}

#[test]
fn outcomes_open_whole() {
    let one_sided = MannWhitney::new(&X, &Y).test(&Inference::exact().alternative(Alternative::Greater)).unwrap();
    let loaded = assert_opens("outcome-one-sided", &one_sided);
    assert_eq!(loaded.interval().unwrap().high, f64::INFINITY);
    assert_eq!(loaded.to_string(), one_sided.to_string());

    let table = Table::from_rows(&[[7, 0], [2, 5]]).unwrap();
    assert_opens("outcome-table", &FisherExact::new(&table).test(&Inference::default()).unwrap());
    assert_opens("outcome-infinite", &OddsRatio::new(&table).test(&Inference::default()).unwrap());
    assert_opens("outcome-words", &Mcc::new(&X, &Y).test(&Inference::moments()).unwrap());
    let groups = Groups::from_samples([&X[..3], &X[3..], &Y]).unwrap();
    assert_opens("outcome-rows", &Dunn::new(&groups).test(&Inference::default()).unwrap());
}

#[test]
fn a_screen_opens_with_its_untested_rows() {
    let values = [0.0, 2.0, 0.0, 1.0, f64::NAN, f64::NAN, 3.0, 0.0];
    let features = FeatureMatrix::dense_by_feature(&values, 4).unwrap();
    let outcome = RankScreen::new(&features, &Grouping::from_sizes(&[2, 2])).test(&Inference::default()).unwrap();
    assert_eq!(assert_opens("outcome-screen", &outcome).details().untested, 1);
}

#[test]
fn a_report_of_repeated_tests_opens_with_its_rows() {
    let outcome: Outcome<()> = serde_json::from_str(&fixture("stored/report-repeated.json")).unwrap();
    assert_eq!(outcome.row("n: u").unwrap().p_value().unwrap().to_string(), "0.3333 (exact, 1/3)");
    assert!(outcome.row("n: k").unwrap().p_value().is_err());
}

#[test]
fn a_stored_fit_predicts() {
    let site = Grouping::from_labels(["west", "east", "north", "west", "east", "north"]).named("site");
    let predictors = Predictors::new().numeric("x", &X).factor(&site);
    let outcome = Ols::new(&predictors, &Y).fit(&Inference::asymptotic().keep_null_sample(true)).unwrap();
    let predicted = assert_opens("outcome-fit", &outcome).details().fit.predict(&predictors).unwrap();
    assert!(predicted.iter().zip(outcome.details().fit.fitted()).all(|(a, b)| (a - b).abs() < 1e-9));
}

#[test]
fn smaller_things_open_in_any_format() {
    let shape = Custom::new(ReferenceSet::sign_flips(6), |flips| flips.iter().sum::<usize>() as f64);
    let verdict = Test::new(&shape, Sides::Lower).run(&Inference::exact()).unwrap();
    let p_values = vec![
        verdict.p_value().unwrap().clone(),
        PValue::sampled(Tally::new(12, 999), u64::MAX),
        PValue::estimated(Probability::new(0.25), f64::NAN, 99, 1).by(Method::Bootstrap),
        PValue::split(Probability::from_ln(-2000.0), 0.2, 7),
        PValue::new(Probability::ZERO, Method::Moments),
    ];
    assert_opens_anywhere("p-values", &p_values);
    assert_opens_anywhere("verdict", &verdict);
    assert_opens_anywhere("tally", &Tally::new(12, 999));
    assert_opens_anywhere("intervals", &[Interval::new(f64::NAN, 2.5, 0.95), Interval::new(0.1, f64::INFINITY, 0.9)]);
    assert_opens_anywhere("enums", &(Zeros::Pratt, Tail::Upper, Tail::Both(TwoSided::Doubled)));

    let limits = Limits::default().max_work(f64::INFINITY);
    let inference = Inference::resample(999).two_sided(TwoSided::Doubled).adjust(Adjustment::Holm).limits(limits);
    assert_opens_anywhere("settings", &inference.intervals(false));

    let beyond_128_bits = exact::BigUint::from(10u8).pow(50);
    let null = NullDistribution::from_counts([(f64::NEG_INFINITY, 1u8.into()), (0.1, beyond_128_bits)]).unwrap();
    assert_opens_anywhere("null-distributions", &[exact::wilcoxon_signed_rank(3).unwrap(), null.clone()]);
    let critical = null.lower_critical_value(0.05).unwrap();
    assert_opens_anywhere("critical-value", &(Share::from(critical.attained_level.clone()), critical));
}

#[test]
fn stored_parts_combine() {
    let inference = Inference::resample(9).two_sided(TwoSided::Doubled).confidence(0.6);
    let run = |inference: &Inference| TwoSample::new(&X, &Y).test(inference);
    let parts: [Part; 2] =
        assert_opens_anywhere("parts", &[0..4, 4..9].map(|range| inference.part(range, run).unwrap()));
    assert_eq!(inference.combine(&parts, run), run(&inference));
}

#[test]
fn a_report_of_the_command_opens_with_its_numbers() {
    let mut opened = 0;
    for line in fixture("pins/0.1.0.jsonl").lines() {
        let report = serde_json::from_str::<Value>(line).unwrap()["result"].take();
        let again = match report["procedure"].as_str() {
            Some("mann-whitney") => serde_json::to_value(Outcome::<MannWhitneyDetails>::deserialize(&report).unwrap()),
            Some("dunn") => serde_json::to_value(Outcome::<()>::deserialize(&report).unwrap()),
            _ => continue,
        };
        let again = again.unwrap();
        let mut shared = report.as_object().unwrap().iter().filter(|(key, _)| again.get(key).is_some());
        assert!(
            shared.clone().count() >= 7
                && shared.all(|(key, value)| rounded(&again[key].to_string()) == rounded(&value.to_string())),
            "{report} {again}"
        );
        opened += 1;
    }
    assert!(opened >= 3, "{opened}");
}

#[test]
fn what_cannot_be_is_refused() {
    fn refusal<T: DeserializeOwned + Debug>(value: Value) -> String {
        serde_json::from_value::<T>(value).unwrap_err().to_string()
    }
    assert!(refusal::<Tally>(json!({"hits": 5, "resamples": 4})).contains("5 hits in 4"));
    assert!(refusal::<Probability>(json!({"value": 1.5, "ln": 0.4})).contains("not a probability"));
    assert!(refusal::<NullDistribution>(json!({"values": [], "counts": []})).contains("at least one"));
    assert!(refusal::<NullDistribution>(json!({"values": [1, 2], "counts": ["3"]})).contains("2 counts"));
    assert!(
        refusal::<Table>(json!({"counts": [1], "shape": [2], "names": ["a"], "labels": [[]]})).contains("2 counts")
    );
    assert!(refusal::<Inference>(json!({"resample": 99})).contains("unknown field"));
    let of_dunn: Value = serde_json::from_str(&fixture("stored/outcome-rows.json")).unwrap();
    assert!(refusal::<Outcome<MannWhitneyDetails>>(of_dunn).contains("MannWhitneyDetails"));
}
