//! Ordered and umbrella alternatives.

mod alvo_umbrella;
mod contrasts;
mod hettmansperger_norton;
mod jonckheere;
mod mack_wolfe;
mod spearman_trend;
mod trend;

pub use alvo_umbrella::{AlvoUmbrella, AlvoUmbrellaDetails, AlvoUmbrellaVariant};
pub use hettmansperger_norton::{HettmanspergerNorton, HettmanspergerNortonDetails, HettmanspergerNortonVariant};
pub use jonckheere::{Jonckheere, JonckheereDetails};
pub use mack_wolfe::{MackWolfe, MackWolfeDetails, MackWolfeRow};
pub use permstat_exact::MackWolfeVariant;
pub use spearman_trend::{SpearmanTrend, SpearmanTrendDetails};
