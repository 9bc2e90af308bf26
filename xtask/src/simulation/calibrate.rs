//! How often each procedure rejects a true null hypothesis under `auto`.

use permstat::moments::{Beta, Law};
use permstat::parallel;
use permstat::resample::Stream;
use serde_json::Value;

use super::calls;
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

/// Takes `[--data-sets N] [--rows SMALL,LARGE] [PROCEDURE…]` and prints a table. It fails if a procedure is too liberal
/// without a warning.
pub(crate) fn run(mut arguments: &[String]) -> Result {
    let (mut data_sets, mut sizes) = (1000, [12, 48]);
    while let [flag, value, rest @ ..] = arguments {
        match (flag.as_str(), value.split_once(',')) {
            ("--data-sets", _) => data_sets = value.parse()?,
            ("--rows", Some((small, large))) => sizes = [small.parse()?, large.parse()?],
            _ => break,
        }
        arguments = rest;
    }
    if let Some(unknown) = arguments.iter().find(|wanted| calls::all().all(|(name, _)| name != *wanted)) {
        return Err(format!("{unknown} is no procedure, nor an option with its value").into());
    }
    let chosen = calls::all().filter(|(name, _)| arguments.is_empty() || arguments.iter().any(|wanted| wanted == name));
    let scenarios: Vec<_> = sizes.into_iter().flat_map(|n| Population::ALL.map(|population| (n, population))).collect();
    println!("| procedure |{} warned |", sizes.map(|n| format!(" n = {n}, at 0.05 | at 0.01 |")).concat());
    println!("| --- | ---: | ---: | ---: | ---: | ---: |");
    let mut failures = Vec::new();
    for (name, mut words) in chosen {
        words.extend(calls::economies(name, "199", "1M"));
        let simulated =
            parallel::map(scenarios.len(), |at| simulate(&words, scenarios[at], data_sets).map_err(|e| e.to_string()));
        let tallies = simulated.into_iter().collect::<Result<Vec<_>, _>>()?;
        let total = |count: fn(&Tally) -> usize| tallies.iter().map(count).sum::<usize>() as f64;
        if total(|tally| tally.tested) == 0.0 {
            println!("| `{name}` | no p-value | | | | |");
            continue;
        }
        let highest = |tallies: &[Tally], level| tallies.iter().map(|tally| tally.rate(level)).fold(0.0, f64::max);
        let rates = tallies.chunks(Population::ALL.len()).flat_map(|size| [0, 1].map(|level| highest(size, level)));
        let cells: String = rates.map(|rate| format!(" {rate:.3} |")).collect();
        println!("| `{name}` |{cells} {:.0}% |", 100.0 * total(|tally| tally.warned) / total(|tally| tally.tested));
        for (scenario, tally) in scenarios.iter().zip(&tallies).filter(|(_, tally)| tally.is_silently_liberal()) {
            eprintln!("{name}, {scenario:?}: {tally:?}");
            failures.push(name);
        }
    }
    if failures.is_empty() {
        Ok(())
    } else {
        Err(format!("too many rejections without a warning: {failures:?}").into())
    }
}

fn simulate(words: &[&str], (n, population): (usize, Population), data_sets: usize) -> Result<Tally> {
    let (folder, mut tally) = (tempfile::tempdir()?, Tally::default());
    for number in 0..data_sets {
        let mut stream = Stream::new((10 * n + population as usize) as u64, number as u64);
        Sheet::new(n, &mut stream, |stream| population.draw(stream).to_string()).write(folder.path())?;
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
