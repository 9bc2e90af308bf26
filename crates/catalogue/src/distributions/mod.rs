//! Null distributions without data.

mod list;
mod listing;
mod lookup;
mod named;
mod power;
mod sizes;
mod table;
mod threshold;
mod whole;

pub use named::Null;

use crate::Tool;

/// The heading of the [`TOOLS`].
pub const TOOLS_TITLE: &str = "Null distributions";

/// The commands that take the name of a distribution in place of a file.
pub const TOOLS: &[Tool] = &[lookup::CRITICAL, lookup::TAIL, table::TABLE, whole::DISTRIBUTION, power::POWER];
