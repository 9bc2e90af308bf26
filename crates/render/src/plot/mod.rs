//! A picture of a result, as SVG: its `null` distribution, its rows' `intervals`, or `points` about a line.

mod canvas;
mod fields;
mod figure;
mod intervals;
mod null;
mod points;

pub(crate) use figure::svg;
