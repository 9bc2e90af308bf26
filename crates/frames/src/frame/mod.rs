//! The columns in use: `reading` takes them from a source, `choosing` marks the rows that meet conditions, `columns` and
//! `numbers` hand out their values, and `reshaping` and `joining` make a frame of other rows or of two sources.

mod choosing;
mod columns;
mod joining;
mod numbers;
mod reading;
mod reshaping;

pub use choosing::Condition;
pub use columns::Frame;
