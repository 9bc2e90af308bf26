//! Labels of observations: groups, blocks, strata or the levels of a factor.

use std::collections::HashMap;
use std::fmt::Display;
use std::sync::Arc;

use crate::{Error, Result, check};

const DEFAULT_NAME: &str = "group";

/// The label of each observation, with the distinct labels in order. It serves for groups, blocks and factors.
///
/// A label's *code* is its place in that order, from 0. Cloning is cheap.
///
/// ```
/// use permstat_core::Grouping;
///
/// let dose = Grouping::from_labels(["10", "2", "10"]);
/// assert_eq!(dose.labels(), ["2", "10"]);
/// assert_eq!(dose.codes(), [1, 0, 1]);
/// assert_eq!(dose.sizes(), [1, 2]);
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Grouping {
    name: Arc<str>,
    codes: Arc<[usize]>,
    labels: Arc<[String]>,
    sizes: Arc<[usize]>,
}

impl Grouping {
    /// From a label per observation: in numeric order if all are numbers, else in order of first appearance.
    pub fn from_labels(labels: impl IntoIterator<Item = impl Display>) -> Self {
        let mut seen = HashMap::new();
        let mut distinct = Vec::new();
        let mut code_of = |label: String| {
            *seen.entry(label).or_insert_with_key(|label| {
                distinct.push(label.clone());
                distinct.len() - 1
            })
        };
        let codes = labels.into_iter().map(|label| code_of(label.to_string())).collect();
        Self::assemble(codes, distinct).in_default_order()
    }

    /// From a code per observation and the labels in order. A label may go unused.
    ///
    /// # Errors
    /// A code has no label.
    pub fn from_codes(codes: Vec<usize>, labels: impl IntoIterator<Item = impl Display>) -> Result<Self> {
        let labels: Vec<String> = labels.into_iter().map(|label| label.to_string()).collect();
        match codes.iter().find(|&&code| code >= labels.len()) {
            Some(code) => Err(Error::data(format!("code {code} has no label: there are {}", labels.len()))),
            None => Ok(Self::assemble(codes, labels)),
        }
    }

    /// Consecutive runs of the given sizes, labelled 1, 2, ….
    pub fn from_sizes(sizes: &[usize]) -> Self {
        Self::from_runs(sizes, (1..=sizes.len()).map(|label| label.to_string()).collect())
    }

    /// Consecutive runs of the given sizes, with a label for each.
    pub(crate) fn from_runs(sizes: &[usize], labels: Vec<String>) -> Self {
        let mut codes = Vec::with_capacity(sizes.iter().sum());
        sizes.iter().enumerate().for_each(|(code, &size)| codes.resize(codes.len() + size, code));
        Self { name: DEFAULT_NAME.into(), codes: codes.into(), labels: labels.into(), sizes: sizes.into() }
    }

    /// Sets the name by which reports and errors refer to this variable. The default is `group`.
    #[must_use]
    pub fn named(mut self, name: &str) -> Self {
        self.name = name.into();
        self
    }

    /// Sorts the labels numerically if all are numbers, and otherwise leaves them as they are.
    #[must_use]
    pub fn in_default_order(self) -> Self {
        let Some(numbers) = self.numeric_labels() else { return self };
        let mut order: Vec<usize> = (0..self.count()).collect();
        order.sort_by(|&a, &b| numbers[a].total_cmp(&numbers[b]));
        self.rearranged(&order)
    }

    /// Puts the labels in the given order, which may add labels that no observation has.
    ///
    /// # Errors
    /// The order repeats a label or leaves out one in use.
    pub fn in_order(&self, order: &[impl AsRef<str>]) -> Result<Self> {
        let mut places = HashMap::new();
        for (place, label) in order.iter().map(AsRef::as_ref).enumerate() {
            if places.insert(label, place).is_some() {
                return Err(Error::setting("order", format!("'{label}' is listed twice")));
            }
        }
        let recode = |&code: &usize| {
            let label = self.labels[code].as_str();
            places
                .get(label)
                .copied()
                .ok_or_else(|| Error::setting("order", format!("'{label}' of {} is not listed", self.name)))
        };
        let codes = self.codes.iter().map(recode).collect::<Result<_>>()?;
        Ok(Self::assemble(codes, order.iter().map(|label| label.as_ref().to_owned()).collect()).named(&self.name))
    }

    /// Moves a control group to the front of the order.
    ///
    /// # Errors
    /// There is no such label.
    pub fn with_control(&self, label: &str) -> Result<Self> {
        let control = self.find("control", label)?;
        let others = (0..self.count()).filter(|&code| code != control);
        Ok(self.rearranged(&std::iter::once(control).chain(others).collect::<Vec<_>>()))
    }

    /// Drops the labels that no observation has.
    #[must_use]
    pub fn without_unused(&self) -> Self {
        self.rearranged(&(0..self.count()).filter(|&code| self.sizes[code] > 0).collect::<Vec<_>>())
    }

    /// The cells of this crossed with `other`, which varies fastest. They are labelled `a:b`.
    ///
    /// # Errors
    /// The lengths differ, or there are so many cells that most must be empty.
    pub fn crossed(&self, other: &Self) -> Result<Self> {
        check::same_length((&self.name, self.n()), (&other.name, other.n()))?;
        let name = format!("{}:{}", self.name, other.name);
        let cells = self.count().saturating_mul(other.count());
        if cells > 4 * self.n().max(1 << 10) {
            return Err(Error::data(format!("{name} has {cells} cells for {} observations", self.n())));
        }
        let codes =
            self.codes.iter().zip(other.codes()).map(|(first, second)| first * other.count() + second).collect();
        let labels =
            self.labels.iter().flat_map(|first| other.labels.iter().map(move |second| format!("{first}:{second}")));
        Ok(Self::assemble(codes, labels.collect()).named(&name))
    }

    /// The code of a `label` that was given as the value of `setting`.
    ///
    /// # Errors
    /// There is no such label.
    pub fn find(&self, setting: &'static str, label: &str) -> Result<usize> {
        self.labels.iter().position(|known| known == label).ok_or_else(|| {
            Error::setting(
                setting,
                format!("'{label}' is not a label of {}, which has {}", self.name, self.labels.join(", ")),
            )
        })
    }

    /// The name of the variable.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The number of observations.
    pub fn n(&self) -> usize {
        self.codes.len()
    }

    /// The number of distinct labels.
    pub fn count(&self) -> usize {
        self.labels.len()
    }

    /// Each observation's code.
    pub fn codes(&self) -> &[usize] {
        &self.codes
    }

    /// The distinct labels, in order.
    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    /// The labels as numbers, if all are.
    pub fn numeric_labels(&self) -> Option<Vec<f64>> {
        self.labels.iter().map(|label| label.parse().ok().filter(|number: &f64| number.is_finite())).collect()
    }

    /// How many observations have each label.
    pub fn sizes(&self) -> &[usize] {
        &self.sizes
    }

    /// For each label, the places of its observations, ascending.
    pub fn members(&self) -> Vec<Vec<usize>> {
        self.split(0..self.n())
    }

    /// Deals `items`, one per observation, out to their labels.
    pub fn split<T>(&self, items: impl IntoIterator<Item = T>) -> Vec<Vec<T>> {
        let mut parts: Vec<Vec<T>> = self.sizes.iter().map(|&size| Vec::with_capacity(size)).collect();
        for (&code, item) in self.codes.iter().zip(items) {
            parts[code].push(item);
        }
        parts
    }

    /// The sum of the `scores`, one per observation, under each label. They must be those of a `Scaled`, or as small.
    #[doc(hidden)]
    pub fn sums(&self, scores: &[i64]) -> Vec<i64> {
        let mut sums = vec![0; self.count()];
        self.codes.iter().zip(scores).for_each(|(&code, score)| sums[code] += score);
        sums
    }

    /// Checks that this labels `n` observations and that each group has at least `smallest` of them.
    ///
    /// # Errors
    /// Names the first group that is too small.
    pub fn check(&self, n: usize, smallest: usize) -> Result<()> {
        check::same_length(("the data", n), (&self.name, self.n()))?;
        match self.labels.iter().zip(self.sizes()).find(|&(_, &size)| size < smallest) {
            Some((label, 0)) => Err(Error::data(format!("{} '{label}' has no observations", self.name))),
            Some((label, &size)) => {
                check::at_least(smallest, &format!("observations in {} '{label}'", self.name), size)
            }
            None => Ok(()),
        }
    }

    /// As [`check`](Self::check), and that all groups are of one size.
    ///
    /// # Errors
    /// Names the first group that is too small, or not of the first one's size.
    pub fn check_balanced(&self, n: usize, smallest: usize) -> Result<()> {
        self.check(n, smallest)?;
        let name = &self.name;
        let labels = &self.labels;
        let sizes = &self.sizes;
        let Some(odd) = sizes.iter().position(|&size| size != sizes[0]) else { return Ok(()) };
        let (first, other) = (&labels[0], &labels[odd]);
        Err(Error::data(format!(
            "the design is not balanced: {name} '{first}' has {} rows, but '{other}' has {}",
            sizes[0], sizes[odd]
        )))
    }

    /// For each of the `blocks`, which label the same observations, the place of its one observation of each treatment.
    ///
    /// # Errors
    /// Names the first block that has none or several of some treatment.
    #[doc(hidden)]
    pub fn places_in_blocks(&self, blocks: &Self) -> Result<Vec<Vec<usize>>> {
        let in_order = |(mut members, block): (Vec<usize>, &String)| {
            members.sort_by_key(|&member| self.codes[member]);
            let treatment_at = |place: usize| members.get(place).map_or(self.count(), |&member| self.codes[member]);
            if let Some(place) = (0..=self.count()).find(|&place| treatment_at(place) != place) {
                let fault = if treatment_at(place) < place { "more than one value" } else { "no value" };
                let treatment = &self.labels[treatment_at(place).min(place)];
                return Err(Error::data(format!(
                    "{} {block} has {fault} for {treatment}, but each block needs exactly one for each treatment",
                    blocks.name
                )));
            }
            Ok(members)
        };
        blocks.members().into_iter().zip(blocks.labels()).map(in_order).collect()
    }

    /// Every code must have a label.
    fn assemble(codes: Vec<usize>, labels: Vec<String>) -> Self {
        let mut sizes = vec![0; labels.len()];
        for &code in &codes {
            sizes[code] += 1;
        }
        Self { name: DEFAULT_NAME.into(), codes: codes.into(), labels: labels.into(), sizes: sizes.into() }
    }

    /// `order` must list every code in use.
    fn rearranged(&self, order: &[usize]) -> Self {
        let mut places = vec![0; self.count()];
        for (place, &code) in order.iter().enumerate() {
            places[code] = place;
        }
        let labels = order.iter().map(|&code| self.labels[code].clone()).collect();
        Self::assemble(self.codes.iter().map(|&code| places[code]).collect(), labels).named(&self.name)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_keeps_its_order_of_appearance() {
        assert_eq!(Grouping::from_labels(["b", "10", "b", "2"]).labels(), ["b", "10", "2"]);
    }

    #[test]
    fn reordering_keeps_each_observation_s_label() {
        let grouping = Grouping::from_labels(["a", "b", "c", "a"]);
        assert_eq!(grouping.with_control("c").unwrap().codes(), [1, 2, 0, 1]);
        let widened = grouping.in_order(&["c", "x", "b", "a"]).unwrap();
        assert_eq!(widened.sizes(), [1, 0, 1, 2]);
        assert_eq!(widened.check(4, 1).unwrap_err().to_string(), "group 'x' has no observations");
        assert_eq!(widened.without_unused().codes(), [2, 1, 0, 2]);
        assert!(grouping.in_order(&["a", "b"]).unwrap_err().is_wrong_call());
    }
}
