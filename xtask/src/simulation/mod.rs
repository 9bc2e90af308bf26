//! Every procedure on made-up data: for its level under the null hypothesis, its cost at real sizes, and its manners
//! on bad input.

#[cfg(test)]
mod bad_input;
pub(crate) mod calibrate;
mod calls;
mod sheet;
pub(crate) mod sweep;
