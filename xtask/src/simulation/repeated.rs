//! Every procedure that repeats gives, in each row, what the single call gives.

use std::fs;
use std::path::Path;

use permstat::resample::Stream;
use permstat_catalogue::procedures;
use serde_json::Value;

use super::calls;
use super::sheet::{Population, Sheet};

const KEYS: [&str; 7] = ["n", "statistic", "p_value", "log10_p", "estimate", "conf_low", "conf_high"];

/// For each `--y` of the calls, another column of its kind.
const TWINS: [(&str, &str); 5] = [("y", "y3"), ("size", "p"), ("c1", "c3"), ("d1", "d3"), ("d2", "d3")];

fn run(folder: &Path, words: &[&str]) -> Result<Value, String> {
    let run = permstat_cli::capture(folder, words.iter().copied());
    serde_json::from_str(&run.out).map_err(|_| run.err)
}

#[test]
fn each_row_is_the_single_run() {
    let folder = tempfile::tempdir().unwrap();
    Sheet::drawn(48, &mut Stream::new(6, 0), Population::Skewed, false).write(folder.path()).unwrap();
    // Runs of six rows keep the blocks whole, and give both halves every group.
    let path = folder.path().join("data.csv");
    let half = |line: usize| if line == 0 { "half".to_owned() } else { ((line - 1) / 6 % 2).to_string() };
    let sheet = fs::read_to_string(&path).unwrap();
    fs::write(path, sheet.lines().enumerate().map(|(at, line)| format!("{line},{}\n", half(at))).collect::<String>())
        .unwrap();

    let mut compared = 0;
    for (name, words) in calls::all() {
        let repeats = procedures().find(|procedure| procedure.name == name).unwrap().repeats;
        if !repeats.over_subgroups {
            continue;
        }
        let words = [words, calls::economies(name, "99", Some("1M"))].concat();
        let y = words.iter().position(|&word| word == "--y").map(|at| at + 1).filter(|_| repeats.over_responses);
        let responses = y.map(|y| TWINS.into_iter().find(|(own, _)| *own == words[y]).expect(name));
        let responses = responses.map_or(vec![""], |(own, twin)| vec![own, twin]);
        let call = |response: &str, more: [&str; 2]| {
            let mut words = [&words[..], &more].concat();
            y.into_iter().for_each(|y| words[y] = response);
            run(folder.path(), &words)
        };

        let result = call(&responses.join(","), ["--by", "half"]).expect(name);
        let singles = ["half=0", "half=1"].into_iter().flat_map(|half| responses.iter().map(move |y| (y, half)));
        assert_eq!(result["rows"].as_array().unwrap().len(), singles.clone().count(), "{name}");
        for (row, (response, half)) in result["rows"].as_array().unwrap().iter().zip(singles) {
            match call(response, ["--where", half]) {
                Ok(single) => {
                    assert_eq!(KEYS.map(|key| &row[key]), KEYS.map(|key| &single[key]), "{name}, {}", row["label"]);
                    assert!(row["p_value"].is_null() || row["method"] == single["method"], "{name}");
                    compared += usize::from(row["p_value"].is_number());
                }
                Err(error) => assert!(error.contains(row["error"].as_str().expect(name)), "{name}: {error}"),
            }
        }
    }
    assert!(compared > 250, "{compared}");
}
