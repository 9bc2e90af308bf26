//! Moments under a multinomial law.

use crate::Moments;

/// The moments of Pearson's statistic for `total` observations with the positive `probabilities` (Haldane 1937).
pub fn pearson_fit(total: u64, probabilities: &[f64]) -> Moments {
    let n = total as f64;
    let k = probabilities.len() as f64;
    // Written in the excess of each 1/p over k, so that nothing cancels when the probabilities are equal.
    let excess = |power: i32| probabilities.iter().map(|p| (1.0 / p - k).powi(power)).sum::<f64>();
    let pairs = zelterman_fit(total, probabilities);
    let spread = excess(1);
    let third = pairs_third(n, k, spread) + (18.0 * (n - 1.0) * spread + excess(2) - k * spread) / (n * n);
    Moments::new(k - 1.0, pairs.variance() + spread / n, third)
}

/// The moments of Zelterman's statistic, which is a degenerate U-statistic of the pairs of observations.
pub fn zelterman_fit(total: u64, probabilities: &[f64]) -> Moments {
    let n = total as f64;
    let k = probabilities.len() as f64;
    let spread = probabilities.iter().map(|p| 1.0 / p - k).sum();
    Moments::new(n - 1.0, 2.0 * (n - 1.0) * (k - 1.0) / n, pairs_third(n, k, spread))
}

/// The third moment comes from single pairs and from triangles.
fn pairs_third(n: f64, k: f64, spread: f64) -> f64 {
    (n - 1.0) * (4.0 * (spread + (k - 1.0) * (k - 2.0)) + 8.0 * (n - 2.0) * (k - 1.0)) / (n * n)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_moments_are_those_of_all_sequences() {
        let p = [0.1f64, 0.2, 0.3, 0.4];
        let n = 5;
        for (moments, own) in [(pearson_fit(5, &p), 0.0), (zelterman_fit(5, &p), 1.0)] {
            let mut central = [0.0; 3];
            for sequence in 0..4usize.pow(n) {
                let mut counts = [0.0; 4];
                (0..n).for_each(|place| counts[sequence >> (2 * place) & 3] += 1.0);
                let cells = || counts.iter().zip(p);
                let value = cells().map(|(o, p)| o * (o - own) / (5.0 * p)).sum::<f64>() - 5.0 * (1.0 - own);
                let mass: f64 = cells().map(|(&o, p)| p.powf(o)).product();
                (1..).zip(&mut central).for_each(|(power, sum)| *sum += mass * (value - moments.mean()).powi(power));
            }
            assert!(central[0].abs() < 1e-12 && (central[1] - moments.variance()).abs() < 1e-11);
            assert!((central[2] / central[1].powf(1.5) - moments.skewness()).abs() < 1e-11);
        }
    }
}
