//! Distance covariances, from three sums for each two sides.
//!
//! The inner product of two centred matrices expands into sums over the uncentred ones: of the products of entries, of
//! the products of row sums, and the product of the totals. So no matrix is centred, or even stored. The row sums and
//! the products come from one pass over the pairs, or from a sort where every side is a line or categories.

use permstat_core::{Grouping, Limits, Result, Table, Tolerance};

use crate::algebra::dot;
use crate::distances::{Dissimilarities, Line, over_rows};

/// The estimator of the squared distance covariance.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum DcorVariant {
    /// By double centring. The correlation is a square root, in [0, 1].
    #[default]
    Biased,
    /// By U-centring. The correlation R* is on the squared scale and can be negative.
    Unbiased,
}

permstat_core::named!(DcorVariant, "variant", { Biased => "biased", Unbiased => "unbiased" });

impl DcorVariant {
    /// What a row sum is divided by to centre it.
    pub(super) fn row_divisor(self, n: f64) -> f64 {
        if self == Self::Biased { n } else { n - 2.0 }
    }

    /// What the sum of all entries is divided by.
    pub(super) fn total_divisor(self, n: f64) -> f64 {
        if self == Self::Biased { n * n } else { (n - 1.0) * (n - 2.0) }
    }
}

/// Σ aᵢⱼbᵢⱼ, Σ aᵢbᵢ and (Σ aᵢ)(Σ bᵢ), for the row sums aᵢ and bᵢ of two whole matrices.
#[derive(Debug, Clone, Copy, Default)]
struct Sums {
    entries: f64,
    rows: f64,
    totals: f64,
}

/// The sums of x, y and perhaps covariates z, each with each.
#[derive(Debug, Clone)]
pub(super) struct Products {
    n: f64,
    /// Filled for the second index up to the first.
    sums: [[Sums; 3]; 3],
    is_partial: bool,
}

/// The squared covariance and variances, in the units of the sides.
#[derive(Debug, Clone, Copy)]
pub(super) struct Covariances {
    pub(super) xy: f64,
    pub(super) xx: f64,
    pub(super) yy: f64,
}

impl Covariances {
    pub(super) fn is_degenerate(self) -> bool {
        self.xx == 0.0 || self.yy == 0.0
    }

    pub(super) fn correlation(self, variant: DcorVariant) -> f64 {
        let ratio = if self.is_degenerate() { 0.0 } else { self.xy / (self.xx * self.yy).sqrt() };
        match variant {
            DcorVariant::Biased => ratio.clamp(0.0, 1.0).sqrt(),
            DcorVariant::Unbiased => ratio.clamp(-1.0, 1.0),
        }
    }
}

impl Products {
    /// Of two or three `sides`, in O(n log n) if each is a line or categories.
    pub(super) fn new(sides: &[Dissimilarities], limits: &Limits) -> Result<Self> {
        let (entries, rows) = match sides.iter().map(Simple::of).collect::<Option<Vec<_>>>() {
            Some(sides) => {
                let mut entries = [[0.0; 3]; 3];
                for (s, side) in sides.iter().enumerate() {
                    entries[s][s] = side.sum_of_squares();
                    (0..s).for_each(|t| entries[s][t] = side.sum_of_products(&sides[t]));
                }
                (entries, sides.iter().map(Simple::row_sums).collect())
            }
            None => streamed(sides, limits)?,
        };
        let totals: Vec<f64> = rows.iter().map(|rows: &Vec<f64>| rows.iter().sum()).collect();
        let mut sums = [[Sums::default(); 3]; 3];
        for (s, t) in (0..sides.len()).flat_map(|s| (0..=s).map(move |t| (s, t))) {
            sums[s][t] = Sums { entries: entries[s][t], rows: dot(&rows[s], &rows[t]), totals: totals[s] * totals[t] };
        }
        Ok(Self { n: sides[0].n() as f64, sums, is_partial: sides.len() == 3 })
    }

    /// Of the two factors of a table, from its counts.
    pub(super) fn of_table(table: &Table) -> Self {
        let n = table.total() as f64;
        let margin = |factor| table.margin(factor).into_iter().map(|size| size as f64).collect::<Vec<_>>();
        let rows = margin(0);
        let columns = margin(1);
        let apart = |sizes: &[f64]| sizes.iter().map(|size| size * (n - size)).sum::<f64>();
        let own = |sizes: &[f64]| Sums {
            entries: apart(sizes),
            rows: sizes.iter().map(|size| size * (n - size).powi(2)).sum(),
            totals: apart(sizes).powi(2),
        };
        let mut both = Sums { totals: apart(&rows) * apart(&columns), ..Sums::default() };
        for (counts, row) in table.rows().zip(&rows) {
            for (&count, column) in counts.iter().zip(&columns) {
                // An observation differs on both factors from all that are in neither its row nor its column.
                both.entries += count as f64 * (n - row - column + count as f64);
                both.rows += count as f64 * (n - row) * (n - column);
            }
        }
        let mut sums = [[Sums::default(); 3]; 3];
        (sums[0][0], sums[1][0], sums[1][1]) = (own(&rows), both, own(&columns));
        Self { n, sums, is_partial: false }
    }

    /// Those of x and y, less their projections on any z. One that is all rounding error is 0.
    pub(super) fn covariances(&self, variant: DcorVariant) -> Covariances {
        let residual = |s: usize, t: usize| self.inner(s, t, variant) - self.slope(s) * self.inner(2, t, variant);
        let variance = |s: usize| Some(residual(s, s)).filter(|&variance| variance > self.noise(s)).unwrap_or(0.0);
        let covariances = Covariances { xy: residual(1, 0), xx: variance(0), yy: variance(1) };
        let is_noise = covariances.xy.abs() <= Tolerance::FEW_STEPS.of(self.sums[1][0].entries) / (self.n * self.n);
        if covariances.is_degenerate() || is_noise { Covariances { xy: 0.0, ..covariances } } else { covariances }
    }

    /// The multiple of z that is taken from side `s`.
    pub(super) fn slope(&self, s: usize) -> f64 {
        let own = self.inner(2, 2, DcorVariant::Unbiased);
        if self.is_partial && own > self.noise(2) { self.inner(2, s, DcorVariant::Unbiased) / own } else { 0.0 }
    }

    /// The squared distance covariance of the sides `s` and `t`, where `t` is not after `s`.
    fn inner(&self, s: usize, t: usize, variant: DcorVariant) -> f64 {
        let Sums { entries, rows, totals } = self.sums[s][t];
        let n = self.n;
        let centered = entries - 2.0 * rows / variant.row_divisor(n) + totals / variant.total_divisor(n);
        centered / (n * if variant == DcorVariant::Biased { n } else { n - 3.0 })
    }

    /// The rounding error of a variance, which is in proportion to the mean squared distance.
    fn noise(&self, s: usize) -> f64 {
        (1e-13 + 1e-16 * self.n.min(1e6)) * self.sums[s][s].entries / (self.n * self.n)
    }
}

/// The sums of products of entries, and each side's row sums.
type Pass = ([[f64; 3]; 3], Vec<Vec<f64>>);

fn streamed(sides: &[Dissimilarities], limits: &Limits) -> Result<Pass> {
    let ones = vec![1.0; sides[0].n()];
    let start = || ([[0.0; 3]; 3], vec![vec![0.0; ones.len()]; sides.len()]);
    // Row i has the entries before the diagonal, and each stands for its mirror image too.
    let add_row = |(entries, sums): &mut Pass, i: usize, rows: &mut [Vec<f64>]| {
        for (s, row) in rows.iter().enumerate() {
            (0..=s).for_each(|t| entries[s][t] += 2.0 * dot(row, &rows[t]));
            sums[s].iter_mut().zip(row).for_each(|(sum, value)| *sum += value);
            sums[s][i] += dot(row, &ones[..i]);
        }
    };
    let mut all = start();
    for (entries, sums) in over_rows(sides, limits, start, add_row)? {
        let totals = all.0.iter_mut().flatten().chain(all.1.iter_mut().flatten());
        totals.zip(entries.iter().flatten().chain(sums.iter().flatten())).for_each(|(total, more)| *total += more);
    }
    Ok(all)
}

/// A side whose sums need no pass over the pairs.
#[derive(Debug)]
enum Simple<'a> {
    Line(&'a Line),
    Categories(Grouping),
}

impl<'a> Simple<'a> {
    fn of(side: &Dissimilarities<'a>) -> Option<Self> {
        side.line().map(Self::Line).or_else(|| side.categories().map(Self::Categories))
    }

    fn row_sums(&self) -> Vec<f64> {
        match self {
            Self::Line(line) => line.row_sums().to_vec(),
            Self::Categories(of) => of.codes().iter().map(|&code| (of.n() - of.sizes()[code]) as f64).collect(),
        }
    }

    fn sum_of_squares(&self) -> f64 {
        match self {
            Self::Line(line) => line.sum_of_squares(),
            Self::Categories(of) => of.sizes().iter().map(|&size| size as f64 * (of.n() - size) as f64).sum(),
        }
    }

    fn sum_of_products(&self, other: &Self) -> f64 {
        match (self, other) {
            (Self::Line(x), Self::Line(y)) => x.sum_of_products(y, |i| i),
            (Self::Line(line), Self::Categories(of)) | (Self::Categories(of), Self::Line(line)) => {
                // The categories are 1 apart, so this is the sum of all distances less those within a category.
                line.row_sums().iter().sum::<f64>() - 2.0 * line.sums_within(of.codes(), of.count()).iter().sum::<f64>()
            }
            (Self::Categories(x), Self::Categories(y)) => {
                let mut cells: Vec<_> = x.codes().iter().zip(y.codes()).collect();
                cells.sort_unstable();
                let apart_on_both = |cell: &[(&usize, &usize)]| {
                    cell.len() as f64 * (x.n() + cell.len() - x.sizes()[*cell[0].0] - y.sizes()[*cell[0].1]) as f64
                };
                cells.chunk_by(PartialEq::eq).map(apart_on_both).sum()
            }
        }
    }
}
