//! Special designs.
