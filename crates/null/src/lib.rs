//! Exact, sampled and approximate permutation p-values for any statistic.
//!
//! A statistic has one of a few [`Shape`]s, and a shape knows its engines. A [`Test`] picks one as an [`Inference`]
//! directs, and gives a [`PValue`]. Every built-in procedure works this way and reports an [`Outcome`]; your own
//! statistic gets the same p-values by bringing scores to a shape, or a closure to [`Custom`].
//!
//! ```
//! use permstat_null::{Custom, Inference, ReferenceSet, Sides, Test};
//!
//! // Is the largest value of the first group unusually small?
//! let (values, groups) = ([1.2, 0.7, 2.0, 3.1, 2.6, 1.9, 4.4], [0, 0, 0, 1, 1, 1, 1]);
//! let largest = |labels: &[usize]| (0..7).filter(|&i| labels[i] == 0).map(|i| values[i]).fold(0.0, f64::max);
//! let shape = Custom::new(ReferenceSet::labels(&groups), largest);
//! let verdict = Test::new(&shape, Sides::Lower).run(&Inference::default())?;
//! assert_eq!(verdict.p_value()?.to_string(), "0.1143 (exact, 4/35)");
//! # Ok::<(), permstat_null::Error>(())
//! ```

#[doc(hidden)]
pub mod caution;
mod choice;
mod multiplicity;
mod report;
mod shapes;

pub use choice::{Inference, Method, Part, Settings, Sides, Test};
pub use multiplicity::*;
pub use permstat_core::{
    Adjustment, Alternative, Center, Cost, Error, Grouping, Groups, Limits, Number, Probability, Progress,
    ReferenceSet, Result, Scaled, Symmetric, Table, Tail, TwoSided, Variables, decimals,
};
pub use permstat_exact::{BigRational, Counting, Fraction, NullCache, Share};
#[doc(hidden)]
pub use permstat_moments::Departure;
#[cfg(feature = "statrs")]
pub use permstat_moments::Statrs;
pub use permstat_moments::{Law, Moments};
pub use permstat_ranks::Concordance;
pub use permstat_resample::splitting::Splitting;
pub use permstat_resample::{Resampling, Shuffler, Stream, Tally};
pub use report::{
    Fields, Figure, FromValue, Interval, NullSample, Outcome, PValue, Record, Report, Row, Value, Verdict,
};
#[doc(hidden)]
pub use report::{Overall, RESTATED_COLUMNS, Sections};
pub use shapes::*;

/// What the caller of a procedure needs: its data, its settings and its results. Every crate of procedures re-exports
/// these, so that it can be a program's only dependency.
pub mod prelude {
    pub use crate::{
        Adjustment, Alternative, Error, Fraction, Grouping, Groups, Inference, Interval, Limits, Method, NullCache,
        Outcome, PValue, Part, Probability, Progress, Report, Result, Row, Table, TwoSided, Variables, decimals,
    };
}
