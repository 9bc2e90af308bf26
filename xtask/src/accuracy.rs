//! The study behind docs/accuracy.md: how near the methods for small p-values come to the exact one.

use std::time::Instant;

use permstat::exact::Counting;
use permstat::null::{
    Blocks, Divergence, FixedMargins, GroupSums, Linear, OrderedPairs, PValue, Pairwise, Shape, SignFlips,
};
use permstat::resample::Stream;
use permstat::{Grouping, Limits, Probability, Scaled, Symmetric, Table, Tail, TwoSided, parallel};

use crate::Result;

/// The negative powers of ten at which the p-values are aimed.
const DEPTHS: [f64; 5] = [3.0, 8.0, 15.0, 22.0, 30.0];

/// The population of the repeated runs, other than those with the default.
const SMALL_POPULATION: u64 = 128;

/// The designs whose tails have separate peaks of unlike size. They are also repeated with the default population.
const RUGGED: [&str; 2] = ["Kruskal-Wallis, 30 + 40 + 50, tied", "chi-square, 3 × 4 of 120"];

type AtStrength = fn(f64) -> Result<Box<dyn Shape>>;

/// Data of any strength of effect from 0 to 1, and the tail that is tested.
struct Design {
    name: &'static str,
    tail: Tail,
    /// The least p-value that the data and the exact method reach, as a negative power of ten.
    deepest: f64,
    /// The shape at a strength.
    shape: AtStrength,
    /// Another shape that orders the arrangements alike and can count them, with its tail.
    counted: Option<(AtStrength, Tail)>,
}

const fn design(name: &'static str, tail: Tail, shape: AtStrength) -> Design {
    Design { name, tail, deepest: 30.0, shape, counted: None }
}

const BOTH: Tail = Tail::Both(TwoSided::Distance);

const DESIGNS: &[Design] = &[
    design("100 + 100, symmetric", Tail::Upper, |t| two_samples(symmetric(200), 100, t)),
    design("100 + 100, skewed", Tail::Upper, |t| two_samples(skewed(200), 100, t)),
    design("100 + 100, tied", Tail::Upper, |t| two_samples(tied(200), 100, t)),
    design("40 + 160, skewed, long tail", Tail::Upper, |t| two_samples(skewed(200), 40, t)),
    design("160 + 40, skewed, short tail", Tail::Upper, |t| two_samples(skewed(200), 160, t)),
    design("90 + 110, skewed, two-sided", BOTH, |t| two_samples(skewed(200), 110, t)),
    design("2,000 + 2,000, two values", Tail::Upper, |t| two_samples(scores(4000, |p| 0.7 * p), 2000, t / 2.0)),
    design("150 signs, skewed", Tail::Upper, |t| signs(skewed(150), t)),
    design("150 signs, tied", Tail::Upper, |t| signs(tied(150), t)),
    Design {
        deepest: 15.0,
        ..design("Kruskal-Wallis, 12 + 13 + 14", Tail::Upper, |t| kruskal_wallis(untied(39), &[12, 13, 14], t))
    },
    design("Kruskal-Wallis, 30 + 40 + 50, tied", Tail::Upper, |t| kruskal_wallis(tied(120), &[30, 40, 50], t)),
    design("Kendall, 60 pairs", Tail::Upper, |t| kendall(untied(60), &[1; 60], t)),
    design("Kendall, 120 pairs, tied", Tail::Upper, |t| kendall(tied(120), &[30, 40, 50], t)),
    Design {
        counted: Some((|t| two_samples(skewed(140), 60, t), BOTH)),
        ..design("MRPP, 60 + 80, skewed", Tail::Lower, mrpp)
    },
    design("Friedman, 60 blocks of 3", Tail::Upper, friedman),
    Design { deepest: 22.0, ..design("chi-square, 3 × 4 of 120", Tail::Upper, chi_square) },
];

/// Quantiles of a `law` at the midpoints of n equal steps, rounded to integers.
fn scores(n: usize, law: fn(f64) -> f64) -> Vec<f64> {
    (0..n).map(|at| law((at as f64 + 0.5) / n as f64).round()).collect()
}

fn symmetric(n: usize) -> Vec<f64> {
    scores(n, |p| 10.0 * (p / (1.0 - p)).ln())
}

fn skewed(n: usize) -> Vec<f64> {
    scores(n, |p| -20.0 * (1.0 - p).ln())
}

/// Four values, of which the lowest is the commonest.
fn tied(n: usize) -> Vec<f64> {
    scores(n, |p| 1.0 + 3.0 * p * p)
}

fn untied(n: usize) -> Vec<f64> {
    (0..n).map(|at| at as f64).collect()
}

/// Ascending `values` in an order that is random at strength 0 and unchanged at 1. Each `draw` has its own order.
fn disordered(values: &[f64], strength: f64, draw: u64) -> Vec<f64> {
    let mut stream = Stream::new(0, draw);
    let key = |at: usize| strength * at as f64 / values.len() as f64 + (1.0 - strength) * stream.uniform();
    let mut keyed: Vec<(f64, f64)> = (0..values.len()).map(key).zip(values.iter().copied()).collect();
    keyed.sort_by(|a, b| a.0.total_cmp(&b.0));
    keyed.into_iter().map(|(_, value)| value).collect()
}

/// The `high` last observations tend to be the larger, and are the first group.
fn two_samples(values: Vec<f64>, high: usize, strength: f64) -> Result<Box<dyn Shape>> {
    let codes = (0..values.len()).map(|at| usize::from(at + high < values.len())).collect();
    let groups = Grouping::from_codes(codes, ["high", "low"])?;
    Ok(Box::new(Linear::two_sample(&Scaled::new(&disordered(&values, strength, 0))?, &groups)?))
}

fn signs(sizes: Vec<f64>, strength: f64) -> Result<Box<dyn Shape>> {
    let mut stream = Stream::new(0, 0);
    let signed = |size: f64| if 2.0 * stream.uniform() < 1.0 + strength { size } else { -size };
    Ok(Box::new(SignFlips::new(&Scaled::new(&sizes.into_iter().map(signed).collect::<Vec<_>>())?)))
}

fn kruskal_wallis(values: Vec<f64>, sizes: &[usize], strength: f64) -> Result<Box<dyn Shape>> {
    let doubled_rank = |x: &f64| (values.partition_point(|y| y < x) + values.partition_point(|y| y <= x)) as i64;
    let ranks = Scaled::from_integers(disordered(&values, strength, 0).iter().map(doubled_rank).collect());
    Ok(Box::new(GroupSums::between(&ranks, &Grouping::from_sizes(sizes))?))
}

fn kendall(values: Vec<f64>, sizes: &[usize], strength: f64) -> Result<Box<dyn Shape>> {
    let x: Vec<f64> = Grouping::from_sizes(sizes).codes().iter().map(|&code| code as f64).collect();
    Ok(Box::new(OrderedPairs::new(&x, &disordered(&values, strength, 0))?))
}

/// With squared distances and these weights, MRPP orders the arrangements as the two-sided test of two means does.
fn mrpp(strength: f64) -> Result<Box<dyn Shape>> {
    let values = disordered(&skewed(140), strength, 0);
    let distances = Symmetric::from_fn(140, |i, j| (values[i] - values[j]).powi(2));
    Ok(Box::new(Pairwise::within_groups(distances, &Grouping::from_sizes(&[80, 60]), &[1.0 / 80.0, 1.0 / 60.0])?))
}

fn friedman(strength: f64) -> Result<Box<dyn Shape>> {
    let blocks: Vec<Vec<f64>> = (0..60).map(|block| disordered(&untied(3), strength, block)).collect();
    Ok(Box::new(Blocks::squared_differences(&blocks, None)?))
}

fn chi_square(strength: f64) -> Result<Box<dyn Shape>> {
    let columns = Grouping::from_labels(disordered(&tied(120), strength, 0));
    let table = Table::cross(&[&Grouping::from_sizes(&[30, 40, 50]), &columns], None)?;
    // The shape borrows its table, and the study makes only a few dozen.
    Ok(Box::new(FixedMargins::divergence(Box::leak(Box::new(table)), Divergence::Pearson)))
}

/// A data set with its exact p-value.
struct Case {
    shape: Box<dyn Shape>,
    tail: Tail,
    exact: Probability,
}

impl Case {
    /// The data whose p-value is near 10^−`depth`, by bisection on rough estimates from a seed that is not used again.
    fn near(design: &Design, depth: f64) -> Result<Self> {
        let (mut weak, mut strong) = (0.0, 1.0);
        for _ in 0..8 {
            let strength = (weak + strong) / 2.0;
            let rough = split(&*(design.shape)(strength)?, design.tail, 0, Some(32))?;
            if rough.log10() > -depth { weak = strength } else { strong = strength }
        }
        let (counted, tail) = design.counted.unwrap_or((design.shape, design.tail));
        let exact = counted(strong)?.exact(tail, &Counting::default())?.probability();
        Ok(Self { shape: (design.shape)(strong)?, tail: design.tail, exact })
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
        let (limits, start) = (Limits::default(), Instant::now());
        let estimate = split(&*self.shape, self.tail, 1, None)?;
        let seconds = start.elapsed().as_secs_f64();
        Ok(format!(
            "{:.1e} | {} | {} | {}{} | {:.2} | {seconds:.2}",
            self.exact.value(),
            self.ratio(self.shape.moments(self.tail, &limits)?),
            self.ratio(self.shape.saddlepoint(self.tail, &limits)?),
            self.ratio(Some(estimate.probability())),
            if estimate.is_upper_bound() { " (bound)" } else { "" },
            estimate.log10_standard_error().unwrap_or(f64::NAN),
        ))
    }

    /// The cells of a row on the errors of log10 p over so many `seeds`.
    fn repeated(&self, seeds: usize, population: Option<u64>) -> Result<String> {
        let runs = parallel::try_map(seeds, |seed| {
            let estimate = split(&*self.shape, self.tail, seed as u64 + 1, population)?;
            Ok((estimate.log10() - self.exact.log10(), estimate.log10_standard_error().unwrap_or(f64::NAN)))
        })?;
        let mean = |of: fn(f64, f64) -> f64| runs.iter().map(|run| of(run.0, run.1)).sum::<f64>() / seeds as f64;
        Ok(format!(
            "{:.1e} | {} | {seeds} | {:+.3} | {:.3} | {:.3} | {:.1}% | {:.1}%",
            self.exact.value(),
            population.map_or_else(|| "default".to_owned(), |size| size.to_string()),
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

/// Prints the two tables.
pub(crate) fn run(arguments: &[String]) -> Result {
    let seeds = match arguments {
        [] => 200,
        [flag, seeds] if flag == "--seeds" => seeds.parse::<std::num::NonZeroUsize>()?.get(),
        _ => return Err("accuracy takes only --seeds N".into()),
    };
    println!("| data | exact | moments | saddlepoint | splitting | its standard error | seconds |");
    println!("| --- |{}", " ---: |".repeat(6));
    let mut deepest = Vec::new();
    for design in DESIGNS {
        let depths = DEPTHS.into_iter().filter(|&depth| depth <= design.deepest);
        let mut cases = depths.map(|depth| Case::near(design, depth)).collect::<Result<Vec<_>>>()?;
        for (at, case) in cases.iter().enumerate() {
            println!("| {} | {} |", if at == 0 { design.name } else { "" }, case.compared()?);
        }
        deepest.extend(cases.pop());
    }
    println!(
        "\n| data | exact | population | seeds | bias | error | standard error | covered | within a factor of 2 |"
    );
    println!("| --- |{}", " ---: |".repeat(8));
    println!("| {} | {} |", DESIGNS[0].name, deepest[0].repeated(seeds, None)?);
    for (design, case) in DESIGNS.iter().zip(&deepest) {
        println!("| {} | {} |", design.name, case.repeated(seeds, Some(SMALL_POPULATION))?);
        if RUGGED.contains(&design.name) {
            println!("| {} | {} |", design.name, case.repeated(seeds.div_ceil(4), None)?);
        }
    }
    Ok(())
}
