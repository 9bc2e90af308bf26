//! What a procedure reports. A [`PValue`] goes into a [`Verdict`], and that into an [`Outcome`], which can be read by
//! its types, as named values through [`Report`], or as text.

mod any_outcome;
mod figure;
mod interval;
mod outcome;
mod overall;
mod p_value;
mod record;
mod row;
#[cfg(feature = "serde")]
mod storing;
mod text;
mod value;
mod verdict;

pub use any_outcome::Report;
pub use figure::{Figure, NullSample};
pub use interval::Interval;
pub use outcome::Outcome;
pub use overall::Overall;
pub use p_value::PValue;
pub use record::{FromValue, Record};
pub use row::Row;
pub use text::{RESTATED_COLUMNS, Sections};
pub use value::{Fields, Value};
pub use verdict::Verdict;
