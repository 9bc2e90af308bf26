//! Permutation tests for several responses and for designed experiments.
