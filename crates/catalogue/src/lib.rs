//! Every procedure of permstat, declared once and run by name.
//!
//! This crate serves the `permstat` command and other front ends. It is not a promised API.
//!
//! A [`Procedure`] declares its name, roles, options and call, from which a front end derives its parser and its help.
//! A [`Request`] runs one on a file, or on columns in memory, with options as names and values.
//!
//! ```
//! use permstat_catalogue::Request;
//! use permstat_catalogue::frames::{Column, Dataset, Source};
//!
//! let days = [5.1, 6.3, 4.8, 7.0, 5.9, 4.2, 4.8, 3.9, 5.0, 4.4];
//! let arms = [["treated"; 5], ["control"; 5]].concat().into_iter().map(Some);
//! let trial = Dataset::new("the trial", vec![Column::numbers("days", &days[..]), Column::text("arm", arms)?])?;
//!
//! let request = Request::new("mann-whitney", Source::Memory(&trial))?.option("y", "days")?.option("group", "arm")?;
//! let document = request.run().document?;
//! assert!(document.answer.report().to_string().contains("1/42"));
//! # Ok::<(), permstat_catalogue::Error>(())
//! ```

mod call;
pub mod declare;
mod distributions;
mod procedures;
mod request;

pub use declare::{Family, Procedure, Subject, Tool};
pub use distributions::{Null, TOOLS, TOOLS_TITLE};
pub use permstat::{Error, Limits, Progress, Result};
pub use permstat_frames as frames;
pub use permstat_render as render;
pub use procedures::{FAMILIES, procedures};
pub use request::{Neighbors, Request, Response, with_flags};

/// What a declaration needs.
mod prelude {
    pub(crate) use permstat::null::Method;
    pub(crate) use permstat::{Error, Result};
    pub(crate) use permstat_frames::Matrix;
    pub(crate) use permstat_render::Answer;

    pub(crate) use crate::call::{Call, Variable};
    pub(crate) use crate::declare::roles::*;
    pub(crate) use crate::declare::shared::*;
    pub(crate) use crate::declare::{Flag, Flags, Peers, Procedure, Repeats, With, answer, parse};
}
