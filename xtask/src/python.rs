//! The generated files of the Python package: its stub, and the data of its examples, which a wheel must hold itself.

use std::collections::BTreeSet;
use std::fs;

use permstat_catalogue::procedures;

use crate::{Result, root};

const PACKAGE: &str = "crates/python/python/permstat";
const DATA: &str = "fixtures/data/";

/// Each one's path and text.
pub(crate) fn files() -> Result<Vec<(String, String)>> {
    let words = procedures().flat_map(|procedure| procedure.example.split(' '));
    let names: BTreeSet<&str> = words.filter_map(|word| word.strip_prefix(DATA)).collect();
    let mut files = vec![(format!("{PACKAGE}/__init__.pyi"), permstat_python::interface::stub())];
    for name in names {
        files.push((format!("{PACKAGE}/examples/{name}"), fs::read_to_string(root().join(DATA).join(name))?));
    }
    Ok(files)
}
