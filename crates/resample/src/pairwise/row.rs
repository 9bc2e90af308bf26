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
        let (entries, mut sums) = (&self.0[..Self::MOST], [0.0; LANES]);
        let (whole, rest) = places.as_chunks::<LANES>();
        for places in whole {
            (0..LANES).for_each(|lane| sums[lane] += entries[usize::from(places[lane])]);
        }
        rest.iter().fold(total(sums), |sum, &place| sum + entries[usize::from(place)])
    }

    /// The sum of each of `weights` times the entry at its partner in `places`, which are as many.
    #[inline]
    pub(super) fn weighted_sum(&self, places: &[u16], weights: &[f64]) -> f64 {
        let (entries, mut sums) = (&self.0[..Self::MOST], [0.0; LANES]);
        let term = |place: u16, weight: f64| weight * entries[usize::from(place)];
        let (places, weights) = (places.as_chunks::<LANES>(), weights.as_chunks::<LANES>());
        for (places, weights) in places.0.iter().zip(weights.0) {
            (0..LANES).for_each(|lane| sums[lane] += term(places[lane], weights[lane]));
        }
        let rest = places.1.iter().zip(weights.1);
        rest.fold(total(sums), |sum, (&place, &weight)| sum + term(place, weight))
    }
}

#[inline]
fn total([a, b, c, d, e, f, g, h]: [f64; LANES]) -> f64 {
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}
