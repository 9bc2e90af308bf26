//! Permutation moments, fitted curves, saddlepoints and log tails of the classical laws.
