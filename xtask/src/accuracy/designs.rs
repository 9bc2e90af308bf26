//! The data of the study, at any strength of effect.

use permstat::null::{
    Blocks, Divergence, FixedMargins, GroupSums, Linear, Multinomial, OrderedPairs, PairRatio, Pairwise, Shape,
    SignFlips,
};
use permstat::resample::Stream;
use permstat::{Grouping, Scaled, Symmetric, Table, Tail, TwoSided};

use crate::Result;

type AtStrength = fn(f64) -> Result<Box<dyn Shape>>;

/// Data of any strength of effect from 0 to 1, and the tail that is tested.
pub(super) struct Design {
    pub(super) name: &'static str,
    pub(super) tail: Tail,
    /// The least p-value that the data and the exact method reach, as a negative power of ten.
    pub(super) deepest: f64,
    /// The shape at a strength.
    pub(super) shape: AtStrength,
    pub(super) truth: Truth,
}

/// Where the true p-value comes from.
#[derive(Clone, Copy)]
pub(super) enum Truth {
    Counted,
    /// Another shape orders the arrangements alike and can count them, in this tail.
    CountedAs(AtStrength, Tail),
    /// Nothing can count them, so a large population splits.
    Split,
}

const fn design(name: &'static str, tail: Tail, shape: AtStrength) -> Design {
    Design { name, tail, deepest: 30.0, shape, truth: Truth::Counted }
}

const fn uncounted(name: &'static str, shape: AtStrength) -> Design {
    Design { truth: Truth::Split, ..design(name, Tail::Upper, shape) }
}

const fn down_to(deepest: f64, design: Design) -> Design {
    Design { deepest, ..design }
}

const BOTH: Tail = Tail::Both(TwoSided::Distance);

pub(super) const DESIGNS: &[Design] = &[
    design("100 + 100, symmetric", Tail::Upper, |t| two_samples(symmetric(200), 100, t)),
    design("100 + 100, skewed", Tail::Upper, |t| two_samples(skewed(200), 100, t)),
    design("100 + 100, tied", Tail::Upper, |t| two_samples(tied(200), 100, t)),
    design("40 + 160, skewed, long tail", Tail::Upper, |t| two_samples(skewed(200), 40, t)),
    design("160 + 40, skewed, short tail", Tail::Upper, |t| two_samples(skewed(200), 160, t)),
    design("90 + 110, skewed, two-sided", BOTH, |t| two_samples(skewed(200), 110, t)),
    design("2,000 + 2,000, two values", Tail::Upper, |t| two_samples(scores(4000, |p| 0.7 * p), 2000, t / 2.0)),
    design("150 signs, skewed", Tail::Upper, |t| signs(skewed(150), t)),
    design("150 signs, tied", Tail::Upper, |t| signs(tied(150), t)),
    design("5 strata of 40, skewed", Tail::Upper, |t| strata(skewed(40), 5, t)),
    design("50 strata of 6, skewed", Tail::Upper, |t| strata(skewed(6), 50, t)),
    design("4 strata of 500, tied, two-sided", BOTH, |t| strata(tied(500), 4, t / 2.0)),
    design("30 strata of 100, sparse", Tail::Upper, |t| strata(sparse(100), 30, t)),
    uncounted("correlation of 300, symmetric", |t| correlation(fine(300, |p| (p / (1.0 - p)).ln()), t)),
    uncounted("correlation of 300, skewed", |t| correlation(fine(300, |p| -(1.0 - p).ln()), t)),
    uncounted("correlation of 300, heavy tail", |t| correlation(fine(300, |p| (1.0 - p).powf(-0.4)), t)),
    down_to(
        15.0,
        design("Kruskal-Wallis, 12 + 13 + 14", Tail::Upper, |t| kruskal_wallis(untied(39), &[12, 13, 14], t)),
    ),
    design("Kruskal-Wallis, 30 + 40 + 50, tied", Tail::Upper, |t| kruskal_wallis(tied(120), &[30, 40, 50], t)),
    design("ANOVA, 100 + 200 + 700, sparse", Tail::Upper, |t| anova(sparse(1000), &[700, 200, 100], t)),
    uncounted("ANOVA, 6 groups of 50, skewed", |t| anova(skewed(300), &[50; 6], t)),
    design("Kendall, 60 pairs", Tail::Upper, |t| kendall(untied(60), &[1; 60], t)),
    design("Kendall, 120 pairs, tied", Tail::Upper, |t| kendall(tied(120), &[30, 40, 50], t)),
    design("gamma, 3 × 4 of 120", Tail::Upper, gamma),
    design("kappa, 200 in 4 categories", Tail::Upper, kappa),
    Design {
        truth: Truth::CountedAs(|t| two_samples(skewed(140), 60, t), BOTH),
        ..design("MRPP, 60 + 80, skewed", Tail::Lower, mrpp)
    },
    design("Friedman, 60 blocks of 3", Tail::Upper, friedman),
    down_to(22.0, design("chi-square, 3 × 4 of 120", Tail::Upper, chi_square)),
    design("fit of 400 to 5 categories, sparse", Tail::Upper, fit),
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

/// Mostly zeros, with a one in twenty and a two in fifty.
fn sparse(n: usize) -> Vec<f64> {
    scores(n, |p| f64::from(p > 0.93) + f64::from(p > 0.98))
}

/// Quantiles as for [`scores`], but without ties.
fn fine(n: usize, law: fn(f64) -> f64) -> Vec<f64> {
    (0..n).map(|at| (1e4 * law((at as f64 + 0.5) / n as f64)).round()).collect()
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

/// Strata with the same `values`, in each of which the last third tend to be the larger, and are the first group.
fn strata(values: Vec<f64>, count: usize, strength: f64) -> Result<Box<dyn Shape>> {
    let size = values.len();
    let all: Vec<f64> = (0..count as u64).flat_map(|draw| disordered(&values, strength, draw)).collect();
    let groups = Grouping::from_codes(
        (0..all.len()).map(|at| usize::from(at % size < size - size / 3)).collect(),
        ["high", "low"],
    )?;
    Ok(Box::new(Linear::two_sample(&Scaled::new(&all)?, &groups)?.within(&Grouping::from_sizes(&vec![size; count]))?))
}

fn correlation(values: Vec<f64>, strength: f64) -> Result<Box<dyn Shape>> {
    Ok(Box::new(Linear::new(&Scaled::new(&values)?, &Scaled::new(&disordered(&values, strength, 0))?)?))
}

fn anova(values: Vec<f64>, sizes: &[usize], strength: f64) -> Result<Box<dyn Shape>> {
    Ok(Box::new(GroupSums::between(&Scaled::new(&disordered(&values, strength, 0))?, &Grouping::from_sizes(sizes))?))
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

fn table(strength: f64) -> Result<Table> {
    let columns = Grouping::from_labels(disordered(&tied(120), strength, 0)).in_default_order();
    Ok(Table::cross(&[&Grouping::from_sizes(&[30, 40, 50]), &columns], None)?)
}

fn chi_square(strength: f64) -> Result<Box<dyn Shape>> {
    // The shape borrows its table, and the study makes only a few dozen.
    Ok(Box::new(FixedMargins::divergence(Box::leak(Box::new(table(strength)?)), Divergence::Pearson)))
}

fn gamma(strength: f64) -> Result<Box<dyn Shape>> {
    Ok(Box::new(OrderedPairs::from_table(&table(strength)?)?.ordered_by(PairRatio::Gamma)))
}

fn kappa(strength: f64) -> Result<Box<dyn Shape>> {
    let codes = |values: Vec<f64>| values.into_iter().map(|value| value as usize).collect::<Vec<_>>();
    Ok(Box::new(Blocks::unanimity(&[codes(tied(200)), codes(disordered(&tied(200), strength, 0))], None)?))
}

/// Counts that move from the commonest category to the rare ones.
fn fit(strength: f64) -> Result<Box<dyn Shape>> {
    let moved = (80.0 * strength) as u64;
    let counts = [240 - 3 * moved, 100 + moved, 40 + moved, 16 + moved / 2, 4 + moved - moved / 2];
    Ok(Box::new(Multinomial::new(&counts, &[60.0, 25.0, 10.0, 4.0, 1.0], Divergence::Pearson)?))
}
