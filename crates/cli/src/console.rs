//! The streams of a command.

use std::io::Write;
use std::path::Path;

use permstat_catalogue::render::escape;

/// Where a command runs and prints.
pub struct Console<'a> {
    /// The folder in which relative paths start.
    pub folder: &'a Path,
    /// Standard output.
    pub out: &'a mut (dyn Write + Send),
    /// Standard error.
    pub err: &'a mut (dyn Write + Send),
    /// Whether standard output is a terminal.
    pub out_is_terminal: bool,
    /// Whether standard error is a terminal, on which to draw progress.
    pub err_is_terminal: bool,
    /// Whether the command is all that its process does, so that `--max-memory` may cap the process.
    pub owns_process: bool,
}

impl std::fmt::Debug for Console<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Console").field("folder", &self.folder).finish_non_exhaustive()
    }
}

impl Console<'_> {
    /// A failure to write to standard error has nowhere to be reported.
    pub(crate) fn tell(&mut self, kind: &str, message: &str) {
        let _ = writeln!(self.err, "{kind}: {}", escape::terminal(message));
    }

    pub(crate) fn tell_all(&mut self, kind: &str, messages: &[String]) {
        messages.iter().for_each(|message| self.tell(kind, message));
    }
}
