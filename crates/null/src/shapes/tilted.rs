//! The p-value of a centred statistic from its generating function.

use permstat_core::{Center, Probability, Region, Result, Tail};
use permstat_moments::tilting::{self, Cumulant, Side};

/// The `tail` from a `deviation` from the mean, on a lattice of this `step`, or none if that is 0.
pub(crate) fn about_zero(law: &dyn Cumulant, deviation: f64, step: f64, tail: Tail) -> Result<Probability> {
    let beyond = |side, distance: f64| tilting::tail(law, side, distance - step / 2.0, step / 2.0, Probability::ZERO);
    // A region refuses the two-sided rules that are not a distance.
    Region::new(tail, 0, Center::ZERO)?;
    match tail {
        _ if law.variance() <= 0.0 => Ok(Probability::ONE),
        Tail::Upper => beyond(Side::Upper, deviation),
        Tail::Lower => beyond(Side::Lower, -deviation),
        Tail::Both(_) => {
            let (own, opposite) = if deviation < 0.0 { (Side::Lower, Side::Upper) } else { (Side::Upper, Side::Lower) };
            // The mirror image need not be on the lattice. The margin keeps one that is from slipping a step.
            let steps = (2.0 * deviation.abs() / step - 1e-6).ceil();
            let mirror = if step > 0.0 { steps * step - deviation.abs() } else { deviation.abs() };
            let near = beyond(own, deviation.abs())?;
            Ok(near + beyond(opposite, mirror).unwrap_or(Probability::ZERO))
        }
    }
}
