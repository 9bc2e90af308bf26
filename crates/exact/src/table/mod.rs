//! Tables with fixed margins.
