//! The data of the one- and two-sample tests, and the words for them.

use std::borrow::Cow;

use permstat_core::{Alternative, Groups, Result, Scaled, check, decimal};

/// Two independent samples, as they were given.
#[derive(Debug, Clone)]
pub(crate) enum Samples<'a> {
    Slices([&'a [f64]; 2]),
    Groups(&'a Groups<'a>),
}

impl<'a> Samples<'a> {
    /// As two groups. `names` label slices.
    pub(crate) fn groups(&self, names: [&str; 2]) -> Result<Cow<'a, Groups<'a>>> {
        match *self {
            Self::Slices(samples) => {
                // Equal names would make one group of both.
                let names = if names[0] == names[1] { ["x", "y"] } else { names };
                Ok(Cow::Owned(Groups::from_labelled(names.into_iter().zip(samples))?.named("value")))
            }
            Self::Groups(groups) => check::exactly(2, "groups", groups.count()).map(|()| Cow::Borrowed(groups)),
        }
    }

    /// The values of each, once they are known to be two [`groups`](Self::groups).
    pub(super) fn values(&self) -> [Cow<'a, [f64]>; 2] {
        match *self {
            Self::Slices(samples) => samples.map(Cow::Borrowed),
            Self::Groups(groups) => {
                let mut samples = groups.samples();
                [0, 1].map(|group| std::mem::take(&mut samples[group]).into())
            }
        }
    }

    pub(crate) fn title(&self, test: &str, groups: &Groups) -> String {
        match self {
            Self::Slices(_) => [test, " of ", &groups.labels()[0], " and ", &groups.labels()[1]].concat(),
            Self::Groups(_) => crate::layout::title(test, groups),
        }
    }
}

/// The values, with `mu` taken off those of the first group.
pub(super) fn first_less<'g>(groups: &'g Groups, mu: f64) -> Result<Cow<'g, [f64]>> {
    if mu == 0.0 {
        return Ok(groups.values().into());
    }
    let is_first = groups.grouping().codes().iter().map(|&code| code == 0);
    less(groups.name(), groups.values().iter().copied().zip(is_first), mu).map(Cow::Owned)
}

/// The values, with `mu` taken off those that are marked.
fn less(name: &str, values: impl Iterator<Item = (f64, bool)>, mu: f64) -> Result<Vec<f64>> {
    check::number("mu", mu)?;
    let shifted = |(value, is_marked)| {
        if is_marked && mu != 0.0 { decimal::difference(value, mu) } else { value }
    };
    let values: Vec<f64> = values.map(shifted).collect();
    check::finite(format_args!("{name} less mu"), &values).map(|()| values)
}

/// "a minus b", for two groups.
pub(crate) fn contrast(groups: &Groups) -> String {
    groups.labels().join(" minus ")
}

/// The alternative to equal locations, or to a shift of `mu`, in words.
pub(crate) fn shift_claim(groups: &Groups, mu: f64, alternative: Alternative) -> String {
    let name = groups.name();
    let first = &groups.labels()[0];
    let second = &groups.labels()[1];
    if mu != 0.0 {
        return location_claim(&format!("the shift in {name}, {},", contrast(groups)), mu, alternative);
    }
    [
        name,
        " tends to be ",
        alternative.choose("higher or lower", "higher", "lower"),
        " in ",
        first,
        " than in ",
        second,
    ]
    .concat()
}

pub(super) fn location_claim(location: &str, mu: f64, alternative: Alternative) -> String {
    format!("{location} {} {mu}", alternative.choose("differs from", "is above", "is below"))
}

/// One sample, or the differences of pairs.
#[derive(Debug, Clone)]
pub(super) struct Paired<'a> {
    x: &'a [f64],
    y: Option<&'a [f64]>,
    pub(super) names: [&'a str; 2],
}

impl<'a> Paired<'a> {
    pub(super) fn new(x: &'a [f64], y: Option<&'a [f64]>) -> Self {
        Self { x, y, names: ["x", "y"] }
    }

    pub(super) fn is_paired(&self) -> bool {
        self.y.is_some()
    }

    /// The name of the differences.
    pub(super) fn name(&self) -> String {
        self.names[..1 + usize::from(self.is_paired())].join(" minus ")
    }

    /// What `rule` finds in the name and values of either member of the pairs.
    pub(super) fn caution(&self, rule: impl Fn(&str, &[f64]) -> Option<String>) -> Option<String> {
        rule(self.names[0], self.x).or_else(|| rule(self.names[1], self.y?))
    }

    /// The differences, and the same less `mu`.
    pub(super) fn differences(&self, mu: f64) -> Result<(Vec<f64>, Vec<f64>)> {
        let [x_name, y_name] = self.names;
        check::finite(x_name, self.x)?;
        let mut differences = self.x.to_vec();
        if let Some(y) = self.y {
            check::finite(y_name, y)?;
            check::same_length((x_name, self.x.len()), (y_name, y.len()))?;
            differences.iter_mut().zip(y).for_each(|(x, &y)| *x = decimal::difference(*x, y));
            check::finite(self.name(), &differences)?;
        }
        check::at_least(1, "observations", differences.len())?;
        let shifted = less(&self.name(), differences.iter().map(|&value| (value, true)), mu)?;
        Ok((differences, shifted))
    }
}

/// `steps` / `divisor` in the units of the data.
pub(super) fn quotient(scaled: &Scaled, steps: i128, divisor: f64) -> f64 {
    Some(scaled.unscale(steps) / divisor)
        .filter(|quotient| quotient.is_finite())
        .unwrap_or_else(|| steps as f64 / divisor * scaled.unit())
}
