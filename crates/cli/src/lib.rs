//! The `permstat` command as a library, for its own tests and tools and for the Python package. None of it is a promised API.
//!
//! The commands are declared and run in `permstat-catalogue`. This crate derives their parsers and help, shows
//! progress, and sends the result where it is wanted.
#![doc(hidden)]

mod arguments;
mod console;
mod destination;
mod dispatch;
mod execute;
mod failure;
mod help;
mod look_up;
mod memory;
mod options;
mod parser;
mod progress;
mod threads;

pub use console::Console;
pub use dispatch::{Captured, capture, run, run_in_process};
pub use look_up::look_up;
pub use memory::Guarded;
pub use threads::on_threads;
