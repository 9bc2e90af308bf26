//! The ways in which a matrix lies in memory, each of which can list the non-zero values of its features.

use std::borrow::Cow;
use std::sync::Arc;

use permstat_core::{Error, Result, check};

/// The values of one feature that are not 0. Samples count from 0, and each stands once at most.
#[derive(Debug, Clone, Default)]
pub(super) struct Entries {
    pub(super) samples: Vec<u32>,
    pub(super) values: Vec<f64>,
    /// The samples whose value is NaN.
    pub(super) missing: Vec<u32>,
}

impl Entries {
    #[inline]
    fn push(&mut self, sample: usize, value: f64) {
        if value.is_nan() {
            self.missing.push(sample as u32);
        } else if value != 0.0 {
            self.samples.push(sample as u32);
            self.values.push(value);
        }
    }
}

/// A matrix of any type of number and index.
pub(super) trait Layout: Send + Sync {
    /// Puts the entries of consecutive features, from the `first` on, one in each of the empty `lists`.
    fn gather(&self, first: usize, lists: &mut [Entries]) -> Result<()>;
}

/// All values of one feature, then those of the next.
pub(super) struct DenseByFeature<'a, T> {
    pub(super) values: &'a [T],
    pub(super) samples: usize,
}

impl<T: Copy + Into<f64> + Sync> Layout for DenseByFeature<'_, T> {
    fn gather(&self, first: usize, lists: &mut [Entries]) -> Result<()> {
        for (list, feature) in lists.iter_mut().zip(self.values.chunks(self.samples).skip(first)) {
            feature.iter().enumerate().for_each(|(sample, &value)| list.push(sample, value.into()));
        }
        Ok(())
    }
}

/// All values of one sample, then those of the next.
pub(super) struct DenseBySample<'a, T> {
    pub(super) values: &'a [T],
    pub(super) features: usize,
}

impl<T: Copy + Into<f64> + Sync> Layout for DenseBySample<'_, T> {
    fn gather(&self, first: usize, lists: &mut [Entries]) -> Result<()> {
        for (sample, row) in self.values.chunks(self.features).enumerate() {
            lists.iter_mut().zip(&row[first..]).for_each(|(list, &value)| list.push(sample, value.into()));
        }
        Ok(())
    }
}

/// Some samples of another matrix.
pub(super) struct Among<'a> {
    pub(super) all: Arc<dyn Layout + 'a>,
    /// For each sample of that one its number here, unless it is left out.
    pub(super) numbers: Vec<Option<u32>>,
}

impl Layout for Among<'_> {
    fn gather(&self, first: usize, lists: &mut [Entries]) -> Result<()> {
        let mut whole_lists = vec![Entries::default(); lists.len()];
        self.all.gather(first, &mut whole_lists)?;
        for (list, whole) in lists.iter_mut().zip(whole_lists) {
            let missing = whole.missing.into_iter().map(|sample| (sample, f64::NAN));
            for (sample, value) in whole.samples.into_iter().zip(whole.values).chain(missing) {
                if let Some(number) = self.numbers[sample as usize] {
                    list.push(number as usize, value);
                }
            }
        }
        Ok(())
    }
}

/// Lines of a matrix that list some of their places, each with its value.
pub(super) struct Compressed<'a, I: Clone, T: Clone> {
    /// Where the entries of each line begin, and those of the last end. They ascend, and end within the entries.
    starts: Vec<usize>,
    places: Cow<'a, [I]>,
    values: Cow<'a, [T]>,
    /// The number of places in a line.
    length: usize,
}

impl<'a, I: Copy + TryInto<usize>, T: Copy> Compressed<'a, I, T> {
    pub(super) fn new(
        starts: &[impl Copy + TryInto<usize>],
        places: &'a [I],
        values: &'a [T],
        length: usize,
    ) -> Result<Self> {
        check::exactly(places.len(), "values, one for each index", values.len())?;
        let starts: Option<Vec<usize>> = starts.iter().map(|&start| start.try_into().ok()).collect();
        match starts {
            Some(starts) if starts.is_sorted() && starts.last().is_some_and(|&end| end <= values.len()) => {
                Ok(Self { starts, places: places.into(), values: values.into(), length })
            }
            _ => Err(Error::data(format!(
                "the starts of a sparse matrix must not fall, and must lie from 0 to its {} entries",
                values.len()
            ))),
        }
    }

    pub(super) fn lines(&self) -> usize {
        self.starts.len() - 1
    }

    /// A copy whose lines are the places of this one, which has a line per sample and fewer of them than 2³².
    pub(super) fn transposed(&self) -> Result<Compressed<'a, u32, T>> {
        let entries = self.starts[0]..self.starts[self.lines()];
        let mut starts = Vec::new();
        if starts.try_reserve_exact(self.length.saturating_add(1)).is_err() {
            return Err(Error::data(format!("{} features do not fit in memory", self.length)));
        }
        starts.resize(self.length + 1, 0);
        for entry in entries.clone() {
            starts[self.place(entry, "features")? + 1] += 1;
        }
        (1..starts.len()).for_each(|feature| starts[feature] += starts[feature - 1]);

        let mut next = starts.clone();
        let mut samples = vec![0; entries.len()];
        // Every one of these is overwritten, but a `T` has no blank value.
        let mut values = self.values[entries].to_vec();
        for (sample, ends) in (0..).zip(self.starts.windows(2)) {
            for entry in ends[0]..ends[1] {
                let slot = &mut next[self.place(entry, "features")?];
                samples[*slot] = sample;
                values[*slot] = self.values[entry];
                *slot += 1;
            }
        }
        Ok(Compressed { starts, places: samples.into(), values: values.into(), length: self.lines() })
    }

    /// The place of an `entry` among the `things` of its line.
    #[inline]
    fn place(&self, entry: usize, things: &str) -> Result<usize> {
        self.places[entry].try_into().ok().filter(|&place| place < self.length).ok_or_else(|| {
            Error::data(format!("index {entry} of the sparse matrix is not one of its {} {things}", self.length))
        })
    }

    /// Refuses a `feature` that lists a sample which is not there, or one twice. Other programs add such values up, or
    /// keep the last.
    fn check_distinct(&self, feature: usize) -> Result<()> {
        let entries = self.starts[feature]..self.starts[feature + 1];
        let mut samples = entries.map(|entry| self.place(entry, "samples")).collect::<Result<Vec<_>>>()?;
        samples.sort_unstable();
        match samples.windows(2).find(|pair| pair[0] == pair[1]) {
            None => Ok(()),
            Some(pair) => Err(Error::data(format!(
                "the sparse matrix has two entries for feature {} of sample {}, counting from 1",
                feature + 1,
                pair[0] + 1
            ))),
        }
    }
}

impl<I: Copy + TryInto<usize> + Send + Sync, T: Copy + Into<f64> + Send + Sync> Layout for Compressed<'_, I, T> {
    fn gather(&self, first: usize, lists: &mut [Entries]) -> Result<()> {
        for (feature, list) in (first..).zip(lists) {
            let entries = self.starts[feature]..self.starts[feature + 1];
            // Each loop is short and has no branch, so that it takes several entries at a time.
            let as_sample = |&place: &I| place.try_into().ok().and_then(|place: usize| place.try_into().ok());
            list.samples.extend(self.places[entries.clone()].iter().map(|place| as_sample(place).unwrap_or(u32::MAX)));
            list.values.extend(self.values[entries].iter().map(|&value| value.into()));
            let is_ascending = list.samples.windows(2).fold(true, |all, pair| all & (pair[0] < pair[1]));
            let is_within = list.samples.last().is_none_or(|&last| (last as usize) < self.length);
            if !(is_ascending && is_within) {
                self.check_distinct(feature)?;
            }
            if list.values.iter().fold(false, |any, &value| any | (value == 0.0) | value.is_nan()) {
                let Entries { samples, values, .. } = std::mem::take(list);
                samples.into_iter().zip(values).for_each(|(sample, value)| list.push(sample as usize, value));
            }
        }
        Ok(())
    }
}
