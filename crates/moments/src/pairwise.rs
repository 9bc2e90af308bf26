//! The moments of Σ aᵢⱼ b_π(i)π(j) over i ≠ j, for symmetric matrices (Mielke, Berry & Johnson 1976).
//!
//! A power of the sum is a sum over two or three pairs of indices. The mean of a term depends only on which indices
//! coincide, its *pattern*. Each pattern gives (its sum in a) × (its sum in b) over the number of ways to choose its
//! distinct indices. Those sums follow by inclusion and exclusion from a few plain ones, which [`MatrixSums`] holds.
//! Only the trace of the cube is costly, and each constructor finds it in the way that its kind of matrix allows.

use permstat_core::{Tolerance, describe, parallel};

use crate::moments::over_falling;
use crate::{Moments, dot, multiply_by_transpose};

/// A dense matrix is cubed this many rows at a time.
const ROWS_AT_ONCE: usize = 128;

/// What the moments of a pairwise sum need to know of one symmetric matrix, whose diagonal is ignored.
///
/// ```
/// use permstat_moments::{MatrixSums, Moments};
///
/// // The sum of the distances within two groups of two points on a line.
/// let points = [0.0f64, 1.0, 5.0, 7.0];
/// let distances = MatrixSums::dense(4, |i, j| (points[i] - points[j]).abs());
/// let moments = Moments::pairwise(&distances, &MatrixSums::within_groups(&[2, 2], &[0.5, 0.5]));
/// assert!((moments.mean() - 25.0 / 3.0).abs() < 1e-12);
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct MatrixSums {
    n: f64,
    /// Taken off every entry before the other sums, so that they do not cancel.
    offset: f64,
    total: f64,
    squares: f64,
    cubes: f64,
    row_squares: f64,
    row_cubes: f64,
    /// Σ rᵢ qᵢ, for row sums r and row sums of squares q.
    rows_by_squares: f64,
    /// r′ M r.
    paths: f64,
    /// The trace of M³.
    triangles: f64,
}

impl MatrixSums {
    /// Of an n × n matrix with the given entries. It takes 8n² bytes and about n³/20 steps.
    pub fn dense(n: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        Self::dense_while(n, entry, &|| true)
    }

    /// As [`dense`](Self::dense), for as long as the work `goes_on`. If it stops, the result means nothing.
    #[doc(hidden)]
    pub fn dense_while(n: usize, entry: impl Fn(usize, usize) -> f64, goes_on: &(dyn Fn() -> bool + Sync)) -> Self {
        let mut matrix: Vec<f64> =
            (0..n * n).map(|cell| if cell / n == cell % n { 0.0 } else { entry(cell / n, cell % n) }).collect();
        let size = matrix.iter().fold(0.0, |size, value| value.abs().max(size));
        let offset = over_falling(matrix.chunks(n.max(1)).map(|row| row.iter().sum::<f64>()).sum(), n as f64, 2);
        // An entry that ties with the offset becomes 0, so that a constant matrix has no variance.
        let rounding = Tolerance::SCORE.of(size);
        for (cell, value) in matrix.iter_mut().enumerate() {
            *value = if cell / n == cell % n || (*value - offset).abs() <= rounding { 0.0 } else { *value - offset };
        }
        let rows = || matrix.chunks(n.max(1));
        let row_sums: Vec<f64> = rows().map(|row| row.iter().sum()).collect();
        let mut sums = Self::empty(n as f64, offset);
        for (row, &sum) in rows().zip(&row_sums) {
            sums.add_rows(1.0, sum, dot(row, row), row.iter().map(|value| value.powi(3)).sum(), dot(row, &row_sums));
        }
        // M³ is symmetric, so each band of rows meets only the rows up to its end, and counts the earlier ones twice.
        let band = |band: usize| {
            let start = band * ROWS_AT_ONCE;
            let end = n.min((band + 1) * ROWS_AT_ONCE);
            let mut square = Vec::new();
            multiply_by_transpose(&matrix[start * n..end * n], &matrix[..end * n], n, &mut square);
            square
                .chunks(end)
                .zip(rows().skip(start))
                .map(|(square, row)| dot(square, row) + dot(&square[..start], row))
                .sum::<f64>()
        };
        Self {
            triangles: parallel::map(n.div_ceil(ROWS_AT_ONCE), |at| if goes_on() { band(at) } else { 0.0 })
                .iter()
                .sum(),
            ..sums
        }
    }

    /// Of the matrix that has each group's weight between two of its members, and 0 between groups.
    pub fn within_groups(sizes: &[usize], weights: &[f64]) -> Self {
        let groups = || sizes.iter().map(|&size| size as f64).zip(weights.iter().copied());
        let n: f64 = groups().map(|(size, _)| size).sum();
        let offset = over_falling(groups().map(|(size, weight)| size * (size - 1.0) * weight).sum(), n, 2);
        let row = |(size, weight): (f64, f64), power| {
            (size - 1.0) * (weight - offset).powi(power) + (n - size) * (-offset).powi(power)
        };
        let mut sums = Self::empty(n, offset);
        let mut apart = n * (n - 1.0) * (n - 2.0);
        for group @ (size, weight) in groups() {
            // The row sums add up to 0, so those outside the group are minus those in it.
            let sum = row(group, 1);
            let inside = weight - offset;
            sums.add_rows(size, sum, row(group, 2), row(group, 3), sum * ((size - 1.0) * inside + size * offset));
            let all_in = size * (size - 1.0) * (size - 2.0);
            let two_in = 3.0 * size * (size - 1.0) * (n - size);
            sums.triangles += all_in * inside.powi(3) + two_in * inside * offset * offset;
            apart -= all_in + two_in;
        }
        Self { triangles: sums.triangles - apart * offset.powi(3), ..sums }
    }

    /// Of a matrix whose rows fall into classes of the given `sizes`, with an entry for each two classes. It takes
    /// the cube of their number in steps.
    pub fn classes(sizes: &[u64], entry: impl Fn(usize, usize) -> f64) -> Self {
        let sizes: Vec<f64> = sizes.iter().map(|&size| size as f64).collect();
        let n = sizes.iter().sum();
        let classes = || 0..sizes.len();
        // A sum over the other rows of the matrix, for a row of the class `own`.
        let others = |own: usize, term: &dyn Fn(usize) -> f64| {
            classes().map(|class| sizes[class] * term(class)).sum::<f64>() - term(own)
        };
        let total = classes().map(|a| sizes[a] * others(a, &|b| entry(a, b))).sum();
        let offset = over_falling(total, n, 2);
        let rows: Vec<Vec<f64>> = classes().map(|a| classes().map(|b| entry(a, b) - offset).collect()).collect();
        let row_sums: Vec<f64> = classes().map(|a| others(a, &|b| rows[a][b])).collect();
        let mut sums = Self::empty(n, offset);
        for (a, row) in rows.iter().enumerate() {
            let [squares, cubes] = [2, 3].map(|power| others(a, &|b| row[b].powi(power)));
            let onward = others(a, &|b| row[b] * row_sums[b]);
            sums.add_rows(sizes[a], row_sums[a], squares, cubes, onward);
            let weighted: Vec<f64> = row.iter().zip(&sizes).map(|(x, size)| x * size).collect();
            let detours = |b: usize| dot(&weighted, &rows[b]) - row[b] * (row[a] + rows[b][b]);
            sums.triangles += sizes[a] * others(a, &|b| row[b] * detours(b));
        }
        sums
    }

    /// Of a sparse matrix: `row` gives the columns of a row's entries, ascending, and their values.
    pub fn sparse<'a>(n: usize, row: impl Fn(usize) -> (&'a [u32], &'a [f64])) -> Self {
        let row_sums: Vec<f64> = (0..n).map(|i| row(i).1.iter().sum()).collect();
        let mut sums = Self::empty(n as f64, 0.0);
        let mut spread = vec![0.0; n];
        for (i, &sum) in row_sums.iter().enumerate() {
            let entries = |i: usize| row(i).0.iter().map(|&column| column as usize).zip(row(i).1.iter().copied());
            let through =
                |i: usize, values: &[f64]| entries(i).map(|(column, value)| value * values[column]).sum::<f64>();
            let values = row(i).1;
            sums.add_rows(
                1.0,
                sum,
                dot(values, values),
                values.iter().map(|value| value.powi(3)).sum(),
                through(i, &row_sums),
            );
            entries(i).for_each(|(column, value)| spread[column] = value);
            // Each link is taken from its end with more links, so that a hub's row is walked only once.
            let is_lesser = |&(other, _): &(usize, f64)| (row(other).0.len(), other) < (values.len(), i);
            sums.triangles +=
                2.0 * entries(i).filter(is_lesser).map(|(other, value)| value * through(other, &spread)).sum::<f64>();
            entries(i).for_each(|(column, _)| spread[column] = 0.0);
        }
        sums
    }

    /// Of the products vᵢ vⱼ, in O(n).
    pub fn products(values: &[f64]) -> Self {
        // With v = m + z the constant m² goes straight into the offset, where it cannot cancel.
        let mean = describe::mean(values);
        let z = describe::centered(values);
        let ones = vec![1.0; values.len()];
        let shifted: Vec<f64> = z.iter().map(|z| mean * z).collect();
        Self::low_rank(vec![(&z, &z), (&shifted, &ones), (&ones, &shifted)], mean * mean)
    }

    /// Of the squared differences (vᵢ − vⱼ)², in O(n).
    pub fn squared_differences(values: &[f64]) -> Self {
        let z = describe::centered(values);
        let ones = vec![1.0; values.len()];
        let (squares, doubled): (Vec<f64>, Vec<f64>) = z.iter().map(|z| (z * z, -2.0 * z)).unzip();
        Self::low_rank(vec![(&z, &doubled), (&squares, &ones), (&ones, &squares)], 0.0)
    }

    /// Of `constant` + Σ f gᵀ over the `terms` (f, g). The sums over all of that matrix F factor; its diagonal D is
    /// then taken out of them.
    fn low_rank(terms: Vec<(&[f64], &[f64])>, constant: f64) -> Self {
        let n = terms[0].0.len();
        let total = |values: &[f64]| values.iter().sum::<f64>();
        let offset = over_falling(terms.iter().map(|(f, g)| total(f) * total(g) - dot(f, g)).sum(), n as f64, 2);
        let ones = vec![1.0; n];
        let offsets = vec![-offset; n];
        let (f, g): (Vec<&[f64]>, Vec<&[f64]>) = terms.into_iter().chain([(&offsets[..], &ones[..])]).unzip();
        let rank = f.len();
        let pairs = || (0..rank * rank).map(move |pair| (pair / rank, pair % rank));
        let triples = || pairs().flat_map(move |(r, s)| (0..rank).map(move |t| (r, s, t)));
        let sums_of_g: Vec<f64> = g.iter().map(|g| total(g)).collect();
        let g_by_g: Vec<f64> = pairs().map(|(r, s)| dot(g[r], g[s])).collect();
        let g_by_f: Vec<f64> = pairs().map(|(r, s)| dot(g[r], f[s])).collect();
        let through = |i: usize, weights: &[f64]| f.iter().zip(weights).map(|(f, weight)| f[i] * weight).sum::<f64>();
        let diagonal: Vec<f64> = (0..n).map(|i| f.iter().zip(&g).map(|(f, g)| f[i] * g[i]).sum()).collect();
        let row_sums: Vec<f64> = (0..n).map(|i| through(i, &sums_of_g) - diagonal[i]).collect();
        let g_by_rows: Vec<f64> = g.iter().map(|g| dot(g, &row_sums)).collect();

        let mut sums = Self::empty(n as f64, constant + offset);
        for (i, (&own, &sum)) in diagonal.iter().zip(&row_sums).enumerate() {
            let squares: f64 = f.iter().zip(g_by_g.chunks(rank)).map(|(f, weights)| f[i] * through(i, weights)).sum();
            sums.add_rows(1.0, sum, squares - own * own, -own.powi(3), through(i, &g_by_rows) - own * sum);
            sums.triangles += own * (2.0 * own * own - 3.0 * squares);
        }
        let threefold = |of: &[&[f64]], (r, s, t): (usize, usize, usize)| {
            (0..n).map(|i| of[r][i] * of[s][i] * of[t][i]).sum::<f64>()
        };
        let orders = |(r, s, t)| [6.0, 3.0, 1.0][usize::from(r == s) + usize::from(s == t)];
        sums.cubes += triples()
            .filter(|&(r, s, t)| r <= s && s <= t)
            .map(|at| orders(at) * threefold(&f, at) * threefold(&g, at))
            .sum::<f64>();
        sums.triangles +=
            triples().map(|(r, s, t)| g_by_f[r * rank + s] * g_by_f[s * rank + t] * g_by_f[t * rank + r]).sum::<f64>();
        sums
    }

    fn empty(n: f64, offset: f64) -> Self {
        Self {
            n,
            offset,
            total: 0.0,
            squares: 0.0,
            cubes: 0.0,
            row_squares: 0.0,
            row_cubes: 0.0,
            rows_by_squares: 0.0,
            paths: 0.0,
            triangles: 0.0,
        }
    }

    /// Adds `count` like rows, given their sums of entries, squares and cubes, and of entries times row sums.
    fn add_rows(&mut self, count: f64, sum: f64, squares: f64, cubes: f64, onward: f64) {
        self.total += count * sum;
        self.squares += count * squares;
        self.cubes += count * cubes;
        self.row_squares += count * sum * sum;
        self.row_cubes += count * sum.powi(3);
        self.rows_by_squares += count * sum * squares;
        self.paths += count * sum * onward;
    }

    /// The sums over distinct indices of the products of two entries: ij·ij, ij·ik and ij·kl.
    fn twos(&self) -> [f64; 3] {
        let joined = self.row_squares - self.squares;
        [self.squares, joined, self.total * self.total - 4.0 * joined - 2.0 * self.squares]
    }

    /// Likewise of three entries, in the order of [`THREES`].
    fn threes(&self) -> [f64; 8] {
        let cubes = self.cubes;
        let triangles = self.triangles;
        // `doubled` is ij·ij·ik, `stars` ij·ik·il, `chains` ij·jk·kl, and a pair that is apart shares no index with the
        // others. Three pairs that are all apart are what the other patterns leave of the cubed total.
        let doubled = self.rows_by_squares - cubes;
        let doubled_apart = self.total * self.squares - 4.0 * doubled - 2.0 * cubes;
        let stars = self.row_cubes - 3.0 * doubled - cubes;
        let chains = self.paths - triangles - 2.0 * doubled - cubes;
        let joined_apart = self.total * self.twos()[1] - 2.0 * (stars + 2.0 * chains + 2.0 * doubled + triangles);
        let mut sums = [cubes, doubled, triangles, doubled_apart, stars, chains, joined_apart, 0.0];
        sums[7] = self.total.powi(3) - sums.iter().zip(THREES).map(|(sum, (ways, _))| ways * sum).sum::<f64>();
        sums
    }
}

/// For each pattern of indices, in how many ways it arises and how many distinct indices it has.
const TWOS: [(f64, u8); 3] = [(2.0, 2), (4.0, 3), (1.0, 4)];
const THREES: [(f64, u8); 8] = [(4.0, 2), (24.0, 3), (8.0, 3), (6.0, 4), (8.0, 4), (24.0, 4), (12.0, 5), (1.0, 6)];

impl Moments {
    /// The three moments of Σ aᵢⱼ b_π(i)π(j) over i ≠ j, for matrices of one size.
    pub fn pairwise(a: &MatrixSums, b: &MatrixSums) -> Self {
        let n = a.n;
        let terms = |patterns: &[(f64, u8)], a: &[f64], b: &[f64]| -> Vec<f64> {
            patterns
                .iter()
                .zip(a.iter().zip(b))
                .map(|(&(ways, indices), (a, b))| over_falling(ways * a * b, n, indices))
                .collect()
        };
        let first = over_falling(a.total * b.total, n, 2);
        let seconds = terms(&TWOS, &a.twos(), &b.twos());
        let second: f64 = seconds.iter().sum();
        let third: f64 = terms(&THREES, &a.threes(), &b.threes()).iter().sum();
        let mean = first + a.offset * b.total + b.offset * a.total + n * (n - 1.0) * a.offset * b.offset;
        let variance = second - first * first;
        if variance <= Tolerance::FORMULA.of(seconds[0]) {
            Self::new(mean, 0.0, 0.0)
        } else {
            Self::new(mean, variance, third - first * (3.0 * variance + first * first))
        }
    }
}
