//! The median of all distances, without storing them.
//!
//! Doubles that are not negative are in the order of their bits. Each pass counts the next 16 bits of the values that
//! share the bits found so far, until few enough are left to keep.

use permstat_core::{Limits, Result};

use super::{Dissimilarities, over_rows};

const DIGIT_BITS: u32 = 16;
const FEW: u64 = 1 << 21;

/// The median; that of the positive values if it is 0; and 1 if there are none.
pub(super) fn bandwidth(side: &Dissimilarities, limits: &Limits) -> Result<f64> {
    let pairs = side.pairs() as u64;
    let median = median_from(side, 0, limits)?;
    if median > 0.0 {
        return Ok(median);
    }
    let count =
        |zeros: &mut u64, _, rows: &mut [Vec<f64>]| *zeros += rows[0].iter().filter(|&&d| d == 0.0).count() as u64;
    let zeros: u64 = over_rows(&[*side], limits, || 0, count)?.iter().sum();
    if zeros == pairs { Ok(1.0) } else { median_from(side, zeros, limits) }
}

/// The median of all but the `skipped` smallest.
fn median_from(side: &Dissimilarities, skipped: u64, limits: &Limits) -> Result<f64> {
    let pairs = side.pairs() as u64;
    let Some(last) = (skipped + pairs).checked_sub(1) else { return Ok(0.0) };
    let (lower, next) = select(side, last / 2, FEW, limits)?;
    Ok(match next {
        _ if last % 2 == 0 => lower,
        Some(upper) => lower.midpoint(upper),
        None => lower.midpoint(select(side, last / 2 + 1, FEW, limits)?.0),
    })
}

/// The value with this `rank` from 0, and the next one if it was found on the way.
fn select(side: &Dissimilarities, mut rank: u64, few: u64, limits: &Limits) -> Result<(f64, Option<f64>)> {
    let mut prefix = 0u64;
    let mut free_bits = u64::BITS;
    let mut count = side.pairs() as u64;
    loop {
        if free_bits == 0 {
            return Ok((f64::from_bits(prefix), (rank + 1 < count).then_some(f64::from_bits(prefix))));
        }
        let is_candidate = |value: &&f64| value.to_bits().unbounded_shr(free_bits) == prefix;
        if count <= few {
            let keep = |kept: &mut Vec<f64>, _, rows: &mut [Vec<f64>]| kept.extend(rows[0].iter().filter(is_candidate));
            let mut kept = over_rows(&[*side], limits, Vec::new, keep)?.concat();
            let Some(last) = kept.len().checked_sub(1) else { return Ok((0.0, None)) };
            let (_, &mut value, above) = kept.select_nth_unstable_by(last.min(rank as usize), f64::total_cmp);
            return Ok((value, above.iter().copied().reduce(f64::min)));
        }
        let digit = |value: &f64| usize::from((value.to_bits() >> (free_bits - DIGIT_BITS)) as u16);
        let tally = |counts: &mut Vec<u64>, _, rows: &mut [Vec<f64>]| {
            rows[0].iter().filter(is_candidate).for_each(|value| counts[digit(value)] += 1);
        };
        let bands = over_rows(&[*side], limits, || vec![0; 1 << DIGIT_BITS], tally)?;
        for digit in 0..1 << DIGIT_BITS {
            count = bands.iter().map(|counts| counts[digit]).sum();
            if rank < count {
                prefix = prefix << DIGIT_BITS | digit as u64;
                break;
            }
            rank -= count;
        }
        free_bits -= DIGIT_BITS;
    }
}

#[cfg(test)]
mod tests {
    use permstat_core::describe;

    use super::*;
    use crate::Distances;

    #[test]
    fn every_rank_is_found_with_little_room() {
        let distances = Distances::from_values(&[0.0, 0.0, 1.0, 1.0, 1.00001, 2.5, 1e-7, 40.0]).unwrap();
        let sorted = describe::sorted(distances.plain().matrix().values());
        for (rank, few) in (0..sorted.len()).zip([0, 3, 100].into_iter().cycle()) {
            let (value, next) = select(&distances.plain(), rank as u64, few, &Limits::default()).unwrap();
            assert_eq!(value, sorted[rank]);
            assert!(next.is_none_or(|next| next == sorted[rank + 1]));
        }
    }

    #[test]
    fn a_zero_median_gives_way_to_that_of_the_positive_distances() {
        let distances = Distances::from_values(&[[0.0; 9].as_slice(), &[1.0, 3.0]].concat()).unwrap();
        assert_eq!(bandwidth(&distances.plain(), &Limits::default()).unwrap() * distances.unit, 2.0);
    }
}
