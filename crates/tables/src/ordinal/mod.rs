//! Tables with ordered categories.
