//! A table of text cells, set as a book would.

use std::fmt;

use crate::escape;

/// A table whose cells are all set to the right. It displays as plain text.
#[derive(Debug, Clone)]
pub struct Grid {
    /// The heading.
    pub title: String,
    /// The names of the columns.
    pub header: Vec<String>,
    /// The cells, as many in each line as in the header.
    pub lines: Vec<Vec<String>>,
}

impl Grid {
    pub(crate) fn markdown(&self) -> String {
        let line = |cells: &Vec<String>| format!("| {} |\n", joined(cells, escape::markdown, " | "));
        let title = escape::markdown(&self.title);
        let rule = " --: |".repeat(self.header.len());
        let body: String = self.lines.iter().map(line).collect();
        format!("### {title}\n\n{}|{rule}\n{body}", line(&self.header))
    }

    pub(crate) fn latex(&self) -> String {
        let line = |cells: &Vec<String>| format!("{} \\\\\n", joined(cells, escape::latex, " & "));
        let title = escape::latex(&self.title);
        let columns = "r".repeat(self.header.len());
        let header = line(&self.header);
        let body: String = self.lines.iter().map(line).collect();
        format!(
            "% {title}\n\\begin{{tabular}}{{{columns}}}\n\\hline\n{header}\\hline\n{body}\\hline\n\\end{{tabular}}\n"
        )
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let all = || [&self.header].into_iter().chain(&self.lines);
        let width = |at: usize| all().filter_map(|cells| Some(cells.get(at)?.chars().count())).max().unwrap_or(0);
        let widths: Vec<usize> = (0..self.header.len()).map(width).collect();
        writeln!(f, "{}\n", self.title)?;
        for cells in all() {
            // The formatter's own padding stops at 65,535 characters, which a count of arrangements can pass.
            let padded = |(cell, width): (&String, &usize)| " ".repeat(width - cell.chars().count()) + cell;
            writeln!(f, "{}", cells.iter().zip(&widths).map(padded).collect::<Vec<_>>().join("  "))?;
        }
        Ok(())
    }
}

fn joined(cells: &[String], escape: fn(&str) -> String, between: &str) -> String {
    cells.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join(between)
}
