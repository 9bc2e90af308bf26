//! A result as text, JSON, CSV, Markdown, LaTeX, HTML or SVG.
//!
//! This crate serves `permstat-catalogue`. It is not a promised API.
//!
//! A [`Document`] is an [`Answer`] in its [`Envelope`]. It knows no procedure: it sets the named values of any
//! `Report` in a [`Format`], or draws them.

mod answer;
mod document;
mod envelope;
pub mod escape;
mod format;
mod grid;
mod html;
mod json;
mod plot;
mod tabular;
mod wrap;

pub use answer::Answer;
pub use document::Document;
pub use envelope::{Choice, Envelope, Timing};
pub use format::Format;
pub use grid::Grid;
pub use wrap::{WIDTH, wrapped};
