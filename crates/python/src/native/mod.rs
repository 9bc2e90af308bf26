//! The module `permstat._native`, whose Python types are in `_native.pyi`.
//!
//! A `call` borrows its `columns`, `features` and `neighbors` from Python, and `running` answers it with a `document` or
//! a `distribution`, or with one of the `errors`. Of a document come Python's `values` and the columns of its `rows`.

mod call;
mod columns;
mod command;
mod declarations;
mod distribution;
mod document;
mod errors;
mod features;
mod module;
mod neighbors;
mod own_statistic;
mod rows;
mod running;
mod values;
mod watch;
