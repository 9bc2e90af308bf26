//! Labelled square matrices.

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
        if self.has(WHERE) && !self.has(DATA) {
            return Err(Error::setting(WHERE.name, "chooses the rows of a matrix by the columns of --data"));
        }
        let matrix = self.whole_matrix()?;
        if !self.has(WHERE) {
            return Ok(matrix);
        }
        let kept = self.data_for(&matrix.labels)?.kept_rows()?;
        let labels: Vec<String> = kept.into_iter().map(|place| matrix.labels[place].clone()).collect();
        self.reading(|| matrix.among(&labels, self.session.data()?.name()))
    }

    /// The matrix of `--y-distances`, in the order of `labels`, which must be all of its own unless `--where` chose them.
    pub(crate) fn y_distances(&self, labels: &[String]) -> Result<Matrix> {
        let source = self.session.source(Y_DISTANCES)?;
        self.reading(|| {
            let matrix = source.matrix(&self.second_settings(), |rows| self.note_kind_of(rows))?;
            if self.has(WHERE) { matrix.among(labels, source.name()) } else { matrix.matched(labels, source.name()) }
        })
    }
}
