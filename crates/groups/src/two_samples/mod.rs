//! One and two samples.

mod fligner_wolfe;
mod mann_whitney;
mod mean_interval;
mod misalignment;
mod one_sample;
mod rank_inference;
mod rank_sum;
pub(crate) mod samples;
mod signed_rank;
mod strata;
mod two_sample;
mod van_elteren;

pub use fligner_wolfe::{FlignerWolfe, FlignerWolfeDetails};
pub use mann_whitney::{MannWhitney, MannWhitneyDetails};
pub use misalignment::{Misalignment, MisalignmentDetails, MisalignmentVariant};
pub use one_sample::{OneSample, OneSampleDetails};
pub use signed_rank::{WilcoxonSignedRank, WilcoxonSignedRankDetails, Zeros};
pub use two_sample::{TwoSample, TwoSampleDetails, TwoSampleScores, TwoSampleVariant};
pub use van_elteren::{VanElteren, VanElterenDetails, VanElterenVariant};
