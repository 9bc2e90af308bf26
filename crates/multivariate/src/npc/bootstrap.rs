//! The bootstrap of z within two groups, as a null distribution.

use permstat_null::{Arrangements, Batch, Combination, Combined, Partials, Scheme};
use permstat_resample::{Bootstrap, Stream};

use super::partial::oriented;
use crate::scatter::whole_numbers;
use crate::{Alternative, Grouping, Inference, Method, Result, Variables};

/// An arrangement lists the observation drawn for each place, and last whether it was drawn at all. A drawn one has
/// the statistic z* − z; the observed one has z.
#[derive(Debug)]
pub(super) struct BootstrapZ {
    bootstrap: Bootstrap,
    unresampled: Vec<usize>,
    groups: Grouping,
    columns: Vec<Vec<f64>>,
    observed: Vec<f64>,
    alternative: Alternative,
}

impl BootstrapZ {
    pub(super) fn new(
        responses: &Variables,
        groups: &Grouping,
        observed: Vec<f64>,
        alternative: Alternative,
    ) -> Result<Self> {
        let columns = responses.columns().map(|values| whole_numbers(&values)).collect::<Result<_>>()?;
        let unresampled = (0..groups.n()).chain([0]).collect();
        Ok(Self {
            bootstrap: Bootstrap::within(groups),
            unresampled,
            groups: groups.clone(),
            columns,
            observed,
            alternative,
        })
    }

    pub(super) fn unresampled(&self) -> &[usize] {
        &self.unresampled
    }

    pub(super) fn test(&self, combination: &Combination, inference: &Inference) -> Result<Combined> {
        let sampling = inference.clone().method(Method::Resample);
        let mut combined = combination.test(&Arrangements::from_scheme(self, combination.work(), &sampling)?)?;
        for p_value in combined.partial_p_values.iter_mut().chain([&mut combined.p_value]) {
            *p_value = p_value.clone().by(Method::Bootstrap);
        }
        Ok(combined)
    }

    fn z(&self, column: &[f64], sample: &[usize]) -> f64 {
        let mut sums = [0.0; 2];
        let mut squares = 0.0;
        for (&drawn, &group) in sample.iter().zip(self.groups.codes()) {
            // Measuring from a drawn value leaves exactly 0 where the sample is constant.
            let value = column[drawn] - column[sample[0]];
            sums[group] += value;
            squares += value * value;
        }
        let first = self.groups.sizes()[0] as f64;
        let second = self.groups.sizes()[1] as f64;
        let variance = squares / (first + second) - ((sums[0] + sums[1]) / (first + second)).powi(2);
        if variance > 0.0 {
            (sums[0] / first - sums[1] / second) / (variance * (1.0 / first + 1.0 / second)).sqrt()
        } else {
            0.0
        }
    }
}

impl Scheme for BootstrapZ {
    fn observed(&self) -> &[usize] {
        &self.unresampled
    }

    fn draw(&self, stream: &mut Stream, arrangement: &mut [usize]) {
        let mut sample = Vec::with_capacity(arrangement.len());
        self.bootstrap.draw(stream, &mut sample);
        sample.push(1);
        arrangement.copy_from_slice(&sample);
    }
}

impl Partials for BootstrapZ {
    fn width(&self) -> usize {
        self.columns.len()
    }

    fn work(&self) -> f64 {
        3.0 * self.groups.n() as f64 * (self.width() + 1) as f64
    }

    fn evaluate(&self, batch: &Batch, order: &[usize], visit: &mut dyn FnMut(usize, &[f64])) {
        for &variable in order {
            let observed = self.observed[variable];
            let statistic = |sample: &[usize]| {
                if sample.last() == Some(&1) { self.z(&self.columns[variable], sample) - observed } else { observed }
            };
            visit(
                variable,
                &batch.iter().map(|sample| oriented(statistic(sample), self.alternative)).collect::<Vec<f64>>(),
            );
        }
    }
}
