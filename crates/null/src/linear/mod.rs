//! Linear statistics and sign flips.

mod heights;
mod lattice;
mod products;
mod sign_flips;
#[cfg(test)]
mod tests;

pub use products::Linear;
pub use sign_flips::SignFlips;
