//! Functions of the groups' sums.

pub(crate) mod named;
