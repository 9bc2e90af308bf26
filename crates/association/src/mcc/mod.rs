//! Moment-corrected correlation.
