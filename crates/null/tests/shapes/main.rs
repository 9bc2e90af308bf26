//! Every shape and method against enumeration, and the choice among them.
//!
//! As unit tests these would compile every engine a second time.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod auto;
mod blocks;
mod custom;
mod group_sums;
mod linear;
mod ordered_pairs;
mod pairwise;
mod saddlepoint;
mod splitting;
mod table;
