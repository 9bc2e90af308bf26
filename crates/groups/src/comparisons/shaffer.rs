//! Shaffer's (1986) step-down adjustment of all pairwise comparisons.

/// The adjusted `p_values` of all pairs of `k` groups: Holm's, with each multiplier lowered to the most pairs that can
/// still be alike together.
pub(super) fn adjust(k: usize, p_values: &[f64]) -> Vec<f64> {
    let possible = possible_true_pairs(k);
    let mut order: Vec<usize> = (0..p_values.len()).collect();
    order.sort_by(|&a, &b| p_values[a].total_cmp(&p_values[b]));
    let mut adjusted = p_values.to_vec();
    let mut highest = 0.0f64;
    for (left, &pair) in (1..=order.len()).rev().zip(&order) {
        let multiplier = possible[..=left].iter().rposition(|&is_possible| is_possible).unwrap_or(1);
        highest = highest.max((multiplier as f64 * p_values[pair]).min(1.0));
        adjusted[pair] = highest;
    }
    adjusted
}

/// For each number of pairs, whether `k` groups can fall into classes that hold just so many.
fn possible_true_pairs(k: usize) -> Vec<bool> {
    // The fewest groups whose classes hold each number of pairs; any more groups stand alone.
    let mut fewest = vec![0; k * (k - 1) / 2 + 1];
    for pairs in 1..fewest.len() {
        let classes = (2..).map(|size| (size, size * (size - 1) / 2)).take_while(|&(_, held)| held <= pairs);
        fewest[pairs] = classes.map(|(size, held)| size + fewest[pairs - held]).min().unwrap_or(usize::MAX);
    }
    fewest.into_iter().map(|groups| groups <= k).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_possible_numbers_are_shaffers() {
        let possible = super::possible_true_pairs(6);
        assert_eq!((0..16).filter(|&pairs| possible[pairs]).collect::<Vec<_>>(), [0, 1, 2, 3, 4, 6, 7, 10, 15]);
    }
}
