//! A matrix of features by samples, dense or sparse, as batches for a rank screen.

use permstat::groups::{FeatureMatrix, RankStream};
use permstat::{Error, Result};
use permstat_frames::labels::Index;
use permstat_frames::{Market, SparseBatch, Stored, quoted};

use super::Call;
use super::items::Features;
use super::sources::Key;
use crate::declare::Flag;
use crate::declare::options::{DELIMITER, SKIP};
use crate::declare::roles::{DATA, FEATURES, SAMPLES};

/// A matrix whose labels have been read, and whose values have not.
#[derive(Debug)]
pub(crate) struct Screened<'a> {
    /// The call on the samples in `--data`, without those that have a missing value there.
    pub(crate) samples: Call<'a>,
    values: Values<'a>,
}

#[derive(Debug)]
enum Values<'a> {
    Dense(Box<Features<'a>>),
    /// With the labels of its features, if they have any.
    Sparse(Box<Market>, Option<Vec<String>>),
    InMemory(FeatureMatrix<'a>),
}

impl Screened<'_> {
    /// Hands all features to a `stream`.
    pub(crate) fn feed(self, stream: &mut RankStream) -> Result<()> {
        let kept = self.samples.kept_rows()?;
        let (market, labels) = match self.values {
            Values::Sparse(market, labels) => (market, labels),
            Values::InMemory(features) => return stream.push(&features.among(&kept)?),
            Values::Dense(features) => {
                return features.for_each_batch(|labels, values| {
                    stream.push(&FeatureMatrix::dense_by_feature(values, kept.len())?.named(labels)?)
                });
            }
        };
        stream.reserve(market.rows()).map_err(|error| market.size_fault(&error.to_string()))?;
        let mut numbers = vec![None; market.columns()];
        (0..).zip(&kept).for_each(|(number, &column)| numbers[column] = Some(number));
        let matrix = self.samples.reading(|| market.read())?;
        let mut batch = SparseBatch::default();
        while self.samples.reading(|| matrix.refill(&mut batch, &numbers)) {
            let features = FeatureMatrix::sparse_by_feature(&batch.starts, &batch.columns, &batch.values, kept.len())?;
            stream.push(&match &labels {
                Some(labels) => features.named(&labels[batch.rows.clone()])?,
                None => features,
            })?;
        }
        Ok(())
    }
}

impl<'a> Call<'a> {
    /// The data as [`features`](Self::features), or in the format of Matrix Market with `--features` and `--samples`;
    /// or else the features that the request has in memory.
    pub(crate) fn screened(&self) -> Result<Screened<'a>> {
        if let Some(features) = &self.session.request.features {
            let rows = self.frame()?.lines().len() + self.session.choice.get().map_or(0, |choice| choice.excluded);
            if rows != features.samples() {
                return Err(Error::data(format!(
                    "the matrix has {} rows, but --group has {rows} values; the matrix needs a row per sample",
                    features.samples()
                )));
            }
            return Ok(Screened { samples: self.clone(), values: Values::InMemory(features.clone()) });
        }
        self.session.source(DATA)?;
        let refuse_any = |flags: [&'static str; 2], reason: &str| {
            let given = flags.into_iter().find(|flag| self.session.text(flag).is_some());
            given.map_or(Ok(()), |flag| Err(Error::setting(flag, reason)))
        };
        self.reading(|| match self.session.data()?.dense_or_sparse(&self.session.settings)? {
            Stored::Dense(rows) => {
                refuse_any(
                    [FEATURES.name, SAMPLES.name],
                    "applies only to Matrix Market; this matrix has its own labels",
                )?;
                let features = self.features_of(self.prepared(rows))?;
                Ok(Screened { samples: features.samples.clone(), values: Values::Dense(Box::new(features)) })
            }
            Stored::Sparse(market) => {
                refuse_any([DELIMITER.name, SKIP.name], "does not apply to Matrix Market")?;
                let samples = self.samples_in(&market)?.dropping_missing();
                let features = self.given(FEATURES, |call, flag| call.labels_in(flag, &market))?;
                Ok(Screened { samples, values: Values::Sparse(market, features) })
            }
        })
    }

    /// The call on the rows of `--data` for the columns of a `market`.
    fn samples_in(&self, market: &Market) -> Result<Self> {
        if !self.has(SAMPLES) {
            let frame = self.data_frame(Key::None)?;
            let found = frame.lines().len();
            if found != market.columns() {
                let reason = format!("{} has {found} rows below its header", frame.name());
                return Err(misfit(market, Side::Columns, found, &reason, "; --samples matches them by label"));
            }
            let note = format!(
                "the rows of {} were matched to the samples in order; --samples matches them by label",
                frame.name()
            );
            self.note(note);
            return Ok(Self { matched: Some(self.chosen(frame)?), ..self.clone() });
        }
        let labels = self.labels_in(SAMPLES, market)?;
        let frame = self.data_frame(Key::Among(&labels))?;
        let keys = frame.keys();
        let index = Index::new(&keys);
        let mut lines = vec![None; keys.len()];
        let file = self.session.source(SAMPLES)?.name();
        for (line, label) in (1..).zip(&labels) {
            let reason = match index.find_loosely(label).map(|row| lines[row].replace(line)) {
                Some(None) => continue,
                Some(Some(earlier)) => format!("is also on line {earlier}"),
                None => format!(
                    "is not in the first column of {}; to leave it out, give it a row there without a group",
                    frame.name()
                ),
            };
            return Err(Error::data(format!("{file}, line {line}: the sample {} {reason}", quoted(label))));
        }
        self.data_for(&labels)
    }

    /// The labels in the file of a `flag`, one for each row or column of a `market`.
    fn labels_in(&self, flag: Flag<String>, market: &Market) -> Result<Vec<String>> {
        let source = self.session.source(flag)?;
        let labels = source.labels(&self.second_settings())?;
        let side = if flag.name == FEATURES.name { Side::Rows } else { Side::Columns };
        if labels.len() == side.of(market) {
            return Ok(labels);
        }
        let advice = if labels.len() == side.of(market) + 1 { "; it must have no header" } else { "" };
        Err(misfit(market, side, labels.len(), &format!("{} has {} labels", source.name(), labels.len()), advice))
    }
}

#[derive(Clone, Copy)]
enum Side {
    Rows,
    Columns,
}

impl Side {
    fn of(self, market: &Market) -> usize {
        match self {
            Self::Rows => market.rows(),
            Self::Columns => market.columns(),
        }
    }
}

/// The error for so many labels `found` for one `side` of a `market`.
fn misfit(market: &Market, side: Side, found: usize, reason: &str, advice: &str) -> Error {
    let (things, other) = match side {
        Side::Rows => ("rows of features", Side::Columns),
        Side::Columns => ("columns of samples", Side::Rows),
    };
    let advice = if found == other.of(market) { "; the matrix seems to be transposed" } else { advice };
    market.size_fault(&format!("the matrix has {} {things}, but {reason}{advice}", side.of(market)))
}
