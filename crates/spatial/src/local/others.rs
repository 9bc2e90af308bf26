//! What a location sees of the other n − 1: the values Lᵢⱼ that its neighbours are drawn from.

use permstat_moments::PowerSums;

use crate::map::{Index, Map};

/// For Geary's index L is (zᵢ − zⱼ)². For the others it is zⱼ, of which their statistics are linear functions.
pub(super) struct Others<'a> {
    pub(super) map: &'a Map<'a>,
    all: PowerSums,
    /// With u = z² less its mean: Σu², Σuz, Σu³, Σu²z and Σuz².
    mixed: [f64; 5],
}

impl<'a> Others<'a> {
    pub(super) fn new(map: &'a Map<'a>) -> Self {
        let add = |sums: [f64; 5], &z: &f64| {
            let u = z * z - map.squares / map.n();
            let terms = [u * u, u * z, u * u * u, u * u * z, u * z * z];
            std::array::from_fn(|at| sums[at] + terms[at])
        };
        Self { map, all: PowerSums::of(&map.z), mixed: map.z.iter().fold([0.0; 5], add) }
    }

    pub(super) fn all(&self) -> &PowerSums {
        &self.all
    }

    pub(super) fn is_squared(&self) -> bool {
        self.map.request.index == Index::Geary
    }

    pub(super) fn value(&self, location: usize, other: usize) -> f64 {
        if self.is_squared() { (self.map.z[other] - self.map.z[location]).powi(2) } else { self.map.z[other] }
    }

    /// The first three power sums of L over the other locations, in constant time for all but an outlier or two.
    pub(super) fn sums(&self, location: usize) -> PowerSums {
        let own = self.map.z[location];
        let n = self.map.n();
        let [uu, uz, uuu, uuz, uzz] = self.mixed;
        let (mean, second, third) = if self.is_squared() {
            // L less its mean is u − 2 zᵢ z.
            let slope = -2.0 * own;
            let third = uuu + slope * (3.0 * uuz + slope * (3.0 * uzz + slope * self.all.third));
            (own * own + self.map.squares / n, uu + slope * (2.0 * uz + slope * self.all.second), third)
        } else {
            (0.0, self.all.second, self.all.third)
        };
        let left_out = self.value(location, location) - mean;
        if left_out * left_out > second / 2.0 {
            return PowerSums::of_counted(
                (0..self.map.z.len()).map(|other| (self.value(location, other), f64::from(other != location))),
            );
        }
        PowerSums::about(mean, n - 1.0, [-left_out, second - left_out.powi(2), third - left_out.powi(3), 0.0])
    }
}
