//! Options are checked without a parser in front of them.

use std::ops::ControlFlow;

use permstat_catalogue::frames::{Column, Dataset};
use permstat_catalogue::render::Document;
use permstat_catalogue::{Error, Limits, Request};

use crate::{dataset, error, json, request, result, text};

const CALL: &str = "kruskal-wallis y=days group=arm";

fn trial() -> Dataset<'static> {
    dataset(vec![Column::numbers("days", vec![1.0, 2.0, 3.0, 4.0, 5.0, 7.0]), text("arm", "a a b b c c")])
}

#[test]
fn a_wrong_option_is_a_wrong_call() {
    for (option, message) in [
        ("metod=exact", "option: 'metod' is not known here; did you mean 'method'?"),
        ("json=true", "option: 'json' is not known here"),
        ("method=bootstrap", "method: 'bootstrap' is not one of auto, exact"),
        ("alternative=less", "alternative: 'less' is not one of greater"),
        ("fraction=yes", "fraction: 'yes' is not one of true, false"),
        ("y=arm", "y: is given twice"),
        ("seed=-1", "seed: '-1' is not a whole number"),
        ("method=exact seed=3", "seed: does not apply to --method exact"),
        ("delimiter=tab", "delimiter: applies only to a file"),
        ("sheet=1", "sheet: applies only to an xlsx workbook"),
    ] {
        let error = error(&format!("{CALL} {option}"), &trial());
        assert!(error.is_wrong_call() && error.to_string().starts_with(message), "{option}: {error}");
    }
    assert!(error("kruskal-walis", &trial()).to_string().ends_with("did you mean 'kruskal-wallis'?"));
}

#[test]
fn an_option_that_is_never_read_is_an_error() {
    let table = dataset(vec![text("", "a b"), text("x", "1 2"), text("y", "3 4")]);
    assert_eq!(error("chi-square table=true x=x", &table).to_string(), "x: does not apply with the other flags given");
}

#[test]
fn a_switch_that_is_off_is_not_given() {
    let call = format!("{CALL} method=asymptotic");
    assert_eq!(result(&format!("{call} fraction=false"), &trial()), result(&call, &trial()));
}

#[test]
fn a_tool_runs_without_data() {
    let request = Request::tool("critical", "kruskal-wallis").unwrap().option("sizes", "5,5,5").unwrap();
    assert!((json(request).unwrap()["critical_value"].as_f64().unwrap() - 5.78).abs() < 1e-12);
    assert!(Request::tool("critical", "normal").unwrap_err().is_wrong_call());
}

#[test]
fn the_caller_s_watcher_outlives_the_options_for_limits() {
    let data = trial();
    let request = request(&format!("{CALL} method=resample resamples=1e7 max-work=1T"), &data).unwrap();
    let cancelling = Limits::default().watch(|_| ControlFlow::Break(()));
    assert_eq!(json(request.limits(cancelling)), Err(Error::Cancelled));
}

#[test]
fn a_request_can_run_on_another_thread() {
    let data = trial();
    let request = request(CALL, &data).unwrap();
    let document: Document =
        std::thread::scope(|scope| scope.spawn(|| request.run().document).join()).unwrap().unwrap();
    assert_eq!(document.envelope.procedure, "kruskal-wallis");
}
