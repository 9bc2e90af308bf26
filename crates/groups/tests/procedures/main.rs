//! The procedures against brute force and against each other.
#![allow(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod blocks;
mod comparisons;
mod fast_perm;
mod one_way;
mod ordered;
mod screen;
mod tallied;
mod two_samples;
mod welch;
