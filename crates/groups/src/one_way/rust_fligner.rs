//! The Rust-Fligner test.

use permstat_core::{Cost, Error, Groups, ReferenceSet, Result};
use permstat_moments::ChiSquare;
use permstat_null::{Custom, Inference, Method, Outcome, Sides, Test, record};
use permstat_ranks::Ranking;

use crate::cholesky;
use crate::layout::{difference_claim, joint_ranking, title};

/// In smaller groups the chi-square law rejects too often.
const CHI_SQUARE_SIZE: usize = 100;

record! {
    /// The other values of a [`RustFligner`] test.
    pub struct RustFlignerDetails {
        /// The degrees of freedom of the chi-square law, k − 1.
        pub df: usize,
    }
}

/// Tests whether groups of unequal spread have the same median (Rust & Fligner 1984).
///
/// Q = Π (1 − 1/nⱼ) · (N/(N + 1))² · d′S⁻¹d, where d holds the centred rank sums and S estimates their covariance from
/// the placements of each value among the other groups. An arrangement in which the groups separate, so that S is
/// singular, counts as extreme. The methods are exact, resample, splitting and asymptotic.
///
/// ```
/// use permstat_groups::{Groups, Inference, Method, RustFligner};
///
/// let groups = Groups::from_samples([[2.9, 3.9, 2.5, 3.2], [3.8, 2.7, 4.0, 2.4], [2.8, 4.4, 3.7, 4.2]])?;
/// let outcome = RustFligner::new(&groups).test(&Inference::default())?;
/// assert_eq!(outcome.method(), Method::Exact);
/// assert!(outcome.p_value()?.value() > 0.05);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct RustFligner<'a> {
    groups: &'a Groups<'a>,
}

impl<'a> RustFligner<'a> {
    /// The test of `groups`.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two groups, one has a single value, they do not overlap, or the inference cannot be
    /// carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<RustFlignerDetails>> {
        let groups = self.groups;
        let ranking = joint_ranking(groups)?;
        groups.grouping().check(groups.n(), 2)?;
        let df = groups.count() - 1;
        let cells = (groups.count() as f64).powi(2);
        let work = 100.0 + groups.n() as f64 * (15.0 + cells);
        inference.settings().limits.admit("the covariance of the rank sums", Cost::new(work, 24.0 * cells))?;
        let shape = Custom::with_scratch(ReferenceSet::labels(groups.grouping().codes()), || {
            let mut placements = Placements::new(&ranking, groups.sizes());
            move |labels: &[usize]| placements.statistic(labels)
        })
        .work(work);
        let q = shape.observed();
        if q.is_infinite() {
            let name = groups.grouping().name();
            return Err(Error::data(format!("the groups of {name} overlap too little to estimate their covariance")));
        }
        let mut test = Test::new(&shape, Sides::Upper).asymptotic(q, ChiSquare::new(df as f64)?);
        if groups.sizes().iter().all(|&size| size >= CHI_SQUARE_SIZE) {
            test = test.prefer(Method::Asymptotic);
        }
        Ok(Outcome::new(title("Rust-Fligner test", groups), groups.n(), RustFlignerDetails { df })
            .with_statistic("Q", q)
            .with_claim(difference_claim(groups))
            .with_verdict(test.run(inference)?))
    }
}

/// Room for Q of one arrangement. The vectors leave out the last group.
struct Placements<'a> {
    ranking: &'a Ranking,
    factor: f64,
    /// The values of each group below the current block, those in it counting ½.
    below: Vec<f64>,
    seen: Vec<f64>,
    /// Each group's running mean of its vectors.
    means: Vec<f64>,
    scatter: Vec<f64>,
    step: Vec<f64>,
    excess: Vec<f64>,
}

impl<'a> Placements<'a> {
    fn new(ranking: &'a Ranking, sizes: &[usize]) -> Self {
        let k = sizes.len();
        let n = ranking.n() as f64;
        let factor = sizes.iter().map(|&size| 1.0 - 1.0 / size as f64).product::<f64>() * (n / (n + 1.0)).powi(2);
        let [below, seen, means, scatter, step, excess] =
            [k, k, k * (k - 1), (k - 1) * (k - 1), k - 1, k].map(|length| vec![0.0; length]);
        Self { ranking, factor, below, seen, means, scatter, step, excess }
    }

    fn statistic(&mut self, labels: &[usize]) -> f64 {
        let Self { ranking, factor, below, seen, means, scatter, step, excess } = self;
        let df = step.len();
        let center = ranking.n() as f64 / 2.0;
        [&mut *below, seen, means, scatter, excess].into_iter().for_each(|sums| sums.fill(0.0));
        for block in ranking.tie_blocks() {
            let members = || block.iter().map(|&observation| labels[observation as usize]);
            members().for_each(|group| below[group] += 0.5);
            let place: f64 = below.iter().sum();
            for group in members() {
                excess[group] += place - center;
                seen[group] += 1.0;
                // Welford's update, which leaves no residue where a group's vectors are all alike.
                for (other, mean) in means[group * df..][..df].iter_mut().enumerate() {
                    step[other] = if other == group { place } else { 0.0 } - below[other] - *mean;
                    *mean += step[other] / seen[group];
                }
                let weight = 1.0 - 1.0 / seen[group];
                for (i, row) in scatter.chunks_exact_mut(df).enumerate() {
                    row[..=i].iter_mut().zip(&*step).for_each(|(cell, other)| *cell += weight * step[i] * other);
                }
            }
            members().for_each(|group| below[group] += 0.5);
        }
        step.copy_from_slice(&excess[..df]);
        cholesky::solve(scatter, step)
            .map_or(f64::INFINITY, |()| *factor * step.iter().zip(&*excess).map(|(a, b)| a * b).sum::<f64>())
    }
}
