//! In which variables do the groups differ?
//!
//! `mrpp_select` is the procedure. It measures the `importance` of each variable, or drops variables `backward`.

mod backward;
mod importance;
mod mrpp_select;
mod points;

pub use mrpp_select::{MrppSelect, MrppSelectDetails, MrppSelectRow, MrppSelectVariant};
