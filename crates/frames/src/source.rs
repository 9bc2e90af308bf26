//! Where data come from.

use permstat_core::{Error, Result};

use crate::file::{self, Reader};
use crate::{Dataset, Matrix, Rows, Settings, Text};

/// A file, or columns in memory.
#[derive(Debug, Clone)]
pub enum Source<'a> {
    /// A path from the [folder](Settings::folder) of the settings, or `-` for standard input.
    File(String),
    /// Columns, which are borrowed and not copied.
    Memory(&'a Dataset<'a>),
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

    /// The text of a file, for a format that has a parser of its own.
    pub fn text(&self, settings: &Settings) -> Result<Text> {
        match self {
            Self::File(path) => file::open(self.name(), path, settings),
            Self::Memory(_) => Err(Error::data(format!("{} must be a file, not columns", self.name()))),
        }
    }
}
