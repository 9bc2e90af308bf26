//! The saddlepoint for a sum of squares of linear statistics.
//!
//! The sum reaches r² where a vector of standardized contrasts leaves the sphere of radius r. Along any one direction
//! the vector is a linear statistic, whose tail beyond r has a saddlepoint. Were the law the same in all directions, as
//! for normal scores, that tail would fix the whole: the one is a t and the other an F. So each direction gives the F
//! tail that goes with its own, and these are averaged over the sphere.

use std::f64::consts::TAU;

use permstat_core::{Cost, Error, Limits, Probability, Result, parallel};
use permstat_moments::tilting::{self, Cumulant, Side};
use permstat_moments::{FisherF, Law, StudentT, dot, find_root};
use permstat_resample::Stream;

/// With more dimensions than this, the directions would be too sparse.
const MOST_DIMENSIONS: usize = 40;

/// The random directions that look for peaks besides the poles, and those over which the mean is taken.
const SCOUTS: usize = 64;
const DIRECTIONS: usize = 480;

/// The number of the most probable directions around which the others crowd.
const PEAKS: usize = 10;

/// How closely they crowd: about the reciprocal of the squared angle. The first spreads them evenly.
const CLOSENESS: [f64; 4] = [0.0, 1.5, 12.0, 100.0];

/// A direction whose tail is this share of another's adds nothing to the mean.
const NEGLIGIBLE: f64 = 1e-9;

/// An orthonormal basis of the contrasts among groups, as Helmert's with weights.
#[derive(Debug, Clone)]
pub(crate) struct Contrasts {
    /// For each group, its score in each contrast. A contrast has Σ size × score = 0 and Σ size × score² = 1.
    scores: Vec<Vec<f64>>,
}

impl Contrasts {
    /// Among groups of these positive `sizes`, unless there are too many.
    pub(crate) fn new(sizes: &[f64]) -> Option<Self> {
        if !(2..=MOST_DIMENSIONS + 1).contains(&sizes.len()) {
            return None;
        }
        let mut scores = vec![vec![0.0; sizes.len() - 1]; sizes.len()];
        // Contrast g − 1 is the mean of group g less that of all earlier groups, whose total size is `earlier`.
        let mut earlier = sizes[0];
        for (group, &size) in sizes.iter().enumerate().skip(1) {
            let scale = (1.0 / size + 1.0 / earlier).sqrt();
            scores[..group].iter_mut().for_each(|own| own[group - 1] = -1.0 / earlier / scale);
            scores[group][group - 1] = 1.0 / size / scale;
            earlier += size;
        }
        Some(Self { scores })
    }

    /// Among the cells of a table, for their interaction alone.
    pub(crate) fn crossed(&self, other: &Self) -> Option<Self> {
        let cell = |row: &[f64], column: &[f64]| row.iter().flat_map(|a| column.iter().map(move |b| a * b)).collect();
        let scores = self.scores.iter().flat_map(|row| other.scores.iter().map(|column| cell(row, column)));
        (self.dimension() * other.dimension() <= MOST_DIMENSIONS).then(|| Self { scores: scores.collect() })
    }

    pub(crate) fn dimension(&self) -> usize {
        self.scores[0].len()
    }

    /// The groups' scores in a `direction`.
    fn along(&self, direction: &[f64]) -> Vec<f64> {
        self.scores.iter().map(|own| dot(own, direction)).collect()
    }
}

/// A vector of contrasts that are uncorrelated and have the same variance.
pub(crate) struct Sphere<'a> {
    pub(crate) contrasts: &'a Contrasts,
    /// The generating function of the linear statistic in which the groups have these scores.
    pub(crate) linear: &'a (dyn Fn(&[f64]) -> Box<dyn Cumulant> + Sync),
    /// The degrees of freedom of all the data, of which the contrasts have their dimension.
    pub(crate) total_df: f64,
}

impl Sphere<'_> {
    /// The probability that the sum of the squares of the standardized contrasts reaches `squares`.
    pub(crate) fn beyond(&self, squares: f64, limits: &Limits) -> Result<Probability> {
        let dimension = self.contrasts.dimension();
        let radius = squares.max(0.0).sqrt();
        // Skewed scores reach the sphere most easily by one group alone.
        let poles = self.contrasts.scores.iter().flat_map(|own| [1.0, -1.0].map(|sign| unit(own, sign)));
        let mut scouts: Vec<Vec<f64>> = poles.collect();
        let each = (self.linear)(&self.contrasts.along(&scouts[0])).work();
        let meter =
            limits.admit("the saddlepoint", Cost::new(each * (scouts.len() + SCOUTS + DIRECTIONS) as f64, 0.0))?;
        let tails = |directions: &[Vec<f64>], negligible| {
            parallel::try_map(directions.len(), |at| {
                meter.advance(each)?;
                let law = (self.linear)(&self.contrasts.along(&directions[at]));
                // A tilt that is too strong to compute is that of a direction in which the sphere is out of reach.
                let tail = tilting::tail(&*law, Side::Upper, radius * law.variance().sqrt(), 0.0, negligible);
                Ok(tail.unwrap_or(Probability::ZERO))
            })
        };

        // First find where the tail is heaviest. Far out, a few such peaks hold most of the mean, and evenly spread
        // directions would miss them.
        scouts.extend((0..SCOUTS).map(|number| unit(&normals(dimension, number), 1.0)));
        let mut found: Vec<_> = tails(&scouts, Probability::ZERO)?.into_iter().zip(scouts).collect();
        found.sort_by(|a, b| b.0.ln().total_cmp(&a.0.ln()));
        let highest = found[0].0;
        if highest.is_zero() {
            return Err(Error::not_converged("the saddlepoint", found.len()));
        }
        let peaks: Vec<Vec<f64>> = found.into_iter().take(PEAKS).map(|(_, direction)| direction).collect();

        // The directions come from a mixture with equal parts for each peak and closeness, and are weighted back.
        let parts: Vec<Part> = peaks
            .iter()
            .flat_map(|peak| CLOSENESS.map(|closeness| Part { peak, stretch: closeness * dimension as f64 }))
            .collect();
        let directions: Vec<Vec<f64>> =
            (0..DIRECTIONS).map(|at| parts[at % parts.len()].bend(normals(dimension, SCOUTS + at))).collect();
        let weights: Vec<f64> =
            directions.iter().map(|at| 1.0 / parts.iter().map(|part| part.density(at)).sum::<f64>()).collect();
        // The weights are divided by their own sum, so the constant factor of the mixture's density drops out.
        let total: f64 = weights.iter().sum();
        let mut mean = Probability::ZERO;
        for (tail, weight) in tails(&directions, highest.times(NEGLIGIBLE))?.into_iter().zip(weights) {
            mean = mean + self.in_all_directions(tail)?.times(weight / total);
        }
        // The half-space beyond any one direction lies outside the sphere.
        Ok(mean.max(highest))
    }

    /// The probability outside the sphere, if every direction had this `tail`.
    fn in_all_directions(&self, tail: Probability) -> Result<Probability> {
        if tail.is_zero() {
            return Ok(tail);
        }
        let df1 = self.contrasts.dimension() as f64;
        let df2 = self.total_df - df1;
        let line = StudentT::new(self.total_df - 1.0)?;
        // On this scale the root is bracketed whatever the depth, up to where t² overflows.
        let t = find_root(|x| line.upper_tail(x.sinh()).ln() - tail.ln(), -1.0, 300.0).map(f64::sinh);
        let law = FisherF::new(df1, df2)?;
        Ok(t.map_or(tail, |t| law.upper_tail(t.max(0.0).powi(2) * df2 / (df1 * (self.total_df - 1.0)))))
    }
}

/// The direction of a normal vector whose variance along `peak` is 1 + `stretch`, turned to the peak's side unless it
/// is not stretched.
struct Part<'a> {
    peak: &'a [f64],
    stretch: f64,
}

impl Part<'_> {
    fn bend(&self, mut normals: Vec<f64>) -> Vec<f64> {
        let along = dot(&normals, self.peak);
        // Only the component along the peak changes.
        let wanted = if self.stretch > 0.0 { along.abs() * (1.0 + self.stretch).sqrt() } else { along };
        normals.iter_mut().zip(self.peak).for_each(|(value, peak)| *value += (wanted - along) * peak);
        unit(&normals, 1.0)
    }

    /// The density of a `direction`, over that of the uniform law (Tyler 1987).
    fn density(&self, direction: &[f64]) -> f64 {
        let cosine = dot(direction, self.peak);
        if self.stretch == 0.0 {
            return 1.0;
        } else if cosine < 0.0 {
            return 0.0;
        }
        // The angular Gaussian density, doubled because the half that points away is folded onto this one.
        let form = 1.0 - cosine * cosine * self.stretch / (1.0 + self.stretch);
        2.0 * form.powf(-(direction.len() as f64) / 2.0) / (1.0 + self.stretch).sqrt()
    }
}

/// Normal deviates that depend on their `number` alone, so that the approximation needs no seed.
fn normals(count: usize, number: usize) -> Vec<f64> {
    let mut stream = Stream::new(0, number as u64);
    // Box and Muller. 1 − u is never 0.
    (0..count).map(|_| (-2.0 * (1.0 - stream.uniform()).ln()).sqrt() * (TAU * stream.uniform()).cos()).collect()
}

fn unit(vector: &[f64], sign: f64) -> Vec<f64> {
    let length = dot(vector, vector).sqrt();
    vector.iter().map(|value| sign * value / length).collect()
}

/// The groups' `scores` with their `sizes`, ascending.
pub(crate) fn scored(scores: &[f64], sizes: &[f64]) -> Vec<(f64, f64)> {
    let mut classes: Vec<(f64, f64)> = scores.iter().copied().zip(sizes.iter().copied()).collect();
    classes.sort_by(|a, b| a.0.total_cmp(&b.0));
    classes
}
