//! The depths of pooled points within any group of them.

use permstat_core::combinatorics::ln_binomial;
use permstat_core::{Cost, Limits, Scaled, check, parallel};

use super::Depth;
use super::fan::Fan;
use super::halfspaces::most_on_one_side;
use crate::scatter::{Matrix, Scatter, factorize, factorize_named, standardized};
use crate::{Grouping, Result, Variables};

const TASK: &str = "computing depths";

#[derive(Debug)]
pub(super) struct Cloud {
    depth: Depth,
    names: Vec<String>,
    pub(super) points: Matrix,
    pub(super) axes: Vec<Scaled>,
    /// In the plane, the fan about every point, once it is worth keeping.
    fans: Vec<Fan>,
}

impl Cloud {
    pub(super) fn new(variables: &Variables, depth: Depth) -> Result<Self> {
        check::at_least(variables.count() + 1, "observations", variables.n())?;
        let axes = variables.columns().map(|values| Scaled::shifted(&values)).collect::<Result<_>>()?;
        Ok(Self { depth, names: variables.names().to_vec(), points: standardized(variables)?, axes, fans: Vec::new() })
    }

    /// Sorts the angles about every point once, so that each relabelling takes O(n²). It does nothing if that would
    /// not fit the limits.
    pub(super) fn keep_fans(&mut self, limits: &Limits) {
        if self.is_planar() && limits.allows(Cost::new(self.work(self.n()), 8.0 * (self.n() as f64).powi(2))) {
            self.fans = parallel::map(self.n(), |center| self.fan(center));
        }
    }

    /// The steps that the depths of all points in a group of this `size` take.
    pub(super) fn work(&self, size: usize) -> f64 {
        let n = self.n() as f64;
        let dimension = self.axes.len();
        let sides = |count: usize| 15.0 * (count as f64).powi(dimension.max(2) as i32);
        n * match self.depth {
            Depth::Mahalanobis => Scatter::work(&self.points, 1) / n + 3.0 * (dimension * dimension) as f64,
            _ if self.is_planar() => n * if self.fans.is_empty() { 30.0 + 12.0 * n.log2() } else { 6.0 },
            _ if dimension == 1 => 5.0 * n,
            Depth::Halfspace => sides(size),
            Depth::Simplicial => ln_binomial(size as u64, dimension as u64 + 1).exp() * sides(dimension + 1),
        }
    }

    /// The depth of every point in each group of `grouping`, which must each have more points than dimensions.
    pub(super) fn checked_depths(&self, grouping: &Grouping, limits: &Limits) -> Result<Vec<Vec<f64>>> {
        grouping.check(self.n(), self.axes.len() + 1)?;
        let work: f64 = grouping.sizes().iter().map(|&size| self.work(size)).sum();
        let meter = limits.admit(TASK, Cost::new(work, 8.0 * (self.n() * grouping.count()) as f64))?;
        let in_group = |(group, label): (usize, &String)| {
            if self.depth == Depth::Mahalanobis {
                let place = if grouping.count() > 1 {
                    format!("of {} '{label}'", grouping.name())
                } else {
                    "of the data".to_owned()
                };
                factorize_named(&Scatter::of(&self.points, grouping.codes(), group).covariance(), &self.names, &place)?;
                return Ok(self.depths(grouping.codes(), group));
            }
            parallel::try_map(self.n(), |center| {
                meter.advance(self.work(grouping.sizes()[group]) / self.n() as f64 * (1.0 - 1e-9))?;
                Ok(self.geometric(center, grouping.codes(), group, &mut Vec::new()))
            })
        };
        grouping.labels().iter().enumerate().map(in_group).collect()
    }

    /// The depth of every point among those that have the label `group`. A singular covariance gives 0.
    pub(super) fn depths(&self, labels: &[usize], group: usize) -> Vec<f64> {
        if self.depth != Depth::Mahalanobis {
            let mut scratch = Vec::new();
            return (0..self.n()).map(|center| self.geometric(center, labels, group, &mut scratch)).collect();
        }
        let scatter = Scatter::of(&self.points, labels, group);
        let Some(factor) = factorize(&scatter.covariance()) else { return vec![0.0; self.n()] };
        let mut whitened = self.points.clone();
        whitened.column_iter_mut().for_each(|mut point| point -= &scatter.mean);
        factor.l_dirty().solve_lower_triangular_mut(&mut whitened);
        whitened.column_iter().map(|point| 1.0 / (1.0 + point.norm_squared())).collect()
    }

    pub(super) fn n(&self) -> usize {
        self.points.ncols()
    }

    fn is_planar(&self) -> bool {
        self.depth != Depth::Mahalanobis && self.axes.len() == 2
    }

    fn offset(&self, center: usize, point: usize, axis: usize) -> i128 {
        (self.axes[axis].integers()[point] - self.axes[axis].integers()[center]).into()
    }

    fn fan(&self, center: usize) -> Fan {
        Fan::new(&(0..self.n()).map(|point| [0, 1].map(|axis| self.offset(center, point, axis))).collect::<Vec<_>>())
    }

    /// A simplex misses the centre exactly when all its corners lie in one open half-space about it.
    fn geometric(&self, center: usize, labels: &[usize], group: usize, scratch: &mut Vec<u32>) -> f64 {
        let members = || (0..self.n()).filter(|&point| labels[point] == group);
        let size = members().count() as f64;
        let dimension = self.axes.len();
        let pairs = |count: f64| count * (count - 1.0) / 2.0;
        let mut most = 0.0;
        let mut missing = 0.0;
        let mut simplices = 0.0;
        if dimension == 2 {
            let mut count = |followers: u32| {
                (most, missing) = (f64::from(followers + 1).max(most), missing + pairs(followers.into()))
            };
            match self.fans.get(center) {
                Some(fan) => fan.followers(labels, group, scratch, &mut count),
                None => self.fan(center).followers(labels, group, scratch, &mut count),
            }
            simplices = pairs(size) * (size - 2.0) / 3.0;
        } else if dimension == 1 {
            let [below, above] = [-1, 1]
                .map(|side| members().filter(|&point| self.offset(center, point, 0).signum() == side).count() as f64);
            (most, missing, simplices) = (below.max(above), pairs(below) + pairs(above), pairs(size));
        } else {
            let vectors: Vec<i128> =
                members().flat_map(|point| (0..dimension).map(move |axis| self.offset(center, point, axis))).collect();
            if self.depth == Depth::Halfspace {
                most = most_on_one_side(&vectors, dimension) as f64;
            } else {
                for_each_simplex(&vectors, dimension, &mut Vec::new(), &mut |corners| {
                    (simplices, missing) =
                        (simplices + 1.0, missing + f64::from(most_on_one_side(corners, dimension) > dimension));
                });
            }
        }
        if self.depth == Depth::Halfspace { (size - most) / size } else { (simplices - missing) / simplices }
    }
}

/// Completes `corners` to d + 1 in every way from the remaining `vectors`.
fn for_each_simplex(vectors: &[i128], dimension: usize, corners: &mut Vec<i128>, visit: &mut dyn FnMut(&[i128])) {
    if corners.len() == dimension * (dimension + 1) {
        return visit(corners);
    }
    for (at, vector) in vectors.chunks(dimension).enumerate() {
        corners.extend_from_slice(vector);
        for_each_simplex(&vectors[(at + 1) * dimension..], dimension, corners, visit);
        corners.truncate(corners.len() - dimension);
    }
}
