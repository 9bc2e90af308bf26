//! The values and the neighbours that a call names.

use permstat::spatial::Weights;

use crate::prelude::*;

const COORDINATES: Role =
    Flag::column("coordinates", "Two columns of planar coordinates, in place of --neighbors").several();
const NEAREST: Flag<usize> =
    Flag::integer("nearest", "With --coordinates, the neighbours are this many nearest locations");
const WITHIN: Flag<f64> =
    Flag::number("within", "With --coordinates, the neighbours are the locations within this distance");
const LINKS: Flag<usize> = Flag::integer("links", "Widens the neighbours to all that are within this many links");

pub(super) const MAP: &[&dyn Flags] = &[
    &Y.help("The value at each location; none may be missing"),
    &NEIGHBORS,
    &ID.help("The column with the ids of --neighbors, which also labels the rows [default: match in order]"),
    &COORDINATES,
    &NEAREST,
    &WITHIN,
    &LINKS,
];

pub(super) struct Map<'a> {
    pub(super) y: Variable<'a>,
    pub(super) ids: Option<Vec<String>>,
    pub(super) weights: Weights,
}

impl<'a> Map<'a> {
    pub(super) fn read(call: &Call<'a>) -> Result<Self> {
        let call = call.refusing_missing();
        let y = call.numbers(Y)?;
        let ids = call.has(ID).then(|| call.row_labels()).transpose()?;
        let weights = if call.has(COORDINATES) { from_coordinates(&call)? } else { call.neighbors(ids.as_deref())? };
        let wider = call.optional(LINKS)?.map(|links| weights.within_links(links, &call.limits())).transpose()?;
        Ok(Self { y, ids, weights: wider.unwrap_or(weights) })
    }
}

fn from_coordinates(call: &Call) -> Result<Weights> {
    let points = call.variables(COORDINATES)?;
    if points.count() != 2 {
        return Err(Error::setting("coordinates", "takes two columns"));
    }
    let x = points.column(0);
    let y = points.column(1);
    match (call.optional(NEAREST)?, call.optional(WITHIN)?) {
        (Some(count), None) => Weights::nearest(&x, &y, count, &call.limits()),
        (None, Some(distance)) => Weights::within_distance(&x, &y, distance, &call.limits()),
        _ => Err(Error::setting("coordinates", "needs one of --nearest and --within")),
    }
}
