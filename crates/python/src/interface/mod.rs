//! The catalogue in Python's terms. Each command becomes a `function` and each flag a `parameter`, from which come its
//! `docstring` with an `example`, and the `stub`. `keywords` respells the flags in any text.

mod docstring;
mod example;
mod function;
mod keywords;
mod parameter;
mod stub;

pub use function::{Function, Samples, functions};
pub use keywords::{in_keywords, keyword};
pub use parameter::Parameter;
pub use stub::stub;
