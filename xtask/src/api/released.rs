//! The promises of all releases so far, in `fixtures/api/released`. They are only ever added to.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use super::compare;
use super::listing::Listing;
use crate::{Result, entries, root};

const FOLDER: &str = "fixtures/api/released";

/// Fails if a program written against a release could stop compiling.
pub(super) fn check(listings: &BTreeMap<String, Listing>) -> Result {
    let mut faults = Vec::new();
    for file in entries(&root().join(FOLDER)).map_err(|error| format!("{FOLDER}: {error}"))? {
        let name = file.file_stem().unwrap_or_default().display().to_string();
        match listings.get(&name) {
            Some(listing) => {
                let breaches = compare::breaches(&fs::read_to_string(&file)?, &listing.reachable);
                faults.extend(breaches.iter().map(|breach| format!("{name}: {breach}")));
            }
            None => faults.push(format!("{name}: the crate is gone")),
        }
    }
    if faults.is_empty() {
        Ok(())
    } else {
        Err(format!("the released API in {FOLDER} is not kept\n{}", faults.join("\n")).into())
    }
}

/// Adds what is public now to what is promised.
pub(super) fn extend(listings: &BTreeMap<String, Listing>) -> Result {
    for (name, listing) in listings {
        let path = format!("{FOLDER}/{name}.txt");
        let file = root().join(&path);
        let old = if file.exists() { fs::read_to_string(&file)? } else { String::new() };
        let lines: BTreeSet<&str> = old.lines().chain(listing.shown.iter().map(String::as_str)).collect();
        let text: String = lines.into_iter().flat_map(|line| [line, "\n"]).collect();
        if text != old {
            fs::write(file, text)?;
            println!("wrote {path}");
        }
    }
    Ok(())
}
