//! Multinomial counts as a network whose stages are the categories.
//!
//! With equal probabilities the orders of a partition have one key and merge, so only partitions are kept.

use permstat_core::{Meter, Result};

use super::floors::{check_size, floors};
use super::halves::{Part, Stages};
use super::multinomials::{Multinomials, Weight, running_products};

/// A node is the number of observations in a part. Each observation weighs as much as its category.
pub(super) struct Categories<'a, C> {
    total: u64,
    /// By category and count.
    terms: Vec<Vec<i64>>,
    powers: Vec<Vec<C>>,
    /// By part and count. The power is that of the sum of the part's weights.
    floors: Vec<Vec<i64>>,
    part_powers: Vec<Vec<C>>,
    binomials: &'a Multinomials<C>,
}

impl<'a, C: Weight> Categories<'a, C> {
    pub(super) fn new(
        total: u64,
        weights: &[u64],
        term: &dyn Fn(usize, u64) -> i64,
        binomials: &'a Multinomials<C>,
        (steps, meter): (f64, &Meter),
    ) -> Result<Self> {
        let entries = 3.0 * (total + 4) as f64 * weights.len() as f64;
        meter.hold(entries * (24.0 + steps))?;
        meter.advance(entries * (30.0 + steps))?;
        let terms: Vec<Vec<i64>> =
            (0..weights.len()).map(|category| (0..=total).map(|count| term(category, count)).collect()).collect();
        check_size(terms.iter().filter_map(|terms| terms.iter().map(|&term| i128::from(term).abs()).max()).sum())?;
        let powers = |&weight: &u64| running_products(total, |_| C::from_u64(weight));
        // The weights of the parts, in the order of `Part::index`.
        let mut before = vec![0];
        weights.iter().for_each(|weight| before.push(before[before.len() - 1] + weight));
        let from: Vec<u64> = before.iter().map(|sum| before[weights.len()] - sum).collect();
        Ok(Self {
            total,
            floors: floors(&terms.iter().map(Vec::as_slice).collect::<Vec<_>>(), total),
            terms,
            powers: weights.iter().map(powers).collect(),
            part_powers: before.iter().chain(&from).map(powers).collect(),
            binomials,
        })
    }
}

impl<C: Weight> Stages<C> for Categories<'_, C> {
    fn count(&self) -> usize {
        self.terms.len()
    }

    fn larger_half(&self) -> Part {
        Part::From(self.terms.len() / 2)
    }

    fn nodes(&self, _: Part, _: &Meter) -> Result<(Vec<u64>, usize)> {
        Ok(((0..=self.total).collect(), 1))
    }

    fn opposite(&self, node: &[u64]) -> (Vec<u64>, C) {
        // The two parts can divide the observations between them in any way.
        let rest = self.total - node[0];
        (vec![rest], self.binomials.of(self.total, &[node[0], rest]))
    }

    fn weight(&self, part: Part, node: &[u64]) -> C {
        self.part_powers[part.index(self.terms.len())][node[0] as usize].clone()
    }

    fn floor(&self, part: Part, node: &[u64]) -> i64 {
        self.floors[part.index(self.terms.len())][node[0] as usize]
    }

    fn key(&self, part: Part, node: &[u64]) -> i64 {
        self.terms[part.peel().0][node[0] as usize]
    }

    fn edges(&self, part: Part, node: &[u64], mut visit: impl FnMut(&[u64], i64, C) -> Result<()>) -> Result<()> {
        let category = part.peel().0;
        let held = node[0];
        (0..=held).try_for_each(|count| {
            let weight = self.binomials.of(held, &[count, held - count]).times(&self.powers[category][count as usize]);
            visit(&[held - count], self.terms[category][count as usize], weight)
        })
    }
}
