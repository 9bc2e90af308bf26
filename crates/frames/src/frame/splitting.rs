//! A frame in parts: the rows of each subgroup, and one column of a role that has several.

use std::collections::HashMap;

use permstat_core::Result;

use super::Frame;
use super::columns::Roles;
use crate::{Column, Notation, Remarks};

/// One column for a role.
#[derive(Debug, Clone, Copy)]
pub struct Pick {
    /// The role that gets it.
    pub role: &'static str,
    /// The role that has it, which may be the same.
    pub from: &'static str,
    /// Its place among the columns of that.
    pub place: usize,
}

impl Frame<'_> {
    /// A frame for each of the `parts`, which list their rows. The time is that of the rows, however many the parts.
    pub fn split(&self, parts: &[Vec<usize>]) -> Result<Vec<Frame<'_>>> {
        let by_column = self.columns.iter().map(|column| column.split(parts).map(Vec::into_iter));
        let mut by_column = by_column.collect::<Result<Vec<_>>>()?;
        let mut beside = self.beside.as_ref().map(|beside| beside.split(parts)).transpose()?.into_iter().flatten();
        let of_part = |rows: &Vec<usize>| Frame {
            columns: by_column.iter_mut().filter_map(Iterator::next).collect(),
            beside: beside.next().map(Box::new),
            ..self.in_rows(rows)
        };
        Ok(parts.iter().map(of_part).collect())
    }

    /// The column of a `pick`, which must be there.
    pub fn picked(&self, pick: &Pick) -> &Column<'_> {
        let part = self.part(pick.from);
        &part.columns[part.places_of(pick.from)[pick.place]]
    }

    /// The columns of all roles, some more than once, and how each is written. A first column that is only a key is
    /// not among them.
    pub fn variables(&self) -> impl Iterator<Item = (&Column<'_>, &Notation)> {
        [self].into_iter().chain(self.beside.as_deref()).flat_map(|part| {
            let places = part.roles.iter().filter(|(role, _)| *role != Self::FIRST).flat_map(|(_, places)| places);
            places.map(|&place| (&part.columns[place], &part.notation))
        })
    }

    /// The same rows without the role `left_out`, where each role of the `picks` has only that column. Nothing is
    /// copied. The rows that are complete are found anew, and doubts go to these `remarks`.
    pub fn narrowed(&self, picks: &[Pick], left_out: &str, remarks: &Remarks) -> Frame<'_> {
        let mut sources: Vec<usize> = Vec::new();
        let mut roles = Roles::new();
        // A column that serves several roles stays one.
        let mut places = HashMap::new();
        let mut place_of = |source: usize| {
            *places.entry(source).or_insert_with(|| {
                sources.push(source);
                sources.len() - 1
            })
        };
        let is_whole = |role: &str| role != left_out && picks.iter().all(|pick| pick.role != role);
        for (role, own) in self.roles.iter().filter(|(role, _)| is_whole(role)) {
            roles.push((role, own.iter().copied().map(&mut place_of).collect()));
        }
        for pick in picks {
            roles.extend(self.places_of(pick.from).get(pick.place).map(|&source| (pick.role, vec![place_of(source)])));
        }
        let columns: Vec<Column> = sources.iter().map(|&source| self.columns[source].borrowed()).collect();
        let beside = self.beside.as_ref().map(|beside| Box::new(beside.narrowed(picks, left_out, remarks)));
        let mut is_complete = self.is_complete_in(&columns);
        for (own, &other) in is_complete.iter_mut().zip(beside.iter().flat_map(|beside| &beside.is_complete)) {
            *own &= other;
        }
        let frame = Frame {
            origin: self.origin.clone(),
            notation: self.notation.clone(),
            columns,
            roles,
            lines: self.lines.clone(),
            is_complete: vec![true; is_complete.len()],
            is_chosen: self.is_chosen.clone(),
            places: self.places.clone(),
            beside,
            remarks: remarks.clone(),
        };
        frame.with_complete(is_complete)
    }

    /// The places of the columns of a `role` in this source alone.
    fn places_of(&self, role: &str) -> &[usize] {
        self.roles.iter().find(|(name, _)| *name == role).map_or(&[], |(_, places)| places)
    }
}
