//! How deep a point lies in a cloud of points, and tests of scale from that.

mod cloud;
mod data_depth;
mod fan;
mod halfspaces;
mod hull;
mod measure;
mod scale;
#[cfg(test)]
mod tests;

pub use data_depth::{DataDepth, DataDepthRow};
pub(crate) use fan::{Offset, by_angle};
pub use measure::Depth;
pub use scale::{DepthScale, DepthScaleDetails, DepthScaleVariant};
