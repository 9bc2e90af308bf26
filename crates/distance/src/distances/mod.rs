//! From data to a distance for each pair of observations, computed when it is needed.
//!
//! [`Distances`] gives one row at a time. A procedure `transform`s them and `stream`s over the rows, unless the points
//! lie on a `line`, where a sort gives its sums.

mod coordinates;
mod line;
mod median;
mod metric;
mod ranked;
mod source;
mod square;
mod stream;
mod transform;

pub(crate) use coordinates::{centered, power_of_two_below, standardized};
pub(crate) use line::Line;
pub use metric::Metric;
pub use source::Distances;
pub(crate) use square::check_square;
pub(crate) use stream::over_rows;
pub use transform::Kernel;
pub(crate) use transform::{Dissimilarities, PowerOrKernel};
