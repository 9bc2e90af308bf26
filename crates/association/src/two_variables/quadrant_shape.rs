//! The shape of a sum over the observations' quadrants.

use permstat_core::{Center, Region, Result, Table, Tail};
use permstat_exact::independence::{Place, QuadrantSum, Quadrants, StudentizedTau};
use permstat_exact::{Counting, Share};
use permstat_moments::{Departure, Profile};
use permstat_null::{NullSample, Shape};
use permstat_ranks::Ties;
use permstat_resample::{Resampling, Stream, Tally};

use super::bivariate::admit_expansion;
use super::ranked::{Sweep, ascending_codes};

/// A sum of order n⁵ fits 128 bits while n has no more bits than this.
const EXACT_BITS: u32 = 25;

/// The statistics that are decided by such a sum.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Term {
    Hoeffding,
    BlumKieferRosenblatt,
    /// For up to [`StudentizedTau::MOST`] observations.
    Studentized,
}

impl Term {
    /// The low bits that each term drops so that the sum fits: none up to 33 million observations.
    pub(super) fn dropped_bits(n: u64) -> u32 {
        5 * n.next_power_of_two().ilog2().saturating_sub(EXACT_BITS)
    }

    #[inline]
    fn of(self, n: u32, quadrants: &Quadrants) -> i128 {
        match self {
            Self::Hoeffding => quadrants.hoeffding(),
            Self::BlumKieferRosenblatt => quadrants.blum_kiefer_rosenblatt(),
            Self::Studentized => StudentizedTau::term(n, quadrants.net_concordance()),
        }
    }

    /// The sum for the `codes` of y in ascending order of x.
    pub(super) fn sum(self, sweep: &mut Sweep, codes: &mut [u32]) -> i128 {
        let n = codes.len() as u32;
        let mut sum = 0;
        let dropped = Self::dropped_bits(n.into());
        sweep.run(codes, |quadrants, count| {
            sum += (self.of(n, quadrants) >> dropped) * i128::from(count);
        });
        sum
    }

    /// The same for a two-way `table` of at most [`Quadrants::MOST`] observations, a cell at a time.
    pub(super) fn sum_of_table(self, table: &Table) -> i128 {
        let n = table.total() as u32;
        let dropped = Self::dropped_bits(n.into());
        let columns = table.margin(1);
        // The counts of each column in the rows so far.
        let mut earlier = vec![0; columns.len()];
        let mut sum = 0;
        for row in table.rows() {
            let x = Place::new(earlier.iter().sum::<u64>() as u32, row.iter().sum::<u64>() as u32);
            let cells = places(&columns).zip(places(&earlier)).zip(places(row));
            for ((y, among_lower_x), cell) in cells.filter(|(_, cell)| cell.equal > 0) {
                sum +=
                    (self.of(n, &Quadrants::new(n, [x, y], [among_lower_x, cell])) >> dropped) * i128::from(cell.equal);
            }
            earlier.iter_mut().zip(row).for_each(|(earlier, count)| *earlier += count);
        }
        sum
    }
}

/// The place of each of some ascending categories with these `counts`.
fn places(counts: &[u64]) -> impl Iterator<Item = Place> {
    counts
        .iter()
        .scan(0, |below, &count| Some(Place::new(std::mem::replace(below, *below + count as u32), count as u32)))
}

/// An observed sum, with the margins that fix its law when y is permuted against x.
pub(super) struct QuadrantShape<'a> {
    pub(super) x: &'a Ties,
    pub(super) y: &'a Ties,
    pub(super) term: Term,
    pub(super) observed: i128,
}

impl QuadrantShape<'_> {
    fn studentized(&self, sum: i128) -> StudentizedTau {
        StudentizedTau::from_sum(self.x.n() as u32, sum)
    }

    /// Tells whether a sum is in the tail.
    fn extremity(&self, tail: Tail) -> Result<impl Fn(i128) -> bool + Copy + Sync> {
        let region = Region::new(tail, self.observed, Center::ZERO)?;
        let observed = (self.term == Term::Studentized).then(|| self.studentized(self.observed));
        Ok(move |sum| match (observed, tail) {
            (None, _) => region.contains(sum),
            (Some(observed), Tail::Upper) => self.studentized(sum).compare(&observed).is_ge(),
            (Some(observed), Tail::Lower) => self.studentized(sum).compare(&observed).is_le(),
            (Some(observed), _) => self.studentized(sum).abs().compare(&observed.abs()).is_ge(),
        })
    }

    fn drawing(&self) -> impl FnMut(&mut Stream) -> i128 {
        let ascending: Vec<u32> = ascending_codes(self.y.sizes()).collect();
        let mut sweep = Sweep::new(self.x, self.y);
        let mut codes = ascending.clone();
        move |stream| {
            codes.copy_from_slice(&ascending);
            stream.shuffle(&mut codes);
            self.term.sum(&mut sweep, &mut codes)
        }
    }
}

impl Shape for QuadrantShape<'_> {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        let term = |quadrants: &Quadrants| self.term.of(self.x.n() as u32, quadrants);
        QuadrantSum::new(self.x.sizes(), self.y.sizes(), &term)?.share(&self.extremity(tail)?, counting)
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        let is_extreme = self.extremity(tail)?;
        admit_expansion(self.x.n(), resampling.limits_used())?;
        resampling.tally(self.work_per_resample(), || {
            let mut draw = self.drawing();
            move |stream: &mut Stream| is_extreme(draw(stream))
        })
    }

    fn work_per_resample(&self) -> f64 {
        Sweep::work(self.x.n())
    }

    fn pace(&self) -> f64 {
        // Identical observations share one term, which is most of the work.
        let cells = self.x.distinct() as f64 * self.y.distinct() as f64;
        if 10.0 * cells < self.x.n() as f64 { 0.35 } else { 1.0 }
    }

    fn exact_pace(&self) -> f64 {
        // Long lists of sums are merged by sorting.
        2.0
    }

    fn departure(&self) -> Option<Departure> {
        // The first term of each statistic is the correlation of the ranks, or its square.
        let ranks = Departure::linear([(Profile::of_ranks(self.x.sizes()), Profile::of_ranks(self.y.sizes()), 1.0)]);
        Some(if self.term == Term::Studentized { ranks } else { Departure::quadratic(&[(ranks, 1.0)], 1.0) })
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        let value = |sum| match self.term {
            Term::Studentized => self.studentized(sum).z(),
            _ => sum as f64,
        };
        admit_expansion(self.x.n(), resampling.limits_used())?;
        let sums = resampling.collect(self.work_per_resample(), || self.drawing())?;
        Ok(Some(NullSample::new(value(self.observed), sums.into_iter().map(value).collect())))
    }
}
