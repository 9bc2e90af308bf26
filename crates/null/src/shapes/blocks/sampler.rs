//! Random values of the objects' total likeness.

use permstat_core::{Cost, Limits, Result};
use permstat_exact::blocks::{BlockDesign, Likeness, Margin};
use permstat_resample::Stream;

/// The steps of shuffling one score.
const SHUFFLING: f64 = 3.0;

/// A plan that depends on the margins alone, so that a table and its observations give the same draws.
pub(super) struct Sampler<'a> {
    design: &'a BlockDesign,
    /// The ascending scores of one block after another.
    scores: Vec<i64>,
}

/// Working space, which carries nothing from one draw to the next.
#[derive(Default)]
pub(super) struct Scratch {
    scores: Vec<i64>,
    object: Vec<i64>,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(design: &'a BlockDesign, limits: &Limits) -> Result<Self> {
        let cells = design.n() as f64 * design.margins().len() as f64;
        let admitted = limits.admit("shuffling the scores", Cost::new(0.0, 32.0 * cells));
        admitted.map_err(|error| error.suggesting("moments"))?;
        let expanded = |&(score, count): &(i64, u64)| std::iter::repeat_n(score, count as usize);
        Ok(Self { design, scores: design.margins().iter().flat_map(Margin::as_slice).flat_map(expanded).collect() })
    }

    /// The steps of one draw.
    pub(super) fn work(design: &BlockDesign) -> f64 {
        let blocks = design.margins().len() as f64;
        let scoring = match design.likeness() {
            Likeness::Products | Likeness::Unanimity => 1.5,
            _ => 1.5 + blocks,
        };
        20.0 + blocks * (8.0 + design.n() as f64 * (SHUFFLING + scoring))
    }

    pub(super) fn draw(&self, stream: &mut Stream, Scratch { scores, object }: &mut Scratch) -> i128 {
        let n = self.design.n() as usize;
        scores.clone_from(&self.scores);
        scores[n..].chunks_mut(n).for_each(|block| stream.shuffle(block));
        let likeness = |at: usize| {
            object.clear();
            object.extend(scores[at..].iter().step_by(n));
            self.design.likeness().of(object)
        };
        (0..n).map(likeness).sum()
    }
}
