//! One run of a procedure: its settings, and its data as the library's types.
//!
//! A `session` holds what was given and what has been read. A [`Call`] is a `view` of it, and the other modules add its
//! accessors of data. `many` repeats a procedure, with a session for each test.

mod blocks;
mod columns;
mod counts;
mod groups;
mod items;
mod many;
mod matrices;
mod neighbors;
mod orders;
mod predictors;
mod scales;
mod screened;
mod session;
mod sources;
mod tables;
mod view;

pub(crate) use columns::Variable;
pub(crate) use session::Session;
pub(crate) use view::Call;
