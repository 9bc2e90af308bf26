//! The `permstat` command.

use std::process::ExitCode;

use permstat_cli::Guarded;

#[global_allocator]
static ALLOCATOR: Guarded = Guarded;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    ExitCode::from(permstat_cli::run_in_process(&arguments))
}
