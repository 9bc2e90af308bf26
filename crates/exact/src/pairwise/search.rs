//! The depth-first walk.
//!
//! A step puts some observations of one run into one class. What it adds to the sum is read from a table of
//! *increments*: for each run still to come and each class, the terms of one such observation with all those placed so
//! far. Each level of the walk has its own copy, so going back undoes nothing and rounding does not build up from one
//! branch to the next. Deep levels, where most nodes are, have few runs left to update.
//!
//! Every task walks the top of the tree, and takes its turn of the subtrees at one level.

use permstat_core::{Meter, Result, parallel};

use super::tree::Tree;
use crate::count::pascal_triangle;
use crate::{Count, Share};

/// A walk of more steps than this is shared out.
const LONG_WALK: f64 = 1e6;

/// The subtrees at one level are dealt in turn to this many tasks.
const TASKS: usize = 16;

const STEPS_PER_REPORT: usize = 1 << 20;

pub(super) fn share<C: Count>(tree: &Tree, bounds: (f64, f64), meter: &Meter) -> Result<Share> {
    let binomials = pascal_triangle::<C>(tree.runs.iter().map(|run| run.size).max().unwrap_or(0));
    let tasks = if tree.work > LONG_WALK { TASKS } else { 1 };
    let parts = parallel::try_map(tasks, |task| {
        let mut walk = Walk {
            tree,
            binomials: &binomials,
            bounds,
            meter,
            unplaced: tree.sizes.clone(),
            increments: vec![0.0; tree.levels * tree.cells],
            counts: [C::zero(), C::zero()],
            steps: 0,
            dealing: Dealing { level: dealing_level(tree), task, tasks, dealt: 0 },
        };
        walk.start_run(0, 0, 0.0, &C::one()).map(|()| walk.counts)
    })?;
    let hits = C::total(parts.iter().map(|[_, hits]| hits));
    Ok(Share::new(&hits, &C::total(parts.iter().flatten())))
}

/// The first level with some hundreds of nodes.
fn dealing_level(tree: &Tree) -> usize {
    let mut nodes = 1.0;
    let few = tree.runs.iter().take_while(|run| {
        let was_few = nodes < 500.0;
        nodes *= ((run.classes.len() - 1) * run.size + 1) as f64;
        was_few
    });
    few.count()
}

/// Which of the subtrees at a `level` belong to this `task`.
struct Dealing {
    level: usize,
    task: usize,
    tasks: usize,
    dealt: usize,
}

struct Walk<'a, C> {
    tree: &'a Tree,
    binomials: &'a [Vec<C>],
    bounds: (f64, f64),
    meter: &'a Meter,
    /// The places left in each class.
    unplaced: Vec<usize>,
    /// For each level, what an observation of each run would add to the sum in each class.
    increments: Vec<f64>,
    /// The ordinary and the extreme arrangements.
    counts: [C; 2],
    steps: usize,
    dealing: Dealing,
}

impl<C: Count> Walk<'_, C> {
    /// Goes on with the run `at`, when those before it are placed in so many `ways` and their pairs add up to `sum`.
    #[inline]
    fn start_run(&mut self, level: usize, at: usize, mut sum: f64, ways: &C) -> Result<()> {
        let tree = self.tree;
        if let Some(run) = tree.runs.get(at) {
            // The walk ends as soon as one class has all the places that are left.
            let Some(class) = run.classes.clone().find(|&k| self.unplaced[k] == run.onward) else {
                return self.place(level, (at, run.size), run.classes.start, sum, ways);
            };
            // All the rest go to that class: add their pairs with each other, and then those with the ones placed.
            let increments = &self.increments[level * tree.cells + class - run.classes.start..];
            sum += tree.weights[class * (tree.sizes.len() + 1)] * run.onward_sum;
            tree.runs[at..].iter().for_each(|run| sum += run.size as f64 * increments[run.cell]);
        }
        // Every task sees the leaves above the level at which the subtrees are dealt.
        if level > self.dealing.level || self.dealing.task == 0 {
            self.counts[usize::from((sum <= self.bounds.0) | (sum >= self.bounds.1))].add(ways);
        }
        Ok(())
    }

    /// Gives the `left` observations of the run `at` to the classes from `first` on, in every way.
    fn place(&mut self, level: usize, (at, left): (usize, usize), first: usize, sum: f64, ways: &C) -> Result<()> {
        if level == self.dealing.level {
            self.dealing.dealt += 1;
            if self.dealing.dealt % self.dealing.tasks != self.dealing.task {
                return Ok(());
            }
        }
        if self.steps > STEPS_PER_REPORT {
            self.meter.advance(std::mem::take(&mut self.steps) as f64)?;
        }
        let tree = self.tree;
        let run = &self.tree.runs[at];
        // The places in the classes after `class`. What they cannot hold must go to this one.
        let mut later: usize = self.unplaced[first..run.classes.end].iter().sum();
        for class in first..run.classes.end {
            let places = self.unplaced[class];
            if places == 0 {
                continue;
            }
            later -= places;
            let alike = if run.size == 1 { self.stands_for(class) } else { 1 };
            if alike == 0 {
                continue;
            }
            let increment = self.increments[level * tree.cells + run.cell + class - run.classes.start];
            let own = tree.entries[at * (tree.runs.len() + 1)] * tree.weights[class * (tree.sizes.len() + 1)];
            for copies in left.saturating_sub(later).max(1)..left.min(places) + 1 {
                // Each copy pairs with those placed before, and the copies pair with each other.
                let sum = sum + copies as f64 * (increment + own * (copies - 1) as f64 / 2.0);
                // Classes stand for each other only in a run of one, whose binomial is 1.
                let ways = match alike {
                    1 => ways.times(&self.binomials[left][copies]),
                    _ => ways.times(&C::from_u64(alike)),
                };
                self.unplaced[class] = places - copies;
                self.pass_on(level, at, at + usize::from(copies == left), class, copies);
                if copies == left {
                    self.start_run(level + 1, at + 1, sum, &ways)?;
                } else {
                    self.place(level + 1, (at, left - copies), class + 1, sum, &ways)?;
                }
            }
            self.unplaced[class] = places;
        }
        Ok(())
    }

    /// Of the empty classes that can change places, the first stands for all and the others for none.
    #[inline]
    fn stands_for(&self, class: usize) -> u64 {
        let sizes = &self.tree.sizes;
        let first_alike = &self.tree.first_alike;
        if self.unplaced[class] < sizes[class] {
            return 1;
        }
        let is_alike = |&k: &usize| first_alike[k] == first_alike[class] && self.unplaced[k] == sizes[k];
        if (first_alike[class]..class).any(|k| is_alike(&k)) {
            0
        } else {
            (class..sizes.len()).filter(is_alike).count() as u64
        }
    }

    /// Writes the next level's increments for the runs `from` on, once `copies` of the run `at` are in `class`.
    #[inline]
    fn pass_on(&mut self, level: usize, at: usize, from: usize, class: usize, copies: usize) {
        let tree = self.tree;
        let (old, new) = self.increments[level * tree.cells..].split_at_mut(tree.cells);
        let weights = &tree.weights[class * tree.sizes.len()..];
        let entries = &tree.entries[at * tree.runs.len() + from..];
        for (run, entry) in tree.runs[from..].iter().zip(entries) {
            let entry = entry * copies as f64;
            let weights = &weights[run.classes.clone()];
            for ((weight, old), new) in weights.iter().zip(&old[run.cell..]).zip(&mut new[run.cell..]) {
                *new = old + entry * weight;
            }
        }
        self.steps += 8 + tree.cells - tree.runs.get(from).map_or(tree.cells, |run| run.cell);
    }
}
