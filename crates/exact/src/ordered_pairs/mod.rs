//! Concordant less discordant pairs.
