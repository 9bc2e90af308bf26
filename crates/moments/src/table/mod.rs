//! The exact moments of chi-square statistics.
