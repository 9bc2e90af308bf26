//! The laws of the largest of several correlated normal statistics.
