//! The pool on which a command runs.

use permstat_catalogue::declare::options::THREADS;
use permstat_catalogue::{Error, Result};

const MAX_THREADS: usize = 1024;

/// The work runs on the pool's threads, which get the stack of a main thread for the engines that recurse.
const STACK_BYTES: usize = 8 << 20;

/// Does the `work` on a new pool of so many `threads`, or of one per core.
pub fn on_threads<T: Send>(threads: Option<usize>, work: impl FnOnce() -> T + Send) -> Result<T> {
    if threads.is_some_and(|threads| !(1..=MAX_THREADS).contains(&threads)) {
        return Err(Error::setting(THREADS.name, format!("must be from 1 to {MAX_THREADS}")));
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).stack_size(STACK_BYTES).build();
    let pool = pool.map_err(|error| Error::data(format!("cannot start the threads: {error}; lower --threads")))?;
    Ok(pool.install(work))
}
