//! How many of the best scores to keep.

use permstat_core::{Error, Result, Tolerance, check, describe};

/// The rule by which a [`DcorScreen`](crate::DcorScreen) selects features, given the scores s₁ ≥ s₂ ≥ ….
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Keep {
    /// This many.
    Best(usize),
    /// Those strictly above this score.
    Above(f64),
    /// The first m, where sₘ/sₘ₊₁ is largest among the positive scores.
    Ratio,
    /// Those before the knot of the best broken line through the scores.
    Changepoint,
}

permstat_core::parsed!(Keep, "keep", { Ratio => "ratio", Changepoint => "changepoint" });

impl Keep {
    pub(super) fn count(self, sorted: &[f64]) -> Result<usize> {
        Ok(match self {
            Self::Best(0) => return Err(Error::setting("keep", "must be at least 1")),
            Self::Best(count) => count.min(sorted.len()),
            Self::Above(threshold) => {
                check::number("threshold", threshold)?;
                sorted.iter().filter(|&&score| score - threshold > Tolerance::SCORE.of(threshold.abs())).count()
            }
            Self::Ratio => {
                let positive = &sorted[..sorted.partition_point(|&score| score > 0.0)];
                let ratios = positive.windows(2).map(|pair| pair[0] / pair[1]);
                first_largest(&ratios.collect::<Vec<_>>(), Tolerance::SCORE.share()).map_or(positive.len(), |at| at + 1)
            }
            Self::Changepoint => {
                check::at_least(4, "features for a changepoint", sorted.len())?;
                changepoint(sorted)
            }
        })
    }
}

fn first_largest(values: &[f64], slack: f64) -> Option<usize> {
    let largest = values.iter().copied().reduce(f64::max)?;
    values.iter().position(|&value| value >= largest - slack)
}

/// The number of scores before the knot, in O(K): a hinge takes (e′h)²/|h|² from the residuals e of the straight
/// line, where h is the part of the hinge that is orthogonal to that line.
fn changepoint(scores: &[f64]) -> usize {
    let count = scores.len() as f64;
    let middle = (count - 1.0) / 2.0;
    let spread = count * (count * count - 1.0) / 12.0;
    let mut residuals = describe::centered(scores);
    let slope = residuals.iter().enumerate().map(|(t, score)| (t as f64 - middle) * score).sum::<f64>() / spread;
    residuals.iter_mut().enumerate().for_each(|(t, score)| *score -= slope * (t as f64 - middle));
    // A hinge to the left and one to the right differ by a straight line, and the shorter of them does not cancel.
    let hinges = |residuals: &mut dyn Iterator<Item = &f64>| -> Vec<f64> {
        let extend = |(sum, product): &mut (f64, f64), residual: &f64| {
            *sum += residual;
            *product += *sum;
            Some(*product)
        };
        residuals.scan((0.0, 0.0), extend).collect()
    };
    let left = hinges(&mut residuals.iter());
    let right = hinges(&mut residuals.iter().rev());
    let gain = |before: usize| {
        let after = scores.len() - 1 - before;
        let (m, product) =
            if before <= after { (before as f64, left[before - 1]) } else { (after as f64, right[after - 1]) };
        let sum = m * (m + 1.0) / 2.0;
        let squares = m * (m + 1.0) * (2.0 * m + 1.0) / 6.0;
        product * product / (squares - sum * sum / count - (squares + (middle - m) * sum).powi(2) / spread)
    };
    let gains: Vec<f64> = (1..scores.len() - 1).map(gain).collect();
    first_largest(&gains, Tolerance::SCORE.of(describe::sum_of_squares(scores))).map_or(1, |at| at + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_knot_of_a_broken_line_is_found() {
        for (count, before) in [(4, 1), (4, 2), (30, 7), (30, 26), (100_000, 3)] {
            let scores: Vec<f64> = (0..count).map(|t| f64::from(before - t).max(0.0) - 1e-6 * f64::from(t)).collect();
            assert_eq!(Keep::Changepoint.count(&scores), Ok(before as usize));
        }
    }

    #[test]
    fn rounding_lifts_no_score_above_a_threshold() {
        assert_eq!(Keep::Above(0.3).count(&[0.31, 0.1 + 0.2, 0.2]), Ok(1));
    }

    #[test]
    fn a_ratio_needs_positive_scores() {
        assert_eq!(Keep::Ratio.count(&[9.0, 8.0, 2.0, 1.0, 0.0]), Ok(2));
        assert_eq!(Keep::Ratio.count(&[9.0, 0.0, -1.0]), Ok(1));
    }
}
