//! Telling distances from weights. GeoDa writes distances into a GWT file, and ignores them when it reads one.

use super::Weights;

/// So many locations are looked at, and so many neighbours of each.
const MOST_LOCATIONS: usize = 500;
const MOST_NEIGHBORS: usize = 16;

/// The share by which two values that a file has rounded may differ.
const ROUNDING: f64 = 1e-3;

impl Weights {
    /// Whether the values seem to grow with distance, as weights do not.
    ///
    /// There are no coordinates to say so. But a near neighbour shares more neighbours with a location than a far one,
    /// and where all share all, distances still obey the triangle inequality, which their reciprocals break.
    #[doc(hidden)]
    pub fn look_like_distances(&self) -> bool {
        let sample = || (0..self.n()).step_by(self.n().div_ceil(MOST_LOCATIONS).max(1));
        let links = || sample().flat_map(|from| self.some_links(from).map(move |(to, value)| (from, to, value)));
        let (least, largest) = links()
            .fold((f64::INFINITY, 0.0), |(least, largest), (_, _, value)| (value.min(least), value.max(largest)));
        let is_mutual = |(from, to, value): (usize, usize, f64)| {
            self.value(to, from).is_none_or(|back| (back - value).abs() <= ROUNDING * value)
        };
        if largest <= least || !links().all(is_mutual) {
            return false;
        }

        let votes: Vec<i32> = sample().map(|location| self.vote(location)).filter(|&vote| vote != 0).collect();
        if !votes.is_empty() {
            // Two standard deviations of so many tosses of a coin.
            return f64::from(votes.iter().sum::<i32>()) >= 2.0 * (votes.len() as f64).sqrt();
        }
        let shortcuts = |(from, to, first): (usize, usize, f64)| {
            self.some_links(to).filter_map(move |(end, second)| Some(self.value(from, end)? / (first + second)))
        };
        // Values within a factor of 2 obey the inequality whatever they are.
        let longest = links().flat_map(shortcuts).reduce(f64::max);
        largest > 2.0 * least && longest.is_some_and(|ratio| ratio <= 1.0 + ROUNDING)
    }

    /// 1 if the larger values of a `location` mostly lead to the neighbours with which it shares less, and −1 if the
    /// smaller do.
    fn vote(&self, location: usize) -> i32 {
        let shared = |other: usize| {
            let around = self.neighbors(other).iter().map(|&third| third as usize);
            around.filter(|&third| third == location || self.value(location, third).is_some()).count()
        };
        // The share of the two neighbourhoods, each with its centre, that is common.
        let overlap = |other: usize| {
            let common = 1 + shared(other);
            common as f64 / (self.neighbors(location).len() + self.neighbors(other).len() + 2 - common) as f64
        };
        let links: Vec<(f64, f64)> = self.some_links(location).map(|(other, value)| (value, overlap(other))).collect();
        let pairs = links.iter().enumerate().flat_map(|(at, a)| links[..at].iter().map(move |b| (a, b)));
        pairs.map(|(a, b)| a.0.total_cmp(&b.0) as i32 * b.1.total_cmp(&a.1) as i32).sum::<i32>().signum()
    }

    /// A few links of a location, evenly spaced, with their values.
    fn some_links(&self, from: usize) -> impl Iterator<Item = (usize, f64)> {
        let links = self.neighbors(from).iter().zip(self.weights(from)).map(|(&to, &value)| (to as usize, value));
        links.step_by(self.neighbors(from).len().div_ceil(MOST_NEIGHBORS).max(1))
    }

    fn value(&self, from: usize, to: usize) -> Option<f64> {
        self.neighbors(from).binary_search(&(to as u32)).ok().map(|at| self.weights(from)[at])
    }
}

#[cfg(test)]
mod tests {
    use permstat_resample::Stream;

    use super::*;
    use crate::Limits;

    #[test]
    fn distances_are_told_from_weights_that_fall_with_them() {
        let mut stream = Stream::new(5, 0);
        let [x, y] = [(); 2].map(|()| (0..60).map(|_| stream.below(1 << 20) as f64 / 1e4).collect::<Vec<f64>>());
        let limits = Limits::default();
        for map in [
            Weights::nearest(&x, &y, 4, &limits).unwrap(),
            Weights::within_distance(&x, &y, 25.0, &limits).unwrap(),
            Weights::within_distance(&x, &y, 1000.0, &limits).unwrap(),
        ] {
            let with = |of_distance: fn(f64) -> f64| {
                let ends = (0..60).flat_map(|i| map.neighbors(i).iter().map(move |&j| (i, j as usize)));
                let links = ends.map(|(i, j)| (i, j, of_distance((x[i] - x[j]).hypot(y[i] - y[j]))));
                Weights::from_links(60, links.collect()).unwrap()
            };
            assert!(with(|distance| distance).look_like_distances());
            assert!(!with(|distance| 1.0 / distance).look_like_distances());
            assert!(!with(|distance| (-distance / 30.0).exp()).look_like_distances());
            assert!(!with(|_| 1.0).look_like_distances());
            assert!(!with(|distance| distance).transformed(crate::Transform::Row).look_like_distances());
        }
    }
}
