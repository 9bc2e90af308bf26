//! A tail as a sum of terms, of which the least certain is cut until the sum is certain enough.

use std::collections::BinaryHeap;
use std::f64::consts::TAU;
use std::ops::Range;

use permstat_core::combinatorics::{gcd, ln_binomial};
use permstat_core::{Probability, Region};

use super::ripple;
use super::spans::{SpanId, Spans};
use super::tilt::{Draw, Saddle};

/// Terms are cut until their estimated errors add up to less than this share of the tail.
const TOLERANCE: f64 = 0.03;

/// The terms of one cut that are left out add up to about this share of the others, at most.
const NEGLIGIBLE: f64 = 1e-3;

/// A weight that is e to this times the first estimate of the tail is nothing beside the tail itself.
const LN_VANISHED: f64 = -100.0;

/// The continuity correction errs by about this share of the tail, where the lattice's step is a standard deviation.
const COARSENESS: f64 = 0.1;

/// From this doubt on, a saddlepoint may be off by any factor, and only the bound on its tail is used.
const HOPELESS: f64 = 0.3;

/// No term is cut after so many have been made, which takes some hundredths of a second. Only many blocks of nearly, but
/// not quite, one size need more: their lumps add up, and no single cut removes them.
const MOST_TERMS: usize = 5_000;

/// A tail is then rough if its estimated error is still above this share.
const ROUGH: f64 = 0.06;

/// The law of the sum of some of the centred and doubled midranks of a sample, for any number of them.
#[derive(Debug, Clone)]
pub struct RankSumTails {
    spans: Spans,
}

/// What [`RankSumTails::tail`] found.
#[derive(Debug, Clone, Copy)]
pub struct RankSumTail {
    /// The probability of the region.
    pub probability: Probability,
    /// Whether the work ran out while the error could still be above 10%.
    pub is_rough: bool,
}

impl RankSumTails {
    /// For `n` values, fewer than 2³¹. The `ties` are the places of each block of equal ones, ascending and from 0.
    pub fn new(n: u32, ties: &[Range<u32>]) -> Self {
        let ties = ties.iter().filter(|tie| tie.len() > 1).map(|tie| tie.start.into()..tie.end.into());
        Self { spans: Spans::new(n.into(), ties.collect()) }
    }

    /// The probability that the sum of so many `chosen` ranks is in a `region`. It does not depend on earlier calls.
    pub fn tail(&mut self, chosen: u32, region: Region) -> RankSumTail {
        if region.is_everything() {
            return RankSumTail { probability: Probability::ONE, is_rough: false };
        }
        let chosen = i64::from(chosen);
        let others = self.spans.get(Spans::WHOLE).count() - chosen;
        // All scores add up to 0, so a low sum of the chosen is a high one of the others.
        let upper = region.upper_bound().map(|bound| (chosen, bound as i64));
        let lower = region.lower_bound().map(|bound| (others, -bound as i64));
        let roots = [upper, lower].map(|side| {
            let (chosen, threshold) = side?;
            Some(self.term(Event { draws: Vec::new(), threshold }.with(&self.spans, Spans::WHOLE, chosen), 0.0))
        });
        let ln_unit = roots.iter().flatten().map(|root| root.ln_tail).fold(f64::NEG_INFINITY, f64::max);
        if ln_unit == f64::NEG_INFINITY {
            return RankSumTail { probability: Probability::ZERO, is_rough: false };
        }

        let mut sum = Sum { ln_unit, ..Sum::default() };
        for root in roots.into_iter().flatten() {
            sum.add(root);
        }
        while sum.error > TOLERANCE * sum.value
            && sum.terms.len() < MOST_TERMS
            && let Some((term, cut)) = sum.take_least_certain()
        {
            self.cut(&term, cut, &mut sum);
        }
        let (value, error) = sum.afresh();
        RankSumTail {
            probability: Probability::from_ln((ln_unit + value.ln()).min(0.0)),
            is_rough: error > ROUGH * value,
        }
    }

    /// Adds to the `sum` the terms for each likely number that one draw of a `term` has in its upper half.
    fn cut(&mut self, term: &Term, cut: Cut, sum: &mut Sum) {
        let mut rest = term.event.clone();
        let Draw { span, chosen } = rest.draws.swap_remove(cut.draw);
        let [lower, upper] = self.spans.halves(span);
        let below = self.spans.get(lower).count();
        let above = self.spans.get(upper).count();
        let possible = (chosen - below).max(0)..=chosen.min(above);
        let start = (cut.likeliest.round() as i64).clamp(*possible.start(), *possible.end());
        let ln_start =
            term.ln_weight + ln_ways(above, start) + ln_ways(below, chosen - start) - ln_ways(below + above, chosen);
        // From the weight of one number to that of the next.
        let ln_ratio = |high: i64| {
            let gained = (above - high) as f64 * (chosen - high) as f64;
            (gained / ((high + 1) as f64 * (below - chosen + high + 1) as f64)).ln()
        };
        let mut term_for = |high: i64, ln_weight: f64| {
            let event = rest.clone().with(&self.spans, lower, chosen - high).with(&self.spans, upper, high);
            self.term(event, ln_weight)
        };

        // The tail grows with the number, so once it is 1 it stays so.
        let mut series = Series::default();
        let mut is_certain = false;
        let mut ln_weight = ln_start;
        for high in start..=*possible.end() {
            let term = if is_certain { Term::counted(ln_weight, 0.0) } else { term_for(high, ln_weight) };
            is_certain = term.ln_tail > -NEGLIGIBLE && term.relative_error < NEGLIGIBLE;
            let rise = ln_ratio(high);
            let has_vanished = rise < 0.0 && ln_weight < sum.ln_unit + LN_VANISHED;
            if series.ends_with(sum.add(term)) || has_vanished {
                break;
            }
            ln_weight += rise;
        }
        series.turn();
        ln_weight = ln_start;
        for high in (*possible.start()..start).rev() {
            ln_weight -= ln_ratio(high);
            let (value, error) = sum.add(term_for(high, ln_weight));
            if value == 0.0 || series.ends_with((value, error)) {
                break;
            }
        }
    }

    /// The probability of an `event`: counted if that is easy, and else by the saddlepoint.
    fn term(&mut self, event: Event, ln_weight: f64) -> Term {
        let spans = &mut self.spans;
        let extremes = event.draws.iter().map(|draw| spans.extremes(draw.span, draw.chosen));
        let (least, greatest) = extremes.fold((0, 0), |sums, own| (sums.0 + own.0, sums.1 + own.1));
        if event.threshold <= least {
            return Term::counted(ln_weight, 0.0);
        } else if event.threshold > greatest {
            return Term::counted(ln_weight, f64::NEG_INFINITY);
        } else if let [only] = event.draws[..]
            && let Some(share) = share_of_single(spans, only, event.threshold)
        {
            return Term::counted(ln_weight, share.ln());
        }
        let step = event.draws.iter().fold(0, |step, draw| gcd(step, spans.get(draw.span).step as u128)) as i64;
        let threshold = greatest - (greatest - event.threshold) / step * step;
        if threshold == greatest {
            return Term::counted(ln_weight, event.draws.iter().map(|&draw| ln_share_of_greatest(spans, draw)).sum());
        }

        let step = step as f64;
        let saddle = Saddle::find(spans, &event.draws, threshold as f64 - step / 2.0);
        let (ln_tail, relative_error) = tail_with_error(&saddle, step);
        let variances = saddle.draws.iter().map(|draw| draw.variance).enumerate();
        let draw = variances.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(draw, _)| draw);
        let span = event.draws[draw].span;
        let [lower, _] = spans.halves(span);
        // The edge between the halves, as an offset from the mean score.
        let edge = 2 * spans.get(lower).count() - spans.get(span).count();
        let cut = Cut { draw, likeliest: saddle.draws[draw].chosen_above(edge as f64) };
        Term { event, ln_weight, ln_tail, relative_error, cut: Some(cut) }
    }
}

/// The logarithm of the upper tail at a `saddle`, and its estimated relative error.
fn tail_with_error(saddle: &Saddle, step: f64) -> (f64, f64) {
    let is_outer = saddle.tilt.is_sign_positive();
    let ln_bound = saddle.ln_bound();
    let deviation = saddle.variance().sqrt();
    let (outer, doubt) = saddle.outer_tail(step);
    let doubt = doubt + COARSENESS * (step / deviation).powi(2);
    if !(saddle.is_settled && doubt < HOPELESS && outer.ln().is_finite()) {
        return if is_outer { (ln_bound, 1.0) } else { (0.0, ln_bound.exp()) };
    }
    let ln_tail = if is_outer { outer } else { outer.complement() }.ln();
    let bound_to_tail = (ln_bound - ln_tail).exp();
    let hazard = bound_to_tail / (TAU.sqrt() * deviation);
    let of_ripple = ripple::error_bound(saddle, hazard, step) * bound_to_tail;
    // At the centre a symmetric shape does no harm. It takes full effect some deviations out.
    let depth = -outer.ln();
    let of_shape = doubt * depth / (1.0 + depth) * (outer.ln() - ln_tail).exp();
    (ln_tail, of_ripple + of_shape)
}

/// The chance that a `draw` of one place, or of all but one, reaches a `threshold` above its least sum.
fn share_of_single(spans: &Spans, draw: Draw, threshold: i64) -> Option<f64> {
    let span = spans.get(draw.span);
    let count = span.count();
    let ways = match draw.chosen {
        1 => spans.count_from(draw.span, threshold),
        chosen if chosen == count - 1 => count - spans.count_from(draw.span, count * span.center - threshold + 1),
        _ => return None,
    };
    Some(ways as f64 / count as f64)
}

/// A `draw` has its greatest sum in as many ways as it can take its share of the lowest block that it reaches.
fn ln_share_of_greatest(spans: &Spans, draw: Draw) -> f64 {
    let span = spans.get(draw.span);
    let lowest = span.end - draw.chosen;
    let block = spans.block_at(draw.span, lowest);
    ln_ways(block.end - block.start, block.end - lowest) - ln_ways(span.count(), draw.chosen)
}

fn ln_ways(count: i64, chosen: i64) -> f64 {
    ln_binomial(count as u64, chosen as u64)
}

/// That the sum of some independent draws reaches a threshold.
#[derive(Debug, Clone, Default)]
struct Event {
    draws: Vec<Draw>,
    threshold: i64,
}

impl Event {
    /// The same with one more draw. If the sum of that cannot vary, it only moves the threshold.
    fn with(mut self, spans: &Spans, span: SpanId, chosen: i64) -> Self {
        let own = spans.get(span);
        if own.is_one_block() || chosen == 0 || chosen == own.count() {
            self.threshold -= chosen * own.center;
        } else {
            self.draws.push(Draw { span, chosen });
        }
        self
    }
}

/// The probability of some counts, times that of an event given them.
#[derive(Debug)]
struct Term {
    event: Event,
    ln_weight: f64,
    ln_tail: f64,
    relative_error: f64,
    /// `None` if it was counted.
    cut: Option<Cut>,
}

impl Term {
    fn counted(ln_weight: f64, ln_tail: f64) -> Self {
        Self { event: Event::default(), ln_weight, ln_tail, relative_error: 0.0, cut: None }
    }
}

/// Which draw of a term to halve, and about how many of its chosen are then in the upper half.
#[derive(Debug, Clone, Copy)]
struct Cut {
    draw: usize,
    likeliest: f64,
}

/// The terms so far. Their value and error are in a unit near the tail, so that neither underflows.
#[derive(Default)]
struct Sum {
    ln_unit: f64,
    value: f64,
    error: f64,
    /// The part of the value that was counted.
    counted: f64,
    /// The terms that were not, until they are taken.
    terms: Vec<Option<Term>>,
    /// The bits of each one's error, which sort as it does, and its place.
    by_error: BinaryHeap<(u64, usize)>,
}

impl Sum {
    /// Adds a `term`, and returns its value and its error.
    fn add(&mut self, term: Term) -> (f64, f64) {
        let (value, error) = self.value_and_error(&term);
        self.value += value;
        self.error += error;
        if term.cut.is_some() {
            self.by_error.push((error.to_bits(), self.terms.len()));
            self.terms.push(Some(term));
        } else {
            self.counted += value;
        }
        (value, error)
    }

    fn take_least_certain(&mut self) -> Option<(Term, Cut)> {
        let (_, place) = self.by_error.pop()?;
        let term = self.terms[place].take()?;
        let (value, error) = self.value_and_error(&term);
        self.value -= value;
        self.error -= error;
        term.cut.map(|cut| (term, cut))
    }

    /// The value and the error, without the rounding that taking terms has left in the running ones.
    fn afresh(&self) -> (f64, f64) {
        let parts = self.terms.iter().flatten().map(|term| self.value_and_error(term));
        parts.fold((self.counted, 0.0), |sums, own| (sums.0 + own.0, sums.1 + own.1))
    }

    fn value_and_error(&self, term: &Term) -> (f64, f64) {
        let value = (term.ln_weight + term.ln_tail - self.ln_unit).exp();
        (value, value * term.relative_error)
    }
}

/// The sizes of the terms of one cut, which rise to a peak and then fall ever faster.
#[derive(Default)]
struct Series {
    /// What they surely add up to.
    total: f64,
    first: Option<f64>,
    previous: f64,
}

impl Series {
    /// Takes the next term, and returns whether all further ones are negligible.
    fn ends_with(&mut self, (value, error): (f64, f64)) -> bool {
        let size = value + error;
        let previous = std::mem::replace(&mut self.previous, size);
        self.first.get_or_insert(size);
        self.total += (value - error).max(NEGLIGIBLE * value);
        // Were they to fall only as fast as now, they would add up to size² / (previous − size).
        size < previous && size * size < NEGLIGIBLE * self.total * (previous - size)
    }

    /// Goes on from the first, in the other direction.
    fn turn(&mut self) {
        self.previous = self.first.unwrap_or_default();
    }
}
