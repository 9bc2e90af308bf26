//! The values and the neighbours that a call names.

use permstat::spatial::{Transform, Weights};

use crate::prelude::*;

const COORDINATES: Role = Flag::column("coordinates", "Two columns of coordinates, in place of --neighbors").several();
const GEOGRAPHIC: Flag<bool> =
    Flag::switch("geographic", "The coordinates are longitude and latitude in degrees, and distances are in km");
const NEAREST: Flag<usize> =
    Flag::integer("nearest", "With --coordinates, the neighbours are this many nearest locations");
const WITHIN: Flag<f64> =
    Flag::number("within", "With --coordinates, the neighbours are the locations within this distance");
const LINKS: Flag<usize> = Flag::integer("links", "Widens the neighbours to all that are within this many links");

/// What columns of degrees are called.
const LONGITUDE: [&str; 4] = ["lon", "long", "lng", "longitude"];
const LATITUDE: [&str; 2] = ["lat", "latitude"];

pub(super) const MAP: &[&dyn Flags] = &[
    &Y.help("The value at each location; none may be missing"),
    &NEIGHBORS,
    &ID.help("The column with the ids of --neighbors, which also labels the rows [default: as its header says, or match in order]"),
    &COORDINATES,
    &GEOGRAPHIC,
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
    /// The weights are as given, before the `transform`.
    pub(super) fn read(call: &Call<'a>, transform: Option<Transform>) -> Result<Self> {
        let call = call.refusing_missing();
        let y = call.numbers(Y)?;
        let ids = call.location_labels()?;
        let weights = if call.has(COORDINATES) { from_coordinates(&call)? } else { call.neighbors()? };
        let wider = call.optional(LINKS)?.map(|links| weights.within_links(links, &call.limits())).transpose()?;
        if wider.is_none() && transform != Some(Transform::Binary) && weights.look_like_distances() {
            call.warn(
                "the values of --neighbors seem to be distances, but are used as weights, so that far neighbours count \
                 most; --transform binary ignores them",
            );
        }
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
    let is_geographic = call.get(GEOGRAPHIC)?;
    let names = points.names();
    let are_named =
        |longitude: usize| has_word(&names[longitude], &LONGITUDE) && has_word(&names[1 - longitude], &LATITUDE);
    if is_geographic && are_named(1) {
        let reason = format!("takes the longitude first with --geographic: {},{}", names[1], names[0]);
        return Err(Error::setting(COORDINATES.name, reason));
    }
    let could_be_degrees = x.iter().chain(y.iter()).all(|value| value.abs() <= 360.0);
    if !is_geographic && could_be_degrees && (are_named(0) || are_named(1)) {
        call.warn(format!(
            "{} and {} are taken as coordinates of a plane; if they are degrees of longitude and latitude, add --geographic",
            names[0], names[1]
        ));
    }
    let limits = &call.limits();
    match (call.optional(NEAREST)?, call.optional(WITHIN)?, is_geographic) {
        (Some(count), None, false) => Weights::nearest(&x, &y, count, limits),
        (Some(count), None, true) => Weights::nearest_on_globe(&x, &y, count, limits),
        (None, Some(distance), false) => Weights::within_distance(&x, &y, distance, limits),
        (None, Some(distance), true) => Weights::within_on_globe(&x, &y, distance, limits),
        _ => Err(Error::setting("coordinates", "needs one of --nearest and --within")),
    }
}

/// Whether a part of a column's `name` ends in one of `words`, as in `lon_dd` or `decimalLongitude`.
fn has_word(name: &str, words: &[&str]) -> bool {
    let name = name.to_lowercase();
    name.split(|c: char| !c.is_alphabetic()).any(|part| words.iter().any(|word| part.ends_with(word)))
}
