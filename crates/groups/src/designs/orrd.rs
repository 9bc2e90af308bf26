//! The rank-sum test of an order-restricted randomised design.

use permstat_core::{Cost, Error, Grouping, Groups, Result, Scaled, check, decimal, describe, unless_cancelled};
use permstat_moments::{Law, Normal};
use permstat_null::{Inference, Interval, Linear, Method, Outcome, Sides, Test, record};
use permstat_ranks::{Differences, Ranking};

/// The variance that the asymptotic method and the interval of an [`OrrdRankSum`] test use.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum OrrdRankSumVariant {
    /// Estimated from the data, which allows for errors of ranking. It is liberal with under about twenty sets.
    #[default]
    Calibrated,
    /// That of perfect ranking. It is badly liberal if the ranking is not.
    Perfect,
}

permstat_core::named!(OrrdRankSumVariant, "variant", { Calibrated => "calibrated", Perfect => "perfect" });

record! {
    /// The other values of an [`OrrdRankSum`] test.
    pub struct OrrdRankSumDetails {
        /// σ², where the variance of T is M³σ²/2 for M units in each group.
        pub sigma2: f64,
        /// T in standard deviations from its mean, M²/2.
        pub z: f64,
    }
}

/// The rank-sum test for units that were ranked by judgment within sets before treatment (Sun & Ozturk 2016).
///
/// In half the sets some of the judgment ranks get the control, which is the first group, and the others the treatment;
/// the other half have the opposite allocation. T counts the pairs in which the treated value is the larger, a tie as ½, so
/// `Greater` and the estimate mean treatment minus control. The exact and resample methods exchange the allocations of
/// whole sets, and hold whatever the errors of ranking. The interval is always two-sided and asymptotic.
///
/// ```
/// use permstat_groups::{Grouping, Groups, Inference, OrrdRankSum};
///
/// let treated = Grouping::from_labels([0, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 0]);
/// let groups = Groups::new(&[1.0, 7.0, 4.5, 3.0, 1.5, 6.0, 5.0, 4.0, 0.5, 8.0, 3.5, 2.5], &treated)?;
/// let (sets, ranks) = (Grouping::from_sizes(&[2; 6]), Grouping::from_labels([1, 2].repeat(6)));
/// let outcome = OrrdRankSum::new(&groups, &sets, &ranks).test(&Inference::exact())?;
/// assert_eq!(outcome.p_value()?.value(), 0.1);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct OrrdRankSum<'a> {
    groups: &'a Groups<'a>,
    sets: &'a Grouping,
    ranks: &'a Grouping,
    variant: OrrdRankSumVariant,
}

impl<'a> OrrdRankSum<'a> {
    /// For two `groups`, with each observation's set and its judgment rank there.
    pub fn new(groups: &'a Groups<'a>, sets: &'a Grouping, ranks: &'a Grouping) -> Self {
        Self { groups, sets, ranks, variant: OrrdRankSumVariant::Calibrated }
    }

    /// Sets the variance.
    #[must_use]
    pub fn variant(mut self, variant: OrrdRankSumVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The data are not such a design, or the asymptotic method meets a calibrated variance that is not positive.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<OrrdRankSumDetails>> {
        check::exactly(2, "groups", self.groups.count())?;
        let cells = self.sets.crossed(self.ranks)?;
        cells.check_balanced(self.groups.n(), 1)?;
        check::exactly(1, "units of each rank in a set", cells.sizes()[0])?;
        let units = cells.members().concat();
        let codes = self.groups.grouping().codes();
        let sets: Vec<&[usize]> = units.chunks(self.ranks.count()).collect();
        let allocations = self.allocations(&sets)?;
        let signs: Vec<f64> = sets[0].iter().map(|&unit| 1.0 - 2.0 * codes[unit] as f64).collect();

        let doubled = Ranking::new(self.groups.values())?.doubled();
        let score = |set: &&[usize]| set.iter().zip(&signs).map(|(&unit, &sign)| -sign as i64 * doubled[unit]).sum();
        let shape = Linear::two_sample(&Scaled::from_integers(sets.iter().map(score).collect()), &allocations)?;
        let m = self.groups.n() as f64 / 2.0;
        let statistic =
            self.groups.grouping().split(doubled.iter())[1].iter().map(|&&rank| rank as f64 / 2.0).sum::<f64>()
                - m * (m + 1.0) / 2.0;
        let sigma2 = match self.variant {
            OrrdRankSumVariant::Perfect => Ok(perfect_variance(&signs)),
            OrrdRankSumVariant::Calibrated => self.calibrated_variance(&sets, &signs, inference),
        };
        let known = unless_cancelled(sigma2.clone())?.unwrap_or(f64::NAN);
        let deviation = (m.powi(3) * known / 2.0).sqrt();
        let z = (statistic - m * m / 2.0) / deviation;
        let asymptotic = |tail| sigma2.clone().map(|_| Normal.tail(z, tail));
        let verdict = Test::new(&shape, Sides::Both).formula(Method::Asymptotic, asymptotic).run(inference)?;

        let samples = self.groups.samples();
        let labels = self.groups.labels();
        let level = inference.confidence_level()?;
        let differences = Differences::new(&samples[1], &samples[0])?;
        let skipped = (m * m / 2.0 - 0.5 - Normal.upper_quantile((1.0 - level) / 2.0) * deviation).floor();
        let end = |rank: f64| differences.smallest(rank as u64).filter(|_| skipped >= 0.0).unwrap_or(f64::NAN);
        let relation = verdict.alternative().choose("differs from", "tends to be above", "tends to be below");
        Ok(Outcome::new(
            format!("Rank-sum test of {} in ranked sets", self.groups.name()),
            self.groups.n(),
            OrrdRankSumDetails { sigma2: known, z },
        )
        .with_statistic("T", statistic)
        .with_claim(format!("{} {relation} {}", labels[1], labels[0]))
        .with_verdict(verdict)
        .with_estimate(format!("shift, {} minus {}", labels[1], labels[0]), differences.median())
        .with_interval(
            inference.settings().intervals.then(|| Interval::new(end(skipped + 1.0), end(m * m - skipped), level)),
        )
        .with_warning(sigma2.as_ref().err().map(|error| format!("no interval: {error}"))))
    }

    /// Whether each set has the first set's allocation or the opposite one.
    fn allocations(&self, sets: &[&[usize]]) -> Result<Grouping> {
        let codes = self.groups.grouping().codes();
        let allocation = |(set, label): (&&[usize], &String)| match set
            .iter()
            .zip(sets[0])
            .filter(|&(&a, &b)| codes[a] != codes[b])
            .count()
        {
            0 => Ok(0),
            differing if differing == set.len() => Ok(1),
            _ => {
                Err(Error::data(format!("set '{label}' has neither the allocation of the first set nor its opposite")))
            }
        };
        let allocations =
            Grouping::from_codes(sets.iter().zip(self.sets.labels()).map(allocation).collect::<Result<_>>()?, [0, 1])?;
        check::exactly(allocations.sizes()[0], "sets with the opposite allocation", allocations.sizes()[1])
            .map(|()| allocations)
    }

    fn calibrated_variance(&self, sets: &[&[usize]], signs: &[f64], inference: &Inference) -> Result<f64> {
        check::at_least(4, "sets for the calibrated variance", sets.len())?;
        let size = signs.len() as f64;
        let count = sets.len() as f64;
        inference.settings().limits.admit("the calibrated variance", Cost::new(3.0 * (size * count).powi(2), 0.0))?;
        let medians: Vec<f64> = self.groups.samples().iter().map(|sample| describe::median(sample)).collect();
        let centered: Vec<f64> = self
            .groups
            .values()
            .iter()
            .zip(self.groups.grouping().codes())
            .map(|(&value, &group)| decimal::difference(value, medians[group]))
            .collect();
        let below = |unit: usize, set: &[usize]| {
            set.iter()
                .map(|&other| {
                    f64::from(centered[other] < centered[unit]) + f64::from(centered[other] <= centered[unit])
                })
                .sum::<f64>()
                / 2.0
        };
        // Twice the sum over i < j of sᵢ sⱼ aᵢ aⱼ.
        let crossed = |values: &[f64]| {
            values.iter().zip(signs).map(|(value, sign)| value * sign).sum::<f64>().powi(2)
                - values.iter().map(|value| value * value).sum::<f64>()
        };

        let mut means = vec![0.0; signs.len()];
        let mut triples = 0.0;
        for (at, set) in sets.iter().enumerate() {
            inference.settings().limits.poll("the calibrated variance")?;
            let mut totals = vec![0.0; signs.len()];
            for other in sets[..at].iter().chain(&sets[at + 1..]) {
                let counts: Vec<f64> = set.iter().map(|&unit| below(unit, other)).collect();
                totals.iter_mut().zip(&counts).for_each(|(total, count)| *total += count);
                triples -= crossed(&counts);
            }
            means.iter_mut().zip(&totals).for_each(|(mean, total)| *mean += total / (count * (count - 1.0) * size));
            triples += crossed(&totals);
        }
        let covariances = triples / (count * (count - 1.0) * (count - 2.0) * size * size) - crossed(&means);
        let variance = 4.0 / size * (size / 3.0 - means.iter().map(|mean| mean * mean).sum::<f64>() + covariances);
        if variance > 1e-12 { Ok(variance) } else { Err(Error::data("the calibrated variance is not positive")) }
    }
}

/// From the covariances of uniform order statistics, min(i, j)(H + 1 − max(i, j)) / ((H + 1)²(H + 2)).
fn perfect_variance(signs: &[f64]) -> f64 {
    let size = signs.len() as f64;
    let mut lower = 0.0;
    let mut total = 0.0;
    for (rank, sign) in (1..).map(f64::from).zip(signs) {
        total += sign * (size + 1.0 - rank) * (2.0 * lower + sign * rank);
        lower += sign * rank;
    }
    4.0 / size * total / ((size + 1.0).powi(2) * (size + 2.0))
}
