//! The library crates, as cargo and rustdoc describe them.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::Command;

use rustdoc_types::{Crate, FORMAT_VERSION, Id, Item};
use serde_json::Value;

use crate::{Result, root};

/// Hidden items are kept, since a trait can require one. Links are the business of the ordinary `cargo doc`.
pub(super) const RUSTDOC_FLAGS: &str =
    "-Z unstable-options --output-format json --document-hidden-items --cap-lints allow";

pub(super) struct Library {
    pub(super) docs: Crate,
    /// Each feature, with what it enables.
    pub(super) features: BTreeMap<String, Vec<String>>,
}

/// The libraries, by their names in Rust.
pub(super) struct Libraries(pub(super) BTreeMap<String, Library>);

impl Libraries {
    /// Every library in `crates` that is promised, with all its features.
    pub(super) fn of_workspace() -> Result<Self> {
        let metadata = output(cargo().args(["metadata", "--no-deps", "--format-version", "1"]))?;
        let metadata: Value = serde_json::from_slice(&metadata)?;
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let crates = Path::new(&text(&metadata["workspace_root"])).join("crates");
        let is_library = |package: &&Value| {
            let mut targets = package["targets"].as_array().into_iter().flatten();
            Path::new(&text(&package["manifest_path"])).starts_with(&crates)
                && !crate::is_unpromised(&text(&package["name"]))
                && targets.any(|target| target["kind"][0] == "lib")
        };
        let packages: Vec<&Value> = metadata["packages"].as_array().into_iter().flatten().filter(is_library).collect();

        // RUSTC_BOOTSTRAP lets a stable rustdoc write JSON. It also reruns build scripts, so the folder is its own.
        let target = Path::new(&text(&metadata["target_directory"])).join("api");
        output(
            cargo()
                .args(["doc", "--quiet", "--no-deps", "--lib", "--all-features", "--target-dir"])
                .arg(&target)
                .args(packages.iter().map(|package| format!("--package={}", text(&package["name"]))))
                .env("RUSTC_BOOTSTRAP", "1")
                .env("RUSTDOCFLAGS", RUSTDOC_FLAGS),
        )?;

        let mut libraries = BTreeMap::new();
        for package in packages {
            let name = text(&package["name"]).replace('-', "_");
            let docs = read_docs(&target.join(format!("doc/{name}.json")))?;
            libraries.insert(name, Library { docs, features: serde_json::from_value(package["features"].clone())? });
        }
        Ok(Self(libraries))
    }

    /// The item that `id` means in `docs`, with the crate that defines it. None if that is not one of the libraries.
    pub(super) fn resolve<'a>(&'a self, docs: &'a Crate, id: &Id) -> Option<(&'a Crate, &'a Item)> {
        if let Some(item) = docs.index.get(id).filter(|item| item.crate_id == 0) {
            return Some((docs, item));
        }
        // Ids differ between crates, but the path at which an item is defined does not.
        let wanted = docs.paths.get(id)?;
        let home = &self.0.get(wanted.path.first()?)?.docs;
        let (id, _) = home.paths.iter().find(|(_, known)| known.path == wanted.path && known.kind == wanted.kind)?;
        Some((home, home.index.get(id)?))
    }
}

pub(super) fn read_docs(file: &Path) -> Result<Crate> {
    let docs: Value = serde_json::from_slice(&fs::read(file)?)?;
    let format = &docs["format_version"];
    if *format != FORMAT_VERSION {
        let remedy = format!("use the toolchain of `rust-version`, or rustdoc-types 0.{format} in xtask/Cargo.toml");
        return Err(format!("rustdoc writes format {format}, not {FORMAT_VERSION}; {remedy}").into());
    }
    Ok(serde_json::from_value(docs)?)
}

fn cargo() -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(root());
    command
}

/// The standard output of a command that must succeed.
pub(super) fn output(command: &mut Command) -> Result<Vec<u8>> {
    let output = command.output()?;
    if output.status.success() { Ok(output.stdout) } else { Err(String::from_utf8_lossy(&output.stderr).into()) }
}
