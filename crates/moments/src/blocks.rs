//! The moments of sums over pairs of independently permuted blocks (Mielke & Iyer 1982).

use crate::moments::over_falling;
use crate::{Moments, PowerSums, multiply_by_transpose};

impl Moments {
    /// The three moments of Σ over objects and over pairs of blocks of `cost`, each block being permuted on its own.
    ///
    /// `counts` gives for each block how many of the objects have each of its values, and `cost` is asked for pairs
    /// (block, value) with the earlier block first. It takes time in the cube of the number of all these values.
    pub fn blocks(
        counts: &[Vec<u64>],
        cost: impl Fn((usize, usize), (usize, usize)) -> f64,
    ) -> Self {
        let counts: Vec<Vec<f64>> =
            counts.iter().map(|block| block.iter().map(|&count| count as f64).collect()).collect();
        let n: f64 = counts.first().map_or(0.0, |block| block.iter().sum());
        let (mut mean, mut squares, mut cubes, mut triangles) = (0.0, 0.0, 0.0, 0.0);
        // Each pair's costs without their row and column means, times the roots of the two counts.
        let mut residuals: Vec<Vec<Vec<f64>>> = Vec::new();
        for (later, rows) in counts.iter().enumerate() {
            let mut against_earlier = Vec::new();
            for (earlier, columns) in counts[..later].iter().enumerate() {
                let entry = |row: usize, column: usize| cost((earlier, column), (later, row));
                let average = |weights: &[f64], value: &dyn Fn(usize) -> f64| {
                    weights.iter().enumerate().map(|(at, weight)| weight * value(at)).sum::<f64>()
                        / n
                };
                let by_row: Vec<f64> = (0..rows.len())
                    .map(|row| average(columns, &|column| entry(row, column)))
                    .collect();
                let by_column: Vec<f64> = (0..columns.len())
                    .map(|column| average(rows, &|row| entry(row, column)))
                    .collect();
                let overall = average(rows, &|row| by_row[row]);
                mean += n * overall;
                let residual = |cell: usize| {
                    let (row, column) = (cell / columns.len(), cell % columns.len());
                    let (raw, weight) = (entry(row, column), rows[row] * columns[column]);
                    let residual = raw - by_row[row] - by_column[column] + overall;
                    let residual = if residual.abs() > 1e-13 * raw.abs().max(overall.abs()) {
                        residual
                    } else {
                        0.0
                    };
                    (squares, cubes) =
                        (squares + weight * residual.powi(2), cubes + weight * residual.powi(3));
                    residual * weight.sqrt()
                };
                against_earlier
                    .push((0..rows.len() * columns.len()).map(residual).collect::<Vec<f64>>());
            }
            let mut paths = Vec::new();
            for (middle, first) in
                (0..later).flat_map(|middle| (0..middle).map(move |first| (middle, first)))
            {
                multiply_by_transpose(
                    &against_earlier[first],
                    &residuals[middle][first],
                    counts[first].len(),
                    &mut paths,
                );
                triangles += paths
                    .iter()
                    .zip(&against_earlier[middle])
                    .map(|(path, direct)| path * direct)
                    .sum::<f64>();
            }
            residuals.push(against_earlier);
        }
        Self::of_block_sums(n, mean, squares, cubes, triangles)
    }

    /// As [`blocks`](Self::blocks) where the cost is the product of the two values, in time linear in the blocks.
    pub fn block_products(blocks: &[PowerSums]) -> Self {
        let symmetric = |value: fn(&PowerSums) -> f64| {
            blocks.iter().map(value).fold([0.0; 3], |[one, two, three], value| {
                [one + value, two + one * value, three + two * value]
            })
        };
        let (n, [_, squares, triangles]) =
            (blocks.first().map_or(0.0, |block| block.n), symmetric(|block| block.second));
        Self::of_block_sums(
            n,
            n * symmetric(|block| block.mean)[1],
            squares,
            symmetric(|block| block.third)[1],
            triangles,
        )
    }

    fn of_block_sums(n: f64, mean: f64, squares: f64, cubes: f64, triangles: f64) -> Self {
        let per_df = |sum: f64| over_falling(n * sum, n, 2);
        Self::new(
            mean,
            per_df(squares),
            over_falling(n * n * cubes, n, 3) + 6.0 * per_df(per_df(triangles)),
        )
    }
}
