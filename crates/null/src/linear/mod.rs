//! Linear statistics and sign flips.
