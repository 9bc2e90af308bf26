//! Ranks, ties, scores, concordant pairs and selection among pairwise differences.
