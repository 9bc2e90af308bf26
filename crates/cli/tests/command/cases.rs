//! The reference cases in `fixtures/cases`: a command line, its files and the expected values, a case to a line.

use std::collections::BTreeMap;
use std::fs;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use permstat_cli::{capture, look_up};
use serde_json::Value;

use crate::{Folder, root};

#[test]
fn every_case_passes() {
    let files = fs::read_dir(root().join("fixtures/cases")).unwrap().map(|entry| entry.unwrap().path());
    let texts: Vec<String> = files
        .filter(|path| path.extension().is_some_and(|extension| extension == "jsonl"))
        .map(|path| fs::read_to_string(path).unwrap())
        .collect();
    let lines = texts.iter().flat_map(|text| text.lines()).filter(|line| !line.trim().is_empty());
    let cases: Vec<Value> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(!cases.is_empty());

    let next = AtomicUsize::new(0);
    let work = || {
        let mine = std::iter::from_fn(|| cases.get(next.fetch_add(1, Ordering::Relaxed)));
        mine.filter_map(|case| check(case).err().map(|fault| (case["id"].to_string(), fault))).collect::<Vec<_>>()
    };
    let failures: BTreeMap<String, String> = thread::scope(|scope| {
        let workers: Vec<_> =
            (0..thread::available_parallelism().map_or(1, usize::from)).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    assert!(failures.is_empty(), "{} of {} cases fail: {failures:#?}", failures.len(), cases.len());
}

fn check(case: &Value) -> Result<(), String> {
    let files = case["files"].as_object().into_iter().flatten();
    let folder = files.fold(Folder::with(""), |folder, (name, text)| folder.and(name, text.as_str().unwrap()));
    let arguments = case["args"].as_array().unwrap().iter().map(|argument| argument.as_str().unwrap());
    let run = capture(folder.path(), arguments.chain(["--json"]));
    if run.status != 0 {
        return Err(format!("status {}: {}", run.status, run.err));
    }
    let output: Value = serde_json::from_str(&run.out).map_err(|error| error.to_string())?;
    case["expect"].as_object().unwrap().iter().try_for_each(|(path, expected)| match look_up(&output, path) {
        Some(found) if agrees(found, expected) => Ok(()),
        Some(found) => Err(format!("{path} is {found}, expected {expected}")),
        None => Err(format!("{path} is missing")),
    })
}

/// A pair is a value and its absolute tolerance; anything else must be equal.
fn agrees(found: &Value, expected: &Value) -> bool {
    match (found.as_f64(), expected[0].as_f64().zip(expected[1].as_f64())) {
        (Some(found), Some((value, tolerance))) => (found - value).abs() <= tolerance,
        (Some(found), None) => expected.as_f64() == Some(found),
        (None, _) => found == expected,
    }
}
