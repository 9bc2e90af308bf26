//! Functions of the groups' sums.
