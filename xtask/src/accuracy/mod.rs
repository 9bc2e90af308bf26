//! The study behind docs/accuracy.md, and the designs on which it runs.

mod designs;
mod study;

pub(crate) use study::run;
