//! Where the large-sample tests of the fits were found, by simulation, to reject too often.

use permstat_core::describe;

use crate::Method;
use crate::design::Design;

/// The observations for each coefficient that a standard error from a local density needs.
const PER_COEFFICIENT: usize = 100;

/// Those that the F law of a drop in dispersion needs.
const PER_COEFFICIENT_OF_DROP: usize = 10;

/// The clusters that a sandwich needs.
const CLUSTERS: usize = 50;

/// The independent units that a slope must in effect rest on.
const EFFECTIVE_UNITS: f64 = 30.0;

const CONSEQUENCE: &str = "the p-values can be too small and the intervals too short";

/// The warning for a fit of `design` to the response `y`, if it is small, heavily tied or ruled by a few rows.
pub(crate) fn of_rows(method: Method, design: &Design, y: &[f64]) -> Option<String> {
    if method == Method::None {
        return None;
    }
    small(design, PER_COEFFICIENT).or_else(|| tied(method, y)).or_else(|| concentrated(design, "rows", |shares| shares))
}

/// The warning for the F test of a rank fit of `design` to the response `y`, if it is small or heavily tied.
pub(crate) fn of_drop(method: Method, design: &Design, y: &[f64]) -> Option<String> {
    tied(method, y).or_else(|| small(design, PER_COEFFICIENT_OF_DROP).filter(|_| method == Method::Asymptotic))
}

/// The warning for a fit of `design` to these `clusters` of rows, if they are few or a few of them rule.
pub(crate) fn of_clusters(design: &Design, clusters: &[Vec<usize>]) -> Option<String> {
    if clusters.len() < CLUSTERS {
        return Some(format!("with under {CLUSTERS} clusters, {CONSEQUENCE}"));
    }
    let of_each = |shares: Vec<f64>| clusters.iter().map(|rows| rows.iter().map(|&row| shares[row]).sum()).collect();
    concentrated(design, "clusters", of_each)
}

fn small(design: &Design, per_coefficient: usize) -> Option<String> {
    (design.n() < per_coefficient * (design.slopes() + 1))
        .then(|| format!("with under {per_coefficient} observations per coefficient, {CONSEQUENCE}"))
}

/// Each row has a share of the variance of a least-squares slope, and `of_units` adds these up by unit. Units with
/// the shares s count as 1/Σs² equal ones (Satterthwaite 1946).
fn concentrated(design: &Design, units: &str, of_units: impl Fn(Vec<f64>) -> Vec<f64>) -> Option<String> {
    let effective = |slope: usize| {
        let direction = design.to_slopes.row(slope).transpose();
        let weights = &design.basis * (&direction / direction.amax()).normalize();
        let shares = of_units(weights.iter().map(|weight| weight * weight).collect());
        shares.iter().map(|share| share * share).sum::<f64>().recip()
    };
    let (count, label) = (0..design.slopes()).map(effective).zip(&design.labels).min_by(|a, b| a.0.total_cmp(&b.0))?;
    (count < EFFECTIVE_UNITS)
        .then(|| format!("the slope of {label} rests in effect on {count:.0} {units}, so {CONSEQUENCE}"))
}

/// The warning for a response `y` of which a tenth or more is one repeated value, so that it has no density.
pub(crate) fn tied(method: Method, y: &[f64]) -> Option<String> {
    let commonest = describe::sorted(y).chunk_by(f64::eq).map(<[f64]>::len).max().unwrap_or(0);
    (!matches!(method, Method::None | Method::Exact | Method::Resample | Method::Splitting)
        && commonest > 2
        && 10 * commonest >= y.len())
    .then(|| format!("the response is heavily tied, so {CONSEQUENCE}"))
}
