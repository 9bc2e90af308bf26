//! Dependence of a mean on a covariate, from nearest neighbours.

use permstat_core::{Cost, Error, Grouping, ReferenceSet, Result, Tolerance, Variables, check};
use permstat_moments::Normal;
use permstat_null::{Custom, Inference, Method, Outcome, Sides, Test, record};
use permstat_ranks::Ranking;

use crate::distances::centered;

record! {
    /// The other values of a [`KnnDependence`] test.
    pub struct KnnDependenceDetails {
        /// The mean square B between the cells.
        pub between: f64,
        /// The mean square W within the cells.
        pub within: f64,
        /// The estimated variance of the statistic.
        pub variance: f64,
        /// The statistic over its standard deviation.
        pub z: f64,
    }
}

/// Tests whether the mean of y changes with x in any of some groups, which may differ in level and spread (Wang,
/// Tolos & Wang 2010).
///
/// Each observation gives a cell in each group: the k values of y whose x are next to its own. The statistic is
/// √N (B − W), from the mean squares between and within the cells. Ties in x are taken in the order given. `auto` uses
/// the normal tail, which is conservative; exact and resample permute y within the groups and suit small ones.
///
/// ```
/// use permstat_distance::{Inference, KnnDependence};
///
/// let x: Vec<f64> = (0..40).map(f64::from).collect();
/// let y: Vec<f64> = x.iter().map(|x| (x / 4.0).sin()).collect();
/// assert!(KnnDependence::new(&x, &y).k(5).test(&Inference::default())?.p_value()?.value() < 0.001);
/// # Ok::<(), permstat_distance::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct KnnDependence<'a> {
    x: &'a [f64],
    y: &'a [f64],
    names: [&'a str; 2],
    groups: Option<&'a Grouping>,
    k: usize,
}

impl<'a> KnnDependence<'a> {
    /// Relates `y` to `x`, in one group.
    pub fn new(x: &'a [f64], y: &'a [f64]) -> Self {
        Self { x, y, names: ["x", "y"], groups: None, k: 3 }
    }

    /// Names the variables in the report.
    #[must_use]
    pub fn names(mut self, x: &'a str, y: &'a str) -> Self {
        self.names = [x, y];
        self
    }

    /// Sets the groups.
    #[must_use]
    pub fn groups(mut self, groups: &'a Grouping) -> Self {
        self.groups = Some(groups);
        self
    }

    /// Sets the size of a cell, which is odd and at least the default of 3.
    #[must_use]
    pub fn k(mut self, k: usize) -> Self {
        self.k = k;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// k is even or below 3, a group is smaller than k, a value is not finite, or the method is not offered or
    /// beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<KnnDependenceDetails>> {
        let n = self.x.len();
        let k = self.k;
        let [x_name, y_name] = self.names;
        if k < 3 || k.is_multiple_of(2) {
            return Err(Error::setting("k", format!("must be odd and at least 3, not {k}")));
        }
        check::same_length((x_name, n), (y_name, self.y.len()))?;
        check::finite(x_name, self.x)?;
        check::finite(y_name, self.y)?;
        check::at_least(k, "observations", n)?;
        let whole = Grouping::from_sizes(&[n]);
        let grouping = self.groups.unwrap_or(&whole);
        grouping.check(n, k)?;
        let work = 3.0 * n as f64 * (k as f64 + 3.0);
        let cost = Cost::new(work + 30.0 * n as f64 * grouping.count() as f64, 0.0);
        inference.settings().limits.admit("forming the cells of nearest neighbours", cost)?;

        let groups: Vec<Cells> = grouping.members().into_iter().map(|members| Cells::new(members, self.x, k)).collect();
        let (columns, unit) = centered(&Variables::single(self.y)?)?;
        // Equal values of y share a label, so that only distinct arrangements are visited.
        let ranking = Ranking::new(self.y)?;
        let mut values = vec![0.0; n];
        let labels: Vec<usize> = ranking.codes().iter().map(|&code| code as usize).collect();
        labels.iter().zip(&columns[0]).for_each(|(&label, &value)| values[label] = value);
        let mean_squares = |labels: &[usize]| {
            let parts = groups.iter().map(|cells| cells.mean_squares(&cells.moments(&|i| values[labels[i]]), n));
            parts.fold([0.0; 2], |sums, part| [0, 1].map(|at| sums[at] + part[at] / groups.len() as f64))
        };
        let [between, within] = mean_squares(&labels);
        let products = groups.iter().map(|cells| cells.lagged_products(&cells.moments(&|i| columns[0][i])));
        let variance = 4.0 * products.sum::<f64>() / (n as f64 * (groups.len() as f64 * (k - 1) as f64).powi(2));
        let statistic = (n as f64).sqrt() * (between - within);
        let z = if variance > 0.0 { statistic / variance.sqrt() } else { f64::NAN };

        let difference = |labels: &[usize]| mean_squares(labels).into_iter().reduce(|b, w| b - w).unwrap_or(0.0);
        let set = ReferenceSet::labels(&labels).within(grouping)?;
        let shape = Custom::new(set, difference).work(100.0 + work).tolerance(Tolerance::LONG_SUM.of(between + within));
        let verdict =
            Test::new(&shape, Sides::Upper).asymptotic(z, Normal).always(Method::Asymptotic).run(inference)?;
        let square = unit * unit;
        let has_ties = groups.iter().any(|cells| cells.has_ties);
        let details = KnnDependenceDetails {
            between: between * square,
            within: within * square,
            variance: variance * square * square,
            z,
        };
        Ok(Outcome::new(format!("Nearest-neighbour test of {y_name} on {x_name}"), n, details)
            .with_statistic("sqrt(N) (B - W)", statistic * square)
            .with_claim(format!("the mean of {y_name} changes with {x_name}"))
            .with_warning(
                (verdict.method() == Method::Asymptotic && n < 40).then_some(
                    "with under 40 observations the normal law rejects too often; the resample method does not",
                ),
            )
            .with_verdict(verdict)
            .with_warning(
                has_ties.then(|| format!("{x_name} has ties, so the result depends on the order of the rows")),
            ))
    }
}

/// The cells of one group. A cell is known by its first place among the members, which are in the order of x.
#[derive(Debug)]
struct Cells {
    k: usize,
    members: Vec<usize>,
    /// How many observations have each cell.
    uses: Vec<f64>,
    /// For each member, how many observations of other groups are within half a cell of it.
    outsiders: Vec<f64>,
    has_ties: bool,
}

impl Cells {
    fn new(members: Vec<usize>, x: &[f64], k: usize) -> Self {
        let mut ordered = members.clone();
        ordered.sort_by(|&i, &j| (x[i] + 0.0).total_cmp(&(x[j] + 0.0)));
        let sorted: Vec<f64> = ordered.iter().map(|&i| x[i]).collect();
        let size = sorted.len();
        let up_to = |value: f64| sorted.partition_point(|&other| other <= value);
        let mut uses = vec![0.0; size - k + 1];
        let mut outside = vec![0.0; size + 1];
        (0..size).for_each(|place| uses[cell_at(place, k, size)] += 1.0);
        for other in (0..x.len()).filter(|i| members.binary_search(i).is_err()) {
            uses[cell_at(sorted.partition_point(|&value| value < x[other]), k, size)] += 1.0;
            outside[up_to(x[other])] += 1.0;
        }
        let near = |place: usize| outside[place.saturating_sub(k / 2)..=size.min(place + k / 2)].iter().sum();
        let outsiders = sorted.iter().map(|&value| near(up_to(value))).collect();
        Self { k, members: ordered, uses, outsiders, has_ties: sorted.windows(2).any(|pair| pair[0] == pair[1]) }
    }

    /// The mean and the variance of each cell.
    fn moments(&self, y: &dyn Fn(usize) -> f64) -> Vec<[f64; 2]> {
        let (values, k): (Vec<f64>, _) = (self.members.iter().map(|&i| y(i)).collect(), self.k as f64);
        let of_cell = |cell: &[f64]| {
            let offsets = cell.iter().map(|value| value - cell[0]);
            let (sum, squares) =
                offsets.fold((0.0, 0.0), |(sum, squares), offset| (sum + offset, squares + offset * offset));
            [cell[0] - values[0] + sum / k, (squares - sum * sum / k) / (k - 1.0)]
        };
        values.windows(self.k).map(of_cell).collect()
    }

    /// B and W, over the cells of all `n` observations.
    fn mean_squares(&self, moments: &[[f64; 2]], n: usize) -> [f64; 2] {
        let total = |of: &dyn Fn([f64; 2]) -> f64| {
            moments.iter().zip(&self.uses).map(|(&cell, uses)| uses * of(cell)).sum::<f64>()
        };
        let grand = total(&|[mean, _]| mean) / n as f64;
        [
            self.k as f64 * total(&|[mean, _]| (mean - grand).powi(2)) / (n - 1) as f64,
            total(&|[_, variance]| variance) / n as f64,
        ]
    }

    /// This group's part of the variance: the products of the variances of cells that overlap.
    fn lagged_products(&self, moments: &[[f64; 2]]) -> f64 {
        let k = self.k;
        let size = self.members.len();
        let variance = |place: usize| moments[cell_at(place, k, size)][1];
        let term = |(place, lag): (usize, usize)| {
            let overlap = (1.0 + self.outsiders[place] / k as f64) * (k - lag) as f64;
            variance(place) * variance(place + lag) * (overlap * overlap + overlap - 2.0 * f64::from(lag <= k / 2))
        };
        (0..size).flat_map(|place| (1..k.min(size - place)).map(move |lag| (place, lag))).map(term).sum()
    }
}

/// The cell of `k` around a `place`, moved inwards at the ends of a group of this `size`.
fn cell_at(place: usize, k: usize, size: usize) -> usize {
    place.saturating_sub(k / 2).min(size - k)
}
