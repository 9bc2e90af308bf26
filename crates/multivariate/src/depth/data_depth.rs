//! The depth of each observation.

use permstat_core::Tolerance;
use permstat_null::{Fields, Figure, FromValue, Record, Row, Value};
use permstat_ranks::Ranking;

use super::Depth;
use super::cloud::Cloud;
use super::hull::Hull;
use crate::{Grouping, Inference, Limits, Method, Outcome, Result, Variables};

/// The depths of one observation in a [`DataDepth`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct DataDepthRow {
    /// Its depth among all the observations.
    pub depth: f64,
    /// Each group's label, with the depth in that group: the coordinates of a DD-plot.
    pub group_depths: Vec<(String, f64)>,
    /// In the plane, the area of the convex hull of all points that are at least as deep. It traces the scale curve.
    pub hull_area: Option<f64>,
}

impl Record for DataDepthRow {
    fn fields(&self) -> Fields {
        let by_group =
            self.group_depths.iter().map(|(label, depth)| (format!("depth_{label}").into(), (*depth).into()));
        [("depth".into(), self.depth.into())]
            .into_iter()
            .chain(by_group)
            .chain([("hull_area".into(), self.hull_area.into())])
            .collect()
    }

    fn stored(&self) -> Fields {
        vec![
            ("depth".into(), self.depth.into()),
            ("group_depths".into(), self.group_depths.clone().into()),
            ("hull_area".into(), self.hull_area.into()),
        ]
    }
}

impl FromValue for DataDepthRow {
    fn from_value(mut value: Value) -> Option<Self> {
        let depth = value.field("depth")?;
        let hull_area = value.field("hull_area")?;
        let group_depths = match value.field("group_depths")? {
            Some(stored) => stored,
            // A report has a key for each group instead.
            None => Vec::<(String, f64)>::from_value(value)?
                .into_iter()
                .filter_map(|(key, depth)| Some((key.strip_prefix("depth_")?.to_owned(), depth)))
                .collect(),
        };
        Some(Self { depth, group_depths, hull_area })
    }
}

/// The [`Depth`] of each observation, overall and in each group (Liu, Parelius & Singh 1999).
///
/// The statistic is the greatest depth, and the rows are the observations, numbered from 1.
///
/// ```
/// use permstat_multivariate::{DataDepth, Depth, Inference, Variables};
///
/// let square = Variables::from_rows(&[[0.0, 0.0], [2.0, 0.0], [2.0, 2.0], [0.0, 2.0], [1.0, 1.0]])?;
/// let outcome = DataDepth::new(&square).depth(Depth::Halfspace).estimate(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 0.6);
/// assert_eq!(outcome.rows()[0].details().hull_area, Some(4.0));
/// # Ok::<(), permstat_multivariate::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct DataDepth<'a> {
    points: &'a Variables<'a>,
    groups: Option<&'a Grouping>,
    depth: Depth,
}

impl<'a> DataDepth<'a> {
    /// For the rows of `points`.
    pub fn new(points: &'a Variables<'a>) -> Self {
        Self { points, groups: None, depth: Depth::Mahalanobis }
    }

    /// Also gives each observation's depth in each of the `groups`.
    #[must_use]
    pub fn groups(mut self, groups: &'a Grouping) -> Self {
        self.groups = Some(groups);
        self
    }

    /// Sets the measure of depth.
    #[must_use]
    pub fn depth(mut self, depth: Depth) -> Self {
        self.depth = depth;
        self
    }

    /// Computes the depths.
    ///
    /// # Errors
    /// A sample has no more points than dimensions or a singular covariance, or the depth is beyond the limits.
    pub fn estimate(&self, inference: &Inference) -> Result<Outcome<(), DataDepthRow>> {
        inference.method_among(&[Method::None])?;
        let cloud = Cloud::new(self.points, self.depth)?;
        let limits = &inference.settings().limits;
        let depths = cloud.checked_depths(&Grouping::from_sizes(&[cloud.n()]), limits)?.concat();
        let by_group = self.groups.map_or(Ok(Vec::new()), |groups| cloud.checked_depths(groups, limits))?;
        let labels = self.groups.map_or(&[][..], Grouping::labels);
        let areas = hull_areas(&cloud, &depths, limits)?;
        let row = |point: usize| {
            let group_depths =
                labels.iter().zip(&by_group).map(|(label, depths)| (label.clone(), depths[point])).collect();
            Row::new(
                (point + 1).to_string(),
                DataDepthRow { depth: depths[point], group_depths, hull_area: areas[point] },
            )
        };
        let outcome = Outcome::new(format!("Depth of {}", self.points.names().join(", ")), cloud.n(), ());
        let outcome = outcome
            .with_statistic("greatest depth", depths.iter().copied().fold(0.0, f64::max))
            .with_rows((0..cloud.n()).map(row));
        let [first, second, ..] = &by_group[..] else { return Ok(outcome) };
        let points = first.iter().zip(second).map(|(&x, &y)| [x, y]).collect();
        Ok(outcome.with_figure(Figure::Scatter {
            axes: [0, 1].map(|at| format!("depth in {}", labels[at])),
            points,
            slope: 1.0,
        }))
    }
}

fn hull_areas(cloud: &Cloud, depths: &[f64], limits: &Limits) -> Result<Vec<Option<f64>>> {
    let mut areas = vec![None; depths.len()];
    let [x, y] = &cloud.axes[..] else { return Ok(areas) };
    let deepest_first =
        Ranking::with_tolerance(&depths.iter().map(|depth| -depth).collect::<Vec<f64>>(), Tolerance::FORMULA.share())?;
    let mut hull = Hull::default();
    for tied in deepest_first.tie_blocks() {
        limits.poll("the areas of the hulls")?;
        hull.extend(tied.iter().map(|&point| [x, y].map(|axis| axis.integers()[point as usize].into())));
        let area = hull.area() * x.unit() * y.unit();
        tied.iter().for_each(|&point| areas[point as usize] = Some(area));
    }
    Ok(areas)
}
