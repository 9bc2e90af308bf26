//! Statistics of a joint rise of several responses along ordered groups.

use std::f64::consts::PI;

use permstat_core::{Probability, decimal};
use permstat_moments::{ChiSquare, Law};
use permstat_ranks::{Concordance, Ranking};

use crate::scatter::{Matrix, Scatter, Vector, factorize, factorize_named, standardized};
use crate::{Grouping, Result, Variables};

/// Dietz's (1989) sum of the responses' Jonckheere statistics, over its exact permutation standard deviation.
#[derive(Debug)]
pub(crate) struct Dietz {
    rankings: Vec<Ranking>,
    groups: usize,
    deviation: f64,
}

impl Dietz {
    pub(crate) fn new(responses: &Variables, groups: &Grouping) -> Result<Self> {
        let rankings: Vec<Ranking> = responses.columns().map(|values| Ranking::new(&values)).collect::<Result<_>>()?;
        let mut row_sums = vec![0.0; groups.n()];
        let mut cell_squares = 0.0;
        for ranking in &rankings {
            row_sums.iter_mut().zip(ranking.centered()).for_each(|(sum, rank)| *sum += rank as f64);
            for other in &rankings {
                cell_squares += 2.0 * Concordance::from_rankings(ranking, other)?.s() as f64;
            }
        }
        let order = Ranking::from_grouping(groups)?;
        let variance = order.ties().sign_covariance(cell_squares, row_sums.iter().map(|sum| sum * sum).sum());
        Ok(Self { rankings, groups: groups.count(), deviation: variance.max(0.0).sqrt() })
    }

    pub(crate) fn work(&self) -> f64 {
        self.rankings.iter().map(|ranking| (ranking.n() * (6 + self.groups)) as f64).sum()
    }

    pub(crate) fn statistic(&self, labels: &[usize]) -> f64 {
        let mut net_concordant = 0;
        // For each group, the smaller values in lower groups less those in higher ones.
        let mut balance = vec![0i64; self.groups];
        for ranking in &self.rankings {
            balance.fill(0);
            for tied in ranking.tie_blocks() {
                let groups = || tied.iter().map(|&observation| labels[observation as usize]);
                net_concordant += groups().map(|group| balance[group]).sum::<i64>();
                groups().for_each(|group| {
                    balance.iter_mut().enumerate().for_each(|(other, net)| *net += other.cmp(&group) as i64)
                });
            }
        }
        if self.deviation > 0.0 { net_concordant as f64 / self.deviation } else { 0.0 }
    }
}

/// Sim and Johnson's (2004) tests on the maximin contrast Z of the groups, whose covariance S is that of all rows.
#[derive(Debug)]
pub(crate) struct Maximin {
    /// S⁻¹ times each observation.
    whitened: Matrix,
    covariance: Matrix,
    precision: Matrix,
    contrast: Vec<f64>,
    /// One unit of each response, in its standard deviations and up to a common factor.
    units: Vector,
}

impl Maximin {
    pub(crate) fn new(responses: &Variables, groups: &Grouping) -> Result<Self> {
        let points = standardized(responses)?;
        let covariance = Scatter::of_all(&points).covariance();
        let precision = factorize_named(&covariance, responses.names(), "of the responses")?.inverse();
        let n = groups.n() as f64;
        let sizes = groups.sizes();
        let before = |group: usize| sizes[..group].iter().sum::<usize>() as f64;
        let arch = |group: usize| (before(group) * (n - before(group))).sqrt();
        let contrast: Vec<f64> =
            (0..sizes.len()).map(|group| (arch(group) - arch(group + 1)) / sizes[group] as f64).collect();
        let length =
            contrast.iter().zip(sizes).map(|(weight, &size)| size as f64 * weight * weight).sum::<f64>().sqrt();
        let unit =
            |response: usize| half_range(points.row(response).iter()) / half_range(responses.column(response).iter());
        let units = Vector::from_fn(points.nrows(), |response, _| unit(response));
        let contrast = contrast.iter().map(|weight| weight / length).collect();
        Ok(Self { whitened: &precision * points, covariance, precision, contrast, units: &units / units.max() })
    }

    pub(crate) fn work(&self) -> f64 {
        500.0 + 3.0 * self.whitened.len() as f64 + self.precision.nrows().pow(4) as f64
    }

    /// 1′S⁻¹Z / √(1′S⁻¹1), in the units of the data.
    pub(crate) fn linear(&self, labels: &[usize]) -> f64 {
        self.units.dot(&self.score(labels)) / self.units.dot(&(&self.precision * &self.units)).sqrt()
    }

    /// The squared length of the projection of Z on the non-negative orthant, by Lawson and Hanson's active sets.
    pub(crate) fn likelihood_ratio(&self, labels: &[usize]) -> f64 {
        let score = self.score(labels);
        let mut fit = Vector::zeros(score.len());
        let mut free = Vec::new();
        for _ in 0..10 * score.len() {
            let gradient = &score - &self.precision * &fit;
            let held = (0..score.len()).filter(|response| !free.contains(response) && gradient[*response] > 1e-12);
            let Some(entering) = held.max_by(|&a, &b| gradient[a].total_cmp(&gradient[b])) else {
                break;
            };
            free.push(entering);
            while let Some(factor) = factorize(&self.precision.select_rows(&free).select_columns(&free)) {
                let target = factor.solve(&score.select_rows(&free));
                let room = |(&response, &target): (&usize, &f64)| {
                    (target <= 0.0).then(|| (fit[response] / (fit[response] - target), response))
                };
                let blocking = free.iter().zip(&target).filter_map(room).min_by(|a, b| a.0.total_cmp(&b.0));
                let step = blocking.map_or(1.0, |(step, _)| step.max(0.0));
                free.iter()
                    .zip(&target)
                    .for_each(|(&response, target)| fit[response] += step * (target - fit[response]));
                let Some((_, leaving)) = blocking else { break };
                fit[leaving] = 0.0;
                free.retain(|&response| response != leaving);
            }
        }
        fit.dot(&score)
    }

    /// The tail of the chi-bar-square law, whose weights are known in closed form for up to three responses.
    pub(crate) fn chi_bar_tail(&self, statistic: f64) -> Result<Option<Probability>> {
        let angles = |matrix: &Matrix| {
            let pairs = (0..matrix.nrows()).flat_map(|row| (0..row).map(move |column| (row, column)));
            pairs.map(|(i, j)| (matrix[(i, j)] / (matrix[(i, i)] * matrix[(j, j)]).sqrt()).asin()).sum::<f64>()
        };
        let orthant = |matrix: &Matrix| 0.125 + angles(matrix) / (4.0 * PI);
        let weights = match self.covariance.nrows() {
            1 => vec![0.5],
            2 => vec![0.5, 0.25 + angles(&self.covariance) / (2.0 * PI)],
            3 => vec![0.5 - orthant(&self.covariance), 0.5 - orthant(&self.precision), orthant(&self.covariance)],
            _ => return Ok(None),
        };
        let term = |(df, weight): (u8, f64)| Ok(ChiSquare::new(df.into())?.upper_tail(statistic).times(weight));
        if statistic > 0.0 {
            (1..).zip(weights).map(term).sum::<Result<_>>().map(Some)
        } else {
            Ok(Some(Probability::ONE))
        }
    }

    /// S⁻¹Z.
    fn score(&self, labels: &[usize]) -> Vector {
        &self.whitened * Vector::from_iterator(labels.len(), labels.iter().map(|&group| self.contrast[group]))
    }
}

/// Unlike the range, this cannot overflow.
fn half_range<'a>(values: impl Iterator<Item = &'a f64>) -> f64 {
    let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), &value| (low.min(value), high.max(value)));
    decimal::midpoint(high, -low)
}
