//! A matrix with a row per sample, borrowed in its own types.

use numpy::{Element, PyReadonlyArray1, PyReadonlyArrayDyn};
use permstat::Result;
use permstat::groups::FeatureMatrix;
use pyo3::prelude::*;

/// What `_features.py` makes of a matrix.
#[derive(FromPyObject)]
pub(super) struct Features<'py> {
    /// Whether each feature lies together, as in column-major order and CSC.
    is_by_feature: bool,
    shape: (usize, usize),
    values: Values<'py>,
    /// For a sparse matrix, where each of its lines begins, and the place of each value in its line.
    sparse: Option<(Vec<usize>, Places<'py>)>,
    names: Option<Vec<String>>,
}

#[derive(FromPyObject)]
enum Values<'py> {
    Double(PyReadonlyArrayDyn<'py, f64>),
    Single(PyReadonlyArrayDyn<'py, f32>),
}

#[derive(FromPyObject)]
enum Places<'py> {
    Narrow(PyReadonlyArray1<'py, i32>),
    Wide(PyReadonlyArray1<'py, i64>),
}

/// Makes the matrix. That may copy it, so it is left until the interpreter has been released.
pub(super) type Deferred<'a> = Box<dyn FnOnce() -> Result<FeatureMatrix<'a>> + Send + 'a>;

impl Features<'_> {
    pub(super) fn deferred(&self) -> PyResult<Deferred<'_>> {
        let unnamed = match &self.values {
            Values::Double(values) => self.of_values(values.as_slice()?),
            Values::Single(values) => self.of_values(values.as_slice()?),
        }?;
        let names = self.names.as_deref();
        Ok(Box::new(move || if let Some(names) = names { unnamed()?.named(names) } else { unnamed() }))
    }

    fn of_values<'a, T: Element + Copy + Into<f64>>(&'a self, values: &'a [T]) -> PyResult<Deferred<'a>> {
        let (samples, features) = self.shape;
        Ok(match &self.sparse {
            None if self.is_by_feature => Box::new(move || FeatureMatrix::dense_by_feature(values, samples)),
            None => Box::new(move || FeatureMatrix::dense_by_sample(values, features)),
            Some((starts, Places::Narrow(places))) => self.of_entries(starts, places.as_slice()?, values),
            Some((starts, Places::Wide(places))) => self.of_entries(starts, places.as_slice()?, values),
        })
    }

    fn of_entries<'a, I, T>(&self, starts: &'a [usize], places: &'a [I], values: &'a [T]) -> Deferred<'a>
    where
        I: Element + Copy + TryInto<usize>,
        T: Element + Copy + Into<f64>,
    {
        let (samples, features) = self.shape;
        match self.is_by_feature {
            true => Box::new(move || FeatureMatrix::sparse_by_feature(starts, places, values, samples)),
            false => Box::new(move || FeatureMatrix::sparse_by_sample(starts, places, values, features)),
        }
    }
}
