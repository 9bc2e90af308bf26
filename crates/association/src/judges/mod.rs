//! The concordance of several judges who rank or score the same objects.

mod footrule;
mod icc;
mod kendall_u;
mod kendall_w;
mod panel;
mod preferences;
mod rank_total;
mod robinson;
#[cfg(test)]
mod tests;

pub use footrule::{Footrule, FootruleDetails};
pub use icc::{Icc, IccDetails, IccPermute, IccVariant};
pub use kendall_u::{KendallU, KendallUDetails};
pub use kendall_w::{KendallW, KendallWDetails};
pub use permstat_exact::KendallUReferenceSet;
pub use rank_total::{RankTotal, RankTotalDetails, RankTotalRow};
pub use robinson::{RobinsonA, RobinsonADetails};
