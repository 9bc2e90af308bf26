//! Runs the Rust example in the project's README as a test.
#![cfg_attr(doctest, doc = include_str!("../../README.md"))]
