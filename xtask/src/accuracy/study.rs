//! How near the methods for small p-values come to the exact one.

use permstat::exact::Counting;
use permstat::null::{PValue, Shape};
use permstat::{Limits, Probability, Tail, parallel};

use super::designs::{DESIGNS, Design, Truth};
use crate::Result;

/// The negative powers of ten at which the p-values are aimed.
const DEPTHS: [f64; 4] = [4.0, 8.0, 15.0, 30.0];

/// The population that stands in for the exact method. Its standard error of log10 p is about 0.05 at 10⁻³⁰.
const LARGE_POPULATION: u64 = 8_192;

/// The populations of the repeated runs: the least that `auto` takes, and the least where the tail has separate peaks.
const POPULATIONS: [u64; 2] = [256, 2_048];

/// The designs that are repeated: one of each shape, and last those whose tails have separate peaks of unlike size.
const REPEATED: [&str; 7] = [
    "100 + 100, skewed",
    "Kruskal-Wallis, 12 + 13 + 14",
    "Kendall, 60 pairs",
    "MRPP, 60 + 80, skewed",
    "Friedman, 60 blocks of 3",
    "Kruskal-Wallis, 30 + 40 + 50, tied",
    "chi-square, 3 × 4 of 120",
];
const WITH_PEAKS: usize = 2;

/// A data set with its true p-value.
struct Case {
    shape: Box<dyn Shape>,
    tail: Tail,
    exact: Probability,
}

impl Case {
    /// The data whose p-value is near 10^−`depth`, by bisection on rough estimates.
    fn near(design: &Design, depth: f64) -> Result<Self> {
        let mut weak = 0.0;
        let mut strong = 1.0;
        for _ in 0..8 {
            let strength = f64::midpoint(weak, strong);
            let shape = (design.shape)(strength)?;
            let rough = match shape.saddlepoint(design.tail, &Limits::default()) {
                Ok(Some(saddlepoint)) => saddlepoint,
                _ => split(&*shape, design.tail, 0, Some(32))?.probability(),
            };
            if rough.log10() > -depth { weak = strength } else { strong = strength }
        }
        let shape = (design.shape)(strong)?;
        let exact = match design.truth {
            Truth::Counted => shape.exact(design.tail, &Counting::default())?.probability(),
            Truth::CountedAs(counted, tail) => counted(strong)?.exact(tail, &Counting::default())?.probability(),
            Truth::Split => split(&*shape, design.tail, 0, Some(LARGE_POPULATION))?.probability(),
        };
        Ok(Self { shape, tail: design.tail, exact })
    }

    fn ratio(&self, estimate: Option<Probability>) -> String {
        match estimate.map(|estimate| (estimate.ln() - self.exact.ln()).exp()) {
            None => String::new(),
            Some(ratio) if ratio == 0.0 || (0.01..1000.0).contains(&ratio) => format!("{ratio:.2}"),
            Some(ratio) => format!("{ratio:.0e}"),
        }
    }

    /// The cells of a row that compares the methods.
    fn compared(&self) -> Result<String> {
        let limits = Limits::default();
        let split = self.shape.splitting(self.tail, 1, None, &limits)?;
        Ok(format!(
            "{:.1e} | {} | {} | {}{}",
            self.exact.value(),
            self.ratio(self.shape.moments(self.tail, &limits)?),
            self.ratio(self.shape.saddlepoint(self.tail, &limits)?),
            self.ratio(split.as_ref().map(PValue::probability)),
            if split.is_some_and(|split| split.is_upper_bound()) { " (bound)" } else { "" },
        ))
    }

    /// The cells of a row on the errors of log10 p over so many `seeds`.
    fn repeated(&self, seeds: usize, population: u64) -> Result<String> {
        let runs = parallel::try_map(seeds, |seed| {
            let estimate = split(&*self.shape, self.tail, seed as u64 + 1, Some(population))?;
            Ok((estimate.log10() - self.exact.log10(), estimate.log10_standard_error().unwrap_or(f64::NAN)))
        })?;
        let mean = |of: fn(f64, f64) -> f64| runs.iter().map(|run| of(run.0, run.1)).sum::<f64>() / seeds as f64;
        Ok(format!(
            "{:.1e} | {population} | {:+.3} | {:.3} | {:.3} | {:.1}% | {:.1}%",
            self.exact.value(),
            mean(|error, _| error),
            mean(|error, _| error * error).sqrt(),
            mean(|_, reported| reported),
            100.0 * mean(|error, reported| f64::from(error.abs() <= 1.96 * reported)),
            100.0 * mean(|error, _| f64::from(error.abs() <= 2f64.log10())),
        ))
    }
}

fn split(shape: &dyn Shape, tail: Tail, seed: u64, population: Option<u64>) -> permstat::Result<PValue> {
    let estimate = shape.splitting(tail, seed, population, &Limits::default())?;
    estimate.ok_or_else(|| permstat::Error::data("the shape has no splitting"))
}

/// Takes `[--seeds N] [TEXT]`, and prints the two tables for the designs whose names contain the text.
pub(crate) fn run(arguments: &[String]) -> Result {
    let (seeds, rest) = match arguments {
        [flag, seeds, rest @ ..] if flag == "--seeds" => (seeds.parse::<std::num::NonZeroUsize>()?.get(), rest),
        rest => (100, rest),
    };
    let chosen: Vec<&Design> = DESIGNS.iter().filter(|design| design.name.contains(&rest.join(" "))).collect();
    if chosen.is_empty() {
        return Err("accuracy takes --seeds N, and then part of the name of a design".into());
    }
    println!("| data | exact | moments | saddlepoint | splitting |");
    println!("| --- |{}", " ---: |".repeat(4));
    let mut repeated = Vec::new();
    for design in chosen {
        let depths = DEPTHS.into_iter().filter(|&depth| depth < design.deepest).chain([design.deepest]);
        let mut cases = depths.map(|depth| Case::near(design, depth)).collect::<Result<Vec<_>>>()?;
        let mark = if matches!(design.truth, Truth::Split) { " †" } else { "" };
        for (at, case) in cases.iter().enumerate() {
            let name = if at == 0 { format!("{}{mark}", design.name) } else { String::new() };
            println!("| {name} | {} |", case.compared()?);
        }
        repeated.extend(cases.pop().filter(|_| REPEATED.contains(&design.name)).map(|case| (design.name, case)));
    }
    println!("\n| data | exact | population | bias | error | standard error | covered | within a factor of 2 |");
    println!("| --- |{}", " ---: |".repeat(7));
    for (name, case) in repeated {
        let has_peaks = REPEATED[REPEATED.len() - WITH_PEAKS..].contains(&name);
        for &population in &POPULATIONS[..1 + usize::from(has_peaks)] {
            println!("| {name} | {} |", case.repeated(seeds, population)?);
        }
    }
    Ok(())
}
