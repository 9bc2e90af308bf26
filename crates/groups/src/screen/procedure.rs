//! The settings and the results of a rank screen.

use permstat_core::{Grouping, Result};
use permstat_null::{Inference, Outcome, record};

use super::{FeatureMatrix, RankStream};

record! {
    /// The other values of a [`RankScreen`].
    pub struct RankScreenDetails {
        /// The number of features.
        pub features: usize,
        /// The number of rows for each feature.
        pub comparisons: usize,
        /// How many features have missing values.
        pub incomplete: usize,
        /// How many rows could not be tested, since one side has no value.
        pub untested: usize,
    }
}

record! {
    /// The other values of one row of a [`RankScreen`]. Those that an empty side leaves undefined are NaN.
    pub struct RankScreenRow {
        /// W in standard deviations from its null mean, given the ties; 0 for a constant feature.
        pub z: f64,
        /// The mean of the feature in the group.
        pub mean: f64,
        /// Its mean in the samples that the group is compared with.
        pub other_mean: f64,
        /// The share of the group in which the feature is not 0.
        pub nonzero_share: f64,
        /// That share among the other samples.
        pub other_nonzero_share: f64,
        /// The number of samples on both sides that have a value.
        pub n: usize,
        /// The name of the feature.
        pub feature: String,
        /// The label of the group.
        pub group: String,
    }
}

/// The [`MannWhitney`](crate::MannWhitney) test of every feature of a matrix for each group, as for marker genes.
///
/// | groups | rows | label |
/// | --- | --- | --- |
/// | two | the first against the second | `FEATURE` |
/// | more | each against all the others | `FEATURE: B vs rest` |
/// | any, with a [`control`](Self::control) | each other one against that, ranked within the two | `FEATURE: B vs A` |
///
/// The rows go feature by feature. The statistic is W for the group named first, and the estimate is W/(mn), the area
/// under the ROC curve. A constant feature has p = 1, and one with missing values is tested on the samples that it has.
/// The p-values are adjusted within each comparison, by default after Benjamini and Hochberg. Two-sided is by distance.
///
/// | method | p-value |
/// | --- | --- |
/// | auto | within 10% of the exact one: counted up to 50 samples, and else by saddlepoints given the numbers of zeros and other large ties |
/// | exact | counted |
/// | asymptotic | by the normal law with the tie correction, which for a sparse feature can be wrong by many powers of ten |
///
/// The work is that of sorting each feature's non-zero values once.
///
/// ```
/// use permstat_groups::{FeatureMatrix, Grouping, Inference, RankScreen};
///
/// let types = Grouping::from_labels(["B", "B", "B", "T", "T", "T", "NK", "NK"]);
/// let counts: [f32; 16] = [4., 2., 5., 0., 0., 0., 0., 1., 0., 1., 0., 0., 2., 0., 1., 0.];
/// let genes = FeatureMatrix::dense_by_feature(&counts, 8)?.named(["marker", "noise"])?;
/// let outcome = RankScreen::new(&genes, &types).test(&Inference::default())?;
/// let row = outcome.row("marker: B vs rest")?;
/// assert_eq!(row.estimate()?, 1.0);
/// assert_eq!(row.p_value()?.to_string(), "0.01786 (exact, 1/56)");
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct RankScreen<'a> {
    features: Option<&'a FeatureMatrix<'a>>,
    grouping: &'a Grouping,
    control: Option<&'a str>,
}

impl<'a> RankScreen<'a> {
    /// Screens the `features`, whose samples have this `grouping`.
    pub fn new(features: &'a FeatureMatrix<'a>, grouping: &'a Grouping) -> Self {
        Self { features: Some(features), ..Self::from_grouping(grouping) }
    }

    /// A screen whose features are yet to come, through its [`stream`](Self::stream).
    pub fn from_grouping(grouping: &'a Grouping) -> Self {
        Self { features: None, grouping, control: None }
    }

    /// Compares each other group with the one of this `label`.
    #[must_use]
    pub fn control(mut self, label: &'a str) -> Self {
        self.control = Some(label);
        self
    }

    /// Runs the screen.
    ///
    /// # Errors
    /// There are no features or fewer than two groups, a group is empty, the control is not one of them, or as for
    /// [`RankStream::push`].
    pub fn test(&self, inference: &Inference) -> Result<Outcome<RankScreenDetails, RankScreenRow>> {
        self.stream(inference)?.finish()
    }

    /// Starts the screen, and leaves it open for more features.
    ///
    /// # Errors
    /// As for [`test`](Self::test), except that there need be no features.
    pub fn stream(&self, inference: &Inference) -> Result<RankStream<'a>> {
        let mut stream = RankStream::new(self.grouping, self.control, inference)?;
        self.features.map_or(Ok(()), |features| stream.push(features))?;
        Ok(stream)
    }
}
