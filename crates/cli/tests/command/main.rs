//! The command, run as its users run it. The tests share one binary, which saves linking.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod cases;
mod choosing;
mod counts;
mod declarations;
mod defaults;
mod destinations;
mod exports;
mod labels;
mod many;
mod maps;
mod memory;
mod misleading;
mod mutations;
mod orders;
mod pins;
mod printing;
mod reading;
mod refusals;
mod reports;
mod shapes;
mod sparse;
mod streaming;
mod workbooks;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use permstat_cli::{Captured, capture};
use serde_json::Value;
use tempfile::TempDir;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The arguments of a command line. Quotes keep spaces within one.
fn words(line: &str) -> Vec<String> {
    let (mut words, mut quote) = (vec![String::new()], None);
    for character in line.chars() {
        match (character, quote) {
            ('\'' | '"', None) => quote = Some(character),
            _ if quote == Some(character) => quote = None,
            (' ', None) => words.push(String::new()),
            _ => words.last_mut().unwrap().push(character),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

/// What a test has found, whatever it calls its variables.
#[track_caller]
fn gist(result: &Value) -> [Value; 3] {
    assert!(result["p_value"].is_number());
    ["n", "statistic", "p_value"].map(|key| result[key].clone())
}

#[track_caller]
fn assert_near(found: &Value, expected: f64, tolerance: f64) {
    assert!(found.as_f64().is_some_and(|found| (found - expected).abs() <= tolerance), "{found} is not {expected}");
}

/// A temporary folder in which commands run.
struct Folder(TempDir);

impl Folder {
    /// With `contents` in the file `data`.
    fn with(contents: impl AsRef<[u8]>) -> Self {
        Self(TempDir::new().unwrap()).and("data", contents)
    }

    fn and(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::write(self.path().join(name), contents).unwrap();
        self
    }

    fn path(&self) -> &Path {
        self.0.path()
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).unwrap()
    }

    fn run(&self, line: &str) -> Captured {
        capture(self.path(), words(line))
    }

    #[track_caller]
    fn json(&self, line: &str) -> Value {
        let run = self.run(&format!("{line} --json"));
        assert_eq!(run.status, 0, "{line}: {}", run.err);
        serde_json::from_str(&run.out).unwrap()
    }

    /// The command as a process of its own, for what only that shows.
    fn process(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_permstat"));
        command.args(words(line)).current_dir(self.path());
        command
    }

    /// The result, which must have no warning.
    #[track_caller]
    fn quietly(&self, line: &str) -> Value {
        let result = self.json(line);
        assert!(result["warnings"].is_null(), "{line}: {}", result["warnings"]);
        result
    }

    /// Asserts that a note with `part` is on standard error, and returns the result, which must have no warning.
    #[track_caller]
    fn notes(&self, line: &str, part: &str) -> Value {
        let err = self.run(line).err;
        assert!(err.lines().any(|said| said.starts_with("note:") && said.contains(part)), "{line}: {err} lacks {part}");
        self.quietly(line)
    }

    /// Asserts that there is no result, and that the message has each of `parts`.
    #[track_caller]
    fn refuses(&self, line: &str, status: u8, parts: &[&str]) {
        let run = self.run(line);
        assert_eq!((run.status, run.out.as_str()), (status, ""), "{line}: {}", run.err);
        assert!(parts.iter().all(|part| run.err.contains(part)), "{line}: {} lacks one of {parts:?}", run.err);
    }

    /// Asserts that a warning with `part` is in the result and on standard error, and returns the rest of the result.
    #[track_caller]
    fn warns(&self, line: &str, part: &str) -> Value {
        let run = self.run(&format!("{line} --json"));
        assert!(run.status == 0 && run.err.contains(part), "{line}: {} lacks {part}", run.err);
        let mut result: Value = serde_json::from_str(&run.out).unwrap();
        assert!(result.as_object_mut().unwrap().remove("warnings").unwrap().to_string().contains(part));
        result
    }
}
