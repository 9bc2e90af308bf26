//! Data as people have them, in a file or in memory, read as labelled cells.
//!
//! This crate serves `permstat-catalogue`. It is not a promised API.
//!
//! A [`Source`] is a file, or a [`Dataset`] of [`Column`]s in memory. Either gives [`Rows`], and all that follows is
//! the same for both: a [`Frame`] keeps the columns in use, a [`Matrix`] a square of numbers, [`table::read`] a table
//! of counts, and [`Batches`] stream a matrix that is too large to hold. A sparse one comes from a [`Market`] file.
//!
//! ```
//! use permstat_frames::{Column, Dataset, Frame, Settings, Source};
//!
//! let days = [4.0, f64::NAN, 7.5];
//! let trial = Dataset::new("the trial", vec![Column::numbers("days", &days[..])])?;
//! let rows = Source::Memory(&trial).rows(&[], &Settings::default())?;
//! let frame = Frame::read(rows, &[("y", "days")])?;
//! assert_eq!(frame.is_complete(), [true, false, true]);
//! # Ok::<(), permstat_frames::Error>(())
//! ```

mod advice;
mod batches;
mod bounds;
mod cell;
mod column;
mod dataset;
mod dates;
mod file;
mod frame;
mod header;
pub mod labels;
mod matrix;
mod message;
mod missing;
mod notation;
mod rows;
mod settings;
mod source;
mod sparse;
pub mod square;
mod summaries;
pub mod table;

pub use batches::Batches;
pub use bounds::{MAX_CELLS, MAX_COLUMNS, MAX_COUNT, MAX_LINE, MAX_ROWS};
pub use cell::{Cell, tidied};
pub use column::Column;
pub use dataset::Dataset;
pub use dates::{MILLISECONDS_PER_DAY, Moment};
pub use encoding_rs::Encoding;
pub use file::{Delimiter, Market, Text, encoding_named};
pub use frame::{Condition, Frame, Pick};
pub use header::{by_places, nearest, places_named};
pub use matrix::Matrix;
pub use message::{listed, quoted};
pub use missing::MissingCodes;
pub use notation::{Mark, Notation};
pub use permstat_core::{Error, Result};
pub use rows::Rows;
pub use settings::{Remarks, Settings};
pub use source::{Source, Stored};
pub use sparse::{SparseBatch, SparseRows};
