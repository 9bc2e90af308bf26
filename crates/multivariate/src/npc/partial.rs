//! The statistic of one response.

use crate::Alternative;

/// The statistic of each response in an [`Npc`](crate::Npc) test. With three or more groups it is F.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Partial {
    /// Student's pooled or one-sample t.
    #[default]
    T,
    /// The difference of the means, or the mean.
    Difference,
    /// That difference over its standard error under the null hypothesis, with the variance of divisor n.
    Z,
    /// √n times the largest correlation of the groups with nondecreasing scores; for ordinal responses, one-sided.
    MaxScore,
}

permstat_core::named!(Partial, "partial", { T => "t", Difference => "difference", Z => "z", MaxScore => "max-score" });

/// Turns a signed statistic so that large values are extreme.
#[inline]
pub(super) fn oriented(statistic: f64, alternative: Alternative) -> f64 {
    alternative.choose(statistic.abs(), statistic, -statistic)
}
