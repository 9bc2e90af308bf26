//! The upper tail of a sum over stages, by meeting in the middle of a network (Mehta & Patel 1983).
//!
//! A node is what a run of stages from either end holds in all. Its law lists the values of the key in those stages.
//! A value that reaches the threshold whatever the other stages add is only weighed, and a node with no other values
//! is never opened. The two halves meet at each middle node, where one law is built and the other streamed past it.

use permstat_core::{Cost, Meter, Result, parallel};
use rustc_hash::FxHashMap;

use crate::Count;

/// The steps of following one edge, and of handling one value, besides the arithmetic.
const EDGE: f64 = 12.0;
const VALUE: f64 = 14.0;

/// A layer is cut into about this many interleaved batches, so that the first ones foretell the cost of all.
const BATCHES: usize = 61;

/// The nodes in one part of the first batch.
const PILOT: usize = 16;

/// The first stages, or the last.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Before(usize),
    From(usize),
}

impl Part {
    pub(super) fn other(self) -> Self {
        match self {
            Self::Before(stage) => Self::From(stage),
            Self::From(stage) => Self::Before(stage),
        }
    }

    /// The stage that is nearest to the other part, and the part without it.
    pub(super) fn peel(self) -> (usize, Self) {
        match self {
            Self::Before(end) => (end - 1, Self::Before(end - 1)),
            Self::From(start) => (start, Self::From(start + 1)),
        }
    }

    /// Its place in a list with `Before(0..=stages)` and then `From(0..=stages)`.
    pub(super) fn index(self, stages: usize) -> usize {
        match self {
            Self::Before(end) => end,
            Self::From(start) => stages + 1 + start,
        }
    }

    fn len(self, stages: usize) -> usize {
        match self {
            Self::Before(end) => end,
            Self::From(start) => stages - start,
        }
    }
}

/// A network of two or more stages.
pub(super) trait Stages<C>: Sync {
    fn count(&self) -> usize;

    /// The half whose laws are streamed, which is the larger.
    fn larger_half(&self) -> Part;

    /// The nodes of a part, one after another, and the length of each.
    fn nodes(&self, part: Part, meter: &Meter) -> Result<(Vec<u64>, usize)>;

    /// What the other part holds, and the number of ways in which the two meet.
    fn opposite(&self, node: &[u64]) -> (Vec<u64>, C);

    /// The weight of all paths to a node.
    fn weight(&self, part: Part, node: &[u64]) -> C;

    /// A lower bound on the key of a part that holds `node`.
    fn floor(&self, part: Part, node: &[u64]) -> i64;

    /// The key of a part of one stage.
    fn key(&self, part: Part, node: &[u64]) -> i64;

    /// Visits the ways to fill the innermost stage: the node that is left, and the key and weight of that stage.
    fn edges(&self, part: Part, node: &[u64], visit: impl FnMut(&[u64], i64, C) -> Result<()>) -> Result<()>;
}

/// The open values of a key, ascending.
struct Law<C> {
    keys: Vec<i64>,
    weights: Vec<C>,
    /// The weight from each value on, with that of the values that are sure to be in the tail.
    tails: Vec<C>,
}

impl<C: Count> Law<C> {
    fn new(mut values: Vec<(i64, C)>, sure: C) -> Self {
        merge(&mut values);
        let (keys, weights): (Vec<i64>, Vec<C>) = values.into_iter().unzip();
        let mut tails = vec![sure; keys.len() + 1];
        for at in (0..keys.len()).rev() {
            tails[at] = C::total([&tails[at + 1], &weights[at]]);
        }
        Self { keys, weights, tails }
    }

    #[inline]
    fn below(&self, bound: i64) -> usize {
        self.keys.partition_point(|&key| key < bound)
    }
}

/// Sorts the values, which come in sorted runs, and adds up the weights of equal ones.
fn merge<C: Count>(values: &mut Vec<(i64, C)>) {
    values.sort_by_key(|value| value.0);
    values.dedup_by(|next, kept| {
        if next.0 == kept.0 {
            kept.1.add(&next.1);
        }
        next.0 == kept.0
    });
}

type Layer<C> = FxHashMap<Vec<u64>, Law<C>>;

/// The search for the paths whose key is at least `threshold`.
pub(super) struct Halves<'a, S> {
    pub(super) stages: &'a S,
    pub(super) threshold: i64,
    /// The steps of one operation on weights.
    pub(super) steps: f64,
    pub(super) meter: &'a Meter,
}

impl<S> Halves<'_, S> {
    /// The weight of those paths.
    pub(super) fn tail<C: Count>(&self) -> Result<C>
    where
        S: Stages<C>,
    {
        let (stages, streamed) = (self.stages, self.stages.larger_half());
        let built = streamed.other();
        let (middle, width) = stages.nodes(streamed, self.meter)?;
        let mut held = 8.0 * middle.len() as f64;
        let inner = [self.layer_below(streamed, &mut held)?, self.layer_below(built, &mut held)?];
        let meet = |node: &[u64]| {
            let (opposite, ways) = stages.opposite(node);
            let (floor, other_floor) = (stages.floor(streamed, node), stages.floor(built, &opposite));
            if floor + other_floor >= self.threshold {
                return Ok(ways.times(&stages.weight(streamed, node)).times(&stages.weight(built, &opposite)));
            }
            let law = self.law(built, &opposite, self.threshold - floor, &inner[1], held)?;
            let Some(least) = law.keys.first() else {
                return Ok(ways.times(&stages.weight(streamed, node)).times(&law.tails[0]));
            };
            let mut tail = C::zero();
            let sure = self.values(streamed, node, self.threshold - least, &inner[0], |key, weight| {
                tail.add_product(&weight, &law.tails[law.below(self.threshold - key)]);
                Ok(())
            })?;
            tail.add_product(&sure, &law.tails[0]);
            Ok(ways.times(&tail))
        };
        let mut tail = C::zero();
        self.in_batches(&middle, width, 1.0, meet, |_, weight: C, _| {
            tail.add(&weight);
            Ok(())
        })?;
        Ok(tail)
    }

    /// The laws of a half without its innermost stage; none if that leaves a single stage.
    fn layer_below<C: Count>(&self, half: Part, held: &mut f64) -> Result<Layer<C>>
    where
        S: Stages<C>,
    {
        let stages = self.stages;
        let parts: Vec<Part> =
            std::iter::successors(Some(half), |part| (part.len(stages.count()) > 2).then(|| part.peel().1)).collect();
        let (mut layer, base) = (Layer::default(), *held);
        for (later, &part) in parts.iter().enumerate().skip(1).rev() {
            let (nodes, width) = stages.nodes(part, self.meter)?;
            let (mut next, mut bytes, before) = (Layer::default(), 0.0, *held);
            let law = |node: &[u64]| {
                let cap = self.threshold - stages.floor(part.other(), &stages.opposite(node).0);
                self.law(part, node, cap, &layer, before)
            };
            self.in_batches(&nodes, width, later as f64 + 1.0, law, |node, law: Law<C>, share| {
                bytes += 200.0 + (8 * width) as f64 + law.keys.len() as f64 * self.bytes_per_value::<C>();
                next.insert(node.to_vec(), law);
                self.meter.hold(before + bytes / share.max(0.25))
            })?;
            (layer, *held) = (next, base + bytes);
        }
        Ok(layer)
    }

    /// Runs `task` on every node, and gives up once so many `layers` like this one would be beyond the limits.
    /// `absorb` also hears what share of the nodes is done by the end of the batch.
    fn in_batches<T: Send>(
        &self,
        nodes: &[u64],
        width: usize,
        layers: f64,
        task: impl Fn(&[u64]) -> Result<T> + Sync + Send,
        mut absorb: impl FnMut(&[u64], T, f64) -> Result<()>,
    ) -> Result<()> {
        let (count, start) = (nodes.len() / width, self.meter.done());
        let batches = if count < 16 * BATCHES { 1 + count / 64 } else { BATCHES.max(count / 512) | 1 };
        for batch in 0..batches {
            let node = |at: usize| &nodes[(batch + at * batches) * width..][..width];
            let size = (count - batch).div_ceil(batches);
            let share = (batch + 1) as f64 / batches as f64;
            // The first batch runs in interleaved parts, as one of those can already show that the whole is hopeless.
            let parts = if batch == 0 { size.div_ceil(PILOT) } else { 1 };
            for part in 0..parts {
                let places: Vec<usize> = (part..size).step_by(parts).collect();
                let results = parallel::try_map(places.len(), |at| task(node(places[at])))?;
                places.iter().zip(results).try_for_each(|(&at, result)| absorb(node(at), result, share))?;
                self.meter.advance(places.len() as f64 * (100.0 + 10.0 * width as f64 * self.steps))?;
                self.meter.project(Cost::new(start + (self.meter.done() - start) / share * layers, 0.0))?;
            }
        }
        Ok(())
    }

    fn bytes_per_value<C: Count>(&self) -> f64 {
        8.0 + 2.0 * (size_of::<C>() as f64).max(self.steps)
    }

    /// The law of a node, with the values from `cap` on only weighed.
    fn law<C: Count>(&self, part: Part, node: &[u64], cap: i64, inner: &Layer<C>, held: f64) -> Result<Law<C>>
    where
        S: Stages<C>,
    {
        if self.stages.floor(part, node) >= cap {
            return Ok(Law::new(Vec::new(), self.stages.weight(part, node)));
        }
        let (mut values, mut room) = (Vec::new(), 1 << 16);
        let sure = self.values(part, node, cap, inner, |key, weight| {
            values.push((key, weight));
            if values.len() == room {
                merge(&mut values);
                room = room.max(3 * values.len());
                self.meter.hold(held + 4.0 * room as f64 * self.bytes_per_value::<C>())?;
            }
            Ok(())
        })?;
        self.meter.advance(VALUE * values.len() as f64)?;
        Ok(Law::new(values, sure))
    }

    /// Visits the values of a node that are below `cap`, unmerged, and returns the weight of the others.
    #[inline]
    fn values<C: Count>(
        &self,
        part: Part,
        node: &[u64],
        cap: i64,
        inner: &Layer<C>,
        mut visit: impl FnMut(i64, C) -> Result<()>,
    ) -> Result<C>
    where
        S: Stages<C>,
    {
        let (stages, mut sure, mut work) = (self.stages, C::zero(), 0.0);
        let mut single = |key: i64, weight: C, sure: &mut C| {
            if key < cap {
                return visit(key, weight).map(|()| VALUE + self.steps);
            }
            sure.add(&weight);
            Ok(0.0)
        };
        let length = part.len(stages.count());
        if length == 1 {
            single(stages.key(part, node), stages.weight(part, node), &mut sure)?;
            return Ok(sure);
        }
        let (rest, per_edge) = (part.peel().1, EDGE + 2.0 * node.len() as f64 * self.steps);
        stages.edges(part, node, |child, key, weight| {
            work += per_edge;
            if length == 2 {
                work += single(key + stages.key(rest, child), weight.times(&stages.weight(rest, child)), &mut sure)?;
            } else if let Some(law) = inner.get(child) {
                let open = law.below(cap - key);
                sure.add_product(&weight, &law.tails[open]);
                for (more, ways) in law.keys[..open].iter().zip(&law.weights) {
                    work += single(key + more, weight.times(ways), &mut sure)?;
                }
                work += 3.0 * EDGE;
            }
            if work > 1e6 { self.meter.advance(std::mem::take(&mut work)) } else { Ok(()) }
        })?;
        self.meter.advance(work)?;
        Ok(sure)
    }
}
