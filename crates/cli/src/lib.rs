//! The `permstat` command as a library, for its own tests and tools. None of it is a promised API.
//!
//! A procedure is [declared](declare) once; its parser, help and reference entry derive from that. A [`Call`] hands
//! it the data and the settings, and its [`Answer`] is printed in the format asked for.
#![doc(hidden)]

pub mod call;
pub mod declare;
mod dispatch;
mod distributions;
mod help;
pub mod input;
mod look_up;
pub mod output;
mod plot;
mod procedures;
mod progress;
mod reference;

pub use call::Call;
pub use declare::{Answer, Family, Procedure, Tool};
pub use dispatch::{Captured, Console, capture, run};
pub use distributions::TOOLS;
pub use look_up::look_up;
pub use procedures::{FAMILIES, procedures};
pub use reference::reference_page;

/// What a declaration needs.
pub mod prelude {
    pub use permstat::null::Method;
    pub use permstat::{Error, Result};

    pub use crate::call::{Call, Column};
    pub use crate::declare::roles::*;
    pub use crate::declare::shared::*;
    pub use crate::declare::{Answer, Flag, Peers, Procedure, With, answer, parse};
}
