//! The entries inside blocks against those outside, for any assignment of the items.

use std::ops::{Add, Sub};

use permstat_core::{Error, Grouping, Result, Symmetric, check, describe};

use crate::distances::power_of_two_below;

/// A sum of squares below this share of the whole matrix's is rounding error.
const NOISE: f64 = 1e-14;

/// Some entries: their number, their sum and their sum of squares.
#[derive(Debug, Clone, Copy, Default)]
struct Entries([f64; 3]);

impl Entries {
    fn of(values: impl Iterator<Item = f64>) -> Self {
        values.fold(Self::default(), |entries, value| entries + Self([1.0, value, value * value]))
    }

    fn count(self) -> f64 {
        self.0[0]
    }

    fn mean(self) -> f64 {
        self.0[1] / self.0[0]
    }

    fn sum_of_squares(self) -> f64 {
        self.0[2] - self.0[1] * self.mean()
    }
}

impl Add for Entries {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self([0, 1, 2].map(|at| self.0[at] + other.0[at]))
    }
}

impl Sub for Entries {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self([0, 1, 2].map(|at| self.0[at] - other.0[at]))
    }
}

#[derive(Debug)]
pub(super) struct Contrasts<'a> {
    /// Less its `mean`, and over its `unit`.
    matrix: Symmetric,
    mean: f64,
    unit: f64,
    rows: Vec<Entries>,
    all: Entries,
    sizes: &'a [usize],
    unassigned: Option<usize>,
    is_welch: bool,
}

impl<'a> Contrasts<'a> {
    pub(super) fn new(
        matrix: &Symmetric,
        blocks: &'a Grouping,
        unassigned: Option<usize>,
        is_welch: bool,
    ) -> Result<Self> {
        let assigned = blocks.sizes().iter().enumerate().filter(|&(block, _)| Some(block) != unassigned);
        let inside: usize = assigned.map(|(_, &size)| size * size.saturating_sub(1) / 2).sum();
        check::at_least(1 + usize::from(is_welch), "pairs of items inside a block", inside)?;
        check::at_least(
            1 + usize::from(is_welch),
            "pairs of items outside the blocks",
            matrix.values().len() - inside,
        )?;
        let unit = power_of_two_below(matrix.values().iter().fold(0.0, |largest, value| value.abs().max(largest)));
        let mean = describe::mean(matrix.values());
        let matrix = Symmetric::from_fn(matrix.n(), |i, j| matrix.get(i, j) / unit - mean / unit);
        if matrix.values().iter().all(|value| value.abs() < 1e-13) {
            return Err(Error::constant("the matrix"));
        }
        let row = |i: usize| Entries::of((0..matrix.n()).filter(|&j| j != i).map(|j| matrix.get(i, j)));
        let rows = (0..matrix.n()).map(row).collect();
        let all = Entries::of(matrix.values().iter().copied());
        Ok(Self { matrix, mean, unit, rows, all, sizes: blocks.sizes(), unassigned, is_welch })
    }

    /// The steps that one assignment takes.
    pub(super) fn work(&self) -> f64 {
        self.sizes.iter().map(|&size| 15.0 + size as f64 * (2.0 + 0.5 * size as f64)).sum()
    }

    pub(super) fn evaluator(&self) -> Evaluator<'_> {
        let blocks = self.sizes.len();
        Evaluator { contrasts: self, members: vec![Vec::new(); blocks], statistics: vec![f64::NAN; blocks + 1] }
    }

    /// The mean entry inside the blocks, and outside them.
    pub(super) fn means(&self, labels: &[usize]) -> [f64; 2] {
        let inside = self.evaluator().blocks(labels);
        [inside, self.all - inside].map(|entries| self.mean + entries.mean() * self.unit)
    }

    /// NaN for too few entries, and 0 for 0/0.
    fn statistic(&self, inside: Entries, outside: Entries) -> f64 {
        if inside.count().min(outside.count()) < 1.0 + f64::from(self.is_welch) {
            return f64::NAN;
        }
        let noise = NOISE * self.all.0[2];
        let spread =
            |entries: Entries| Some(entries.sum_of_squares()).filter(|&squares| squares > noise).unwrap_or(0.0);
        let variance = match self.is_welch {
            true => [inside, outside].map(|part| spread(part) / (part.count() * (part.count() - 1.0))).iter().sum(),
            false => spread(inside + outside) * (inside.count().recip() + outside.count().recip()),
        };
        let difference = inside.mean() - outside.mean();
        if variance == 0.0 && difference * difference <= noise { 0.0 } else { difference / variance.sqrt() }
    }
}

/// Working space for many assignments.
#[derive(Debug)]
pub(super) struct Evaluator<'a> {
    contrasts: &'a Contrasts<'a>,
    members: Vec<Vec<usize>>,
    statistics: Vec<f64>,
}

impl Evaluator<'_> {
    /// The overall statistic, and then that of each block.
    pub(super) fn statistics(&mut self, labels: &[usize]) -> &[f64] {
        let inside = self.blocks(labels);
        self.statistics[0] = self.contrasts.statistic(inside, self.contrasts.all - inside);
        &self.statistics
    }

    /// Sets the statistic of each block, and gives the entries inside all of them.
    fn blocks(&mut self, labels: &[usize]) -> Entries {
        let contrasts = self.contrasts;
        let mut all_inside = Entries::default();
        self.members.iter_mut().for_each(Vec::clear);
        labels.iter().enumerate().for_each(|(item, &block)| self.members[block].push(item));
        for (block, members) in
            self.members.iter().enumerate().filter(|&(block, _)| Some(block) != contrasts.unassigned)
        {
            let mut inside = Entries::default();
            let mut touching = Entries::default();
            for (at, &item) in members.iter().enumerate() {
                let row = contrasts.matrix.row(item);
                inside = inside + Entries::of(members[..at].iter().map(|&other| row[other]));
                touching = touching + contrasts.rows[item];
            }
            self.statistics[block + 1] = contrasts.statistic(inside, touching - inside - inside);
            all_inside = all_inside + inside;
        }
        all_inside
    }
}
