//! The objects' total likeness as a height for splitting. A swap changes one score of two objects.

use permstat_core::{ReferenceSet, Result};
use permstat_exact::blocks::{BlockDesign, Likeness};
use permstat_resample::splitting::{Climb, Height};

use super::sampler::Sampler;
use crate::shapes::climbing::{Edge, repeated, stratified};

/// The places are the objects of one block after another, and an entry is the number of a score.
///
/// The first block moves too. That makes the orders on which the blocks could agree all alike, so it does not
/// matter to which of them the population drifts.
pub(super) struct Layout<'a> {
    design: &'a BlockDesign,
    set: ReferenceSet,
    scores: Vec<i64>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(design: &'a BlockDesign) -> Result<Self> {
        let classes = || design.margins().iter().flatten();
        let entries: Vec<usize> = repeated(classes().map(|class| class.1)).collect();
        let set = stratified(&entries, &vec![design.n() as usize; design.margins().len()])?;
        Ok(Self { design, set, scores: classes().map(|class| class.0).collect() })
    }

    pub(super) fn climb(&self) -> Climb<'_> {
        let others = if *self.design.likeness() == Likeness::Products { 0 } else { self.design.margins().len() };
        Climb::new(&self.set, Sampler::work(self.design))
            .update_work(20.0 + 10.0 * others as f64)
            .summary_bytes(8.0 * self.design.n() as f64)
            .pace(2.0)
    }

    pub(super) fn height(&self, edge: Edge) -> Agreement<'_> {
        Agreement {
            likeness: self.design.likeness(),
            n: self.design.n() as usize,
            scores: &self.scores,
            edge,
            object: vec![],
        }
    }
}

pub(super) struct Agreement<'a> {
    likeness: &'a Likeness,
    n: usize,
    scores: &'a [i64],
    edge: Edge,
    object: Vec<i64>,
}

impl Agreement<'_> {
    /// The scores of the object at a `place`.
    fn gather(&mut self, entries: &[usize], place: usize) {
        self.object.clear();
        self.object.extend(entries[place % self.n..].iter().step_by(self.n).map(|&entry| self.scores[entry]));
    }

    /// What the object at a `place` has gained by the score there, which replaced the `former`.
    fn gain(&mut self, entries: &[usize], place: usize, former: i64) -> i128 {
        self.gather(entries, place);
        let score = self.object.swap_remove(place / self.n);
        self.likeness.gain(&self.object, score) - self.likeness.gain(&self.object, former)
    }
}

impl Height for Agreement<'_> {
    /// The total likeness, and the sum of each object's scores.
    type Summary = (i128, Vec<i64>);

    fn measure(&mut self, entries: &[usize]) -> (f64, Self::Summary) {
        let mut total = 0;
        let mut sums = Vec::with_capacity(self.n);
        for object in 0..self.n {
            self.gather(entries, object);
            total += self.likeness.of(&self.object);
            sums.push(self.object.iter().sum());
        }
        (self.edge.height(total), (total, sums))
    }

    fn update(
        &mut self,
        entries: &[usize],
        [a, b]: [usize; 2],
        (total, sums): &mut Self::Summary,
        accept: impl FnOnce(f64) -> bool,
    ) {
        let [at_a, at_b] = [a, b].map(|at| self.scores[entries[at]]);
        let [first, second] = [a % self.n, b % self.n];
        let gain = match self.likeness {
            Likeness::Products => i128::from(at_a - at_b) * i128::from((sums[first] - at_b) - (sums[second] - at_a)),
            _ => self.gain(entries, a, at_b) + self.gain(entries, b, at_a),
        };
        if accept(self.edge.height(*total + gain)) {
            *total += gain;
            sums[first] += at_a - at_b;
            sums[second] -= at_a - at_b;
        }
    }
}
