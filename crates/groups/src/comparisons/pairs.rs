//! The family of pairs that a multiple comparison covers.

use permstat_core::{Groups, Result, check};
use permstat_exact::group_sums::Family;
use permstat_null::{Inference, Row, Sides};

/// All pairs of `groups`, or those with the `control`, in the direction that `inference` asks for.
pub(super) fn family(groups: &Groups, control: Option<&str>, sides: Sides, inference: &Inference) -> Result<Family> {
    check::at_least(2, "groups", groups.count())?;
    let control = control.map(|label| groups.grouping().find("control", label)).transpose()?;
    Family::new(groups.sizes(), control, sides.alternative(inference)?)
}

/// The row of the later group of a pair against the earlier.
pub(super) fn row<D>(groups: &Groups, (earlier, later): (usize, usize), details: D) -> Row<D> {
    Row::pair(&groups.labels()[earlier], &groups.labels()[later], details)
}

/// The alternative in words.
pub(super) fn claim(groups: &Groups, family: &Family) -> String {
    let relation = family.alternative().choose("differs in B from", "is higher in B than in", "is lower in B than in");
    format!("in a row B vs A, {} {relation} A", groups.name())
}
