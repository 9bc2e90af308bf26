//! The moments of sums over pairs of independently permuted blocks (Mielke & Iyer 1982).

use permstat_core::Tolerance;

use crate::moments::over_falling;
use crate::{Moments, PowerSums, multiply_by_transpose};

/// A block, and one of its values.
type Score = (usize, usize);

impl Moments {
    /// The three moments of Σ over objects and over pairs of blocks of `cost`, each block being permuted on its own.
    ///
    /// `counts` gives for each block how many of the objects have each of its values, and `cost` is asked for pairs
    /// (block, value) with the earlier block first. It takes time in the cube of the number of all these values.
    pub fn blocks(counts: &[Vec<u64>], cost: impl Fn((usize, usize), (usize, usize)) -> f64) -> Self {
        Self::blocks_while(counts, &cost, &|| true)
    }

    /// As [`blocks`](Self::blocks), for as long as the work `goes_on`. If it stops, the result means nothing.
    #[doc(hidden)]
    pub fn blocks_while(counts: &[Vec<u64>], cost: &dyn Fn(Score, Score) -> f64, goes_on: &dyn Fn() -> bool) -> Self {
        let counts: Vec<Vec<f64>> =
            counts.iter().map(|block| block.iter().map(|&count| count as f64).collect()).collect();
        let n: f64 = counts.first().map_or(0.0, |block| block.iter().sum());
        let mut mean = 0.0;
        let mut squares = 0.0;
        let mut cubes = 0.0;
        let mut triangles = 0.0;
        // Each pair's costs without their row and column means, times the roots of the two counts.
        let mut residuals: Vec<Vec<Vec<f64>>> = Vec::new();
        for (later, rows) in counts.iter().enumerate().take_while(|_| goes_on()) {
            let mut against_earlier = Vec::new();
            for (earlier, columns) in counts[..later].iter().enumerate() {
                let entry = |row: usize, column: usize| cost((earlier, column), (later, row));
                let average = |weights: &[f64], value: &dyn Fn(usize) -> f64| {
                    weights.iter().enumerate().map(|(at, weight)| weight * value(at)).sum::<f64>() / n
                };
                let by_row: Vec<f64> =
                    (0..rows.len()).map(|row| average(columns, &|column| entry(row, column))).collect();
                let by_column: Vec<f64> =
                    (0..columns.len()).map(|column| average(rows, &|row| entry(row, column))).collect();
                let overall = average(rows, &|row| by_row[row]);
                mean += n * overall;
                let residual = |cell: usize| {
                    let (row, column) = (cell / columns.len(), cell % columns.len());
                    let raw = entry(row, column);
                    let weight = rows[row] * columns[column];
                    let residual = raw - by_row[row] - by_column[column] + overall;
                    let rounding = Tolerance::SCORE.of(raw.abs().max(overall.abs()));
                    let residual = if residual.abs() > rounding { residual } else { 0.0 };
                    squares += weight * residual.powi(2);
                    cubes += weight * residual.powi(3);
                    residual * weight.sqrt()
                };
                against_earlier.push((0..rows.len() * columns.len()).map(residual).collect::<Vec<f64>>());
            }
            // Two pairs of blocks are uncorrelated, but three that form a triangle add to the third moment.
            let mut paths = Vec::new();
            for (middle, first) in (0..later).flat_map(|middle| (0..middle).map(move |first| (middle, first))) {
                multiply_by_transpose(
                    &against_earlier[first],
                    &residuals[middle][first],
                    counts[first].len(),
                    &mut paths,
                );
                triangles +=
                    paths.iter().zip(&against_earlier[middle]).map(|(path, direct)| path * direct).sum::<f64>();
            }
            residuals.push(against_earlier);
        }
        Self::of_block_sums(n, mean, squares, cubes, triangles)
    }

    /// As [`blocks`](Self::blocks) where the cost is the product of the two values, in time linear in the blocks.
    pub fn block_products(blocks: &[PowerSums]) -> Self {
        // The sums of the products of one, two and three different blocks' values.
        let symmetric = |value: fn(&PowerSums) -> f64| {
            blocks
                .iter()
                .map(value)
                .fold([0.0; 3], |[one, two, three], value| [one + value, two + one * value, three + two * value])
        };
        let n = blocks.first().map_or(0.0, |block| block.n);
        let [_, squares, triangles] = symmetric(|block| block.second);
        Self::of_block_sums(
            n,
            n * symmetric(|block| block.mean)[1],
            squares,
            symmetric(|block| block.third)[1],
            triangles,
        )
    }

    /// As [`blocks`](Self::blocks) where the cost is the absolute difference, in time linear in the number of values
    /// and cubic in the number of kinds of block.
    ///
    /// `gaps` are the distances between the ascending values of all the blocks. Each kind comes with the number of
    /// such blocks, and with the share of its `n` values that lie below each gap.
    pub fn block_distances(n: f64, gaps: &[f64], kinds: &[(f64, Vec<f64>)]) -> Self {
        Self::block_distances_while(n, gaps, kinds, &|| true)
    }

    /// As [`block_distances`](Self::block_distances), for as long as the work `goes_on`.
    #[doc(hidden)]
    pub fn block_distances_while(n: f64, gaps: &[f64], kinds: &[(f64, Vec<f64>)], goes_on: &dyn Fn() -> bool) -> Self {
        // |x − y| is the integral over t of the indicator that x and y are on different sides of t. The central
        // moments of such indicators at s ≤ t ≤ u are products of one factor for each point.
        let mut mean = 0.0;
        let mut squares = 0.0;
        let mut cubes = 0.0;
        let mut triangles = 0.0;
        for (i, (many, f)) in kinds.iter().enumerate() {
            for (j, (more, g)) in kinds.iter().enumerate().take_while(|_| goes_on()) {
                let ordered_pairs = many * (more - f64::from(i == j));
                let [apart, ..] = nested_integrals(gaps, |at| [f[at] * (1.0 - g[at]), 0.0, 0.0]);
                let both = |at: usize, weight: f64| (1.0 - weight * f[at]) * (1.0 - weight * g[at]);
                let [_, two, _] = nested_integrals(gaps, |at| [f[at] * g[at], both(at, 1.0), 0.0]);
                let [.., three] = nested_integrals(gaps, |at| [f[at] * g[at], both(at, 2.0), both(at, 1.0)]);
                mean += ordered_pairs * apart;
                squares += ordered_pairs * 4.0 * two;
                cubes -= ordered_pairs * 24.0 * three;
                for (l, (most, h)) in kinds.iter().enumerate() {
                    let ordered_triples = ordered_pairs * (most - f64::from(l == i) - f64::from(l == j));
                    let [.., around] = nested_integrals(gaps, |at| {
                        [f[at] * h[at], (1.0 - f[at]) * g[at], (1.0 - g[at]) * (1.0 - h[at])]
                    });
                    triangles -= ordered_triples * 8.0 * around;
                }
            }
        }
        Self::of_block_sums(n, n * mean, n * n * squares, n * n * cubes, n * n * n * triangles)
    }

    fn of_block_sums(n: f64, mean: f64, squares: f64, cubes: f64, triangles: f64) -> Self {
        let per_df = |sum: f64| over_falling(n * sum, n, 2);
        Self::new(mean, per_df(squares), over_falling(n * n * cubes, n, 3) + 6.0 * per_df(per_df(triangles)))
    }
}

/// For three step functions, the integrals of a(s), of a(s) b(t) over s ≤ t, and of a(s) b(t) c(u) over s ≤ t ≤ u.
fn nested_integrals(gaps: &[f64], heights: impl Fn(usize) -> [f64; 3]) -> [f64; 3] {
    gaps.iter().enumerate().fold([0.0; 3], |[one, two, three], (at, gap)| {
        let [a, b, c] = heights(at).map(|height| height * gap);
        [one + a, two + b * (one + a / 2.0), three + c * (two + b * (one / 2.0 + a / 6.0))]
    })
}
