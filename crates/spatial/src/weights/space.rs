//! Points in a tree, in which their neighbours are found.

use std::sync::atomic::{AtomicUsize, Ordering};

use permstat_core::{Cost, check, parallel};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::links::{BYTES_PER_LINK, Weights, check_size};
use crate::{Error, Limits, Result};

/// No more than this many locations at one distance are compared by their number.
const MOST_TIED: usize = 256;

/// Points whose coordinates are from −1 to 1, so that no distance overflows.
pub(super) struct Space<const D: usize> {
    points: Vec<[f64; D]>,
    tree: RTree<GeomWithData<[f64; D], u32>>,
    /// Distances that differ by less than this are equal but for the rounding of the coordinates.
    rounding: f64,
}

impl Space<2> {
    /// The points of a plane, and the length that has become 1.
    pub(super) fn plane(x: &[f64], y: &[f64]) -> Result<(Self, f64)> {
        check_coordinates(("the first coordinate", x), ("the second coordinate", y))?;
        let unit = x.iter().chain(y).fold(f64::MIN_POSITIVE, |extent, value| value.abs().max(extent));
        Ok((Self::new(x.iter().zip(y).map(|(x, y)| [x / unit, y / unit]).collect(), 8.0 * f64::EPSILON), unit))
    }
}

impl Space<3> {
    /// Places on the unit sphere. The chord between two grows with the arc.
    pub(super) fn globe(longitudes: &[f64], latitudes: &[f64]) -> Result<Self> {
        check_coordinates(("the longitude", longitudes), ("the latitude", latitudes))?;
        for (name, degrees, least, most) in
            [("longitude", longitudes, -180.0, 360.0), ("latitude", latitudes, -90.0, 90.0)]
        {
            if let Some(at) = degrees.iter().position(|value| !(least..=most).contains(value)) {
                return Err(Error::data(format!(
                    "the {name} of location {} is {}, but must be from {least} to {most} degrees",
                    at + 1,
                    degrees[at]
                )));
            }
        }
        let point = |(longitude, latitude): (&f64, &f64)| {
            let (east, towards) = libm::sincos(longitude.to_radians());
            let (north, level) = libm::sincos(latitude.to_radians());
            [level * towards, level * east, north]
        };
        // An angle of up to 2π has an error of several units in the last place before its sine is taken.
        Ok(Self::new(longitudes.iter().zip(latitudes).map(point).collect(), 32.0 * f64::EPSILON))
    }
}

impl<const D: usize> Space<D> {
    /// Links each point to the `count` nearest, and counts those that had to choose among equally distant ones.
    pub(super) fn nearest(&self, count: usize, limits: &Limits) -> Result<Weights> {
        let n = self.points.len();
        if !(1..n).contains(&count) {
            return Err(Error::setting("nearest", format!("must be from 1 to {}, not {count}", n - 1)));
        }
        check_size(n as f64, n as f64 * count as f64, limits)?;
        let tied = AtomicUsize::new(0);
        let mut weights = self.linked(limits, |origin| {
            let others = self
                .tree
                .nearest_neighbor_iter_with_distance_2(self.points[origin])
                .filter(|(other, _)| other.data as usize != origin);
            let mut others = others.map(|(other, square)| (square.sqrt(), other.data));
            let mut found: Vec<(f64, u32)> = others.by_ref().take(count).collect();
            let edge = found[count - 1].0;
            found.extend(others.take_while(|&(distance, _)| distance <= edge + self.rounding).take(MOST_TIED));
            if found.len() > count {
                tied.fetch_add(1, Ordering::Relaxed);
            }
            found.sort_by_key(|&(distance, other)| (distance >= edge - self.rounding, other));
            found[..count].iter().map(|&(_, other)| other).collect()
        })?;
        weights.tied_locations = tied.into_inner();
        Ok(weights)
    }

    /// Links the points that are at most `distance` apart.
    pub(super) fn within(&self, distance: f64, limits: &Limits) -> Result<Weights> {
        // No two points are as far apart as 4.
        let radius = distance.min(4.0) + self.rounding;
        self.linked(limits, |origin| {
            let near = self.tree.locate_within_distance(self.points[origin], radius * radius);
            near.map(|other| other.data).filter(|&other| other as usize != origin).collect()
        })
    }

    fn new(points: Vec<[f64; D]>, rounding: f64) -> Self {
        let numbered = points.iter().zip(0..).map(|(&point, number)| GeomWithData::new(point, number));
        Self { tree: RTree::bulk_load(numbered.collect()), points, rounding }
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

/// Each coordinate comes with its name.
fn check_coordinates((first, x): (&str, &[f64]), (second, y): (&str, &[f64])) -> Result<()> {
    check::same_length((first, x.len()), (second, y.len()))?;
    check::finite(first, x)?;
    check::finite(second, y)?;
    check_size(x.len() as f64, 0.0, &Limits::default())
}

#[cfg(test)]
mod tests {
    use permstat_resample::Stream;

    use super::*;

    #[test]
    fn neighbours_on_the_globe_are_those_of_the_haversine_formula() {
        let mut stream = Stream::new(3, 0);
        let [east, north] = [180.0, 90.0].map(|most| {
            (0..80).map(|_| most * (stream.below(1 << 20) as f64 / f64::from(1 << 19) - 1.0)).collect::<Vec<f64>>()
        });
        let kilometres = |i: usize, j: usize| {
            let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
            let levels = north[i].to_radians().cos() * north[j].to_radians().cos();
            2.0 * 6371.0088 * (haversine(north[i] - north[j]) + levels * haversine(east[i] - east[j])).sqrt().asin()
        };
        let nearest = Weights::nearest_on_globe(&east, &north, 3, &Limits::default()).unwrap();
        for reach in [2000.0, 15_000.0, 1e9] {
            let within = Weights::within_on_globe(&east, &north, reach, &Limits::default()).unwrap();
            for i in 0..80 {
                let mut others: Vec<u32> = (0..80).filter(|&j| j as usize != i).collect();
                let near = others.iter().filter(|&&j| kilometres(i, j as usize) <= reach);
                assert!(within.neighbors(i).iter().eq(near));
                others.sort_by(|&a, &b| kilometres(i, a as usize).total_cmp(&kilometres(i, b as usize)));
                assert!(others[..3].iter().all(|j| nearest.neighbors(i).contains(j)));
            }
        }
    }
}
