//! Designs with one observation for each treatment in each block, of which pairs are the smallest.

use std::collections::HashSet;
use std::rc::Rc;

use permstat::{Error, Grouping, Groups, Result, check};
use permstat_frames::{Cell, Column, Frame, MILLISECONDS_PER_DAY, Moment, labels, quoted};

use super::scales::STAND_IN;
use super::view::Missing;
use super::{Call, Variable};
use crate::declare::roles::{BLOCK, COLUMNS, COUNT, GROUP, RATERS, Role, X, Y};

impl<'a> Call<'a> {
    /// Treatments and their [complete blocks](Self::complete_blocks): from `--y`, `--group` and `--block`, or from
    /// `--raters` or `--columns` with a row per block.
    pub(crate) fn block_design(&self) -> Result<(Groups<'static>, Grouping)> {
        if !self.has(RATERS) {
            let call = self.complete_blocks()?;
            return Ok((call.groups()?, call.blocks()?));
        }
        let wide = self.variables(RATERS)?;
        let cells = 0..wide.n() * wide.count();
        let treatments = Grouping::from_codes(cells.clone().map(|cell| cell % wide.count()).collect(), wide.names())?;
        let treatments = treatments.named("treatment");
        let treatments = match self.order_of(treatments.labels()) {
            Some(order) => treatments.in_order(&order)?,
            None => self.check_no_partial_order(&treatments, &[]).map(|()| treatments)?,
        };
        let blocks = Grouping::from_codes(cells.map(|cell| cell / wide.count()).collect(), 1..=wide.n())?;
        Ok((Groups::new(&wide.to_row_major(), &treatments)?.named("value").into_owned(), blocks.named("row")))
    }

    /// The same call without the blocks that lack a treatment, whose rows count as dropped. One that has a treatment twice
    /// stays, as do all if none is complete, for the procedure to refuse.
    pub(crate) fn complete_blocks(&self) -> Result<Self> {
        if self.missing != Missing::Drop {
            return Ok(self.clone());
        }
        let codes = |frame: &Frame, column: &Column| {
            labels::grouping(column.name(), self.cells(frame, column), None, frame.notation())
        };
        let treatments = self.with_column(GROUP, codes)?;
        let blocks =
            if self.has_lines_as_blocks() { self.unexpanded().lines()? } else { self.with_column(BLOCK, codes)? };
        let is_short = |mut own: Vec<usize>| {
            own.sort_unstable();
            own.len() < treatments.count() && own.is_sorted_by(|a, b| a < b)
        };
        let is_short: Vec<bool> = blocks.split(treatments.codes().iter().copied()).into_iter().map(is_short).collect();
        if !is_short.contains(&true) || !is_short.contains(&false) {
            return Ok(Self { has_complete_blocks: true, ..self.clone() });
        }

        let frame = self.frame()?;
        self.warn_of_absent_rows(&frame, &blocks, &is_short);
        // There is a code for each row that was complete.
        let mut codes = blocks.codes().iter();
        let stays = |&is_complete: &bool| is_complete && codes.next().is_some_and(|&block| !is_short[block]);
        let frame = Frame::clone(&frame).with_complete(frame.is_complete().iter().map(stays).collect());
        Ok(Self { matched: Some(Rc::new(frame)), has_complete_blocks: true, ..self.clone() })
    }

    /// One sample in `--y`; or pairs, from `--x` and `--y` or from the first and the second group within each block.
    pub(crate) fn sample_or_pairs(&self) -> Result<(Option<Variable<'a>>, Variable<'a>)> {
        let (mut first, mut second) = if self.has(GROUP) {
            let (call, treatments, places) = self.by_treatment(Some(2))?;
            let y = call.numbers(Y)?;
            let of = |at: usize| {
                let values = places.iter().map(|block| y[block[at]]).collect();
                Variable { name: treatments.labels()[at].clone(), values }
            };
            (of(0), of(1))
        } else if self.has(X) {
            (self.numbers(X)?, self.numbers(Y)?)
        } else {
            return Ok((None, self.numbers(Y)?));
        };

        let moment = self.moment_of(Y)?;
        if self.has(X) && self.moment_of(X)? != moment {
            return Err(Error::data(format!(
                "{} and {} have no differences: both must hold numbers, or dates, or times with their zones",
                quoted(&first.name),
                quoted(&second.name)
            )));
        }
        if moment.is_some() || self.session.extremes.get().has_infinity {
            self.keep_ties(first.values.to_mut(), second.values.to_mut(), moment.is_some());
        }
        Ok((Some(first), second))
    }

    /// The labels of `--y` for each treatment of `--group`, block by block. There may have to be a certain `count` of those.
    pub(crate) fn matched_ratings(&self, count: Option<usize>) -> Result<Vec<Grouping>> {
        let (call, treatments, places) = self.by_treatment(count)?;
        let ratings = call.ratings(&[Y])?;
        let [ratings] = &ratings[..] else { return Err(Error::setting(Y.name, "takes one column here")) };
        let of_treatment = |(at, label): (usize, &String)| {
            let codes = places.iter().map(|block| ratings.codes()[block[at]]).collect();
            Ok(Grouping::from_codes(codes, ratings.labels())?.named(label))
        };
        treatments.labels().iter().enumerate().map(of_treatment).collect()
    }

    /// The call on the complete blocks, its treatments, and for each block the place of its observation of each.
    fn by_treatment(&self, count: Option<usize>) -> Result<(Self, Grouping, Vec<Vec<usize>>)> {
        if let Some(role) = [X, COUNT].into_iter().find(|&role| self.has(role)) {
            return Err(Error::setting(
                role.name,
                "does not go with --group, where a row is one measurement of a subject",
            ));
        }
        let call = self.complete_blocks()?;
        let treatments = call.grouping(GROUP)?;
        check::exactly(count.unwrap_or(treatments.count()), "groups", treatments.count())?;
        let places = treatments.places_in_blocks(&call.blocks()?)?;
        Ok((call, treatments, places))
    }

    /// Only the differences of pairs count. Those of times, and of infinities, must tie although their terms differ, so
    /// each such pair becomes its difference and 0.
    fn keep_ties(&self, first: &mut [f64], second: &mut [f64], are_days: bool) {
        for (first, second) in first.iter_mut().zip(second) {
            let difference = *first - *second;
            if are_days {
                *first = (difference * MILLISECONDS_PER_DAY).round() / MILLISECONDS_PER_DAY;
                *second = 0.0;
            } else if self.is_infinite(*first) || self.is_infinite(*second) {
                if difference == 0.0 {
                    self.warn("a pair with the same infinity on both sides counts as a difference of 0");
                }
                *first = difference.clamp(-STAND_IN, STAND_IN);
                *second = 0.0;
            }
        }
    }

    /// The kind of date in the column of a role, if it holds dates.
    fn moment_of(&self, role: Role) -> Result<Option<Moment>> {
        // `with_column` would count the dropped rows anew, without those of incomplete blocks.
        let frame = self.frame()?;
        let part = frame.part(role.name);
        Ok(frame.columns(role.name).first().and_then(|column| part.moment_of(column, |row| self.keeps(part, row))))
    }

    fn blocks(&self) -> Result<Grouping> {
        if self.has_lines_as_blocks() { self.lines() } else { self.grouping(BLOCK) }
    }

    fn has_lines_as_blocks(&self) -> bool {
        self.has(COLUMNS) && !self.has(BLOCK)
    }

    /// The line of the file that each observation comes from.
    fn lines(&self) -> Result<Grouping> {
        let frame = self.frame()?;
        let lines = frame.lines().iter().enumerate().filter(|&(row, _)| self.keeps(&frame, row)).map(|(_, line)| line);
        Ok(Grouping::from_labels(self.expanded(lines.collect())?).named("line"))
    }

    /// A block that `is_short` without a missing value to explain it may have a misspelt label.
    fn warn_of_absent_rows(&self, frame: &Frame, blocks: &Grouping, is_short: &[bool]) {
        let columns = frame.columns(BLOCK.name);
        let cells = columns.iter().flat_map(|column| column.cells().zip(frame.is_complete()));
        let explained: HashSet<_> =
            cells.filter(|(_, is_complete)| !**is_complete).map(|(cell, _)| Cell::spelt(cell)).collect();
        let short = blocks.labels().iter().zip(is_short).filter(|&(_, &is_short)| is_short).map(|(label, _)| label);
        let absent: Vec<&String> = short.filter(|label| !explained.contains(label.as_str())).collect();
        let Some(first) = absent.first() else { return };
        let block = format!("{} {}", blocks.name(), quoted(first));
        self.warn(match absent.len() - 1 {
            0 => format!("{block} lacks a treatment, and was left out"),
            more => format!("{block} and {more} more lack a treatment, and were left out"),
        });
    }
}
