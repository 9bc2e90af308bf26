//! The values that the sources print, against ours.

use std::fmt::Write;
use std::fs;

use permstat::parallel;
use permstat_catalogue::render::escape::markdown;
use serde_json::Value;

use crate::{Result, entries, permstat, root};

/// One printed value of a case.
struct Comparison {
    key: String,
    printed: String,
    /// None where the source prints something that is not a value of the output.
    ours: Option<f64>,
    /// None unless both are plain numbers.
    agrees: Option<bool>,
}

/// The page of errata, from every case in `fixtures/cases` that records what its source prints.
pub(crate) fn page() -> Result<String> {
    let mut cases: Vec<Value> = Vec::new();
    for file in entries(&root().join("fixtures/cases"))?
        .iter()
        .filter(|file| file.extension().is_some_and(|extension| extension == "jsonl"))
    {
        cases.extend(fs::read_to_string(file)?.lines().map(serde_json::from_str).collect::<Result<Vec<_>, _>>()?);
    }
    cases.retain(|case| case["printed"].is_object() || case["erratum"].is_string());
    cases.sort_by_key(|case| text(&case["source"]));
    let compared =
        parallel::map(cases.len(), |at| compare(&cases[at]).map_err(|error| format!("{}: {error}", cases[at]["id"])));

    let (mut errata, mut others, mut verdicts) = (Vec::new(), Vec::new(), Vec::new());
    for (case, mut comparisons) in cases.iter().zip(compared.into_iter().collect::<Result<Vec<_>, _>>()?) {
        verdicts.extend(comparisons.iter().filter_map(|comparison| comparison.agrees));
        let is_known = case["erratum"].is_string();
        comparisons.retain(|comparison| comparison.agrees == Some(false) || (is_known && comparison.agrees.is_none()));
        let column = |cell: &dyn Fn(&Comparison) -> String| {
            comparisons.iter().map(|comparison| markdown(&cell(comparison))).collect::<Vec<_>>().join("<br>")
        };
        let printed =
            column(&|comparison| format!("{} {}", comparison.key.trim_start_matches("details."), comparison.printed));
        let ours = column(&|comparison| comparison.ours.map_or("-".to_owned(), significant));
        let start = format!("| {} | {printed} | {ours} |", markdown(&text(&case["source"])));
        match is_known {
            true => errata.push(format!("{start} {} |\n", markdown(&text(&case["erratum"])))),
            false if !comparisons.is_empty() => others.push(format!("{start} {} |\n", markdown(&call(case)))),
            false => {}
        }
    }
    errata.dedup();

    let mut page = String::from("# Errata in the literature\n\n");
    writeln!(
        page,
        "`cargo xtask tables` generates this page. It runs each case of `fixtures/cases` that records what its source prints,\n\
         and compares the {} printed values that are plain numbers or fractions with ours. {} agree to within a unit of the last\n\
         printed digit, or five standard errors where we resample. Every value of ours is also checked against an independent\n\
         computation, which its case names.\n",
        verdicts.len(),
        verdicts.iter().filter(|&&agrees| agrees).count(),
    )?;
    write!(
        page,
        "## Known errors\n\n| source | printed | correct | why |\n| --- | --- | --- | --- |\n{}",
        errata.concat()
    )?;
    write!(
        page,
        "\n## Other differences\n\nThe cases record no erratum for these. The source may have simulated, rounded on the way, or used another method.\n\n"
    )?;
    write!(page, "| source | printed | ours | our call |\n| --- | --- | --- | --- |\n{}", others.concat())?;
    Ok(page)
}

fn text(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

fn arguments(case: &Value) -> impl Iterator<Item = &str> {
    case["args"].as_array().into_iter().flatten().filter_map(Value::as_str)
}

fn call(case: &Value) -> String {
    let method = arguments(case).skip_while(|&argument| argument != "--method").nth(1);
    arguments(case).take(1).chain(method).collect::<Vec<_>>().join(", ")
}

fn compare(case: &Value) -> Result<Vec<Comparison>> {
    let Some(printed) = case["printed"].as_object() else { return Ok(Vec::new()) };
    let folder = tempfile::tempdir()?;
    for (name, contents) in case["files"].as_object().into_iter().flatten() {
        fs::write(folder.path().join(name), text(contents))?;
    }
    let output: Value = serde_json::from_str(&permstat(folder.path(), arguments(case).chain(["--json"]))?)?;
    let comparison = |(key, printed): (&String, &Value)| {
        let (printed, ours) = (text(printed), permstat_cli::look_up(&output, key).and_then(Value::as_f64));
        let tolerance = case["expect"][key][1].as_f64().unwrap_or(0.0);
        let agrees = parse(&printed).zip(ours).map(|((value, unit), ours)| (value - ours).abs() <= unit + tolerance);
        Comparison { key: key.clone(), printed, ours, agrees }
    };
    Ok(printed.iter().map(comparison).collect())
}

/// A printed number or fraction, with the unit of its last digit.
fn parse(printed: &str) -> Option<(f64, f64)> {
    if let Some((part, whole)) = printed.replace(',', "").split_once('/') {
        let value = part.parse::<f64>().ok()? / whole.parse::<f64>().ok()?;
        return Some((value, 1e-12 * value));
    }
    let (digits, exponent) = printed.split_once('e').unwrap_or((printed, "0"));
    let places = digits.split_once('.').map_or(0, |(_, places)| places.len() as i32);
    let unit = 10f64.powi(exponent.parse::<i32>().ok()? - places);
    Some((printed.parse().ok()?, if places == 0 { unit / 2.0 } else { unit }))
}

/// Five significant digits.
fn significant(value: f64) -> String {
    let rounded = format!("{value:.4e}");
    if value.abs() >= 1e-4 || value == 0.0 {
        rounded.parse::<f64>().map_or(rounded, |value| value.to_string())
    } else {
        rounded
    }
}
