//! The README of each library crate, from the overview in its source, whose example is a test.

use std::fs;
use std::path::PathBuf;

use crate::{Result, entries, is_unpromised, root};

/// Each README's path and text.
pub(crate) fn all() -> Result<Vec<(String, String)>> {
    let mut files = Vec::new();
    let is_library = |folder: &&PathBuf| !folder.ends_with("cli") && !folder.ends_with("python");
    for folder in entries(&root().join("crates"))?.iter().filter(is_library) {
        let name = folder.file_name().unwrap_or_default().display().to_string();
        let package = if name == "permstat" { name.clone() } else { format!("permstat-{name}") };
        let overview = markdown(&fs::read_to_string(folder.join("src/lib.rs"))?);
        let is_gathered = name != package && !is_unpromised(&package);
        let ending = if is_gathered { "\nThis is one of the crates that `permstat` gathers.\n" } else { "" };
        files.push((format!("crates/{name}/README.md"), format!("# {package}\n\n{overview}{ending}")));
    }
    Ok(files)
}

/// The leading documentation of a file, without what only rustdoc understands.
fn markdown(source: &str) -> String {
    let (mut text, mut is_code) = (String::new(), false);
    for line in source.lines().map_while(|line| line.strip_prefix("//!")) {
        let line = line.strip_prefix(' ').unwrap_or(line);
        is_code ^= line == "```";
        match line {
            "```" if is_code => text += "```rust",
            _ if is_code && line.starts_with("# ") => continue,
            _ if is_code => text += line,
            _ => text += &line.replace("[`", "`").replace("`]", "`"),
        }
        text.push('\n');
    }
    text
}
