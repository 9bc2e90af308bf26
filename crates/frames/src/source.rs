//! Where data come from.

use permstat_core::{Error, Result};

use crate::file::{self, Reader};
use crate::{Dataset, Market, Matrix, Rows, Settings, Text};

/// A file, or columns in memory.
#[derive(Debug, Clone)]
pub enum Source<'a> {
    /// A path from the [folder](Settings::folder) of the settings, or `-` for standard input.
    File(String),
    /// Columns, which are borrowed and not copied.
    Memory(&'a Dataset<'a>),
}

/// How a source holds a matrix of features by samples.
#[derive(Debug)]
pub enum Stored<'a> {
    /// As a table, with its labels.
    Dense(Rows<'a>),
    /// As entries, without labels.
    Sparse(Box<Market>),
}

impl<'a> Source<'a> {
    /// What messages call it.
    pub fn name(&self) -> &str {
        match self {
            Self::File(path) if path == "-" => "standard input",
            Self::File(path) => path,
            Self::Memory(dataset) => dataset.origin().name(),
        }
    }

    /// Its rows. A file's header is told from the lines above it by the `wanted` columns, each a role's value.
    pub fn rows(&self, wanted: &[&str], settings: &Settings) -> Result<Rows<'a>> {
        match self {
            Self::File(_) => Ok(Rows::of_file(Reader::new(self.text(settings)?, wanted, settings)?)),
            Self::Memory(dataset) => Ok(Rows::of_dataset(dataset, settings)),
        }
    }

    /// Its square matrix, which may also be in the format of PHYLIP. `on_rows` sees the rows of any other first.
    pub fn matrix(&self, settings: &Settings, on_rows: impl FnOnce(&mut Rows)) -> Result<Matrix> {
        let mut rows = match self {
            Self::File(_) => {
                let mut text = self.text(settings)?;
                if let Some(matrix) = file::read_phylip(&mut text, settings)? {
                    return matrix.completed(self.name());
                }
                Rows::of_file(Reader::new(text, &[], settings)?)
            }
            Self::Memory(dataset) => Rows::of_dataset(dataset, settings),
        };
        on_rows(&mut rows);
        Matrix::read(rows)
    }

    /// Its rows, unless it is in the format of Matrix Market.
    pub fn dense_or_sparse(&self, settings: &Settings) -> Result<Stored<'a>> {
        let Self::File(_) = self else { return self.rows(&[], settings).map(Stored::Dense) };
        let mut text = self.text(settings)?;
        Ok(match Market::is_format_of(&mut text)? {
            true => Stored::Sparse(Box::new(Market::open(text, settings)?)),
            false => Stored::Dense(Rows::of_file(Reader::new(text, &[], settings)?)),
        })
    }

    /// The cells of its first column. A file has no header, so each is that of one line.
    pub fn labels(&self, settings: &Settings) -> Result<Vec<String>> {
        match self {
            Self::File(_) => file::read_labels(self.text(settings)?),
            Self::Memory(dataset) => {
                let cells = dataset.columns().iter().take(1).flat_map(|column| column.cells());
                Ok(cells.map(|cell| cell.spelt().into_owned()).collect())
            }
        }
    }

    /// The text of a file, for a format that has a parser of its own.
    pub fn text(&self, settings: &Settings) -> Result<Text> {
        match self {
            Self::File(path) => file::open(self.name(), path, settings),
            Self::Memory(_) => Err(Error::data(format!("{} must be a file, not columns", self.name()))),
        }
    }
}
