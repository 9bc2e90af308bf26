//! A sum over pairs as a height for splitting. A swap changes the pairs of two observations.

use permstat_resample::splitting::Height;

/// Heights are whole multiples of this many tolerances. The rounding that piles up in a running sum is far less, so
/// equal sums keep equal heights.
const GRAIN: f64 = 1024.0;

/// Independent partial sums, which a processor adds at once.
const LANES: usize = 4;

/// A square matrix, whose rows are read in sequence.
pub(super) struct Square {
    n: usize,
    cells: Vec<f64>,
}

impl Square {
    pub(super) fn new(n: usize, cell: impl Fn(usize, usize) -> f64) -> Self {
        Self { n, cells: (0..n * n).map(|at| cell(at / n, at % n)).collect() }
    }

    #[inline]
    fn row(&self, i: usize) -> &[f64] {
        &self.cells[i * self.n..][..self.n]
    }
}

pub(super) struct PairSum<'a> {
    /// By places.
    pub(super) a: &'a Square,
    /// By entries.
    pub(super) b: &'a Square,
    /// The tail is where the sum less the bound, times the sign, is not negative.
    pub(super) edge: (f64, f64),
    pub(super) tolerance: f64,
}

impl PairSum<'_> {
    #[inline]
    fn height(&self, sum: f64) -> f64 {
        let (bound, sign) = self.edge;
        let excess = sign * (sum - bound);
        if excess >= 0.0 { f64::INFINITY } else { (excess / (GRAIN * self.tolerance)).floor() }
    }
}

impl Height for PairSum<'_> {
    type Summary = f64;

    fn measure(&mut self, entries: &[usize]) -> (f64, f64) {
        let row = |(i, &entry): (usize, &usize)| {
            let b = self.b.row(entry);
            self.a.row(i).iter().zip(&entries[..i]).map(|(a, &other)| a * b[other]).sum::<f64>()
        };
        let sum = entries.iter().enumerate().map(row).sum();
        (self.height(sum), sum)
    }

    fn update(&mut self, entries: &[usize], [i, j]: [usize; 2], sum: &mut f64, accept: impl FnOnce(f64) -> bool) {
        let a_i = self.a.row(i);
        let a_j = self.a.row(j);
        let b_i = self.b.row(entries[i]);
        let b_j = self.b.row(entries[j]);
        let change = |a_i: f64, a_j: f64, entry: usize| (a_i - a_j) * (b_i[entry] - b_j[entry]);
        let at = |k: usize| change(a_i[k], a_j[k], entries[k]);
        let mut lanes = [0.0; LANES];
        let rows = a_i.as_chunks::<LANES>().0.iter().zip(a_j.as_chunks::<LANES>().0);
        for ((a_i, a_j), entries) in rows.zip(entries.as_chunks::<LANES>().0) {
            lanes = std::array::from_fn(|lane| lanes[lane] + change(a_i[lane], a_j[lane], entries[lane]));
        }
        let rest: f64 = (entries.len() / LANES * LANES..entries.len()).map(at).sum();
        // The pair of the two swapped observations keeps its term.
        let next = *sum + (lanes.iter().sum::<f64>() + rest - at(i) - at(j));
        if accept(self.height(next)) {
            *sum = next;
        }
    }
}
