//! The most that is read. Past each of these there is an error that states it.

/// The most bytes in a line.
pub const MAX_LINE: usize = 64 << 20;
/// The most cells in a row.
pub const MAX_COLUMNS: usize = 2_000_000;
/// The most rows that are kept, and the most observations that counts are expanded to.
pub const MAX_ROWS: usize = 50_000_000;
/// The most numbers that are held at once.
pub const MAX_CELLS: usize = 500_000_000;
/// The largest count: beyond it, doubles skip whole numbers.
pub const MAX_COUNT: f64 = 9e15;
