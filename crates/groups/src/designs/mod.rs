//! Special designs: unreplicated factorials, ranked sets, sequential samples, and data with many zeros.

mod delta_lognormal;
mod factorial;
mod median_stable;
mod orrd;
mod partially_sequential;
mod remedian;
mod stopping_time;

pub use delta_lognormal::{DeltaLognormal, DeltaLognormalDetails, DeltaLognormalVariant};
pub use factorial::{UnreplicatedFactorial, UnreplicatedFactorialRow, UnreplicatedFactorialVariant};
pub use median_stable::MedianStable;
pub use orrd::{OrrdRankSum, OrrdRankSumDetails, OrrdRankSumVariant};
pub use partially_sequential::{PartiallySequential, PartiallySequentialDetails};
pub use remedian::Remedian;
pub use stopping_time::StoppingTime;
