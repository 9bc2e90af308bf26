//! Spearman's correlation between a response and the order of its groups.

use permstat_core::{Center, Groups, Region, Result, Tail, Tolerance, TwoSided};
use permstat_moments::{Law, Normal, StudentT};
use permstat_null::caution::{self, Compared};
use permstat_null::{Inference, Interval, Method, Outcome, PValue, Sides, Test, record};
use permstat_ranks::{Ranking, Ties};
use permstat_resample::{Bootstrap, Resampling, Stream};

use super::contrasts::{Contrast, Ranked};
use super::trend::trend_claim;
use crate::layout::check_comparable;
use crate::layout::title;

record! {
    /// The other values of a [`SpearmanTrend`] test.
    pub struct SpearmanTrendDetails {
        /// r √(N − 1), on which the asymptotic p-value rests.
        pub z: f64,
        /// r √((N − 2)/(1 − r²)), which is infinite for a perfect correlation. It needs N > 2.
        pub t: Option<f64>,
        /// The p-value of t on N − 2 degrees of freedom, for the same alternative.
        pub p_t: Option<f64>,
    }
}

/// Tests a monotone trend by the correlation r of the midranks of the response with those of the groups' positions
/// (Shao 2015).
///
/// The default alternative is an increase. The methods are exact, resample, asymptotic and bootstrap. The bootstrap
/// draws from the pooled values for the p-value, and within the groups for a two-sided percentile interval.
///
/// ```
/// use permstat_groups::{Groups, Inference, SpearmanTrend};
///
/// let doses = Groups::from_samples([[1.0, 1.4], [2.9, 3.3], [3.6, 4.0]])?;
/// let outcome = SpearmanTrend::new(&doses).test(&Inference::default())?;
/// assert!((outcome.statistic()? - 0.9562).abs() < 1e-4);
/// assert_eq!(outcome.p_value()?.value(), 1.0 / 90.0);
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct SpearmanTrend<'a> {
    groups: &'a Groups<'a>,
}

impl<'a> SpearmanTrend<'a> {
    /// The test of `groups`, in their order.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self { groups }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two groups, all values are equal, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<SpearmanTrendDetails>> {
        let groups = self.groups;
        check_comparable(groups)?;
        let correlation = TrendCorrelation::new(groups)?;
        let n = groups.n() as f64;
        let r = correlation.of_samples()(&(0..groups.n()).collect::<Vec<_>>());
        let z = r * (n - 1.0).sqrt();
        let scores = Contrast::Scores(correlation.positions.iter().map(|&rank| rank as f64).collect());
        let shape = Ranked::new(groups, None)?.shape(&scores)?;
        let verdict = Test::new(&*shape, Sides::Ordered)
            .asymptotic(z, Normal)
            .offer(Method::Bootstrap, |tail| correlation.bootstrap(r, tail, &inference.resampling()?))
            .prefer(Method::Asymptotic)
            .run(inference)?;
        let has_interval = verdict.method() == Method::Bootstrap && inference.settings().intervals;
        let interval = has_interval.then(|| correlation.interval(inference)).transpose()?;

        let t = (n > 2.0).then(|| r * ((n - 2.0) / ((1.0 - r) * (1.0 + r))).sqrt());
        let tail = verdict.alternative().tail(TwoSided::Distance);
        let p_t = t.zip(StudentT::new(n - 2.0).ok()).map(|(t, law)| law.tail(t, tail).value());
        Ok(Outcome::new(title("Spearman's test for a trend", groups), groups.n(), SpearmanTrendDetails { z, t, p_t })
            .with_statistic("r", r)
            .with_estimate("rank correlation", r)
            .with_interval(interval)
            .with_warning(caution::unequal_spreads(groups, None, Compared::Ranks))
            .with_claim(trend_claim(groups, verdict.alternative()))
            .with_verdict(verdict))
    }
}

/// The rank correlation of the groups with a sample of the values, drawn with replacement.
struct TrendCorrelation<'a> {
    groups: &'a Groups<'a>,
    ranking: Ranking,
    /// Each group's centred and doubled midrank.
    positions: Vec<i64>,
    /// The sum of their squares over the observations.
    spread: f64,
}

impl<'a> TrendCorrelation<'a> {
    fn new(groups: &'a Groups<'a>) -> Result<Self> {
        let sizes = Ties::from_sizes(groups.sizes().iter().map(|&size| size as u64).collect::<Vec<_>>());
        let positions = sizes.centered_midranks().collect();
        let spread = 4.0 * sizes.sum_of_squares();
        Ok(Self { groups, ranking: Ranking::new(groups.values())?, positions, spread })
    }

    fn work(&self) -> f64 {
        20.0 + 6.0 * self.groups.n() as f64
    }

    /// The function that gives r for the observations drawn in the place of each; 0 if their values are all equal.
    fn of_samples(&self) -> impl FnMut(&[usize]) -> f64 {
        // For each distinct value, how often it is drawn and the sum of the positions that it is drawn for.
        let mut tallies = vec![(0i64, 0i64); self.ranking.ties().distinct()];
        move |sample| {
            tallies.fill((0, 0));
            for (&drawn, &group) in sample.iter().zip(self.groups.grouping().codes()) {
                let (count, positions) = &mut tallies[self.ranking.codes()[drawn] as usize];
                (*count, *positions) = (*count + 1, *positions + self.positions[group]);
            }
            let mut balance = -(sample.len() as i64);
            let mut products = 0i128;
            let mut squares = 0i128;
            for &(count, positions) in &tallies {
                let rank = i128::from(balance + count);
                products += rank * i128::from(positions);
                squares += rank * rank * i128::from(count);
                balance += 2 * count;
            }
            if squares == 0 { 0.0 } else { (products as f64 / (squares as f64 * self.spread).sqrt()).clamp(-1.0, 1.0) }
        }
    }

    fn bootstrap(&self, observed: f64, tail: Tail, resampling: &Resampling) -> Result<PValue> {
        // This refuses the two-sided rules that a tally cannot serve.
        Region::new(tail, 0, Center::ZERO)?;
        let extremity = move |r: f64| match tail {
            Tail::Upper => r,
            Tail::Lower => -r,
            Tail::Both(_) => r.abs(),
        };
        let pooled = &Bootstrap::new(self.groups.n());
        resampling.identify(|| Ok(vec![observed]))?;
        let tally = resampling.tally(self.work(), || {
            let mut correlation = self.of_samples();
            let mut sample = vec![0; self.groups.n()];
            move |stream: &mut Stream| {
                pooled.draw(stream, &mut sample);
                extremity(correlation(&sample)) >= extremity(observed) - Tolerance::FORMULA.share()
            }
        })?;
        Ok(PValue::sampled(tally, resampling.seed_used()).by(Method::Bootstrap))
    }

    fn interval(&self, inference: &Inference) -> Result<Interval> {
        let level = inference.confidence_level()?;
        let resampling = inference.resampling()?.branch(0);
        let replicates =
            Bootstrap::within(self.groups.grouping()).replicates(&resampling, self.work(), || self.of_samples())?;
        let tail = (1.0 - level) / 2.0;
        Ok(Interval::new(replicates.quantile(tail), replicates.quantile(1.0 - tail), level))
    }
}
