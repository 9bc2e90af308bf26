//! Several statistics over one set of arrangements.
