//! Kendall's tau over its standard error (Samara & Randles 1988).

use std::cmp::Ordering;

use num_bigint::BigInt;

/// Two values of z that differ by more than this share of their size are ordered rightly as doubles.
const CLEARLY_APART: f64 = 1e-9;

/// Tau-a over its standard error, from the two integers that decide it: Kendall's S and ΣC_i².
///
/// Both are carried in one sum, that of [`term`](Self::term) over the observations.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct StudentizedTau {
    n: i128,
    s: i128,
    /// The variance of tau-a, times (n(n − 1))³/2.
    variance: i128,
}

impl StudentizedTau {
    /// The most observations for which the sum, of order n⁵, is sure to fit.
    pub const MOST: u32 = 1 << 25;

    /// One observation's part of the sum, n³ C_i + C_i², where there are `n` in all.
    #[inline]
    pub fn term(n: u32, net_concordance: i64) -> i128 {
        let net = i128::from(net_concordance);
        net * (i128::from(n).pow(3) + net)
    }

    /// From the `sum` of the terms of `n` observations, at most [`MOST`](Self::MOST).
    pub fn from_sum(n: u32, sum: i128) -> Self {
        let n = i128::from(n.clamp(1, Self::MOST));
        let twice_s = sum.div_euclid(n.pow(3));
        let squares = sum.rem_euclid(n.pow(3));
        let twice_s = twice_s.clamp(-n * n, n * n);
        let variance = 2 * (n - 2) * (n * squares - twice_s.pow(2)) + (n * (n - 1)).pow(2) - twice_s.pow(2);
        Self { n, s: twice_s / 2, variance }
    }

    /// The value, which is infinite for a tau of ±1.
    pub fn z(&self) -> f64 {
        self.s as f64 * ((2 * self.n * (self.n - 1)) as f64 / self.variance as f64).sqrt()
    }

    /// The value without its sign.
    #[must_use]
    pub fn abs(self) -> Self {
        Self { s: self.s.abs(), ..self }
    }

    /// Compares two values for the same n, exactly.
    pub fn compare(&self, other: &Self) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        let (z, other_z) = (self.z(), other.z());
        if (z - other_z).abs() > CLEARLY_APART * z.abs() {
            return z.total_cmp(&other_z);
        }
        let crossed = |a: &Self, b: &Self| BigInt::from(a.s * a.s.abs()) * b.variance;
        let by_sign = self.s.signum().cmp(&other.s.signum());
        by_sign.then_with(|| crossed(self, other).cmp(&crossed(other, self)))
    }
}
