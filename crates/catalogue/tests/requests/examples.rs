//! Every procedure gives the same result on columns in memory as on the file that they came from.

use std::path::Path;

use permstat_catalogue::frames::{Column, Dataset, Source};
use permstat_catalogue::{Procedure, Request, procedures};

use crate::{file, json, typed};

/// A file as a data frame library would load it: numbers where a whole column has them, and else text.
fn loaded(path: &str) -> Dataset<'static> {
    let mut reader = csv::Reader::from_path(Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)).unwrap();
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
    let request = typed(procedure, procedure.example, source);
    if procedure.example.contains("--method") {
        return request;
    }
    // Both runs draw the same resamples, so a few show as much as many.
    request.clone().option("resamples", "199").unwrap_or(request).option("max-work", "10M").unwrap()
}

#[test]
fn every_example_gives_the_same_in_memory() {
    for procedure in procedures() {
        let paths = procedure.example.split_whitespace().filter(|word| word.ends_with(".csv"));
        let datasets: Vec<(&str, Dataset)> = paths.map(|path| (path, loaded(path))).collect();
        assert!(!datasets.is_empty(), "{}", procedure.name);
        let memory = |path: &str| match datasets.iter().find(|(known, _)| *known == path) {
            Some((_, dataset)) => Source::Memory(dataset),
            None => file(path),
        };
        let expected = json(example(procedure, file)).expect(procedure.name);
        assert_eq!(json(example(procedure, memory)), Ok(expected), "{}", procedure.name);
    }
}
