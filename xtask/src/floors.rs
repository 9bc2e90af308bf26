//! The layering of the crates.

use std::process::Command;

use serde_json::Value;

/// From the ground up.
const FLOORS: &[&[&str]] = &[
    &["core"],
    &["ranks", "exact", "moments", "resample"],
    &["null"],
    &["groups", "association", "tables", "distance", "spatial", "multivariate", "regression"],
    &["permstat"],
    &["frames", "render"],
    &["catalogue"],
    &["cli"],
    &["python"],
    &["benches", "xtask"],
];

fn floor(package: &str) -> Option<usize> {
    FLOORS.iter().position(|floor| floor.contains(&package.trim_start_matches("permstat-")))
}

fn cargo(arguments: &str) -> String {
    let output = Command::new(env!("CARGO")).args(arguments.split(' ')).current_dir(crate::root()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_crate_imports_only_from_lower_floors() {
    let metadata: Value = serde_json::from_str(&cargo("metadata --no-deps --format-version 1")).unwrap();
    for package in metadata["packages"].as_array().unwrap() {
        let name = package["name"].as_str().unwrap();
        let own = floor(name).unwrap_or_else(|| panic!("{name} has no floor"));
        for dependency in
            package["dependencies"].as_array().unwrap().iter().filter(|dependency| dependency["path"].is_string())
        {
            let dependency = dependency["name"].as_str().unwrap();
            assert!(floor(dependency).unwrap() < own, "{name} imports {dependency}");
        }
    }
}

/// A line for each crate that a user of `package` builds.
fn builds(package: &str) -> String {
    cargo(&format!("tree --offline --package {package} --edges normal --prefix none"))
}

#[test]
fn the_catalogue_knows_neither_the_parser_nor_the_terminal() {
    assert!(
        !builds("permstat-catalogue").lines().any(|line| line.starts_with("clap") || line.starts_with("indicatif"))
    );
}

#[test]
fn the_small_crates_stay_small() {
    let is_heavy = |line: &str| ["rand", "statrs", "nalgebra", "serde"].iter().any(|name| line.starts_with(name));
    assert!(!builds("permstat-exact").lines().any(is_heavy));
    assert!(!builds("permstat-ranks").lines().any(is_heavy));
    assert!(["\nrand v", "\nstatrs v"].iter().all(|name| builds("permstat").contains(name)));
    assert!(!builds("permstat-ranks").contains("rayon"));
}
