//! Nonparametric combination of a test per response.
//!
//! `procedure` picks the partial `statistics` from `mean_tests`, `max_score` or `bootstrap`, averages them over
//! `domains` if there are any, and hands them to the engine in `permstat-null`.

mod bootstrap;
mod domains;
mod max_score;
mod mean_tests;
mod partial;
mod procedure;
mod statistics;

pub use partial::Partial;
pub use procedure::{Npc, NpcDetails};
