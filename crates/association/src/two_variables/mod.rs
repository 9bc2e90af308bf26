//! The association of two variables, by ranks and by measurements.

mod power;

pub use power::KendallPower;
