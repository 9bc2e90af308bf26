//! Every procedure with its defaults, over sizes: what is slow, large, refused or only bounded.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::thread;
use std::time::Duration;

use permstat::resample::Stream;
use serde_json::{Value, json};

use super::calls::{self, Call};
use super::sheet::{Population, Sheet};
use crate::Result;

/// Multiples of 12, so that the designs are complete.
const SIZES: [usize; 6] = [36, 120, 300, 1_200, 12_000, 96_000];

const SLOW_SECONDS: f64 = 3.0;
const LARGE_MEGABYTES: f64 = 1000.0;

/// A run is stopped after so many seconds of CPU.
const STOP_SECONDS: f64 = 8.0;

/// The kernel counts CPU time in hundredths of a second.
const TICKS: f64 = 100.0;

/// The first argument of the process that makes one run.
const ONE_RUN: &str = "--one-run";

/// One kind of data at one size.
#[derive(Debug, Clone, Copy)]
struct Data {
    rows: usize,
    population: Population,
    has_effect: bool,
}

/// Takes `[--rows N,…] [--seed S] [--all] [PROCEDURE…]`, and prints the runs that are at fault, or all.
pub(crate) fn run(mut arguments: &[String]) -> Result {
    let mut sizes = SIZES.to_vec();
    let mut seed = 0;
    let mut prints_all = false;
    loop {
        arguments = match arguments {
            [flag, words @ ..] if flag == ONE_RUN => return report_one(words),
            [flag, rest @ ..] if flag == "--all" => {
                prints_all = true;
                rest
            }
            [flag, rows, rest @ ..] if flag == "--rows" => {
                sizes = rows.split(',').map(str::parse).collect::<Result<_, _>>()?;
                rest
            }
            [flag, value, rest @ ..] if flag == "--seed" => {
                seed = value.parse()?;
                rest
            }
            _ => break,
        }
    }
    let chosen = calls::named(arguments)?;
    let folder = tempfile::tempdir()?;
    let mut faults = 0;
    let mut runs = 0;
    for rows in sizes {
        let mut times = Vec::new();
        for (number, data) in kinds(rows).enumerate() {
            let mut stream = Stream::new(seed, (4 * rows + number) as u64);
            Sheet::drawn(rows, &mut stream, data.population, data.has_effect).write(folder.path())?;
            for Call { name, label, words } in chosen.iter().filter(|call| rows <= calls::most_rows(call.name)) {
                let run = measure(folder.path(), words)?;
                let found = run.faults(name);
                if prints_all || !found.is_empty() {
                    let verdict = if found.is_empty() { "ok".to_owned() } else { found.join("+") };
                    println!("{verdict:14} {:5.2} s {:5.0} MB  {label} | {data} | {run}", run.seconds, run.megabytes);
                }
                faults += usize::from(!found.is_empty());
                times.push(run.seconds);
            }
        }
        times.sort_by(f64::total_cmp);
        if let Some((median, longest)) = times.get(times.len() / 2).zip(times.last()) {
            println!("{rows} rows: {} runs, median {median:.2} s, longest {longest:.2} s", times.len());
        }
        runs += times.len();
    }
    if faults == 0 { Ok(()) } else { Err(format!("{faults} of {runs} runs are at fault").into()) }
}

fn kinds(rows: usize) -> impl Iterator<Item = Data> {
    let both = move |population| [false, true].map(|has_effect| Data { rows, population, has_effect });
    [Population::Normal, Population::Tied].into_iter().flat_map(both)
}

impl std::fmt::Display for Data {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "n = {}, {:?}, {}", self.rows, self.population, if self.has_effect { "effect" } else { "null" })
    }
}

/// What one call cost, and how it ended.
struct Run {
    seconds: f64,
    megabytes: f64,
    /// The command's JSON, or why there is none.
    result: Result<Value, String>,
}

impl Run {
    fn faults(&self, name: &str) -> Vec<&'static str> {
        let is_bounded = self.result.as_ref().is_ok_and(|result| {
            let rows = result["rows"].as_array().into_iter().flatten();
            rows.chain([result]).any(|part| part["p_is_upper_bound"] == true)
        });
        let checks = [
            ("slow", self.seconds > SLOW_SECONDS),
            ("large", self.megabytes > LARGE_MEGABYTES),
            ("refused", self.result.is_err() && self.seconds < STOP_SECONDS),
            ("bounded", is_bounded && !calls::may_bound(name)),
        ];
        checks.into_iter().filter_map(|(fault, is_found)| is_found.then_some(fault)).collect()
    }
}

impl std::fmt::Display for Run {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let result = match &self.result {
            Ok(result) => result,
            Err(reason) => return f.write_str(reason.trim()),
        };
        let mut text = result["method"].as_str().unwrap_or_default().to_owned();
        result["resamples"].as_u64().iter().try_for_each(|resamples| write!(text, " {resamples}"))?;
        result["log10_p"].as_f64().iter().try_for_each(|log10| write!(text, ", log10 p = {log10:.1}"))?;
        f.write_str(&text)
    }
}

/// Makes the call in a process of its own, whose time and peak memory are then those of the call.
fn measure(folder: &Path, words: &[&str]) -> Result<Run> {
    let output =
        Command::new(std::env::current_exe()?).args(["sweep", ONE_RUN]).args(words).current_dir(folder).output()?;
    let report: Value = serde_json::from_slice(&output.stdout)
        .map_err(|_| format!("{}: {}", words.join(" "), String::from_utf8_lossy(&output.stderr)))?;
    let result = match report["error"].as_str() {
        Some(error) => Err(error.to_owned()),
        None => Ok(serde_json::from_str(report["result"].as_str().unwrap_or_default())?),
    };
    let figure = |key: &str| report[key].as_f64().unwrap_or(f64::INFINITY);
    Ok(Run { seconds: figure("seconds"), megabytes: figure("megabytes"), result })
}

/// Makes one call, or stops it, and prints what it cost.
fn report_one(words: &[String]) -> Result {
    let words = words.to_vec();
    let call = thread::spawn(move || permstat_cli::capture(Path::new(""), words.iter().map(String::as_str)));
    while !call.is_finished() && cpu_seconds()? < STOP_SECONDS {
        thread::sleep(Duration::from_millis(5));
    }
    let mut report = json!({ "seconds": cpu_seconds()?, "megabytes": peak_megabytes()? });
    match call.is_finished().then(|| call.join()) {
        Some(Ok(run)) if run.status == 0 => report["result"] = run.out.into(),
        Some(Ok(run)) => report["error"] = run.err.into(),
        Some(Err(_)) => report["error"] = "panicked".into(),
        None => report["error"] = "stopped".into(),
    }
    println!("{report}");
    Ok(())
}

fn own_file(name: &str) -> Result<String> {
    fs::read_to_string(format!("/proc/self/{name}")).map_err(|error| format!("the sweep needs Linux: {error}").into())
}

fn cpu_seconds() -> Result<f64> {
    // After the program's name, in brackets, the user and system times are the twelfth and thirteenth fields.
    let stat = own_file("stat")?;
    let fields = stat.rsplit(')').next().unwrap_or_default().split_whitespace();
    Ok(fields.skip(11).take(2).map(str::parse::<f64>).sum::<Result<f64, _>>()? / TICKS)
}

fn peak_megabytes() -> Result<f64> {
    let status = own_file("status")?;
    let kilobytes = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.split_whitespace().next());
    Ok(kilobytes.ok_or("the kernel gives no peak memory")?.parse::<f64>()? / 1000.0)
}
