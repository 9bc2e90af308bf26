//! The max-score statistic of ordinal responses in two groups.

use permstat_null::{Batch, Partials};
use permstat_ranks::{Ranking, max_score_correlation};

use super::mean_tests::centered;
use super::partial::oriented;
use crate::{Alternative, Error, Grouping, Result, Variables};

#[derive(Debug)]
pub(super) struct MaxScores {
    rankings: Vec<Ranking>,
    alternative: Alternative,
}

impl MaxScores {
    pub(super) fn new(responses: &Variables, blocks: Option<&Grouping>, alternative: Alternative) -> Result<Self> {
        if alternative == Alternative::TwoSided {
            return Err(Error::setting("alternative", "the partial max-score needs greater or less"));
        }
        let rank = |values: &[f64]| {
            blocks.map_or_else(|| Ranking::new(values), |blocks| Ranking::new(&centered(values, blocks)?.0))
        };
        Ok(Self { rankings: responses.columns().map(|values| rank(&values)).collect::<Result<_>>()?, alternative })
    }

    /// The statistics of one arrangement, positive where the first group is larger.
    pub(super) fn signed(&self, arrangement: &[usize]) -> Vec<f64> {
        self.of(arrangement).into_iter().map(|statistic| oriented(statistic, self.alternative)).collect()
    }
}

impl Partials for MaxScores {
    fn width(&self) -> usize {
        self.rankings.len()
    }

    fn work(&self) -> f64 {
        self.rankings
            .iter()
            .map(|ranking| 50.0 + 2.0 * ranking.n() as f64 + 15.0 * ranking.ties().distinct() as f64)
            .sum()
    }

    fn evaluate(&self, batch: &Batch, order: &[usize], visit: &mut dyn FnMut(usize, &[f64])) {
        let larger_group = usize::from(self.alternative == Alternative::Less);
        for &variable in order {
            let ranking = &self.rankings[variable];
            let mut counts = vec![0; ranking.ties().distinct()];
            let statistic = |labels: &[usize]| {
                counts.fill(0);
                ranking
                    .codes()
                    .iter()
                    .zip(labels)
                    .for_each(|(&code, &label)| counts[code as usize] += u64::from(label == larger_group));
                (ranking.n() as f64).sqrt() * max_score_correlation(ranking.ties().sizes(), &counts)
            };
            visit(variable, &batch.iter().map(statistic).collect::<Vec<f64>>());
        }
    }
}
