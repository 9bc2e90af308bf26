//! A progress bar for work that takes longer than a second.

use std::ops::ControlFlow;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use permstat_catalogue::{Limits, Progress};

const PATIENCE: Duration = Duration::from_secs(1);
const STEPS: u64 = 1000;

/// Draws on standard error once the work has gone on for a while, and clears itself when dropped.
pub(crate) struct Bar(Arc<OnceLock<ProgressBar>>);

impl Bar {
    /// A bar that `limits` report to from now on.
    pub(crate) fn watching(limits: &mut Limits) -> Self {
        let bar = Arc::new(OnceLock::new());
        let start = Instant::now();
        let shared = Arc::clone(&bar);
        let watcher = move |progress: Progress| {
            if start.elapsed() >= PATIENCE {
                let bar = shared.get_or_init(|| {
                    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}%  {elapsed}");
                    let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
                    ProgressBar::new(STEPS).with_style(style).with_elapsed(start.elapsed())
                });
                bar.set_message(progress.task);
                bar.set_position((progress.done / progress.total * STEPS as f64) as u64);
            }
            ControlFlow::Continue(())
        };
        *limits = limits.clone().watch(watcher);
        Self(bar)
    }
}

impl Drop for Bar {
    fn drop(&mut self) {
        if let Some(bar) = self.0.get() {
            bar.finish_and_clear();
        }
    }
}
