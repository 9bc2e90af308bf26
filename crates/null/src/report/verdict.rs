//! What a test found.

use std::borrow::Cow;

use permstat_core::{Alternative, Error, Result, Tail, TwoSided};

use crate::{Figure, Method, PValue, Sides};

/// The result of a [`Test`](crate::Test): the p-value, with the alternative that it refers to.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Verdict {
    pub(crate) p_value: Option<PValue>,
    /// Why there is none, or else empty.
    pub(crate) reason: Cow<'static, str>,
    pub(crate) method: Method,
    pub(crate) alternative: Alternative,
    /// False where the alternative only names the one tail that the statistic has.
    pub(crate) has_direction: bool,
    pub(crate) rule: Option<TwoSided>,
    pub(crate) figure: Option<Figure>,
}

impl Verdict {
    /// For a p-value that a procedure obtained itself, as from [`Arrangements`](crate::Arrangements).
    pub fn new(p_value: PValue, alternative: Alternative) -> Self {
        Self {
            method: p_value.method(),
            p_value: Some(p_value),
            reason: "".into(),
            alternative,
            has_direction: true,
            rule: None,
            figure: None,
        }
    }

    /// For a test by `method` that has no overall p-value, for the `reason` given.
    pub fn without_p_value(method: Method, alternative: Alternative, reason: &'static str) -> Self {
        Self {
            p_value: None,
            reason: reason.into(),
            method,
            alternative,
            has_direction: true,
            rule: None,
            figure: None,
        }
    }

    /// Records the two-sided rule of `tail`, if it has one, for a verdict that no [`Test`](crate::Test) gave.
    #[must_use]
    pub fn with_rule_of(self, tail: Tail) -> Self {
        Self { rule: if let Tail::Both(rule) = tail { Some(rule) } else { None }, ..self }
    }

    /// Records whether a test with these `sides` has a direction, for a verdict that no [`Test`](crate::Test) gave.
    #[must_use]
    #[doc(hidden)]
    pub fn with_sides(self, sides: Sides) -> Self {
        Self { has_direction: !matches!(sides, Sides::Upper | Sides::Lower), ..self }
    }

    /// The p-value.
    ///
    /// # Errors
    /// [`Error::Absent`], with the reason.
    pub fn p_value(&self) -> Result<&PValue> {
        // An error holds only static text, which a reason that was loaded is not.
        let reason = if let Cow::Borrowed(reason) = self.reason { reason } else { "the stored result has none" };
        self.p_value.as_ref().ok_or_else(|| Error::absent("p-value", reason))
    }

    /// The method that was used; never [`Method::Auto`].
    pub fn method(&self) -> Method {
        self.method
    }

    /// The alternative that was tested.
    pub fn alternative(&self) -> Alternative {
        self.alternative
    }
}
