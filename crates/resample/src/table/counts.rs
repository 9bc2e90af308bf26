//! Hypergeometric, binomial and multinomial draws.

use permstat_core::combinatorics::ln_factorial;

use crate::Stream;

/// Up to this many balls are quicker drawn one by one.
const FEW: u64 = 10;

/// Up to this mean, a binomial count is quicker found by adding up its masses.
const SMALL_MEAN: f64 = 24.0;

/// Stadlober's hat has the width 2√(2/e) · √(variance + ½) + 3 − 2√(3/e).
const HAT: (f64, f64) = (1.715_527_769_921_413_5, 0.898_916_162_058_898_8);

/// The number of marked balls among `draws` taken without replacement from `marked` and `others`.
///
/// More draws than balls take them all. The law is exact for up to 2⁵³ balls.
///
/// ```
/// use permstat_resample::{Stream, table::hypergeometric};
///
/// let marked = hypergeometric(&mut Stream::new(1, 0), 3_000_000_000, 1_000_000_000, 2_000_000_000);
/// assert!(marked.abs_diff(1_500_000_000) < 100_000);
/// ```
pub fn hypergeometric(stream: &mut Stream, marked: u64, others: u64, draws: u64) -> u64 {
    let others = others.min(u64::MAX - marked);
    hypergeometric_with(stream, (marked, others), draws.min(marked + others), ln_factorial_ratio)
}

/// The same, where `ln_ratio` gives ln(x!/y!).
#[inline]
pub(super) fn hypergeometric_with(
    stream: &mut Stream,
    (marked, others): (u64, u64),
    draws: u64,
    ln_ratio: impl Fn(u64, u64) -> f64,
) -> u64 {
    let total = marked + others;
    debug_assert!(draws <= total);
    // By symmetry, count the rarer colour in the smaller part. That is the overlap of two random sets, so either may be
    // the one that is drawn.
    let rare = marked.min(others);
    let part = draws.min(total - draws);
    let fewer = rare.min(part);
    let more = rare.max(part);
    let overlap = if fewer <= FEW && usize::try_from(total).is_ok() {
        (0..fewer)
            .fold(0, |hits, drawn| hits + u64::from((stream.below((total - drawn) as usize) as u64) < more - hits))
    } else {
        let n = total as f64;
        let share = more as f64 / total as f64;
        let mean = fewer as f64 * share;
        let variance = mean * (1.0 - share) * (total - fewer) as f64 / (n - 1.0);
        let mode = (((fewer + 1) as f64 * (more + 1) as f64 / (n + 2.0)) as u64).min(fewer);
        let rest = total - fewer - more;
        // A probability is in proportion to one over the factorials of the four cells of a 2 × 2 table.
        ratio_of_uniforms(stream, (mean, variance), (mode, fewer), |x| {
            ln_ratio(mode, x)
                + ln_ratio(fewer - mode, fewer - x)
                + ln_ratio(more - mode, more - x)
                + ln_ratio(rest + mode, rest + x)
        })
    };
    let rare_drawn = if part == draws { overlap } else { rare - overlap };
    if rare == marked { rare_drawn } else { draws - rare_drawn }
}

/// The number of successes in `trials`, each with the probability `chance`, which is clamped to [0, 1].
pub fn binomial(stream: &mut Stream, trials: u64, chance: f64) -> u64 {
    if chance > 0.5 {
        return trials - binomial(stream, trials, 1.0 - chance);
    } else if chance.is_nan() || chance <= 0.0 {
        return 0;
    } else if trials <= FEW {
        return (0..trials).map(|_| u64::from(stream.uniform() < chance)).sum();
    }
    let mean = trials as f64 * chance;
    if mean <= SMALL_MEAN {
        return by_inversion(stream, trials, chance);
    }
    let mode = (mean + chance) as u64;
    let ln_odds = (chance / (1.0 - chance)).ln();
    ratio_of_uniforms(stream, (mean, mean * (1.0 - chance)), (mode, trials), |x| {
        ln_factorial_ratio(mode, x) + ln_factorial_ratio(trials - mode, trials - x) + (x as f64 - mode as f64) * ln_odds
    })
}

/// The first count at which the binomial masses add up to more than a uniform number.
fn by_inversion(stream: &mut Stream, trials: u64, chance: f64) -> u64 {
    let n = trials as f64;
    let odds = chance / (1.0 - chance);
    let first = libm::exp(n * libm::log1p(-chance));
    loop {
        let mut left = stream.uniform();
        let mut mass = first;
        let mut count = 0.0;
        while left >= mass && mass > 0.0 {
            left -= mass;
            mass *= odds * (n - count) / (count + 1.0);
            count += 1.0;
        }
        // Rounding can leave the masses just short of the number, which is then drawn again.
        if mass > 0.0 {
            return count as u64;
        }
    }
}

/// Spreads `trials` over `counts`, with probabilities in proportion to `weights`.
///
/// ```
/// use permstat_resample::{Stream, table::multinomial};
///
/// let mut counts = [0; 3];
/// multinomial(&mut Stream::new(1, 0), 100, &[1, 0, 3], &mut counts);
/// assert_eq!((counts[0] + counts[2], counts[1]), (100, 0));
/// ```
pub fn multinomial(stream: &mut Stream, mut trials: u64, weights: &[u64], counts: &mut [u64]) {
    let mut rest: u128 = weights.iter().map(|&weight| u128::from(weight)).sum();
    // Each count is binomial, given those before it.
    for (count, &weight) in counts.iter_mut().zip(weights) {
        *count = binomial(stream, trials, weight as f64 / rest as f64);
        trials -= *count;
        rest -= u128::from(weight);
    }
}

/// Rejection from a table-mountain hat (Stadlober 1990), for a law on 0..=`last`. `ln_height` is the logarithm of a
/// probability over that of the mode.
#[inline]
fn ratio_of_uniforms(
    stream: &mut Stream,
    (mean, variance): (f64, f64),
    (mode, last): (u64, u64),
    ln_height: impl Fn(u64) -> f64,
) -> u64 {
    // Offsets from the mode keep their fractions where the counts are too large to.
    let center = mean - mode as f64 + 0.5;
    let width = HAT.0 * (variance + 0.5).sqrt() + HAT.1;
    loop {
        // A point (u, v) is uniform in a rectangle. Given u² ≤ height(v/u), the ratio v/u has the wanted law.
        let u = 1.0 - stream.uniform();
        let offset = center + width * (stream.uniform() - 0.5) / u;
        // The floor of the offset, by a cast that rounds towards 0.
        let whole = offset as i64;
        let floor = whole.saturating_sub(i64::from(offset < whole as f64));
        let Some(x) = mode.checked_add_signed(floor).filter(|&x| x <= last) else { continue };
        // 2 ln u lies between u − 1/u and u(4 − u) − 3, so the logarithm is seldom needed.
        let height = ln_height(x);
        if u * (4.0 - u) - 3.0 <= height || (u * (u - height) < 1.0 && 2.0 * u.ln() <= height) {
            return x;
        }
    }
}

/// ln(x!/y!), without the cancellation of two large logarithms.
pub(super) fn ln_factorial_ratio(x: u64, y: u64) -> f64 {
    if x.min(y) < 256 {
        return ln_factorial(x) - ln_factorial(y);
    }
    let (x, y) = (x as f64, y as f64);
    // From 256 on, the third term of Stirling's series is below 10⁻¹⁵. A longer one could change a seeded draw.
    let series = |n: f64| (1.0 / 12.0 - 1.0 / (360.0 * n * n)) / n;
    (x + 0.5) * ((x - y) / y).ln_1p() + (x - y) * (y.ln() - 1.0) + series(x) - series(y)
}
