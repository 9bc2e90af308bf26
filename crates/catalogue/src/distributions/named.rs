//! What the commands need to know of a named distribution.

use std::fmt;

use permstat::exact::{NullDistribution, Share};
use permstat::moments::Law;
use permstat::null::Fields;

use super::list::DISTRIBUTIONS;
use super::listing::field;
use super::sizes::Size;
use crate::declare::{Spec, Subject};
use crate::prelude::*;

const METHOD: Flag<Method> = Flag::choice(
    "method",
    "The distribution itself, or its large-sample limit",
    &[("exact", Method::Exact), ("asymptotic", Method::Asymptotic)],
)
.default("exact");

/// Builds something from the call's own flags and a size.
type Builder<T> = fn(&Call, &[usize]) -> Result<T>;

/// A family of null distributions, for untied data and on the scale of the procedure's statistic.
#[derive(Debug, Clone, Copy)]
pub(super) struct Named {
    pub(super) name: &'static str,
    /// What has this distribution.
    pub(super) statistic: &'static str,
    pub(super) size: Size,
    pub(super) flags: &'static [&'static dyn Flags],
    pub(super) engine: Engine,
}

#[derive(Debug, Clone, Copy)]
pub(super) enum Engine {
    /// Exact counts, and perhaps a limit law.
    Counted(Builder<NullDistribution>, Option<Builder<Box<dyn Law + Send>>>),
    /// A continuous law.
    Continuous(Builder<Box<dyn Law + Send>>),
    /// Only the upper tail at a value, for a law without end.
    Tail(fn(&Call, &[usize], f64) -> Result<Share>),
}

/// One distribution, ready to be read.
pub enum Null {
    /// One with a count for each value.
    Counted(NullDistribution),
    /// A limit law, or one that has no other form.
    Continuous(Box<dyn Law + Send>),
}

/// A critical value and its attained level.
pub(super) type Critical = (f64, Share);

impl Named {
    /// Each distribution that a tool `serves`, with its flags and the tool's `own`.
    pub(super) fn subjects(serves: fn(Engine) -> bool, own: &[Spec]) -> Vec<Subject> {
        let subject = |named: &Self| {
            let has_choice = matches!(named.engine, Engine::Counted(_, Some(_)));
            let mut specs: Vec<Spec> = named.size.flags().iter().map(Flag::spec).collect();
            named.flags.list(&mut specs);
            specs.extend_from_slice(own);
            specs.push(Spec { is_hidden: !has_choice, ..METHOD.spec() });
            Subject { name: named.name, about: named.statistic, specs }
        };
        DISTRIBUTIONS.iter().filter(|named| serves(named.engine)).map(subject).collect()
    }

    pub(super) fn called(name: &str) -> Result<&'static Self> {
        let called = DISTRIBUTIONS.iter().find(|named| named.name == name);
        called.ok_or_else(|| Error::setting("distribution", "is required"))
    }

    pub(super) fn method(&self, call: &Call) -> Result<Method> {
        match (self.engine, call.has(METHOD), call.get(METHOD)?) {
            (Engine::Continuous(_), false, _)
            | (Engine::Continuous(_) | Engine::Counted(_, Some(_)), _, Method::Asymptotic) => Ok(Method::Asymptotic),
            (_, _, Method::Exact) => Ok(Method::Exact),
            (_, _, method) => Err(Error::setting("method", format!("{} has no {method} form", self.name))),
        }
    }

    pub(super) fn build(&self, call: &Call, size: &[usize]) -> Result<Null> {
        match (self.engine, self.method(call)?) {
            (Engine::Continuous(law), _) | (Engine::Counted(_, Some(law)), Method::Asymptotic) => {
                law(call, size).map(Null::Continuous)
            }
            (Engine::Counted(counts, Some(_)), _) => {
                counts(call, size).map(Null::Counted).map_err(|error| error.suggesting("asymptotic"))
            }
            (Engine::Counted(counts, None), _) => counts(call, size).map(Null::Counted),
            (Engine::Tail(_), _) => Err(Error::setting("distribution", "has only tails")),
        }
    }

    /// The heading of a result for one `size`, and its first fields.
    pub(super) fn heading(&self, call: &Call, size: &[usize]) -> Result<(String, Fields)> {
        let mut fields = vec![field("distribution", self.name), field("method", self.method(call)?.name())];
        let parts: Vec<String> =
            self.size.headings(size.len()).iter().zip(size).map(|(name, size)| format!(", {name} = {size}")).collect();
        match self.size {
            Size::Groups { .. } => fields.push(field("sizes", size.to_vec())),
            _ => fields.extend(self.size.flags().iter().zip(size).map(|(flag, &size)| field(flag.name, size))),
        }
        Ok((format!("{}{}", self.statistic, parts.concat()), fields))
    }
}

impl Null {
    /// The distribution of this `name` for the flags of a `call`, after its heading.
    pub(crate) fn of(call: &Call, name: &str) -> Result<(String, Self)> {
        let named = Named::called(name)?;
        let size = named.size.one(call)?;
        Ok((named.heading(call, &size)?.0, named.build(call, &size)?))
    }

    /// P(T ≥ `value`).
    pub fn upper_tail(&self, value: f64) -> Share {
        match self {
            Self::Counted(law) => law.upper_tail(value).into(),
            Self::Continuous(law) => Share::rounded(law.upper_tail(value)),
        }
    }

    /// The critical value of the upper or the lower tail. One that is infinite counts as none.
    pub fn critical(&self, alpha: f64, is_upper: bool) -> Option<(f64, Share)> {
        let critical = match self {
            Self::Counted(law) => {
                let critical = if is_upper { law.critical_value(alpha) } else { law.lower_critical_value(alpha) }?;
                (critical.value, critical.attained_level.into())
            }
            Self::Continuous(law) => (
                if is_upper { law.upper_quantile(alpha) } else { law.quantile(alpha) },
                Share::rounded(permstat::Probability::new(alpha)),
            ),
        };
        Some(critical).filter(|(value, _)| value.is_finite())
    }
}

impl fmt::Debug for Null {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Counted(law) => law.fmt(f),
            Self::Continuous(_) => f.debug_tuple("Continuous").finish_non_exhaustive(),
        }
    }
}
