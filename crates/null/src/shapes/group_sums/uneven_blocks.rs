//! Groups that are spread unevenly over blocks, where centring the response alone leaves part of the blocks in it.

use permstat_core::{Cost, Grouping, Limits, Result};

use crate::caution::confounded;

/// The least-squares comparison of groups after blocks.
///
/// Let S be the groups' sums of the values less their blocks' means. The sum of squares of groups after blocks is
/// S′C⁻S, where C = diag(nⱼ) − Σ_b n_b n_b′/|b|, and n_b holds the counts of the groups in block b. Permuting within the
/// blocks leaves C as it is, so it is factorized once, into contrasts of S whose squares add up to that sum.
#[derive(Debug, Clone)]
pub struct UnevenBlocks {
    /// One for each degree of freedom. Each has weights for the groups up to its own, as the later ones have 0.
    contrasts: Vec<Vec<f64>>,
}

impl UnevenBlocks {
    /// `None` if centring is enough, as every block has the groups in the same proportions, or if no block has two
    /// groups. Both must label the same observations.
    ///
    /// # Errors
    /// There are too many groups for the limits.
    pub fn new(groups: &Grouping, blocks: &Grouping, limits: &Limits) -> Result<Option<Self>> {
        let mut codes = blocks.split(groups.codes().iter().copied());
        codes.iter_mut().for_each(|codes| codes.sort_unstable());
        let runs = |block: usize| codes[block].chunk_by(usize::eq).map(|run| (run[0], run.len()));
        let is_even = |block: usize| {
            let share = |group: usize| groups.sizes()[group] as u128 * codes[block].len() as u128;
            runs(block).all(|(group, count)| count as u128 * groups.n() as u128 == share(group))
        };
        if (0..blocks.count()).all(is_even) || confounded(groups, Some(blocks)).is_some() {
            return Ok(None);
        }
        let k = groups.count();
        let squared = (k as f64).powi(2);
        let cost = Cost::new(k as f64 * (squared / 3.0 + groups.n() as f64), 16.0 * squared);
        limits.admit("adjusting the groups for the blocks", cost)?;
        // C is the Laplacian of a graph on the groups. These are its links, from each group to the later ones.
        let mut links = vec![vec![0.0; k]; k];
        for (block, &size) in blocks.sizes().iter().enumerate() {
            let present: Vec<(usize, usize)> = runs(block).collect();
            for (place, &(group, count)) in present.iter().enumerate() {
                for &(later, other) in &present[place + 1..] {
                    links[group][later] += count as f64 * other as f64 / size as f64;
                }
            }
        }
        Ok(Some(Self { contrasts: eliminate(links) }))
    }

    /// The degrees of freedom between the groups: their number, less that of the sets which share no block.
    pub fn df(&self) -> usize {
        self.contrasts.len()
    }

    /// The steps that one [sum of squares](Self::sum_of_squares) takes.
    pub fn work(&self) -> f64 {
        self.contrasts.iter().map(|contrast| 2.0 + contrast.len() as f64).sum()
    }

    /// The sum of squares of groups after blocks, from the groups' `sums` of values that are centred in the blocks.
    #[inline]
    pub fn sum_of_squares(&self, sums: impl Iterator<Item = f64> + Clone) -> f64 {
        self.contrasts.iter().map(|contrast| dot(contrast, sums.clone()).powi(2)).sum()
    }

    /// The fitted effect of each group, from the same `sums`. Only differences within a linked set have a meaning.
    pub fn effects(&self, sums: &[f64]) -> Vec<f64> {
        let mut effects = vec![0.0; sums.len()];
        for contrast in &self.contrasts {
            let score = dot(contrast, sums.iter().copied());
            effects.iter_mut().zip(contrast).for_each(|(effect, weight)| *effect += weight * score);
        }
        effects
    }
}

#[inline]
fn dot(weights: &[f64], sums: impl Iterator<Item = f64>) -> f64 {
    weights.iter().zip(sums).map(|(weight, sum)| weight * sum).sum()
}

/// Takes the groups out in turn, each passing its links and its sum on to the later ones, and gives the contrasts.
///
/// What is left stays a Laplacian, so a pivot is the total of the links that remain. Nothing is subtracted, and the
/// pivot of the last group of a linked set is exactly 0: the rank needs no tolerance.
fn eliminate(mut links: Vec<Vec<f64>>) -> Vec<Vec<f64>> {
    let k = links.len();
    let mut gathered: Vec<Vec<f64>> =
        (0..k).map(|group| (0..=group).map(|other| f64::from(other == group)).collect()).collect();
    let mut contrasts = Vec::new();
    for group in 0..k {
        let own_links = std::mem::take(&mut links[group]);
        let own_sum = std::mem::take(&mut gathered[group]);
        let pivot: f64 = own_links.iter().sum();
        if pivot == 0.0 {
            continue;
        }
        for later in (group + 1..k).filter(|&later| own_links[later] > 0.0) {
            let share = own_links[later] / pivot;
            links[later].iter_mut().zip(&own_links).skip(later + 1).for_each(|(link, own)| *link += share * own);
            gathered[later].iter_mut().zip(&own_sum).for_each(|(weight, own)| *weight += share * own);
        }
        contrasts.push(own_sum.iter().map(|weight| weight / pivot.sqrt()).collect());
    }
    contrasts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sets_of_groups_that_share_no_block_each_lose_a_degree_of_freedom() {
        let df = |groups: [usize; 8]| {
            let blocks = Grouping::from_sizes(&[2; 4]);
            UnevenBlocks::new(&Grouping::from_labels(groups), &blocks, &Limits::default())
                .unwrap()
                .map(|found| found.df())
        };
        assert_eq!(df([0, 1, 1, 2, 2, 3, 3, 0]), Some(3));
        assert_eq!(df([0, 2, 0, 2, 1, 3, 3, 1]), Some(2));
        assert_eq!(df([0, 1, 0, 1, 1, 0, 0, 1]), None);
        assert_eq!(df([0, 0, 1, 1, 0, 0, 1, 1]), None);
    }
}
