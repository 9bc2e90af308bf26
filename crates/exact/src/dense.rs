//! A recursion over dense tables of counts, each a sum of shifted tables of the level before.
//!
//! Counts are kept modulo a number near 2⁶², and the recursion is repeated for as many moduli as the total needs.
//! So a cell takes eight bytes however large its count, and the Chinese remainder theorem restores the few counts
//! that are wanted at the end.

use num_bigint::BigUint;
use num_integer::Integer;
use num_traits::ToPrimitive;
use permstat_core::{Cost, Error, Meter, Result, parallel};
use rustc_hash::FxHashMap;

/// The moduli are 2 to this power and numbers just below. Two residues then add up to less than 2⁶³, which leaves the
/// top bit to tell a negative difference.
const MODULUS_BITS: u32 = 62;

/// The cells that one thread fills at a time.
const PIECE: usize = 1 << 16;

/// The steps for adding one cell, for finding one row of a source, and for the key of a final cell.
const ADDING: f64 = 0.7;
const FINDING: f64 = 25.0;
const KEYING: f64 = 20.0;

/// A box of counts with at least one axis, the last of which is contiguous.
pub(crate) struct DenseTable {
    pub(crate) lengths: Vec<usize>,
    pub(crate) sources: Vec<Source>,
}

/// A table of the level before, and where each of its axes lies in the table that it is added to.
pub(crate) struct Source {
    pub(crate) table: usize,
    pub(crate) axes: Vec<Axis>,
}

/// The coordinate in a source is `offset` plus that `along` an axis of the target, or else less the sum of all.
pub(crate) struct Axis {
    pub(crate) along: Option<usize>,
    pub(crate) offset: i64,
}

/// The first level is one table of one cell, which holds 1. The last is one table.
pub(crate) struct DenseRecursion {
    pub(crate) levels: Vec<Vec<DenseTable>>,
    pub(crate) ln_total: f64,
}

/// The cost of so many `tables` with so many `cells` in all, each from `sources` others, before they are listed.
pub(crate) fn rough_cost(tables: f64, cells: f64, sources: f64, last: f64, ln_total: f64) -> Cost {
    let listing = tables * sources * (100.0 + 16.0 * sources);
    let work = passes(ln_total) * (cells.max(last) * sources * ADDING + last * KEYING);
    Cost::new(work + 2.0 * listing, 16.0 * last.max(cells / 100.0) + listing)
}

/// The moduli whose product exceeds the total. Each is credited with a tenth of a bit less than the first has.
fn passes(ln_total: f64) -> f64 {
    (ln_total / std::f64::consts::LN_2 / (f64::from(MODULUS_BITS) - 0.1)).floor() + 1.0
}

impl DenseTable {
    fn cells(&self) -> f64 {
        self.lengths.iter().map(|&length| length as f64).product()
    }

    fn row(&self) -> usize {
        self.lengths[self.lengths.len() - 1]
    }

    fn work_per_cell(&self) -> f64 {
        self.sources.len() as f64 * (ADDING + FINDING / self.row() as f64)
    }

    /// Fills whole rows, from the one numbered `first`, with the sums of the tables `before`.
    fn fill(&self, first: usize, cells: &mut [u64], before: &[(&Self, &[u64])], modulus: u64) {
        let last = self.lengths.len() - 1;
        // `at` is where the present row starts, so its last coordinate stays 0.
        let mut at = vec![0; last + 1];
        let mut rest = first;
        for (coordinate, length) in at[..last].iter_mut().zip(&self.lengths).rev() {
            *coordinate = (rest % length) as i64;
            rest /= length;
        }
        for row in cells.chunks_exact_mut(self.row()) {
            row.fill(0);
            for source in &self.sources {
                source.add_to(row, &at, before[source.table], modulus);
            }
            step(&mut at[..last], &self.lengths);
        }
    }
}

impl Source {
    /// Adds the cells that belong to the `row` which starts `at` these coordinates.
    fn add_to(&self, row: &mut [u64], at: &[i64], (table, cells): (&DenseTable, &[u64]), modulus: u64) {
        // Along the row, each coordinate of the source is `first` + `slope` × the place in the row. So the places in
        // low..high are those within the source's box on all axes so far, and their cells are start + place × stride.
        let (mut low, mut high) = (0, row.len() as i64);
        let mut start = 0;
        let mut stride = 0;
        for (axis, &length) in self.axes.iter().zip(&table.lengths) {
            let length = length as i64;
            let (first, slope) = match axis.along {
                Some(along) => (axis.offset + at[along], i64::from(along + 1 == at.len())),
                None => (axis.offset - at.iter().sum::<i64>(), -1),
            };
            (low, high) = match slope {
                1 => (low.max(-first), high.min(length - first)),
                -1 => (low.max(first - length + 1), high.min(first + 1)),
                _ if (0..length).contains(&first) => (low, high),
                _ => return,
            };
            start = start * length + first;
            stride = stride * length + slope;
        }
        if low >= high {
            return;
        }
        let row = &mut row[low as usize..high as usize];
        if stride == 1 {
            for (sum, &count) in row.iter_mut().zip(&cells[(start + low) as usize..]) {
                *sum = add(*sum, count, modulus);
            }
        } else {
            for (sum, along) in row.iter_mut().zip(low..) {
                *sum = add(*sum, cells[(start + along * stride) as usize], modulus);
            }
        }
    }
}

/// The sum of two residues. It has no comparison, so that it is vectorized on any processor: the modulus is taken off,
/// and given back under a mask made from the sign.
#[inline]
fn add(a: u64, b: u64, modulus: u64) -> u64 {
    let excess = a.wrapping_add(b).wrapping_sub(modulus);
    excess.wrapping_add(modulus & (excess >> 63).wrapping_neg())
}

/// Moves on to the next coordinates, the last changing fastest.
fn step(at: &mut [i64], lengths: &[usize]) {
    for (coordinate, &length) in at.iter_mut().zip(lengths).rev() {
        *coordinate += 1;
        if *coordinate < length as i64 {
            return;
        }
        *coordinate = 0;
    }
}

impl DenseRecursion {
    pub(crate) fn cost(&self) -> Cost {
        let tables = self.levels.iter().flatten();
        let adding: f64 = tables.map(|table| table.cells() * table.work_per_cell()).sum();
        let last: f64 = self.levels.last().into_iter().flatten().map(DenseTable::cells).sum();
        let memory = 8.0 * (self.widest(0) + self.widest(1));
        Cost::new(passes(self.ln_total) * (adding + KEYING * last) + memory / 2.0, memory)
    }

    /// The most cells of a level of this `parity`.
    fn widest(&self, parity: usize) -> f64 {
        let levels = self.levels.iter().skip(parity).step_by(2);
        levels.map(|level| level.iter().map(DenseTable::cells).sum()).fold(1.0, f64::max)
    }

    /// The total of the last table's cells for each `key` of their coordinates. The cost must have been admitted.
    pub(crate) fn counts(&self, key: &mut dyn FnMut(&[i64]) -> u64, meter: &Meter) -> Result<FxHashMap<u64, BigUint>> {
        // A level needs only the one before it, so two buffers take turns.
        let mut arenas = [0, 1].map(|parity| vec![0; self.widest(parity) as usize]);
        let mut counts = FxHashMap::<u64, BigUint>::default();
        let mut product = BigUint::from(1u8);
        let mut modulus = 1u64 << MODULUS_BITS;
        // `counts` are right modulo `product`, that of the moduli so far. These need only be coprime, not prime.
        for _ in 0..passes(self.ln_total) as usize {
            while product.gcd(&modulus.into()) != 1u8.into() {
                modulus -= 1;
            }
            let residues = self.residues(&mut arenas, modulus, key, meter)?;
            // A key can be missing from a pass, if its cells are all multiples of that modulus.
            for &key in residues.keys() {
                counts.entry(key).or_default();
            }
            // Garner's step: add the multiple of the earlier moduli that makes the new residue right.
            let reduced = |count: &BigUint| (count % modulus).to_u128().unwrap_or(0);
            let inverse = reduced(&product.modinv(&modulus.into()).unwrap_or_default());
            for (key, count) in &mut counts {
                let residue = residues.get(key).copied().unwrap_or(0);
                let missing = u128::from(residue + modulus) - reduced(count);
                *count += &product * (missing * inverse % u128::from(modulus));
            }
            product *= modulus;
        }
        Ok(counts)
    }

    /// One pass of the recursion: the totals for each `key`, modulo `modulus`.
    fn residues(
        &self,
        [even, odd]: &mut [Vec<u64>; 2],
        modulus: u64,
        key: &mut dyn FnMut(&[i64]) -> u64,
        meter: &Meter,
    ) -> Result<FxHashMap<u64, u64>> {
        let (mut old, mut new) = (even, odd);
        old[0] = 1;
        for pair in self.levels.windows(2) {
            fill_level((&pair[0], old), (&pair[1], new), modulus, meter)?;
            std::mem::swap(&mut old, &mut new);
        }
        let mut residues = FxHashMap::default();
        let Some(table) = self.levels.last().and_then(|level| level.first()) else {
            return Ok(residues);
        };
        let mut at = vec![0; table.lengths.len()];
        let mut pulse = meter.pulse();
        for piece in old[..table.cells() as usize].chunks(PIECE) {
            meter.advance(KEYING * piece.len() as f64)?;
            meter.hold(150.0 * residues.len() as f64)?;
            for &count in piece {
                if count != 0 {
                    if !pulse.goes_on() {
                        return Err(Error::Cancelled);
                    }
                    let sum = residues.entry(key(&at)).or_insert(0);
                    *sum = add(*sum, count, modulus);
                }
                step(&mut at, &table.lengths);
            }
        }
        Ok(residues)
    }
}

/// Fills the `tables` of a level, which lie end to end in `new`, from the `earlier` ones in `old`.
fn fill_level(
    (earlier, mut old): (&[DenseTable], &[u64]),
    (tables, mut new): (&[DenseTable], &mut [u64]),
    modulus: u64,
    meter: &Meter,
) -> Result<()> {
    let mut before = Vec::with_capacity(earlier.len());
    for table in earlier {
        let cells;
        (cells, old) = old.split_at(table.cells() as usize);
        before.push((table, cells));
    }
    let mut pieces = Vec::new();
    let mut total = 0;
    for table in tables {
        let cells = table.cells() as usize;
        let rows = PIECE.div_ceil(table.row());
        let own;
        (own, new) = new.split_at_mut(cells);
        let runs = own.chunks_mut(rows * table.row()).enumerate();
        pieces.extend(runs.map(|(run, cells)| (table, run * rows, cells)));
        total += cells;
    }
    let fill = |(table, first, cells): (&DenseTable, usize, &mut [u64])| {
        meter.advance(cells.len() as f64 * table.work_per_cell())?;
        table.fill(first, cells, &before, modulus);
        Ok(())
    };
    if total < 2 * PIECE {
        return pieces.into_iter().try_for_each(fill);
    }
    parallel::map_items(pieces, |_, piece| fill(piece)).into_iter().collect()
}
