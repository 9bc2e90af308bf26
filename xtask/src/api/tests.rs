//! A small library is released and then edited, and goes through rustdoc as the real ones do.

use std::collections::BTreeMap;
use std::fs;
use std::process::Command;

use tempfile::TempDir;

use super::compare::breaches;
use super::libraries::{Libraries, Library, RUSTDOC_FLAGS, output, read_docs};
use super::listing::Listing;

const RELEASED: &str = "
    mod private { pub fn mean(values: &[f64]) -> f64 { values[0] } }
    pub use private::mean;
    pub trait Law { fn tail(&self) -> f64; }
    pub trait Scheme { fn work(&self) -> f64 { 0.0 } }
    #[derive(Clone, Debug)] pub struct Normal(f64);
    macro_rules! law { ($name:ty) => { impl Law for $name { fn tail(&self) -> f64 { 0.5 } } } }
    law!(Normal);
    pub struct Pair { pub low: f64, pub high: f64 }
    pub enum Side { Lower, Upper }
    #[non_exhaustive] pub struct Details { pub z: f64 }
    #[non_exhaustive] pub enum Method { Exact }
    #[doc(hidden)] pub fn shared() {}
";

fn listing(source: &str) -> Listing {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("permstat.rs"), source).unwrap();
    let mut rustdoc = Command::new("rustdoc");
    rustdoc.current_dir(folder.path()).env("RUSTC_BOOTSTRAP", "1");
    output(rustdoc.args(["permstat.rs", "--edition", "2024"]).args(RUSTDOC_FLAGS.split(' '))).unwrap();
    let docs = read_docs(&folder.path().join("doc/permstat.json")).unwrap();
    let libraries = Libraries([("permstat".to_owned(), Library { docs, features: BTreeMap::new() })].into());
    Listing::all(&libraries).unwrap().remove("permstat").unwrap()
}

fn edited(source: &str, old: &str, new: &str) -> String {
    assert!(source.contains(old), "{old}");
    source.replace(old, new)
}

#[test]
fn each_breaking_change_is_named() {
    let changes = [
        ("pub use private::mean;", "", "mean has lost `fn(&[f64]) -> f64`"),
        ("pub use", "#[doc(hidden)] pub use", "mean has lost"),
        ("&[f64]", "Vec<f64>", "now fn(Vec<f64>) -> f64"),
        ("law!(Normal);", "", "Normal has lost `is Law`"),
        ("Clone, Debug", "Debug", "Normal has lost `is Clone`"),
        ("Normal(f64)", "Normal(std::rc::Rc<f64>)", "Normal has lost `is Send`"),
        ("pub high: f64", "pub high: f64, level: f64", "Pair has lost `record of only high, low`"),
        ("pub struct Pair", "#[non_exhaustive] pub struct Pair", "Pair has lost `record of only high, low`"),
        ("Lower, Upper", "Lower, Upper, Both", "Side has lost `has only the variants Lower, Upper`"),
        ("pub z: f64", "pub z: f32", "Details::z has lost `field f64`"),
        ("{ 0.0 }", ";", "Scheme newly requires work"),
        ("{ 0.0 }", "{ 0.0 } #[doc(hidden)] fn mode(&self);", "Scheme newly requires mode"),
        ("{ 0.0 }", "{ 0.0 } fn of<T>(&self, _: T) {}", "Scheme has lost `can be dyn`"),
    ];
    // A module for each change, so that rustdoc runs only twice.
    let mut released = String::new();
    let mut changed = String::new();
    for (number, (old, new, _)) in changes.iter().enumerate() {
        released += &format!("pub mod change{number} {{ {RELEASED} }}");
        changed += &format!("pub mod change{number} {{ {} }}", edited(RELEASED, old, new));
    }
    let found = breaches(&listing(&released).text(), &listing(&changed).reachable);
    for (number, (old, new, message)) in changes.iter().enumerate() {
        let is_named = |breach: &String| breach.starts_with(&format!("change{number}::")) && breach.contains(message);
        assert!(found.iter().any(is_named), "{old} to {new}: {found:#?}");
    }
}

#[test]
fn compatible_changes_pass() {
    let edits = [
        ("private", "moved"),
        ("values", "sample"),
        ("pub fn mean", "pub const fn mean"),
        ("Clone, Debug", "Clone, Copy, Debug"),
        ("pub z: f64", "pub z: f64, pub df: f64"),
        ("{ Exact }", "{ Exact, Resample }"),
        ("fn tail(&self) -> f64;", "fn tail(&self) -> f64 { 1.0 } fn mode(&self) {}"),
        ("#[doc(hidden)] pub fn shared() {}", "pub trait Shape { fn draw(&self); }"),
    ];
    let source = edits.iter().fold(RELEASED.to_owned(), |source, (old, new)| edited(&source, old, new));
    assert_eq!(breaches(&listing(RELEASED).text(), &listing(&source).reachable), [""; 0]);
}
