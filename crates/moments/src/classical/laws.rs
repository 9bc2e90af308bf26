//! The normal, gamma and beta laws, and those derived from them.

use std::f64::consts::{SQRT_2, TAU};

use permstat_core::{Error, Probability, Result};

use super::Law;
use super::incomplete::{beta_tails, gamma_tails};

fn parameter(name: &str, value: f64) -> Result<f64> {
    if value > 0.0 && value.is_finite() {
        Ok(value)
    } else {
        Err(Error::data(format!("the {name} must be positive, not {value}")))
    }
}

/// The standard normal law.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Normal;

impl Normal {
    /// The density at `x`.
    pub fn density(self, x: f64) -> f64 {
        (-x * x / 2.0).exp() / TAU.sqrt()
    }
}

impl Law for Normal {
    fn upper_tail(&self, x: f64) -> Probability {
        // A NaN takes the first branch, where it becomes 1.
        if x < 30.0 || x.is_nan() {
            Probability::new(libm::erfc(x / SQRT_2) / 2.0)
        } else {
            gamma_tails(0.5, x * x / 2.0).1.times(0.5)
        }
    }

    fn lower_tail(&self, x: f64) -> Probability {
        self.upper_tail(-x)
    }

    fn mean(&self) -> f64 {
        0.0
    }

    fn quantile(&self, p: f64) -> f64 {
        0.0 - self.upper_quantile(p)
    }

    fn upper_quantile(&self, p: f64) -> f64 {
        if p > 0.5 {
            return -self.upper_quantile(1.0 - p);
        } else if p <= 0.0 || p == 0.5 {
            return if p == 0.5 { 0.0 } else { f64::INFINITY };
        }
        // Abramowitz & Stegun 26.2.22, then Newton steps on the logarithm of the tail.
        let t = (-2.0 * p.ln()).sqrt();
        (0..3).fold(t - (2.307_53 + 0.270_61 * t) / (1.0 + t * (0.992_29 + 0.044_81 * t)), |x, _| {
            let ln_tail = self.upper_tail(x).ln();
            x + (ln_tail - p.ln()) * (ln_tail + x * x / 2.0).exp() * TAU.sqrt()
        })
    }
}

/// The gamma law with scale 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Gamma(f64);

/// The chi-square law.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ChiSquare(f64);

/// The beta law.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Beta(f64, f64);

/// The F law.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct FisherF(f64, f64);

/// Student's t law.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct StudentT(FisherF);

impl Gamma {
    /// The law with this positive `shape`.
    pub fn new(shape: f64) -> Result<Self> {
        parameter("shape", shape).map(Self)
    }

    fn tails(&self, x: f64) -> (Probability, Probability) {
        gamma_tails(self.0, x)
    }
}

impl ChiSquare {
    /// The law with positive degrees of freedom `df`.
    pub fn new(df: f64) -> Result<Self> {
        parameter("degrees of freedom", df).map(Self)
    }

    fn tails(&self, x: f64) -> (Probability, Probability) {
        gamma_tails(self.0 / 2.0, x / 2.0)
    }
}

impl Beta {
    /// The law with positive shapes `a` and `b`.
    pub fn new(a: f64, b: f64) -> Result<Self> {
        Ok(Self(parameter("shape", a)?, parameter("shape", b)?))
    }

    fn tails(&self, x: f64) -> (Probability, Probability) {
        beta_tails(self.0, self.1, x, 1.0 - x)
    }
}

impl FisherF {
    /// The law with positive degrees of freedom `df1` above and `df2` below.
    pub fn new(df1: f64, df2: f64) -> Result<Self> {
        Ok(Self(parameter("degrees of freedom", df1)?, parameter("degrees of freedom", df2)?))
    }

    fn tails(&self, x: f64) -> (Probability, Probability) {
        let odds = x.max(0.0) * self.0 / self.1;
        beta_tails(self.0 / 2.0, self.1 / 2.0, 1.0 / (1.0 + 1.0 / odds), 1.0 / (1.0 + odds))
    }
}

impl StudentT {
    /// The law with positive degrees of freedom `df`.
    pub fn new(df: f64) -> Result<Self> {
        FisherF::new(1.0, df).map(Self)
    }

    fn tails(&self, x: f64) -> (Probability, Probability) {
        let far = self.0.tails(x * x).1.times(0.5);
        if x < 0.0 { (far, far.complement()) } else { (far.complement(), far) }
    }
}

macro_rules! law {
    ($($name:ident: |$law:ident| $mean:expr;)*) => {$(
        impl Law for $name {
            fn upper_tail(&self, x: f64) -> Probability {
                if x.is_nan() { Probability::ONE } else { self.tails(x).1 }
            }

            fn lower_tail(&self, x: f64) -> Probability {
                if x.is_nan() { Probability::ONE } else { self.tails(x).0 }
            }

            fn mean(&self) -> f64 {
                let $law = self;
                $mean
            }
        }
    )*};
}

law! {
    Gamma: |law| law.0;
    ChiSquare: |law| law.0;
    Beta: |law| law.0 / (law.0 + law.1);
    FisherF: |law| law.1 / (law.1 - 2.0).max(0.0);
    StudentT: |_law| 0.0;
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn not_a_number_has_no_ordinary_tail_or_quantile() {
        let student = StudentT::new(5.0).unwrap();
        let laws: [&dyn Law; 6] =
            [&Normal, &Gamma(2.0), &ChiSquare(3.0), &Beta(2.0, 3.0), &FisherF(3.0, 9.0), &student];
        for law in laws {
            assert_eq!([law.lower_tail(f64::NAN), law.upper_tail(f64::NAN)], [Probability::ONE; 2]);
            assert!(law.quantile(f64::NAN).is_nan() && law.upper_quantile(f64::NAN).is_nan());
        }
    }

    /// The logarithms were computed with mpmath.
    #[test]
    fn tails_match_high_precision_values() {
        let pairs = [
            (Normal.upper_tail(200.0), -20006.21728089819),
            (ChiSquare(7.0).upper_tail(3000.0), -1482.9162556908557),
            (Gamma(5000.0).lower_tail(4900.0), -2.551752390812186),
            (Beta(300.5, 2.5).lower_tail(0.01), -1375.5889515783663),
            (Beta(0.3, 0.2).upper_tail(0.4), -0.44264600091643547),
            (FisherF(3.0, 17.0).upper_tail(2.5), -2.361456448716291),
            (StudentT::new(1000.0).unwrap().upper_tail(2.0), -3.7772660345916265),
        ];
        for (tail, ln) in pairs {
            assert!((tail.ln() / ln - 1.0).abs() < 1e-11, "{} against {ln}", tail.ln());
        }
        assert!((Normal.upper_quantile(0.025) - 1.959_963_984_540_054).abs() < 1e-14);
        assert!((ChiSquare(2.0).upper_quantile(0.05) + 2.0 * 0.05f64.ln()).abs() < 1e-13);
    }
}
