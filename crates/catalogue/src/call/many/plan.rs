//! Whether a call is repeated, and the columns of each of its tests.

use std::collections::HashSet;

use permstat::{Error, Result};
use permstat_frames::{Column, Frame, Pick, quoted};

use crate::Procedure;
use crate::call::Call;
use crate::declare::roles::{BY, DISTANCES, Role, TABLE, X, Y};
use crate::declare::shared::ADJUST;
use crate::declare::{Flags, Repeats};

/// Which columns differ between the tests of one subgroup.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Plan {
    /// None: it has one test.
    Same,
    /// Each `--y`.
    Responses,
    /// Each `--x` with each `--y`.
    Crossed,
    /// Each pair of `--x`.
    Pairs,
}

impl Call<'_> {
    /// Whether the call asks for several tests of a `procedure`. Only one that has a list of columns is read to find out.
    pub(crate) fn is_repeated(&self, procedure: &Procedure) -> Result<bool> {
        let repeats = procedure.repeats;
        if !repeats.over_subgroups {
            return Ok(false);
        }
        let obstacle = repeats.unless.iter().chain([&TABLE.name]).find(|flag| self.session.text(flag).is_some());
        let may_be_list = |role: Role| {
            repeats.is_over(role.name) && self.session.text(role.name).is_some_and(|list| list.contains([',', ':']))
        };
        let is_repeated = match obstacle {
            Some(flag) if self.has(BY) => return Err(Error::setting(BY.name, format!("does not go with --{flag}"))),
            Some(_) => false,
            None => self.has(BY) || ((may_be_list(X) || may_be_list(Y)) && self.plan(repeats)? != Plan::Same),
        };
        let adjusts_own_rows = || procedure.flags.specs().iter().any(|spec| spec.name == ADJUST.name);
        if !is_repeated && self.has(ADJUST) && !adjusts_own_rows() {
            return Err(Error::setting(ADJUST.name, "applies only to several tests, as of --by"));
        }
        Ok(is_repeated)
    }

    /// For each test of a subgroup, the column of the `frame` that stands for `--y` and then that for `--x`, as far as
    /// they vary. There is one test at least.
    pub(super) fn picks(&self, repeats: Repeats, frame: &Frame) -> Result<Vec<Vec<Pick>>> {
        let pick = |role: Role, from: Role, place: usize| Pick { role: role.name, from: from.name, place };
        let picks: Vec<Vec<Pick>> = match self.plan(repeats)? {
            Plan::Same => vec![Vec::new()],
            Plan::Responses => self.free_places(frame, Y, &[Y]).into_iter().map(|y| vec![pick(Y, Y, y)]).collect(),
            Plan::Pairs => {
                let xs = self.free_places(frame, X, &[X]);
                self.check_room_for(xs.len().saturating_mul(xs.len()) / 2)?;
                let pairs = xs.iter().enumerate().flat_map(|(at, &x)| xs[at + 1..].iter().map(move |&y| (x, y)));
                pairs.map(|(x, y)| vec![pick(Y, X, y), pick(X, X, x)]).collect()
            }
            Plan::Crossed => {
                self.crossed_pairs(frame)?.into_iter().map(|(x, y)| vec![pick(Y, Y, y), pick(X, X, x)]).collect()
            }
        };
        if picks.is_empty() {
            return Err(Error::setting(
                if self.has(Y) { Y.name } else { X.name },
                "has too few columns without another role",
            ));
        }
        Ok(picks)
    }

    fn plan(&self, repeats: Repeats) -> Result<Plan> {
        if self.has(DISTANCES) {
            return Ok(Plan::Same);
        }
        let frame = self.frame()?;
        Ok(match (frame.columns(X.name).len(), frame.columns(Y.name).len()) {
            (2.., 0) if repeats.over_pairs => Plan::Pairs,
            (2.., _) if repeats.over_pairs && repeats.over_responses => Plan::Crossed,
            (_, 2..) if repeats.over_responses => Plan::Responses,
            _ => Plan::Same,
        })
    }

    /// The places of each `--x` and each `--y` that is another column.
    fn crossed_pairs(&self, frame: &Frame) -> Result<Vec<(usize, usize)>> {
        let xs = self.free_places(frame, X, &[X, Y]);
        let ys = self.free_places(frame, Y, &[X, Y]);
        self.check_room_for(xs.len().saturating_mul(ys.len()))?;
        let x_columns = frame.columns(X.name);
        let y_columns = frame.columns(Y.name);
        let all = xs.iter().flat_map(|&x| ys.iter().map(move |&y| (x, y)));
        let pairs: Vec<_> = all.filter(|&(x, y)| x_columns[x].name() != y_columns[y].name()).collect();
        // Each column that is on both sides has lost one pair, and any two of them meet twice.
        if xs.len() * ys.len() - pairs.len() > 1 {
            self.warn(
                "some pairs are tested both ways round, and count twice in the adjustment; --x alone gives each once",
            );
        }
        Ok(pairs)
    }

    /// The places of the columns of a `role` that serve none but the `varied` roles. A range easily takes in the groups.
    fn free_places(&self, frame: &Frame, role: Role, varied: &[Role]) -> Vec<usize> {
        let others = self.roles().into_iter().filter(|(name, _)| varied.iter().all(|role| role.name != *name));
        let taken: HashSet<&str> = others.flat_map(|(name, _)| frame.columns(name)).map(Column::name).collect();
        let mut places = Vec::new();
        for (place, column) in frame.columns(role.name).into_iter().enumerate() {
            if taken.contains(column.name()) {
                let name = quoted(column.name());
                self.note(format!("{name} has another role, and was left out of --{}", role.name));
            } else {
                places.push(place);
            }
        }
        places
    }
}
