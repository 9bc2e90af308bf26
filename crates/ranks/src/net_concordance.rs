//! Each observation's share of Kendall's S.

use permstat_core::{Result, Table, check};

use crate::{Fenwick, Ranking};

/// For each observation, C_i: the others concordant with it less those discordant with it. They sum to 2S.
///
/// # Errors
/// The lengths differ.
///
/// ```
/// use permstat_ranks::{Ranking, net_concordance};
///
/// let (x, y) = (Ranking::new(&[1.0, 2.0, 3.0])?, Ranking::new(&[1.0, 3.0, 2.0])?);
/// assert_eq!(net_concordance(&x, &y)?, [2, 0, 0]);
/// # Ok::<(), permstat_ranks::Error>(())
/// ```
pub fn net_concordance(x: &Ranking, y: &Ranking) -> Result<Vec<i64>> {
    check::same_length(("x", x.n()), ("y", y.n()))?;
    // With L, E and H the sums of sign(y_i − y_j) over lower, equal and higher x, C_i = L − H. The centred rank
    // of y is L + E + H, so C_i = L + (L + E) − that rank, and one ascending pass is enough.
    let mut net: Vec<i64> = y.centered().into_iter().map(|rank| -rank).collect();
    let mut tree = Fenwick::<u32>::new(y.ties().distinct());
    let mut equal = vec![0u32; y.ties().distinct()];
    let mut seen = 0;
    let code = |place: u32| y.codes()[place as usize] as usize;
    for block in x.tie_blocks() {
        let signs = |tree: &Fenwick<u32>, equal: &[u32], seen: i64, place: u32| {
            2 * i64::from(tree.below(code(place))) + i64::from(equal[code(place)]) - seen
        };
        block.iter().for_each(|&place| net[place as usize] += signs(&tree, &equal, seen, place));
        for &place in block {
            tree.add(code(place), 1);
            equal[code(place)] += 1;
        }
        seen += block.len() as i64;
        block.iter().for_each(|&place| net[place as usize] += signs(&tree, &equal, seen, place));
    }
    Ok(net)
}

/// The C_i of [`net_concordance`] for an observation in each cell of a table, in the order of its counts.
///
/// # Errors
/// The table does not have two factors.
pub fn net_concordance_of_cells(table: &Table) -> Result<Vec<i64>> {
    table.two_way()?;
    // For each column, its count in earlier rows less its count in later rows.
    let mut balance: Vec<i64> = table.margin(1).into_iter().map(|total| -(total as i64)).collect();
    let add = |balance: &mut [i64], row: &[u64]| {
        balance.iter_mut().zip(row).for_each(|(balance, &count)| *balance += count as i64);
    };
    let mut net = Vec::with_capacity(table.counts().len());
    for row in table.rows() {
        add(&mut balance, row);
        let mut left = 0;
        let mut right = balance.iter().sum::<i64>();
        for column in &balance {
            right -= column;
            net.push(left - right);
            left += column;
        }
        add(&mut balance, row);
    }
    Ok(net)
}
