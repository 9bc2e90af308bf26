//! The fitted law of a feature's sum of products: one curve, or a mixture over the partners of a referent.

use permstat_core::{Cost, Limits, Probability, Result, Tolerance, describe};
use permstat_moments::{Curve, Law, Moments, PowerSums};

use super::design::{Design, Feature};

/// The steps that one curve and its tail take.
const CURVE_WORK: f64 = 1e3;

/// Power sums that fall below this share when a value leaves have lost too many digits, and are summed anew.
const CANCELLED: f64 = 0.05;

/// The law that the moments method of [`Mcc`](super::Mcc) fits.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum MccVariant {
    /// One curve with the four moments.
    #[default]
    Plain,
    /// A curve for each partner that the most outlying response can have, in O(n). It is far more accurate where
    /// there is an outlier.
    One,
    /// The same averaged over every response, in O(n²). It is little better than [`Plain`](Self::Plain), because most
    /// of its curves leave the outlier in.
    All,
}

permstat_core::named!(MccVariant, "variant", { Plain => "plain", One => "one", All => "all" });

/// A one-sided tail.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Beyond {
    AtLeast(f64),
    AtMost(f64),
}

impl Beyond {
    fn of(self, law: &impl Law) -> Probability {
        match self {
            Self::AtLeast(threshold) => law.upper_tail(threshold),
            Self::AtMost(threshold) => law.lower_tail(threshold),
        }
    }

    fn widened(self, slack: f64) -> Self {
        match self {
            Self::AtLeast(threshold) => Self::AtLeast(threshold - slack),
            Self::AtMost(threshold) => Self::AtMost(threshold + slack),
        }
    }
}

/// The probability of a `tail` of the feature's sum under the law that `variant` fits.
pub(super) fn fitted(feature: &Feature, variant: MccVariant, tail: Beyond, limits: &Limits) -> Result<Probability> {
    let design = feature.design;
    let referents: Vec<(usize, Classes)> = match variant {
        MccVariant::Plain => return Ok(tail.of(&Curve::four_moments(&feature.moments))),
        MccVariant::One => {
            let place = most_outlying(design);
            vec![(design.strata.partition_point(|places| places.end <= place), vec![(design.y[place], 1.0)])]
        }
        MccVariant::All => design.strata.iter().map(|places| classes(&design.y[places.clone()])).enumerate().collect(),
    };
    mixture(feature, &referents, tail, limits)
}

/// Distinct values with their counts.
type Classes = Vec<(f64, f64)>;

fn classes(values: &[f64]) -> Classes {
    describe::sorted(values).chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as f64)).collect()
}

/// The place of the response that is farthest from the median; among equals, that of the first sample.
fn most_outlying(design: &Design) -> usize {
    let median = describe::median(&design.y);
    let distance = |place: usize| (design.y[place] - median).abs();
    let farthest = (0..design.n()).map(distance).fold(0.0, f64::max);
    let candidates = (0..design.n()).filter(|&place| distance(place) >= Tolerance::COARSE.below(farthest));
    candidates.min_by_key(|&place| design.samples[place]).unwrap_or_default()
}

/// The mean `tail` over the `referents`, which are responses listed by stratum, and over each one's partners there.
fn mixture(feature: &Feature, referents: &[(usize, Classes)], tail: Beyond, limits: &Limits) -> Result<Probability> {
    let design = feature.design;
    let x_in = |stratum: usize| &feature.x[design.strata[stratum].clone()];
    let partners: Vec<Classes> = referents.iter().map(|&(stratum, _)| classes(x_in(stratum))).collect();
    let curves: f64 = referents.iter().zip(&partners).map(|((_, y), x)| y.len() as f64 * x.len() as f64).sum();
    let meter = limits.admit("the mixture of curves", Cost::new(curves * CURVE_WORK, 0.0))?;

    let x_sums: Vec<PowerSums> = (0..design.strata.len()).map(|stratum| PowerSums::of(x_in(stratum))).collect();
    let elsewhere = all_but_each(x_sums.iter().zip(&design.y_sums).map(|(x, y)| Moments::linear(x, y)).collect());
    let count: f64 = referents.iter().flat_map(|(_, responses)| responses).map(|(_, count)| count).sum();
    // A rest that cannot vary is an atom, and rounding must not move it off the threshold.
    let around_atom = tail.widened(Tolerance::COARSE.of(feature.moments.variance().sqrt()));
    let mut total = Probability::ZERO;
    for (&(stratum, ref responses), partners) in referents.iter().zip(&partners) {
        let all_x = x_in(stratum);
        let all_y = &design.y[design.strata[stratum].clone()];
        let x_rests: Vec<PowerSums> = partners.iter().map(|&(x, _)| without(x, all_x, &x_sums[stratum])).collect();
        for &(y, y_count) in responses {
            meter.advance(partners.len() as f64 * CURVE_WORK)?;
            let y_rest = without(y, all_y, &design.y_sums[stratum]);
            for (&(x, x_count), x_rest) in partners.iter().zip(&x_rests) {
                let moments = (Moments::linear(x_rest, &y_rest) + elsewhere[stratum]).affine(1.0, x * y);
                let tail = if moments.variance() > 0.0 { tail } else { around_atom };
                let weight = y_count / count * x_count / all_x.len() as f64;
                total = total + tail.of(&Curve::four_moments(&moments)).times(weight);
            }
        }
    }
    Ok(total)
}

/// For each of the independent `parts`, the moments of the sum of the others.
fn all_but_each(parts: Vec<Moments>) -> Vec<Moments> {
    let nothing: Moments = std::iter::empty().sum();
    let running = |sum: &mut Moments, part: &Moments| Some(std::mem::replace(sum, *sum + *part));
    let after: Vec<Moments> = parts.iter().rev().scan(nothing, running).collect();
    parts.iter().scan(nothing, running).zip(after.into_iter().rev()).map(|(before, after)| before + after).collect()
}

/// The power sums of `values`, which are `sums`, with one copy of `value` taken out.
fn without(value: f64, values: &[f64], sums: &PowerSums) -> PowerSums {
    let rest = sums.without(value);
    if rest.fourth > CANCELLED * sums.fourth {
        return rest;
    }
    let place = values.iter().position(|&other| other == value);
    PowerSums::of_counted(values.iter().enumerate().map(|(at, &other)| (other, f64::from(Some(at) != place))))
}
