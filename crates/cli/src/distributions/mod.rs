//! Null distributions without data.

use crate::Tool;

/// The commands that take the name of a distribution in place of a file.
pub const TOOLS: &[Tool] = &[];
