//! Values on a map, ready for any of the indices.

use permstat_core::{Scaled, Tail, TwoSided, check};
use permstat_null::caution;

use crate::{Alternative, Error, Result, Transform, Weights};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Index {
    Moran,
    Geary,
    G,
    GStar,
}

/// What the caller of any index has said.
#[derive(Debug, Clone)]
pub(crate) struct Request<'a> {
    pub(crate) index: Index,
    pub(crate) values: &'a [f64],
    pub(crate) weights: &'a Weights,
    pub(crate) transform: Transform,
    pub(crate) name: &'a str,
    pub(crate) labels: Option<&'a [String]>,
}

#[derive(Debug)]
pub(crate) struct Map<'a> {
    pub(crate) request: &'a Request<'a>,
    pub(crate) scaled: Scaled,
    /// The sum of its integers.
    pub(crate) total: i128,
    /// The deviations from the mean, in whole steps, so that a value at the mean is exactly 0.
    pub(crate) z: Vec<f64>,
    /// The mean in those steps.
    pub(crate) mean: f64,
    /// Σz².
    pub(crate) squares: f64,
}

impl<'a> Map<'a> {
    pub(crate) fn new(request: &'a Request<'a>) -> Result<Self> {
        let Request { index, values, weights, name, labels, .. } = *request;
        check::finite(name, values)?;
        check::same_length((name, values.len()), ("the map", weights.n()))?;
        check::same_length((name, values.len()), ("the labels", labels.map_or(values.len(), <[String]>::len)))?;
        check::at_least(4, "locations", values.len())?;
        check::varies(name, values)?;
        check::at_least(1, "links between locations", weights.links())?;
        if matches!(index, Index::G | Index::GStar) {
            if let Some(at) = values.iter().position(|&value| value < 0.0) {
                return Err(Error::data(format!(
                    "observation {} of {name} is negative, which G does not allow",
                    at + 1
                )));
            }
            check::at_least(
                if index == Index::G { 2 } else { 1 },
                "positive values",
                values.iter().filter(|&&value| value > 0.0).count(),
            )?;
        }
        let scaled = Scaled::shifted(values)?;
        let n = values.len() as i128;
        let total = i128::from(scaled.integers().iter().sum::<i64>());
        let z: Vec<f64> = scaled.integers().iter().map(|&integer| (n * i128::from(integer) - total) as f64).collect();
        let mean = n as f64 * (scaled.origin() / scaled.unit()) + total as f64;
        let squares = z.iter().map(|z| z * z).sum();
        Ok(Self { request, scaled, total, z, mean, squares })
    }

    pub(crate) fn n(&self) -> f64 {
        self.z.len() as f64
    }

    pub(crate) fn index_name(&self) -> (&'static str, &'static str) {
        match self.request.index {
            Index::Moran => ("Moran's", "I"),
            Index::Geary => ("Geary's", "C"),
            Index::G => ("Getis and Ord's", "G"),
            Index::GStar => ("Getis and Ord's", "G*"),
        }
    }

    pub(crate) fn claim(&self, alternative: Alternative) -> String {
        let alike = "alike";
        let unlike = "unlike each other";
        let pattern = match self.request.index {
            Index::Moran => alternative.choose("correlated", alike, unlike),
            Index::Geary => alternative.choose("correlated", unlike, alike),
            Index::G | Index::GStar => alternative.choose("high or low together", "high together", "low together"),
        };
        format!("neighbouring values of {} are {pattern}", self.request.name)
    }

    pub(crate) fn self_link_warning(&self) -> Option<String> {
        let count = self.request.weights.self_links();
        (count > 0).then(|| format!("links from a location to itself were dropped: {count}"))
    }

    /// A warning if the links depend on the order of the rows, by ties among the nearest or by a file without ids.
    pub(crate) fn order_warning(&self) -> Option<String> {
        let weights = self.request.weights;
        let renumbered = "the values were matched to the records of the weights in order, but those are not in the order of \
                          their numbers; give the id of each value";
        caution::tied_neighbors(weights.tied_locations, weights.n())
            .or_else(|| weights.is_renumbered.then(|| renumbered.to_owned()))
    }

    /// Checks what Kashlak and Yuan's formulas need.
    pub(crate) fn check_bound(&self, tail: Tail) -> Result<()> {
        if self.request.transform != Transform::Binary {
            Err(Error::setting("transform", "the bound method needs binary"))
        } else if tail != Tail::Both(TwoSided::Distance) {
            Err(Error::setting("alternative", "the bound method is two-sided, by distance"))
        } else {
            Ok(())
        }
    }
}

pub(crate) const BOUND_WARNING: &str =
    "these values are not bounds: in the far tail they can be a hundred times too small; use moments or exact";
