//! The catalogue, as a front end uses it. The tests share one binary, which saves linking.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod choices;
mod examples;
mod memory;
mod options;
mod values;

use std::path::Path;

use permstat_catalogue::declare::Kind;
use permstat_catalogue::frames::{Column, Dataset, Source};
use permstat_catalogue::render::Format;
use permstat_catalogue::{Error, Procedure, Request, Result};
use serde_json::Value;

fn text(name: &str, cells: &str) -> Column<'static> {
    Column::text(name, cells.split(' ').map(|cell| Some(cell).filter(|&cell| cell != "_"))).unwrap()
}

fn dataset(columns: Vec<Column<'_>>) -> Dataset<'_> {
    Dataset::new("the frame", columns).unwrap()
}

/// The request of a `line` such as `mann-whitney y=days group=arm`.
fn request<'a>(line: &str, data: &'a Dataset<'a>) -> Result<Request<'a>> {
    let mut words = line.split(' ');
    let request = Request::new(words.next().unwrap(), Source::Memory(data))?;
    words
        .map(|word| word.split_once('=').unwrap())
        .try_fold(request, |request, (name, value)| request.option(name, value))
}

/// The request of a command `line` on files in the repository, with the `source` that stands for each path.
fn typed<'a>(procedure: &Procedure, line: &str, source: impl Fn(&str) -> Source<'a>) -> Request<'a> {
    let specs = procedure.specs();
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let mut words = line.split_whitespace();
    let mut request = Request::new(procedure.name, source(words.next().unwrap())).unwrap().folder(root);
    while let Some(flag) = words.next() {
        let spec = specs.iter().find(|spec| flag.strip_prefix("--") == Some(spec.name)).expect(flag);
        let amended = match spec.kind {
            Kind::Switch => request.option(spec.name, "true"),
            Kind::File => request.source(spec.name, source(words.next().unwrap())),
            Kind::Value | Kind::Columns => request.option(spec.name, words.next().unwrap()),
        };
        request = amended.unwrap();
    }
    request
}

fn file(path: &str) -> Source<'static> {
    Source::File(path.to_owned())
}

fn json(request: Request) -> Result<Value> {
    let mut out = Vec::new();
    request.run().document?.print(Format::Json, &mut out).unwrap();
    Ok(serde_json::from_slice(&out).unwrap())
}

#[track_caller]
fn result(line: &str, data: &Dataset) -> Value {
    request(line, data).and_then(json).unwrap()
}

#[track_caller]
fn error(line: &str, data: &Dataset) -> Error {
    request(line, data).and_then(json).unwrap_err()
}
