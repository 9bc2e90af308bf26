//! Visiting every distinct arrangement of a reference set.

use std::ops::Range;

use permstat_core::{Cost, Limits, Meter, ReferenceSet, Result, parallel};

use crate::Share;

/// Sizes up to this are exact as an `f64`, and far more than can be visited.
const MOST_ARRANGEMENTS: f64 = (1u64 << 53) as f64;

/// The steps that it takes to reach the next arrangement.
const STEP_WORK: f64 = 10.0;

/// The distinct arrangements of a [`ReferenceSet`], numbered so that any range of them can be visited alone.
///
/// ```
/// use permstat_exact::{Enumeration, Limits, ReferenceSet};
///
/// // The share of the orders of five things that leave none in place.
/// let orders = ReferenceSet::permutations(5);
/// let deranged = |order: &[usize]| order.iter().enumerate().all(|(place, &item)| place != item);
/// let share = Enumeration::new(&orders, 5.0, &Limits::default())?.share(deranged)?;
/// assert_eq!(share.to_string(), "11/30");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Enumeration<'a> {
    set: &'a ReferenceSet,
    /// The strata that have more than one arrangement, each with that number. The first varies fastest.
    strata: Vec<(&'a [usize], u64)>,
    size: u64,
    work: f64,
    limits: Limits,
}

impl<'a> Enumeration<'a> {
    /// Prepares to visit all of `set`, where the caller spends about `work` steps on each arrangement.
    ///
    /// # Errors
    /// That would exceed the `limits`.
    pub fn new(set: &'a ReferenceSet, work: f64, limits: &Limits) -> Result<Self> {
        let size = set.size();
        let work = work.max(0.0) + STEP_WORK;
        let cost = Cost::new(size * work, 0.0);
        if size > MOST_ARRANGEMENTS || !limits.allows(cost) {
            return Err(limits.refuse("visiting every arrangement", cost));
        }
        let with_size = |stratum: &'a Vec<usize>| {
            let entries: Vec<usize> = stratum.iter().map(|&place| set.observed()[place]).collect();
            (&stratum[..], ReferenceSet::labels(&entries).size() as u64)
        };
        let strata = set.strata().iter().map(with_size).filter(|&(_, size)| size > 1).collect();
        Ok(Self { set, strata, size: size as u64, work, limits: limits.clone() })
    }

    /// The number of arrangements.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// The steps for each arrangement, with the caller's.
    #[doc(hidden)]
    pub fn work(&self) -> f64 {
        self.work
    }

    /// Calls `visit` on the arrangements whose numbers are in `range`.
    pub fn visit(&self, range: Range<u64>, visit: impl FnMut(&[usize])) {
        self.visit_while(range, || true, visit);
    }

    /// As [`visit`](Self::visit), for as long as the work `goes_on`.
    #[doc(hidden)]
    pub fn visit_while(&self, range: Range<u64>, mut goes_on: impl FnMut() -> bool, mut visit: impl FnMut(&[usize])) {
        let mut arrangement = self.arrangement(range.start % self.size);
        for _ in (range.start..range.end.min(self.size)).take_while(|_| goes_on()) {
            visit(&arrangement);
            self.advance(&mut arrangement);
        }
    }

    /// Runs `task` in parallel on ranges, multiples of `batch` long, that cover all the arrangements, and hands its
    /// results to `absorb` in order.
    ///
    /// # Errors
    /// A task fails, or the work is cancelled.
    pub fn pieces<T: Send>(
        &self,
        batch: u64,
        task: impl Fn(Range<u64>) -> Result<T> + Sync + Send,
        absorb: impl FnMut(T),
    ) -> Result<()> {
        parallel::pieces(0..self.size, (self.work, batch), &self.meter(), task, absorb)
    }

    /// The share of the arrangements for which `is_extreme` holds.
    ///
    /// # Errors
    /// The work is cancelled.
    pub fn share(&self, is_extreme: impl Fn(&[usize]) -> bool + Sync + Send) -> Result<Share> {
        let meter = self.meter();
        let count = |range| {
            let mut pulse = meter.pulse();
            let mut hits = 0;
            self.visit_while(range, || pulse.goes_on(), |arrangement| hits += u64::from(is_extreme(arrangement)));
            Ok(hits)
        };
        let mut hits = 0u64;
        parallel::pieces(0..self.size, (self.work, 1), &meter, count, |more| hits += more)?;
        Ok(Share::new(&hits, &self.size))
    }

    fn meter(&self) -> Meter {
        self.limits.track("visiting every arrangement", self.size as f64 * self.work)
    }

    /// The arrangement with this number: each stratum's entries are in lexicographic order.
    fn arrangement(&self, mut number: u64) -> Vec<usize> {
        if self.set.is_sign_flips() {
            return (0..self.set.n()).map(|bit| (number >> bit & 1) as usize).collect();
        }
        let mut arrangement = self.set.observed().to_vec();
        for &(places, size) in &self.strata {
            let mut entries: Vec<usize> = places.iter().map(|&place| arrangement[place]).collect();
            entries.sort_unstable();
            let mut unused: Vec<(usize, u128)> =
                entries.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u128)).collect();
            let mut rank = u128::from(number % size);
            let mut orders = u128::from(size);
            // The entries still `unused` have so many `orders`, and the one of this `rank` is wanted. Each entry starts
            // a share of them in proportion to its copies.
            for (&place, left) in places.iter().zip((1..=places.len() as u128).rev()) {
                for (entry, copies) in &mut unused {
                    let starting_so = orders * *copies / left;
                    if rank < starting_so {
                        arrangement[place] = *entry;
                        orders = starting_so;
                        *copies -= 1;
                        break;
                    }
                    rank -= starting_so;
                }
            }
            number /= size;
        }
        arrangement
    }

    /// Steps to the next arrangement, like an odometer whose wheels are the signs or the strata.
    fn advance(&self, arrangement: &mut [usize]) {
        if self.set.is_sign_flips() {
            for flip in arrangement {
                *flip ^= 1;
                if *flip == 1 {
                    return;
                }
            }
            return;
        }
        for (places, _) in &self.strata {
            if next_order(arrangement, places) {
                return;
            }
        }
    }
}

/// Steps the entries at `places` to their next lexicographic order. After the last it starts again and gives false.
fn next_order(entries: &mut [usize], places: &[usize]) -> bool {
    // After the last rise the entries fall, which is their last order. The entry before them changes places with the
    // least that is larger, and they are reversed to their first order.
    let rise = (1..places.len()).rev().find(|&at| entries[places[at - 1]] < entries[places[at]]);
    if let Some(rise) = rise {
        let pivot = places[rise - 1];
        let larger = places[rise..].iter().rfind(|&&place| entries[place] > entries[pivot]);
        entries.swap(pivot, *larger.unwrap_or(&pivot));
    }
    let falling = &places[rise.unwrap_or(0)..];
    for (&front, &back) in falling.iter().zip(falling.iter().rev()).take(falling.len() / 2) {
        entries.swap(front, back);
    }
    rise.is_some()
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use permstat_core::Grouping;

    use super::*;

    #[test]
    fn any_cut_visits_each_arrangement_once() {
        let blocks = Grouping::from_labels([1, 2, 1, 2, 1, 2, 1, 3]);
        let labels = ReferenceSet::labels(&[0, 1, 1, 0, 2, 0, 2, 1]);
        for set in [
            labels.clone().within(&blocks).unwrap(),
            labels,
            ReferenceSet::sign_flips(5),
            ReferenceSet::permutations(0),
        ] {
            let enumeration = Enumeration::new(&set, 1.0, &Limits::default()).unwrap();
            let mut seen = BTreeSet::new();
            for start in (0..enumeration.size()).step_by(7) {
                enumeration.visit(start..start + 7, |arrangement| assert!(seen.insert(arrangement.to_vec())));
            }
            assert_eq!(seen.len() as f64, set.size());
            assert!(seen.contains(set.observed()));
            for stratum in set.strata() {
                let held =
                    |arrangement: &Vec<usize>| stratum.iter().map(|&place| 1 << (4 * arrangement[place])).sum::<u64>();
                assert_eq!(seen.iter().map(held).collect::<BTreeSet<_>>().len(), 1);
            }
        }
    }

    #[test]
    fn too_many_are_refused() {
        let orders = ReferenceSet::permutations(200);
        assert!(Enumeration::new(&orders, 1.0, &Limits::default()).unwrap_err().is_beyond_reach());
    }
}
