//! The categories in which several raters put the same objects.

use permstat_core::{Error, Grouping, Result, Table, check};
use permstat_null::{Outcome, Record};

/// The forms in which ratings are given.
#[derive(Debug, Clone, Copy)]
pub(super) enum Source<'a> {
    Table(&'a Table),
    Raters(&'a [Grouping], Option<&'a [u64]>),
}

/// Patterns of ratings with their counts, so that a table is never expanded.
pub(super) struct Ratings<'a> {
    source: Source<'a>,
    pub(super) categories: Vec<String>,
    /// For each rater, the category in each pattern.
    pub(super) codes: Vec<Vec<usize>>,
    pub(super) counts: Vec<u64>,
    pub(super) n: u64,
}

impl<'a> Ratings<'a> {
    pub(super) fn new(source: Source<'a>) -> Result<Self> {
        let (categories, codes, counts) = match source {
            Source::Table(table) => (table.labels()[0].clone(), cell_codes(table)?, table.counts().to_vec()),
            Source::Raters(raters, counts) => {
                check::at_least(2, "raters", raters.len())?;
                let (categories, codes) = pooled(raters)?;
                (categories, codes, counts_of(raters[0].n(), counts)?)
            }
        };
        check::at_least(2, "raters", codes.len())?;
        let n = counts.iter().sum();
        check::at_least(1, "objects", usize::from(n > 0))?;
        Ok(Self { source, categories, codes, counts, n })
    }

    /// The share of the objects that each rater puts in each category.
    pub(super) fn shares(&self) -> Vec<Vec<f64>> {
        let of_rater = |codes: &Vec<usize>| {
            let mut uses = vec![0; self.categories.len()];
            codes.iter().zip(&self.counts).for_each(|(&code, count)| uses[code] += count);
            uses.into_iter().map(|uses| uses as f64 / self.n as f64).collect()
        };
        self.codes.iter().map(of_rater).collect()
    }

    /// The start of the result of a `measure`, with the table if there is one to show.
    pub(super) fn outcome<D: Record>(&self, measure: &str, details: D) -> Outcome<D> {
        let titled = |details| Outcome::new(format!("{measure} of {} raters", self.codes.len()), self.n, details);
        match self.source {
            Source::Table(table) if self.codes.len() == 2 => titled(details).with_table(table),
            Source::Raters([first, second], _) => {
                Outcome::new(format!("{measure} of {} and {}", first.name(), second.name()), self.n, details)
            }
            _ => titled(details),
        }
    }
}

/// The error for ratings that cannot disagree.
pub(super) fn one_category() -> Error {
    Error::data("all ratings are in one category, so agreement beyond chance is undefined")
}

/// The `counts` of so many `rows`, or 1 for each.
pub(super) fn counts_of(rows: usize, counts: Option<&[u64]>) -> Result<Vec<u64>> {
    let counts = counts.map_or_else(|| vec![1; rows], <[u64]>::to_vec);
    check::same_length(("each column", rows), ("the count", counts.len()))?;
    if counts.iter().map(|&count| u128::from(count)).sum::<u128>() > 1 << 53 {
        return Err(Error::data("the counts add up to more than 2^53"));
    }
    Ok(counts)
}

fn cell_codes(table: &Table) -> Result<Vec<Vec<usize>>> {
    let shape = table.shape();
    let cells = 0..table.counts().len();
    if shape.iter().any(|&size| size != shape[0]) {
        let sizes: Vec<String> = shape.iter().map(usize::to_string).collect();
        return Err(Error::data(format!("the table must be square, but is {}", sizes.join(" x "))));
    }
    let strides = (0..shape.len() as u32).rev().map(|later| shape[0].pow(later));
    Ok(strides.map(|stride| cells.clone().map(|cell| cell / stride % shape[0]).collect()).collect())
}

/// The labels of all raters together, and their codes in that list.
fn pooled(raters: &[Grouping]) -> Result<(Vec<String>, Vec<Vec<usize>>)> {
    let first = &raters[0];
    for rater in raters {
        check::same_length((first.name(), first.n()), (rater.name(), rater.n()))?;
    }
    if raters.iter().all(|rater| rater.labels() == first.labels()) {
        return Ok((first.labels().to_vec(), raters.iter().map(|rater| rater.codes().to_vec()).collect()));
    }
    let all = Grouping::from_labels(raters.iter().flat_map(Grouping::labels));
    let mut positions = all.codes().iter().copied();
    let recoded = |rater: &Grouping| {
        let own: Vec<usize> = positions.by_ref().take(rater.count()).collect();
        rater.codes().iter().map(|&code| own[code]).collect()
    };
    Ok((all.labels().to_vec(), raters.iter().map(recoded).collect()))
}
