//! The number of objects on which all blocks agree, by inclusion and exclusion.

use std::f64::consts::LN_2;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{Pow, ToPrimitive};
use permstat_core::combinatorics::ln_binomial;
use permstat_core::{Cost, Error, Meter, Result};

use super::TASK;
use crate::{Counting, Share, Wide, Width};

/// The number U of objects that all blocks put in the same category.
///
/// With n_rk the uses of category k by block r of b, and (x)_a a falling factorial, E C(U, j) is the coefficient of
/// tʲ in Π_k Σ_a tᵃ Π_r (n_rk)_a / a!, over (n)_j^(b−1). The tails are alternating sums of these, so all is done in
/// big integers.
///
/// ```
/// use permstat_exact::Counting;
/// use permstat_exact::blocks::Unanimity;
///
/// // Three random pairs out of four things are all the same.
/// let overlap = Unanimity::of_subsets(4, &[2, 2, 2])?;
/// assert_eq!(overlap.at_least(2, &Counting::default())?.to_string(), "1/36");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Unanimity {
    n: u64,
    /// For each category that every block uses, how often each does.
    uses: Vec<Vec<u64>>,
    ln_arrangements: f64,
}

impl Unanimity {
    pub(super) fn of_categories(n: u64, uses: Vec<Vec<u64>>, ln_arrangements: f64) -> Self {
        Self { n, uses, ln_arrangements }
    }

    /// The size of the intersection of random subsets of `n` objects.
    ///
    /// # Errors
    /// There are no `sizes`, or one is above `n`.
    pub fn of_subsets(n: u64, sizes: &[u64]) -> Result<Self> {
        if sizes.iter().max().is_none_or(|&most| most > n) {
            return Err(Error::data(format!("need at least one subset, and none larger than {n}")));
        }
        let ln_arrangements = sizes.iter().map(|&size| ln_binomial(n, size)).sum();
        Ok(Self { n, uses: vec![sizes.to_vec()], ln_arrangements })
    }

    /// The mean and the second and third central moments.
    pub fn moments(&self) -> [f64; 3] {
        let coefficients = self.coefficients(3, None).unwrap_or_default();
        let mut denominator = BigInt::from(1);
        let [one, two, three] = [1, 2, 3].map(|order| match coefficients.get(order) {
            Some(coefficient) => {
                denominator *= self.placings(order as u64);
                BigRational::new(coefficient.clone().into(), denominator.clone())
            }
            None => BigRational::default(),
        });
        let times = |factor: i32, value: &BigRational| value * BigInt::from(factor);
        // U² = 2 C(U, 2) + U, and U³ = 6 C(U, 3) + 6 C(U, 2) + U.
        let (squares, cubes) = (times(2, &two) + &one, times(6, &(three + &two)) + &one);
        let third = cubes - times(3, &squares) * &one + times(2, &one) * &one * &one;
        [one.clone(), squares - &one * &one, third].map(|moment| moment.to_f64().unwrap_or(f64::NAN))
    }

    /// P(U ≥ `bound`).
    ///
    /// # Errors
    /// The count is beyond the limits, or cancelled.
    pub fn at_least(&self, bound: u64, counting: &Counting) -> Result<Share> {
        if bound == 0 { Ok(Share::one()) } else { self.outside(None, Some(bound.into()), counting) }
    }

    /// The share of the arrangements with U up to `low` or from `high`, which is above it.
    pub(super) fn outside(&self, low: Option<i128>, high: Option<i128>, counting: &Counting) -> Result<Share> {
        let meter = counting.limits().admit(TASK, self.cost())?;
        let coefficients = self.coefficients(u64::MAX, Some(&meter))?;
        let total: BigInt = (1..coefficients.len() as u64).map(|order| self.placings(order)).product();
        let at_least = |bound: i128| {
            if bound <= 0 {
                return total.clone();
            }
            // P(U ≥ m) = Σ (−1)^(j − m) C(j − 1, m − 1) E C(U, j) over j ≥ m. `weight` is that signed binomial, and
            // Horner's rule brings the terms to the common denominator `total`.
            let mut sum = BigInt::ZERO;
            let mut weight = BigInt::from(1);
            for (order, coefficient) in (0u64..).zip(&coefficients).skip_while(|term| i128::from(term.0) < bound) {
                sum = sum * self.placings(order) + &weight * BigInt::from(coefficient.clone());
                weight = -weight * order / (i128::from(order) + 1 - bound);
            }
            sum
        };
        let part = high.map_or(BigInt::ZERO, at_least)
            + low.map_or(BigInt::ZERO, |low| &total - at_least(low.saturating_add(1)));
        let part = part.magnitude();
        let total = total.magnitude();
        Ok(match counting.width(self.ln_arrangements) {
            Width::Double | Width::Wide => Share::new(&Wide::from(part), &Wide::from(total)),
            _ => Share::new(part, total),
        })
    }

    /// The ways in which the blocks but one can choose their `order`-th object.
    fn placings(&self, order: u64) -> BigInt {
        BigInt::from(self.n + 1 - order).pow(self.uses.first().map_or(0, Vec::len).saturating_sub(1))
    }

    /// For each category, the most objects that can be unanimous in it.
    fn degrees(&self) -> impl Iterator<Item = u64> {
        self.uses.iter().map(|uses| uses.iter().copied().min().unwrap_or(0))
    }

    /// The 64-bit words of a coefficient of this `degree`.
    fn words(&self, degree: f64) -> f64 {
        let blocks = self.uses.first().map_or(0, Vec::len) as f64;
        4.0 + degree * (blocks - 1.0).max(1.0) * (self.n as f64).ln() / LN_2 / 64.0
    }

    fn product_work(&self, degree: f64, other: f64) -> f64 {
        (degree + 1.0) * (other + 1.0) * (60.0 + 0.7 * self.words(degree / 2.0) * self.words(other / 2.0))
    }

    fn cost(&self) -> Cost {
        let mut degree = 0.0;
        let mut work = 0.0;
        for more in self.degrees() {
            work += self.product_work(degree, more as f64);
            degree += more as f64;
        }
        let sums = degree * self.words(degree) * (self.words(1.0) + degree / 200.0);
        Cost::new(work + sums, 12.0 * degree * self.words(degree))
    }

    /// The coefficients of the product, up to the degree `last`.
    fn coefficients(&self, last: u64, meter: Option<&Meter>) -> Result<Vec<BigUint>> {
        let mut product = vec![BigUint::from(1u8)];
        for (uses, degree) in self.uses.iter().zip(self.degrees()) {
            let degree = degree.min(last);
            let so_far = product.len() as u64 - 1;
            let mut next = vec![BigUint::ZERO; (so_far + degree).min(last) as usize + 1];
            let mut term = BigUint::from(1u8);
            for order in 0..=degree {
                if let Some(meter) = meter {
                    meter.advance(self.product_work(so_far as f64, degree as f64) / (degree + 1) as f64)?;
                }
                for (sum, coefficient) in next[order as usize..].iter_mut().zip(&product) {
                    *sum += coefficient * &term;
                }
                term = term * uses.iter().map(|count| count - order).product::<BigUint>() / (order + 1);
            }
            product = next;
        }
        Ok(product)
    }
}
