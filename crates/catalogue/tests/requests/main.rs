//! The catalogue, as a front end uses it. The tests share one binary, which saves linking.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod examples;
mod memory;
mod options;
mod values;

use permstat_catalogue::frames::{Column, Dataset, Source};
use permstat_catalogue::render::Format;
use permstat_catalogue::{Error, Request, Result};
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
