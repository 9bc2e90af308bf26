//! Whatever the data, a procedure gives an error or p-values in [0, 1]; and an exact result depends on nothing else.

use std::panic::catch_unwind;
use std::path::Path;

use permstat::resample::Stream;
use permstat_cli::capture;
use serde_json::Value;

use super::calls;
use super::sheet::{Population, Sheet};

/// Each measurement is one of these at random.
const POOLS: &[&[&str]] = &[
    &["1"],
    &["0"],
    &["0", "0", "0", "0", "0", "0", "0", "1"],
    &["1e308", "-1e308", "1.7e308", "3e307", "0"],
    &["1e200", "2e200", "3e200", "-4e200", "5e199"],
    &["5e-324", "1e-320", "0", "-5e-324", "2e-310"],
    &["1e-200", "2e-200", "3e-200", "-4e-200", "5e-199"],
    &["1e300", "1e-300", "1", "-2", "0.1"],
    &["1e15", "1000000000000001", "1000000000000002", "1000000000000005"],
    &["NaN", "1", "2", "3", "5"],
    &["NaN"],
    &["inf", "-inf", "1", "2", "3"],
];

/// The rows of these are in order of time, of a tree or of sampling.
const ORDER_MATTERS: &[&str] = &["partially-sequential", "unreplicated-factorial"];

fn p_values_are_sound(value: &Value) -> bool {
    let is_sound = |(key, value): (&String, &Value)| match (key.as_str(), value.as_f64()) {
        ("p_value" | "p_adjusted", Some(p_value)) => (0.0..=1.0).contains(&p_value),
        _ => p_values_are_sound(value),
    };
    match value {
        Value::Object(fields) => {
            // A p-value may underflow, but then its logarithm tells.
            let is_false_zero = value["p_value"] == 0.0 && !value["log10_p"].is_f64();
            fields.iter().all(is_sound) && !is_false_zero
        }
        Value::Array(items) => items.iter().all(p_values_are_sound),
        _ => true,
    }
}

fn fault(folder: &Path, words: &[&str]) -> Option<String> {
    match catch_unwind(|| capture(folder, words.iter().copied())) {
        Ok(run) if run.status == 0 => {
            (!p_values_are_sound(&serde_json::from_str(&run.out).unwrap())).then_some(run.out)
        }
        Ok(run) => (run.status > 2 || run.err.is_empty()).then(|| format!("status {}", run.status)),
        Err(_) => Some("panic".to_owned()),
    }
}

#[test]
fn no_data_cause_a_panic_or_an_unsound_p_value() {
    let calls: Vec<_> =
        calls::all().map(|(name, words)| [words, calls::economies(name, "19", Some("100K"))].concat()).collect();
    let usual: &[&str] = &["1", "2", "3.5", "7"];
    let designs: Vec<_> =
        [0, 1, 2, 3, 4, 6].map(|n| (n, usual)).into_iter().chain(POOLS.iter().map(|&pool| (12, pool))).collect();
    let faults = |(seed, &(n, pool)): (usize, &(usize, &[&str]))| {
        let folder = tempfile::tempdir().unwrap();
        let sheet = Sheet::new(n, &mut Stream::new(1, seed as u64), |stream| pool[stream.below(pool.len())].to_owned());
        sheet.write(folder.path()).unwrap();
        let described =
            |words: &Vec<&str>| Some(format!("{} on {n} of {pool:?}: {}", words[0], fault(folder.path(), words)?));
        calls.iter().filter_map(described).collect::<Vec<_>>()
    };
    let faults: Vec<String> = designs.iter().enumerate().flat_map(faults).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn row_order_and_threads_change_no_exact_p_value() {
    let folders = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let mut sheet =
        Sheet::new(12, &mut Stream::new(2, 0), |stream| format!("{:.1}", Population::Normal.draw(stream, 0.0)));
    sheet.write(folders[0].path()).unwrap();
    Stream::new(2, 1).shuffle(&mut sheet.rows);
    sheet.write(folders[1].path()).unwrap();

    let (mut compared, mut faults) = (0, Vec::new());
    for (name, words) in calls::all().filter(|(name, _)| !ORDER_MATTERS.contains(name)) {
        let words = [words, calls::economies(name, "19", Some("20M"))].concat();
        let run = |at: usize, threads| {
            let run = capture(folders[at].path(), words.iter().copied().chain(["--threads", threads]));
            serde_json::from_str(&run.out).unwrap_or(Value::Null)
        };
        let first = run(0, "1");
        if first["method"] == "exact" && first["p_value"].is_f64() {
            compared += 1;
            let second = run(1, "3");
            let ratio = second["p_value"].as_f64().zip(first["p_value"].as_f64()).map(|(a, b)| a / b);
            if second["p_fraction"] != first["p_fraction"] || !ratio.is_some_and(|ratio| (ratio - 1.0).abs() < 1e-12) {
                faults.push(format!("{name}: {} and {}", first["p_value"], second["p_value"]));
            }
        }
    }
    assert!(compared > 50 && faults.is_empty(), "{compared} compared: {faults:#?}");
}
