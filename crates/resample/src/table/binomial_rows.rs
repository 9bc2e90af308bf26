//! The rows of a small table, drawn from tabulated binomial laws.
//!
//! Let each observation that is left join the next row with the same chance. The row's counts are then independent
//! binomials, and given their sum they have the hypergeometric law that is wanted. So all but one are looked up in
//! alias tables, the last makes up the sum, and the row is accepted in proportion to the probability of that last count
//! (Arratia & DeSalvo 2016). With c columns that takes about √c tries.

use std::hint::select_unpredictable;

use crate::Stream;

/// Beyond so many tabulated probabilities they miss the cache, and beyond so many columns the tries are too many.
const MOST_ENTRIES: f64 = 5e5;
const MOST_COLUMNS: usize = 24;

/// The low bits of a slot hold its alias, and the others the share of its draws that it keeps.
const ALIAS: u64 = (1 << 10) - 1;

/// Less than this is never drawn, and would slow the arithmetic as it underflows.
const NEGLIGIBLE: f64 = 1e-100;

/// The laws for each row of a two-way table.
#[derive(Debug, Clone)]
pub(super) struct BinomialRows {
    laws: Vec<Binomials>,
    /// The largest column, which makes up each row's sum.
    closing: usize,
}

impl BinomialRows {
    /// Whether tables with these margins are quickest drawn this way.
    pub(super) fn suits(rows: &[u64], columns: &[u64]) -> bool {
        let largest = columns.iter().max().map_or(0, |&largest| largest);
        let entries = (rows.len() - 1) as f64 * (largest as f64 + 1.0) * (largest as f64 + 2.0) / 2.0;
        columns.len() <= MOST_COLUMNS && largest <= ALIAS && entries <= MOST_ENTRIES
    }

    /// For margins that it [`suits`](Self::suits).
    pub(super) fn new(rows: &[u64], columns: &[u64]) -> Self {
        debug_assert!(Self::suits(rows, columns));
        let closing = (0..columns.len()).max_by_key(|&column| columns[column]).unwrap_or(0);
        let mut total: u64 = rows.iter().sum();
        let laws = |&row: &u64| {
            let laws = Binomials::new(columns[closing].min(total) as usize, row as f64 / total.max(1) as f64);
            total -= row;
            laws
        };
        Self { laws: rows[..rows.len() - 1].iter().map(laws).collect(), closing }
    }

    /// Takes the `draws` observations of a `row` but the last out of the categories `left`, and counts them in `taken`.
    #[inline]
    pub(super) fn take(&self, stream: &mut Stream, row: usize, draws: u64, left: &mut [u64], taken: &mut [u64]) {
        let laws = &self.laws[row];
        let closing = self.closing;
        loop {
            let mut rest = draws;
            for column in (0..left.len()).filter(|&column| column != closing) {
                taken[column] = laws.draw(stream, left[column]);
                rest = rest.wrapping_sub(taken[column]);
            }
            // If the other columns took too many, `rest` has wrapped round and fails the first test.
            if rest <= left[closing] && stream.uniform() < laws.heights[start(left[closing]) + rest as usize] {
                taken[closing] = rest;
                return left.iter_mut().zip(taken).for_each(|(left, taken)| *left -= *taken);
            }
        }
    }
}

/// The binomial laws with one chance, for 0, 1, 2, … trials one after another.
#[derive(Debug, Clone)]
struct Binomials {
    /// Walker's (1977) alias tables.
    slots: Vec<u64>,
    /// Each probability over the largest of its law.
    heights: Vec<f64>,
}

/// Where the law of so many `trials` starts.
#[inline]
fn start(trials: u64) -> usize {
    (trials * (trials + 1) / 2) as usize
}

impl Binomials {
    fn new(most: usize, chance: f64) -> Self {
        let entries = start(most as u64 + 1);
        let mut laws = Self { slots: Vec::with_capacity(entries), heights: Vec::with_capacity(entries) };
        let mut law = vec![1.0];
        // One more trial turns each law into the next, as in Pascal's triangle.
        for _ in 0..=most {
            laws.push(&law);
            let mut below = 0.0;
            law.push(0.0);
            for mass in &mut law {
                let next = *mass * (1.0 - chance) + below * chance;
                below = std::mem::replace(mass, if next < NEGLIGIBLE { 0.0 } else { next });
            }
        }
        laws
    }

    /// Appends a `law`. Each count with less than the mean probability fills its slot from one that has more.
    fn push(&mut self, law: &[f64]) {
        let mode = law.iter().copied().fold(0.0, f64::max);
        let mean = law.iter().sum::<f64>() / law.len() as f64;
        self.heights.extend(law.iter().map(|mass| mass / mode));
        let first = self.slots.len();
        // A slot that is never filled is its own alias.
        self.slots.extend(0..law.len() as u64);
        let mut shares: Vec<f64> = law.iter().map(|mass| mass / mean).collect();
        let (mut poor, mut rich): (Vec<usize>, Vec<usize>) = (0..law.len()).partition(|&count| shares[count] < 1.0);
        // `shares` is the probability that each count has not yet placed, in slots. Each turn finishes one slot.
        while let (Some(count), Some(&donor)) = (poor.pop(), rich.last()) {
            self.slots[first + count] = (shares[count] * u64::MAX as f64) as u64 & !ALIAS | donor as u64;
            shares[donor] -= 1.0 - shares[count];
            if shares[donor] < 1.0 {
                poor.extend(rich.pop());
            }
        }
    }

    #[inline]
    fn draw(&self, stream: &mut Stream, trials: u64) -> u64 {
        // One word gives both the slot and the uniform fraction that chooses between it and its alias.
        let scaled = u128::from(stream.bits()) * u128::from(trials + 1);
        let count = (scaled >> 64) as u64;
        let fraction = scaled as u64;
        let slot = self.slots[start(trials) + count as usize];
        select_unpredictable(fraction < slot & !ALIAS, count, slot & ALIAS)
    }
}
