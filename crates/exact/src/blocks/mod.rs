//! Independent orders in several blocks.

pub(crate) mod named;
