//! Correlations over the pairs of observations.

use permstat_core::{Cost, Error, Limits, Result, Symmetric};
use permstat_ranks::{Ranking, inversions_between};

use crate::Distances;
use crate::algebra::dot;
use crate::distances::over_rows;

/// The means of two or three sides, and their sums of products about them.
#[derive(Debug, Default)]
pub(super) struct Comoments {
    means: [f64; 3],
    /// Filled for the second index up to the first.
    products: [[f64; 3]; 3],
}

impl Comoments {
    /// Of the centred `ranks` if there are any, else of the distances themselves.
    pub(super) fn new(sides: &[&Distances], ranks: &[Symmetric], limits: &Limits) -> Result<Self> {
        let mut all = if ranks.is_empty() { Self::streamed(sides, limits)? } else { Self::default() };
        for (s, first) in ranks.iter().enumerate() {
            (0..=s).for_each(|t| all.products[s][t] = dot(first.values(), ranks[t].values()));
        }
        let pairs = sides[0].plain().pairs();
        match (0..sides.len()).find(|&s| all.products[s][s] <= 1e-26 * pairs * all.means[s].powi(2)) {
            Some(s) => Err(Error::data(format!("all distances of {} are equal", sides[s].name()))),
            None => Ok(all),
        }
    }

    fn streamed(sides: &[&Distances], limits: &Limits) -> Result<Self> {
        let sides: Vec<_> = sides.iter().map(|side| side.plain()).collect();
        // Measured from one of the distances, the sums do not cancel.
        let origins: Vec<f64> = sides.iter().map(|side| side.between(1, 0)).collect();
        let ones = vec![1.0; sides[0].n()];
        let add_row = |sums: &mut Self, i: usize, rows: &mut [Vec<f64>]| {
            for s in 0..rows.len() {
                rows[s].iter_mut().for_each(|value| *value -= origins[s]);
                sums.means[s] += dot(&rows[s], &ones[..i]);
                (0..=s).for_each(|t| sums.products[s][t] += dot(&rows[s], &rows[t]));
            }
        };
        let bands = over_rows(&sides, limits, Self::default, add_row)?;
        let pairs = sides[0].pairs();
        let mut all = Self::default();
        let sum = |s: usize| bands.iter().map(|band| band.means[s]).sum::<f64>();
        for (s, origin) in origins.iter().enumerate() {
            all.means[s] = origin + sum(s) / pairs;
            for t in 0..=s {
                all.products[s][t] =
                    bands.iter().map(|band| band.products[s][t]).sum::<f64>() - sum(s) * sum(t) / pairs;
            }
        }
        Ok(all)
    }

    /// What the sum of products of the sides `s` and `t` is divided by to give their correlation.
    pub(super) fn scale(&self, s: usize, t: usize) -> f64 {
        (self.products[s][s] * self.products[t][t]).sqrt()
    }

    pub(super) fn correlation(&self, s: usize, t: usize) -> f64 {
        (self.products[s][t] / self.scale(s, t)).clamp(-1.0, 1.0)
    }

    /// The `distances` of side `s`, less their mean.
    pub(super) fn centered(&self, distances: &Distances, s: usize) -> Symmetric {
        Symmetric::from_rows(distances.n(), &|i, row| {
            distances.plain().fill(i, row);
            row.iter_mut().for_each(|value| *value -= self.means[s]);
        })
    }
}

/// The correlation of x and y given z; NaN if either follows from z.
pub(super) fn partial(xy: f64, xz: f64, yz: f64) -> f64 {
    let x = 1.0 - xz * xz;
    let y = 1.0 - yz * yz;
    if x.min(y) > 1e-12 { ((xy - xz * yz) / (x * y).sqrt()).clamp(-1.0, 1.0) } else { f64::NAN }
}

/// Σ aᵢⱼ b_π(i)π(j) over the pairs.
pub(super) fn permuted_product(a: &Symmetric, b: &Symmetric, order: &[usize]) -> f64 {
    let of_row =
        |(i, &own): (usize, &usize)| a.row(i).iter().zip(order).map(|(a, &other)| a * b.get(own, other)).sum::<f64>();
    order.iter().enumerate().map(of_row).sum()
}

/// Kendall's tau-b of a permuted x with y, given z if there is one.
#[derive(Debug)]
pub(super) struct Kendall {
    rankings: Vec<Ranking>,
    /// Of y with z.
    fixed: Option<f64>,
}

impl Kendall {
    pub(super) fn new(sides: &[Symmetric], limits: &Limits) -> Result<Self> {
        let cells = (sides.len() * sides[0].values().len()) as f64;
        limits.admit("Kendall's tau of all distances", Cost::new(100.0 * cells, 40.0 * cells))?;
        let rankings: Vec<_> = sides.iter().map(|side| Ranking::new(side.values())).collect::<Result<_>>()?;
        let fixed = rankings.get(2).map(|z| tau(&rankings[1], rankings[1].codes(), z));
        Ok(Self { rankings, fixed })
    }

    pub(super) fn work(&self) -> f64 {
        200.0 + 30.0 * (self.rankings[0].n() * (self.rankings.len() - 1)) as f64
    }

    pub(super) fn statistic(&self, order: &[usize]) -> f64 {
        let x = &self.rankings[0];
        let code = |i: usize, j: usize| x.codes()[i.max(j) * (i.max(j) - 1) / 2 + i.min(j)];
        let mut codes = Vec::with_capacity(x.n());
        for (i, &own) in order.iter().enumerate() {
            codes.extend(order[..i].iter().map(|&other| code(own, other)));
        }
        let with = |s: usize| tau(x, &codes, &self.rankings[s]);
        self.fixed.map_or_else(|| with(1), |yz| partial(with(1), with(2), yz))
    }
}

/// Tau-b of `other` with `codes`, which are those of `own` in some order.
fn tau(own: &Ranking, codes: &[u32], other: &Ranking) -> f64 {
    let mut codes: Vec<u32> = other.order().iter().map(|&at| codes[at as usize]).collect();
    let (discordant, tied_on_both) = inversions_between(&mut codes, other.ties());
    let pairs = codes.len() as i128 * (codes.len() as i128 - 1) / 2;
    let untied = |ranking: &Ranking| pairs - ranking.ties().tied_pairs() as i128;
    let net = untied(own) + untied(other) - pairs + i128::from(tied_on_both) - 2 * i128::from(discordant);
    net as f64 / (untied(own) as f64 * untied(other) as f64).sqrt()
}
