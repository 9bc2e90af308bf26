//! The saddlepoint of Kendall's S, and its departure from the normal law.

use std::collections::BTreeMap;

use permstat_core::{Center, Cost, Limits, Probability, Region, Result, Tail};
use permstat_moments::tilting::{self, Cumulant, IndependentSum, Side, TiedConcordance, UntiedConcordance};
use permstat_moments::{Departure, Profile};
use permstat_ranks::{Concordance, Ties};

use super::PairWeights;
use super::ratio::Ratio;
use crate::shapes::sphere::scored;
use crate::shapes::tilted::about_zero;

/// A variable's ties are ignored if they take less than this share of the variance of its ranks.
const SLIGHT_TIES: f64 = 1e-3;

/// In large samples S is a multiple of the sum of the products of the midranks (Hájek's projection).
pub(super) fn departure(strata: &[Concordance]) -> Departure {
    Departure::linear(strata.iter().map(|pairs| {
        (
            Profile::of_ranks(pairs.x_margin().sizes()).scaled(1.0 / pairs.n() as f64),
            Profile::of_ranks(pairs.y_margin().sizes()),
            1.0,
        )
    }))
}

/// Likewise for a sum with `weights`, where each of the `strata` has the sizes of its groups and its ties. A group's
/// score is then the weighted number of observations before it, less that after it.
pub(super) fn departure_of_weighted(weights: &PairWeights, strata: &[(Vec<u64>, Ties)]) -> Departure {
    Departure::linear(strata.iter().map(|(sizes, ties)| {
        let present: Vec<usize> = (0..sizes.len()).filter(|&group| sizes[group] > 0).collect();
        let score = |&v: &usize| {
            let partners = present.iter().filter(|&&u| u != v);
            let signed =
                |&u: &usize| if u < v { weights.get(u, v) } else { -weights.get(v, u) } as f64 * sizes[u] as f64;
            partners.map(signed).sum::<f64>() / ties.n() as f64
        };
        let scores: Vec<f64> = present.iter().map(score).collect();
        let counts: Vec<f64> = present.iter().map(|&group| sizes[group] as f64).collect();
        (Profile::of(&scored(&scores, &counts)), Profile::of_ranks(ties.sizes()), 1.0)
    }))
}

/// The saddlepoint of the `observed` S, or of the `ratio` if that orders the arrangements.
pub(super) fn saddlepoint(
    strata: &[Concordance],
    observed: i128,
    ratio: Option<Ratio>,
    tail: Tail,
    limits: &Limits,
) -> Result<Probability> {
    let Some(ratio) = ratio.filter(|_| observed != 0) else {
        let law = generating(strata, 0.0, limits)?;
        let is_untied = |pairs: &Concordance| !pairs.x_margin().any() || !pairs.y_margin().any();
        return about_zero(&law, observed as f64, if strata.iter().all(is_untied) { 2.0 } else { 0.0 }, tail);
    };
    // The ratio reaches g where S − g × slope × (the ties on both, less their mean) reaches g × the mean denominator.
    let mean_ties = |pairs: &Concordance| {
        pairs.x_margin().tied_pairs() as f64 * pairs.y_margin().tied_pairs() as f64 / pairs.pairs().max(1) as f64
    };
    let (denominator, slope) = ratio.denominator_at(strata.iter().map(mean_ties).sum());
    let beyond = |side, g: f64| {
        let sign = if side == Side::Upper { 1.0 } else { -1.0 };
        tilting::tail(&generating(strata, g * slope, limits)?, side, sign * g * denominator, 0.0, Probability::ZERO)
    };
    Region::new(tail, 0, Center::ZERO)?;
    let g = ratio.observed();
    match tail {
        Tail::Upper => beyond(Side::Upper, g),
        Tail::Lower => beyond(Side::Lower, g),
        Tail::Both(_) => Ok(beyond(Side::Upper, g.abs())? + beyond(Side::Lower, -g.abs())?),
    }
}

/// The function of S less `tie_weight` times the pairs that are tied on both variables.
fn generating(strata: &[Concordance], tie_weight: f64, limits: &Limits) -> Result<IndependentSum> {
    let mut kinds = BTreeMap::new();
    for pairs in strata.iter().filter(|pairs| pairs.variance() > 0.0) {
        kinds.entry([pairs.x_margin().sizes(), pairs.y_margin().sizes()]).or_insert((pairs, 0.0)).1 += 1.0;
    }
    let mut sum = IndependentSum::default();
    for (pairs, copies) in kinds.into_values() {
        let x = pairs.x_margin();
        let y = pairs.y_margin();
        let (less_tied, more_tied) = if x.correction() >= y.correction() { (x, y) } else { (y, x) };
        let term: Box<dyn Cumulant> = if less_tied.correction() > 1.0 - SLIGHT_TIES && tie_weight == 0.0 {
            Box::new(UntiedConcordance::new(more_tied.sizes()))
        } else {
            Box::new(TiedConcordance::new(x.sizes(), y.sizes(), pairs.variance(), tie_weight))
        };
        sum.add(term, copies);
    }
    limits.admit("the saddlepoint", Cost::new(sum.work(), 0.0)).map(|_| sum)
}
