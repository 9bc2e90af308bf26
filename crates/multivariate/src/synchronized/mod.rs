//! Synchronized permutations in a balanced two-way design.
//!
//! `anova` is the procedure. It lays each response out in `cells`, and tests each factor by its `exchanges`.

mod anova;
mod cells;
mod exchanges;
mod pairs;
mod swaps;

pub use anova::{SynchronizedAnova, SynchronizedAnovaRow, SynchronizedAnovaVariant};
