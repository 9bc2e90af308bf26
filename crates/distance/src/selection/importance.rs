//! How the p-value of MRPP responds to each variable.

use std::f64::consts::TAU;
use std::ops::Range;

use permstat_core::{Result, Tolerance};
use permstat_null::{Arrangements, PValue, Piece};

use super::points::Points;

/// The variables that go through the arrangements together fill a table of about this many numbers.
const TABLE: usize = 1 << 19;

/// What is left of a squared distance is summed afresh if it is less than this share of it.
const CANCELLING: f64 = 1e-4;

#[derive(Debug)]
pub(super) struct Importance {
    pub(super) p_value: PValue,
    /// `None` if δ is the same for all arrangements.
    pub(super) bandwidth: Option<f64>,
    pub(super) variables: Vec<Influence>,
}

#[derive(Debug)]
pub(super) struct Influence {
    pub(super) p_value: PValue,
    pub(super) drop_one: f64,
    pub(super) add_one: f64,
    pub(super) iota: Option<f64>,
}

pub(super) fn measure(points: &Points, arrangements: &Arrangements, bandwidth: Option<f64>) -> Result<Importance> {
    let mut differences = vec![0.0; points.width()];
    let total = arrangements.count() as f64;
    let squares: Vec<f64> = pairs(points.n()).map(|(i, j)| points.compare(i, j, &mut differences)).collect();
    let distances = Functions::new(points, &squares, 0..0);
    let (hits, deviation) = distances.spread(arrangements)?;
    let grid: Vec<f64> = match bandwidth {
        Some(given) => vec![given.max(f64::MIN_POSITIVE)],
        None if deviation <= distances.tolerances[0] => Vec::new(),
        None => (-24..=12).map(|step| deviation * (f64::from(step) / 4.0).exp2()).collect(),
    };

    let mut variables = Vec::new();
    let mut iotas = Vec::new();
    let together = (TABLE / 3 / squares.len()).clamp(1, 64);
    for first in (0..points.width()).step_by(together) {
        let functions = Functions::new(points, &squares, first..points.width().min(first + together));
        let (counts, sums) = functions.count(arrangements, &grid)?;
        let change = |from: u64, to: u64| (to as f64 - from as f64) / total;
        variables.extend(counts[1..].as_chunks().0.iter().map(|&[slope, without, twice]| Influence {
            p_value: arrangements.p_value(slope),
            drop_one: change(without, hits),
            add_one: change(hits, twice),
            iota: None,
        }));
        iotas.extend(sums.iter().map(|sum| sum / total));
    }

    let iota = |variable: usize, step: usize| iotas[variable * grid.len() + step];
    let misfit = |step: usize| -> f64 {
        variables
            .iter()
            .enumerate()
            .map(|(at, own)| (iota(at, step) - own.drop_one.midpoint(own.add_one)).powi(2))
            .sum()
    };
    let best = (0..grid.len()).min_by(|&a, &b| misfit(a).total_cmp(&misfit(b)));
    variables.iter_mut().enumerate().for_each(|(at, own)| own.iota = best.map(|step| iota(at, step)));
    Ok(Importance { p_value: arrangements.p_value(hits), bandwidth: best.map(|step| grid[step]), variables })
}

fn pairs(n: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..n).flat_map(|i| (0..i).map(move |j| (i, j)))
}

/// Functions of a pair: the distance, and for each of some variables its slope, the distance without it, and the
/// distance with it twice.
struct Functions<'a> {
    weights: &'a [f64],
    /// A row for each pair.
    table: Vec<f64>,
    tolerances: Vec<f64>,
}

impl<'a> Functions<'a> {
    fn new(points: &'a Points, squares: &[f64], variables: Range<usize>) -> Self {
        let width = 1 + 3 * variables.len();
        let mut differences = vec![0.0; points.width()];
        let mut table = Vec::with_capacity(width * squares.len());
        for ((i, j), &square) in pairs(points.n()).zip(squares) {
            table.push(square.sqrt());
            for variable in variables.clone() {
                let own = (points.row(i)[variable] - points.row(j)[variable]).powi(2);
                let mut rest = square - own;
                if rest < CANCELLING * square {
                    points.compare(i, j, &mut differences);
                    differences[variable] = 0.0;
                    rest = differences.iter().map(|gap| gap * gap).sum();
                }
                table.extend([
                    if square > 0.0 { own / (2.0 * square.sqrt()) } else { 0.0 },
                    rest.sqrt(),
                    (square + own).sqrt(),
                ]);
            }
        }
        let mean = |column: usize| table[column..].iter().step_by(width).sum::<f64>() / squares.len() as f64;
        let tolerances = (0..width).map(|column| Tolerance::LONG_SUM.of(mean(column))).collect();
        Self { weights: &points.weights, table, tolerances }
    }

    /// The weighted mean of each function within the groups.
    fn means(&self, labels: &[usize], means: &mut [f64]) {
        means.fill(0.0);
        let mut rows = self.table.chunks_exact(means.len());
        for (i, &label) in labels.iter().enumerate() {
            for (_, row) in labels[..i].iter().zip(&mut rows).filter(|(other, _)| **other == label) {
                means.iter_mut().zip(row).for_each(|(mean, value)| *mean += self.weights[label] * value);
            }
        }
    }

    /// Gives `visit` by how much each observed mean exceeds that of each arrangement in `piece`.
    fn excesses(&self, piece: Piece, observed: &[usize], visit: &mut dyn FnMut(&[f64])) {
        let mut own = vec![0.0; self.tolerances.len()];
        let mut means = vec![0.0; self.tolerances.len()];
        self.means(observed, &mut own);
        piece.for_each(|labels| {
            self.means(labels, &mut means);
            means.iter_mut().zip(&own).for_each(|(mean, own)| *mean = own - *mean);
            visit(&means);
        });
    }

    /// The arrangements whose δ is no larger than the observed, and the standard deviation of δ.
    fn spread(&self, arrangements: &Arrangements) -> Result<(u64, f64)> {
        let add_up = |piece: Piece| {
            let mut sums = [0.0; 3];
            self.excesses(piece, arrangements.observed(), &mut |excesses| {
                let excess = excesses[0];
                sums =
                    [sums[0] + f64::from(excess >= -self.tolerances[0]), sums[1] + excess, sums[2] + excess * excess];
            });
            Ok(sums)
        };
        let mut sums = [0.0; 3];
        let total = arrangements.count() as f64;
        arrangements.pieces(1, add_up, |more| sums = [0, 1, 2].map(|at| sums[at] + more[at]))?;
        Ok((sums[0] as u64, (sums[2] / total - (sums[1] / total).powi(2)).max(0.0).sqrt()))
    }

    /// The lower tail of each function as a count, and the sums behind iota by variable and bandwidth.
    fn count(&self, arrangements: &Arrangements, bandwidths: &[f64]) -> Result<(Vec<u64>, Vec<f64>)> {
        let start = || (vec![0; self.tolerances.len()], vec![0.0; self.tolerances.len() / 3 * bandwidths.len()]);
        let add_up = |piece: Piece| {
            let (mut counts, mut sums) = start();
            let mut densities = Vec::new();
            self.excesses(piece, arrangements.observed(), &mut |excesses| {
                for ((count, excess), tolerance) in counts.iter_mut().zip(excesses).zip(&self.tolerances) {
                    *count += u64::from(*excess >= -tolerance);
                }
                densities.clear();
                densities
                    .extend(bandwidths.iter().map(|h| (-0.5 * (excesses[0] / h).powi(2)).exp() / (TAU.sqrt() * h)));
                for (sums, slope) in sums.chunks_mut(bandwidths.len().max(1)).zip(excesses[1..].iter().step_by(3)) {
                    sums.iter_mut().zip(&densities).for_each(|(sum, density)| *sum += density * slope);
                }
            });
            Ok((counts, sums))
        };
        let (mut counts, mut sums) = start();
        arrangements.pieces(16, add_up, |more: (Vec<u64>, Vec<f64>)| {
            counts.iter_mut().zip(more.0).for_each(|(count, more)| *count += more);
            sums.iter_mut().zip(more.1).for_each(|(sum, more)| *sum += more);
        })?;
        Ok((counts, sums))
    }
}
