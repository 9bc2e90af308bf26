//! Selection among the sums of two sorted lists.
//!
//! Rounding is monotone, so the floating-point sums ascend along every row and column. Decimals of up to 15
//! digits on a common scale differ by more than the rounding, so the terms selected are also those of the exact
//! order statistic, and the caller can add them as decimals.

use crate::sort::{key_of, value_of};

/// The sums `rows[i] + columns[j]`, over all cells or over those with j ≥ i.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct SortedSums {
    pub(crate) rows: Vec<f64>,
    pub(crate) columns: Vec<f64>,
    pub(crate) is_triangle: bool,
}

/// The two terms of a sum.
pub(crate) type Terms = (f64, f64);

/// A round samples this many times fewer sums than the last may list. A sampled sum costs far more than a row of a pass.
const SPARSER: u64 = 8;

/// So few sums are listed at once.
const FEW: u64 = 256;

/// Where a sum lies from a pivot: for each row the first column beyond the cut between them, and the sums before it.
enum Place {
    Below(Vec<usize>, u64),
    At,
    Above(Vec<usize>, u64),
}

impl SortedSums {
    pub(crate) fn count(&self) -> u64 {
        let rows = self.rows.len() as u64;
        let columns = self.columns.len() as u64;
        if self.is_triangle { rows * (rows + 1) / 2 } else { rows * columns }
    }

    /// The terms of the sum that has `rank` others before it, which must be fewer than all.
    ///
    /// Each round samples the cells still in question and cuts at two that bracket the rank, as in Floyd and
    /// Rivest (1975). That leaves a small share of them, and never the cells at which it cuts.
    pub(crate) fn select(&self, rank: u64) -> Terms {
        debug_assert!(rank < self.count());
        if let Some(terms) = (self.count() <= FEW).then(|| self.select_among_all(rank)).flatten() {
            return terms;
        }
        let mut low: Vec<usize> = (0..self.rows.len()).map(|row| self.first_column(row)).collect();
        let mut high = vec![self.columns.len(); self.rows.len()];
        let mut before = 0;
        let mut through = self.count();
        // So few cells are listed outright: that costs about as much as one more pass over the rows and columns.
        let most = ((self.rows.len() + self.columns.len()) / 2).max(FEW as usize) as u64;
        loop {
            // The sum lies in the cells from `low[row]` up to `high[row]`. `before` sums come before those, and
            // `through` before their end.
            debug_assert!((before..through).contains(&rank));
            let open = through - before;
            let mut sample =
                self.sample(&low, &high, open, if open <= most { open } else { (most / SPARSER).max(FEW) });
            let last = sample.len() - 1;
            let size = sample.len() as f64;
            let mut nth =
                |place: usize| *sample.select_nth_unstable_by(place, |a, b| (a.0 + a.1).total_cmp(&(b.0 + b.1))).1;
            if open <= most {
                return nth((rank - before) as usize);
            }
            // The sum's place in the sample has a standard deviation of at most about ½√size, so ±√size is two.
            let expected = (rank - before) as f64 / open as f64 * size;
            // The first pivot is likely below the sum and the second above, so one pass usually settles each.
            for (place, is_lower) in [(expected - size.sqrt(), true), (expected + size.sqrt(), false)] {
                let terms = nth((place as usize).min(last));
                let pivot = terms.0 + terms.1;
                match self.locate(rank, pivot, is_lower) {
                    Place::At => return terms,
                    Place::Above(cuts, count) => (low, before) = (cuts, count),
                    Place::Below(cuts, count) => {
                        (high, through) = (cuts, count);
                        break;
                    }
                }
            }
        }
    }

    /// The same by listing the sums alone, as integers that compare without branches.
    fn select_among_all(&self, rank: u64) -> Option<Terms> {
        let rows = self.rows.len();
        let columns = self.columns.len();
        let mut keys = Vec::with_capacity(self.count() as usize);
        let mut skipped = 0;
        for (row, term) in self.rows.iter().enumerate() {
            // In a rectangle, a cell comes after all that are above and left of it, and before all below and right of
            // it. Those for which either are too many cannot have this rank.
            let (start, end) = if self.is_triangle {
                (row, columns)
            } else {
                let after = rows * columns - rank as usize;
                (columns.saturating_sub(after / (rows - row)), columns.min((rank as usize + 1) / (row + 1)))
            };
            skipped += start - self.first_column(row);
            keys.extend(self.columns[start..end].iter().map(|column| key_of(term + column)));
        }
        self.find(value_of(*keys.select_nth_unstable(rank as usize - skipped).1))
    }

    /// The terms of the sums that have `rank` others before them, and one more, which must be fewer than all.
    pub(crate) fn select_two(&self, rank: u64) -> [Terms; 2] {
        let first = self.select(rank);
        let cuts: Vec<usize> = self.cuts(|sum| sum <= first.0 + first.1).collect();
        if self.count_before(cuts.iter().copied()) > rank + 1 {
            return [first; 2];
        }
        // The next sum is larger, so it is the first beyond the cut in some row.
        let next = self.rows.iter().zip(cuts).filter_map(|(&row, cut)| Some((row, *self.columns.get(cut)?)));
        [first, next.min_by(|a, b| (a.0 + a.1).total_cmp(&(b.0 + b.1))).unwrap_or(first)]
    }

    /// The number of sums that are at most `limit`.
    pub(crate) fn count_to(&self, limit: f64) -> u64 {
        self.count_before(self.cuts(|sum| sum <= limit))
    }

    /// The terms of a sum that equals `value`.
    pub(crate) fn find(&self, value: f64) -> Option<Terms> {
        let cuts = self.cuts(|sum| sum < value);
        let mut next = self.rows.iter().zip(cuts).filter_map(|(&row, cut)| Some((row, *self.columns.get(cut)?)));
        next.find(|(row, column)| row + column == value)
    }

    /// Where the sum of this `rank` lies from a `pivot`. It takes one pass if that side is the one expected.
    fn locate(&self, rank: u64, pivot: f64, is_expected_above: bool) -> Place {
        let cut = |cuts: Vec<usize>| (self.count_before(cuts.iter().copied()), cuts);
        let above = || {
            let (count, cuts) = cut(self.cuts(|sum| sum <= pivot).collect());
            (rank >= count).then_some(Place::Above(cuts, count))
        };
        let below = || {
            let (count, cuts) = cut(self.cuts(|sum| sum < pivot).collect());
            (rank < count).then_some(Place::Below(cuts, count))
        };
        if is_expected_above { above().or_else(below) } else { below().or_else(above) }.unwrap_or(Place::At)
    }

    fn first_column(&self, row: usize) -> usize {
        if self.is_triangle { row } else { 0 }
    }

    /// For each row, the first of its columns whose sum is not low.
    pub(crate) fn cuts(&self, is_low: impl Fn(f64) -> bool) -> impl Iterator<Item = usize> {
        // The rows ascend, so the cut only moves left, and a whole pass takes rows + columns steps.
        let mut cut = self.columns.len();
        self.rows.iter().enumerate().map(move |(row, term)| {
            while cut > 0 && !is_low(term + self.columns[cut - 1]) {
                cut -= 1;
            }
            cut.max(self.first_column(row))
        })
    }

    fn count_before(&self, cuts: impl Iterator<Item = usize>) -> u64 {
        cuts.enumerate().map(|(row, cut)| (cut - self.first_column(row)) as u64).sum()
    }

    /// One cell from each of `size` equal stretches of the `open` cells between `low` and `high`.
    fn sample(&self, low: &[usize], high: &[usize], open: u64, size: u64) -> Vec<Terms> {
        debug_assert!((1..=open).contains(&size));
        let stride = open / size;
        let mut row = 0;
        let mut passed = 0;
        let cell = |index: u64| {
            // Offsets that follow the golden ratio keep the sample from falling into step with the rows.
            let phase = u128::from(index.wrapping_mul(0x9E37_79B9_7F4A_7C15));
            let start = (index as f64 * (open as f64 / size as f64)) as u64;
            let target = (start + ((phase * u128::from(stride)) >> 64) as u64).clamp(passed, open - 1);
            // `passed` open cells lie in the rows before `row`. The targets ascend, so the rows are walked once.
            while passed + (high[row] - low[row]) as u64 <= target {
                passed += (high[row] - low[row]) as u64;
                row += 1;
            }
            (self.rows[row], self.columns[low[row] + (target - passed) as usize])
        };
        (0..size).map(cell).collect()
    }
}
