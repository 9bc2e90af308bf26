//! The order in which observations are labelled, and what it will cost.

use std::ops::Range;

use permstat_core::combinatorics::{ln_binomial, ln_factorial};
use permstat_core::{Cost, Meter, Result, Symmetric};

use super::twins;
use crate::{Counting, Width};

const TASK: &str = "counting the arrangements by their sum over pairs";

/// The search recurses, and this many levels fit the stack of any thread.
const MOST_LEVELS: usize = 2048;

/// Twins of one stratum, which are labelled together.
#[derive(Debug)]
pub(super) struct Run {
    pub(super) size: usize,
    /// The classes of its stratum. A class is a label within a stratum.
    pub(super) classes: Range<usize>,
    /// Where its increments, one for each of those classes, start.
    pub(super) cell: usize,
    /// The observations from this run to the last.
    pub(super) onward: usize,
    /// The sum of the matrix over the pairs of those.
    pub(super) onward_sum: f64,
}

#[derive(Debug)]
pub(super) struct Tree {
    pub(super) runs: Vec<Run>,
    /// The matrix, by run and run.
    pub(super) entries: Vec<f64>,
    /// The size of each class.
    pub(super) sizes: Vec<usize>,
    /// The weights, by class and class.
    pub(super) weights: Vec<f64>,
    /// For each class, the first with which it can change places.
    pub(super) first_alike: Vec<usize>,
    /// The increments of one level.
    pub(super) cells: usize,
    /// A bound on the depth of the walk.
    pub(super) levels: usize,
    pub(super) width: Width,
    pub(super) work: f64,
}

struct Stratum {
    /// The shortest first, as the last run has no choice left.
    runs: Vec<Vec<usize>>,
    /// Each label with its frequency.
    classes: Vec<(usize, usize)>,
    size: usize,
}

impl Stratum {
    fn new(members: &[usize], kind_of: &[usize], labels: &[usize]) -> Self {
        let mut members = members.to_vec();
        members.sort_by_key(|&member| labels[member]);
        let classes = members.chunk_by(|&i, &j| labels[i] == labels[j]);
        let classes = classes.map(|class| (labels[class[0]], class.len())).collect();
        members.sort_by_key(|&member| kind_of[member]);
        let mut runs: Vec<_> = members.chunk_by(|&i, &j| kind_of[i] == kind_of[j]).map(<[usize]>::to_vec).collect();
        runs.sort_by_key(Vec::len);
        Self { runs, classes, size: members.len() }
    }

    fn ln_labellings(&self) -> f64 {
        let repeats = self.classes.iter().map(|&(_, size)| ln_factorial(size as u64));
        ln_factorial(self.size as u64) - repeats.sum::<f64>()
    }

    /// A bound on the tables of runs by classes.
    fn ln_tables(&self) -> f64 {
        let splits = |size: usize, parts: usize| ln_binomial((size + parts - 1) as u64, size as u64);
        let by_runs = self.runs.iter().rev().skip(1).map(|run| splits(run.len(), self.classes.len()));
        let by_classes = self.classes.iter().map(|&(_, size)| splits(size, self.runs.len()));
        let by_classes = by_classes.clone().sum::<f64>() - by_classes.fold(0.0, f64::max);
        self.ln_labellings().min(by_runs.sum()).min(by_classes)
    }

    /// The steps from one leaf to the next. A dominant class makes long chains of nodes.
    fn work_per_leaf(&self) -> f64 {
        let largest = self.classes.iter().map(|&(_, size)| size).max().unwrap_or(0);
        let chain = (self.size / (self.size - largest + 1)).min(self.runs.len()) as f64;
        20.0 + self.classes.len() as f64 * (4.0 + chain * chain)
    }
}

impl Tree {
    pub(super) fn new(
        matrix: &Symmetric,
        strata: &[Vec<usize>],
        labels: &[usize],
        weight: &dyn Fn(usize, usize) -> f64,
        counting: &Counting,
    ) -> Result<(Self, Meter)> {
        let mut kind_of = vec![0; matrix.n()];
        for (kind, members) in twins::kinds(matrix).iter().enumerate() {
            members.iter().for_each(|&member| kind_of[member] = kind);
        }
        let mut strata: Vec<_> = strata.iter().map(|members| Stratum::new(members, &kind_of, labels)).collect();
        // The stratum with the most choices comes last, where a step has the fewest increments to update.
        strata.sort_by(|a, b| a.ln_tables().total_cmp(&b.ln_tables()));
        let classes: Vec<_> = strata.iter().flat_map(|stratum| stratum.classes.clone()).collect();
        let members: Vec<&Vec<usize>> = strata.iter().flat_map(|stratum| &stratum.runs).collect();
        // Exchanging two labels in one stratum alone would change its pairs with the others. The search for such
        // labels is cubic in their number, hence the limit.
        let first_alike = match strata.len() {
            1 if classes.len() <= 64 => first_alike(&classes, weight),
            _ => (0..classes.len()).collect(),
        };

        let cells: usize = strata.iter().map(|s| s.runs.len() * s.classes.len()).sum();
        // A step places at least one observation, and uses each pair of a run and a class at most once.
        let levels = cells.min(matrix.n()) + 1;
        let longest = members.iter().map(|run| run.len()).max().unwrap_or(0) as f64;
        let mut leaves = strata.iter().map(Stratum::ln_tables).sum::<f64>().exp();
        // Without twins, only one order of the classes that can change places is walked.
        if longest == 1.0 {
            let alike = |k: usize| first_alike[..=k].iter().filter(|&&l| l == first_alike[k]).count();
            (0..classes.len()).for_each(|k| leaves /= alike(k) as f64);
        }
        let width = counting.width(strata.iter().map(Stratum::ln_labellings).sum());
        let binomials = longest * longest / 2.0;
        let counts = width.cost(3.0 * leaves + binomials, binomials);
        let work = leaves * strata.last().map_or(0.0, Stratum::work_per_leaf) + counts.work();
        let numbers =
            4.0 * levels as f64 * cells as f64 + (members.len() as f64).powi(2) + (classes.len() as f64).powi(2);
        let cost = Cost::new(work, 8.0 * numbers + counts.memory());
        if levels > MOST_LEVELS {
            return Err(counting.limits().refuse(TASK, Cost::new(work, f64::INFINITY)));
        }
        let meter = counting.limits().admit(TASK, cost)?;

        let entries: Vec<f64> =
            members.iter().flat_map(|first| members.iter().map(|second| twins::entry(matrix, first, second))).collect();
        let weights = classes.iter().flat_map(|k| classes.iter().map(|l| weight(k.0, l.0))).collect();
        let runs = runs(&strata, &entries);
        let sizes = classes.iter().map(|k| k.1).collect();
        Ok((Self { runs, entries, sizes, weights, first_alike, cells, levels, width, work }, meter))
    }
}

/// The runs of all `strata` in the order of the walk, with their `entries` summed from the last one back.
fn runs(strata: &[Stratum], entries: &[f64]) -> Vec<Run> {
    let mut runs = Vec::new();
    let mut class = 0;
    let mut cell = 0;
    for stratum in strata {
        let classes = class..class + stratum.classes.len();
        for members in &stratum.runs {
            let classes = classes.clone();
            runs.push(Run { size: members.len(), classes, cell, onward: 0, onward_sum: 0.0 });
            cell += stratum.classes.len();
        }
        class = classes.end;
    }
    let mut onward = 0;
    let mut sum = 0.0;
    for (at, row) in entries.chunks(runs.len()).enumerate().rev() {
        let size = runs[at].size as f64;
        let later = runs.iter().zip(row).skip(at + 1).map(|(run, entry)| run.size as f64 * entry);
        sum += size * (later.sum::<f64>() + row[at] * (size - 1.0) / 2.0);
        onward += runs[at].size;
        runs[at].onward = onward;
        runs[at].onward_sum = sum;
    }
    runs
}

/// For each class, the first of the same size whose weights are the same once the two are exchanged.
fn first_alike(classes: &[(usize, usize)], weight: &dyn Fn(usize, usize) -> f64) -> Vec<usize> {
    let are_alike = |(k, size): (usize, usize), (l, other): (usize, usize)| {
        size == other
            && weight(k, k) == weight(l, l)
            && classes.iter().all(|&(m, _)| m == k || m == l || weight(k, m) == weight(l, m))
    };
    let first = |at: usize| (0..at).find(|&l| are_alike(classes[at], classes[l])).unwrap_or(at);
    (0..classes.len()).map(first).collect()
}
