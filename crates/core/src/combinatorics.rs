//! Logarithms of factorials, and common divisors and multiples.

use std::f64::consts::TAU;

/// ln n!, to the last digit or two.
pub fn ln_factorial(n: u64) -> f64 {
    if n <= 20 {
        return ((1..=n).product::<u64>() as f64).ln();
    }
    let n = n as f64;
    n * (n.ln() - 1.0) + 0.5 * (TAU * n).ln() + stirling_series(n)
}

/// ln Γ(x + 1) − (x ln x − x + ½ ln 2πx), for x of at least 20.
///
/// These are the first five terms of Stirling's series. The error is below the sixth, 691/(360360 x¹¹), which is
/// under 10⁻¹⁷ from 20 on.
#[inline]
pub fn stirling_series(x: f64) -> f64 {
    debug_assert!(x >= 20.0 || x.is_nan(), "five terms are too few for {x}");
    let r = 1.0 / (x * x);
    (1.0 / 12.0 - r * (1.0 / 360.0 - r * (1.0 / 1260.0 - r * (1.0 / 1680.0 - r / 1188.0)))) / x
}

/// ln C(n, k), which is −∞ for k > n. Its absolute error is that of ln n!, so use it for sizes rather than
/// for probabilities once n is in the millions.
pub fn ln_binomial(n: u64, k: u64) -> f64 {
    if k > n { f64::NEG_INFINITY } else { ln_factorial(n) - ln_factorial(k) - ln_factorial(n - k) }
}

/// The greatest common divisor, with gcd(a, 0) = a.
#[inline]
pub fn gcd(a: u128, b: u128) -> u128 {
    // The binary algorithm takes a step for each bit of the larger number. Most calls fold a small unit over many large
    // scores, which one division settles.
    let smaller = a.min(b);
    let larger = a.max(b);
    num_integer::gcd(smaller, larger.checked_rem(smaller).unwrap_or(larger))
}

/// The least common multiple of the positive `numbers`, if it fits.
pub fn lcm(numbers: impl IntoIterator<Item = u128>) -> Option<u128> {
    // `num_integer::lcm` does not report an overflow.
    numbers
        .into_iter()
        .filter(|&number| number > 0)
        .try_fold(1, |lcm, number| (lcm / gcd(lcm, number)).checked_mul(number))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_continues_the_products() {
        let mut factorial = 1.0;
        for n in 1..=170 {
            factorial *= n as f64;
            assert!((ln_factorial(n) - f64::ln(factorial)).abs() <= 1e-15 * f64::ln(factorial), "{n}");
        }
    }

    #[test]
    fn multiples_report_overflow() {
        assert_eq!(lcm([4, 6, 0, 10]), Some(60));
        assert_eq!(lcm(1..200), None);
    }
}
