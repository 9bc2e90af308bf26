//! Every procedure gives the same result on columns in memory as on the file that they came from.

use std::path::{Path, PathBuf};

use permstat_catalogue::declare::Kind;
use permstat_catalogue::frames::{Column, Dataset, Source};
use permstat_catalogue::{Procedure, Request, procedures};

use crate::json;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A file as a data frame library would load it: numbers where a whole column has them, and else text.
fn loaded(path: &str) -> Dataset<'static> {
    let mut reader = csv::Reader::from_path(root().join(path)).unwrap();
    let names = reader.headers().unwrap().clone();
    let records: Vec<csv::StringRecord> = reader.records().map(Result::unwrap).collect();
    let column = |(place, name)| {
        let cells =
            || records.iter().map(move |record| Some(&record[place]).filter(|cell| !matches!(*cell, "" | "NA")));
        let number = |cell: Option<&str>| cell.map_or(Some(f64::NAN), |cell| cell.parse().ok());
        match cells().map(number).collect::<Option<Vec<f64>>>() {
            Some(numbers) => Column::numbers(name, numbers),
            None => Column::text(name, cells()).unwrap(),
        }
    };
    Dataset::new(path, names.iter().enumerate().map(column).collect()).unwrap()
}

/// The example of `procedure`, on the `source` that stands for each path.
fn example<'a>(procedure: &Procedure, source: impl Fn(&str) -> Source<'a>) -> Request<'a> {
    let specs = procedure.specs();
    let mut words = procedure.example.split_whitespace();
    let mut request = Request::new(procedure.name, source(words.next().unwrap())).unwrap().folder(root());
    while let Some(flag) = words.next() {
        let spec = specs.iter().find(|spec| flag.strip_prefix("--") == Some(spec.name)).expect(flag);
        let amended = match spec.kind {
            Kind::Switch => request.option(spec.name, "true"),
            Kind::File => request.source(spec.name, source(words.next().unwrap())),
            Kind::Value | Kind::Columns => request.option(spec.name, words.next().unwrap()),
        };
        request = amended.unwrap();
    }
    // Both runs draw the same resamples, so a few show as much as many.
    match specs.iter().any(|spec| spec.name == "resamples") && !procedure.example.contains("--method") {
        true => request.clone().option("resamples", "19").unwrap_or(request).option("max-work", "1M").unwrap(),
        false => request,
    }
}

#[test]
fn every_example_gives_the_same_in_memory() {
    for procedure in procedures() {
        let paths = procedure.example.split_whitespace().filter(|word| word.ends_with(".csv"));
        let datasets: Vec<(&str, Dataset)> = paths.map(|path| (path, loaded(path))).collect();
        assert!(!datasets.is_empty(), "{}", procedure.name);
        let file = |path: &str| Source::File(path.to_owned());
        let memory = |path: &str| match datasets.iter().find(|(known, _)| *known == path) {
            Some((_, dataset)) => Source::Memory(dataset),
            None => file(path),
        };
        let expected = json(example(procedure, file)).expect(procedure.name);
        assert_eq!(json(example(procedure, memory)), Ok(expected), "{}", procedure.name);
    }
}
