//! Why a command has no result: its message and exit status.

use std::io;

use permstat_catalogue::render::escape;
use permstat_catalogue::{Error, with_flags};

use crate::Console;

const SUCCESS: u8 = 0;
pub(crate) const BAD_INPUT: u8 = 1;
const WRONG_CALL: u8 = 2;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    /// What the parser refused, or the help that was asked of it.
    #[error(transparent)]
    Usage(#[from] clap::Error),
    #[error("{0}")]
    Call(String),
    #[error(transparent)]
    Analysis(#[from] Error),
    #[error(transparent)]
    Output(#[from] io::Error),
}

impl Failure {
    /// Tells the user, and returns the exit status.
    pub(crate) fn tell(self, mut console: Console<'_>) -> u8 {
        let (message, status) = match self {
            // The reader, such as `head`, has all that it wants.
            Self::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return SUCCESS,
            Self::Usage(error) => {
                let stream = if error.use_stderr() { console.err } else { console.out };
                let text = error.render().to_string();
                let _ = text.lines().try_for_each(|line| writeln!(stream, "{}", escape::terminal(line)));
                return if error.use_stderr() { WRONG_CALL } else { SUCCESS };
            }
            Self::Output(error) => (format!("cannot write the result: {error}"), BAD_INPUT),
            Self::Call(message) => (message, WRONG_CALL),
            Self::Analysis(error) => (with_flags(&error), if error.is_wrong_call() { WRONG_CALL } else { BAD_INPUT }),
        };
        console.tell("error", &message);
        status
    }
}
