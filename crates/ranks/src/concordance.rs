//! Concordant, discordant and tied pairs.

use std::ops::Range;

use permstat_core::{Result, Table, check, parallel};

use crate::ties::pairs_of;
use crate::{Ranking, Ties, inversions_between};

/// How the n(n − 1)/2 pairs of observations on two variables divide into concordant, discordant and tied ones.
///
/// ```
/// use permstat_ranks::{Concordance, Table};
///
/// let pairs = Concordance::new(&[1.0, 1.0, 2.0, 2.0], &[5.0, 6.0, 6.0, 6.0])?;
/// assert_eq!((pairs.concordant(), pairs.discordant(), pairs.ties_xy()), (2, 0, 1));
/// assert_eq!(pairs, Concordance::from_table(&Table::from_rows(&[[1, 1], [0, 2]])?)?);
/// # Ok::<(), permstat_ranks::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Concordance {
    x: Ties,
    y: Ties,
    tied_on_x: u128,
    tied_on_y: u128,
    tied_on_both: u128,
    discordant: u128,
}

impl Concordance {
    /// From two columns, in O(n log n).
    ///
    /// # Errors
    /// The lengths differ, or as for [`Ranking::new`].
    pub fn new(x: &[f64], y: &[f64]) -> Result<Self> {
        check::same_length(("x", x.len()), ("y", y.len()))?;
        let rank_x = || Ranking::of_variable("x", x);
        let rank_y = || Ranking::of_variable("y", y);
        let (x, y) = if x.len() < 1 << 12 { (rank_x(), rank_y()) } else { parallel::join(rank_x, rank_y) };
        let x = x?;
        let y = y?;
        let counts = discordant_and_tied(&x, &y);
        Ok(Self::assemble(x.into_ties(), y.into_ties(), counts))
    }

    /// From two variables that are ranked already.
    ///
    /// # Errors
    /// The lengths differ.
    pub fn from_rankings(x: &Ranking, y: &Ranking) -> Result<Self> {
        check::same_length(("x", x.n()), ("y", y.n()))?;
        Ok(Self::assemble(x.ties().clone(), y.ties().clone(), discordant_and_tied(x, y)))
    }

    /// From a table whose rows are x and columns y, each in ascending order, in time proportional to its cells.
    ///
    /// # Errors
    /// The table does not have two factors.
    pub fn from_table(table: &Table) -> Result<Self> {
        let mut earlier = vec![0u64; table.two_way()?.1];
        let mut discordant = 0;
        let mut tied = 0;
        for row in table.rows() {
            let mut earlier_and_larger = 0;
            for (&count, earlier) in row.iter().zip(&mut earlier).rev() {
                discordant += u128::from(count) * u128::from(earlier_and_larger);
                tied += pairs_of(count);
                earlier_and_larger += *earlier;
                *earlier += count;
            }
        }
        let rows: Vec<u64> = table.rows().map(|row| row.iter().sum()).collect();
        Ok(Self::assemble(Ties::from_sizes(rows), Ties::from_sizes(earlier), (discordant, tied)))
    }

    /// The number of observations.
    pub fn n(&self) -> u64 {
        self.x.n()
    }

    /// The number of pairs.
    pub fn pairs(&self) -> u128 {
        pairs_of(self.n())
    }

    /// The pairs that x and y put in the same strict order.
    pub fn concordant(&self) -> u128 {
        self.untied(self.tied_on_both) - self.discordant
    }

    /// The pairs that x and y put in opposite strict orders.
    pub fn discordant(&self) -> u128 {
        self.discordant
    }

    /// The pairs tied on x alone.
    pub fn ties_x(&self) -> u128 {
        self.tied_on_x - self.tied_on_both
    }

    /// The pairs tied on y alone.
    pub fn ties_y(&self) -> u128 {
        self.tied_on_y - self.tied_on_both
    }

    /// The pairs tied on both.
    pub fn ties_xy(&self) -> u128 {
        self.tied_on_both
    }

    /// Kendall's S: concordant less discordant pairs.
    pub fn s(&self) -> i128 {
        self.concordant() as i128 - self.discordant as i128
    }

    /// The largest S that the margins allow, reached with both variables in ascending order.
    pub fn s_max(&self) -> i128 {
        self.untied_when_sorted(self.y.tied_blocks().iter().cloned())
    }

    /// The smallest S that the margins allow, reached with x ascending and y descending.
    pub fn s_min(&self) -> i128 {
        let mirrored = |block: &Range<u64>| self.n() - block.end..self.n() - block.start;
        -self.untied_when_sorted(self.y.tied_blocks().iter().rev().map(mirrored))
    }

    /// The variance of S when y is permuted against x. The mean is 0.
    pub fn variance(&self) -> f64 {
        self.x.kendall_variance(&self.y)
    }

    /// The blocks of equal x.
    pub fn x_margin(&self) -> &Ties {
        &self.x
    }

    /// The blocks of equal y.
    pub fn y_margin(&self) -> &Ties {
        &self.y
    }

    fn assemble(x: Ties, y: Ties, (discordant, tied_on_both): (u128, u128)) -> Self {
        let tied_on_x = x.tied_pairs();
        let tied_on_y = y.tied_pairs();
        Self { x, y, tied_on_x, tied_on_y, tied_on_both, discordant }
    }

    fn untied(&self, tied_on_both: u128) -> u128 {
        self.pairs() + tied_on_both - self.tied_on_x - self.tied_on_y
    }

    /// The untied pairs of the table that the north-west corner rule fills, given the places of the tied `columns`.
    fn untied_when_sorted(&self, columns: impl Iterator<Item = Range<u64>>) -> i128 {
        let mut rows = self.x.tied_blocks();
        let mut tied = 0;
        for column in columns {
            rows = &rows[rows.iter().take_while(|row| row.end <= column.start).count()..];
            for row in rows.iter().take_while(|row| row.start < column.end) {
                tied += pairs_of(row.end.min(column.end) - row.start.max(column.start));
            }
        }
        self.untied(tied) as i128
    }
}

fn discordant_and_tied(x: &Ranking, y: &Ranking) -> (u128, u128) {
    // The variable with more distinct values gives the order, which leaves short blocks and short codes.
    let (x, y) = if x.ties().distinct() >= y.ties().distinct() { (x, y) } else { (y, x) };
    let mut codes = vec![0; x.n()];
    const CHUNK: usize = 1 << 16;
    parallel::map_chunks(&mut codes, CHUNK, |chunk, codes| {
        for (code, &place) in codes.iter_mut().zip(&x.order()[chunk * CHUNK..]) {
            *code = y.codes()[place as usize];
        }
    });
    let (discordant, tied) = inversions_between(&mut codes, x.ties());
    (discordant.into(), tied.into())
}
