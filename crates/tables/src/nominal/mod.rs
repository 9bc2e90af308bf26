//! Tests and measures for tables of unordered categories.

mod chi_square;
mod cramer_v;
mod fisher_exact;
mod g_test;
mod goodness_of_fit;
mod independence;
mod lambda;
mod leik_gove;
mod maximum;
mod prediction;
mod tau;

pub use chi_square::{ChiSquare, ChiSquareCorrection, ChiSquareDetails, ChiSquareVariant};
pub use cramer_v::{CramerV, CramerVDetails, CramerVVariant};
pub use fisher_exact::{FisherExact, FisherExactDetails};
pub use g_test::{GTest, GTestDetails};
pub use goodness_of_fit::{
    GoodnessOfFit, GoodnessOfFitCorrection, GoodnessOfFitDetails, GoodnessOfFitRow, GoodnessOfFitVariant,
};
pub(crate) use independence::{pearson_iii, title, varying};
pub use lambda::{GoodmanKruskalLambda, GoodmanKruskalLambdaDetails};
pub use leik_gove::{LeikGove, LeikGoveDetails};
pub use maximum::Maximum;
pub use prediction::Prediction;
pub use tau::{GoodmanKruskalTau, GoodmanKruskalTauDetails};
