//! The permutation distribution of a distance covariance.

use permstat_core::{Grouping, Result, Symmetric};
use permstat_null::Pairwise;

use super::covariance::{DcorVariant, Products};
use crate::deferred::Deferred;
use crate::distances::Dissimilarities;

/// The shape for two `sides`, or for three of which the last is partialled out.
///
/// `categories` has those of the first side, if that is 0 within and 1 between them.
pub(super) fn shape<'a>(
    sides: &'a [Dissimilarities<'a>],
    categories: Option<&'a Grouping>,
    products: &'a Products,
    variant: DcorVariant,
    blocks: Option<&'a Grouping>,
) -> Result<Deferred<'a>> {
    let x = sides[0];
    let y = sides[1];
    let n = sides[0].n();
    let divisor = variant.row_divisor(n as f64);
    if let Some(z) = sides.get(2) {
        let residual = move |s: usize| centered(less_multiple(&sides[s], products.slope(s), z), variant);
        return Deferred::paired(n, blocks, 2, move || Pairwise::new(residual(0), residual(1)));
    }
    if let Some(groups) = categories {
        let build = move || Pairwise::within_groups(centered(y.matrix(), variant), groups, &vec![-1.0; groups.count()]);
        let shape = Deferred::grouped((groups, false), blocks, 1, build)?;
        let Some(line) = y.line() else { return Ok(shape) };
        return Ok(shape.or_directly(200.0 + 5.0 * n as f64, move |codes| {
            let rows = codes.iter().zip(line.row_sums()).map(|(&group, sum)| groups.sizes()[group] as f64 * sum);
            rows.sum::<f64>() / divisor - line.sums_within(codes, groups.count()).iter().sum::<f64>()
        }));
    }
    let shape = Deferred::paired(n, blocks, 2, move || Pairwise::new(centered(x.matrix(), variant), y.matrix()))?;
    let Some((x, y)) = x.line().zip(y.line()) else { return Ok(shape) };
    Ok(shape.or_directly(200.0 + 60.0 * n as f64, move |order| {
        let rows = x.row_sums().iter().zip(order).map(|(sum, &partner)| sum * y.row_sums()[partner]);
        x.sum_of_products(y, |i| order[i]) - 2.0 * rows.sum::<f64>() / divisor
    }))
}

/// Double-centred or U-centred, off the diagonal.
fn centered(mut matrix: Symmetric, variant: DcorVariant) -> Symmetric {
    let n = matrix.n() as f64;
    let sums = matrix.row_sums();
    let grand = sums.iter().sum::<f64>() / variant.total_divisor(n);
    let means: Vec<f64> = sums.iter().map(|sum| sum / variant.row_divisor(n)).collect();
    matrix.update_rows(&|i, row| {
        row.iter_mut().zip(&means).for_each(|(value, mean)| *value += grand - (means[i] + mean));
    });
    matrix
}

fn less_multiple(side: &Dissimilarities, slope: f64, of: &Dissimilarities) -> Symmetric {
    let mut matrix = side.matrix();
    matrix.update_rows(&|i, row| {
        let mut others = vec![0.0; i];
        of.fill(i, &mut others);
        row.iter_mut().zip(others).for_each(|(value, other)| *value -= slope * other);
    });
    matrix
}
