//! The association of two variables, by ranks and by measurements.

mod bivariate;
mod dichotomy;
mod eta_squared;
mod hoeffding;
mod kendall_tau;
mod mann_kendall;
mod pair_counts;
mod pair_measures;
mod partial_tau;
mod pearson;
mod power;
mod product_moment;
mod quadrant_limit;
mod quadrant_shape;
mod ranked;
mod serial;
mod spearman;
mod tau_bootstrap;
#[cfg(test)]
mod tests;

pub use dichotomy::{RankBiserial, RankBiserialDetails, Whitfield};
pub use eta_squared::{EtaSquared, EtaSquaredDetails, EtaSquaredVariant};
pub use hoeffding::{Hoeffding, HoeffdingDetails, HoeffdingVariant};
pub use kendall_tau::{KendallTau, KendallTauDetails, KendallTauInterval, KendallTauVariant};
pub use mann_kendall::{MannKendall, MannKendallDetails};
pub use pair_counts::PairCounts;
pub use pair_measures::{Dependent, GoodmanKruskalGamma, KimD, SomersD, WilsonE};
pub use partial_tau::{PartialTau, PartialTauDetails};
pub use pearson::{Pearson, PearsonDetails};
pub use power::KendallPower;
pub use product_moment::Approximation;
pub use serial::{Biserial, BiserialDetails, Jaspen, JaspenDetails, PointBiserial, PointBiserialDetails};
pub use spearman::{Spearman, SpearmanDetails};
