//! The `permstat` command.

fn main() {}
