//! The tails of a rank sum with any ties, to a few percent however small they are.
//!
//! A saddlepoint is accurate where the law is smooth. Large blocks of ties make it lumpy: with mostly zeros, the sum
//! jumps with each non-zero value in the group. But the number of chosen ranks above any cut is hypergeometric, and given
//! that number the two sides are independent. So a tail is a weighted sum of tails that each have one source of lumps
//! fewer, and of which most are 0 or 1.
//!
//! `tails` keeps such a sum, and cuts its least certain term until the whole is certain enough. `tilt` gives each term
//! its saddlepoint, `ripple` estimates the error of that, and `spans` holds the ranks and the places to cut them.

mod ripple;
mod spans;
mod tails;
mod tilt;

pub use tails::{RankSumTail, RankSumTails};
