//! Over what a procedure can be repeated.

use super::roles::{BY, X, Y};
use super::shared::ADJUST;
use super::{Flags, Spec};

/// Over what a procedure is repeated, with a row of the result for each test.
#[derive(Debug, Clone, Copy)]
pub struct Repeats {
    /// Whether it takes `--by`.
    pub over_subgroups: bool,
    /// Whether each of several `--y` gets a test of its own.
    pub over_responses: bool,
    /// Whether each pair of several `--x` does, without `--y`; and with the above, each `--x` with each `--y`.
    pub over_pairs: bool,
    /// The flags that make its result several tests, which cannot be one row.
    pub unless: &'static [&'static str],
}

impl Repeats {
    /// For a procedure whose result is not one test.
    pub const NEVER: Self = Self { over_subgroups: false, over_responses: false, over_pairs: false, unless: &[] };
    /// For a test that has no `--y`, or takes several as one response.
    pub const SUBGROUPS: Self = Self { over_subgroups: true, ..Self::NEVER };
    /// For a test of one response.
    pub const RESPONSES: Self = Self { over_responses: true, ..Self::SUBGROUPS };
    /// For a measure of association between `--x` and `--y`.
    pub const PAIRS: Self = Self { over_pairs: true, ..Self::RESPONSES };
    /// For such a measure that takes several `--x` and `--y` together as one set of variables.
    pub const PAIRS_OF_X: Self = Self { over_pairs: true, ..Self::SUBGROUPS };

    /// Names the `flags` with which the result is several tests.
    #[must_use]
    pub const fn unless(self, flags: &'static [&'static str]) -> Self {
        Self { unless: flags, ..self }
    }

    /// Appends the flags that repeating needs.
    pub(super) fn list_implied(self, specs: &mut Vec<Spec>) {
        let help = match (self.over_responses, self.over_pairs) {
            (false, true) => "Adjusts the p-values of --by, or of every pair of several --x [default: holm]",
            (false, false) => "Adjusts the p-values of the subgroups of --by [default: holm]",
            (true, false) => "Adjusts the p-values of --by, or of several --y, which each get a test [default: holm]",
            (true, true) => {
                "Adjusts the p-values of --by, of several --y, or of every pair of several --x [default: holm]"
            }
        };
        if self.over_subgroups {
            BY.list(specs);
            ADJUST.help(help).list(specs);
        }
    }

    /// Whether each column of the role of this `name` gets a test.
    pub(crate) fn is_over(self, name: &str) -> bool {
        (self.over_responses && name == Y.name) || (self.over_pairs && name == X.name)
    }
}
