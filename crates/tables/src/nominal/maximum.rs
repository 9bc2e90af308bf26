//! The largest weighted sum of squared counts that given margins allow.

use permstat_core::{Cost, Error, Limits, Meter, Result, Table, Tolerance};
use rustc_hash::FxHashMap;

/// What the search may cost. It contains the subset-sum problem, so no estimate is possible.
const BUDGET: Cost = Cost::new(5e9, 1e9);

/// The most categories, and so levels of recursion.
const DEEPEST: usize = 2000;

/// How the most extreme table with the observed margins is found.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Maximum {
    /// The true maximum, by a search of the vertices of the transportation polytope. It needs two factors.
    Exact,
    /// The rule of Leik & Gove (1969), which matches equal totals and then the largest. It can fall short, so that a
    /// ratio to it can exceed 1.
    Greedy,
}

permstat_core::named!(Maximum, "maximum", { Exact => "exact", Greedy => "greedy" });

impl Maximum {
    /// The largest Σ w O², where a cell's w is the product of the `weight` of its total in each margin.
    pub(super) fn of_squares(self, table: &Table, weight: fn(f64) -> f64, limits: &Limits) -> Result<f64> {
        let margins = table.margins();
        let weights: Vec<Vec<f64>> =
            margins.iter().map(|margin| margin.iter().map(|&total| weight(total as f64)).collect()).collect();
        let best = greedy(margins.clone(), &weights);
        let (rows, columns) = match (self, &weights[..]) {
            (Self::Greedy, _) => return Ok(best),
            (Self::Exact, [rows, columns]) => (rows, columns),
            _ => return Err(Error::setting("maximum", "exact needs two factors")),
        };
        let meter = limits.capped(BUDGET).admit("the search for the maximum", Cost::new(0.0, 0.0))?;
        let mut search = Search { rows, columns, best, reached: FxHashMap::default(), meter };
        let found = if rows.len() + columns.len() > DEEPEST {
            Err(limits.refuse("the search for the maximum", BUDGET))
        } else {
            search.descend(&mut margins.concat(), 0.0)
        };
        match found {
            Err(error) if error.is_beyond_reach() => {
                Err(Error::data("the exact maximum is beyond reach for these margins; use the greedy maximum"))
            }
            found => found.map(|()| search.best),
        }
    }
}

fn greedy(mut left: Vec<Vec<u64>>, weights: &[Vec<f64>]) -> f64 {
    let mut sum = 0.0;
    loop {
        let is_shared = |total: &u64| *total > 0 && left[1..].iter().all(|margin| margin.contains(total));
        let shared = left[0].iter().copied().filter(is_shared).max();
        let chosen = |margin: &Vec<u64>| shared.or(margin.iter().copied().max()).unwrap_or(0);
        let totals: Vec<u64> = left.iter().map(chosen).collect();
        let Some(&count) = totals.iter().min().filter(|&&count| count > 0) else { return sum };
        let mut term = (count as f64).powi(2);
        for ((margin, weights), total) in left.iter_mut().zip(weights).zip(totals) {
            let category = margin.iter().position(|&own| own == total).unwrap_or(0);
            margin[category] -= count;
            term *= weights[category];
        }
        sum += term;
    }
}

/// A convex sum is largest at a vertex, and every vertex arises by giving one cell after another all that it can take.
struct Search<'a> {
    rows: &'a [f64],
    columns: &'a [f64],
    best: f64,
    /// The largest sum with which each set of remaining totals has been reached.
    reached: FxHashMap<Vec<u64>, f64>,
    meter: Meter,
}

impl Search<'_> {
    /// `left` holds what remains of the rows' totals, then of the columns'.
    fn descend(&mut self, left: &mut [u64], sum: f64) -> Result<()> {
        let height = self.rows.len();
        self.meter.advance(40.0 + 3.0 * (height * self.columns.len()) as f64)?;
        self.best = self.best.max(sum);
        let rows = (&left[..height], self.rows);
        let columns = (&left[height..], self.columns);
        let bound = sum + ceiling(rows, columns).min(ceiling(columns, rows));
        if bound <= Tolerance::FEW_STEPS.above(self.best)
            || self.reached.get(left).is_some_and(|&before| Tolerance::FEW_STEPS.above(before) >= sum)
        {
            return Ok(());
        }
        self.reached.insert(left.to_vec(), sum);
        self.meter.hold((self.reached.len() * (80 + 8 * left.len())) as f64)?;
        for row in 0..height {
            for column in height..left.len() {
                let count = left[row].min(left[column]);
                if count > 0 {
                    (left[row], left[column]) = (left[row] - count, left[column] - count);
                    self.descend(left, sum + self.rows[row] * self.columns[column - height] * (count as f64).powi(2))?;
                    (left[row], left[column]) = (left[row] + count, left[column] + count);
                }
            }
        }
        Ok(())
    }
}

/// A bound on what is still to come: each observation of one margin adds at most the weight times the size of a cell.
fn ceiling((totals, weights): (&[u64], &[f64]), (others, other_weights): (&[u64], &[f64])) -> f64 {
    let line = |(&total, weight): (&u64, &f64)| {
        let rates = others.iter().zip(other_weights).map(|(&other, weight)| total.min(other) as f64 * weight);
        total as f64 * weight * rates.fold(0.0, f64::max)
    };
    totals.iter().zip(weights).map(line).sum()
}

#[cfg(test)]
mod tests {
    use permstat_exact::Counting;
    use permstat_exact::table::Tables;

    use super::*;

    #[test]
    fn some_table_reaches_the_maximum_and_none_exceeds_it() {
        for seed in 1..30u64 {
            let table =
                Table::new(&[3, 4], (1..=12).map(|cell| (seed * cell * cell + seed / cell) % 7 / 2).collect()).unwrap();
            let Ok(table) = table.without_empty() else { continue };
            let (margins, tables) = (table.margins(), Tables::with_margins(&table));
            for weight in [f64::recip, |_| 1.0] {
                let most = Maximum::Exact.of_squares(&table, weight, &Limits::default()).unwrap();
                let weights: Vec<f64> =
                    margins[0].iter().flat_map(|&r| margins[1].iter().map(move |&c| weight((r * c) as f64))).collect();
                let reaches = |level: f64| {
                    let is_above = |cells: &[u64]| {
                        cells.iter().zip(&weights).map(|(&o, w)| (o * o) as f64 * w).sum::<f64>() > level
                    };
                    tables.share(1.0, &Counting::default(), &is_above).unwrap().value() > 0.0
                };
                assert!(reaches(most - 1e-9) && !reaches(most + 1e-9), "{seed}");
            }
        }
    }
}
