//! Whether a call is repeated, and the columns of each of its tests.

use permstat::{Error, Result};
use permstat_frames::Pick;

use crate::Procedure;
use crate::call::Call;
use crate::declare::Flags;
use crate::declare::roles::{BY, DISTANCES, Role, TABLE, X, Y};
use crate::declare::shared::ADJUST;

/// Which columns differ between the tests of one subgroup.
#[derive(Debug)]
pub(super) enum Plan {
    /// None: it has one test.
    Same,
    /// Each of so many `--y`.
    Responses(usize),
    /// Each `--x` with each `--y` that is another column, by their places.
    Crossed(Vec<(usize, usize)>),
    /// Each pair of so many `--x`.
    Pairs(usize),
}

impl Plan {
    /// The number of tests.
    pub(super) fn count(&self) -> usize {
        match *self {
            Self::Same => 1,
            Self::Responses(count) => count,
            Self::Crossed(ref pairs) => pairs.len(),
            Self::Pairs(count) => count * (count - 1) / 2,
        }
    }

    /// For each test, the column that stands for `--y`, and then that for `--x`, as far as they vary.
    pub(super) fn picks(&self) -> Vec<Vec<Pick>> {
        let pick = |role: Role, from: Role, place| Pick { role: role.name, from: from.name, place };
        match *self {
            Self::Same => vec![Vec::new()],
            Self::Responses(count) => (0..count).map(|y| vec![pick(Y, Y, y)]).collect(),
            Self::Crossed(ref pairs) => pairs.iter().map(|&(x, y)| vec![pick(Y, Y, y), pick(X, X, x)]).collect(),
            Self::Pairs(count) => {
                let pairs = (0..count).flat_map(|x| (x + 1..count).map(move |y| (x, y)));
                pairs.map(|(x, y)| vec![pick(Y, X, y), pick(X, X, x)]).collect()
            }
        }
    }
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
            None => {
                self.has(BY) || ((may_be_list(X) || may_be_list(Y)) && !matches!(self.plan(procedure)?, Plan::Same))
            }
        };
        let adjusts_own_rows = || procedure.flags.specs().iter().any(|spec| spec.name == ADJUST.name);
        if !is_repeated && self.has(ADJUST) && !adjusts_own_rows() {
            return Err(Error::setting(ADJUST.name, "applies only to several tests, as of --by"));
        }
        Ok(is_repeated)
    }

    pub(super) fn plan(&self, procedure: &Procedure) -> Result<Plan> {
        if self.has(DISTANCES) {
            return Ok(Plan::Same);
        }
        let frame = self.frame()?;
        let xs = frame.columns(X.name);
        let ys = frame.columns(Y.name);
        let varies = |role: Role, count: usize| procedure.repeats.is_over(role.name) && count > 1;
        Ok(match (varies(X, xs.len()), varies(Y, ys.len())) {
            (false, false) => Plan::Same,
            (false, true) => Plan::Responses(ys.len()),
            (true, _) if ys.is_empty() => Plan::Pairs(xs.len()),
            (true, _) => {
                self.check_room_for(xs.len().saturating_mul(ys.len()))?;
                let pairs = (0..xs.len()).flat_map(|x| (0..ys.len()).map(move |y| (x, y)));
                Plan::Crossed(pairs.filter(|&(x, y)| !std::ptr::eq(xs[x], ys[y])).collect())
            }
        })
    }
}
