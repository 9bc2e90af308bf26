//! Sums of products over random orders.

use super::mask_sums::MaskSums;
use super::subsets::Subsets;
use crate::Stream;

/// Where at most one value in this many is needed, each is drawn by itself.
const FEW: usize = 32;

/// Draws Σ xᵢ y_π(i), where π is a uniformly random order within each stratum.
///
/// Where x has two values, the observations that a stream gives the rarer one depend on x alone. The absolute
/// values of each variable must add up to less than 2⁶².
///
/// ```
/// use permstat_resample::Stream;
/// use permstat_resample::linear::LinearSampler;
///
/// let two_of_three = LinearSampler::new([(&[1, 1, 0][..], &[1, 10, 100][..])]);
/// assert!([11, 101, 110].contains(&two_of_three.drawing()(&mut Stream::new(1, 0))));
/// ```
#[derive(Debug, Clone)]
pub struct LinearSampler {
    constant: i128,
    strata: Vec<Stratum>,
}

/// The commonest value of one variable is taken off it, and only its other values, the weights, need a partner.
#[derive(Debug, Clone)]
enum Stratum {
    Subset { weight: i64, subsets: Subsets, sums: MaskSums },
    Few { weights: Vec<i64>, values: Vec<i64> },
    Shuffle { weights: Vec<i64>, values: Vec<i64> },
}

#[derive(Default)]
struct Scratch {
    mask: Vec<u64>,
    /// All clear between draws.
    taken: Vec<u64>,
    places: Vec<usize>,
    values: Vec<i64>,
}

impl LinearSampler {
    /// From the x and y of each stratum. Values without a partner in the other variable are ignored.
    pub fn new<'a>(strata: impl IntoIterator<Item = (&'a [i64], &'a [i64])>) -> Self {
        let strata: Vec<_> = strata.into_iter().collect();
        let all = strata.iter().map(|(x, _)| x.len()).sum();
        let mut sampler = Self { constant: 0, strata: Vec::new() };
        for (x, y) in strata {
            let n = x.len().min(y.len());
            let (x, y) = (&x[..n], &y[..n]);
            let mut sparse = Sparse::new(x);
            let mut values = y;
            // The statistic is symmetric in x and y. Two values make it a subset sum, or else fewer weights win.
            if !sparse.is_binary() {
                let other = Sparse::new(y);
                if other.is_binary() || other.weights.len() < sparse.weights.len() {
                    (sparse, values) = (other, x);
                }
            }
            let total: i128 = values.iter().map(|&value| i128::from(value)).sum();
            sampler.constant += i128::from(sparse.mode) * total;
            sampler.strata.extend(Stratum::new(sparse, values, all));
        }
        sampler
    }

    /// The steps that one draw takes.
    pub fn work(&self) -> f64 {
        let work = |stratum: &Stratum| match stratum {
            Stratum::Subset { subsets, sums, .. } => 15.0 + subsets.work() as f64 + sums.work(),
            Stratum::Few { weights, .. } => 10.0 + 8.0 * weights.len() as f64,
            Stratum::Shuffle { weights, values } => 15.0 + 3.0 * weights.len() as f64 + 0.2 * values.len() as f64,
        };
        10.0 + self.strata.iter().map(work).sum::<f64>()
    }

    /// The function that draws a sum. It owns its scratch space, and depends on the stream alone.
    pub fn drawing(&self) -> impl FnMut(&mut Stream) -> i128 {
        let mut scratch = Scratch::default();
        move |stream| {
            let draws = self.strata.iter().map(|stratum| stratum.draw(stream, &mut scratch));
            self.constant + draws.sum::<i128>()
        }
    }
}

impl Stratum {
    fn new(sparse: Sparse, values: &[i64], all: usize) -> Option<Self> {
        let &weight = sparse.weights.first()?;
        let needed = sparse.weights.len();
        Some(if needed * FEW <= values.len() {
            Self::Few { weights: sparse.weights, values: values.to_vec() }
        } else if sparse.is_binary() {
            let subsets = Subsets::new(values.len(), needed);
            Self::Subset { weight, subsets, sums: MaskSums::new(values, all) }
        } else {
            Self::Shuffle { weights: sparse.weights, values: values.to_vec() }
        })
    }

    #[inline]
    fn draw(&self, stream: &mut Stream, scratch: &mut Scratch) -> i128 {
        let product = |(&weight, value): (&i64, i64)| i128::from(weight) * i128::from(value);
        match self {
            Self::Subset { weight, subsets, sums } => {
                scratch.mask.resize(subsets.words(), 0);
                subsets.draw(stream, &mut scratch.mask);
                product((weight, sums.sum(&scratch.mask)))
            }
            Self::Few { weights, values } => {
                let Scratch { taken, places, .. } = scratch;
                taken.resize(taken.len().max(values.len().div_ceil(64)), 0);
                places.clear();
                // With at most one place in `FEW` taken, a repeat is rare and is just drawn again.
                while places.len() < weights.len() {
                    let place = stream.below(values.len());
                    if taken[place / 64] >> (place % 64) & 1 == 0 {
                        taken[place / 64] |= 1 << (place % 64);
                        places.push(place);
                    }
                }
                places.iter().for_each(|place| taken[place / 64] = 0);
                weights.iter().zip(places.iter().map(|&place| values[place])).map(product).sum()
            }
            Self::Shuffle { weights, values } => {
                scratch.values.clone_from(values);
                let partners = stream.choose(&mut scratch.values, weights.len());
                weights.iter().zip(partners.iter().copied()).map(product).sum()
            }
        }
    }
}

/// A variable as its commonest value and the differences of the others from it, ascending.
struct Sparse {
    mode: i64,
    weights: Vec<i64>,
}

impl Sparse {
    fn new(values: &[i64]) -> Self {
        let mut weights = values.to_vec();
        weights.sort_unstable();
        let mode = weights.chunk_by(i64::eq).max_by_key(|run| run.len()).map_or(0, |run| run[0]);
        weights.retain(|&value| value != mode);
        weights.iter_mut().for_each(|value| *value = value.wrapping_sub(mode));
        Self { mode, weights }
    }

    /// Whether the variable has at most two values.
    fn is_binary(&self) -> bool {
        self.weights.first() == self.weights.last()
    }
}
