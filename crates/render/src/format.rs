//! The forms of a result.

use std::path::Path;

/// The form in which a result is printed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// A report to read.
    Text,
    /// One object.
    Json,
    /// One table.
    Csv,
    /// Tables under a heading.
    Markdown,
    /// `tabular` environments.
    Latex,
}

impl Format {
    /// The format that a file's extension names, or else text.
    pub fn of_path(path: &str) -> Self {
        match Path::new(path).extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
            Some("json") => Self::Json,
            Some("csv") => Self::Csv,
            Some("md") => Self::Markdown,
            Some("tex") => Self::Latex,
            _ => Self::Text,
        }
    }
}
