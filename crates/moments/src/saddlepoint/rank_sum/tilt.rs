//! The double saddlepoint of a sum of scores that are chosen from several spans, so many from each.
//!
//! Let each place be chosen independently, with the log odds θ · score + φ, where each span has its own φ. Given the
//! spans' counts, that is the true law tilted by θ. The tilts that put the means of the sum and of the counts at their
//! targets minimise a convex function, whose Hessian has entries only on its diagonal and in the row of θ.
//!
//! The sum over places runs over bins, each of which stands for its scores by two points with their mean and variance.
//! A bin is halved when the tilt grows too steep for that, so a step takes about the same time for any size of sample.

use std::f64::consts::TAU;

use permstat_core::Probability;

use super::spans::{SpanId, Spans};
use crate::saddlepoint::formula::{MOST_STEPS, lugannani_rice, on_lattice};
use crate::{Law, Normal};

/// A bin holds at least so many times its largest block. Its scores are then nearly uniform, and hide no lattice.
const BLOCKS_IN_BIN: i64 = 12;

/// Over a bin in which the log odds rise by x, two points miss the objective by about variance · x⁴ / 4,300. That
/// product may be this large.
const MOST_QUARTIC: f64 = 2.0;

/// They miss the bin's curvature by about x² / 30 of it. So x stays below 1, unless variance · x² is below this.
const SLIGHT_CURVATURE: f64 = 0.02;

/// A step may change the log odds across a span by this much, or else double the tilt.
const LONGEST_STEP: f64 = 4.0;

/// The minimum is found when Newton's decrement is below this. The last step is still applied.
const SETTLED: f64 = 1e-6;

/// Below this decrement the gain may be lost in rounding, and the step is taken untested.
const NEAR_MINIMUM: f64 = 1e-2;

/// A step that has been halved so often without any gain is given up.
const MOST_HALVINGS: usize = 40;

/// For a signed root smaller than this the formula is nearly 0/0, and its limit takes over.
const CENTER: f64 = 0.03;

/// So many places `chosen` at random from a span of several blocks: neither none nor all.
#[derive(Debug, Clone, Copy)]
pub(super) struct Draw {
    pub(super) span: SpanId,
    pub(super) chosen: i64,
}

/// One block, or a span whose scores are nearly uniform.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bin {
    span: SpanId,
    count: f64,
    /// The mean score, less that of the whole draw.
    pub(super) offset: f64,
    /// The distance of its two points from that; 0 for a block.
    pub(super) spread: f64,
    /// For each point, the tilted chance that one of its places is chosen, and the variance of their count.
    chances: [f64; 2],
    pub(super) variances: [f64; 2],
}

impl Bin {
    fn points(&self) -> [f64; 2] {
        [self.offset - self.spread, self.offset + self.spread]
    }
}

/// A draw under the tilt.
#[derive(Debug, Clone)]
pub(super) struct Tilted {
    pub(super) bins: Vec<Bin>,
    count: f64,
    chosen: f64,
    /// φ: the log odds at the mean score.
    level: f64,
    /// The mean of its count, less `chosen`.
    excess: f64,
    /// The variance of its count.
    pub(super) weight: f64,
    /// The slope of its sum on its count.
    slope: f64,
    /// The variance of its sum, given its count.
    pub(super) variance: f64,
}

impl Tilted {
    /// The mean number of the chosen whose score is above this `offset` from the draw's mean score.
    pub(super) fn chosen_above(&self, offset: f64) -> f64 {
        let points = self.bins.iter().flat_map(|bin| [0, 1].map(|at| (bin.points()[at], bin.count * bin.chances[at])));
        points.filter(|&(point, _)| point > offset).map(|(_, twice)| twice / 2.0).sum()
    }

    fn untilted_weight(&self) -> f64 {
        self.chosen * (1.0 - self.chosen / self.count)
    }

    fn new(spans: &mut Spans, draw: Draw) -> Self {
        let span = spans.get(draw.span);
        let center = span.center;
        let count = span.count() as f64;
        let chosen = draw.chosen as f64;
        let mut bins = Vec::with_capacity(8);
        cover(spans, draw.span, center, &mut bins);
        let level = (chosen / (count - chosen)).ln();
        Self { bins, count, chosen, level, excess: 0.0, weight: 0.0, slope: 0.0, variance: 0.0 }
    }

    /// Updates all that follows from the `tilt` and the level. It returns the draw's part of the objective, and the mean
    /// of its sum of offsets.
    fn evaluate(&mut self, tilt: f64) -> (f64, f64) {
        let mut value = -self.level * self.chosen;
        let mut mean = 0.0;
        let mut covariance = 0.0;
        self.excess = -self.chosen;
        self.weight = 0.0;
        for bin in &mut self.bins {
            let points = bin.points();
            let low = Logistic::at(tilt * points[0] + self.level);
            let high = if tilt * bin.spread == 0.0 { low } else { Logistic::at(tilt * points[1] + self.level) };
            let half = bin.count / 2.0;
            bin.chances = [low.chance, high.chance];
            bin.variances = [half * low.variance, half * high.variance];
            value += half * (low.cumulant + high.cumulant);
            mean += half * (low.chance * points[0] + high.chance * points[1]);
            covariance += bin.variances[0] * points[0] + bin.variances[1] * points[1];
            self.excess += half * (low.chance + high.chance);
            self.weight += bin.variances[0] + bin.variances[1];
        }
        self.slope = covariance / self.weight;
        let squares = |bin: &Bin| [0, 1].map(|at| bin.variances[at] * (bin.points()[at] - self.slope).powi(2));
        self.variance = self.bins.iter().flat_map(squares).sum();
        (value, mean)
    }

    /// Halves the bins that are too wide for the `tilt`, and returns whether there was one.
    fn refine(&mut self, spans: &mut Spans, tilt: f64) -> bool {
        let before = self.bins.len();
        let mut at = 0;
        while let Some(&bin) = self.bins.get(at) {
            // Scores are doubled ranks, so a bin is twice as wide as it has places.
            let rise = 2.0 * tilt.abs() * bin.count;
            let is_too_wide = || {
                let nearest_to_even_odds = ((tilt * bin.offset + self.level).abs() - rise / 2.0).max(0.0);
                let variance = bin.count * (-nearest_to_even_odds).exp().min(0.25);
                variance * rise.powi(4) > MOST_QUARTIC || (rise > 1.0 && variance * rise * rise > SLIGHT_CURVATURE)
            };
            if bin.spread > 0.0 && is_too_wide() {
                let center = spans.get(bin.span).center - bin.offset as i64;
                self.bins.swap_remove(at);
                for half in spans.halves(bin.span) {
                    cover(spans, half, center, &mut self.bins);
                }
            } else {
                at += 1;
            }
        }
        self.bins.len() > before
    }

    /// The third and the fourth cumulant of its sum, given its count, to first order.
    fn cumulants(&self) -> (f64, f64) {
        /// The fourth moment of a uniform law exceeds that of two points by this, in units of the variance squared.
        const WITHIN_BIN: f64 = 0.8;

        let mut third = 0.0;
        let mut fourth = 0.0;
        let mut with_count = 0.0;
        for (bin, at) in self.bins.iter().flat_map(|bin| [(bin, 0), (bin, 1)]) {
            let chance = bin.chances[at];
            let deviation = bin.points()[at] - self.slope;
            let skew = bin.variances[at] * (1.0 - 2.0 * chance) * deviation * deviation;
            let power = deviation.powi(4) + WITHIN_BIN * bin.spread.powi(4);
            with_count += skew;
            third += skew * deviation;
            fourth += bin.variances[at] * (1.0 - 6.0 * chance * (1.0 - chance)) * power;
        }
        (third, fourth - 3.0 * with_count * with_count / self.weight)
    }
}

/// Appends the bins that make up a span. Their offsets are from `center`.
fn cover(spans: &mut Spans, id: SpanId, center: i64, bins: &mut Vec<Bin>) {
    let span = spans.get(id);
    if span.is_one_block() || span.widest * BLOCKS_IN_BIN <= span.count() {
        let offset = (span.center - center) as f64;
        let count = span.count() as f64;
        bins.push(Bin { span: id, count, offset, spread: span.spread, chances: [0.0; 2], variances: [0.0; 2] });
    } else {
        spans.halves(id).into_iter().for_each(|half| cover(spans, half, center, bins));
    }
}

/// The mean of e^(−uz) over z > 0, for the `steepness` u and a standardized law with this `skewness` (Robinson 1982).
fn edgeworth_factor(steepness: f64, skewness: f64) -> f64 {
    /// Beyond this the terms of the skewness cancel to less than their rounding.
    const STEEP: f64 = 30.0;

    let density = 1.0 / TAU.sqrt();
    if steepness > STEEP {
        return density / steepness;
    }
    let square = steepness * steepness;
    let of_normal = (square / 2.0).exp() * Normal.upper_tail(steepness).value();
    of_normal - skewness / 6.0 * (square * steepness * of_normal - (square - 1.0) * density)
}

/// Whether one place is chosen, at some log odds.
#[derive(Clone, Copy)]
struct Logistic {
    chance: f64,
    variance: f64,
    /// ln(1 + odds).
    cumulant: f64,
}

impl Logistic {
    fn at(log_odds: f64) -> Self {
        let odds_of_rarer = (-log_odds.abs()).exp();
        let likelier = 1.0 / (1.0 + odds_of_rarer);
        let rarer = odds_of_rarer * likelier;
        let chance = if log_odds > 0.0 { likelier } else { rarer };
        Self { chance, variance: rarer * likelier, cumulant: log_odds.max(0.0) - likelier.ln() }
    }
}

/// The law of the sum of some draws, tilted so that its mean is at a target.
#[derive(Debug)]
pub(super) struct Saddle {
    pub(super) draws: Vec<Tilted>,
    /// θ.
    pub(super) tilt: f64,
    /// How far the objective is below its untilted value.
    fall: f64,
    /// Whether the minimum was found.
    pub(super) is_settled: bool,
    /// The target, less the untilted mean.
    target: f64,
    value: f64,
    /// The mean of the sum less the target, once the counts are at theirs.
    excess: f64,
}

impl Saddle {
    /// The `target` must be strictly between the least and the greatest sum.
    pub(super) fn find(spans: &mut Spans, draws: &[Draw], target: f64) -> Self {
        let mean: i64 = draws.iter().map(|draw| draw.chosen * spans.get(draw.span).center).sum();
        let draws = draws.iter().map(|&draw| Tilted::new(spans, draw)).collect();
        let target = target - mean as f64;
        let mut saddle = Self { draws, tilt: 0.0, fall: 0.0, is_settled: false, target, value: 0.0, excess: 0.0 };
        saddle.evaluate();
        let untilted = saddle.value;
        saddle.is_settled = saddle.minimise(spans);
        saddle.fall = (untilted - saddle.value).max(0.0);
        saddle
    }

    /// The variance of the tilted sum.
    pub(super) fn variance(&self) -> f64 {
        self.draws.iter().map(|draw| draw.variance).sum()
    }

    /// The logarithm of what undoes the tilt at the target. It is about Chernoff's bound on the tail beyond.
    pub(super) fn ln_bound(&self) -> f64 {
        // A count is at its mean with the chance 1/√(2π · variance), but at most surely.
        let to_tilted = |draw: &Tilted| draw.untilted_weight() / draw.weight.max(1.0 / TAU);
        (self.draws.iter().map(to_tilted).product::<f64>().ln() / 2.0 - self.fall).min(0.0)
    }

    /// The tail beyond the target, in the direction of the tilt, and the relative error that the law's shape suggests.
    /// The target is midway between two points of a lattice with this `step`.
    pub(super) fn outer_tail(&self, step: f64) -> (Probability, f64) {
        let variance = self.variance();
        let cumulants = self.draws.iter().map(Tilted::cumulants);
        let (third, fourth) = cumulants.fold((0.0, 0.0), |sums, own| (sums.0 + own.0, sums.1 + own.1));
        let skewness = self.tilt.signum() * third / (variance * variance.sqrt());
        let kurtosis = fourth / (variance * variance);
        // The first term that the formula leaves out. Under a rare and long jump its two parts can cancel, but not those of
        // the one after it.
        let next_term = (kurtosis / 8.0 - 5.0 * skewness * skewness / 24.0).abs().max((kurtosis / 8.0).powi(2));
        let root = (2.0 * self.fall).sqrt();
        if root < CENTER {
            return (Normal.upper_tail(root + skewness / 6.0), next_term);
        }
        let to_untilted: f64 = self.draws.iter().map(|draw| draw.weight / draw.untilted_weight()).product();
        let scaled_tilt = on_lattice(self.tilt.abs(), step / 2.0) * (variance * to_untilted).sqrt();
        let tail = lugannani_rice(root, scaled_tilt);

        // That formula takes the law to bend evenly on the way to the target. Where it does not, as when all the chosen
        // are in one cluster, it disagrees with an expansion that looks only at the tilted law.
        let steepness = self.tilt.abs() * variance.sqrt();
        let local = edgeworth_factor(steepness, skewness) * steepness / scaled_tilt;
        let disagreement = (local * (-self.fall - tail.ln()).exp() - 1.0).abs();
        (tail, next_term.max(disagreement))
    }

    fn evaluate(&mut self) {
        self.value = -self.tilt * self.target;
        self.excess = -self.target;
        for draw in &mut self.draws {
            let (value, mean) = draw.evaluate(self.tilt);
            self.value += value;
            self.excess += mean - draw.slope * draw.excess;
        }
    }

    /// Takes damped Newton steps, and returns whether they settled.
    fn minimise(&mut self, spans: &mut Spans) -> bool {
        let width = 2.0 * self.draws.iter().map(|draw| draw.count).fold(0.0, f64::max);
        let mut level_steps = Vec::with_capacity(self.draws.len());
        for _ in 0..MOST_STEPS {
            let tilt_step = -self.excess / self.variance();
            level_steps.clear();
            level_steps.extend(self.draws.iter().map(|draw| -draw.excess / draw.weight - draw.slope * tilt_step));
            let of_counts: f64 = self.draws.iter().map(|draw| draw.excess * draw.excess / draw.weight).sum();
            let decrement = of_counts - self.excess * tilt_step;
            if !decrement.is_finite() {
                return false;
            } else if decrement < SETTLED {
                self.tilt += tilt_step;
                self.value -= decrement / 2.0;
                return true;
            }

            let before = self.value;
            let mut share = (self.tilt.abs().max(LONGEST_STEP / width) / tilt_step.abs()).min(1.0);
            self.advance(share, tilt_step, &level_steps);
            let mut halvings = 0;
            while !(self.value < before || decrement < NEAR_MINIMUM) {
                halvings += 1;
                if halvings > MOST_HALVINGS {
                    return false;
                }
                share /= 2.0;
                self.advance(-share, tilt_step, &level_steps);
            }
            let refined = self.draws.iter_mut().map(|draw| draw.refine(spans, self.tilt));
            if refined.filter(|&has_changed| has_changed).count() > 0 {
                self.evaluate();
            }
        }
        false
    }

    fn advance(&mut self, share: f64, tilt_step: f64, level_steps: &[f64]) {
        self.tilt += share * tilt_step;
        self.draws.iter_mut().zip(level_steps).for_each(|(draw, step)| draw.level += share * step);
        self.evaluate();
    }
}
