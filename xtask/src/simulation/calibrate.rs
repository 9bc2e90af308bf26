//! How often each procedure rejects a true null hypothesis under `auto`.

use std::thread;
use std::time::{Duration, Instant};

use permstat::moments::{Beta, Law};
use permstat::resample::Stream;
use serde_json::Value;

use super::calls::{self, Call};
use super::sheet::{Population, Sheet};
use crate::Result;

const LEVELS: [f64; 2] = [0.05, 0.01];

/// A rate is too high if a valid test would reach it this rarely. There are over a thousand rates.
const SURPRISE: f64 = 5e-5;

/// What one procedure did with the data sets of one scenario.
#[derive(Debug, Clone, Copy, Default)]
struct Tally {
    tested: usize,
    warned: usize,
    /// At each level, and counting only results without a warning.
    rejected: [usize; 2],
    rejected_silently: [usize; 2],
}

impl Tally {
    fn add(&mut self, output: &Value) {
        // A result of rows alone is judged by its family, or else by its last row, which is never an intercept.
        let rows = || output["rows"].as_array().into_iter().flatten();
        let p_value = (output["p_value"].as_f64())
            .or_else(|| rows().filter_map(|row| row["p_adjusted"].as_f64()).reduce(f64::min))
            .or_else(|| rows().filter_map(|row| row["p_value"].as_f64()).next_back());
        let Some(p_value) = p_value else { return };
        let is_warned = output["warnings"].as_array().is_some_and(|warnings| !warnings.is_empty());
        self.tested += 1;
        self.warned += usize::from(is_warned);
        for (at, level) in LEVELS.into_iter().enumerate() {
            self.rejected[at] += usize::from(p_value <= level);
            self.rejected_silently[at] += usize::from(p_value <= level && !is_warned);
        }
    }

    fn is_silently_liberal(&self) -> bool {
        let is_surprising = |(&hits, level): (&usize, f64)| {
            let law = Beta::new(hits as f64, (self.tested - self.warned - hits + 1) as f64);
            law.is_ok_and(|law| law.lower_tail(level).value() < SURPRISE)
        };
        self.rejected_silently.iter().zip(LEVELS).any(is_surprising)
    }

    fn rate(&self, level: usize) -> f64 {
        self.rejected[level] as f64 / self.tested.max(1) as f64
    }
}

/// How much is simulated.
#[derive(Debug, Clone, Copy)]
struct Effort {
    data_sets: usize,
    /// The time after which a scenario ends with fewer.
    patience: Duration,
}

/// Takes `[--data-sets N] [--rows N,…] [--default-limits] [--seconds S] [PROCEDURE…]` and prints a table. It fails if
/// a procedure is too liberal without a warning.
pub(crate) fn run(mut arguments: &[String]) -> Result {
    let mut effort = Effort { data_sets: 1000, patience: Duration::MAX };
    let mut sizes = vec![12, 48];
    let mut most_work = Some("1M");
    loop {
        match arguments {
            [flag, ..] if flag == "--default-limits" => most_work = None,
            [flag, value, ..] if flag == "--data-sets" => effort.data_sets = value.parse()?,
            [flag, value, ..] if flag == "--seconds" => effort.patience = Duration::from_secs(value.parse()?),
            [flag, value, ..] if flag == "--rows" => {
                sizes = value.split(',').map(str::parse).collect::<Result<_, _>>()?
            }
            _ => break,
        }
        arguments = &arguments[if arguments[0] == "--default-limits" { 1 } else { 2 }..];
    }
    let chosen = calls::named(arguments)?;
    let scenarios: Vec<_> = sizes.iter().flat_map(|&n| Population::ALL.map(|population| (n, population))).collect();
    let headings: String = sizes.iter().map(|n| format!(" n = {n}, at 0.05 | at 0.01 |")).collect();
    println!("| procedure |{headings} warned | data sets |");
    println!("| --- |{}", " ---: |".repeat(2 * sizes.len() + 2));
    let mut failures = Vec::new();
    for Call { name, label, mut words } in chosen {
        if sizes.iter().any(|&rows| rows > calls::most_rows(name)) {
            continue;
        }
        words.extend(calls::economies(name, "199", most_work));
        let tallies = simulate_all(&words, &scenarios, effort)?;
        let total = |count: fn(&Tally) -> usize| tallies.iter().map(count).sum::<usize>() as f64;
        if total(|tally| tally.tested) == 0.0 {
            println!("| `{label}` | no p-value |{}", " |".repeat(2 * sizes.len() + 1));
            continue;
        }
        let highest = |tallies: &[Tally], level| tallies.iter().map(|tally| tally.rate(level)).fold(0.0, f64::max);
        let rates = tallies.chunks(Population::ALL.len()).flat_map(|size| [0, 1].map(|level| highest(size, level)));
        let cells: String = rates.map(|rate| format!(" {rate:.3} |")).collect();
        let warned = 100.0 * total(|tally| tally.warned) / total(|tally| tally.tested);
        let fewest = tallies.iter().map(|tally| tally.tested).filter(|&tested| tested > 0).min().unwrap_or(0);
        println!("| `{label}` |{cells} {warned:.0}% | {fewest} |");
        for (scenario, tally) in scenarios.iter().zip(&tallies).filter(|(_, tally)| tally.is_silently_liberal()) {
            eprintln!("{label}, {scenario:?}: {tally:?}");
            failures.push(name);
        }
    }
    if failures.is_empty() {
        Ok(())
    } else {
        Err(format!("too many rejections without a warning: {failures:?}").into())
    }
}

/// Each scenario has a thread of its own. In a pool, one that waits would start another and so lose its time.
fn simulate_all(words: &[&str], scenarios: &[(usize, Population)], effort: Effort) -> Result<Vec<Tally>> {
    thread::scope(|scope| {
        let start =
            |&scenario| scope.spawn(move || simulate(words, scenario, effort).map_err(|error| error.to_string()));
        let threads: Vec<_> = scenarios.iter().map(start).collect();
        threads.into_iter().map(|thread| Ok(thread.join().map_err(|_| "a simulation panicked")??)).collect()
    })
}

fn simulate(words: &[&str], (n, population): (usize, Population), effort: Effort) -> Result<Tally> {
    let (folder, mut tally) = (tempfile::tempdir()?, Tally::default());
    let start = Instant::now();
    for number in (0..effort.data_sets).take_while(|_| start.elapsed() < effort.patience) {
        let mut stream = Stream::new((10 * n + population as usize) as u64, number as u64);
        Sheet::drawn(n, &mut stream, population, false).write(folder.path())?;
        // Under one seed, a rank test would compare all untied data sets with the same few resamples.
        let seed = number.to_string();
        let seeded = ["--seed", &seed].into_iter().filter(|_| words.contains(&"--resamples"));
        let run = permstat_cli::capture(folder.path(), words.iter().copied().chain(seeded));
        match run.status {
            0 => tally.add(&serde_json::from_str(&run.out)?),
            // Such data as a constant sample are refused, and do not count.
            1 => {}
            _ if tally.tested == 0 && number > 20 => return Err(format!("{}: {}", words.join(" "), run.err).into()),
            _ => {}
        }
    }
    Ok(tally)
}
