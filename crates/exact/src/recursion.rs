//! Recursion from an arbitrary initial value.
