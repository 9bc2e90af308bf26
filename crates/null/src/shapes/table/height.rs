//! A statistic of a table as a height for splitting. A swap moves two observations to other cells.

use permstat_core::{ReferenceSet, Result, Table};
use permstat_resample::splitting::Height;

use super::keys::Keys;
use crate::shapes::climbing::{Edge, repeated, stratified};

/// The places are the observations, once for each factor after the first, and the entries their levels.
pub(super) struct Layout<'a> {
    pub(super) set: ReferenceSet,
    shape: &'a [usize],
    /// Each observation's level of the first factor.
    first: Vec<usize>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(table: &'a Table) -> Result<Self> {
        let mut factors = table.margins().into_iter().map(repeated);
        let first: Vec<usize> = factors.next().into_iter().flatten().collect();
        let sizes = vec![first.len(); factors.len()];
        Ok(Self { set: stratified(&factors.flatten().collect::<Vec<_>>(), &sizes)?, shape: table.shape(), first })
    }

    /// The cell of an `observation`, where `level` gives the entry at a place.
    #[inline]
    fn cell(&self, observation: usize, level: impl Fn(usize) -> usize) -> usize {
        let places = (observation..).step_by(self.first.len());
        self.shape[1..]
            .iter()
            .zip(places)
            .fold(self.first[observation], |cell, (size, place)| cell * size + level(place))
    }
}

pub(super) struct OfCounts<'a, F> {
    pub(super) layout: &'a Layout<'a>,
    /// The terms, if the statistic is a sum over the cells.
    pub(super) keys: Option<&'a Keys<'a>>,
    pub(super) value: F,
    pub(super) edge: Edge,
}

impl<F: FnMut(&[u64]) -> i128> Height for OfCounts<'_, F> {
    /// The value and the counts.
    type Summary = (i128, Vec<u64>);

    fn measure(&mut self, levels: &[usize]) -> (f64, Self::Summary) {
        let mut counts = vec![0; self.layout.shape.iter().product()];
        (0..self.layout.first.len()).for_each(|at| counts[self.layout.cell(at, |place| levels[place])] += 1);
        let value = (self.value)(&counts);
        (self.edge.height(value), (value, counts))
    }

    fn update(
        &mut self,
        levels: &[usize],
        [a, b]: [usize; 2],
        (value, counts): &mut Self::Summary,
        accept: impl FnOnce(f64) -> bool,
    ) {
        let layout = self.layout;
        let mut next = *value;
        let cell = |place: usize, from: usize| {
            layout.cell(place % layout.first.len(), |at| levels[if at == place { from } else { at }])
        };
        // Leaving comes first, so that no count ever exceeds its margins.
        let steps = [(cell(a, b), -1), (cell(b, a), -1), (cell(a, a), 1), (cell(b, b), 1)];
        for (cell, step) in steps {
            let before = counts[cell];
            counts[cell] = before.wrapping_add_signed(step);
            next += self.keys.map_or(0, |keys| keys.term(cell, counts[cell]) - keys.term(cell, before));
        }
        if self.keys.is_none() {
            next = (self.value)(counts);
        }
        if accept(self.edge.height(next)) {
            *value = next;
        } else {
            steps.into_iter().rev().for_each(|(cell, step)| counts[cell] = counts[cell].wrapping_add_signed(-step));
        }
    }
}
