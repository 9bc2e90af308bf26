//! Rank statistics that weigh the groups by a pattern, and the largest of several.

use permstat_core::combinatorics::gcd;
use permstat_core::{Error, Grouping, Groups, Result, Scaled, Tolerance, describe};
use permstat_moments::Normal;
use permstat_moments::upper_tail_of_maximum;
use permstat_null::{
    Inference, Linear, Method, OrderedPairs, PairTotals, PairWeights, Row, Shape, Sides, Test, Verdict,
};
use permstat_ranks::{MannWhitneyCounts, Ranking};

/// The most weights of pairs of groups that are held, over all candidates for a peak.
const MAX_WEIGHTS: usize = 1 << 24;

/// The statistic G = Σ_{u<v} w_uv (U_uv − U_vu). Whole weights keep its ties exact.
#[derive(Debug, Clone)]
pub(super) enum Contrast {
    /// w_uv = c_v − c_u, which makes G the sum of c_j (2R_j − n_j(N + 1)) over the rank sums R.
    Scores(Vec<f64>),
    /// Row v holds w_uv for u < v.
    Pairs(Vec<Vec<f64>>),
}

/// Fails before too many weights are computed.
pub(super) fn check_size(candidates: usize, groups: usize) -> Result<()> {
    if groups.saturating_mul(groups).saturating_mul(candidates) <= MAX_WEIGHTS {
        return Ok(());
    }
    Err(Error::data(format!("{groups} groups are too many to weigh all their pairs for {candidates} pattern(s)")))
}

impl Contrast {
    /// `weight(u, v)` for all u < v < `groups`.
    pub(super) fn of_pairs(groups: usize, weight: impl Fn(usize, usize) -> f64) -> Self {
        Self::Pairs((0..groups).map(|v| (0..v).map(|u| weight(u, v)).collect()).collect())
    }

    fn weight(&self, u: usize, v: usize) -> f64 {
        match self {
            Self::Scores(scores) => scores[v] - scores[u],
            Self::Pairs(rows) if u < v => rows[v][u],
            Self::Pairs(rows) => rows[u].get(v).map_or(0.0, |weight| -weight),
        }
    }

    /// The weights as integers, what 1 of them stands for, and whether that took no rounding.
    fn in_integers(&self, sizes: &[usize]) -> (PairWeights, f64, bool) {
        let pairs = || (0..sizes.len()).flat_map(|v| (0..v).map(move |u| (u, v)));
        let bound: f64 = pairs().map(|(u, v)| self.weight(u, v).abs() * sizes[u] as f64 * sizes[v] as f64).sum();
        let weights = || pairs().map(|(u, v)| self.weight(u, v).abs());
        let is_exact = bound < 2f64.powi(60) && weights().all(|weight| weight.fract() == 0.0 && weight < 2f64.powi(52));
        let unit = if is_exact {
            weights().fold(0, |divisor, weight| gcd(divisor, weight as u128)).max(1) as f64
        } else {
            bound / 2f64.powi(60)
        };
        (PairWeights::new(sizes.len(), |u, v| (self.weight(u, v) / unit).round() as i64), unit, is_exact)
    }
}

/// Groups whose values are ranked together, and whose labels are permuted within any blocks.
pub(super) struct Ranked<'a> {
    groups: &'a Groups<'a>,
    blocks: Option<&'a Grouping>,
    ranking: Ranking,
}

impl<'a> Ranked<'a> {
    pub(super) fn new(groups: &'a Groups<'a>, blocks: Option<&'a Grouping>) -> Result<Self> {
        Ok(Self { groups, blocks, ranking: Ranking::new(groups.values())? })
    }

    /// The observed G.
    pub(super) fn value(&self, contrast: &Contrast) -> Result<f64> {
        let grouping = self.groups.grouping();
        Ok(match contrast {
            Contrast::Scores(scores) => {
                let sums = grouping.split(self.ranking.centered()).into_iter().map(|ranks| ranks.iter().sum::<i64>());
                sums.zip(scores).map(|(sum, score)| sum as f64 * (score - scores[0])).sum()
            }
            Contrast::Pairs(rows) => {
                let counts = MannWhitneyCounts::new(&self.ranking, grouping)?;
                let row = |v: usize| (0..v).map(|u| rows[v][u] * counts.net(u, v) as f64).sum::<f64>();
                (0..rows.len()).map(row).sum()
            }
        })
    }

    /// The covariance of two contrasts when the labels are permuted without regard to blocks.
    pub(super) fn covariance(&self, first: &Contrast, second: &Contrast) -> f64 {
        let sizes = || self.groups.sizes().iter().map(|&size| size as f64);
        if let (Contrast::Scores(first), Contrast::Scores(second)) = (first, second) {
            let [first, second] = [first, second].map(|scores| self.centered(scores));
            let products: f64 = sizes().zip(first.iter().zip(&second)).map(|(size, (a, b))| size * a * b).sum();
            return 4.0 * self.ranking.ties().rank_variance() * products;
        }
        let (mut cells, mut rows) = (0.0, 0.0);
        for (u, size) in sizes().enumerate() {
            let sum = |term: &dyn Fn(usize) -> f64| sizes().enumerate().map(|(v, size)| size * term(v)).sum::<f64>();
            cells += size * sum(&|v| first.weight(u, v) * second.weight(u, v));
            rows += size * sum(&|v| first.weight(u, v)) * sum(&|v| second.weight(u, v));
        }
        self.ranking.ties().sign_covariance(cells, rows)
    }

    /// G in standard deviations.
    pub(super) fn z(&self, contrast: &Contrast) -> Result<f64> {
        Ok(self.value(contrast)? / self.covariance(contrast, contrast).sqrt())
    }

    /// The `scores` of the groups less their mean over the observations.
    fn centered(&self, scores: &[f64]) -> Vec<f64> {
        let weighted = scores.iter().zip(self.groups.sizes()).map(|(score, &size)| (score - scores[0]) * size as f64);
        let mean = scores[0] + weighted.sum::<f64>() / self.groups.n() as f64;
        scores.iter().map(|score| score - mean).collect()
    }

    /// The shape of one contrast.
    pub(super) fn shape(&self, contrast: &Contrast) -> Result<Box<dyn Shape + 'a>> {
        let sizes = self.groups.sizes();
        if let Contrast::Scores(scores) = contrast {
            let codes = self.groups.grouping().codes().iter();
            let scores: Vec<f64> = codes.map(|&code| scores[code]).collect();
            let is_whole = scores.iter().all(|score| score.fract() == 0.0 && score.abs() < 2f64.powi(52));
            let scores =
                if is_whole { Scaled::shifted(&scores)? } else { Scaled::rounded(&describe::centered(&scores))? };
            let shape = Linear::new(&scores, &Scaled::from_integers(self.ranking.centered()))?;
            return Ok(Box::new(self.blocks.into_iter().try_fold(shape, Linear::within)?));
        }
        match contrast.in_integers(sizes) {
            (weights, _, true) if self.blocks.is_none() => {
                Ok(Box::new(OrderedPairs::from_groups(self.groups, &weights)?))
            }
            (weights, unit, _) => {
                let unit = unit / self.covariance(contrast, contrast).sqrt();
                Ok(Box::new(self.totals(&[weights], move |sums| sums[0] as f64 * unit)?))
            }
        }
    }

    /// Tests one contrast.
    pub(super) fn test(&self, contrast: &Contrast, sides: Sides, inference: &Inference) -> Result<Verdict> {
        let shape = self.shape(contrast)?;
        self.run(Test::new(&*shape, sides).asymptotic(self.z(contrast)?, Normal), inference)
    }

    /// Tests the largest of the standardized `candidates`, in its upper tail.
    pub(super) fn search(&self, candidates: &[Contrast], sides: Sides, inference: &Inference) -> Result<Search> {
        let z = candidates.iter().map(|candidate| self.z(candidate)).collect::<Result<Vec<f64>>>()?;
        let largest = z.iter().copied().fold(f64::MIN, f64::max);
        let deviations: Vec<f64> = candidates.iter().map(|each| self.covariance(each, each).sqrt()).collect();
        let in_deviations = |(candidate, deviation): (&Contrast, &f64)| {
            let (weights, unit, _) = candidate.in_integers(self.groups.sizes());
            (weights, unit / deviation)
        };
        let (weights, units): (Vec<_>, Vec<f64>) = candidates.iter().zip(&deviations).map(in_deviations).unzip();
        let shape = self.totals(&weights, move |sums| {
            sums.iter().zip(&units).fold(f64::MIN, |largest, (&sum, unit)| largest.max(sum as f64 * unit))
        })?;
        let limit_law = |_| {
            let all = || candidates.iter().zip(&deviations);
            let row = |(first, deviation): (&Contrast, &f64)| {
                all().map(|(second, other)| self.covariance(first, second) / (deviation * other)).collect()
            };
            let correlations: Vec<Vec<f64>> = all().map(row).collect();
            Ok(upper_tail_of_maximum(largest, correlations.len(), |i, j| correlations[i][j]))
        };
        let verdict = self.run(Test::new(&shape, sides).formula(Method::Asymptotic, limit_law), inference)?;
        Ok(Search { z, largest, verdict })
    }

    fn run(&self, test: Test, inference: &Inference) -> Result<Verdict> {
        // Within blocks the limit law is only an approximation, however large the samples are.
        if self.blocks.is_none() { test.prefer(Method::Asymptotic) } else { test }.run(inference)
    }

    fn totals(
        &self,
        weights: &[PairWeights],
        statistic: impl Fn(&[i64]) -> f64 + Sync + Send + 'a,
    ) -> Result<PairTotals<'a>> {
        let shape = PairTotals::new(self.groups, weights, statistic)?;
        match self.blocks {
            Some(blocks) => shape.within(blocks),
            None => Ok(shape),
        }
    }
}

/// The result of a search for a peak.
pub(super) struct Search {
    z: Vec<f64>,
    pub(super) largest: f64,
    pub(super) verdict: Verdict,
}

impl Search {
    /// The candidates that attain the largest value.
    pub(super) fn peaks(&self) -> impl Iterator<Item = usize> {
        (0..self.z.len())
            .filter(|&peak| self.z[peak] >= self.largest - Tolerance::STATISTIC.of(self.largest.abs().max(1.0)))
    }

    /// A row for each candidate, under its label.
    pub(super) fn rows(&self, labels: &[String]) -> Vec<Row> {
        labels.iter().zip(&self.z).map(|(label, &z)| Row::new(label, ()).with_statistic(z)).collect()
    }
}
