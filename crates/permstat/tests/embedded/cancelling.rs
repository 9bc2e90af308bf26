//! A closure that is far slower than it was said to be, and a fit that iterates, can be cancelled.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use permstat::null::{Custom, FixedMargins, GroupSums, Shape, Sides, Test};
use permstat::resample::{Bootstrap, Resampling};
use permstat::{Error, Grouping, Inference, Limits, Method, ReferenceSet, Scaled, Table};

/// The watcher cancels once the closure has been called so often.
const ENOUGH: usize = 30;

/// Asserts that `run` ends in being cancelled, and long before a piece of thousands of calls would have. It gets the
/// limits, and something slow to call. Slower machines only need fewer calls.
#[track_caller]
fn assert_interrupted<T: std::fmt::Debug>(run: impl FnOnce(Limits, &(dyn Fn() + Sync)) -> permstat::Result<T>) {
    let calls = Arc::new(AtomicUsize::new(0));
    let seen = Arc::clone(&calls);
    let limits = Limits::default()
        .watch(move |_| if seen.load(Relaxed) >= ENOUGH { ControlFlow::Break(()) } else { ControlFlow::Continue(()) });
    let result = run(limits, &|| {
        calls.fetch_add(1, Relaxed);
        std::thread::sleep(Duration::from_millis(2));
    });
    let threads = std::thread::available_parallelism().unwrap().get();
    assert_eq!(result.unwrap_err(), Error::Cancelled);
    assert!(calls.load(Relaxed) < ENOUGH + 100 * threads, "{calls:?}");
}

fn upper_tail(shape: &dyn Shape, method: Method, limits: Limits) -> permstat::Result<permstat::null::Verdict> {
    Test::new(shape, Sides::Upper).run(&Inference::default().method(method).limits(limits))
}

#[test]
fn a_slow_closure_is_interrupted_under_every_method() {
    for method in [Method::Auto, Method::Exact, Method::Resample, Method::Splitting] {
        assert_interrupted(|limits, dawdle| {
            let statistic = |flips: &[usize]| {
                dawdle();
                -(flips.iter().sum::<usize>() as f64)
            };
            upper_tail(&Custom::new(ReferenceSet::sign_flips(20), statistic), method, limits)
        });
    }
}

#[test]
fn so_is_one_of_group_sums_of_a_table_or_of_a_bootstrap_sample() {
    for method in [Method::Exact, Method::Resample] {
        assert_interrupted(|limits, dawdle| {
            let scores = Scaled::from_integers((1..=18).collect());
            let shape = GroupSums::new(&scores, &Grouping::from_sizes(&[6, 6, 6]), |sums| {
                dawdle();
                sums[0] as f64
            })?;
            upper_tail(&shape, method, limits)
        });
        assert_interrupted(|limits, dawdle| {
            let table = Table::from_rows(&[[9, 4, 7], [3, 8, 6], [5, 5, 9]])?;
            let shape = FixedMargins::custom(&table, |counts| {
                dawdle();
                counts[0] as f64
            });
            upper_tail(&shape, method, limits)
        });
    }
    assert_interrupted(|limits, dawdle| {
        Bootstrap::new(5).replicates(&Resampling::new(99_999).limits(limits), 1.0, || {
            |sample: &[usize]| {
                dawdle();
                sample[0] as f64
            }
        })
    });
}

#[test]
fn limits_that_have_cancelled_serve_again() {
    let stops = Arc::new(AtomicUsize::new(1));
    let watched = Arc::clone(&stops);
    let limits = Limits::default()
        .watch(move |_| if watched.swap(0, Relaxed) > 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) });
    let shape = Custom::new(ReferenceSet::sign_flips(4), |flips| flips[0] as f64);
    assert_eq!(upper_tail(&shape, Method::Exact, limits.clone()), Err(Error::Cancelled));
    assert_eq!(upper_tail(&shape, Method::Exact, limits).unwrap().p_value().unwrap(), 1.0);
}
