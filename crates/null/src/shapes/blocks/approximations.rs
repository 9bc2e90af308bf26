//! The saddlepoint of the objects' total likeness, and its departure from a smooth law.

use std::collections::BTreeMap;

use permstat_core::{Cost, Limits, Probability, Result, Tail};
use permstat_exact::blocks::{BlockDesign, Likeness, Margin};
use permstat_moments::tilting::{self, CellSum, Cumulant, IndependentSum};
use permstat_moments::{Departure, Moments, PowerSums, Profile};

use crate::shapes::linear::shifted;
use crate::shapes::sphere::{Contrasts, Sphere, scored};
use crate::shapes::tilted::about_zero;

/// Two blocks are tilted as a table of at most so many cells.
const MOST_CELLS: usize = 10_000;

/// Blocks of so few objects are too coarse for a table, and a set of their scores costs little to tilt exactly.
const EXACT_BLOCKS: f64 = 3e5;

/// Each distinct set of scores that are not all equal, with the number of blocks that have it.
fn kinds(design: &BlockDesign) -> Vec<(Vec<(f64, f64)>, f64)> {
    let mut kinds = BTreeMap::<&Margin, f64>::new();
    design
        .margins()
        .iter()
        .filter(|margin| margin.len() > 1)
        .for_each(|margin| *kinds.entry(margin).or_default() += 1.0);
    kinds.into_iter().map(|(margin, blocks)| (shifted(margin), blocks)).collect()
}

/// Whether the statistic is a sum of squares of the totals of a few objects, as Friedman's is.
fn is_of_totals(design: &BlockDesign) -> bool {
    *design.likeness() == Likeness::Products && design.margins().len() as u64 >= design.n()
}

/// How far the law with these `moments` is from its limit, which is chi-square for a few objects and else normal.
pub(super) fn departure(design: &BlockDesign, moments: impl FnOnce() -> Option<Moments>) -> Option<Departure> {
    let n = design.n() as f64;
    if *design.likeness() != Likeness::Products {
        // The likeness is a whole number.
        return Some(Departure::new(&moments()?, 1.0));
    }
    let profiles: Vec<_> = kinds(design).iter().map(|(scores, blocks)| (Profile::of(scores), *blocks)).collect();
    if is_of_totals(design) {
        let one = Profile::indicator(1.0, n);
        let total = Departure::linear(profiles.iter().map(|&(scores, blocks)| (one, scores, blocks)));
        return Some(Departure::quadratic(&[(total, n)], n - 1.0));
    }
    // The products of a pair of blocks are a linear statistic. The pairs are uncorrelated, and each block with the
    // next stands for all of them.
    let next = profiles.iter().cycle().skip(1);
    let pairs = Departure::linear(profiles.iter().zip(next).map(|(&(x, blocks), &(y, _))| (x, y, blocks / 2.0)));
    Some(pairs.max(Departure::new(&moments()?, 0.0)))
}

/// The saddlepoint of a likeness that exceeds its mean by `excess`, for two blocks or for the totals of a few objects.
pub(super) fn saddlepoint(
    design: &BlockDesign,
    excess: f64,
    tail: Tail,
    limits: &Limits,
) -> Result<Option<Probability>> {
    match design.margins() {
        [first, second] if first.len().saturating_mul(second.len()) <= MOST_CELLS => {
            let totals = |margin: &Margin| margin.iter().map(|&(_, count)| count as f64).collect();
            let row = |&(a, _): &(i64, u64)| second.iter().map(move |&(b, _)| design.likeness().of(&[a, b]));
            let origin = design.likeness().of(&[first[0].0, second[0].0]);
            let scores: Vec<i128> = first.iter().flat_map(row).map(|likeness| likeness - origin).collect();
            let step = step_of_table(&scores, second.len());
            let law = CellSum::new(totals(first), totals(second), scores.iter().map(|&score| score as f64).collect());
            limits.admit("the saddlepoint", Cost::new(law.work(), 0.0))?;
            about_zero(&law, excess, step, tail).map(Some)
        }
        [first, second] if *design.likeness() == Likeness::Products => {
            about_zero(&*tilting::products(&shifted(first), &shifted(second), 0.0), excess, 0.0, tail).map(Some)
        }
        _ if is_of_totals(design) && tail == Tail::Upper => of_totals(design, excess, limits),
        _ => Ok(None),
    }
}

/// The spacing of a sum over the cells of a table with fixed margins: what the swaps within 2 × 2 parts change it by.
fn step_of_table(scores: &[i128], width: usize) -> f64 {
    let swap = |cell: usize| scores[cell] - scores[cell % width] - scores[cell - cell % width] + scores[0];
    (0..scores.len()).fold(0, |step, cell| permstat_core::combinatorics::gcd(swap(cell).unsigned_abs(), step)) as f64
}

fn of_totals(design: &BlockDesign, excess: f64, limits: &Limits) -> Result<Option<Probability>> {
    let sizes = vec![1.0; design.n() as usize];
    let Some(contrasts) = Contrasts::new(&sizes) else { return Ok(None) };
    let kinds = kinds(design);
    let squares_of = |(scores, blocks): &(Vec<_>, f64)| blocks * PowerSums::of_counted(scores.iter().copied()).second;
    let squares: f64 = kinds.iter().map(squares_of).sum();
    if squares == 0.0 {
        return Ok(Some(Probability::ONE));
    }
    let linear = |levels: &[f64]| -> Box<dyn Cumulant> {
        let levels = scored(levels, &sizes);
        let mut sum = IndependentSum::default();
        for (scores, blocks) in &kinds {
            sum.add(tilting::products(&levels, scores, EXACT_BLOCKS / kinds.len() as f64), *blocks);
        }
        Box::new(sum)
    };
    let df = contrasts.dimension() as f64;
    let varying: f64 = kinds.iter().map(|(_, blocks)| blocks).sum();
    // The squares of the centred totals add up to those of the scores plus twice the centred products.
    let chi_square = df * (squares + 2.0 * excess) / squares;
    Sphere { contrasts: &contrasts, linear: &linear, total_df: varying * df }.beyond(chi_square, limits).map(Some)
}
