//! The choice of a method from a count of work, never from a clock. [`Test`](crate::Test) states the rule.

mod budget;
mod far_tail;
mod rule;

pub(crate) use budget::{QUICK, affordable_resamples, pilot_resamples};
pub(crate) use far_tail::Hits;
pub(crate) use rule::p_value;
