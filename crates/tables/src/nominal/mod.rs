//! Independence, association and fit of nominal variables.
