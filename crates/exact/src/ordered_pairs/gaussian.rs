//! The law of a count of ordered pairs without ties.

use std::f64::consts::LN_2;

use num_bigint::BigUint;
use permstat_core::combinatorics::ln_binomial;
use permstat_core::{Cost, Probability, Result, Tail, TwoSided, check};

use super::TASK;
use super::coefficients::Coefficients;
use super::contour::Contour;
use crate::{Counting, Fraction, Limits, Share, Wide, Width};

/// A tail from the circle settles a critical value if its logarithm is this far from that of the level, which is about
/// a hundred times its error. A nearer one is counted in integers.
const CLEAR_OF_LEVEL: f64 = 1e-11;

/// A product of Gaussian binomial coefficients, as the law of a count from 0 to its [`degree`](Self::degree).
///
/// The coefficient of qᵘ in [m + n; m] = Π (1 − qⁿ⁺ⁱ)/(1 − qⁱ), i = 1..m, is the number of arrangements of two
/// untied samples with Mann-Whitney count u. Products give the laws of Jonckheere, Kendall, and Mack and Wolfe.
///
/// A tail needs only the coefficients up to its bound, which are found in integers. Where no fraction is due and
/// it is quicker, the tail is instead read off the values of the polynomial on a circle, good to about 13 digits.
///
/// ```
/// use permstat_exact::ordered_pairs::GaussianProduct;
/// use permstat_exact::{Counting, Tail};
///
/// let law = GaussianProduct::binomial(4, 5);
/// assert_eq!(law.p_value(18, Tail::Upper, &Counting::default())?.to_string(), "2/63");
/// assert_eq!(law.lower_critical_value(0.05, &Counting::default())?, Some(2));
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct GaussianProduct {
    /// The two sizes of each coefficient: the smaller, which is not 0, and the larger.
    binomials: Vec<(u64, u64)>,
    /// The sizes of the most even coefficient that divides the product with no negative term in the quotient.
    split: (u64, u64),
}

impl GaussianProduct {
    /// The law of the Mann-Whitney count for samples of `m` and `n`.
    pub fn binomial(m: u64, n: u64) -> Self {
        Self::multinomial(&[m, n])
    }

    /// The q-multinomial coefficient: the law of Jonckheere's count for groups of these `sizes`, and of the
    /// discordant pairs between a variable with these ties and one with none.
    pub fn multinomial(sizes: &[u64]) -> Self {
        let mut sizes = sizes.to_vec();
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        // Each group is interleaved with those before it, which is one binomial. Meanwhile it joins the smaller of two
        // halves, whose sizes give the `split`.
        let mut binomials = Vec::new();
        let mut halves = [0u64; 2];
        for size in sizes.into_iter().filter(|&size| size > 0) {
            let placed = halves[0].saturating_add(halves[1]);
            if placed > 0 {
                binomials.push((size, placed));
            }
            halves[0] = halves[0].saturating_add(size);
            halves.sort_unstable();
        }
        Self { binomials, split: halves.into() }
    }

    /// The law of Mack and Wolfe's count for groups of these `sizes`, which rise up to the one numbered `peak` from
    /// 0 and then fall. The pairs within each slope and those with the peak are independent. Arrangements
    /// that differ only in how the two slopes interleave are counted as one.
    pub fn umbrella(sizes: &[u64], peak: usize) -> Self {
        let Some((rising, [top, falling @ ..])) = sizes.split_at_checked(peak) else {
            return Self::multinomial(sizes);
        };
        let others = rising.iter().chain(falling).copied().fold(0, u64::saturating_add);
        Self::binomial(*top, others).times(Self::multinomial(rising)).times(Self::multinomial(falling))
    }

    /// The law of the sum of this count and an independent one.
    #[must_use]
    pub fn times(mut self, other: Self) -> Self {
        self.binomials.extend(other.binomials);
        Self { split: self.split.max(other.split), ..self }
    }

    /// The largest count. The law is symmetric about half of it.
    pub fn degree(&self) -> u128 {
        let degrees = self.binomials.iter().map(|&(m, n)| u128::from(m) * u128::from(n));
        degrees.fold(0, u128::saturating_add)
    }

    /// The number of arrangements with each count from 0 to the degree.
    ///
    /// # Errors
    /// They are beyond the `limits`.
    pub fn counts(&self, limits: &Limits) -> Result<Vec<BigUint>> {
        // A distribution holds each count once more, as a running total.
        let bytes = (self.degree() as f64 + 1.0) * (2.0 * (self.ln_total() / LN_2 / 8.0 + 64.0));
        limits.admit(TASK, Cost::new(Coefficients::cost(self, self.degree() / 2).work(), bytes))?;
        let mut counts: Vec<BigUint> = Coefficients::new(self, self.degree() / 2, limits)?.iter().collect();
        let mirrored = self.degree() as usize + 1 - counts.len();
        counts.extend_from_within(..mirrored);
        let length = counts.len();
        counts[length - mirrored..].reverse();
        Ok(counts)
    }

    /// The share of the arrangements whose count is at least as extreme as `observed`.
    ///
    /// # Errors
    /// It is beyond the limits.
    pub fn p_value(&self, observed: u128, tail: Tail, counting: &Counting) -> Result<Share> {
        let observed = observed.min(self.degree());
        let nearer = observed.min(self.degree() - observed);
        match tail {
            Tail::Lower => self.at_most(observed, counting),
            Tail::Upper => self.at_most(self.degree() - observed, counting),
            Tail::Both(TwoSided::Likelihood) => {
                let counts = self.counts(counting.limits())?;
                let share = Share::no_more_probable(&counts, &counts[nearer as usize]);
                Ok(if self.wants_fraction(counting) { share } else { Share::rounded(share.probability()) })
            }
            Tail::Both(_) => Ok(self.at_most(nearer, counting)?.doubled()),
        }
    }

    /// The largest u with P(count ≤ u) ≤ `alpha`, if there is one. The level is taken as the decimal it is written as.
    ///
    /// # Errors
    /// The level is not between 0 and 1, or the search is beyond the limits.
    pub fn lower_critical_value(&self, alpha: f64, counting: &Counting) -> Result<Option<u128>> {
        check::level("alpha", alpha)?;
        counting.remembered(("a critical count", self, alpha.to_bits()), || self.find_critical_value(alpha, counting))
    }

    fn find_critical_value(&self, alpha: f64, counting: &Counting) -> Result<Option<u128>> {
        if let Some(value) = self.critical_value_on_contour(alpha, counting.limits())? {
            return Ok(Some(value));
        }
        let last = if alpha < 0.5 { self.degree() / 2 } else { self.degree() };
        let coefficients = Coefficients::new(self, last, counting.limits())?;
        let allowance = Fraction::from_decimal(alpha)
            .map(|alpha| self.total() * alpha.numerator() / alpha.denominator())
            .unwrap_or_default();
        let mut below = BigUint::ZERO;
        let is_allowed = |count: &BigUint| {
            below += count;
            below <= allowance
        };
        Ok((coefficients.iter().take_while(is_allowed).count() as u128).checked_sub(1))
    }

    /// The exponents (a, b) of the factors (1 − qᵃ)/(1 − qᵇ). Every partial product is a product of Gaussian
    /// coefficients itself.
    pub(super) fn factors(&self) -> impl Iterator<Item = (u64, u64)> + Clone {
        self.binomials.iter().flat_map(|&(m, n)| (1..=m).map(move |i| (n.saturating_add(i), i)))
    }

    pub(super) fn factor_count(&self) -> f64 {
        self.binomials.iter().map(|&(m, _)| m as f64).sum()
    }

    pub(super) fn split(&self) -> (u64, u64) {
        self.split
    }

    pub(super) fn ln_total(&self) -> f64 {
        // A difference of log-factorials loses a small size beside a huge one.
        let ln_size = |&(m, n): &(u64, u64)| match m {
            ..=64 => (1..=m).map(|i| (n as f64 / i as f64).ln_1p()).sum(),
            _ => ln_binomial(m.saturating_add(n), m),
        };
        self.binomials.iter().map(ln_size).sum()
    }

    fn total(&self) -> BigUint {
        self.factors().fold(1u8.into(), |total: BigUint, (a, b)| total * a / b)
    }

    fn wants_fraction(&self, counting: &Counting) -> bool {
        !matches!(counting.width(self.ln_total()), Width::Double | Width::Wide)
    }

    fn at_most(&self, bound: u128, counting: &Counting) -> Result<Share> {
        debug_assert!(bound <= self.degree());
        // By symmetry P(count > bound) = P(count ≤ mirrored), so the shorter of the two tails will do.
        let Some(mirrored) = (self.degree() - bound).checked_sub(1) else {
            return Ok(Share::one());
        };
        let last = bound.min(mirrored);
        let is_complement = mirrored < bound;
        let limits = counting.limits();
        let in_integers = || self.count_up_to(last, counting);
        if self.wants_fraction(counting) {
            let words = self.ln_total() / LN_2 / 64.0 + 1.0;
            let dividing = 10.0 * words * (self.factor_count() + 10.0 * words);
            limits.admit(TASK, Cost::new(dividing, 0.0))?;
            let part = in_integers()?;
            let total = self.total();
            return Ok(Fraction::new(if is_complement { &total - part } else { part }, total).into());
        }
        let tail = match self.contour(last, limits)? {
            Some(contour) => contour.at_most(last),
            None => {
                let part = Wide::from(&in_integers()?);
                let ratios = self.factors().map(|(a, b)| Wide::new(a as f64 / b as f64));
                part.out_of(ratios.fold(Wide::ONE, |total, ratio| total * ratio))
            }
        };
        Ok(Share::rounded(if is_complement { Probability::new(1.0 - tail.value()) } else { tail }))
    }

    /// The arrangements with a count of at most `last`, which is in the lower half.
    fn count_up_to(&self, last: u128, counting: &Counting) -> Result<BigUint> {
        let limits = counting.limits();
        let lower_half = || {
            let coefficients = Coefficients::new(self, self.degree() / 2, limits)?;
            let mut total = BigUint::ZERO;
            let totals: Vec<BigUint> = (coefficients.iter())
                .map(|count| {
                    total += count;
                    total.clone()
                })
                .collect();
            let bytes = totals.len() * (size_of::<BigUint>() + total.bits() as usize / 8 + 8);
            Ok((totals, bytes))
        };
        // A kept law must not give what would be refused without it.
        let is_allowed = limits.allows(Coefficients::cost(self, last));
        match if is_allowed { counting.whole_law(("a Gaussian product", self), lower_half)? } else { None } {
            Some(totals) => Ok(totals[last as usize].clone()),
            None => Ok(Coefficients::new(self, last, limits)?.iter().sum()),
        }
    }

    /// The polynomial on the circle that suits tails near `bound`, if that is accurate and the quicker way.
    fn contour(&self, bound: u128, limits: &Limits) -> Result<Option<Contour>> {
        Contour::new(self, bound, Coefficients::cost(self, bound).work(), limits)
    }

    /// `None` unless the value is bracketed and clear of the level by more than the rounding.
    fn critical_value_on_contour(&self, alpha: f64, limits: &Limits) -> Result<Option<u128>> {
        if alpha > 0.45 || !Contour::may_serve(self, limits) {
            return Ok(None);
        }
        // (1 − qᵃ)/(1 − q) is a uniform law, of variance (a² − 1)/12, and dividing by one takes its variance away.
        let variances = self.factors().map(|(a, b)| ((a as f64).powi(2) - (b as f64).powi(2)) / 12.0);
        let deviation = variances.sum::<f64>().sqrt();
        // Hastings's (1955) normal quantile is near enough to aim the circle.
        let root = (-2.0 * alpha.ln()).sqrt();
        let z = root - (2.30753 + 0.27061 * root) / (1.0 + root * (0.99229 + 0.04481 * root));
        let guess = self.degree() as f64 / 2.0 - z * deviation;
        let Some(contour) = self.contour(guess as u128, limits)? else { return Ok(None) };
        let excess = |bound: u128| contour.at_most(bound).ln() - alpha.ln();
        let (mut low, mut high) = ((guess - deviation) as u128, (guess + deviation) as u128);
        while high - low > 1 {
            let middle = low.midpoint(high);
            if excess(middle) <= 0.0 { low = middle } else { high = middle }
        }
        Ok((excess(low) < -CLEAR_OF_LEVEL && excess(high) > CLEAR_OF_LEVEL).then_some(low))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// By the recursion on the largest value: it belongs to some group, and is above all of the earlier groups.
    fn by_recursion(sizes: &mut [u64], count: usize, counts: &mut Vec<u64>) {
        if sizes.iter().all(|&size| size == 0) {
            counts.resize(counts.len().max(count + 1), 0);
            counts[count] += 1;
        }
        for group in 0..sizes.len() {
            if sizes[group] > 0 {
                sizes[group] -= 1;
                by_recursion(sizes, count + sizes[..group].iter().sum::<u64>() as usize, counts);
                sizes[group] += 1;
            }
        }
    }

    #[test]
    fn small_laws_match_enumeration() {
        let counting = Counting::default();
        for sizes in [&[3][..], &[1, 1], &[1, 6], &[7, 6], &[2, 0, 3, 4], &[1; 7], &[2, 1, 2, 1, 3]] {
            let mut counts = Vec::new();
            by_recursion(&mut sizes.to_vec(), 0, &mut counts);
            let law = GaussianProduct::multinomial(sizes);
            let found = law.counts(counting.limits()).unwrap();
            assert!(found.into_iter().eq(counts.iter().map(|&count| count.into())), "{sizes:?}");
            let total: u64 = counts.iter().sum();
            let below = |u: usize| counts[..=u].iter().sum::<u64>();
            for u in 0..counts.len() {
                let p_value = |tail| law.p_value(u as u128, tail, &counting).unwrap();
                assert_eq!(p_value(Tail::Lower), Share::new(&below(u), &total));
                assert_eq!(p_value(Tail::Upper), Share::new(&counts[u..].iter().sum(), &total));
            }
            for twentieths in [1, 10, 17] {
                let last = (0..counts.len()).rfind(|&u| 20 * below(u) <= twentieths * total);
                let found = law.lower_critical_value(twentieths as f64 / 20.0, &counting).unwrap();
                assert_eq!(found, last.map(|u| u as u128));
            }
        }
    }

    #[test]
    fn the_contour_agrees_with_the_integers() {
        let limits = Limits::default();
        let whole = Counting::default().fraction(true);
        for sizes in [&[200, 200][..], &[90, 500], &[120, 60, 100], &[1; 260]] {
            let law = GaussianProduct::multinomial(sizes);
            let counts = law.counts(&limits).unwrap();
            assert_eq!(counts.iter().sum::<BigUint>(), law.total());
            let below = |u: u128| Fraction::new(counts[..=u as usize].iter().sum(), law.total());
            for percent in [50, 47, 40, 33] {
                let bound = law.degree() * percent / 100;
                let contour = Contour::new(&law, bound, f64::INFINITY, &limits).unwrap().unwrap();
                let error = contour.at_most(bound).ln() - below(bound).probability().ln();
                assert!(error.abs() < 1e-12, "{sizes:?} at {percent}%: {error}");
            }
            for alpha in [0.4, 0.025, 1e-6] {
                let critical = law.critical_value_on_contour(alpha, &limits).unwrap().unwrap();
                let level = Fraction::from_decimal(alpha).unwrap();
                assert!(below(critical) <= level && level < below(critical + 1));
            }
            let share = law.p_value(40, Tail::Lower, &whole).unwrap();
            assert_eq!(share.fraction(), Some(&below(40)));
        }
    }

    #[test]
    fn huge_sizes_are_answered_or_refused_at_once() {
        let counting = Counting::default();
        let separated = GaussianProduct::binomial(100_000, 100_000).p_value(0, Tail::Lower, &counting);
        assert!((separated.unwrap().probability().ln() + ln_binomial(200_000, 100_000)).abs() < 1e-8);
        for size in [1 << 24, 1 << 40, u64::MAX] {
            let law = GaussianProduct::binomial(size, size);
            assert!(law.p_value(law.degree() / 3, Tail::Lower, &counting).unwrap_err().is_beyond_reach());
            assert!(law.lower_critical_value(0.05, &counting).unwrap_err().is_beyond_reach());
            assert!(law.counts(counting.limits()).unwrap_err().is_beyond_reach());
        }
    }
}
