//! Every table, one by one.

use permstat_core::{Cost, Meter, Result, Table, parallel};

use super::TASK;
use super::multinomials::{Multinomials, Weight, ln_multinomial, width, with_weights};
use super::walk::Walk;
use crate::{Counting, Share};

/// The walk is shared out in so many pieces, by the first row.
const PIECES: usize = 16;

/// Plain enumeration of tables with their probabilities, for a statistic of any form.
///
/// ```
/// use permstat_exact::table::Tables;
/// use permstat_exact::{Counting, Table};
///
/// let tables = Tables::with_margins(&Table::from_rows(&[[3, 1], [1, 3]])?);
/// assert_eq!(tables.share(5.0, &Counting::default(), &|cells| cells[0] >= 3)?.to_string(), "17/70");
/// # Ok::<(), permstat_exact::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Tables {
    margins: Vec<Vec<u64>>,
    is_uniform: bool,
}

impl Tables {
    /// The tables with the one-way margins of `table`, when each factor's labels are shuffled.
    pub fn with_margins(table: &Table) -> Self {
        Self { margins: table.margins(), is_uniform: false }
    }

    /// The two-way tables with the row totals of `table`, when each observation is equally likely to be in any column.
    ///
    /// # Errors
    /// The table does not have two factors.
    pub fn with_uniform_rows(table: &Table) -> Result<Self> {
        let columns = vec![table.total(); table.two_way()?.1];
        Ok(Self { margins: vec![table.margin(0), columns], is_uniform: true })
    }

    /// The share of the arrangements whose counts, in the order of [`Table::counts`], are extreme. Judging one table
    /// takes `work` steps.
    ///
    /// # Errors
    /// It is beyond the limits, or cancelled.
    pub fn share(&self, work: f64, counting: &Counting, is_extreme: &(dyn Fn(&[u64]) -> bool + Sync)) -> Result<Share> {
        let walk = Walk { is_uniform: self.is_uniform, ..Walk::margins(&self.margins) };
        let ln_weight = if self.is_uniform {
            walk.total() as f64 * (self.margins[1].len() as f64).ln()
        } else {
            self.margins[1..].iter().map(|margin| ln_multinomial(margin)).sum()
        };
        let (width, steps) = width(counting, ln_weight, walk.total());
        let work = work + 20.0 + 2.0 * steps * self.margins[self.margins.len() - 1].len() as f64;
        let meter = counting.limits().admit(TASK, Cost::new(walk.estimate() * work, 0.0))?;
        with_weights!(width, share(walk, (work, steps), &meter, is_extreme))
    }
}

fn share<C: Weight>(
    walk: Walk,
    (work, steps): (f64, f64),
    meter: &Meter,
    is_extreme: &(dyn Fn(&[u64]) -> bool + Sync),
) -> Result<Share> {
    let multinomials = Multinomials::<C>::new(walk.total(), walk.minority(), steps, meter)?;
    let pieces = if walk.margins.len() > 1 && walk.margins[0].len() > 2 { PIECES } else { 1 };
    let piece = |piece: usize| {
        let mut extreme = C::zero();
        let mut all = C::zero();
        let mut seen = 0u32;
        let mut pulse = meter.pulse();
        Walk { piece: (piece, pieces), ..walk }.for_each(&multinomials, &mut |cells, weight| {
            if is_extreme(cells) {
                extreme.add(weight);
            }
            all.add(weight);
            seen = (seen + 1) % 1024;
            if seen == 0 || !pulse.goes_on() { meter.advance(1024.0 * work) } else { Ok(()) }
        })?;
        Ok((extreme, all))
    };
    let (extreme, all): (Vec<C>, Vec<C>) = parallel::try_map(pieces, piece)?.into_iter().unzip();
    Ok(Share::new(&C::total(&extreme), &C::total(&all)))
}
