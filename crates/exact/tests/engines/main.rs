//! The counting engines against brute force.
//!
//! As unit tests these would compile every engine a second time.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod blocks;
mod group_sums;
mod independence;
mod linear;
mod ordered_pairs;
mod table;
