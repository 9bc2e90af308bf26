//! Sums over all pairs of points on a line, from one sort (Huo & Székely 2016).
//!
//! Once it is known which points lie below a value, the absolute signs fall away, and the sum of its distances needs
//! only their number and their sum. A sweep in ascending order knows that for one variable. For the product of two, it
//! sweeps in the order of x and keeps the points passed in a Fenwick tree by their place in y, which takes O(n log n).

use std::ops::AddAssign;

use permstat_ranks::{Fenwick, Ranking};

/// Points on a line, near 0.
#[derive(Debug, Clone)]
pub(crate) struct Line {
    /// The observations, ascending.
    order: Vec<u32>,
    /// Their values, in that order.
    sorted: Vec<f64>,
    /// The place of each observation in that order.
    places: Vec<u32>,
    /// The sum of each observation's distances.
    row_sums: Vec<f64>,
}

/// Some points, by their number and their sum.
#[derive(Debug, Clone, Copy, Default)]
struct Mass {
    count: f64,
    sum: f64,
}

impl AddAssign for Mass {
    fn add_assign(&mut self, other: Self) {
        *self = Self { count: self.count + other.count, sum: self.sum + other.sum };
    }
}

impl Mass {
    /// The sum of the distances from `value` to these points, of which those `below` it are given.
    fn distances_from(self, value: f64, below: Self) -> f64 {
        (2.0 * below.count - self.count) * value + (self.sum - 2.0 * below.sum)
    }
}

/// The members of a group that a sweep has passed.
#[derive(Debug, Clone, Copy, Default)]
struct Passed {
    count: f64,
    last: f64,
    /// The sum of their distances from the last. Built from gaps, it cannot cancel.
    behind: f64,
}

impl Passed {
    fn distances_from(self, value: f64) -> f64 {
        self.behind + self.count * (value - self.last)
    }
}

impl Line {
    /// `None` for more values than can be ranked.
    pub(super) fn new(values: &[f64]) -> Option<Self> {
        let order = Ranking::new(values).ok()?.order().to_vec();
        let sorted: Vec<f64> = order.iter().map(|&i| values[i as usize]).collect();
        let all = Mass { count: values.len() as f64, sum: sorted.iter().sum() };
        let mut below = Mass::default();
        let mut places = vec![0; values.len()];
        let mut row_sums = vec![0.0; values.len()];
        // `below` holds the points before `place`. One that equals `value` is at distance 0 on either side.
        for (place, (&i, &value)) in order.iter().zip(&sorted).enumerate() {
            (places[i as usize], row_sums[i as usize]) = (place as u32, all.distances_from(value, below));
            below += Mass { count: 1.0, sum: value };
        }
        Some(Self { order, sorted, places, row_sums })
    }

    pub(crate) fn row_sums(&self) -> &[f64] {
        &self.row_sums
    }

    /// Σ (xᵢ − xⱼ)² over all i and j.
    pub(crate) fn sum_of_squares(&self) -> f64 {
        2.0 * self.sorted.len() as f64 * permstat_core::describe::sum_of_squares(&self.sorted)
    }

    /// Σ |xᵢ − xⱼ| |y_π(i) − y_π(j)| over all i and j, where `other` has y and `partner` is π.
    pub(crate) fn sum_of_products(&self, other: &Self, partner: impl Fn(usize) -> usize) -> f64 {
        debug_assert_eq!(self.order.len(), other.order.len());
        // Fetching first lets the scattered reads overlap.
        let fetch = |&i: &u32| {
            let j = partner(i as usize);
            (other.places[j] as usize, other.sorted[other.places[j] as usize], other.row_sums[j])
        };
        let partners: Vec<_> = self.order.iter().map(fetch).collect();
        let mut tree = Fenwick::new(partners.len());
        let mut passed = Mass::default();
        let mut sum = 0.0;
        // `passed` holds the y of the points before this one in x, and `tree` holds the same by their places in y.
        for (x, (place, y, to_all)) in self.sorted.iter().zip(partners) {
            // x counts positively against the points before it, and negatively against the rest.
            sum += x * (2.0 * passed.distances_from(y, tree.below(place)) - to_all);
            let point = Mass { count: 1.0, sum: y };
            tree.add(place, point);
            passed += point;
        }
        // Each pair has been counted in one order.
        2.0 * sum
    }

    /// The sum of the distances within each of so many `groups`.
    pub(crate) fn sums_within(&self, codes: &[usize], groups: usize) -> Vec<f64> {
        let mut sums = vec![0.0; groups];
        self.sweep(codes, groups, |group, value, passed| sums[group] += passed[group].distances_from(value));
        sums
    }

    /// For each two `groups` (k, l), row by row, the sum of the distances from members of k to lower members of l.
    pub(crate) fn sums_between(&self, codes: &[usize], groups: usize) -> Vec<f64> {
        let mut sums = vec![0.0; groups * groups];
        self.sweep(codes, groups, |group, value, passed| {
            let sums = sums[group * groups..].iter_mut();
            sums.zip(passed).for_each(|(sum, passed)| *sum += passed.distances_from(value));
        });
        sums
    }

    /// Visits the points in ascending order, each with its group, its value and what lies before it in every group.
    fn sweep(&self, codes: &[usize], groups: usize, mut visit: impl FnMut(usize, f64, &[Passed])) {
        let mut passed = vec![Passed::default(); groups];
        for (&i, &value) in self.order.iter().zip(&self.sorted) {
            let group = codes[i as usize];
            visit(group, value, &passed);
            let own = passed[group];
            passed[group] = Passed { count: own.count + 1.0, last: value, behind: own.distances_from(value) };
        }
    }
}
