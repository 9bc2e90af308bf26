//! Which alternatives a test has.

use permstat_core::{Alternative, Error, Result, Tail, TwoSided};

use crate::Inference;

/// The alternatives that a test allows, and the one that it takes by default.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sides {
    /// All three, two-sided by default.
    Both,
    /// All three, `Greater` by default: a test of an order.
    Ordered,
    /// `Greater`, the default, or `Less`.
    OneSided,
    /// Only the upper tail, which is reported as `Greater`.
    Upper,
    /// Only the lower tail, which is reported as `Less`.
    Lower,
    /// The upper tail of a statistic that the procedure has already turned towards this alternative.
    Oriented(Alternative),
}

impl Sides {
    /// The alternative that `inference` asks for, or the default.
    ///
    /// # Errors
    /// It is not one of these sides, or a two-sided rule comes with a one-sided alternative.
    pub fn alternative(self, inference: &Inference) -> Result<Alternative> {
        use Alternative::{Greater, Less, TwoSided as Either};

        let allowed: &[Alternative] = match self {
            Self::Both => &[Either, Greater, Less],
            Self::Ordered => &[Greater, Less, Either],
            Self::OneSided => &[Greater, Less],
            Self::Upper => &[Greater],
            Self::Lower => &[Less],
            Self::Oriented(alternative) => return Ok(alternative),
        };
        let settings = inference.settings();
        let alternative = settings.alternative.unwrap_or(allowed[0]);
        if !allowed.contains(&alternative) {
            let names: Vec<&str> = allowed.iter().map(|allowed| allowed.name()).collect();
            return Err(Error::setting("alternative", format!("this test has only {}", names.join(" and "))));
        }
        if settings.two_sided.is_some() && alternative != Either {
            return Err(Error::setting(
                "two-sided",
                format!("does not apply to the alternative {}", alternative.name()),
            ));
        }
        Ok(alternative)
    }

    /// The tail of the statistic that goes with the alternative, with `rule` as the default two-sided rule.
    ///
    /// # Errors
    /// As for [`alternative`](Self::alternative).
    pub fn tail(self, inference: &Inference, rule: TwoSided) -> Result<Tail> {
        match self {
            Self::Oriented(_) => Ok(Tail::Upper),
            _ => Ok(self.alternative(inference)?.tail(inference.settings().two_sided.unwrap_or(rule))),
        }
    }
}
