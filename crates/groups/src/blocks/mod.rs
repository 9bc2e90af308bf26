//! Treatments in complete blocks.
