//! Null distributions without data.

mod catalogue;
mod grid;
mod listing;
mod lookup;
mod named;
mod power;
mod sizes;
mod table;
mod whole;

use crate::Tool;

/// The commands that take the name of a distribution in place of a file.
pub const TOOLS: &[Tool] = &[lookup::CRITICAL, lookup::TAIL, table::TABLE, whole::DISTRIBUTION, power::POWER];
