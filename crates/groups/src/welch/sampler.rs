//! Random sums and sums of squares of the groups.

use permstat_resample::Stream;

use super::statistic::Sums;

/// Where the values are this many times those drawn, undoing the swaps is quicker than copying the values afresh.
const FEW_OF: usize = 16;

/// Beyond so many values, a swap misses the first and the second level of the cache.
const CACHED: [usize; 2] = [1 << 13, 1 << 18];

/// Deals the values out to the groups. The largest group gets what the others leave, so it is not drawn.
#[derive(Debug)]
pub(super) struct Sampler<'a> {
    values: &'a [i64],
    sizes: &'a [usize],
    largest: usize,
    drawn: usize,
    total: Sums,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(values: &'a [i64], sizes: &'a [usize]) -> Self {
        let largest = (0..sizes.len()).max_by_key(|&group| sizes[group]).unwrap_or(0);
        Self { values, sizes, largest, drawn: values.len() - sizes[largest], total: Sums::of(values) }
    }

    /// The steps of one deal.
    pub(super) fn work(&self) -> f64 {
        let per_swap = [3.5, 7.0, 30.0][CACHED.partition_point(|&most| most < self.values.len())];
        if self.is_few() {
            2.0 * per_swap * self.drawn as f64
        } else {
            per_swap * self.drawn as f64 + 0.1 * per_swap * self.values.len() as f64
        }
    }

    /// Sets up the space, and returns the function that deals. A deal depends on its stream alone.
    pub(super) fn dealing(&self) -> impl FnMut(&mut Stream, &mut [Sums]) {
        let mut deck = self.values.to_vec();
        let mut partners = Vec::new();
        // The deck is in the order of the values before and after each deal.
        move |stream, sums| {
            if self.is_few() {
                partners.extend((0..self.drawn).map(|place| place + stream.below(deck.len() - place)));
                partners.iter().enumerate().for_each(|(place, &partner)| deck.swap(place, partner));
                self.add_up(&deck, sums);
                partners.drain(..).enumerate().rev().for_each(|(place, partner)| deck.swap(place, partner));
            } else {
                self.add_up(stream.choose(&mut deck, self.drawn), sums);
                deck.copy_from_slice(self.values);
            }
        }
    }

    fn is_few(&self) -> bool {
        self.drawn * FEW_OF <= self.values.len()
    }

    /// Gives the groups their runs from the front of the `deck`.
    fn add_up(&self, mut deck: &[i64], sums: &mut [Sums]) {
        let mut rest = self.total;
        for (group, &size) in self.sizes.iter().enumerate().filter(|&(group, _)| group != self.largest) {
            sums[group] = Sums::of(&deck[..size]);
            rest = rest.less(sums[group]);
            deck = &deck[size..];
        }
        sums[self.largest] = rest;
    }
}
