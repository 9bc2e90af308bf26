//! The share of the labellings, or of the pairings, whose sum over pairs is extreme.

use permstat_core::{Error, ReferenceSet, Result, Symmetric, check};

use super::tree::Tree;
use super::{search, twins};
use crate::{Counting, Share, with_counts};

/// The share of the labellings in `set` for which Σ aᵢⱼ `weight`(labelᵢ, labelⱼ) is at most `low` or at least `high`.
///
/// ```
/// use permstat_exact::{Counting, ReferenceSet, Symmetric, pairwise};
///
/// // How often are the distances within two groups as small as those of {0, 1} and {5, 7}?
/// let points = [0.0f64, 1.0, 5.0, 7.0];
/// let distances = Symmetric::from_fn(4, |i, j| (points[i] - points[j]).abs());
/// let set = ReferenceSet::labels(&[0, 0, 1, 1]);
/// let within = |k, l| f64::from(k == l);
/// let share = pairwise::labellings(&distances, &set, &within, (3.0, f64::INFINITY), &Counting::default())?;
/// assert_eq!(share.to_string(), "1/3");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
///
/// # Errors
/// `set` is of sign flips or of another size, or the count is beyond the limits or cancelled.
pub fn labellings(
    a: &Symmetric,
    set: &ReferenceSet,
    weight: &dyn Fn(usize, usize) -> f64,
    (low, high): (f64, f64),
    counting: &Counting,
) -> Result<Share> {
    check_set(a, set)?;
    count(a, set.strata(), set.observed(), weight, (low, high), counting)
}

/// The share of the orders π in `set` for which Σ aᵢⱼ b_π(i)π(j) is at most `low` or at least `high`. Only the strata
/// of `set` matter.
///
/// # Errors
/// The sizes differ, or as for [`labellings`].
pub fn pairings(
    a: &Symmetric,
    b: &Symmetric,
    set: &ReferenceSet,
    (low, high): (f64, f64),
    counting: &Counting,
) -> Result<Share> {
    check_set(a, set)?;
    check_set(b, set)?;
    let mut labels = vec![0; b.n()];
    let kinds = twins::kinds(b);
    for (label, members) in kinds.iter().enumerate() {
        members.iter().for_each(|&member| labels[member] = label);
    }
    let weight = |k: usize, l: usize| twins::entry(b, &kinds[k], &kinds[l]);
    count(a, set.strata(), &labels, &weight, (low, high), counting)
}

fn check_set(matrix: &Symmetric, set: &ReferenceSet) -> Result<()> {
    if set.is_sign_flips() {
        return Err(Error::data("a sum over pairs has no signs to flip"));
    }
    check::same_length(("a row of the matrix", matrix.n()), ("an arrangement", set.n()))
}

fn count(
    a: &Symmetric,
    strata: &[Vec<usize>],
    labels: &[usize],
    weight: &dyn Fn(usize, usize) -> f64,
    bounds: (f64, f64),
    counting: &Counting,
) -> Result<Share> {
    if a.n() < 2 {
        return Ok(Share::one());
    }
    let (tree, meter) = Tree::new(a, strata, labels, weight, counting)?;
    with_counts!(tree.width, C => search::share::<C>(&tree, bounds, &meter))
}
