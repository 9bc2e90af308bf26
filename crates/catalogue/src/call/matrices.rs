//! Labelled square matrices.

use std::borrow::Cow;

use permstat::{Error, Result};
use permstat_frames::{Matrix, Rows};

use super::Call;
use crate::declare::roles::{DATA, DISTANCES, WHERE, Y_DISTANCES};

impl Call<'_> {
    /// The data as a labelled square matrix, for `--distances`.
    pub(crate) fn whole_matrix(&self) -> Result<Matrix> {
        self.get(DISTANCES)?;
        let on_rows = |rows: &mut Rows| {
            self.note_kind_of(rows);
            rows.skip_row_numbers_before_text();
        };
        self.reading(|| self.session.data()?.matrix(&self.session.settings, on_rows))
    }

    /// The same, among the labels whose rows in `--data` meet `--where`.
    pub(crate) fn distances(&self) -> Result<Matrix> {
        if let Some(matrix) = self.session.common.and_then(|common| common.matrix.as_ref()) {
            return self.among_rows(matrix, &self.keeping_missing());
        } else if self.has(WHERE) && !self.has(DATA) {
            return Err(Error::setting(WHERE.name, "chooses the rows of a matrix by the columns of --data"));
        }
        let matrix = self.whole_matrix()?;
        if self.has(WHERE) { self.among_rows(&matrix, &self.data_for(&matrix.labels)?) } else { Ok(matrix) }
    }

    /// The matrix of `--y-distances`, in the order of `labels`, which must be all of its own unless `--where` or `--by` chose them.
    pub(crate) fn y_distances(&self, labels: &[String]) -> Result<Matrix> {
        let file = self.session.source(Y_DISTANCES)?.name();
        let matrix = match self.session.common.and_then(|common| common.y_matrix.as_ref()) {
            Some(matrix) => Cow::Borrowed(matrix),
            None => Cow::Owned(self.whole_y_matrix()?),
        };
        self.reading(|| if self.is_on_some_rows() { matrix.among(labels, file) } else { matrix.matched(labels, file) })
    }

    pub(super) fn whole_y_matrix(&self) -> Result<Matrix> {
        let source = self.session.source(Y_DISTANCES)?;
        self.reading(|| source.matrix(&self.second_settings(), |rows| self.note_kind_of(rows)))
    }

    /// The part of the data's `matrix` that a call on the rows of `--data` has `kept`.
    fn among_rows(&self, matrix: &Matrix, kept: &Self) -> Result<Matrix> {
        let labels: Vec<String> = kept.kept_rows()?.into_iter().map(|place| matrix.labels[place].clone()).collect();
        self.reading(|| matrix.among(&labels, self.session.data()?.name()))
    }
}
