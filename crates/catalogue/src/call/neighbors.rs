//! Spatial weights from a file, or from memory.

use std::borrow::Cow;

use permstat::spatial::Weights;
use permstat::{Error, Result};
use permstat_frames::{Frame, Rows, labels, quoted};

use super::Call;
use super::view::required;
use crate::Neighbors;
use crate::declare::roles::{ID, NEIGHBORS};

impl Call<'_> {
    /// The labels of the locations: `--id`, or the column that the header of `--neighbors` names. Where `--where` has
    /// left gaps, they are at least the numbers of the rows.
    pub(crate) fn location_labels(&self) -> Result<Option<Vec<String>>> {
        let has_labels = self.is_on_some_rows() || !self.frame()?.columns(ID.name).is_empty();
        has_labels.then(|| self.row_labels()).transpose()
    }

    /// The weights of `--neighbors` among the rows in use. Its locations are matched to all rows, by id or else in order.
    pub(crate) fn neighbors(&self) -> Result<Weights> {
        let weights = match self.session.common.and_then(|common| common.weights.as_ref()) {
            Some(weights) => Cow::Borrowed(weights),
            None => Cow::Owned(self.all_neighbors()?),
        };
        self.reading(
            || if self.is_on_some_rows() { weights.among(&self.kept_rows()?) } else { Ok(weights.into_owned()) },
        )
    }

    /// The same among all rows.
    pub(super) fn all_neighbors(&self) -> Result<Weights> {
        if let Some(neighbors) = self.session.request.neighbors {
            self.session.mark_read(NEIGHBORS.name);
            return self.reading(|| in_order_of_rows(neighbors, &*self.whole_frame()?));
        }
        self.session.source(NEIGHBORS)?;
        self.reading(|| {
            let frame = self.whole_frame()?;
            let text = self.session.neighbor_text.take().ok_or_else(|| required(NEIGHBORS.name))?;
            let id = frame.columns(ID.name).first().copied();
            let ids: Option<Vec<String>> = id.map(|id| id.cells().map(|cell| cell.spelt().into_owned()).collect());
            let weights = Weights::read(text.reader, ids.as_deref()).map_err(|error| {
                let of_header = id.filter(|_| !self.has(ID)).map(|id| quoted(id.name()));
                let advice = of_header.map(|id| format!(". Its header names the column {id}; --id names another"));
                Error::data(format!("{}, {error}{}", text.name, advice.unwrap_or_default()))
            })?;
            let rows = frame.lines().len();
            if self.is_on_some_rows() && weights.n() != rows {
                return Err(Error::data(format!(
                    "{} has {} locations, but the data have {rows}",
                    text.name,
                    weights.n()
                )));
            }
            Ok(weights)
        })
    }

    /// Opens any `--neighbors`, and returns the column of the `sources` that its header names in place of `--id`.
    pub(super) fn id_of_neighbors(&self, sources: &[&Rows]) -> Result<Option<String>> {
        if !self.has(NEIGHBORS) || self.session.request.neighbors.is_some() {
            return Ok(None);
        }
        let mut text = self.session.unread_source(NEIGHBORS)?.text(&self.second_settings())?;
        let header = text.first_line()?;
        let id = Weights::id_variable(&header).filter(|_| !self.has(ID));
        let column = id.filter(|id| sources.iter().any(|rows| rows.has_columns(id)));
        if let (Some(id), None) = (id, column) {
            self.note(format!(
                "the data have no column {}, which {} names, so its locations match the rows in order; --id names a column",
                quoted(id),
                text.name
            ));
        }
        self.session.neighbor_text.replace(Some(text));
        Ok(column.map(str::to_owned))
    }
}

/// The weights of `neighbors`, with a location for each row of a `frame`.
fn in_order_of_rows(Neighbors { weights, ids }: &Neighbors, frame: &Frame) -> Result<Weights> {
    let rows = frame.lines().len();
    if weights.n() != rows {
        return Err(Error::data(format!("--neighbors has {} locations, but the data have {rows}", weights.n())));
    }
    let Some((ids, column)) = ids.as_ref().zip(frame.columns(ID.name).first().copied()) else {
        return Ok(weights.clone());
    };
    let wanted: Vec<String> = column.cells().map(|cell| cell.spelt().into_owned()).collect();
    weights.among(&labels::places(&wanted, ids, "--neighbors")?)
}
