//! Concordance among judges.
