//! The ranks of a sample, halved again and again between its blocks of ties.
//!
//! Places count from 0. A score is a midrank, centred and doubled: the block of places a..b among n has a + b − n.

use std::ops::Range;

use permstat_core::combinatorics::gcd;

/// The number of a [`Span`] among its [`Spans`].
pub(super) type SpanId = usize;

/// Consecutive places that cut no block of ties.
#[derive(Debug, Clone)]
pub(super) struct Span {
    pub(super) start: i64,
    pub(super) end: i64,
    /// The mean score.
    pub(super) center: i64,
    /// The standard deviation of the scores.
    pub(super) spread: f64,
    /// The greatest common factor of their differences; 0 for a single block.
    pub(super) step: i64,
    /// The size of its largest block.
    pub(super) widest: i64,
    /// Which of all the ties it holds.
    ties: Range<usize>,
    halves: Option<[SpanId; 2]>,
}

impl Span {
    pub(super) fn count(&self) -> i64 {
        self.end - self.start
    }

    pub(super) fn is_one_block(&self) -> bool {
        self.widest == self.count()
    }
}

/// The spans that have been asked for so far. Only ties are stored, so untied ranks cost nothing.
#[derive(Debug, Clone)]
pub(super) struct Spans {
    n: i64,
    /// Ascending, and each of two places or more.
    ties: Vec<Range<i64>>,
    spans: Vec<Span>,
}

impl Spans {
    /// The span of all places.
    pub(super) const WHOLE: SpanId = 0;

    pub(super) fn new(n: i64, ties: Vec<Range<i64>>) -> Self {
        let all_ties = 0..ties.len();
        let mut spans = Self { n, ties, spans: Vec::new() };
        spans.add(0..n, all_ties);
        spans
    }

    pub(super) fn get(&self, id: SpanId) -> &Span {
        &self.spans[id]
    }

    /// The lower and the upper part of a span of several blocks, as near in size as those allow.
    pub(super) fn halves(&mut self, id: SpanId) -> [SpanId; 2] {
        let Span { start, end, ties, halves, .. } = self.spans[id].clone();
        if let Some(halves) = halves {
            return halves;
        }
        let middle = start.midpoint(end);
        let block = self.block_at(id, middle);
        let is_start_nearer = middle - block.start <= block.end - middle;
        let cut = if block.end == end || (is_start_nearer && block.start > start) { block.start } else { block.end };
        let first_above = ties.start + self.ties[ties.clone()].partition_point(|tie| tie.start < cut);
        let halves = [self.add(start..cut, ties.start..first_above), self.add(cut..end, first_above..ties.end)];
        self.spans[id].halves = Some(halves);
        halves
    }

    /// The block that holds a `place` of a span, which may be that place alone.
    pub(super) fn block_at(&self, id: SpanId, place: i64) -> Range<i64> {
        let ties = &self.ties[self.spans[id].ties.clone()];
        let next = ties.get(ties.partition_point(|tie| tie.end <= place));
        next.filter(|tie| tie.start <= place).cloned().unwrap_or(place..place + 1)
    }

    /// The least and the greatest sum of so many `chosen` scores of a span.
    pub(super) fn extremes(&self, id: SpanId, chosen: i64) -> (i64, i64) {
        let span = &self.spans[id];
        let lowest = |count: i64| {
            let block = self.block_at(id, span.start + count);
            let below = span.start..block.start;
            (below.end - below.start) * self.score(&below) + (span.start + count - block.start) * self.score(&block)
        };
        (lowest(chosen), span.count() * span.center - lowest(span.count() - chosen))
    }

    /// How many scores of a span are at least a `threshold` that lies within their range.
    pub(super) fn count_from(&self, id: SpanId, threshold: i64) -> i64 {
        // Without ties, this place would be the first to reach it. No block before its own can, and all after it do.
        let block = self.block_at(id, (threshold + self.n).div_euclid(2));
        self.spans[id].end - if self.score(&block) >= threshold { block.start } else { block.end }
    }

    /// The mean score of some `places` that cut no block.
    fn score(&self, places: &Range<i64>) -> i64 {
        places.start + places.end - self.n
    }

    fn add(&mut self, places: Range<i64>, ties: Range<usize>) -> SpanId {
        let cubic = |size: i64| (size as f64).powi(3) - size as f64;
        let count = places.end - places.start;
        let own = &self.ties[ties.clone()];
        let tied: f64 = own.iter().map(|tie| cubic(tie.end - tie.start)).sum();
        self.spans.push(Span {
            start: places.start,
            end: places.end,
            center: self.score(&places),
            spread: ((cubic(count) - tied).max(0.0) / (3 * count) as f64).sqrt(),
            step: step_of(&places, own),
            widest: own.iter().map(|tie| tie.end - tie.start).max().unwrap_or(1),
            ties,
            halves: None,
        });
        self.spans.len() - 1
    }
}

/// The greatest common factor of the gaps between the scores of some `places` with these `ties`.
fn step_of(places: &Range<i64>, ties: &[Range<i64>]) -> i64 {
    let mut step = 0;
    let mut previous = None;
    // The gap between two neighbouring blocks is the sum of their sizes.
    let mut meet = |size: i64| {
        if let Some(previous) = previous.replace(size) {
            step = gcd(step, (previous + size) as u128);
        }
        step
    };
    let mut reached = places.start;
    for tie in ties.iter().chain([&(places.end..places.end)]) {
        // Further untied places would repeat the gap between the first two.
        for _ in (reached..tie.start).take(2) {
            meet(1);
        }
        if !tie.is_empty() && meet(tie.end - tie.start) == 1 {
            break;
        }
        reached = tie.end;
    }
    step as i64
}
