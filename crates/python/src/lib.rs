//! The Rust half of the Python package. None of it is a promised API.
//!
//! The [`interface`] derives each Python function from the declarations in `permstat-catalogue`, and [`own`] tests a
//! statistic that the user has written. With the feature `native` these become the module `permstat._native`, which the
//! Python half in `python/permstat` calls.

pub mod interface;
#[cfg(feature = "native")]
mod native;
pub mod own;
