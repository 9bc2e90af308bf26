//! The `permstat` command.

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use permstat_cli::{Console, Guarded};

#[global_allocator]
static ALLOCATOR: Guarded = Guarded;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let console = Console {
        folder: Path::new(""),
        out: &mut io::stdout(),
        err: &mut io::stderr(),
        out_is_terminal: io::stdout().is_terminal(),
        err_is_terminal: io::stderr().is_terminal(),
        owns_process: true,
    };
    ExitCode::from(permstat_cli::run(&arguments, console))
}
