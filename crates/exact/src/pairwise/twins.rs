//! Observations that a matrix cannot tell apart.

use std::collections::BTreeMap;

use permstat_core::Symmetric;

/// The sets of observations whose rows are equal outside their own columns. Exchanging two such twins changes no sum.
pub(super) fn kinds(matrix: &Symmetric) -> Vec<Vec<usize>> {
    let n = matrix.n();
    // Twins have the same entries in another order, so a sum of hashes brings them together.
    let mut fingerprints = vec![0u64; n];
    for i in 0..n {
        for (j, value) in matrix.row(i).iter().enumerate() {
            // Adding 0 turns −0 into 0. Round numbers differ only in their top bytes, which the swap brings down
            // for the odd multiplier, 2⁶⁴ over the golden ratio, to spread.
            let hash = (value + 0.0).to_bits().swap_bytes().wrapping_mul(0x9e37_79b9_7f4a_7c15);
            let hash = hash ^ hash >> 29;
            fingerprints[i] = fingerprints[i].wrapping_add(hash);
            fingerprints[j] = fingerprints[j].wrapping_add(hash);
        }
    }
    let are_twins = |i: usize, j: usize| {
        (0..n).all(|other| other == i || other == j || matrix.get(i, other) == matrix.get(j, other))
    };
    let mut kinds = Vec::<Vec<usize>>::new();
    let mut candidates = BTreeMap::<_, Vec<usize>>::new();
    for (i, fingerprint) in fingerprints.into_iter().enumerate() {
        let candidates = candidates.entry(fingerprint).or_default();
        match candidates.iter().find(|&&kind| are_twins(kinds[kind][0], i)) {
            Some(&kind) => kinds[kind].push(i),
            None => {
                candidates.push(kinds.len());
                kinds.push(vec![i]);
            }
        }
    }
    kinds
}

/// The entry between a member of `first` and another observation in `second`; 0 if there is no other.
pub(super) fn entry(matrix: &Symmetric, first: &[usize], second: &[usize]) -> f64 {
    matrix.get(first[0], second[second.len() - 1])
}
