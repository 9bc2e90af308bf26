//! Columns in memory, in place of a file.

use permstat_core::{Error, Result};

use crate::message::Origin;
use crate::{Column, MAX_ROWS, quoted};

/// Columns of one length. For a table or a matrix the first holds the labels of the rows, as in a file.
#[derive(Debug, Clone)]
pub struct Dataset<'a> {
    origin: Origin,
    names: Vec<String>,
    columns: Vec<Column<'a>>,
    length: usize,
}

impl<'a> Dataset<'a> {
    /// Gathers `columns` under a `name`, which messages use where they would name a file.
    pub fn new(name: &str, columns: Vec<Column<'a>>) -> Result<Self> {
        let Some((first, others)) = columns.split_first() else {
            return Err(Error::data(format!("{name} has no columns")));
        };
        let length = first.length();
        for other in others {
            let found = other.length();
            if found != length {
                return Err(Error::data(format!(
                    "column {} of {name} has {found} rows, but column {} has {length}",
                    quoted(other.name()),
                    quoted(first.name())
                )));
            }
        }
        if length == 0 {
            return Err(Error::data(format!("{name} has no rows")));
        }
        if length > MAX_ROWS {
            return Err(Error::data(format!("{name} is over the limit of {MAX_ROWS} rows")));
        }
        let names = columns.iter().map(|column| column.name().to_owned()).collect();
        Ok(Self { origin: Origin::memory(name), names, columns, length })
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    pub(crate) fn names(&self) -> &[String] {
        &self.names
    }

    pub(crate) fn columns(&self) -> &[Column<'a>] {
        &self.columns
    }

    /// The number of rows, which is from 1 to [`MAX_ROWS`].
    pub(crate) fn length(&self) -> usize {
        self.length
    }
}
