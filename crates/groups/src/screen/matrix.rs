//! A borrowed matrix of features and samples, dense or sparse.

use std::fmt::{self, Display};
use std::sync::Arc;

use permstat_core::{Error, Result, check};

use super::layouts::{Among, Compressed, DenseByFeature, DenseBySample, Layout};

/// The most samples. Sums of their doubled ranks then fit 64 bits.
const MOST_SAMPLES: usize = i32::MAX as usize;

/// The values of many features in the same samples, for a [`RankScreen`](super::RankScreen).
///
/// The values are `f32`, `f64` or any other type that converts to `f64`, and NaN marks a missing one. Indices are of any
/// integer type, and count from 0.
///
/// | a row per sample, as in NumPy | a row per feature, as in R | constructor |
/// | --- | --- | --- |
/// | row-major | column-major | [`dense_by_sample`](Self::dense_by_sample) |
/// | column-major | row-major | [`dense_by_feature`](Self::dense_by_feature) |
/// | CSR | CSC | [`sparse_by_sample`](Self::sparse_by_sample) |
/// | CSC | CSR | [`sparse_by_feature`](Self::sparse_by_feature) |
///
/// ```
/// use permstat_groups::FeatureMatrix;
///
/// // In four samples, the first feature is 0, 3, 0, 1 and the second 2, 0, 0, 0.
/// let matrix = FeatureMatrix::sparse_by_feature(&[0, 2, 3], &[1, 3, 0], &[3.0f32, 1.0, 2.0], 4)?.named(["a", "b"])?;
/// assert_eq!((matrix.features(), matrix.samples()), (2, 4));
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Clone)]
pub struct FeatureMatrix<'a> {
    pub(super) layout: Arc<dyn Layout + 'a>,
    features: usize,
    samples: usize,
    /// How many values it stores.
    pub(super) entries: usize,
    pub(super) names: Option<Vec<String>>,
}

impl<'a> FeatureMatrix<'a> {
    /// The `values` of the first feature in all `samples`, then those of the second, and so on.
    ///
    /// # Errors
    /// They are not a whole number of features, or there are no samples or 2³¹ of them.
    pub fn dense_by_feature<T: Copy + Into<f64> + Sync>(values: &'a [T], samples: usize) -> Result<Self> {
        let features = lines_of(values.len(), samples, "samples")?;
        Self::new(DenseByFeature { values, samples }, features, samples, values.len())
    }

    /// The `values` of all `features` in the first sample, then those in the second, and so on.
    ///
    /// # Errors
    /// They are not a whole number of samples, or there are no features, no samples or 2³¹ of them.
    pub fn dense_by_sample<T: Copy + Into<f64> + Sync>(values: &'a [T], features: usize) -> Result<Self> {
        let samples = lines_of(values.len(), features, "features")?;
        Self::new(DenseBySample { values, features }, features, samples, values.len())
    }

    /// Feature i has the `values` from `starts[i]` up to `starts[i + 1]`, each in the sample that `indices` gives for it,
    /// in any order. It is 0 in the other `samples`.
    ///
    /// # Errors
    /// The lengths or the starts do not fit, or there are no samples or 2³¹ of them. An index that is out of range or
    /// repeated is an error of the screen.
    pub fn sparse_by_feature<I, T>(
        starts: &[impl Copy + TryInto<usize>],
        indices: &'a [I],
        values: &'a [T],
        samples: usize,
    ) -> Result<Self>
    where
        I: Copy + TryInto<usize> + Send + Sync,
        T: Copy + Into<f64> + Send + Sync,
    {
        let layout = Compressed::new(starts, indices, values, samples)?;
        let features = layout.lines();
        Self::new(layout, features, samples, values.len())
    }

    /// Sample i has the `values` from `starts[i]` up to `starts[i + 1]`, each of the feature that `indices` gives for it,
    /// in any order. The other `features` are 0 there. This alone copies the entries, to sort them by feature.
    ///
    /// # Errors
    /// As for [`sparse_by_feature`](Self::sparse_by_feature), or an index is out of range.
    pub fn sparse_by_sample<I, T>(
        starts: &[impl Copy + TryInto<usize>],
        indices: &'a [I],
        values: &'a [T],
        features: usize,
    ) -> Result<Self>
    where
        I: Copy + TryInto<usize> + Send + Sync,
        T: Copy + Into<f64> + Send + Sync,
    {
        let by_sample = Compressed::new(starts, indices, values, features)?;
        check_samples(by_sample.lines())?;
        Self::new(by_sample.transposed()?, features, by_sample.lines(), values.len())
    }

    /// Names the features, which are otherwise numbered from 1.
    ///
    /// # Errors
    /// There is not one name for each.
    pub fn named(self, names: impl IntoIterator<Item = impl Display>) -> Result<Self> {
        let names: Vec<String> = names.into_iter().map(|name| name.to_string()).collect();
        check::exactly(self.features, "names, one for each feature", names.len())?;
        Ok(Self { names: Some(names), ..self })
    }

    /// The same features in the `kept` samples, which must ascend. Nothing is copied.
    ///
    /// # Errors
    /// There are none, or they are not samples of this matrix in order.
    #[doc(hidden)]
    pub fn among(self, kept: &[usize]) -> Result<Self> {
        check_samples(kept.len())?;
        if !kept.is_sorted_by(|a, b| a < b) || kept.last().is_some_and(|&last| last >= self.samples) {
            return Err(Error::data(format!("the samples to keep must ascend, and be among the {}", self.samples)));
        } else if kept.len() == self.samples {
            return Ok(self);
        }
        let mut numbers = vec![None; self.samples];
        (0..).zip(kept).for_each(|(number, &sample)| numbers[sample] = Some(number));
        Ok(Self { layout: Arc::new(Among { all: self.layout, numbers }), samples: kept.len(), ..self })
    }

    /// The number of features.
    pub fn features(&self) -> usize {
        self.features
    }

    /// The number of samples.
    pub fn samples(&self) -> usize {
        self.samples
    }

    fn new(layout: impl Layout + 'a, features: usize, samples: usize, entries: usize) -> Result<Self> {
        check_samples(samples)?;
        Ok(Self { layout: Arc::new(layout), features, samples, entries, names: None })
    }
}

impl fmt::Debug for FeatureMatrix<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("FeatureMatrix");
        fields.field("features", &self.features).field("samples", &self.samples).finish_non_exhaustive()
    }
}

/// How many lines so many `values` make, each with a `length` of `things`.
fn lines_of(values: usize, length: usize, things: &str) -> Result<usize> {
    check::at_least(1, things, length)?;
    match values % length {
        0 => Ok(values / length),
        _ => Err(Error::data(format!("{values} values cannot be shared equally among {length} {things}"))),
    }
}

fn check_samples(samples: usize) -> Result<()> {
    if samples > MOST_SAMPLES {
        return Err(Error::data(format!("cannot screen {samples} samples: the most is {MOST_SAMPLES}")));
    }
    check::at_least(1, "samples", samples)
}
