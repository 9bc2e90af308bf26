//! Agreement and change.
