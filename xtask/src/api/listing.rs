//! A library's promises, as lines of `path: promise`.

use std::collections::{BTreeMap, BTreeSet};
use std::ptr;

use super::compare::REQUIRES;
use super::exports::{self, Export, Target};
use super::libraries::{Libraries, Library};
use super::promises::Promises;
use super::visible::Visible;
use crate::Result;

#[derive(Default)]
pub(super) struct Listing {
    /// The lines of its file. The members of what it re-exports are left to the library that defines them.
    pub(super) shown: BTreeSet<String>,
    /// Those, and the members of what it re-exports. So an item can move to another crate if its old path stays.
    pub(super) reachable: BTreeSet<String>,
}

impl Listing {
    /// That of each library, by the name of its file.
    pub(super) fn all(libraries: &Libraries) -> Result<BTreeMap<String, Self>> {
        let mut exported = Vec::new();
        for (name, library) in &libraries.0 {
            exported.push((name, library, exports::of(libraries, &library.docs)?));
        }
        let visible = Visible::new(libraries, exported.iter().flat_map(|(_, _, exports)| exports));
        let listings = exported.iter().map(|(name, library, exports)| {
            (name.trim_start_matches("permstat_").to_owned(), Self::new(library, exports, &visible))
        });
        Ok(listings.collect())
    }

    fn new(library: &Library, exports: &[Export], visible: &Visible) -> Self {
        let mut listing = Self::default();
        for (feature, enabled) in &library.features {
            listing.shown.insert(format!("feature {feature}: exists"));
            let own = enabled.iter().filter(|other| library.features.contains_key(*other));
            listing.shown.extend(own.map(|other| format!("feature {feature}: enables {other}")));
        }
        for Export { path, target } in exports {
            match *target {
                Target::Elsewhere(ref source) => listing.shown.extend([format!("{path}: use {source}")]),
                Target::Item(home, item) => {
                    let lines = Promises::of(home, item, path, visible);
                    let is_own = ptr::eq(home, &library.docs);
                    // A requirement that the file left out would count as a new one.
                    let requirement = format!("{path}: {REQUIRES}");
                    let members = lines[1..].iter().filter(|line| is_own || line.starts_with(&requirement));
                    listing.shown.extend(lines[..1].iter().chain(members).cloned());
                    listing.reachable.extend(lines);
                }
            }
        }
        listing.reachable.extend(listing.shown.iter().cloned());
        listing
    }

    pub(super) fn text(&self) -> String {
        self.shown.iter().flat_map(|line| [line, "\n"]).collect()
    }
}
