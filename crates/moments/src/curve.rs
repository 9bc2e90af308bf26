//! Curves with given moments.

use permstat_core::{Probability, Tail, Tolerance};

use crate::{Beta, Gamma, Law, Moments, Normal};

/// A skewness below this is taken as none.
const NO_SKEW: f64 = 1e-6;

/// A value that ties with an atom is on it: in standard deviations, or for a single point relative to its size.
const ON_ATOM: Tolerance = Tolerance::COARSE;

/// A law with the moments of a statistic. Its support may end, and a tail beyond the end is [`Probability::ZERO`].
/// See the [crate's example](crate).
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Curve {
    mean: f64,
    deviation: f64,
    family: Family,
}

/// Each law is that of `center` + z × `spread`.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Family {
    Point,
    /// z is this or minus its reciprocal.
    TwoPoint(f64),
    Beta {
        law: Beta,
        center: f64,
        spread: f64,
    },
    Gamma {
        law: Gamma,
        center: f64,
        spread: f64,
    },
    Normal,
}

impl Curve {
    /// Every [`name`](Self::name).
    #[doc(hidden)]
    pub const NAMES: &[&str] = &["point", "two-point", "beta", "gamma", "normal"];

    /// Pearson's type III, a shifted and perhaps mirrored gamma law, with the first three moments.
    pub fn pearson_iii(moments: &Moments) -> Self {
        let skewness = moments.skewness();
        let center = 4.0 / (skewness * skewness);
        let spread = 2.0 / skewness;
        let family = match Gamma::new(center) {
            _ if moments.variance() == 0.0 => Family::Point,
            Ok(law) if skewness.abs() > NO_SKEW => Family::Gamma { law, center, spread },
            _ => Family::Normal,
        };
        Self { mean: moments.mean(), deviation: moments.variance().sqrt(), family }
    }

    /// The beta law with the first four moments (Zhou & Wright 2015), or its limit on two points. Where the kurtosis
    /// is unknown or too large for a beta law, it is [`pearson_iii`](Self::pearson_iii).
    pub fn four_moments(moments: &Moments) -> Self {
        let three = Self::pearson_iii(moments);
        let s = moments.skewness();
        let Some(k) = moments.excess_kurtosis().filter(|_| three.family != Family::Point) else {
            return three;
        };
        // No law has an excess kurtosis below s² − 2, and only one on two points attains that.
        let above_least = k - s * s + 2.0;
        if above_least < 1e-9 {
            return Self { family: Family::TwoPoint((s + (s * s + 4.0).sqrt()) / 2.0), ..three };
        }
        // The sum of the two shapes. It is infinite at the gamma law's kurtosis of 1.5 s², and negative beyond.
        let size = 3.0 * above_least / (1.5 * s * s - k);
        let lean = (size + 2.0) * s.abs();
        let width = 16.0 * (size + 1.0);
        let root = (lean * lean + width).sqrt();
        // The smaller shape, written so that it does not cancel when the two are far apart.
        let small = size / 2.0 * width / (root * (root + lean));
        let (a, b) = if s > 0.0 { (small, size - small) } else { (size - small, small) };
        let family = |law| Family::Beta { law, center: a / size, spread: (a * b / (size + 1.0)).sqrt() / size };
        Beta::new(a, b).ok().filter(|_| size < 1e12).map_or(three, |law| Self { family: family(law), ..three })
    }

    /// The name of the family: `point`, `two-point`, `beta`, `gamma` or `normal`.
    pub fn name(&self) -> &'static str {
        match self.family {
            Family::Point => "point",
            Family::TwoPoint(_) => "two-point",
            Family::Beta { .. } => "beta",
            Family::Gamma { .. } => "gamma",
            Family::Normal => "normal",
        }
    }

    /// As [`tail`](Law::tail), but 0 whenever `x` itself is outside the support, where the curve says nothing of it.
    pub fn tail_within_support(&self, x: f64, tail: Tail) -> Probability {
        let is_outside = self.beyond(x, if x < self.mean { -1.0 } else { 1.0 }).is_zero();
        if is_outside { Probability::ZERO } else { self.tail(x, tail) }
    }

    /// The upper tail for `side` 1, and the lower for −1.
    fn beyond(&self, x: f64, side: f64) -> Probability {
        let z = (x - self.mean) / self.deviation;
        let of = |law: &dyn Law, center: f64, spread: f64| {
            if side * spread > 0.0 { law.upper_tail(center + z * spread) } else { law.lower_tail(center + z * spread) }
        };
        match self.family {
            _ if x.is_nan() => Probability::ONE,
            Family::Point => Probability::new(f64::from(side * (x - self.mean) <= ON_ATOM.of(self.mean.abs()))),
            Family::TwoPoint(high) => {
                let atoms = [(high, 1.0), (-1.0 / high, high * high)].into_iter();
                Probability::new(
                    atoms.filter(|(atom, _)| side * (z - atom) <= ON_ATOM.share()).map(|(_, odds)| odds).sum::<f64>()
                        / (1.0 + high * high),
                )
            }
            Family::Beta { law, center, spread } => of(&law, center, spread),
            Family::Gamma { law, center, spread } => of(&law, center, spread),
            Family::Normal => of(&Normal, 0.0, 1.0),
        }
    }
}

impl Law for Curve {
    fn upper_tail(&self, x: f64) -> Probability {
        self.beyond(x, 1.0)
    }

    fn lower_tail(&self, x: f64) -> Probability {
        self.beyond(x, -1.0)
    }

    fn mean(&self) -> f64 {
        self.mean
    }
}
