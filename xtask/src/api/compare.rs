//! Which released promises an API does not keep.
//!
//! A line is `path: promise`, and is worded so that a compatible change only adds lines. The one exception is what a
//! trait requires: there it is a new line that breaks programs, and a lost one that does not.

use std::collections::BTreeSet;

/// Begins a promise that lists traits, joined by ` + `. Each is a promise of its own.
pub(super) const IMPLEMENTS: &str = "is ";
/// Begins a promise that names a member which each implementation of a trait must have.
pub(super) const REQUIRES: &str = "requires ";

/// A message for each promise of the `released` text that the `current` lines break.
pub(super) fn breaches(released: &str, current: &BTreeSet<String>) -> Vec<String> {
    let released = single_promises(released.lines());
    let current = single_promises(current.iter().map(String::as_str));
    let released_paths: BTreeSet<&str> = released.iter().map(|&(path, _)| path).collect();

    let mut breaches = Vec::new();
    for (path, promise) in released.difference(&current).filter(|(_, promise)| !promise.starts_with(REQUIRES)) {
        let successors = current.difference(&released).filter(|(other, _)| other == path);
        let now: String = successors.map(|(_, promise)| format!("\n    now {promise}")).collect();
        breaches.push(format!("{path} has lost `{promise}`{now}"));
    }
    for (path, promise) in current.difference(&released) {
        if promise.starts_with(REQUIRES) && released_paths.contains(path) {
            breaches.push(format!("{path} newly {promise}"));
        }
    }
    breaches
}

fn single_promises<'a>(lines: impl Iterator<Item = &'a str>) -> BTreeSet<(&'a str, String)> {
    let mut promises = BTreeSet::new();
    for line in lines {
        // A malformed line becomes a promise that nothing keeps.
        let (path, promise) = line.split_once(": ").unwrap_or((line, ""));
        match promise.strip_prefix(IMPLEMENTS) {
            Some(traits) => promises.extend(traits.split(" + ").map(|name| (path, format!("{IMPLEMENTS}{name}")))),
            None => promises.extend([(path, promise.to_owned())]),
        }
    }
    promises
}
