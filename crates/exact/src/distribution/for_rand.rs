//! Random values of a null distribution.

use num_bigint::BigUint;
use rand::Rng;
use rand::distr::Distribution;

use super::NullDistribution;

/// Draws one of the arrangements uniformly, however many there are, and gives its value.
///
/// ```
/// use rand::RngExt;
///
/// fn simulate(rng: &mut impl rand::Rng) -> permstat_exact::Result<f64> {
///     Ok(rng.sample(permstat_exact::kruskal_wallis(&[5, 5, 5])?))
/// }
/// ```
impl Distribution<f64> for NullDistribution {
    fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        let arrangement = below(self.total(), rng);
        self.values()[self.below[1..].partition_point(|count| *count <= arrangement)]
    }
}

/// A uniform integer below a positive `bound`, by rejection among those of as many bits. Half or more pass.
fn below<R: Rng + ?Sized>(bound: &BigUint, rng: &mut R) -> BigUint {
    let words = bound.bits().div_ceil(32);
    loop {
        let drawn = BigUint::new((0..words).map(|_| rng.next_u32()).collect()) >> (32 * words - bound.bits());
        if drawn < *bound {
            return drawn;
        }
    }
}
