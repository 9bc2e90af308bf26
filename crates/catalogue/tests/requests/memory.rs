//! Columns of numbers, text and categories in memory.

use std::borrow::Cow;

use permstat_catalogue::frames::{Column, Dataset, Frame, Settings, Source};
use serde_json::json;

use crate::{dataset, error, json, request, result, text};

const DAYS: [f64; 6] = [1.0, 2.0, 3.0, 4.0, 5.0, 7.0];
const CALL: &str = "two-sample y=days group=arm";

fn trial(days: &[f64], arm: Column<'static>) -> Dataset<'static> {
    dataset(vec![Column::numbers("days", days.to_vec()), arm])
}

#[test]
fn a_procedure_runs_on_columns() {
    let found = result("mann-whitney y=days group=arm", &trial(&DAYS, text("arm", "a a a b b b")));
    assert_eq!([&found["statistic"], &found["p_fraction"]], [&json!(0.0), &json!("1/10")]);
}

#[test]
fn numbers_are_borrowed_unless_a_row_is_left_out() {
    let data = dataset(vec![Column::numbers("days", &DAYS[..])]);
    let frame = Frame::read(Source::Memory(&data).rows(&[], &Settings::default()).unwrap(), &[("y", "days")]).unwrap();
    let column = frame.columns("y")[0];
    assert!(matches!(frame.numbers(column, |_| true), Ok(Cow::Borrowed(numbers)) if numbers == DAYS));
    assert_eq!(*frame.numbers(column, |row| row > 3).unwrap(), [5.0, 7.0]);
}

#[test]
fn categories_order_the_groups_and_unused_ones_are_ignored() {
    let arm =
        |levels| Column::categories("arm", [0, 0, 0, 2, 2, 2].map(|code| Some(2 - code)).to_vec(), levels).unwrap();
    // The first level is that of the last three rows, whether or not its label is the smaller number.
    for levels in [["late", "unused", "early"], ["9", "5", "1"]] {
        let found = result(CALL, &trial(&DAYS, arm(levels)));
        assert!((found["statistic"].as_f64().unwrap() - 10.0 / 3.0).abs() < 1e-12);
    }
    let reordered = result(&format!("{CALL} order=1,9"), &trial(&DAYS, arm(["9", "5", "1"])));
    assert!(reordered["statistic"].as_f64().unwrap() < 0.0);

    // A factor's first level is its reference, although its labels are numbers.
    let fit = result("ols y=days x=arm method=none", &trial(&DAYS, arm(["9", "5", "1"])));
    assert!((fit["rows"][1]["estimate"].as_f64().unwrap() + 10.0 / 3.0).abs() < 1e-12);
}

#[test]
fn the_categories_of_raters_order_their_ratings() {
    let rater =
        |name, codes: [u32; 6]| Column::categories(name, codes.map(Some).to_vec(), ["low", "mid", "high"]).unwrap();
    let coded = dataset(vec![rater("a", [2, 0, 1, 1, 0, 2]), rater("b", [2, 0, 2, 1, 1, 2])]);
    let spelt = dataset(vec![text("a", "high low mid mid low high"), text("b", "high low high mid mid high")]);
    let call = "cohen-kappa x=a y=b weights=quadratic";
    assert_eq!(result(call, &coded), result(&format!("{call} order=low,mid,high"), &spelt));
    assert_ne!(result(call, &coded), result(call, &spelt));
}

#[test]
fn numbers_serve_as_labels_and_text_as_numbers() {
    let expected = result(CALL, &trial(&DAYS, text("arm", "1.5 1.5 1.5 0 0 0")));
    assert_eq!(result(CALL, &trial(&DAYS, Column::numbers("arm", vec![1.5, 1.5, 1.5, 0.0, -0.0, 0.0]))), expected);
    assert_eq!(result(CALL, &dataset(vec![text("days", "1 2 3 4 5.0 7"), text("arm", "1.5 1.5 1.5 0 0 0")])), expected);

    let mixed = dataset(vec![Column::numbers("a", vec![1.0, 2.0, 1.0, 2.0]), text("b", "1 2 1 2")]);
    assert_eq!(result("cohen-kappa x=a y=b", &mixed)["statistic"], 1.0);
}

#[test]
fn nan_none_and_named_codes_are_missing_but_the_text_na_is_not() {
    let days = [1.0, f64::NAN, 3.0, -999.0, 5.0, 7.0, 8.0];
    let found = result(&format!("{CALL} missing=-999"), &trial(&days, text("arm", "NA NA NA ZA ZA ZA _")));
    assert_eq!([&found["dropped_rows"], &found["n"], &found["statistic"]], [&json!(3), &json!(4), &json!(-4.0)]);
}

#[test]
fn text_is_tidied_as_in_a_file() {
    let arm = Column::text("arm", [" é", "e\u{301}", "é\n", "b\nc", "b c", "b\u{A0}c"].map(Some)).unwrap();
    assert_eq!(result(CALL, &trial(&DAYS, arm))["n"], 6);
}

#[test]
fn wide_columns_are_stacked_without_their_padding() {
    let first = || Column::numbers("b", vec![1.0, 2.0, 3.0, 4.0]);
    for second in [Column::numbers("a", vec![5.0, 7.0, f64::NAN, f64::NAN]), text("a", "5 7 _ _")] {
        let found = result("two-sample columns=b,a", &dataset(vec![first(), second]));
        assert_eq!([&found["dropped_rows"], &found["n"], &found["statistic"]], [&json!(0), &json!(6), &json!(-3.5)]);
    }
}

#[test]
fn a_fault_names_its_row_and_column() {
    let arm = || text("arm", "a a a b b b");
    let infinite = trial(&[1.0, 2.0, f64::INFINITY, 4.0, 5.0, 7.0], arm());
    assert_eq!(error(CALL, &infinite).to_string(), "the frame, row 3, column 'days': 'inf' is not a finite number");

    let table =
        dataset(vec![text("", "a b"), Column::numbers("x", vec![1.0, 2.5]), Column::numbers("y", vec![3.0, 4.0])]);
    assert!(error("fisher-exact table=true", &table).to_string().starts_with("the frame, row 2, column 'x': '2.5'"));
    assert!(error("two-sample y=weeks group=arm", &infinite).to_string().ends_with("the columns are 'days', 'arm'"));

    let weights = request("moran y=x", &table).unwrap().source("neighbors", Source::Memory(&table)).unwrap();
    assert_eq!(json(weights).unwrap_err().to_string(), "the frame must be a file, not columns");
}

#[test]
fn malformed_columns_are_refused() {
    let message = |columns| Dataset::new("it", columns).unwrap_err().to_string();
    assert_eq!(message(vec![]), "it has no columns");
    assert_eq!(message(vec![Column::numbers("a", vec![])]), "it has no rows");
    assert_eq!(message(vec![text("a", "x y"), text("b", "x")]), "column 'b' of it has 1 rows, but column 'a' has 2");
    assert!(Column::categories("a", vec![Some(2)], ["x", "y"]).unwrap_err().to_string().contains("code 2"));
    assert!(Column::categories("a", vec![Some(0)], ["x", "x "]).unwrap_err().to_string().contains("twice"));
}
