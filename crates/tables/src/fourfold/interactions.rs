//! Exact tests of the interactions in a 2 × 2 × … × 2 table.

use permstat_core::{Center, Cost, Region, Result, Table, Tail, Tolerance, TwoSided, check};
use permstat_exact::table::Interaction;
use permstat_null::{Inference, Method, Outcome, PValue, Row, Sides, Test, Verdict};

use crate::nominal::title;

/// Tests every interaction of binary factors exactly (Bartlett 1935; Berry, Johnston & Mielke 2018).
///
/// There is a row for each set of two or more factors, on the table summed over the others, so these are marginal
/// tests. Its statistic is the logarithm of the odds ratio, or of the ratio of odds ratios and so on; it is NaN if a
/// cell is 0. All margins of one factor fewer are fixed, which leaves one free count. The default two-sided rule is
/// likelihood, which for two factors is Fisher's test. The overall result is the row of all factors.
///
/// ```
/// use permstat_tables::{Inference, Table, TableInteractions};
///
/// let table = Table::new(&[2, 2, 2], vec![4, 1, 1, 4, 1, 4, 4, 1])?;
/// let outcome = TableInteractions::new(&table).test(&Inference::default())?;
/// assert_eq!(outcome.rows().len(), 4);
/// assert_eq!(outcome.p_value()?.to_string(), "0.05891 (exact, 313/5313)");
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct TableInteractions<'a> {
    table: &'a Table,
}

impl<'a> TableInteractions<'a> {
    /// For a table of two or more factors with two categories each.
    pub fn new(table: &'a Table) -> Self {
        Self { table }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The table is not of that form, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<()>> {
        let table = self.table;
        let ways = self.table.shape().len();
        check::at_least(2, "factors", ways)?;
        Interaction::new(table)?;
        table.without_empty()?;
        let cells = table.counts().len() as f64;
        let meter = inference
            .settings()
            .limits
            .admit("testing every interaction", Cost::new(20.0 * cells * cells * ways as f64, 1e3 * cells))?;
        let members = |set: usize| (0..ways).filter(|factor| set >> factor & 1 == 1).collect::<Vec<_>>();
        let mut terms: Vec<Vec<usize>> = (0..1 << ways).map(members).filter(|term| term.len() > 1).collect();
        terms.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        let row = |term: &Vec<usize>| {
            meter.advance(20.0 * cells * term.len() as f64)?;
            let table = table.summed_to(term)?;
            Ok(Row::new(table.names().join(":"), ())
                .with_statistic(contrast(&table))
                .with_verdict(verdict(&table, inference)?))
        };
        let rows = terms.iter().map(row).collect::<Result<Vec<_>>>()?;
        let verdict = verdict(table, inference)?;
        let sign = verdict.alternative().choose("not 0", "positive", "negative");
        Outcome::new(title("Exact interactions", table), table.total(), ())
            .with_rows(rows)
            .with_table(table)
            .with_statistic("log ratio", contrast(table))
            .with_claim(format!("the interaction {} is {sign}", table.names().join(":")))
            .with_verdict(verdict)
            .with_rows_adjusted(inference, None)
    }
}

/// The logarithms of the even cells less those of the odd ones.
fn contrast(table: &Table) -> f64 {
    let signed =
        |(cell, &count): (usize, &u64)| (count as f64).ln() * if cell.count_ones() % 2 == 0 { 1.0 } else { -1.0 };
    if table.counts().contains(&0) { f64::NAN } else { table.counts().iter().enumerate().map(signed).sum() }
}

fn verdict(table: &Table, inference: &Inference) -> Result<Verdict> {
    let law = Interaction::new(table)?;
    let counting = inference.counting();
    let exact = |tail: Tail| {
        let region = match tail {
            Tail::Both(TwoSided::Likelihood) => law.no_more_probable(),
            Tail::Both(_) => Region::beyond(law.observed().into(), mean(&law, inference)?),
            _ => Region::new(tail, law.observed().into(), Center::ZERO)?,
        };
        Ok(PValue::exact(law.share(region, &counting)?))
    };
    Test::by_formula(Sides::Both)
        .rule(TwoSided::Likelihood)
        .offer(Method::Exact, exact)
        .always(Method::Exact)
        .run(inference)
}

/// The mean has no closed form, so it is taken as a multiple of ½ where it is one to within rounding.
fn mean(law: &Interaction, inference: &Inference) -> Result<Center> {
    let twice = 2.0 * law.law(1.0).mean_from(law.observed(), &inference.settings().limits)?;
    let is_whole = (twice - twice.round()).abs() < Tolerance::COARSE.share();
    let floor = if is_whole { twice.round() } else { twice.floor() };
    Ok(Center::from_twice(2 * i128::from(law.observed()) + floor as i128, is_whole))
}
