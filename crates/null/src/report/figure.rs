//! The data of a picture of a result. Drawing it is left to the caller.

use permstat_core::{Tail, describe};

/// What a picture of a result shows.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(rename_all = "kebab-case"))]
pub enum Figure {
    /// The null distribution, with the observed value and its tail marked.
    Null {
        /// The statistic of random arrangements, in standard deviations from their mean.
        sample: NullSample,
        /// The tail that the p-value sums.
        tail: Tail,
    },
    /// The rows' p-values against uniform quantiles.
    PValues,
    /// The rows' estimates, with their intervals where they have them.
    Intervals,
    /// Points, and a line through the origin.
    Scatter {
        /// The names of the two axes.
        axes: [String; 2],
        /// The points.
        #[cfg_attr(feature = "serde", serde(with = "permstat_core::stored"))]
        points: Vec<[f64; 2]>,
        /// The slope of the line.
        #[cfg_attr(feature = "serde", serde(with = "permstat_core::stored"))]
        slope: f64,
    },
}

/// A statistic's observed value, and its values in random arrangements.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct NullSample {
    /// The observed value.
    #[cfg_attr(feature = "serde", serde(with = "permstat_core::stored"))]
    pub observed: f64,
    /// The finite values among the resamples.
    pub values: Vec<f64>,
}

impl NullSample {
    /// From values on any scale, as long as it is the same for all.
    pub fn new(observed: f64, mut values: Vec<f64>) -> Self {
        values.retain(|value| value.is_finite());
        Self { observed, values }
    }

    /// In standard deviations from the mean, and with the other sign if it is to be `mirrored`.
    #[must_use]
    #[doc(hidden)]
    pub fn standardized(self, mirrored: bool) -> Self {
        let mean = describe::mean(&self.values);
        let deviation = describe::variance(&self.values).sqrt();
        let unit = if deviation > 0.0 { deviation } else { 1.0 } * if mirrored { -1.0 } else { 1.0 };
        Self::new((self.observed - mean) / unit, self.values.iter().map(|value| (value - mean) / unit).collect())
    }
}
