//! The command, run as its users run it. The tests share one binary, which saves linking.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod cases;
mod declarations;
mod defaults;
mod misleading;
mod mutations;
mod pins;
mod printing;
mod reading;
mod refusals;
mod reports;
mod shapes;
mod streaming;

use std::fs;
use std::path::{Path, PathBuf};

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
