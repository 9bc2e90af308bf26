//! Powers and kernels of distances.

use permstat_core::{Error, Grouping, Limits, Result, Symmetric, check};

use super::{Distances, Line, median};

/// The sixth power of a distance raised to this, which the third moment needs, stays in range.
const LARGEST_EXPONENT: f64 = 16.0;

/// A bounded function of the distance d, with the bandwidth σ.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kernel {
    /// 1 − exp(−d²/(2σ²)), which gives the HSIC and MMD tests.
    Gaussian,
    /// 1 − exp(−d/σ).
    Laplacian,
}

permstat_core::named!(Kernel, "kernel", { Gaussian => "gaussian", Laplacian => "laplacian" });

/// The settings that turn distances into dissimilarities.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct PowerOrKernel {
    pub(crate) exponent: Option<f64>,
    pub(crate) kernel: Option<Kernel>,
    pub(crate) bandwidth: Option<f64>,
}

impl PowerOrKernel {
    pub(crate) fn is_set(self) -> bool {
        self.exponent.is_some() || self.kernel.is_some() || self.bandwidth.is_some()
    }

    pub(crate) fn apply<'a>(self, distances: &'a Distances, limits: &Limits) -> Result<Dissimilarities<'a>> {
        let Some(kernel) = self.kernel else {
            return match self.bandwidth {
                Some(_) => Err(Error::setting("bandwidth", "applies only to a kernel")),
                None => distances.raised_to(self.exponent.unwrap_or(1.0)),
            };
        };
        if self.exponent.is_some() {
            return Err(Error::setting("exponent", "does not go with a kernel"));
        }
        let width = match self.bandwidth {
            Some(given) => check::positive("bandwidth", given).map(|()| given / distances.unit)?,
            None => median::bandwidth(&distances.plain(), limits)?,
        };
        Ok(Dissimilarities { distances, function: Function::Kernel(kernel, width) })
    }
}

impl Distances<'_> {
    pub(crate) fn plain(&self) -> Dissimilarities<'_> {
        Dissimilarities { distances: self, function: Function::Power(1.0) }
    }

    pub(crate) fn raised_to(&self, exponent: f64) -> Result<Dissimilarities<'_>> {
        check::positive("exponent", exponent)?;
        if exponent > LARGEST_EXPONENT {
            return Err(Error::setting("exponent", format!("must be at most {LARGEST_EXPONENT}, not {exponent}")));
        }
        Ok(Dissimilarities { distances: self, function: Function::Power(exponent) })
    }
}

/// A function of the distances, in multiples of [`unit`](Self::unit).
#[derive(Debug, Clone, Copy)]
pub(crate) struct Dissimilarities<'a> {
    distances: &'a Distances<'a>,
    function: Function,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Function {
    Power(f64),
    Kernel(Kernel, f64),
}

impl<'a> Dissimilarities<'a> {
    pub(crate) fn n(&self) -> usize {
        self.distances.n
    }

    pub(crate) fn pairs(&self) -> f64 {
        Symmetric::bytes(self.n()) / 8.0
    }

    pub(crate) fn unit(&self) -> f64 {
        match self.function {
            Function::Power(exponent) => self.distances.unit.powf(exponent),
            Function::Kernel(..) => 1.0,
        }
    }

    /// The kernel's bandwidth, in the units of the data.
    pub(crate) fn bandwidth(&self) -> Option<f64> {
        match self.function {
            Function::Power(_) => None,
            Function::Kernel(_, width) => Some(width * self.distances.unit),
        }
    }

    pub(crate) fn work_per_pair(&self) -> f64 {
        self.distances.work_per_pair()
            + if matches!(self.function, Function::Power(0.5 | 1.0 | 2.0)) { 0.0 } else { 15.0 }
    }

    /// Those from `i` to the first observations, which are earlier.
    pub(crate) fn fill(&self, i: usize, row: &mut [f64]) {
        self.distances.fill(i, 0, row);
        self.function.apply(row);
    }

    pub(crate) fn between(&self, i: usize, j: usize) -> f64 {
        let mut value = [self.distances.between(i, j)];
        self.function.apply(&mut value);
        value[0]
    }

    /// All of them. The caller has had the memory admitted.
    pub(crate) fn matrix(&self) -> Symmetric {
        Symmetric::from_rows(self.n(), &|i, row| self.fill(i, row))
    }

    /// The points in order, if these are their absolute differences.
    pub(crate) fn line(&self) -> Option<&'a Line> {
        (self.function == Function::Power(1.0)).then(|| self.distances.line())?
    }

    /// The categories, if these are 0 within each and 1 between them.
    pub(crate) fn categories(&self) -> Option<Grouping> {
        matches!(self.function, Function::Power(_)).then(|| self.distances.categories())?
    }

    /// The coordinates, if these are their squared Euclidean distances.
    pub(crate) fn squared_coordinates(&self) -> Option<&'a [Vec<f64>]> {
        let (columns, _) = self.distances.coordinates()?;
        (self.function == Function::Power(2.0)).then_some(columns)
    }
}

impl Function {
    fn apply(self, row: &mut [f64]) {
        fn each(row: &mut [f64], function: impl Fn(f64) -> f64) {
            row.iter_mut().for_each(|value| *value = function(*value));
        }
        match self {
            Self::Power(1.0) => {}
            Self::Power(2.0) => each(row, |d| d * d),
            Self::Power(0.5) => each(row, f64::sqrt),
            Self::Power(exponent) => each(row, |d| d.powf(exponent)),
            Self::Kernel(kernel, width) => {
                let width = width.max(f64::MIN_POSITIVE);
                match kernel {
                    Kernel::Gaussian => each(row, |d| -(-0.5 * (d / width).powi(2)).exp_m1()),
                    Kernel::Laplacian => each(row, |d| -(-d / width).exp_m1()),
                }
            }
        }
    }
}
