//! What a command says about itself: a `procedure` or a `tool`, and its flags. The flags that many have are the
//! `roles`, the `shared` settings of an inference, and the `options` for reading and limits.

mod flag;
pub mod options;
pub mod parse;
mod procedure;
mod repeats;
pub(crate) mod roles;
pub(crate) mod shared;
mod spec;
mod tool;
mod with;

pub use flag::Flag;
pub(crate) use procedure::answer;
pub use procedure::{Family, Peers, Procedure};
pub use repeats::Repeats;
pub use spec::{Flags, Kind, Spec};
pub use tool::{Subject, Tool};
pub use with::With;
