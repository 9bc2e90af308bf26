//! A null distribution, read at arrays of points.

use numpy::{PyArray1, PyReadonlyArray1};
use permstat::check;
use permstat::exact::{BigUint, NullDistribution};
use permstat_catalogue::Null;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use super::errors::exception;

type Points<'py> = PyReadonlyArray1<'py, f64>;
type Values<'py> = PyResult<Bound<'py, PyArray1<f64>>>;

/// So many points are read between two looks for Ctrl-C. A quantile of a limit law can take milliseconds.
const POINTS_AT_ONCE: usize = 32;

/// What stands behind a `Distribution`.
#[pyclass(frozen, module = "permstat._native")]
pub(super) struct Law {
    #[pyo3(get)]
    title: String,
    null: Null,
    /// P(T = t), P(T ≤ t) and P(T ≥ t) of each attainable value; none for a continuous law.
    masses: Vec<f64>,
    lower_tails: Vec<f64>,
    upper_tails: Vec<f64>,
}

impl Law {
    pub(super) fn new(title: String, null: Null) -> Self {
        let mut law = Self { title, null, masses: Vec::new(), lower_tails: Vec::new(), upper_tails: Vec::new() };
        if let Null::Counted(counted) = &law.null {
            for atom in counted.atoms() {
                law.masses.push(atom.mass.value());
                law.lower_tails.push(atom.lower_tail.value());
                law.upper_tails.push(atom.upper_tail.value());
            }
        }
        law
    }

    /// The counts, for a `part` that only they have.
    fn counted(&self, part: &str) -> PyResult<&NullDistribution> {
        match &self.null {
            Null::Counted(counted) => Ok(counted),
            Null::Continuous(_) => Err(PyTypeError::new_err(format!("a continuous law has no {part} here"))),
        }
    }
}

#[pymethods]
impl Law {
    fn pmf<'py>(&self, points: Points<'py>) -> Values<'py> {
        let counted = self.counted("pmf")?;
        at_each(&points, |point| {
            counted.places_of(point).map(|place| self.masses[place]).fold(0.0, |sum, mass| sum + mass)
        })
    }

    fn cdf<'py>(&self, points: Points<'py>) -> Values<'py> {
        at_each(&points, |point| match &self.null {
            Null::Counted(counted) => {
                counted.places_of(point).end.checked_sub(1).map_or(0.0, |last| self.lower_tails[last])
            }
            Null::Continuous(law) => law.lower_tail(point).value(),
        })
    }

    fn sf<'py>(&self, points: Points<'py>) -> Values<'py> {
        at_each(&points, |point| match &self.null {
            Null::Counted(counted) => self.upper_tails.get(counted.places_of(point).end).copied().unwrap_or(0.0),
            Null::Continuous(law) => law.upper_tail(point).value(),
        })
    }

    fn ppf<'py>(&self, points: Points<'py>) -> Values<'py> {
        at_each(&points, |level| match &self.null {
            _ if !(0.0..=1.0).contains(&level) => f64::NAN,
            // By the rounded tails, so that this is the inverse of `cdf`.
            Null::Counted(counted) if level < 1.0 => {
                let place = self.lower_tails.partition_point(|&tail| tail < level);
                counted.values().get(place).copied().unwrap_or(f64::NAN)
            }
            Null::Counted(counted) => counted.quantile(level).unwrap_or(f64::NAN),
            Null::Continuous(law) => law.quantile(level),
        })
    }

    fn mean(&self) -> f64 {
        match &self.null {
            Null::Counted(counted) => counted.mean(),
            Null::Continuous(law) => law.mean(),
        }
    }

    fn variance(&self) -> PyResult<f64> {
        Ok(self.counted("variance")?.variance())
    }

    fn values<'py>(&self, py: Python<'py>) -> Values<'py> {
        Ok(PyArray1::from_slice(py, self.counted("values")?.values()))
    }

    fn counts(&self) -> PyResult<Vec<BigUint>> {
        Ok(self.counted("counts")?.atoms().map(|atom| atom.count).collect())
    }

    fn critical_value(&self, alpha: f64, is_upper: bool) -> PyResult<Option<f64>> {
        check::level("alpha", alpha).map_err(exception)?;
        Ok(self.null.critical(alpha, is_upper).map(|(value, _)| value))
    }

    /// P(T ≥ `at`), and its numerator and denominator if it was counted.
    fn tail(&self, at: f64) -> (f64, Option<(BigUint, BigUint)>) {
        let share = self.null.upper_tail(at);
        (share.value(), share.fraction().map(|fraction| (fraction.numerator().clone(), fraction.denominator().clone())))
    }
}

/// The `function` at each of the `points`, and NaN at NaN.
fn at_each<'py>(points: &Points<'py>, function: impl Fn(f64) -> f64) -> Values<'py> {
    let mut values = Vec::new();
    for some in points.as_slice()?.chunks(POINTS_AT_ONCE) {
        values.extend(some.iter().map(|&point| if point.is_nan() { point } else { function(point) }));
        points.py().check_signals()?;
    }
    Ok(PyArray1::from_vec(points.py(), values))
}
