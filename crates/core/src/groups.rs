//! One response, observed in several groups.

use std::borrow::Cow;
use std::fmt::Display;

use crate::{Grouping, Result, check};

/// Room for so many values is made at once, as growing a list is a good part of a small test.
const SMALL_STUDY: usize = 64;

/// Finite values of one response, each in one of several non-empty groups.
///
/// ```
/// use permstat_core::{Grouping, Groups};
///
/// let long = Groups::new(&[4.1, 3.0, 5.2], &Grouping::from_labels(["treated", "control", "treated"]))?;
/// let wide = Groups::from_labelled([("treated", &[4.1, 5.2][..]), ("control", &[3.0])])?;
/// assert_eq!(long.samples(), wide.samples());
/// # Ok::<(), permstat_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Groups<'a> {
    name: String,
    values: Cow<'a, [f64]>,
    grouping: Grouping,
}

impl<'a> Groups<'a> {
    /// From a value and a label per observation.
    ///
    /// # Errors
    /// The lengths differ, a value is not finite, or a group is empty.
    pub fn new(values: &'a [f64], grouping: &Grouping) -> Result<Self> {
        Self::checked(values.into(), grouping.clone())
    }

    /// From a sample per group, labelled 1, 2, ….
    ///
    /// # Errors
    /// A value is not finite, or a sample is empty.
    pub fn from_samples(samples: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Result<Self> {
        Self::from_labelled((1..).zip(samples))
    }

    /// From a label and a sample per group, in the order given.
    ///
    /// # Errors
    /// A value is not finite, or a sample is empty.
    pub fn from_labelled(samples: impl IntoIterator<Item = (impl Display, impl AsRef<[f64]>)>) -> Result<Self> {
        let mut values = Vec::with_capacity(SMALL_STUDY);
        let mut sizes = Vec::new();
        let mut labels = Vec::new();
        for (label, sample) in samples {
            check::finite(format_args!("group '{label}'"), sample.as_ref())?;
            values.extend_from_slice(sample.as_ref());
            sizes.push(sample.as_ref().len());
            labels.push(label.to_string());
        }
        Self::checked(values.into(), Grouping::from_runs(&sizes, labels))
    }

    /// Sets the name by which reports and errors refer to the response. The default is `y`.
    #[must_use]
    pub fn named(mut self, name: &str) -> Self {
        name.clone_into(&mut self.name);
        self
    }

    /// A copy that owns its values.
    pub fn into_owned(self) -> Groups<'static> {
        Groups { name: self.name, values: self.values.into_owned().into(), grouping: self.grouping }
    }

    /// The same data with a control group moved to the front.
    ///
    /// # Errors
    /// There is no such group.
    pub fn with_control(&self, label: &str) -> Result<Groups<'_>> {
        Ok(Groups {
            name: self.name.clone(),
            values: self.values().into(),
            grouping: self.grouping.with_control(label)?,
        })
    }

    /// The same groups with other values, such as ranks or residuals.
    ///
    /// # Errors
    /// The length differs, or a value is not finite.
    pub fn with_values(&self, values: Vec<f64>) -> Result<Groups<'static>> {
        Ok(Groups::checked(values.into(), self.grouping.clone())?.named(&self.name))
    }

    /// The name of the response.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of observations.
    pub fn n(&self) -> usize {
        self.values.len()
    }

    /// The number of groups.
    pub fn count(&self) -> usize {
        self.grouping.count()
    }

    /// All values, in the order given.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// Which group each value is in.
    pub fn grouping(&self) -> &Grouping {
        &self.grouping
    }

    /// The groups' labels, in order.
    pub fn labels(&self) -> &[String] {
        self.grouping.labels()
    }

    /// The groups' sizes, in order.
    pub fn sizes(&self) -> &[usize] {
        self.grouping.sizes()
    }

    /// The values of each group.
    pub fn samples(&self) -> Vec<Vec<f64>> {
        self.grouping.split(self.values.iter().copied())
    }

    fn checked(values: Cow<'a, [f64]>, grouping: Grouping) -> Result<Self> {
        grouping.check(values.len(), 1)?;
        check::finite("the response", &values)?;
        Ok(Self { name: "y".to_owned(), values, grouping })
    }
}
