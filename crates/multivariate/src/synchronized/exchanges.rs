//! The tests that come from exchanging units between the levels of one factor.

use permstat_core::ReferenceSet;
use permstat_null::{Arrangements, Orbit, PValue, PartialsFn};

use super::SynchronizedAnovaVariant as Variant;
use super::cells::Cells;
use super::swaps::Swaps;
use crate::{Combine, Grouping, Inference, Method, Result};

#[derive(Debug)]
pub(super) struct Exchanges {
    /// The statistic of the factor's main effect, and its p-value.
    pub(super) main: (f64, PValue),
    pub(super) interaction: (f64, PValue),
    /// Each response's interaction statistic, unless the arrangements were counted without visiting them.
    pub(super) interactions: Vec<Orbit>,
}

impl Exchanges {
    /// `is_apart` asks for other random numbers than the first factor's. Both factors get the same `work`, and so the
    /// same number of resamples.
    pub(super) fn new(
        responses: &[Cells],
        variant: Variant,
        combine: Combine,
        is_apart: bool,
        work: f64,
        inference: &Inference,
    ) -> Result<Self> {
        let Cells { levels, columns, replicates, .. } = responses[0];
        let swaps = Swaps::new(responses[0].pairs().count(), columns, replicates, true);
        if let ([cells], Variant::Unconstrained, Method::Exact) = (responses, variant, inference.settings().method) {
            let [main, interaction] =
                Swaps::exact(cells, &inference.settings().limits).map_err(|error| error.suggesting("resample"))?;
            let ([(main_statistic, ..), _, (statistic, ..)], _) = cells.analysis_of_variance();
            let main = (main_statistic, PValue::exact(main));
            let interaction = (statistic, PValue::exact(interaction));
            return Ok(Self { main, interaction, interactions: Vec::new() });
        }

        let set = ReferenceSet::labels(
            Grouping::from_sizes(&vec![replicates; if variant == Variant::Joint { levels } else { 2 }]).codes(),
        );
        let statistics = |cells: &Cells, arrangement: &[usize]| match variant {
            Variant::Joint => cells.of_sums(&cells.sums(arrangement)),
            Variant::Constrained => cells.statistics(|_, pair, column| cells.difference(pair, column, arrangement)),
            Variant::Unconstrained => cells.statistics(|number, pair, column| {
                cells.difference(pair, column, &arrangement[(number * columns + column) * 2 * replicates..])
            }),
        };
        let partials = PartialsFn::new(2 * responses.len(), work, |arrangement, row| {
            let (main, interaction) = row.split_at_mut(responses.len());
            for (at, cells) in responses.iter().enumerate() {
                [main[at], interaction[at]] =
                    statistics(cells, arrangement).map(|steps| steps * cells.step * cells.step);
            }
        });
        let work = 2.0 * work + if responses.len() > 1 { 2.0 * responses.len() as f64 * Orbit::WORK } else { 0.0 };
        let seeded = if is_apart {
            inference.clone().seed(inference.resampling()?.branch(1).seed_used())
        } else {
            inference.clone()
        };
        let arrangements = if variant == Variant::Unconstrained {
            Arrangements::from_scheme(&swaps, 5.0 * work, &seeded)?
        } else {
            Arrangements::new(&set, work, &seeded)?
        };
        // Squares of exact sums tie to within a share of themselves.
        let mut mains = Orbit::of_each(&partials.with_unit(0.0), &arrangements)?;
        let interactions = mains.split_off(responses.len());
        let test = |orbits: &[Orbit]| {
            let orbit = Orbit::combined_unless_alone(orbits, combine);
            (orbit.observed(), arrangements.p_value(orbit.hits()))
        };
        Ok(Self { main: test(&mains), interaction: test(&interactions), interactions })
    }

    pub(super) fn is_sampled(&self) -> bool {
        self.main.1.method() == Method::Resample
    }
}
