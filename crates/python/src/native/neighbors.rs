//! Spatial weights from the entries of a sparse matrix.

use numpy::PyReadonlyArray1;
use permstat::Error;
use permstat::spatial::Weights;
use permstat_catalogue::Neighbors;
use pyo3::prelude::*;

use super::errors::exception;

/// What `_neighbors.py` makes of weights: the number of locations, the two ends and the weight of each link, and any ids.
type Links<'py> = (
    usize,
    PyReadonlyArray1<'py, usize>,
    PyReadonlyArray1<'py, usize>,
    PyReadonlyArray1<'py, f64>,
    Option<Vec<String>>,
);

pub(super) fn neighbors(links: &Bound<PyAny>) -> PyResult<Neighbors> {
    let (locations, origins, ends, weights, ids): Links = links.extract()?;
    let links = origins.as_slice()?.iter().zip(ends.as_slice()?).zip(weights.as_slice()?);
    let links = links.map(|((&origin, &end), &weight)| (origin, end, weight)).collect();
    let weights = Weights::from_links(locations, links).map_err(|error| Error::data(format!("--neighbors: {error}")));
    Ok(Neighbors { weights: weights.map_err(exception)?, ids })
}
