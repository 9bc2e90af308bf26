//! Every procedure on made-up data: for its level under the null hypothesis, its cost at real sizes, and its manners
//! on bad input and inside another program.

#[cfg(test)]
mod bad_input;
pub(crate) mod calibrate;
mod calls;
#[cfg(test)]
mod embedded;
#[cfg(test)]
mod repeated;
mod sheet;
pub(crate) mod silences;
pub(crate) mod sweep;
