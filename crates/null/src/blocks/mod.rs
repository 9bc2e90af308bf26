//! Independent orders in several blocks.
