//! Closed testing of treatments against a control.

use permstat_core::{Cost, Error, Groups, Result, Scaled, Table};
use permstat_exact::group_sums::Family;
use permstat_null::{FixedMargins, Inference, PValue, Sides, Test};

/// There is a test for every subset of the treatments.
const MOST_TREATMENTS: usize = 12;

/// For each treatment, the largest p-value of the subsets that hold it. Each subset is permuted with the control
/// alone, so the other treatments cannot disturb it.
pub(super) fn adjust(groups: &Groups, family: &Family, inference: &Inference) -> Result<Vec<f64>> {
    let pairs = family.pairs();
    let samples = groups.samples();
    if pairs.len() > MOST_TREATMENTS {
        return Err(Error::setting("adjust", format!("closed takes at most {MOST_TREATMENTS} treatments")));
    }
    // The subsets share what one test may spend.
    let most = inference.affordable_limits().most();
    let share = Cost::new(most.work() * (8.0 / (1 << pairs.len()) as f64).min(1.0), most.memory());
    let inference = inference.clone().limits(inference.settings().limits.capped(share)).one_of(1 << pairs.len());
    let mut adjusted = vec![0.0f64; pairs.len()];
    for subset in 1..1usize << pairs.len() {
        let members = || (0..pairs.len()).filter(|member| subset >> member & 1 == 1);
        let chosen = [pairs[0].0].into_iter().chain(members().map(|member| pairs[member].1));
        let p_value = largest_z(&Groups::from_samples(chosen.map(|group| &samples[group]))?, family, &inference)?;
        members().for_each(|member| adjusted[member] = adjusted[member].max(p_value.value()));
    }
    Ok(adjusted)
}

/// The test of the largest score of a group against the first. It runs over tables of groups by distinct values, which
/// are few where the values are.
fn largest_z(groups: &Groups, family: &Family, inference: &Inference) -> Result<PValue> {
    let scaled = Scaled::shifted(groups.values())?;
    let mut values = scaled.integers().to_vec();
    values.sort_unstable();
    values.dedup();
    let mut counts = vec![0; groups.count() * values.len()];
    for (value, group) in scaled.integers().iter().zip(groups.grouping().codes()) {
        counts[group * values.len() + values.partition_point(|lower| lower < value)] += 1;
    }
    let table = Table::new(&[groups.count(), values.len()], counts)?;
    let statistic = |counts: &[u64]| {
        let (control, treatments) = counts.split_at(values.len());
        family.largest(treatments.chunks_exact(values.len()).map(|treatment| z(&values, control, treatment)))
    };
    let shape = FixedMargins::custom(&table, statistic).work(8.0 * table.counts().len() as f64);
    Test::new(&shape, Sides::Oriented(family.alternative())).run(inference)?.p_value().cloned()
}

/// The difference of two means over √(v (1/m + 1/n)), where v is the variance of both samples together.
fn z(values: &[i64], control: &[u64], treatment: &[u64]) -> f64 {
    // Measured from a value of its own, a constant pair has sums of exactly 0.
    let origin = values[control.iter().position(|&count| count > 0).unwrap_or(0)];
    let power_sums = |counts: &[u64]| {
        values.iter().zip(counts).fold([0.0; 3], |[n, sum, squares], (value, &count)| {
            let y = (value - origin) as f64;
            let count = count as f64;
            [n + count, sum + count * y, squares + count * y * y]
        })
    };
    let [m, first, first_squares] = power_sums(control);
    let [n, second, second_squares] = power_sums(treatment);
    let spread = (m + n) * (first_squares + second_squares) - (first + second).powi(2);
    if spread > 0.0 { (second * m - first * n) * ((m + n) / (m * n * spread)).sqrt() } else { 0.0 }
}
