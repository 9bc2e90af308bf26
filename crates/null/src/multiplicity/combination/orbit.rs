//! One statistic's value in every arrangement.

use permstat_core::{Cost, Result, Tolerance, parallel};
use permstat_resample::vectorized;

use super::partials::Batch;
use super::{Combine, Partials};
use crate::{Arrangements, Piece};

/// The arrangements of a batch, with the observed one: at most what fills the matrix kernel, and at least its width.
const MOST_LANES: usize = 256;
const LEAST_LANES: usize = 8;

/// The arrangements of one task, which reuses the memory of its batch.
pub(super) const PIECE: u64 = MOST_LANES as u64 - 1;

/// The entries of a batch that stay in the cache.
const BATCH_ENTRIES: usize = 1 << 17;

/// The steps of a batch, which cannot be interrupted.
const BATCH_WORK: f64 = 5e8;

/// A statistic's value in each of the M [`Arrangements`], beside its observed value. Large values are extreme.
///
/// Orbits serve tests that combine in several stages; [`Combination`](crate::Combination) does one stage in less memory.
///
/// ```
/// use permstat_null::{Arrangements, Combine, Inference, Orbit, PartialsFn, ReferenceSet};
///
/// let flips = ReferenceSet::sign_flips(2);
/// let arrangements = Arrangements::new(&flips, 100.0, &Inference::exact())?;
/// let kept = PartialsFn::new(2, 2.0, |flips, kept| (0..2).for_each(|i| kept[i] = 1.0 - flips[i] as f64));
/// let orbits = Orbit::of_each(&kept, &arrangements)?;
/// assert_eq!((orbits[0].hits(), Orbit::combined(&orbits, Combine::Fisher).hits()), (2, 1));
/// # Ok::<(), permstat_null::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Orbit {
    /// The observed value, and then the M others.
    pub(super) lanes: Vec<f64>,
    unit: f64,
}

impl Orbit {
    /// The steps that ranking takes for each value.
    pub const WORK: f64 = 100.0;

    /// The orbit of each of the `partials`.
    ///
    /// # Errors
    /// They exceed the memory limit, or the work is cancelled.
    pub fn of_each(partials: &dyn Partials, arrangements: &Arrangements) -> Result<Vec<Self>> {
        Self::of_some(partials, arrangements, &(0..partials.width()).collect::<Vec<_>>())
    }

    pub(super) fn of_some(partials: &dyn Partials, arrangements: &Arrangements, order: &[usize]) -> Result<Vec<Self>> {
        // Each orbit has a twin of p-values, and two are sorted at a time.
        let bytes = arrangements.count() as f64 * (16.0 * order.len() as f64 + 48.0);
        arrangements.limits().admit("keeping the statistics of every arrangement", Cost::new(0.0, bytes))?;
        let mut orbits = Vec::with_capacity(order.len());
        partials.evaluate(&Batch::of(arrangements.observed()), order, &mut |statistic, observed| {
            let mut lanes = Vec::with_capacity(arrangements.count() as usize + 1);
            lanes.push(observed[0]);
            orbits.push(Self { lanes, unit: partials.unit(statistic) });
        });
        if arrangements.is_in_parts() {
            // A part holds a row for each arrangement, with the statistics in their own order.
            let all: Vec<usize> = (0..partials.width()).collect();
            let rows = arrangements.line_up(all.len(), PIECE, &|piece| {
                let columns = columns_of(piece, partials, arrangements.observed(), &all);
                let length = columns.first().map_or(0, Vec::len);
                (0..length).flat_map(|row| columns.iter().map(move |column| column[row])).collect()
            })?;
            for (orbit, &statistic) in orbits.iter_mut().zip(order) {
                orbit.lanes.extend(rows.iter().skip(statistic).step_by(all.len()));
            }
        } else {
            let append = |columns: Vec<Vec<f64>>| {
                orbits.iter_mut().zip(columns).for_each(|(orbit, column)| orbit.lanes.extend(column))
            };
            arrangements.pieces(
                PIECE,
                |piece| Ok(columns_of(piece, partials, arrangements.observed(), order)),
                append,
            )?;
        }
        Ok(orbits)
    }

    /// The combination of `orbits` over the same arrangements.
    pub fn combined<'a>(orbits: impl IntoIterator<Item = &'a Self>, combine: Combine) -> Self {
        let orbits: Vec<&Self> = orbits.into_iter().collect();
        let mut lanes = vec![combine.empty(); orbits.first().map_or(1, |orbit| orbit.lanes.len())];
        let count = lanes.len() as u64 - 1;
        if combine.uses_p_values() {
            parallel::map(orbits.len(), |at| orbits[at].shares(false))
                .iter()
                .for_each(|p| combine.join(&mut lanes, p, count));
        } else {
            orbits.iter().for_each(|orbit| combine.join(&mut lanes, &orbit.lanes, count));
        }
        Self { lanes, unit: combine.unit(orbits.iter().map(|orbit| orbit.unit).fold(0.0, f64::max)) }
    }

    /// As [`combined`](Self::combined), but a single orbit keeps its own scale.
    #[doc(hidden)]
    pub fn combined_unless_alone(orbits: &[Self], combine: Combine) -> Self {
        if let [alone] = orbits { alone.clone() } else { Self::combined(orbits, combine) }
    }

    /// The observed value.
    pub fn observed(&self) -> f64 {
        self.lanes[0]
    }

    /// The value in each arrangement, in their order.
    pub fn values(&self) -> &[f64] {
        &self.lanes[1..]
    }

    /// How many arrangements reach the observed value, for [`Arrangements::p_value`].
    pub fn hits(&self) -> u64 {
        half_hits(&self.lanes, self.unit, false) / 2
    }

    /// For every lane, the share of the arrangements that reach its value.
    pub(super) fn shares(&self, mid_p: bool) -> Vec<f64> {
        // NaN reaches anything, so it sorts last. The observed lane is not one of the M, and is looked up after.
        let mut ascending: Vec<(f64, usize)> =
            self.lanes.iter().map(|&value| if value.is_nan() { f64::INFINITY } else { value }).zip(0..).collect();
        let observed = ascending.swap_remove(0).0;
        ascending.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let count = ascending.len();
        // In halves: all but those below count twice, or under `mid_p` the tied ones once. A share is never 0.
        let share = |below: usize, up_to: usize| {
            (2 * count - below - if mid_p { up_to } else { below }).max(1) as f64 / (2 * count) as f64
        };
        let mut shares = vec![0.0; self.lanes.len()];
        let mut below = 0;
        let mut up_to = 0;
        // `below` values lie under the tied range of `value`, and `up_to` under or in it. As the values ascend so do
        // their ranges, and neither count has to go back.
        for &(value, lane) in &ascending {
            let (low, high) = tied_range(value, self.unit);
            below += ascending[below..].iter().take_while(|other| other.0 < low).count();
            up_to += ascending[up_to..].iter().take_while(|other| other.0 <= high).count();
            shares[lane] = share(below, up_to);
        }
        let (low, high) = tied_range(observed, self.unit);
        shares[0] =
            share(ascending.partition_point(|other| other.0 < low), ascending.partition_point(|other| other.0 <= high));
        shares
    }
}

/// For each statistic in `order`, its value in each arrangement of `piece`.
fn columns_of(piece: Piece, partials: &dyn Partials, observed: &[usize], order: &[usize]) -> Vec<Vec<f64>> {
    let mut columns = vec![Vec::new(); order.len()];
    for_each_batch(piece, observed, batch_size(observed.len(), partials, order.len()), &mut |batch| {
        let mut columns = columns.iter_mut();
        partials.evaluate(batch, order, &mut |_, lanes| {
            columns.next().into_iter().for_each(|column| column.extend_from_slice(&lanes[1..]))
        });
    });
    columns
}

/// The least and greatest values that tie with `value`. The `unit` keeps the range from closing up near 0.
fn tied_range(value: f64, unit: f64) -> (f64, f64) {
    let width = if value.is_finite() { Tolerance::STATISTIC.of(unit.max(value.abs())) } else { 0.0 };
    (value - width, value + width)
}

/// Twice the number of `lanes` after the first that reach it; under `mid_p` a tie counts once. NaN reaches anything.
pub(super) fn half_hits(lanes: &[f64], unit: f64, mid_p: bool) -> u64 {
    half_hits_at(lanes[0], &lanes[1..], unit, mid_p)
}

pub(super) fn half_hits_at(observed: f64, values: &[f64], unit: f64, mid_p: bool) -> u64 {
    let (low, high) = tied_range(observed, unit);
    let reaching = values.len() - count(values, |value| value < low);
    let beyond = if mid_p { values.len() - count(values, |value| value <= high) } else { reaching };
    (reaching + beyond) as u64
}

fn count(values: &[f64], holds: impl Fn(f64) -> bool) -> usize {
    vectorized(
        #[inline(always)]
        || values.iter().filter(|&&value| holds(value)).count(),
    )
}

/// Cuts `piece` into batches, each led by the `observed` arrangement, so that its statistics are computed as the
/// others' are and lie beside them.
pub(super) fn for_each_batch(piece: Piece, observed: &[usize], size: u64, visit: &mut dyn FnMut(&Batch)) {
    let mut batch = Batch::of(observed);
    piece.for_each(|arrangement| {
        batch.push(arrangement);
        if batch.count() as u64 > size {
            visit(&batch);
            batch.truncate(1);
        }
    });
    if batch.count() > 1 {
        visit(&batch);
    }
}

/// How many arrangements of `n` observations are evaluated together, for so many `statistics` of the `partials`.
pub(super) fn batch_size(n: usize, partials: &dyn Partials, statistics: usize) -> u64 {
    // With a lane for each statistic a batch is no larger than the data, which are read once for it.
    let lanes = (BATCH_ENTRIES / n.max(1)).max(statistics).min((BATCH_WORK / partials.work()) as usize);
    lanes.clamp(LEAST_LANES, MOST_LANES) as u64 - 1
}
