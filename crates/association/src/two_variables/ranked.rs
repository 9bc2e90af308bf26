//! Two variables reduced to their orders.

use permstat_core::{Limits, Result, Table};
use permstat_exact::independence::{Place, Quadrants};
use permstat_ranks::{Concordance, Ranking, Ties, inversions_of_each, net_concordance_of_cells};

use super::bivariate::admit_expansion;

/// Two rankings, or a table with no empty row or column.
pub(super) enum Ranked {
    Columns([Ranking; 2]),
    Table(Table),
}

impl Ranked {
    pub(super) fn concordance(&self) -> Result<Concordance> {
        match self {
            Self::Columns([x, y]) => Concordance::from_rankings(x, y),
            Self::Table(table) => Concordance::from_table(table),
        }
    }

    /// The codes of y in ascending order of x.
    pub(super) fn codes(&self, limits: &Limits) -> Result<Vec<u32>> {
        match self {
            Self::Columns([x, y]) => Ok(x.order().iter().map(|&place| y.codes()[place as usize]).collect()),
            Self::Table(table) => {
                admit_expansion(table.total(), limits)?;
                Ok(table.rows().flat_map(ascending_codes).collect())
            }
        }
    }

    /// Visits each C_i, the concordant less the discordant partners of an observation, with the number of identical
    /// observations that have it.
    pub(super) fn for_each_net(&self, limits: &Limits, mut visit: impl FnMut(i64, u64)) -> Result<()> {
        match self {
            Self::Columns([x, y]) => {
                Sweep::new(x.ties(), y.ties()).run(&mut self.codes(limits)?, |quadrants, count| {
                    visit(quadrants.net_concordance(), count.into());
                });
            }
            Self::Table(table) => {
                let cells = net_concordance_of_cells(table)?.into_iter().zip(table.counts());
                cells.for_each(|(net, &count)| visit(net, count));
            }
        }
        Ok(())
    }
}

/// The codes 0, 1, …, each as often as its size.
pub(super) fn ascending_codes(sizes: &[u64]) -> impl Iterator<Item = u32> {
    (0..).zip(sizes).flat_map(|(code, &size)| std::iter::repeat_n(code, size as usize))
}

/// Finds the quadrants of all observations in O(n log n), for any number of arrangements with the same margins.
pub(super) struct Sweep<'a> {
    x: &'a Ties,
    /// For each y, its place and how many have been passed; empty without ties, where the code says all.
    classes: Vec<(Place, u32)>,
    above: Vec<u32>,
}

impl<'a> Sweep<'a> {
    pub(super) fn new(x: &'a Ties, y: &Ties) -> Self {
        let mut below = 0;
        let class = |&size: &u64| {
            below += size;
            (Place::new((below - size) as u32, size as u32), 0)
        };
        let classes = if y.any() { y.sizes().iter().map(class).collect() } else { Vec::new() };
        Self { x, classes, above: Vec::new() }
    }

    /// The steps of one run.
    pub(super) fn work(n: u64) -> f64 {
        50.0 + n as f64 * (12.0 + (n as f64).log2())
    }

    /// Visits each set of identical observations with its size. The `codes` of y come in ascending order of x, and
    /// are left sorted within its ties.
    #[inline]
    pub(super) fn run(&mut self, codes: &mut [u32], mut visit: impl FnMut(&Quadrants, u32)) {
        if self.x.any() {
            let mut rest = &mut *codes;
            let blocks = self.x.sizes().iter().map_while(|&size| rest.split_off_mut(..size as usize));
            blocks.for_each(<[u32]>::sort_unstable);
        }
        // With the blocks sorted, an earlier and larger y has a strictly lower x.
        inversions_of_each(codes, &mut self.above);
        self.classes.iter_mut().for_each(|(_, passed)| *passed = 0);
        let n = codes.len() as u32;
        let mut start = 0;
        for &size in self.x.sizes() {
            let x = Place::new(start, size as u32);
            let mut at = start;
            for cell in codes[start as usize..][..size as usize].chunk_by(u32::eq) {
                let count = cell.len() as u32;
                let (y, level) = match self.classes.get_mut(cell[0] as usize) {
                    Some((place, passed)) => (*place, std::mem::replace(passed, *passed + count)),
                    None => (Place::new(cell[0], 1), 0),
                };
                let lower_x = Place::new(start - self.above[at as usize] - level, level);
                visit(&Quadrants::new(n, [x, y], [lower_x, Place::new(at - start, count)]), count);
                at += count;
            }
            start = at;
        }
    }
}
