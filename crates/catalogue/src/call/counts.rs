//! Rows that stand for several observations.

use std::rc::Rc;

use permstat::{Error, Result};
use permstat_frames::{MAX_ROWS, Notation};

use super::Call;
use crate::declare::options::MAX_MEMORY;
use crate::declare::roles::COUNT;
use crate::declare::shared::METHOD;

/// No procedure that takes its observations singly holds fewer bytes for each: a value, a label or a second value, and
/// a copy of both.
const BYTES_PER_OBSERVATION: f64 = 32.0;

/// So many observations are taken whatever the limit, as the command's own buffers are.
const ALWAYS_TAKEN: u64 = 100_000;

/// To list more observations than this takes over a second.
const WORTH_TALLYING: u64 = 2_000_000;

impl Call<'_> {
    /// The [unexpanded](Self::unexpanded) call on the rows whose count is not 0, and those counts, if the observations are
    /// too many to list. A method that is named keeps its way of sampling, and so needs them listed.
    pub(crate) fn tallied(&self) -> Result<Option<(Self, Vec<u64>)>> {
        let call = self.unexpanded();
        let Some(mut counts) = call.counts()? else { return Ok(None) };
        let needs_list = !matches!(self.session.text(METHOD.name), None | Some("auto" | "asymptotic" | "none"));
        if needs_list || total(&counts) <= WORTH_TALLYING {
            return Ok(None);
        }
        // There is a count for each complete row. The others stay, to be counted as dropped.
        let frame = call.frame()?;
        let mut of_rows = counts.iter();
        let stays = |&row: &usize| !call.keeps(&frame, row) || of_rows.next() != Some(&0);
        let frame = frame.selected(&(0..frame.lines().len()).filter(stays).collect::<Vec<_>>())?;
        counts.retain(|&count| count > 0);
        Ok(Some((Self { matched: Some(Rc::new(frame)), ..call }, counts)))
    }

    /// The values of `--count`, if it was given. They go with the rows of the [unexpanded](Self::unexpanded) call.
    pub(crate) fn counts(&self) -> Result<Option<Vec<u64>>> {
        self.given(COUNT, |call, role| {
            call.with_column(role, |frame, column| {
                call.check_complete(frame, column)?;
                frame.parse(column, |row| call.keeps(frame, row), Notation::count, 0)
            })
        })
    }

    /// Repeats each of `items`, one per row, by its count.
    pub(super) fn expanded<T: Clone>(&self, items: Vec<T>) -> Result<Vec<T>> {
        match self.repeats()? {
            Some(counts) => self.repeated(items, &counts),
            None => Ok(items),
        }
    }

    /// How often each row is to stand, unless each stands once.
    pub(super) fn repeats(&self) -> Result<Option<Vec<u64>>> {
        if self.expands { self.counts() } else { Ok(None) }
    }

    /// Each of `items` as often as its count.
    pub(super) fn repeated<T: Clone>(&self, items: Vec<T>, counts: &[u64]) -> Result<Vec<T>> {
        let total = total(counts);
        let refuse = |limit: String| {
            Error::data(format!(
                "the counts add up to {total}, but this procedure needs each observation singly, and {limit}"
            ))
        };
        let needed = BYTES_PER_OBSERVATION * total as f64;
        let mut repeated = Vec::new();
        if total > MAX_ROWS as u64 {
            return Err(refuse(format!("its limit is {MAX_ROWS}")));
        } else if total > ALWAYS_TAKEN && self.optional(MAX_MEMORY)?.is_some_and(|most| needed > most) {
            return Err(refuse(format!("they take at least {:.0} MB, which is more than --max-memory", needed / 1e6)));
        } else if repeated.try_reserve_exact(total as usize).is_err() {
            return Err(refuse("they do not fit in memory".to_owned()));
        }
        for (item, &count) in items.into_iter().zip(counts) {
            repeated.extend(std::iter::repeat_n(item, count as usize));
        }
        Ok(repeated)
    }
}

fn total(counts: &[u64]) -> u64 {
    counts.iter().fold(0, |total, &count| total.saturating_add(count))
}
