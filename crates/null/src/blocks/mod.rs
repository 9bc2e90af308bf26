//! The agreement of independently permuted blocks.

mod moments;
mod sampler;
mod shape;
#[cfg(test)]
mod tests;

pub use shape::Blocks;
