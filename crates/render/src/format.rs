//! The forms of a result.

use std::path::Path;

/// The extensions of formats that a result cannot be written in. A program would choke on text under such a name.
const FOREIGN: [&str; 24] = [
    "xlsx", "xlsm", "xls", "ods", "docx", "doc", "odt", "rtf", "pdf", "html", "htm", "xml", "yaml", "yml", "svg",
    "png", "jpg", "gz", "zip", "parquet", "feather", "rds", "sav", "dta",
];

/// The form in which a result is printed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// A report to read.
    Text,
    /// One object.
    Json,
    /// One table.
    Csv,
    /// The same, with tabs.
    Tsv,
    /// Tables under a heading.
    Markdown,
    /// `tabular` environments.
    Latex,
}

impl Format {
    /// The format that a file's extension names, or else text. It is `None` for one that cannot be written.
    pub fn of_path(path: &str) -> Option<Self> {
        let extension = Path::new(path).extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match extension.as_str() {
            "json" => Some(Self::Json),
            "csv" => Some(Self::Csv),
            "tsv" | "tab" => Some(Self::Tsv),
            "md" | "markdown" => Some(Self::Markdown),
            "tex" => Some(Self::Latex),
            other => (!FOREIGN.contains(&other)).then_some(Self::Text),
        }
    }
}
