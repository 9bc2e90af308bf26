//! The sum of a matrix's entries over a random assignment of its rows to its columns.
//!
//! The rows are assigned one observation at a time. A state is how many of each column are used, as one number in
//! a mixed radix, and it holds the law of the partial sum.
//!
//! For a tail, each half of the rows starts from the empty state. The columns that one half has used are those that the
//! other has not, so a state meets its complement, whose number is that of the full state less its own.

use permstat_core::combinatorics::ln_factorial;
use permstat_core::{Region, Result};
use rustc_hash::FxHashMap;

use super::algebra::{Algebra, TailCount};
use crate::Count;

/// Arrangements that differ only within a column count as one.
#[derive(Debug, Clone, Hash)]
pub(super) struct Assignment {
    /// Each row's count and its weights.
    pub(super) rows: Vec<(u64, Vec<i128>)>,
    pub(super) columns: Vec<u64>,
}

/// The states in which equally many observations are assigned.
struct Layer<L> {
    states: Vec<u64>,
    places: FxHashMap<u64, usize>,
    laws: Vec<L>,
}

/// The number of states for columns with these `counts`.
pub(super) fn states(counts: &[u64]) -> f64 {
    counts.iter().map(|&count| count as f64 + 1.0).product()
}

pub(super) fn ln_arrangements(columns: &[u64]) -> f64 {
    let ties: f64 = columns.iter().map(|&count| ln_factorial(count)).sum();
    let all = ln_factorial(columns.iter().sum());
    // Rounded up, since it decides the width of a count.
    all - ties + 1e-14 * all
}

impl Assignment {
    pub(super) fn law<A: Algebra>(&self, algebra: &A) -> Result<A::Polynomial> {
        let rows = self.observations();
        let layer = self.layer(algebra, &rows[1..])?;
        self.extend(algebra, &layer, rows[0], self.full())
    }

    /// The largest layers, those in the middle, are met one state at a time and never stored.
    pub(super) fn tail<A: Algebra>(&self, algebra: &A, region: Region) -> Result<TailCount<A::Count>> {
        let rows = self.observations();
        debug_assert!(rows.len() >= 2, "each half needs a row");
        let (lower, upper) = rows.split_at(rows.len() / 2);
        let (first, second) = (self.layer(algebra, &lower[1..])?, self.layer(algebra, &upper[1..])?);
        let states = self.successors(&first.states);
        let full = self.full();
        algebra.add_tails(states.len(), |place| {
            let rest = self.extend(algebra, &second, upper[0], full - states[place])?;
            algebra.meet([&self.extend(algebra, &first, lower[0], states[place])?, &rest], region)
        })
    }

    /// Each row, as often as it occurs.
    fn observations(&self) -> Vec<&[i128]> {
        let repeated = self.rows.iter().map(|(count, row)| std::iter::repeat_n(&row[..], *count as usize));
        repeated.flatten().collect()
    }

    /// The layer in which all these `rows` are assigned.
    fn layer<A: Algebra>(&self, algebra: &A, rows: &[&[i128]]) -> Result<Layer<A::Polynomial>> {
        let indexed = |states: Vec<u64>, laws| {
            let places = states.iter().copied().zip(0..).collect();
            Layer { states, places, laws }
        };
        let mut layer = indexed(vec![0], vec![algebra.one()]);
        for row in rows.iter().rev() {
            let states = self.successors(&layer.states);
            let laws = algebra.map(states.len(), |place| self.extend(algebra, &layer, row, states[place]))?;
            algebra.hold(&laws)?;
            layer = indexed(states, laws);
        }
        Ok(layer)
    }

    /// The law of `state`, which is reached from `layer` by assigning `row`.
    fn extend<A: Algebra>(
        &self,
        algebra: &A,
        layer: &Layer<A::Polynomial>,
        row: &[i128],
        state: u64,
    ) -> Result<A::Polynomial> {
        let one = A::Count::one();
        let terms: Vec<_> = (self.digits(state).zip(row))
            .filter(|&((used, ..), _)| used > 0)
            .map(|((.., unit), &weight)| (&layer.laws[layer.places[&(state - unit)]], weight, &one))
            .collect();
        algebra.sum(terms.iter().copied())
    }

    /// Each state of the next layer arises once, from the one that lacks its lowest column.
    fn successors(&self, states: &[u64]) -> Vec<u64> {
        let mut next = Vec::new();
        for &state in states {
            for (used, count, unit) in self.digits(state) {
                if used < count {
                    next.push(state + unit);
                }
                if used > 0 {
                    break;
                }
            }
        }
        next
    }

    /// For each column: how many are used, how many there are, and what one adds to a state.
    fn digits(&self, state: u64) -> impl Iterator<Item = (u64, u64, u64)> {
        self.columns.iter().scan((state, 1), |(rest, unit), &count| {
            let digit = (*rest % (count + 1), count, *unit);
            *rest /= count + 1;
            *unit *= count + 1;
            Some(digit)
        })
    }

    fn full(&self) -> u64 {
        self.digits(0).map(|(_, count, unit)| count * unit).sum()
    }
}
