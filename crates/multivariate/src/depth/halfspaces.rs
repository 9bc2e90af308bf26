//! Open half-spaces through the origin, in any dimension and in exact arithmetic.

use num_bigint::BigInt;
use num_traits::{CheckedMul, CheckedSub, Signed};

/// The most of the `vectors`, each of `dimension` coordinates, that one open half-space holds.
pub(super) fn most_on_one_side(vectors: &[i128], dimension: usize) -> usize {
    let in_big_integers =
        || most(&vectors.iter().map(|&coordinate| BigInt::from(coordinate)).collect::<Vec<_>>(), dimension, &1.into());
    most(vectors, dimension, &1).or_else(in_big_integers).unwrap_or_default()
}

/// The best half-space can be turned until some vector lies on its boundary, so project along each vector in turn
/// (Dyckerhoff & Mozharovskyi 2016). Dividing by the last pivot is exact, and keeps the numbers small (Bareiss 1968).
/// It is `None` on overflow.
fn most<T: Clone + Signed + CheckedMul + CheckedSub>(vectors: &[T], dimension: usize, last_pivot: &T) -> Option<usize> {
    if dimension == 1 {
        let positive = vectors.iter().filter(|value| value.is_positive()).count();
        return Some(positive.max(vectors.iter().filter(|value| value.is_negative()).count()));
    }
    let mut best = 0;
    let mut projected = Vec::new();
    for axis in vectors.chunks(dimension) {
        let Some(pivot) = axis.iter().position(|coordinate| !coordinate.is_zero()) else {
            continue;
        };
        let mut parallel = [0, 0];
        projected.clear();
        for vector in vectors.chunks(dimension) {
            let start = projected.len();
            for other in (0..dimension).filter(|&other| other != pivot) {
                let minor =
                    vector[other].checked_mul(&axis[pivot])?.checked_sub(&axis[other].checked_mul(&vector[pivot])?)?;
                projected.push(if dimension > 2 && !last_pivot.is_one() { minor / last_pivot.clone() } else { minor });
            }
            if projected[start..].iter().all(T::is_zero) && !vector[pivot].is_zero() {
                parallel[usize::from(vector[pivot].is_positive())] += 1;
            }
        }
        best = best.max(most(&projected, dimension - 1, &axis[pivot])? + parallel[0].max(parallel[1]));
        if best * dimension == vectors.len() {
            break;
        }
    }
    Some(best)
}
