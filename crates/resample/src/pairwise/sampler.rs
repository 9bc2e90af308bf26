//! Drawing the arrangements in batches, and tallying or keeping their sums.

use std::ops::Range;

use permstat_core::{Cost, Error, ReferenceSet, Result, Symmetric, check};

use super::grouped::Grouped;
use super::paired;
use super::row::Row;
use crate::{Resampling, Shuffler, Tally};

/// The resamples that share one pass over the matrix. More read it less often, but crowd it out of the cache.
const BATCH: u64 = 32;

/// Draws a sum over pairs for the arrangements that a [`Shuffler`] gives.
///
/// ```
/// use permstat_resample::pairwise::{PairSampler, Symmetric};
/// use permstat_resample::{ReferenceSet, Resampling};
///
/// let points = [0.0f64, 1.0, 5.0, 7.0];
/// let distances = Symmetric::from_fn(4, |i, j| (points[i] - points[j]).abs());
/// let set = ReferenceSet::labels(&[0, 0, 1, 1]);
/// let sums = PairSampler::grouped(&distances, &set, &[1.0, 1.0], None)?.collect(&Resampling::new(20))?;
/// assert!(sums.iter().all(|&sum| sum == 3.0 || sum == 11.0));
/// # Ok::<(), permstat_resample::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct PairSampler<'a> {
    a: &'a Symmetric,
    set: &'a ReferenceSet,
    second: Second<'a>,
}

#[derive(Debug, Clone)]
enum Second<'a> {
    Matrix(&'a Symmetric),
    Groups(Grouped),
}

impl<'a> PairSampler<'a> {
    /// For two matrices, and a `set` of orders.
    ///
    /// # Errors
    /// The sizes differ or exceed 65,536, or the entries of `set` are not those of an order.
    pub fn paired(a: &'a Symmetric, b: &'a Symmetric, set: &'a ReferenceSet) -> Result<Self> {
        check::same_length(("a row of one matrix", a.n()), ("one of the other", b.n()))?;
        if sizes(a, set, a.n())?.contains(&0) {
            return Err(Error::data("an order must hold every observation once"));
        }
        Ok(Self { a, set, second: Second::Matrix(b) })
    }

    /// For a `set` of labels, where a pair has the weight `within` its group or `between` its two groups, or else 0.
    ///
    /// # Errors
    /// The sizes differ or exceed 65,536, or a label has no weight.
    pub fn grouped(
        a: &'a Symmetric,
        set: &'a ReferenceSet,
        within: &[f64],
        between: Option<&Symmetric>,
    ) -> Result<Self> {
        check::exactly(within.len(), "rows of weights", between.map_or(within.len(), Symmetric::n))?;
        let groups = Grouped::new(a, sizes(a, set, within.len())?, within, between);
        Ok(Self { a, set, second: Second::Groups(groups) })
    }

    /// The steps that one resample takes.
    pub fn work(&self) -> f64 {
        Shuffler::work(self.set)
            + match &self.second {
                Second::Matrix(b) => paired::work(b.n()),
                Second::Groups(groups) => groups.work(),
            }
    }

    /// Counts the resamples whose sum is at most `low` or at least `high`.
    ///
    /// # Errors
    /// The work is cancelled.
    pub fn tally(&self, (low, high): (f64, f64), resampling: &Resampling) -> Result<Tally> {
        let count = |numbers| {
            let sums = self.sums(numbers, resampling);
            Ok(sums.iter().filter(|&&sum| sum <= low || sum >= high).count() as u64)
        };
        let hits = resampling.add_up(1, |own| {
            let mut hits = 0;
            own.pieces(self.work(), BATCH, count, |more| hits += more).map(|()| vec![hits])
        })?;
        Ok(Tally::new(hits[0], resampling.count()))
    }

    /// The sum of each resample, in order.
    ///
    /// # Errors
    /// They exceed the memory limit, or the work is cancelled.
    pub fn collect(&self, resampling: &Resampling) -> Result<Vec<f64>> {
        let memory = Cost::new(0.0, 8.0 * resampling.count() as f64);
        resampling.limits_used().admit("keeping every resample", memory)?;
        let sums = |numbers| Ok(self.sums(numbers, resampling));
        resampling.identify(|| sums(0..1))?;
        resampling.line_up(1, |own| {
            let mut all = Vec::new();
            own.pieces(self.work(), BATCH, sums, |more| all.extend(more)).map(|()| all)
        })
    }

    fn sums(&self, numbers: Range<u64>, resampling: &Resampling) -> Vec<f64> {
        let mut shuffler = Shuffler::new(self.set);
        let mut row = Row::new();
        let mut batch = Vec::new();
        let mut sums = vec![0.0; (numbers.end - numbers.start) as usize];
        for (sums, first) in sums.chunks_mut(BATCH as usize).zip(numbers.step_by(BATCH as usize)) {
            batch.clear();
            for number in first..first + sums.len() as u64 {
                let arrangement = shuffler.draw(&mut resampling.stream(number));
                batch.extend(arrangement.iter().map(|&entry| entry as u16));
            }
            match &self.second {
                Second::Matrix(b) => paired::add_sums(self.a, b, &batch, &mut row, sums),
                Second::Groups(groups) => groups.add_sums(self.a, &batch, &mut row, sums),
            }
        }
        sums
    }
}

/// How often each of so many `labels` occurs in an arrangement.
fn sizes(a: &Symmetric, set: &ReferenceSet, labels: usize) -> Result<Vec<usize>> {
    check::same_length(("a row of the matrix", a.n()), ("an arrangement", set.n()))?;
    check::at_least(2, "observations", a.n())?;
    if a.n().max(labels) > Row::MOST {
        return Err(Error::data(format!("a matrix of over {} rows cannot be permuted", Row::MOST)));
    }
    if set.is_sign_flips() || set.observed().iter().any(|&label| label >= labels) {
        return Err(Error::data(format!("an arrangement must hold labels below {labels}")));
    }
    let mut sizes = vec![0; labels];
    set.observed().iter().for_each(|&label| sizes[label] += 1);
    Ok(sizes)
}
