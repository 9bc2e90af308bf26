//! The columns in use: `reading` takes them from a source, `columns` hands out their values, and `reshaping` makes a
//! frame of other rows.

mod columns;
mod reading;
mod reshaping;

pub use columns::Frame;
