//! What the measures on concordant pairs share: the counts, and the test of Kendall's S.

use permstat_core::{Cost, Result, Tail};
use permstat_exact::ordered_pairs::GaussianProduct;
use permstat_moments::Normal;
use permstat_null::{Inference, Method, OrderedPairs, PValue, PairRatio, Sides, Test, Verdict, record};
use permstat_ranks::Concordance;

use super::bivariate::Bivariate;

record! {
    /// How the pairs of observations divide. All the measures on concordant pairs report these.
    pub struct PairCounts {
        /// Kendall's S: concordant less discordant pairs.
        pub s: i128,
        /// The pairs that x and y put in the same order.
        pub concordant: u128,
        /// The pairs that they put in opposite orders.
        pub discordant: u128,
        /// The pairs tied on x alone.
        pub ties_x: u128,
        /// The pairs tied on y alone.
        pub ties_y: u128,
        /// The pairs tied on both.
        pub ties_xy: u128,
        /// The largest S that the ties allow.
        pub s_max: i128,
        /// The smallest S that they allow.
        pub s_min: i128,
        /// S as a share of the furthest that it could go on its side of 0.
        pub effect_size: f64,
        /// The null variance of S, given the ties.
        pub variance: f64,
        /// S in standard deviations; for a studentized test, tau-a over its standard error.
        pub z: f64,
    }
}

impl PairCounts {
    pub(super) fn of(pairs: &Concordance) -> Self {
        let s = pairs.s();
        let s_max = pairs.s_max();
        let s_min = pairs.s_min();
        let variance = pairs.variance();
        Self {
            s,
            concordant: pairs.concordant(),
            discordant: pairs.discordant(),
            ties_x: pairs.ties_x(),
            ties_y: pairs.ties_y(),
            ties_xy: pairs.ties_xy(),
            s_max,
            s_min,
            effect_size: s as f64 / if s >= 0 { s_max } else { -s_min } as f64,
            variance,
            z: s as f64 / variance.sqrt(),
        }
    }

    /// S over the untied pairs and so many `tied` ones.
    pub(super) fn s_over(&self, tied: u128) -> f64 {
        self.s as f64 / (self.concordant + self.discordant + tied) as f64
    }
}

/// Declares details that are reported after the [`PairCounts`] in their field `pairs`.
macro_rules! with_pair_counts {
    ($(#[$about:meta])* pub struct $name:ident { $($(#[$field_about:meta])* pub $field:ident: $type:ty,)* }) => {
        $(#[$about])*
        #[derive(Debug, Clone, PartialEq)]
        #[non_exhaustive]
        pub struct $name {
            /// The counts of pairs, with S and its z.
            pub pairs: PairCounts,
            $($(#[$field_about])* pub $field: $type,)*
        }

        impl permstat_null::Record for $name {
            fn fields(&self) -> permstat_null::Fields {
                let mut fields = self.pairs.fields();
                fields.extend([$((stringify!($field).into(), self.$field.into())),*]);
                fields
            }
        }

        impl permstat_null::FromValue for $name {
            fn from_value(mut value: permstat_null::Value) -> Option<Self> {
                Some(Self { $($field: value.field(stringify!($field))?,)* pairs: PairCounts::from_value(value)? })
            }
        }
    };
}

pub(super) use with_pair_counts;

/// How a measure tests S.
#[derive(Debug, Clone, Copy)]
pub(super) enum PairTest {
    /// By the usual methods.
    Plain,
    /// Also by the bound that counts every tie against the alternative.
    WithBound,
    /// With the arrangements in the order of a ratio.
    Ratio(PairRatio),
}

impl PairTest {
    pub(super) fn run(self, pairs: &Concordance, z: f64, inference: &Inference) -> Result<Verdict> {
        let shape = match self {
            Self::Ratio(ratio) => OrderedPairs::from_concordance(pairs).ordered_by(ratio),
            _ => OrderedPairs::from_concordance(pairs),
        };
        let test = Test::new(&shape, Sides::Both).asymptotic(z, Normal);
        match self {
            Self::WithBound => test.offer(Method::Bound, |tail| bound(pairs, tail, inference)),
            _ => test,
        }
        .run(inference)
    }

    /// The number of observations of `data`, their counts and the verdict.
    pub(super) fn of(self, data: &Bivariate, inference: &Inference) -> Result<(u64, PairCounts, Verdict)> {
        let pairs = data.ranked(2, &inference.settings().limits)?.concordance()?;
        let counts = PairCounts::of(&pairs);
        let verdict = self.run(&pairs, counts.z, inference)?;
        Ok((pairs.n(), counts, verdict))
    }
}

/// The p-value that the least favourable way of breaking the ties cannot exceed.
fn bound(pairs: &Concordance, tail: Tail, inference: &Inference) -> Result<PValue> {
    let counting = inference.counting();
    counting.limits().admit("the bound", Cost::new(0.0, 32.0 * pairs.n() as f64))?;
    // Without ties the concordant and the discordant pairs have the same law.
    let untied = GaussianProduct::multinomial(&vec![1; pairs.n() as usize]);
    let at_least = |count| untied.p_value(count, Tail::Upper, &counting);
    let share = match tail {
        Tail::Upper => at_least(pairs.concordant())?,
        Tail::Lower => at_least(pairs.discordant())?,
        Tail::Both(_) => at_least(pairs.concordant().max(pairs.discordant()))?.doubled(),
    };
    Ok(PValue::exact(share).by(Method::Bound))
}
