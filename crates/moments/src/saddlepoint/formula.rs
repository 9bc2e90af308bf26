//! The tail at a saddlepoint, and where the formula for it fails.

use std::f64::consts::TAU;

use permstat_core::{Probability, Tolerance};

use crate::{Law, Normal};

/// For a signed root smaller than this the formula is nearly 0/0, and a curve with the law's moments takes over.
pub(super) const CENTER: f64 = 1e-4;

/// A threshold that ties with the largest sum is that sum. There the tilt is infinite, and the tail is counted.
pub(super) const ON_EDGE: Tolerance = Tolerance::LONG_SUM;

/// The search for a saddlepoint gives up after so many steps.
pub(super) const MOST_STEPS: usize = 200;

/// The tilt with the continuity correction, for a lattice whose step is twice the `offset`.
pub(crate) fn on_lattice(tilt: f64, offset: f64) -> f64 {
    if offset > 0.0 { (offset * tilt).sinh() / offset } else { tilt }
}

/// Φ(−w) + φ(w)(1/q − 1/w), in logarithms. Where that is not positive, Barndorff-Nielsen's form of it serves.
///
/// It is the saddlepoint approximation of an upper tail, from the signed root `w` of twice the fall of the tilted
/// cumulant function, and the standardized tilt `q`. Neither may be 0.
pub fn lugannani_rice(w: f64, q: f64) -> Probability {
    if w < 0.0 {
        return lugannani_rice(-w, -q).complement();
    }
    let ln_density = -(w * w + TAU.ln()) / 2.0;
    // The density is factored out, since it may underflow. The first term is Mills's ratio.
    let factor = (Normal.upper_tail(w).ln() - ln_density).exp() + 1.0 / q - 1.0 / w;
    if factor > 0.0 { Probability::from_ln(ln_density + factor.ln()) } else { Normal.upper_tail(w + (q / w).ln() / w) }
}
