//! Evaluating a weighted sum of Mann-Whitney counts.

use permstat_core::{Error, Result};
use permstat_exact::ordered_pairs::PairWeights;
use permstat_ranks::Ties;

/// The matrix of weights then takes 128 MB.
const MAX_GROUPS: usize = 1 << 12;

/// The rows are padded to a multiple of this, which spares the vector loop its remainder.
const LANES: usize = 4;

/// For each group, what its next observation adds to G for all the lower ones.
pub(super) type Gains = Vec<[i64; LANES]>;

/// The weights of all pairs of groups, row by row.
#[derive(Debug, Clone)]
pub(super) struct WeightMatrix {
    width: usize,
    cells: Vec<[i64; LANES]>,
}

impl WeightMatrix {
    /// For groups of at most these `sizes`.
    pub(super) fn new(weights: &PairWeights, sizes: &[u64]) -> Result<Self> {
        let groups = sizes.len();
        if groups > MAX_GROUPS {
            return Err(Error::data(format!("cannot weigh all pairs of {groups} groups: the most is {MAX_GROUPS}")));
        }
        check_fit(weights, sizes)?;
        let width = groups.div_ceil(LANES);
        let lanes = |cell: usize| std::array::from_fn(|lane| weights.get(cell / width, cell % width * LANES + lane));
        Ok(Self { width, cells: (0..groups * width).map(lanes).collect() })
    }

    /// The steps for one observation.
    pub(super) fn work(&self) -> f64 {
        3.0 + self.width as f64
    }

    /// The weights of a lower observation in `group` with a higher one in each group.
    #[inline]
    pub(super) fn row(&self, group: usize) -> &[i64] {
        self.cells[group * self.width..][..self.width].as_flattened()
    }

    /// G, for the `groups` of the observations in ascending order of value. `gains` is scratch space.
    pub(super) fn sum(&self, mut groups: &[u32], ties: &Ties, gains: &mut Gains) -> i64 {
        gains.clear();
        gains.resize(self.width, [0; LANES]);
        let mut sum = 0;
        for block in ties.sizes().iter().map_while(|&size| groups.split_off(..size as usize)) {
            sum += block.iter().map(|&group| gains.as_flattened()[group as usize]).sum::<i64>();
            for &group in block {
                for (gains, row) in gains.iter_mut().zip(&self.cells[group as usize * self.width..]) {
                    // The gain of an empty group is never read, and may overflow.
                    *gains = std::array::from_fn(|lane| gains[lane].wrapping_add(row[lane]));
                }
            }
        }
        sum
    }

    /// The permutation variance of G.
    pub(super) fn variance(&self, sizes: &[u64], ties: &Ties) -> f64 {
        let (mut cells, mut rows) = (0.0, 0.0);
        for (row, &size) in self.cells.chunks_exact(self.width).zip(sizes) {
            let terms = row.as_flattened().iter().zip(sizes).map(|(&weight, &other)| (weight as f64, other as f64));
            cells += size as f64 * terms.clone().map(|(weight, other)| other * weight * weight).sum::<f64>();
            rows += size as f64 * terms.map(|(weight, other)| other * weight).sum::<f64>().powi(2);
        }
        ties.sign_covariance(cells, rows)
    }
}

/// Fails unless G fits 64 bits in every arrangement of groups of these `sizes`.
pub(super) fn check_fit(weights: &PairWeights, sizes: &[u64]) -> Result<()> {
    match i64::try_from(weights.bound(sizes)) {
        Ok(_) => Ok(()),
        Err(_) => Err(Error::data("the weighted sum of the pairs does not fit 64 bits")),
    }
}
