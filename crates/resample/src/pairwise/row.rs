//! One row of a matrix, read at scattered places.

/// Independent sums, so that an addition does not wait for the one before.
const LANES: usize = 8;

/// Room for any 16-bit index, so that no read needs a check. Only the pages in use are ever touched.
#[derive(Debug)]
pub(super) struct Row(Vec<f64>);

impl Row {
    pub(super) const MOST: usize = 1 << 16;

    pub(super) fn new() -> Self {
        Self(vec![0.0; Self::MOST])
    }

    pub(super) fn entries(&mut self) -> &mut [f64] {
        &mut self.0
    }

    /// The sum of the entries at `places`.
    #[inline]
    pub(super) fn sum(&self, places: &[u16]) -> f64 {
        let entries = &self.0[..Self::MOST];
        let mut sums = [0.0; LANES];
        let (whole, rest) = places.as_chunks::<LANES>();
        for places in whole {
            let places = widened(places);
            (0..LANES).for_each(|lane| sums[lane] += entries[places[lane]]);
        }
        rest.iter().fold(total(sums), |sum, &place| sum + entries[usize::from(place)])
    }

    /// The sum of each of `weights` times the entry at its partner in `places`, which are as many.
    #[inline]
    pub(super) fn weighted_sum(&self, places: &[u16], weights: &[f64]) -> f64 {
        let entries = &self.0[..Self::MOST];
        let mut sums = [0.0; LANES];
        let places = places.as_chunks::<LANES>();
        let weights = weights.as_chunks::<LANES>();
        for (places, weights) in places.0.iter().zip(weights.0) {
            let places = widened(places);
            (0..LANES).for_each(|lane| sums[lane] += weights[lane] * entries[places[lane]]);
        }
        let rest = places.1.iter().zip(weights.1);
        rest.fold(total(sums), |sum, (&place, &weight)| sum + weight * entries[usize::from(place)])
    }
}

/// The loops are bound by their loads, so four places are read as one word.
#[inline(always)]
fn widened(places: &[u16; LANES]) -> [usize; LANES] {
    let words: [u64; LANES / 4] = pulp::cast(*places);
    let shift = |lane: usize| 16 * if cfg!(target_endian = "little") { lane % 4 } else { 3 - lane % 4 };
    std::array::from_fn(|lane| usize::from((words[lane / 4] >> shift(lane)) as u16))
}

#[inline]
fn total([a, b, c, d, e, f, g, h]: [f64; LANES]) -> f64 {
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}
