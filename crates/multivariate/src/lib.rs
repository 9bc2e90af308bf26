//! Permutation tests for several responses and for designed experiments.
//!
//! | question | procedure |
//! | --- | --- |
//! | Do the groups differ in any response, and in which? | [`Npc`] |
//! | Is one group better on all responses together? | [`OBrien`] |
//! | Do the responses rise along ordered groups, or rise and fall? | [`StochasticOrder`], [`NpcUmbrella`] |
//! | Which effects of a factorial design are there? | [`SynchronizedAnova`], [`RankManova`] |
//! | Do points in space differ in place, or in spread? | [`BivariateLocation`], [`DepthScale`], [`DataDepth`] |
//!
//! ```
//! use permstat_multivariate::{Familywise, Grouping, Inference, Npc, Variables};
//!
//! let responses = Variables::from_columns(&[[5.1, 6.0, 5.8, 6.3, 4.0, 4.4, 3.9, 4.8], [1.0, 3.0, 2.0, 2.0, 2.0, 1.0, 3.0, 2.0]])?;
//! let groups = Grouping::from_sizes(&[4, 4]);
//! let outcome = Npc::new(&responses, &groups).familywise(Familywise::MaxT).test(&Inference::default())?;
//! assert!(outcome.rows()[0].p_adjusted()? < 0.06);
//! # Ok::<(), permstat_multivariate::Error>(())
//! ```

mod bivariate_location;
mod cuts;
mod depth;
mod npc;
mod npc_umbrella;
mod obrien;
mod order_statistics;
mod rank_manova;
mod scatter;
mod stochastic_order;
mod synchronized;

pub use bivariate_location::{BivariateLocation, BivariateLocationDetails, BivariateLocationVariant};
pub use depth::{DataDepth, DataDepthRow, Depth, DepthScale, DepthScaleDetails, DepthScaleVariant};
pub use npc::{Npc, NpcDetails, Partial};
pub use npc_umbrella::{NpcUmbrella, NpcUmbrellaDetails};
pub use obrien::{OBrien, OBrienDetails, OBrienVariant};
pub use permstat_null::prelude::*;
pub use permstat_null::{Combine, Familywise};
pub use rank_manova::{RankManova, RankManovaDetails, RankManovaRow, RankManovaVariant};
pub use stochastic_order::{CutStatistic, StochasticOrder, StochasticOrderVariant};
pub use synchronized::{SynchronizedAnova, SynchronizedAnovaRow, SynchronizedAnovaVariant};
