//! Random tables with fixed one-way margins.

use std::sync::OnceLock;

use permstat_core::combinatorics::ln_factorial;
use permstat_core::{Result, Table};

use super::binomial_rows::BinomialRows;
use super::counts::{hypergeometric_with, ln_factorial_ratio};
use crate::Stream;

/// Up to this many observations, the logarithms of factorials are looked up.
const TABULATED: u64 = 1 << 16;

/// Draws the tables that arise when each factor's labels are shuffled, cell by cell (Patefield 1981).
///
/// Factors join one at a time: the cells so far are the rows of a two-way table against the next factor. Where the
/// counts are small, the first two factors are drawn a row at a time from tabulated laws.
///
/// ```
/// use permstat_resample::table::TableSampler;
/// use permstat_resample::{Stream, Table};
///
/// let table = Table::from_rows(&[[3, 1, 4], [1, 5, 9]])?;
/// let sampler = TableSampler::new(&table);
/// let random = Table::new(table.shape(), sampler.tables().draw(&mut Stream::new(1, 0)).to_vec())?;
/// assert_eq!(random.margins(), table.margins());
/// # Ok::<(), permstat_resample::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct TableSampler {
    margins: Vec<Vec<u64>>,
    total: u64,
    ln_factorials: Vec<f64>,
    /// Tabulated at the first draw.
    binomials: OnceLock<Option<BinomialRows>>,
}

/// The working space of a [`TableSampler`], which carries nothing from one draw to the next.
#[derive(Debug, Clone)]
pub struct RandomTables<'a> {
    sampler: &'a TableSampler,
    cells: Vec<u64>,
    rows: Vec<u64>,
    left: Vec<u64>,
}

impl TableSampler {
    /// For the margins of `table`.
    pub fn new(table: &Table) -> Self {
        Self::of(table.margins(), table.total())
    }

    /// For two-way tables with these totals.
    ///
    /// # Errors
    /// The margins are empty, have different sums, or a sum above 2⁵³.
    pub fn two_way(rows: &[u64], columns: &[u64]) -> Result<Self> {
        let sum = |margin: &[u64]| Table::from_rows(&[margin]).map(|table| table.total());
        let total = sum(rows)?;
        let other = sum(columns)?;
        if total != other {
            let reason = format!("the rows add up to {total}, but the columns to {other}");
            return Err(permstat_core::Error::data(reason));
        }
        Ok(Self::of(vec![rows.to_vec(), columns.to_vec()], total))
    }

    fn of(margins: Vec<Vec<u64>>, total: u64) -> Self {
        let tabulated = if total <= TABULATED { total + 1 } else { 0 };
        Self { margins, total, ln_factorials: (0..tabulated).map(ln_factorial).collect(), binomials: OnceLock::new() }
    }

    /// The steps of one draw.
    pub fn work(&self) -> f64 {
        let cells: f64 = self.margins.iter().map(|margin| margin.len() as f64).product();
        let per_cell = if self.ln_factorials.is_empty() { 200.0 } else { 40.0 };
        20.0 + cells * (4.0 + 4.0 * self.total as f64 / cells).min(per_cell)
    }

    /// Sets up the space to draw in.
    pub fn tables(&self) -> RandomTables<'_> {
        RandomTables { sampler: self, cells: Vec::new(), rows: Vec::new(), left: Vec::new() }
    }

    fn binomials(&self) -> Option<&BinomialRows> {
        let tabulate = || match &self.margins[..] {
            [rows, columns, ..] if BinomialRows::suits(rows, columns) => Some(BinomialRows::new(rows, columns)),
            _ => None,
        };
        self.binomials.get_or_init(tabulate).as_ref()
    }

    /// Takes `draws` observations out of the categories `left`, which hold `total`, and counts them in `taken`.
    fn take(&self, stream: &mut Stream, draws: u64, total: u64, left: &mut [u64], taken: &mut [u64]) {
        let mut draws = draws;
        let mut others = total;
        // Each count is hypergeometric: its category against the `others` after it, with the `draws` that remain.
        for (left, taken) in left.iter_mut().zip(taken) {
            others -= *left;
            let urn = (*left, others);
            *taken = match self.ln_factorials.as_slice() {
                _ if draws == 0 || others == 0 => draws,
                [] => hypergeometric_with(stream, urn, draws, ln_factorial_ratio),
                ln => hypergeometric_with(stream, urn, draws, |x, y| ln[x as usize] - ln[y as usize]),
            };
            *left -= *taken;
            draws -= *taken;
        }
    }
}

impl RandomTables<'_> {
    /// The counts of a random table, the last factor varying fastest.
    pub fn draw(&mut self, stream: &mut Stream) -> &[u64] {
        let Self { sampler, cells, rows, left } = self;
        cells.clone_from(&sampler.margins[0]);
        // The tabulated laws are those of the first two factors, so only the first turn gets them.
        let mut binomials = sampler.binomials();
        for margin in &sampler.margins[1..] {
            std::mem::swap(cells, rows);
            cells.resize(rows.len() * margin.len(), 0);
            left.clone_from(margin);
            let mut total = sampler.total;
            let binomials = binomials.take();
            for (number, (row, &draws)) in cells.chunks_exact_mut(margin.len()).zip(rows.iter()).enumerate() {
                if draws == total {
                    // The last row that has any observations takes all that are left.
                    row.swap_with_slice(left);
                    left.fill(0);
                } else if let Some(binomials) = binomials {
                    binomials.take(stream, number, draws, left, row);
                } else {
                    sampler.take(stream, draws, total, left, row);
                }
                debug_assert_eq!(row.iter().sum::<u64>(), draws);
                total -= draws;
            }
        }
        cells
    }
}
