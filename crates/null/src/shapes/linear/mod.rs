//! Linear statistics and sign flips.

mod counted;
mod heights;
mod lattice;
mod products;
mod sign_flips;
mod tallied;

pub use counted::CountedLinear;
pub(crate) use counted::shifted;
pub(crate) use lattice::classes;
pub use products::Linear;
pub use sign_flips::SignFlips;
pub use tallied::TalliedLinear;
