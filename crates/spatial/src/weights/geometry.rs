//! Weights from grids and from coordinates.

use std::sync::atomic::{AtomicUsize, Ordering};

use permstat_core::{Cost, check, parallel};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::links::{BYTES_PER_LINK, Weights, check_size};
use crate::{Error, Limits, Result};

/// No more than this many locations at one distance are compared by their number.
const MOST_TIED: usize = 256;

/// Which cells of a grid are neighbours.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Contiguity {
    /// Those that share an edge.
    Rook,
    /// Those that share an edge or a corner.
    Queen,
}

impl Weights {
    /// The cells of a grid, numbered row by row.
    ///
    /// # Errors
    /// The grid is empty, or beyond the default limits.
    pub fn grid(rows: usize, columns: usize, contiguity: Contiguity) -> Result<Self> {
        let cells = rows as f64 * columns as f64;
        check_size(cells, 8.0 * cells, &Limits::default())?;
        let around = |at: usize, count: usize| at.saturating_sub(1)..count.min(at + 2);
        Ok(Self::from_rows(rows * columns, |cell, links| {
            let row = cell / columns;
            let column = cell % columns;
            for (i, j) in around(row, rows).flat_map(|i| around(column, columns).map(move |j| (i, j))) {
                if (i != row) != (j != column) || (contiguity == Contiguity::Queen && i != row) {
                    links.push(((i * columns + j) as u32, 1.0));
                }
            }
        }))
    }

    /// Links each point of the plane to the `count` nearest. Of equally distant ones the first are taken, and a test
    /// with such weights warns of it.
    ///
    /// # Errors
    /// The coordinates differ in length or are not finite, `count` is not from 1 to n − 1, or the limits are too low.
    ///
    /// ```
    /// use permstat_spatial::{Limits, Weights};
    ///
    /// let weights = Weights::nearest(&[0.0, 1.0, 3.0], &[0.0; 3], 1, &Limits::default())?;
    /// assert_eq!([0, 1, 2].map(|point| weights.neighbors(point)[0]), [1, 0, 1]);
    /// # Ok::<(), permstat_spatial::Error>(())
    /// ```
    pub fn nearest(x: &[f64], y: &[f64], count: usize, limits: &Limits) -> Result<Self> {
        let plane = Plane::new(x, y)?;
        if !(1..x.len()).contains(&count) {
            return Err(Error::setting("nearest", format!("must be from 1 to {}, not {count}", x.len() - 1)));
        }
        check_size(x.len() as f64, x.len() as f64 * count as f64, limits)?;
        let tied = AtomicUsize::new(0);
        let mut weights = plane.linked(limits, |origin| {
            let others = plane
                .tree
                .nearest_neighbor_iter_with_distance_2(plane.points[origin])
                .filter(|(other, _)| other.data as usize != origin);
            let mut others = others.map(|(other, square)| (square.sqrt(), other.data));
            let mut found: Vec<(f64, u32)> = others.by_ref().take(count).collect();
            let edge = found[count - 1].0;
            found.extend(others.take_while(|&(distance, _)| distance <= edge + ROUNDING).take(MOST_TIED));
            if found.len() > count {
                tied.fetch_add(1, Ordering::Relaxed);
            }
            found.sort_by_key(|&(distance, other)| (distance >= edge - ROUNDING, other));
            found[..count].iter().map(|&(_, other)| other).collect()
        })?;
        weights.tied_locations = tied.into_inner();
        Ok(weights)
    }

    /// Links the points of the plane that are at most `distance` apart.
    ///
    /// # Errors
    /// The coordinates differ in length or are not finite, the distance is not positive, or the limits are too low.
    pub fn within_distance(x: &[f64], y: &[f64], distance: f64, limits: &Limits) -> Result<Self> {
        check::positive("within", distance)?;
        let plane = Plane::new(x, y)?;
        let radius = (distance / plane.extent).min(4.0) + ROUNDING;
        plane.linked(limits, |origin| {
            let near = plane.tree.locate_within_distance(plane.points[origin], radius * radius);
            near.map(|other| other.data).filter(|&other| other as usize != origin).collect()
        })
    }
}

/// Distances in the [`Plane`] that differ by less than this are equal but for the rounding of the coordinates.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// Points, scaled into the unit square so that no distance overflows.
struct Plane {
    points: Vec<[f64; 2]>,
    extent: f64,
    tree: RTree<GeomWithData<[f64; 2], u32>>,
}

impl Plane {
    fn new(x: &[f64], y: &[f64]) -> Result<Self> {
        check::same_length(("the first coordinate", x.len()), ("the second", y.len()))?;
        check::finite("the first coordinate", x)?;
        check::finite("the second coordinate", y)?;
        check_size(x.len() as f64, 0.0, &Limits::default())?;
        let extent = x.iter().chain(y).fold(f64::MIN_POSITIVE, |extent, value| value.abs().max(extent));
        let points: Vec<[f64; 2]> = x.iter().zip(y).map(|(x, y)| [x / extent, y / extent]).collect();
        let tree =
            RTree::bulk_load(points.iter().zip(0..).map(|(&point, number)| GeomWithData::new(point, number)).collect());
        Ok(Self { points, extent, tree })
    }

    fn linked(&self, limits: &Limits, neighbors: impl Fn(usize) -> Vec<u32> + Sync + Send) -> Result<Weights> {
        let n = self.points.len();
        let meter = limits.clone().max_work(f64::INFINITY).admit("finding neighbours", Cost::new(0.0, 0.0))?;
        // Each link is one step, so the meter's count is that of the links so far.
        let lists = parallel::try_map(n, |origin| {
            let list = neighbors(origin);
            meter.advance(list.len() as f64)?;
            meter.hold(BYTES_PER_LINK * meter.done()).map(|()| list)
        })?;
        Ok(Weights::from_rows(n, |origin, links| links.extend(lists[origin].iter().map(|&other| (other, 1.0)))))
    }
}
