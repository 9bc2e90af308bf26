//! The links of each location, held row by row.

use permstat_core::{Cost, check};

use crate::{Error, Limits, Result};

pub(super) const BYTES_PER_LINK: f64 = 32.0;

/// How the weights are rescaled before use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Transform {
    /// Each location's weights are divided by their sum.
    Row,
    /// Every weight is 1.
    Binary,
    /// The weights stay as they are.
    None,
}

permstat_core::named!(Transform, "transform", { Row => "row", Binary => "binary", None => "none" });

/// Positive weights from each of n locations to its neighbours. They need not be symmetric, and a location may have
/// no neighbours: an *island*. Links from a location to itself are dropped, and counted.
///
/// ```
/// use permstat_spatial::{Limits, Weights};
///
/// let path = Weights::from_neighbors([vec![1], vec![0, 2], vec![1], vec![]])?;
/// assert_eq!(path.islands(), 1);
/// assert_eq!(path.within_links(2, &Limits::default())?.neighbors(0), [1, 2]);
/// # Ok::<(), permstat_spatial::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Weights {
    /// Where each location's links start, and last their number.
    starts: Vec<usize>,
    neighbors: Vec<u32>,
    values: Vec<f64>,
    self_links: usize,
    /// The number of locations whose nearest neighbours were chosen among equally distant ones.
    pub(crate) tied_locations: usize,
    /// Whether a file numbered its locations in another order than that of its records, by which they are placed.
    pub(crate) is_renumbered: bool,
}

/// Weights are equal whatever led to their links.
impl PartialEq for Weights {
    fn eq(&self, other: &Self) -> bool {
        self.starts == other.starts
            && self.neighbors == other.neighbors
            && self.values == other.values
            && self.self_links == other.self_links
    }
}

impl Weights {
    /// From each location's neighbours, numbered from 0, with weight 1.
    ///
    /// # Errors
    /// A neighbour is not a location, or is listed twice.
    pub fn from_neighbors(lists: impl IntoIterator<Item = impl AsRef<[usize]>>) -> Result<Self> {
        let mut n = 0;
        let mut links = Vec::new();
        for list in lists {
            links.extend(list.as_ref().iter().map(|&neighbor| (n, neighbor, 1.0)));
            n += 1;
        }
        Self::from_links(n, links)
    }

    /// From links (from, to, weight) among `n` locations, in any order. A weight of 0 is no link.
    ///
    /// # Errors
    /// An end is not a location, a weight is negative or not finite, or a link is listed twice.
    pub fn from_links(n: usize, mut links: Vec<(usize, usize, f64)>) -> Result<Self> {
        check_size(n as f64, links.len() as f64, &Limits::default().max_memory(f64::INFINITY))?;
        let fault = |(from, to, _): (usize, usize, f64), fault: &str| {
            Err(Error::data(format!("the link from location {from} to {to} {fault}")))
        };
        if let Some(&link) = links.iter().find(|&&(from, to, _)| from.max(to) >= n) {
            return fault(link, &format!("leaves the {n} locations, which are numbered from 0"));
        } else if let Some(&link) = links.iter().find(|(_, _, weight)| !(0.0..f64::INFINITY).contains(weight)) {
            return fault(link, &format!("has the weight {}", link.2));
        }
        links.sort_unstable_by_key(|&(from, to, _)| (from, to));
        if let Some(pair) = links.windows(2).find(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1)) {
            return fault(pair[0], "is listed twice");
        }
        let mut rest = links.iter().peekable();
        Ok(Self::from_rows(n, |location, row| {
            row.extend(
                std::iter::from_fn(|| rest.next_if(|link| link.0 == location))
                    .map(|&(_, to, weight)| (to as u32, weight)),
            );
        }))
    }

    /// The locations that are within `links` steps of each, with weight 1.
    ///
    /// # Errors
    /// The result is beyond the limits.
    pub fn within_links(&self, links: usize, limits: &Limits) -> Result<Self> {
        let meter = limits.admit("finding further neighbours", Cost::new(0.0, 0.0))?;
        let mut seen_from = vec![usize::MAX; self.n()];
        let mut total = 0.0;
        let mut state = Ok(());
        let reached = Self::from_rows(self.n(), |origin, row| {
            let mut frontier = vec![origin as u32];
            let mut steps = 0.0;
            seen_from[origin] = origin;
            for _ in (0..links).take(if state.is_ok() { self.n() } else { 0 }) {
                let onward =
                    frontier.iter().flat_map(|&location| self.neighbors(location as usize)).inspect(|_| steps += 5.0);
                frontier = onward
                    .copied()
                    .filter(|&next| std::mem::replace(&mut seen_from[next as usize], origin) != origin)
                    .collect();
                row.extend(frontier.iter().map(|&neighbor| (neighbor, 1.0)));
                if frontier.is_empty() {
                    break;
                }
            }
            total += row.len() as f64;
            state = state.clone().and_then(|()| meter.advance(steps)).and_then(|()| meter.hold(BYTES_PER_LINK * total));
        });
        state.map(|()| Self {
            self_links: self.self_links,
            tied_locations: self.tied_locations,
            is_renumbered: self.is_renumbered,
            ..reached
        })
    }

    /// The links among some `locations` alone, which are numbered anew in the order given.
    ///
    /// # Errors
    /// There is none, or one is not a location or is listed twice.
    ///
    /// ```
    /// use permstat_spatial::Weights;
    ///
    /// let path = Weights::from_neighbors([vec![1], vec![0, 2], vec![1]])?;
    /// assert_eq!(path.among(&[1, 2])?.neighbors(0), [1]);
    /// # Ok::<(), permstat_spatial::Error>(())
    /// ```
    pub fn among(&self, locations: &[usize]) -> Result<Self> {
        check::at_least(1, "locations", locations.len())?;
        let mut places = vec![None; self.n()];
        for (place, &location) in (0u32..).zip(locations) {
            match places.get_mut(location) {
                Some(unset @ None) => *unset = Some(place),
                _ => return Err(Error::data(format!("{location} is not a location, or is listed twice"))),
            }
        }
        let among = Self::from_rows(locations.len(), |place, row| {
            let links = self.neighbors(locations[place]).iter().zip(self.weights(locations[place]));
            row.extend(links.filter_map(|(&neighbor, &weight)| Some((places[neighbor as usize]?, weight))));
        });
        Ok(Self { is_renumbered: self.is_renumbered, ..among })
    }

    /// The weights after a `transform`.
    #[must_use]
    pub fn transformed(&self, transform: Transform) -> Self {
        let values = (0..self.n()).flat_map(|location| self.transformed_row(location, transform, 0.0)).collect();
        Self { starts: self.starts.clone(), neighbors: self.neighbors.clone(), values, ..*self }
    }

    /// The number of locations.
    pub fn n(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of links, each direction counting once.
    pub fn links(&self) -> usize {
        self.neighbors.len()
    }

    /// The neighbours of a location, ascending; none if there is no such location.
    pub fn neighbors(&self, location: usize) -> &[u32] {
        &self.neighbors[self.span(location)]
    }

    /// Their weights.
    pub fn weights(&self, location: usize) -> &[f64] {
        &self.values[self.span(location)]
    }

    /// The number of locations without neighbours.
    pub fn islands(&self) -> usize {
        self.starts.windows(2).filter(|span| span[0] == span[1]).count()
    }

    /// The number of links from a location to itself that were dropped.
    pub fn self_links(&self) -> usize {
        self.self_links
    }

    /// One location's weights after a `transform`, where it has the weight `own` on itself.
    pub(crate) fn transformed_row(&self, location: usize, transform: Transform, own: f64) -> impl Iterator<Item = f64> {
        let weights = self.weights(location);
        let divisor = if transform == Transform::Row { own + weights.iter().sum::<f64>() } else { 1.0 };
        weights.iter().map(move |weight| if transform == Transform::Binary { 1.0 } else { weight / divisor })
    }

    /// (W + W′)/2.
    pub(crate) fn symmetrized(&self) -> Self {
        let mut starts = vec![0; self.n() + 2];
        self.neighbors.iter().for_each(|&to| starts[to as usize + 2] += 1);
        (2..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
        // Filling a location's place moves its start, one entry on, up to that of the next.
        let mut incoming = vec![(0u32, 0.0); self.links()];
        for from in 0..self.n() {
            for (&to, &weight) in self.neighbors(from).iter().zip(self.weights(from)) {
                incoming[starts[to as usize + 1]] = (from as u32, weight);
                starts[to as usize + 1] += 1;
            }
        }
        Self::from_rows(self.n(), |location, row| {
            let outgoing = self.neighbors(location).iter().copied().zip(self.weights(location).iter().copied());
            row.extend(
                outgoing
                    .chain(incoming[starts[location]..starts[location + 1]].iter().copied())
                    .map(|(other, weight)| (other, weight / 2.0)),
            );
        })
    }

    /// `fill` lists the links of each location in turn. Repeats add up.
    pub(super) fn from_rows(n: usize, mut fill: impl FnMut(usize, &mut Vec<(u32, f64)>)) -> Self {
        let mut weights = Self {
            starts: vec![0],
            neighbors: Vec::new(),
            values: Vec::new(),
            self_links: 0,
            tied_locations: 0,
            is_renumbered: false,
        };
        let mut row = Vec::new();
        for location in 0..n {
            row.clear();
            fill(location, &mut row);
            row.sort_unstable_by_key(|&(neighbor, _)| neighbor);
            for repeats in row.chunk_by(|a, b| a.0 == b.0) {
                let neighbor = repeats[0].0;
                let weight = repeats.iter().map(|&(_, weight)| weight).sum::<f64>();
                if neighbor as usize == location {
                    weights.self_links += 1;
                } else if weight > 0.0 {
                    weights.neighbors.push(neighbor);
                    weights.values.push(weight);
                }
            }
            weights.starts.push(weights.links());
        }
        weights
    }

    fn span(&self, location: usize) -> std::ops::Range<usize> {
        if location < self.n() { self.starts[location]..self.starts[location + 1] } else { 0..0 }
    }
}

pub(super) fn check_size(locations: f64, links: f64, limits: &Limits) -> Result<()> {
    check::at_least(1, "locations", locations as usize)?;
    if locations > f64::from(u32::MAX) {
        return Err(Error::data(format!("a map has at most {} locations", u32::MAX)));
    }
    limits.admit("holding the links", Cost::new(0.0, 8.0 * locations + BYTES_PER_LINK * links)).map(drop)
}
