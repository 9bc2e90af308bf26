//! Random arrangements of a reference set.

use permstat_core::ReferenceSet;

use crate::Stream;

/// Draws uniformly from a [`ReferenceSet`], with no allocation per draw. See the [crate's example](crate).
#[derive(Debug, Clone)]
pub struct Shuffler<'a> {
    set: &'a ReferenceSet,
    arrangement: Vec<usize>,
    stratum: Vec<usize>,
}

impl<'a> Shuffler<'a> {
    /// Sets up the space for drawing from `set`.
    pub fn new(set: &'a ReferenceSet) -> Self {
        Self { set, arrangement: set.observed().to_vec(), stratum: Vec::with_capacity(set.n()) }
    }

    /// The steps that one draw from `set` takes.
    pub fn work(set: &ReferenceSet) -> f64 {
        10.0 + 2.0 * set.n() as f64
    }

    /// The nanoseconds that a step takes, in shuffling `n` places and in a pass over them.
    #[doc(hidden)]
    pub fn pace(n: usize) -> f64 {
        /// So many places, with a few values for each, fill the cache.
        const CACHED: usize = 1 << 15;
        if n > CACHED { 2.0 } else { 1.0 }
    }

    /// A random arrangement, which depends on `stream` alone.
    pub fn draw(&mut self, stream: &mut Stream) -> &[usize] {
        let observed = self.set.observed();
        if self.set.is_sign_flips() {
            for flips in self.arrangement.chunks_mut(64) {
                let bits = stream.bits();
                flips.iter_mut().enumerate().for_each(|(bit, flip)| *flip = (bits >> bit & 1) as usize);
            }
        } else if self.set.strata().len() == 1 {
            // Shuffling the last draw again would be as uniform, but would make this one depend on it.
            self.arrangement.copy_from_slice(observed);
            stream.shuffle(&mut self.arrangement);
        } else {
            for places in self.set.strata() {
                self.stratum.clear();
                self.stratum.extend(places.iter().map(|&place| observed[place]));
                stream.shuffle(&mut self.stratum);
                places.iter().zip(&self.stratum).for_each(|(&place, &entry)| self.arrangement[place] = entry);
            }
        }
        &self.arrangement
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use permstat_core::Grouping;

    use super::*;

    #[test]
    fn every_arrangement_is_equally_likely() {
        let blocks = Grouping::from_labels([1, 2, 1, 2, 1, 2, 2]);
        let stratified = ReferenceSet::labels(&[0, 0, 1, 1, 2, 0, 1]).within(&blocks).unwrap();
        for set in [ReferenceSet::permutations(6), ReferenceSet::sign_flips(5), stratified] {
            let mut shuffler = Shuffler::new(&set);
            let mut counts = BTreeMap::new();
            for number in 0..100 * set.size() as u64 {
                *counts.entry(shuffler.draw(&mut Stream::new(5, number)).to_vec()).or_insert(0.0f64) += 1.0;
            }
            let df = set.size() - 1.0;
            let chi_square: f64 = counts.values().map(|count| (count - 100.0).powi(2) / 100.0).sum();
            assert_eq!(counts.len() as f64, set.size());
            assert!((chi_square - df).abs() < 4.0 * (2.0 * df).sqrt(), "{chi_square} on {df}");
        }
    }
}
