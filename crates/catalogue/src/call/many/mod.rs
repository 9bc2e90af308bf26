//! One procedure repeated over responses, pairs and subgroups, with a row for each test.
//!
//! The data are read once. The `plan` lists the columns of each test and `subgroups` its rows; `running` gives each a
//! session of its own, which shares what is in `common`; and `findings` makes one result of theirs, with any
//! doubt that their `labelling` raises.

mod common;
mod findings;
mod labelling;
mod plan;
mod running;
mod subgroups;

pub(super) use common::Common;
pub(super) use labelling::Labelling;
