//! The choice of a method. The caller's [`Inference`] says what is wanted, a procedure's [`Test`] what is offered, and
//! `auto` decides where the caller has named no [`Method`].

pub(crate) mod auto;
mod inference;
mod method;
mod parts;
mod sides;
mod test;

pub use inference::{Inference, Settings};
pub use method::Method;
pub use parts::Part;
pub use sides::Sides;
pub use test::Test;
