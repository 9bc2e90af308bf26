//! The ways to join partial tests, and to adjust them.

use permstat_moments::{Law, Normal};
use permstat_resample::vectorized;

/// How partial statistics U, or their p-values P, are joined into one statistic that is large when any is extreme.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Combine {
    /// −2 Σ ln P: a good choice where nothing is known of the effects.
    #[default]
    Fisher,
    /// The sum of the upper normal quantiles of P, which is kept below 1 − 1/(2M): for many small effects.
    Liptak,
    /// 1 − min P: for one large effect.
    Tippett,
    /// Σ U.
    Sum,
    /// max U.
    Max,
    /// Σ U |U|.
    Squares,
}

permstat_core::named!(Combine, "combine", {
    Fisher => "fisher",
    Liptak => "liptak",
    Tippett => "tippett",
    Sum => "sum",
    Max => "max",
    Squares => "squares",
});

impl Combine {
    /// Whether this joins p-values, for which each statistic must be ranked over all the arrangements.
    pub fn uses_p_values(self) -> bool {
        matches!(self, Self::Fisher | Self::Liptak | Self::Tippett)
    }

    /// The combination of no tests.
    pub(super) fn empty(self) -> f64 {
        if self.is_maximum() { f64::NEG_INFINITY } else { 0.0 }
    }

    /// Joins one more test into each of `combined`. Its `values` are P or U, as this uses; there are `count` arrangements.
    pub(super) fn join(self, combined: &mut [f64], values: &[f64], count: u64) {
        let pairs = combined.iter_mut().zip(values);
        let below_one = 1.0 - 0.5 / count as f64;
        vectorized(
            #[inline(always)]
            || match self {
                Self::Fisher => pairs.for_each(|(sum, p)| *sum -= 2.0 * p.ln()),
                Self::Liptak => pairs.for_each(|(sum, p)| *sum += Normal.upper_quantile(p.min(below_one))),
                Self::Tippett => pairs.for_each(|(most, p)| *most = most.max(1.0 - p)),
                Self::Sum => pairs.for_each(|(sum, u)| *sum += u),
                Self::Max => pairs.for_each(|(most, &u)| *most = most.max(u)),
                Self::Squares => pairs.for_each(|(sum, u)| *sum += u * u.abs()),
            },
        )
    }

    /// Merges the combination of further tests into `combined`.
    pub(super) fn merge(self, combined: &mut [f64], more: &[f64]) {
        if self.is_maximum() { Self::Max } else { Self::Sum }.join(combined, more, 1);
    }

    /// The size of the combined statistic, where the partial ones are of the size `unit`.
    pub(super) fn unit(self, unit: f64) -> f64 {
        match self {
            Self::Fisher | Self::Liptak | Self::Tippett => 1.0,
            Self::Sum | Self::Max => unit,
            Self::Squares => unit * unit,
        }
    }

    fn is_maximum(self) -> bool {
        matches!(self, Self::Tippett | Self::Max)
    }
}

/// Control of the familywise error rate that uses the joint permutation distribution, and so gains from correlation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Familywise {
    /// Westfall and Young's step-down on the largest statistic.
    MaxT,
    /// The same on the smallest p-value, for statistics that are not on one scale.
    MinP,
    /// The largest combined p-value of any subset that holds the test; for at most 20 tests.
    Closed,
}

permstat_core::named!(Familywise, "adjust", { MaxT => "maxt", MinP => "minp", Closed => "closed" });
