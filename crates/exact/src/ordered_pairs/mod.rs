//! Concordant less discordant pairs.

pub(crate) mod named;
