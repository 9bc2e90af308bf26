//! Every procedure on made-up data: for its level under the null hypothesis, and for its manners on bad input.

#[cfg(test)]
mod bad_input;
pub(crate) mod calibrate;
mod calls;
mod sheet;
