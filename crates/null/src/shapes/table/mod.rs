//! Statistics of tables of counts.

mod approximations;
mod divergence;
mod fixed_margins;
mod height;
mod keys;
mod multinomial;

pub use divergence::Divergence;
pub use fixed_margins::FixedMargins;
pub use multinomial::Multinomial;
