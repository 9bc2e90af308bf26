//! Adjustment of p-values for multiple testing.

use crate::{Error, Result};

/// A way to adjust a family of m p-values, ordered p₍₁₎ ≤ … ≤ p₍ₘ₎. All but Šidák's are those of R's `p.adjust`.
///
/// ```
/// use permstat_core::Adjustment;
///
/// assert_eq!(Adjustment::BenjaminiHochberg.apply(&[0.01, 0.04, 0.03, 0.5])?[0], 0.04);
/// # Ok::<(), permstat_core::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Adjustment {
    /// Leaves the p-values as they are.
    None,
    /// m p. Controls the familywise error rate under any dependence.
    Bonferroni,
    /// 1 − (1 − p)ᵐ. Controls the familywise error rate of independent tests.
    Sidak,
    /// Bonferroni, stepping down. It is valid wherever Bonferroni is, and never less powerful.
    Holm,
    /// Bonferroni, stepping up. Needs independent or positively dependent tests.
    Hochberg,
    /// Closed testing with Simes' test. Needs independent or positively dependent tests.
    Hommel,
    /// Controls the false discovery rate of independent or positively dependent tests.
    BenjaminiHochberg,
    /// Controls the false discovery rate under any dependence.
    BenjaminiYekutieli,
}

crate::named!(Adjustment, "adjust", {
    None => "none",
    Bonferroni => "bonferroni",
    Sidak => "sidak",
    Holm => "holm",
    Hochberg => "hochberg",
    Hommel => "hommel",
    BenjaminiHochberg => "bh",
    BenjaminiYekutieli => "by",
});

impl Adjustment {
    /// The adjusted p-values, in the order given and at most 1. It takes O(m log m).
    ///
    /// # Errors
    /// A value is not in [0, 1].
    pub fn apply(self, p_values: &[f64]) -> Result<Vec<f64>> {
        let known: Vec<Option<f64>> = p_values.iter().copied().map(Some).collect();
        Ok(self.apply_present(&known)?.into_iter().flatten().collect())
    }

    /// As [`apply`](Self::apply). A missing value stays missing, and is not counted in the family.
    ///
    /// # Errors
    /// A value is not in [0, 1].
    pub fn apply_present(self, p_values: &[Option<f64>]) -> Result<Vec<Option<f64>>> {
        let mut family: Vec<(f64, usize)> =
            p_values.iter().enumerate().filter_map(|(place, p)| Some(((*p)?, place))).collect();
        if let Some((p, place)) = family.iter().find(|(p, _)| !(0.0..=1.0).contains(p)) {
            return Err(Error::data(format!("p-value {} is {p}, but must be between 0 and 1", place + 1)));
        }
        family.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let ascending: Vec<f64> = family.iter().map(|&(p, _)| p).collect();
        let mut adjusted = vec![None; p_values.len()];
        for (&(_, place), value) in family.iter().zip(self.of_ascending(&ascending)) {
            adjusted[place] = Some(value.min(1.0));
        }
        Ok(adjusted)
    }

    fn of_ascending(self, p: &[f64]) -> Vec<f64> {
        let m = p.len() as f64;
        let times = |factor: &dyn Fn(f64) -> f64| (1..).zip(p).map(|(rank, p)| p * factor(f64::from(rank))).collect();
        match self {
            Self::None => p.to_vec(),
            Self::Bonferroni => times(&|_| m),
            Self::Sidak => p.iter().map(|p| -(m * (-p).ln_1p()).exp_m1()).collect(),
            Self::Holm => stepped_down(times(&|rank| m - rank + 1.0)),
            Self::Hochberg => stepped_up(times(&|rank| m - rank + 1.0)),
            Self::Hommel => hommel(p),
            Self::BenjaminiHochberg => stepped_up(times(&|rank| m / rank)),
            Self::BenjaminiYekutieli => {
                let harmonic: f64 = (1..=p.len()).map(|k| 1.0 / k as f64).sum();
                stepped_up(times(&|rank| harmonic * m / rank))
            }
        }
    }
}

fn stepped_down(mut values: Vec<f64>) -> Vec<f64> {
    for i in 1..values.len() {
        values[i] = values[i].max(values[i - 1]);
    }
    values
}

fn stepped_up(mut values: Vec<f64>) -> Vec<f64> {
    for i in (1..values.len()).rev() {
        values[i - 1] = values[i - 1].min(values[i]);
    }
    values
}

/// The maximum over j of min(j p, cⱼ), where cⱼ is Simes' p-value of the j largest.
fn hommel(p: &[f64]) -> Vec<f64> {
    let simes = simes_of_largest(p);
    // cⱼ falls as j grows while j p rises, so the maximum is on one side or the other of their crossing.
    let adjust = |&p: &f64| {
        let crossing = simes.partition_point(|&(j, c)| j * p < c);
        simes[crossing.saturating_sub(1)..].iter().take(2).map(|&(j, c)| c.min(j * p)).fold(0.0, f64::max)
    };
    p.iter().map(adjust).collect()
}

/// (j, cⱼ) for j = 1..m. cⱼ/j is the least slope from the axis, just left of the j largest, to one of them. That
/// line touches their lower convex hull, which grows leftwards as a stack.
fn simes_of_largest(p: &[f64]) -> Vec<(f64, f64)> {
    let slope = |left: usize, right: usize| (p[right] - p[left]) / (right - left) as f64;
    let mut hull: Vec<usize> = Vec::new();
    let mut simes = Vec::with_capacity(p.len());
    for first in (0..p.len()).rev() {
        while let [.., next, nearest] = hull[..]
            && slope(first, nearest) >= slope(nearest, next)
        {
            hull.pop();
        }
        hull.push(first);
        let from_axis = |vertex: usize| p[hull[vertex]] / (hull[vertex] - first + 1) as f64;
        let mut low = 0;
        let mut high = hull.len() - 1;
        while low < high {
            let middle = (low + high) / 2;
            if from_axis(middle + 1) <= from_axis(middle) { low = middle + 1 } else { high = middle }
        }
        let j = (p.len() - first) as f64;
        simes.push((j, j * from_axis(low)));
    }
    simes
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn missing_values_are_not_counted() {
        let adjusted = Adjustment::Holm.apply_present(&[Some(0.03), None, Some(0.02)]).unwrap();
        assert_eq!(adjusted, [Some(0.04), None, Some(0.04)]);
        assert!(Adjustment::Holm.apply(&[0.5, f64::NAN]).is_err());
    }

    proptest! {
        #[test]
        fn hommel_is_its_definition(mut p in prop::collection::vec((0..40u32).prop_map(|k| f64::from(k * k) / 1600.0), 1..30)) {
            p.sort_by(f64::total_cmp);
            let m = p.len();
            let simes = |j: usize| (1..=j).map(|l| j as f64 * p[m - j + l - 1] / l as f64).fold(1.0, f64::min);
            for (raw, adjusted) in p.iter().zip(Adjustment::Hommel.apply(&p).unwrap()) {
                let defined = (1..=m).map(|j| simes(j).min(j as f64 * raw)).fold(0.0, f64::max);
                prop_assert!((adjusted - defined).abs() < 1e-12);
            }
        }
    }
}
