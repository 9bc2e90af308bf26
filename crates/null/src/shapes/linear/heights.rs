//! The linear sums as heights for splitting. A move changes two terms at most.

use permstat_core::{ReferenceSet, Result};
use permstat_resample::splitting::{Climb, Height};

use super::lattice::classes;
use crate::shapes::climbing::{Edge, repeated, stratified};

/// The steps of updating a sum.
const UPDATE: f64 = 8.0;

/// In each stratum, one variable ascends along the places, and the classes of the other are the entries.
pub(super) struct Layout {
    set: ReferenceSet,
    fixed: Vec<i64>,
    moved: Vec<i64>,
}

impl Layout {
    pub(super) fn new<'a>(strata: impl Iterator<Item = (&'a [i64], &'a [i64])>) -> Result<Self> {
        let mut fixed = vec![];
        let mut moved = vec![];
        let mut entries = vec![];
        let mut sizes = vec![];
        for (x, y) in strata {
            sizes.push(x.len());
            let x = classes(x);
            let y = classes(y);
            let (few, many) = if x.len() <= y.len() { (x, y) } else { (y, x) };
            fixed.extend(repeated(many.iter().map(|class| class.1)).map(|class| many[class].0));
            entries.extend(repeated(few.iter().map(|class| class.1)).map(|class| moved.len() + class));
            moved.extend(few.iter().map(|class| class.0));
        }
        Ok(Self { set: stratified(&entries, &sizes)?, fixed, moved })
    }

    pub(super) fn climb(&self) -> Climb<'_> {
        climb(&self.set)
    }

    pub(super) fn height(&self, edge: Edge) -> Products<'_> {
        Products { fixed: &self.fixed, moved: &self.moved, edge }
    }
}

pub(super) fn climb(set: &ReferenceSet) -> Climb<'_> {
    Climb::new(set, 2.0 * set.n() as f64).update_work(UPDATE).pace(1.5)
}

pub(super) struct Products<'a> {
    fixed: &'a [i64],
    moved: &'a [i64],
    edge: Edge,
}

impl Height for Products<'_> {
    type Summary = i128;

    fn measure(&mut self, classes: &[usize]) -> (f64, i128) {
        let sum =
            self.fixed.iter().zip(classes).map(|(&x, &class)| i128::from(x) * i128::from(self.moved[class])).sum();
        (self.edge.height(sum), sum)
    }

    #[inline]
    fn update(&mut self, classes: &[usize], [a, b]: [usize; 2], sum: &mut i128, accept: impl FnOnce(f64) -> bool) {
        let x = self.fixed[a] - self.fixed[b];
        let y = self.moved[classes[a]] - self.moved[classes[b]];
        let next = *sum + i128::from(x) * i128::from(y);
        if accept(self.edge.height(next)) {
            *sum = next;
        }
    }
}

pub(super) struct Signed<'a> {
    pub(super) terms: &'a [i64],
    pub(super) edge: Edge,
}

impl Signed<'_> {
    #[inline]
    fn term(&self, flips: &[usize], place: usize) -> i128 {
        (self.terms[place] * (1 - 2 * flips[place] as i64)).into()
    }
}

impl Height for Signed<'_> {
    type Summary = i128;

    fn measure(&mut self, flips: &[usize]) -> (f64, i128) {
        let sum = (0..flips.len()).map(|place| self.term(flips, place)).sum();
        (self.edge.height(sum), sum)
    }

    #[inline]
    fn update(&mut self, flips: &[usize], [place, _]: [usize; 2], sum: &mut i128, accept: impl FnOnce(f64) -> bool) {
        let next = *sum + 2 * self.term(flips, place);
        if accept(self.edge.height(next)) {
            *sum = next;
        }
    }
}
