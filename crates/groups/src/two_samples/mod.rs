//! One sample, pairs, and two samples.
