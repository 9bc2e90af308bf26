//! Backward selection, and the test that allows for it.

use permstat_core::{Grouping, Result, Symmetric, Tail};
use permstat_exact::Counting;
use permstat_null::{Arrangements, PValue, Pairwise, Shape};

use super::points::Points;

#[derive(Debug, Clone, Copy)]
pub(super) enum Stop {
    /// At this many variables.
    Size(usize),
    /// Before the deleted variables are significant at this level, at the latest.
    Level(f64),
}

/// What became of one variable.
#[derive(Debug, Clone, Default)]
pub(super) struct History {
    pub(super) tau: f64,
    pub(super) deleted_at: Option<usize>,
    pub(super) rank_sum: f64,
    pub(super) negatives: usize,
}

#[derive(Debug)]
pub(super) struct Selection {
    pub(super) variables: Vec<History>,
    pub(super) iterations: usize,
    pub(super) reason: &'static str,
    pub(super) delta: f64,
    pub(super) p_deleted: Option<f64>,
}

pub(super) fn select(
    all: &Points,
    groups: &Grouping,
    stop: Stop,
    arrangements: &Arrangements,
    counting: &Counting,
) -> Result<Selection> {
    let count = all.width();
    let mut points = all.clone();
    let mut variables = vec![History::default(); count];
    let mut in_play = (0..count).collect::<Vec<_>>();
    let mut deleted_squares = Symmetric::from_fn(all.n(), |_, _| 0.0);
    let p_value = |squares: &dyn Fn() -> Symmetric| -> Result<f64> {
        let mut distances = squares();
        distances.values_mut().iter_mut().for_each(|value| *value = value.sqrt());
        let shape = Pairwise::within_groups(distances, groups, &all.weights)?;
        Ok(match arrangements.resampling() {
            Some(resampling) => shape.resample(Tail::Lower, resampling)?.p_value().value(),
            None => shape.exact(Tail::Lower, counting)?.value(),
        })
    };
    let work = |width: usize| (all.n() as f64).powi(2) * width as f64 / 2.0;
    let meter = counting.limits().track("selecting among the variables", work(count) * count as f64 / 2.0);
    loop {
        meter.advance(work(in_play.len()))?;
        let slopes = points.slopes(groups.codes());
        let iterations = count - in_play.len() + 1;
        for (at, (&variable, rank)) in in_play.iter().zip(slopes.ranks()?).enumerate() {
            let history = &mut variables[variable];
            (history.tau, history.rank_sum) = (slopes.tau[at], history.rank_sum + rank);
            history.negatives += usize::from(slopes.is_negative(at));
        }
        let worst = slopes.least_important();
        let with_worst = || {
            Symmetric::from_fn(all.n(), |i, j| {
                deleted_squares.get(i, j) + (points.row(i)[worst] - points.row(j)[worst]).powi(2)
            })
        };
        let reason = match stop {
            Stop::Size(size) => (in_play.len() <= size).then_some("size"),
            Stop::Level(_) if slopes.is_negative(worst) => Some("all-negative"),
            Stop::Level(_) if in_play.len() == 1 => Some("size"),
            Stop::Level(alpha) => (p_value(&with_worst)? < alpha).then_some("deleted-significant"),
        };
        if let Some(reason) = reason {
            // From then on, a deleted variable kept the last rank there was when it went.
            for history in &mut variables {
                history.rank_sum += history.deleted_at.map_or(0.0, |at| ((iterations - at) * (count - at + 1)) as f64);
            }
            let p_deleted = (iterations > 1).then(|| p_value(&|| deleted_squares.clone())).transpose()?;
            return Ok(Selection { variables, iterations, reason, delta: slopes.delta, p_deleted });
        }
        deleted_squares = with_worst();
        variables[in_play.remove(worst)].deleted_at = Some(iterations);
        points.delete(worst);
    }
}

/// The lower tail of δ on the `size` variables that each arrangement selects for itself.
pub(super) fn test(all: &Points, size: usize, arrangements: &Arrangements) -> Result<PValue> {
    let selected = |labels: &[usize]| {
        let mut points = all.clone();
        while points.width() > size {
            points.delete(points.slopes(labels).least_important());
        }
        points.slopes(labels)
    };
    let observed = selected(arrangements.observed());
    let bound = observed.delta + observed.tolerance * size as f64;
    let hits = arrangements
        .counts(1, || |labels: &[usize], hits: &mut [u64]| hits[0] += u64::from(selected(labels).delta <= bound))?;
    Ok(arrangements.p_value(hits[0]))
}
