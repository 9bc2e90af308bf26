//! Files that are generated, and kept in the repository.

use std::fs;

use crate::{Result, root};

/// Writes each file, given by its path from the root and its text. With `--check` it fails if any would change.
pub(crate) fn update(task: &str, arguments: &[String], files: Vec<(String, String)>) -> Result {
    let is_check = match arguments {
        [] => false,
        [flag] if flag == "--check" => true,
        _ => return Err(format!("{task} takes only --check").into()),
    };
    let mut stale = Vec::new();
    for (path, text) in files {
        let (file, old) = (root().join(&path), fs::read_to_string(root().join(&path)).unwrap_or_default());
        if old == text {
            continue;
        } else if is_check {
            let (was, is) =
                old.lines().chain([""]).zip(text.lines().chain([""])).find(|(was, is)| was != is).unwrap_or_default();
            stale.push(format!("{path}\n  - {was}\n  + {is}"));
        } else {
            file.parent().map(fs::create_dir_all).transpose()?;
            fs::write(file, text)?;
            println!("wrote {path}");
        }
    }
    if stale.is_empty() {
        Ok(())
    } else {
        Err(format!("these files differ; if that is meant, run `cargo xtask {task}`\n{}", stale.join("\n")).into())
    }
}
