//! The columns in use: `reading` takes them from a source, `choosing` marks the rows that meet conditions, `columns` and
//! `numbers` hand out their values, `reshaping` and `joining` make a frame of other rows or of two sources,
//! and `splitting` makes one for each of many tests.

mod choosing;
mod columns;
mod joining;
mod numbers;
mod reading;
mod reshaping;
mod splitting;

pub use choosing::Condition;
pub use columns::Frame;
pub use splitting::Pick;
