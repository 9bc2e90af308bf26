//! Partial statistics averaged over domains of responses.

use permstat_null::{Batch, Partials};

use crate::{Error, Grouping, Result};

pub(super) struct Domains<'a> {
    responses: &'a dyn Partials,
    domains: Grouping,
    members: Vec<Vec<usize>>,
}

impl<'a> Domains<'a> {
    pub(super) fn new(responses: &'a dyn Partials, domains: &Grouping) -> Result<Self> {
        if domains.n() != responses.width() {
            return Err(Error::setting(
                "domains",
                format!("has {} labels for {} responses", domains.n(), responses.width()),
            ));
        }
        let domains = domains.without_unused();
        Ok(Self { responses, members: domains.members(), domains })
    }

    pub(super) fn labels(&self) -> &[String] {
        self.domains.labels()
    }

    /// Each domain's mean of a value per response.
    pub(super) fn means(&self, values: &[f64]) -> Vec<f64> {
        self.members
            .iter()
            .map(|members| members.iter().map(|&member| values[member]).sum::<f64>() / members.len() as f64)
            .collect()
    }
}

impl Partials for Domains<'_> {
    fn width(&self) -> usize {
        self.members.len()
    }

    fn work(&self) -> f64 {
        self.responses.work() + self.domains.n() as f64
    }

    fn evaluate(&self, batch: &Batch, order: &[usize], visit: &mut dyn FnMut(usize, &[f64])) {
        for &domain in order {
            let members = &self.members[domain];
            let mut means = vec![0.0; batch.count()];
            self.responses.evaluate(batch, members, &mut |_, values| {
                means.iter_mut().zip(values).for_each(|(mean, value)| *mean += value / members.len() as f64);
            });
            visit(domain, &means);
        }
    }

    fn unit(&self, statistic: usize) -> f64 {
        self.members[statistic].iter().map(|&member| self.responses.unit(member)).fold(0.0, f64::max)
    }
}
