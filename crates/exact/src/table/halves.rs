//! The upper tail of a sum over stages, by meeting in the middle of a network (Mehta & Patel 1983).
//!
//! Think of a table that is filled one column at a time. The columns are the *stages*, a table is a *path*, and the
//! statistic, an integer that adds up over the stages, is the path's *key*. A *part* is a run of stages from either
//! end, and a *node* is what a part holds in all: here, the rows' totals within it. Once the node is given, the part
//! and the rest of the table are filled independently. So, with the stages cut into two halves,
//!
//! ```text
//! tail = Σ over the middle nodes  Σ over the keys x of one half  weight(x) · weight(other half ≥ threshold − x)
//! ```
//!
//! Three things keep this small.
//!
//! - Paths to a node that have the same key merge into one value.
//! - The stages outside a part add at least their *floor*. A value that reaches the threshold even then is *sure*,
//!   and only its weight is kept. The others are *open*. A node whose own floor is sure is never expanded.
//! - The values of the middle nodes are not stored. Each half is built in layers from its outer end, up to one stage
//!   short of the middle. Then, node by node, the values of the smaller half are built and sorted, and those of the
//!   larger are streamed past them, with a binary search each.

use permstat_core::{Cost, Meter, Result, parallel};
use rustc_hash::FxHashMap;

use crate::Count;
use crate::count::merge_by_key;

/// The steps of following one edge, besides the arithmetic.
const EDGE: f64 = 12.0;

/// The steps of handling one value, besides the arithmetic.
const VALUE: f64 = 14.0;

/// A large layer is cut into at least this many interleaved batches, so that the first ones foretell the cost of all.
/// More batches refuse a hopeless count sooner, and fewer leave the threads more to share.
const BATCHES: usize = 61;

/// The most nodes in one piece of the first batch.
const PILOT: usize = 16;

/// The values that a node collects before they are first merged. Merging sooner saves memory and costs sorting.
const FIRST_MERGE: usize = 1 << 16;

/// The steps that a thread gathers before it reports to the meter, which all threads share.
const STEPS_PER_REPORT: f64 = 1e6;

/// The first stages, or the last.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    /// The stages before this one.
    Before(usize),
    /// This stage and those after it.
    From(usize),
}

impl Part {
    /// The stages that are not in this part.
    pub(super) fn other(self) -> Self {
        match self {
            Self::Before(stage) => Self::From(stage),
            Self::From(stage) => Self::Before(stage),
        }
    }

    /// The stage that is nearest to the other part, and the part without it.
    pub(super) fn peel(self) -> (usize, Self) {
        debug_assert_ne!(self, Self::Before(0), "an empty part has no stage to peel");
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
    /// The number of stages.
    fn count(&self) -> usize;

    /// The half whose values are streamed, which is the larger.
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

/// The open values of a node's key, and the weight of its sure ones.
struct OpenValues<C> {
    /// Distinct and ascending.
    keys: Vec<i64>,
    weights: Vec<C>,
    /// The weight from each value on, with that of the sure values. So it has one entry more than `keys`: the first
    /// is the node's whole weight, and the last that of the sure values alone.
    tails: Vec<C>,
}

impl<C: Count> OpenValues<C> {
    fn new(mut values: Vec<(i64, C)>, sure: C) -> Self {
        merge_by_key(&mut values);
        let (keys, weights): (Vec<i64>, Vec<C>) = values.into_iter().unzip();
        let mut tails = vec![sure; keys.len() + 1];
        for at in (0..keys.len()).rev() {
            tails[at] = C::total([&tails[at + 1], &weights[at]]);
        }
        Self { keys, weights, tails }
    }

    /// The number of open values below `bound`, which is also where `tails` has the weight of all the others.
    #[inline]
    fn count_below(&self, bound: i64) -> usize {
        self.keys.partition_point(|&key| key < bound)
    }
}

/// The values of every node of one part.
type Layer<C> = FxHashMap<Vec<u64>, OpenValues<C>>;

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
        debug_assert!(self.stages.count() >= 2, "each half needs a stage");
        let streamed = self.stages.larger_half();
        let (middle, width) = self.stages.nodes(streamed, self.meter)?;
        let mut held = 8.0 * middle.len() as f64;
        let below_streamed = self.layer_below(streamed, &mut held)?;
        let below_built = self.layer_below(streamed.other(), &mut held)?;
        let meet = |node: &[u64]| self.tail_through(streamed, node, &below_streamed, &below_built, held);
        let mut tail = C::zero();
        self.in_batches(&middle, width, 1.0, meet, |_, weight: C, _| {
            tail.add(&weight);
            Ok(())
        })?;
        Ok(tail)
    }

    /// The weight of the paths in the tail whose `streamed` half holds `node`.
    fn tail_through<C: Count>(
        &self,
        streamed: Part,
        node: &[u64],
        below_streamed: &Layer<C>,
        below_built: &Layer<C>,
        held: f64,
    ) -> Result<C>
    where
        S: Stages<C>,
    {
        let stages = self.stages;
        let built = streamed.other();
        let (opposite, ways) = stages.opposite(node);
        let floor = stages.floor(streamed, node);
        if floor + stages.floor(built, &opposite) >= self.threshold {
            // Every path through the node is in the tail.
            return Ok(ways.times(&stages.weight(streamed, node)).times(&stages.weight(built, &opposite)));
        }
        let partners = self.open_values(built, &opposite, self.threshold - floor, below_built, held)?;
        let all_partners = &partners.tails[0];
        let Some(least) = partners.keys.first() else {
            // The built half has only sure values, so its floor was merely too low to show the same.
            return Ok(ways.times(&stages.weight(streamed, node)).times(all_partners));
        };
        // The least value of the built half is now known, and makes more of the streamed ones sure than its floor.
        let mut tail = C::zero();
        let sure = self.for_each_open(streamed, node, self.threshold - least, below_streamed, |key, weight| {
            tail.add_product(&weight, &partners.tails[partners.count_below(self.threshold - key)]);
            Ok(())
        })?;
        tail.add_product(&sure, all_partners);
        Ok(ways.times(&tail))
    }

    /// The layer of a half without its innermost stage, whose bytes are added to those `held`. It is empty if that
    /// leaves at most one stage, whose key is computed where it is needed.
    fn layer_below<C: Count>(&self, half: Part, held: &mut f64) -> Result<Layer<C>>
    where
        S: Stages<C>,
    {
        let stages = self.stages;
        // From the half itself down to its outermost two stages.
        let parts: Vec<Part> =
            std::iter::successors(Some(half), |part| (part.len(stages.count()) > 2).then(|| part.peel().1)).collect();
        let held_elsewhere = *held;
        let mut layer = Layer::default();
        // At the top of the loop, `layer` is that of `part` without its innermost stage, and `held` includes it.
        for (later_parts, &part) in parts.iter().enumerate().skip(1).rev() {
            let (nodes, width) = stages.nodes(part, self.meter)?;
            let held_before = *held;
            let mut next = Layer::default();
            let mut bytes = 0.0;
            let expand = |node: &[u64]| {
                let sure_from = self.threshold - stages.floor(part.other(), &stages.opposite(node).0);
                self.open_values(part, node, sure_from, &layer, held_before)
            };
            let store = |node: &[u64], values: OpenValues<C>, share_done: f64| {
                // The 200 bytes are for the entry of the map and its four vectors.
                bytes += 200.0 + (8 * width) as f64 + values.keys.len() as f64 * self.bytes_per_value::<C>();
                next.insert(node.to_vec(), values);
                // The size of the layer is extrapolated at most fourfold, lest a few large nodes get it refused.
                self.meter.hold(held_before + bytes / share_done.max(0.25))
            };
            self.in_batches(&nodes, width, later_parts as f64 + 1.0, expand, store)?;
            layer = next;
            *held = held_elsewhere + bytes;
        }
        Ok(layer)
    }

    /// Runs `task` on every node, and gives up once so many `layers` like this one would be beyond the limits.
    /// `absorb` also hears what share of the nodes is done by the end of the batch.
    ///
    /// Neighbouring nodes cost about the same and distant ones do not, so a batch takes its nodes at even strides
    /// through the whole list. They are absorbed in an order that does not depend on the threads.
    fn in_batches<T: Send>(
        &self,
        nodes: &[u64],
        width: usize,
        layers: f64,
        task: impl Fn(&[u64]) -> Result<T> + Sync + Send,
        mut absorb: impl FnMut(&[u64], T, f64) -> Result<()>,
    ) -> Result<()> {
        let count = nodes.len() / width;
        let work_before = self.meter.done();
        // A small layer has batches of up to 64 nodes. A large one has an odd number of batches of 16 to about 512.
        let batches = if count < 16 * BATCHES { 1 + count / 64 } else { BATCHES.max(count / 512) | 1 };
        for batch in 0..batches {
            let node = |at: usize| &nodes[(batch + at * batches) * width..][..width];
            let size = (count - batch).div_ceil(batches);
            let share_done = (batch + 1) as f64 / batches as f64;
            // The first batch runs in interleaved pieces, as one of those can already show that the whole is hopeless.
            let pieces = if batch == 0 { size.div_ceil(PILOT) } else { 1 };
            for piece in 0..pieces {
                let places: Vec<usize> = (piece..size).step_by(pieces).collect();
                let results = parallel::try_map(places.len(), |at| task(node(places[at])))?;
                places.iter().zip(results).try_for_each(|(&at, result)| absorb(node(at), result, share_done))?;
                self.meter.advance(places.len() as f64 * (100.0 + 10.0 * width as f64 * self.steps))?;
                let projected = work_before + (self.meter.done() - work_before) / share_done * layers;
                self.meter.project(Cost::new(projected, 0.0))?;
            }
        }
        Ok(())
    }

    /// A key, a weight and a tail. The steps of an operation stand in for the bytes of a big integer.
    fn bytes_per_value<C: Count>(&self) -> f64 {
        8.0 + 2.0 * (size_of::<C>() as f64).max(self.steps)
    }

    /// The values of a node, of which those from `sure_from` on are only weighed.
    fn open_values<C: Count>(
        &self,
        part: Part,
        node: &[u64],
        sure_from: i64,
        below: &Layer<C>,
        held: f64,
    ) -> Result<OpenValues<C>>
    where
        S: Stages<C>,
    {
        if self.stages.floor(part, node) >= sure_from {
            return Ok(OpenValues::new(Vec::new(), self.stages.weight(part, node)));
        }
        let mut values = Vec::new();
        let mut room = FIRST_MERGE;
        let sure = self.for_each_open(part, node, sure_from, below, |key, weight| {
            values.push((key, weight));
            if values.len() == room {
                merge_by_key(&mut values);
                // Two thirds of the room are now free, so the next merge is paid for by as many new values.
                room = room.max(3 * values.len());
                self.meter.hold(held + 4.0 * room as f64 * self.bytes_per_value::<C>())?;
            }
            Ok(())
        })?;
        self.meter.advance(VALUE * values.len() as f64)?;
        Ok(OpenValues::new(values, sure))
    }

    /// Visits the values of a node that are less than `sure_from`, unmerged, and returns the weight of the others.
    /// `below` is the layer of `part` without its innermost stage.
    #[inline]
    fn for_each_open<C: Count>(
        &self,
        part: Part,
        node: &[u64],
        sure_from: i64,
        below: &Layer<C>,
        mut visit: impl FnMut(i64, C) -> Result<()>,
    ) -> Result<C>
    where
        S: Stages<C>,
    {
        let stages = self.stages;
        let mut sure = C::zero();
        let mut work = 0.0;
        // Visits or weighs one value, and returns the steps that this took.
        let mut take = |key: i64, weight: C, sure: &mut C| {
            if key < sure_from {
                return visit(key, weight).map(|()| VALUE + self.steps);
            }
            sure.add(&weight);
            Ok(0.0)
        };
        let length = part.len(stages.count());
        debug_assert!(length > 2 || below.is_empty(), "a single stage has no layer");
        if length == 1 {
            take(stages.key(part, node), stages.weight(part, node), &mut sure)?;
            return Ok(sure);
        }
        let rest = part.peel().1;
        let per_edge = EDGE + 2.0 * node.len() as f64 * self.steps;
        stages.edges(part, node, |child, key, weight| {
            work += per_edge;
            if length == 2 {
                // The outermost stage has no choice: it takes all that is left.
                work += take(key + stages.key(rest, child), weight.times(&stages.weight(rest, child)), &mut sure)?;
            } else if let Some(values) = below.get(child) {
                // The child's values ascend, so those that this edge makes sure are weighed in one product.
                let open = values.count_below(sure_from - key);
                sure.add_product(&weight, &values.tails[open]);
                for (more, ways) in values.keys[..open].iter().zip(&values.weights) {
                    work += take(key + more, weight.times(ways), &mut sure)?;
                }
                // For the look-up and the search.
                work += 3.0 * EDGE;
            }
            if work > STEPS_PER_REPORT { self.meter.advance(std::mem::take(&mut work)) } else { Ok(()) }
        })?;
        self.meter.advance(work)?;
        Ok(sure)
    }
}
