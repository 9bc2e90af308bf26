//! Where the large-sample tests of the fits were found, by simulation, to reject too often.

use permstat_core::describe;

use crate::Method;
use crate::design::Design;

/// What a large-sample test needs of a design.
struct Needs {
    rows_per_coefficient: usize,
    /// The independent units that each slope must in effect rest on.
    effective_units: f64,
}

/// For standard errors from a local density or a sandwich.
const WALD: Needs = Needs { rows_per_coefficient: 100, effective_units: 30.0 };

/// For the F law of a drop in dispersion.
const DROP: Needs = Needs { rows_per_coefficient: 10, effective_units: 10.0 };

/// The clusters that a sandwich needs.
const CLUSTERS: usize = 50;

const CONSEQUENCE: &str = "the p-values can be too small and the intervals too short";

/// The warning for the standard errors of a fit of `design` to the response `y`.
pub(crate) fn of_wald(method: Method, design: &Design, y: &[f64]) -> Option<String> {
    tied(method, y).or_else(|| if method == Method::None { None } else { WALD.unmet_by(design) })
}

/// The warning for the F test of a rank fit of `design` to the response `y`.
pub(crate) fn of_drop(method: Method, design: &Design, y: &[f64]) -> Option<String> {
    tied(method, y).or_else(|| if method == Method::Asymptotic { DROP.unmet_by(design) } else { None })
}

/// The warning for a fit of `design` to these `clusters` of rows.
pub(crate) fn of_clusters(design: &Design, clusters: &[Vec<usize>]) -> Option<String> {
    if clusters.len() < CLUSTERS {
        return Some(format!("with under {CLUSTERS} clusters, {CONSEQUENCE}"));
    }
    let of_each = |shares: Vec<f64>| clusters.iter().map(|rows| rows.iter().map(|&row| shares[row]).sum()).collect();
    WALD.too_concentrated(design, "clusters", of_each)
}

impl Needs {
    fn unmet_by(&self, design: &Design) -> Option<String> {
        let rows = self.rows_per_coefficient;
        if design.n() < rows * (design.slopes() + 1) {
            return Some(format!("with under {rows} observations per coefficient, {CONSEQUENCE}"));
        }
        self.too_concentrated(design, "rows", |shares| shares)
    }

    /// Each row has a share of the variance of a least-squares slope, and `of_units` adds these up by unit. Units with
    /// the shares s count as 1/Σs² equal ones.
    fn too_concentrated(
        &self,
        design: &Design,
        units: &str,
        of_units: impl Fn(Vec<f64>) -> Vec<f64>,
    ) -> Option<String> {
        let effective = |slope: usize| {
            let direction = design.to_slopes.row(slope).transpose();
            let weights = &design.basis * (&direction / direction.amax()).normalize();
            let shares = of_units(weights.iter().map(|weight| weight * weight).collect());
            shares.iter().map(|share| share * share).sum::<f64>().recip()
        };
        let (count, label) =
            (0..design.slopes()).map(effective).zip(&design.labels).min_by(|a, b| a.0.total_cmp(&b.0))?;
        (count < self.effective_units)
            .then(|| format!("the slope of {label} rests in effect on {count:.0} {units}, so {CONSEQUENCE}"))
    }
}

/// The warning for a response `y` of which a tenth or more is one repeated value, so that it has no density.
pub(crate) fn tied(method: Method, y: &[f64]) -> Option<String> {
    if matches!(method, Method::None | Method::Exact | Method::Resample | Method::Splitting) {
        return None;
    }
    let commonest = describe::sorted(y).chunk_by(f64::eq).map(<[f64]>::len).max().unwrap_or(0);
    (commonest > 2 && 10 * commonest >= y.len()).then(|| format!("the response is heavily tied, so {CONSEQUENCE}"))
}
