//! What a program that embeds the libraries can ask of every procedure: to be cancelled, to skip its intervals, to
//! share a cache, and to draw its resamples in parts.

use std::collections::BTreeSet;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use permstat::resample::Stream;
use permstat::{Error, Inference, Limits, Method, NullCache};
use permstat_catalogue::render::Format;
use serde_json::Value;
use tempfile::TempDir;

use super::calls;
use super::sheet::{Population, Sheet};

/// The calls whose resamples do not add up: they go on or stop by what they find, or are cut by feature or location.
const IN_ONE_PIECE: &[&str] = &["fast-perm", "mrpp-select", "mcc screen", "local"];

fn folder_of(rows: usize, population: Population, seed: u64) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    Sheet::drawn(rows, &mut Stream::new(seed, 0), population, false).write(folder.path()).unwrap();
    folder
}

fn run(words: &[&str], folder: &Path, inference: &Inference) -> permstat::Result<Value> {
    let mut out = Vec::new();
    let document = calls::request(words, folder).unwrap().inference(inference).run().document?;
    document.print(Format::Json, &mut out).unwrap();
    Ok(serde_json::from_slice(&out).unwrap())
}

fn quick_calls(resamples: &'static str, work: &'static str) -> Vec<Vec<&'static str>> {
    calls::all().map(|(name, words)| [words, calls::economies(name, resamples, Some(work))].concat()).collect()
}

#[test]
fn every_procedure_can_be_cancelled_wherever_it_asks() {
    let folder = folder_of(24, Population::Skewed, 1);
    let mut faults = Vec::new();
    for words in quick_calls("199", "30M") {
        // The watcher says so only once, so a procedure that took it for another failure would go on to a result.
        for turn in [0, 1, 2, 4] {
            let asked = Arc::new(AtomicUsize::new(0));
            let count = Arc::clone(&asked);
            let limits = Limits::default().watch(move |_| {
                if count.fetch_add(1, Relaxed) == turn { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            let result = run(&words, folder.path(), &Inference::default().limits(limits));
            if turn > 0 && asked.load(Relaxed) <= turn {
                break;
            } else if result != Err(Error::Cancelled) {
                faults.push(format!("{} at turn {turn}: {:?}", words[0], result.err()));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn without_intervals_the_tests_and_estimates_stay() {
    let folder = folder_of(12, Population::Normal, 2);
    let mut skipped = 0;
    for words in quick_calls("19", "1M") {
        let leveled = Inference::default().confidence(0.8);
        let Ok(whole) = run(&words, folder.path(), &leveled) else { continue };
        let bare = run(&words, folder.path(), &leveled.intervals(false)).unwrap();
        let lines = |result: &Value| {
            [result].into_iter().chain(result["rows"].as_array().into_iter().flatten()).cloned().collect()
        };
        let [whole, bare]: [Vec<Value>; 2] = [lines(&whole), lines(&bare)];
        for (whole, bare) in whole.iter().zip(&bare) {
            assert!(["confidence", "conf_low", "conf_high"].iter().all(|&key| bare[key].is_null()), "{words:?}");
            assert!(["statistic", "p_value", "estimate"].iter().all(|&key| bare[key] == whole[key]), "{words:?}");
        }
        skipped += usize::from(whole[0]["confidence"] == 0.8);
    }
    assert!(skipped >= 20, "{skipped}");
}

#[test]
fn a_cache_changes_no_result() {
    let cache = NullCache::new();
    let cached = Inference::default().cache(&cache);
    let calls = quick_calls("19", "1M");
    // The designs are the same, so the untied sheets share their laws. A repeated sheet meets its own tails.
    for (population, seed) in [(Population::Normal, 3), (Population::Normal, 4), (Population::Tied, 5)] {
        let folder = folder_of(12, population, seed);
        for words in &calls {
            let alone = run(words, folder.path(), &Inference::default());
            assert_eq!([(); 2].map(|()| run(words, folder.path(), &cached)), [alone.clone(), alone], "{words:?}");
        }
    }
    assert!(cache.memory() > 1e4);
}

/// The pins have a call for each way of drawing.
fn sampled_pins() -> Vec<String> {
    let mut calls = BTreeSet::new();
    for path in crate::entries(&crate::root().join("fixtures/pins")).unwrap() {
        for line in std::fs::read_to_string(path).unwrap().lines() {
            calls.insert(serde_json::from_str::<Value>(line).unwrap()["call"].as_str().unwrap().to_owned());
        }
    }
    calls.into_iter().filter(|call| call.contains("--method resample") || call.contains("--method bootstrap")).collect()
}

#[test]
fn parts_combine_into_the_result_of_one_run() {
    let folder = crate::root().join("fixtures/data");
    let mut refused = BTreeSet::new();
    let mut combined = 0;
    for pin in sampled_pins() {
        let mut words: Vec<&str> = pin.split(' ').collect();
        let method = if pin.contains("--method bootstrap") { Method::Bootstrap } else { Method::Resample };
        for flag in ["--resamples", "--seed"] {
            words.iter().position(|word| *word == flag).into_iter().for_each(|at| drop(words.drain(at..at + 2)));
        }
        let inference = Inference::resample(60).method(method).seed(3);
        for more in [&[][..], &["--two-sided", "doubled"], &["--confidence", "0.8"], &["--adjust", "minp"]] {
            let words = [&words[..], more].concat();
            if calls::request(&words, &folder).is_err() {
                continue;
            }
            let call = |inference: &Inference| run(&words, &folder, inference);
            let Ok(whole) = call(&inference) else { continue };
            match [25..60, 0..1, 1..25]
                .map(|range| inference.part(range, call))
                .into_iter()
                .collect::<Result<Vec<_>, _>>()
            {
                Ok(parts) => {
                    assert_eq!(inference.combine(&parts, call), Ok(whole), "{words:?}");
                    combined += 1;
                }
                Err(error) => {
                    assert!(error.to_string().contains("cannot be added up"), "{words:?}: {error}");
                    let is_screen = words[0] == "mcc" && whole["rows"].is_array();
                    let kind = if is_screen { "mcc screen" } else { words[0] };
                    refused.insert(if words.contains(&"--local") { "local" } else { kind }.to_owned());
                }
            }
        }
    }
    assert_eq!(refused, IN_ONE_PIECE.iter().map(|&kind| kind.to_owned()).collect());
    assert!(combined > 150, "{combined}");
}
