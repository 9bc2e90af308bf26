//! The sum of the scores of one group, from counts that are never expanded.

use std::collections::BTreeMap;

use permstat_core::{Center, Limits, Probability, Region, Result, Tail, TwoSided};
use permstat_exact::linear::{LinearSum, Summand};
use permstat_exact::{BigUint, Counting, Share};
use permstat_null::{CountedLinear, Departure, NullSample, Shape};
use permstat_resample::table::hypergeometric;
use permstat_resample::{Resampling, Stream, Tally};

/// A 2 × c table whose columns have scores.
pub(crate) struct Stratum {
    /// The scores, from 0 upwards, with the columns' totals.
    classes: Vec<(i64, u64)>,
    n: u64,
    members: u64,
    observed: i128,
}

impl Stratum {
    /// The group has `counts` of the columns' `totals`.
    pub(crate) fn new(scores: &[i64], totals: &[u64], counts: &[u64]) -> Self {
        let least = scores.iter().min().unwrap_or(&0);
        let mut classes = BTreeMap::new();
        for (score, &total) in scores.iter().zip(totals).filter(|class| *class.1 > 0) {
            *classes.entry(score - least).or_default() += total;
        }
        let observed =
            scores.iter().zip(counts).map(|(score, &count)| i128::from(score - least) * i128::from(count)).sum();
        Self { classes: classes.into_iter().collect(), n: totals.iter().sum(), members: counts.iter().sum(), observed }
    }

    fn draw(&self, stream: &mut Stream) -> i128 {
        let mut others = self.n;
        let mut members = self.members;
        let mut sum = 0;
        for &(score, total) in &self.classes {
            others -= total;
            let count = hypergeometric(stream, total, others, members);
            members -= count;
            sum += i128::from(score) * i128::from(count);
        }
        sum
    }
}

/// The shape of that sum over independent strata.
pub(crate) struct ScoreSum {
    strata: Vec<Stratum>,
    slack: i128,
}

impl ScoreSum {
    pub(crate) fn new(strata: Vec<Stratum>) -> Self {
        Self { strata, slack: 0 }
    }

    /// For the second of two groups, with the midranks as scores.
    pub(crate) fn of_ranks(first: &[u64], second: &[u64]) -> Self {
        let totals: Vec<u64> = first.iter().zip(second).map(|(a, b)| a + b).collect();
        Self::new(vec![Stratum::new(&doubled_midranks(&totals), &totals, second)])
    }

    /// Allows for scores that are each rounded by up to `slack`.
    pub(crate) fn rounded_by(mut self, slack: i64) -> Self {
        self.slack = self
            .strata
            .iter()
            .map(|stratum| 2 * i128::from(slack) * i128::from(stratum.members.min(stratum.n - stratum.members)))
            .sum();
        self
    }

    fn observed(&self) -> i128 {
        self.strata.iter().map(|stratum| stratum.observed).sum()
    }

    /// The mean, summed as a fraction.
    fn center(&self) -> Center {
        let mut by_size: BTreeMap<u64, BigUint> = BTreeMap::new();
        for stratum in self.strata.iter().filter(|stratum| stratum.n > 0) {
            let all: u128 = stratum.classes.iter().map(|&(score, total)| score as u128 * u128::from(total)).sum();
            *by_size.entry(stratum.n).or_default() += BigUint::from(2 * all) * stratum.members;
        }
        let (twice, denominator) =
            by_size.into_iter().fold((BigUint::ZERO, BigUint::from(1u8)), |(sum, denominator), (n, part)| {
                (sum * n + part * &denominator, denominator * n)
            });
        Center::from_twice(
            i128::try_from(&twice / &denominator).unwrap_or(i128::MAX),
            twice % denominator == BigUint::ZERO,
        )
    }

    fn counted(&self) -> Option<CountedLinear> {
        let variables = |stratum: &Stratum| {
            let marks = [(0, stratum.n - stratum.members), (1, stratum.members)];
            [marks.into_iter().filter(|&(_, count)| count > 0).collect(), stratum.classes.clone()]
        };
        CountedLinear::new(self.strata.iter().map(variables).collect(), self.observed(), self.slack)
    }

    fn region(&self, tail: Tail) -> Result<Region> {
        Ok(Region::new(tail, self.observed(), self.center())?.widened(self.slack))
    }

    fn draw(&self, stream: &mut Stream) -> i128 {
        self.strata.iter().map(|stratum| stratum.draw(stream)).sum()
    }
}

impl Shape for ScoreSum {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        let summand = |stratum: &Stratum| {
            Summand::products(&[(0, stratum.n - stratum.members), (1, stratum.members)], &stratum.classes)
        };
        let sum = LinearSum::new(self.strata.iter().map(summand).collect::<Result<Vec<_>>>()?)?;
        if tail == Tail::Both(TwoSided::Likelihood) {
            sum.no_more_probable(self.observed(), self.slack, counting)
        } else {
            sum.share(self.region(tail)?, counting)
        }
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        let region = self.region(tail)?;
        resampling.tally(self.work_per_resample(), || |stream| region.contains(self.draw(stream)))
    }

    fn work_per_resample(&self) -> f64 {
        self.strata
            .iter()
            .flat_map(|stratum| &stratum.classes)
            .map(|class| (5.0 + 5.0 * class.1 as f64).min(150.0))
            .sum()
    }

    fn saddlepoint(&self, tail: Tail, limits: &Limits) -> Result<Option<Probability>> {
        self.counted().map(|linear| linear.saddlepoint(tail, limits)).transpose()
    }

    fn has_sharp_saddlepoint(&self) -> bool {
        false
    }

    fn departure(&self) -> Option<Departure> {
        self.counted().map(|linear| linear.departure())
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        let observed = self.observed();
        let values = resampling.collect(self.work_per_resample(), || |stream| (self.draw(stream) - observed) as f64)?;
        Ok(Some(NullSample::new(0.0, values)))
    }
}

/// Twice the mean rank in each of the ordered categories, which may be empty.
pub(super) fn doubled_midranks(totals: &[u64]) -> Vec<i64> {
    let midrank = |below: &mut u64, &total: &u64| {
        *below += total;
        Some((2 * *below - total + 1) as i64)
    };
    totals.iter().scan(0, midrank).collect()
}
