//! Kendall's coefficient of agreement.

use permstat_core::{Error, Limits, Result, Table, Variables, check};
use permstat_exact::KendallUReferenceSet;
use permstat_null::{Inference, Outcome, Sides, Test, record};
use permstat_ranks::Ranking;

use super::panel::Panel;
use super::preferences::{Comparisons, Votes};

record! {
    /// The other values of a [`KendallU`] test.
    pub struct KendallUDetails {
        /// The number of judges, m.
        pub judges: u64,
        /// How often two judges compare two objects in the same way.
        pub agreements: u128,
        /// u rescaled to run from 0 to 1. It is not Kendall's W.
        pub w: f64,
    }
}

/// The agreement u of m judges on the paired comparisons of k objects (Kendall & Babington Smith 1940).
///
/// u is the mean of tau-a over the pairs of judges. Its upper tail is exact or sampled, under one of two null
/// hypotheses. The default for rankings permutes each of them. That for a table of preferences takes every comparison
/// to be the toss of a coin, which does not suit rankings: their comparisons are dependent, and it rejects too often.
///
/// ```
/// use permstat_association::{Inference, KendallU, Table};
///
/// let preferences = Table::from_rows(&[[0, 3, 3], [0, 0, 2], [0, 1, 0]])?;
/// let outcome = KendallU::from_table(&preferences).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 5.0 / 9.0);
/// assert_eq!(outcome.p_value()?.to_string(), "0.1562 (exact, 5/32)");
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct KendallU<'a> {
    source: Source<'a>,
    reference_set: KendallUReferenceSet,
}

#[derive(Debug, Clone, Copy)]
enum Source<'a> {
    Judges(&'a Variables<'a>),
    Table(&'a Table),
}

impl<'a> KendallU<'a> {
    /// From a variable for each of the `judges`, with an observation for each object.
    pub fn new(judges: &'a Variables<'a>) -> Self {
        Self { source: Source::Judges(judges), reference_set: KendallUReferenceSet::Permutation }
    }

    /// From a square `table` of how many judges prefer the object of the row to that of the column. Its diagonal is
    /// ignored.
    pub fn from_table(table: &'a Table) -> Self {
        Self { source: Source::Table(table), reference_set: KendallUReferenceSet::Uniform }
    }

    /// Sets the null hypothesis.
    #[must_use]
    pub fn reference_set(mut self, reference_set: KendallUReferenceSet) -> Self {
        self.reference_set = reference_set;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two judges or objects, every judge is constant, a table is to be permuted or has not the
    /// same number of judges for all pairs, tied ranks are to be tossed for, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<KendallUDetails>> {
        let is_uniform = self.reference_set == KendallUReferenceSet::Uniform;
        let (shape, judges, objects) = match self.source {
            Source::Judges(judges) => {
                (of_judges(judges, is_uniform, &inference.settings().limits)?, judges.count() as u64, judges.n())
            }
            Source::Table(table) if is_uniform => {
                let (votes, judges) = votes_of(table)?;
                (Comparisons::of_coins(votes, judges, pairs_of(table.shape()[0])), judges, table.shape()[0])
            }
            Source::Table(_) => {
                return Err(Error::setting("reference-set", "a table of preferences has no rankings to permute"));
            }
        };
        let m = judges as f64;
        let u = shape.observed.net() as f64 / (pairs_of(objects) as f64 * m * (m - 1.0) / 2.0);
        // The least u is −1 over the largest odd number up to m.
        let odd = if judges % 2 == 1 { m } else { m - 1.0 };
        let details =
            KendallUDetails { judges, agreements: shape.observed.agreements, w: (odd * u + 1.0) / (odd + 1.0) };
        Ok(Outcome::new(format!("Kendall's agreement of {judges} judges"), objects, details)
            .with_statistic("u", u)
            .with_claim("the preferences agree more than by chance")
            .with_verdict(Test::new(&shape, Sides::Upper).run(inference)?))
    }
}

fn pairs_of(objects: usize) -> u64 {
    objects as u64 * (objects as u64 - 1) / 2
}

fn of_judges(judges: &Variables, is_uniform: bool, limits: &Limits) -> Result<Comparisons> {
    let ranks = Panel::new(judges)?.ranks()?;
    let rankings = ranks.blocks().iter().map(|ranks| Ranking::new(ranks)).collect::<Result<Vec<_>>>()?;
    let permuted = Comparisons::of_rankings(&rankings, limits)?;
    if !is_uniform {
        return Ok(permuted);
    }
    if let Some(tied) = rankings.iter().position(|ranking| ranking.ties().any()) {
        let name = &judges.names()[tied];
        return Err(Error::data(format!("{name} has tied ranks, which the uniform reference set does not allow")));
    }
    Ok(Comparisons::of_coins(permuted.observed, judges.count() as u64, pairs_of(judges.n())))
}

/// The votes in a table of preferences, and the number of judges.
fn votes_of(table: &Table) -> Result<(Votes, u64)> {
    let (k, columns) = table.two_way()?;
    if k != columns {
        return Err(Error::data(format!("a table of preferences must be square, but is {k} x {columns}")));
    }
    check::at_least(2, "objects", k)?;
    let counts = table.counts();
    let labels = &table.labels()[0];
    let mut votes = Votes::default();
    let judges = counts[1] + counts[k];
    for (row, column) in (0..k).flat_map(|row| (row + 1..k).map(move |column| (row, column))) {
        let one = counts[row * k + column];
        let other = counts[column * k + row];
        if one + other != judges {
            return Err(Error::data(format!(
                "{} judges compare {} with {}, but {judges} compare {} with {}",
                one + other,
                labels[row],
                labels[column],
                labels[0],
                labels[1]
            )));
        }
        votes.add(one, other);
    }
    check::at_least(2, "judges", judges.try_into().unwrap_or(usize::MAX))?;
    Ok((votes, judges))
}
