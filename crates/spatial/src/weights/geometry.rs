//! Weights from grids and from coordinates.

use std::f64::consts::PI;

use permstat_core::check;

use super::links::{Weights, check_size};
use super::space::Space;
use crate::{Limits, Result};

/// The mean radius of the Earth in kilometres, as the IUGG gives it.
const EARTH_RADIUS: f64 = 6371.0088;

/// Which cells of a grid are neighbours.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Contiguity {
    /// Those that share an edge.
    Rook,
    /// Those that share an edge or a corner.
    Queen,
}

permstat_core::named!(Contiguity, "contiguity", { Rook => "rook", Queen => "queen" });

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
        Space::plane(x, y)?.0.nearest(count, limits)
    }

    /// Links the points of the plane that are at most `distance` apart.
    ///
    /// # Errors
    /// The coordinates differ in length or are not finite, the distance is not positive, or the limits are too low.
    pub fn within_distance(x: &[f64], y: &[f64], distance: f64, limits: &Limits) -> Result<Self> {
        check::positive("within", distance)?;
        let (plane, unit) = Space::plane(x, y)?;
        plane.within(distance / unit, limits)
    }

    /// As [`nearest`](Self::nearest), for places on the globe in degrees, by their great-circle distances.
    ///
    /// # Errors
    /// As there, or a longitude is not from −180 to 360, or a latitude not from −90 to 90.
    ///
    /// ```
    /// use permstat_spatial::{Limits, Weights};
    ///
    /// // The first and the last are neighbours across the date line.
    /// let weights = Weights::nearest_on_globe(&[179.0, 170.0, -179.0], &[0.0; 3], 1, &Limits::default())?;
    /// assert_eq!(weights.neighbors(0), [2]);
    /// # Ok::<(), permstat_spatial::Error>(())
    /// ```
    pub fn nearest_on_globe(longitudes: &[f64], latitudes: &[f64], count: usize, limits: &Limits) -> Result<Self> {
        Space::globe(longitudes, latitudes)?.nearest(count, limits)
    }

    /// Links the places that are at most so many `kilometres` apart, on a sphere of the Earth's mean radius.
    ///
    /// # Errors
    /// As for [`nearest_on_globe`](Self::nearest_on_globe), or the distance is not positive.
    ///
    /// ```
    /// use permstat_spatial::{Limits, Weights};
    ///
    /// // At 60° north a degree of longitude is 56 km, and one of latitude 111 km.
    /// let weights = Weights::within_on_globe(&[0.0, 1.0, 0.0], &[60.0, 60.0, 61.0], 100.0, &Limits::default())?;
    /// assert_eq!(weights.neighbors(0), [1]);
    /// # Ok::<(), permstat_spatial::Error>(())
    /// ```
    pub fn within_on_globe(longitudes: &[f64], latitudes: &[f64], kilometres: f64, limits: &Limits) -> Result<Self> {
        check::positive("within", kilometres)?;
        let angle = (kilometres / EARTH_RADIUS).min(PI);
        Space::globe(longitudes, latitudes)?.within(2.0 * libm::sin(angle / 2.0), limits)
    }
}
