//! The longest that each procedure works without asking its watcher, which is how long cancelling can take.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use permstat::resample::Stream;
use permstat::{Error, Limits};

use super::calls;
use super::sheet::{Population, Sheet};
use crate::Result;

const DEFAULT_ROWS: usize = 12_000;

/// A call is cancelled after this long.
const LONGEST_RUN: Duration = Duration::from_secs(3);

/// A longer silence fails the task.
const LONGEST_SILENCE: Duration = Duration::from_secs(1);

/// The watcher's record of one call.
struct Hearing {
    last: Instant,
    last_task: &'static str,
    /// The longest silence, with the task that was reported before it.
    longest: (Duration, &'static str),
}

impl Hearing {
    fn hear(&mut self, task: &'static str) {
        self.longest = self.longest.max((self.last.elapsed(), self.last_task));
        self.last = Instant::now();
        self.last_task = task;
    }
}

/// The arguments are `--rows N`, the names of procedures, and after `--` further flags for each.
pub(crate) fn run(arguments: &[String]) -> Result {
    let mut halves = arguments.splitn(2, |argument| argument == "--");
    let (rows, names) = match halves.next().unwrap_or_default() {
        [option, rows, names @ ..] if option == "--rows" => (rows.parse()?, names),
        names => (DEFAULT_ROWS, names),
    };
    let flags: Vec<&str> = halves.flatten().map(String::as_str).collect();
    let folder = tempfile::tempdir()?;
    Sheet::drawn(rows, &mut Stream::new(1, 0), Population::Skewed, true).write(folder.path())?;
    let mut longest = Duration::ZERO;
    for call in calls::named(names)? {
        match silence(&[&call.words[..], &flags].concat(), folder.path()) {
            Ok((silence, task)) => {
                println!("{:6.2} s  {:28} after {task}", silence.as_secs_f64(), call.label);
                longest = longest.max(silence);
            }
            Err(error) => println!("       -  {:28} {error}", call.label),
        }
    }
    if longest > LONGEST_SILENCE { Err(format!("a silence lasted {longest:.1?}").into()) } else { Ok(()) }
}

fn silence(words: &[&str], folder: &Path) -> Result<(Duration, &'static str)> {
    let start = Instant::now();
    let hearing = Arc::new(Mutex::new(Hearing { last: start, last_task: "the start", longest: (Duration::ZERO, "") }));
    let heard = Arc::clone(&hearing);
    let limits = Limits::default().watch(move |progress| {
        heard.lock().unwrap_or_else(PoisonError::into_inner).hear(progress.task);
        if start.elapsed() > LONGEST_RUN { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    let result = calls::request(words, folder)?.limits(limits).run().document;
    let mut hearing = hearing.lock().unwrap_or_else(PoisonError::into_inner);
    hearing.hear("the end");
    match result {
        Ok(_) | Err(Error::Cancelled) => Ok(hearing.longest),
        Err(error) => Err(error.into()),
    }
}
