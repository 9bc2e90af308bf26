//! The operations of the recursions, carried out on polynomials or only priced.
//!
//! Each recursion is written once, over an [`Algebra`], and runs twice. The [`Estimator`] runs it on the extents of
//! the polynomials, a few numbers each, and adds up what the operations would cost. If that is admitted, the
//! [`Counter`] runs it on the polynomials themselves.

use std::marker::PhantomData;
use std::sync::{Mutex, MutexGuard, PoisonError};

use permstat_core::{Cost, Limits, Meter, Region, Result, parallel};

use super::TASK;
use super::polynomial::{Extent, Polynomial};
use crate::{Count, Width};

/// The steps of setting up one term of a sum, and of allocating its result.
pub(super) const TERM_STEPS: f64 = 20.0;
const SUM_STEPS: f64 = 80.0;

/// The bytes of a polynomial besides its counts.
pub(super) const POLYNOMIAL_BYTES: f64 = 128.0;

/// An estimate that has passed the limits goes on for this many terms, to give a useful figure.
const PATIENCE: f64 = 2e5;

/// Less work than this is not worth waking other threads for.
const SHARED_WORK: f64 = 1e6;

/// A law, the shift of its sums, and the weight of its counts.
pub(super) type Term<'a, A> = (&'a <A as Algebra>::Polynomial, i128, &'a <A as Algebra>::Count);

/// The extreme arrangements, and all of them.
pub(super) struct TailCount<C> {
    pub(super) extreme: C,
    pub(super) total: C,
}

/// What a recursion is written over, so that its estimate cannot drift from what it does.
pub(super) trait Algebra: Sync + Sized {
    type Count: Count;
    /// The law of an integer sum, or what stands in for it.
    type Polynomial: Send + Sync;

    /// One arrangement, with the sum 0.
    fn one(&self) -> Self::Polynomial;

    /// C(n, k) for k up to `last`.
    fn binomials(&self, n: u64, last: u64) -> Result<Vec<Self::Count>>;

    fn sum<'a>(&self, terms: impl Iterator<Item = Term<'a, Self>> + Clone) -> Result<Self::Polynomial>
    where
        Self::Polynomial: 'a;

    /// The law of `sum` plus `step` times an independent `part`.
    fn convolve(&self, sum: &Self::Polynomial, part: &Self::Polynomial, step: i128) -> Result<Self::Polynomial>;

    /// The arrangements for which a `pair` of independent sums adds up to a value in `region`.
    fn meet(&self, pair: [&Self::Polynomial; 2], region: Region) -> Result<TailCount<Self::Count>>;

    /// Says that two sets of laws like these are in memory at once.
    fn hold(&self, _laws: &[Self::Polynomial]) -> Result<()> {
        Ok(())
    }

    fn map<T: Send>(&self, count: usize, task: impl Fn(usize) -> Result<T> + Sync + Send) -> Result<Vec<T>> {
        (0..count).map(task).collect()
    }

    /// Adds up the tails of `count` cases that exclude each other.
    fn add_tails(
        &self,
        count: usize,
        tail: impl Fn(usize) -> Result<TailCount<Self::Count>> + Sync + Send,
    ) -> Result<TailCount<Self::Count>> {
        let tails = self.map(count, tail)?;
        Ok(TailCount {
            extreme: Count::total(tails.iter().map(|tail| &tail.extreme)),
            total: Count::total(tails.iter().map(|tail| &tail.total)),
        })
    }
}

/// The cost of a polynomial with this `extent`, from so many `terms` with so many `cells` in all.
fn sum_cost(width: Width, extent: Extent, terms: f64, cells: f64) -> Cost {
    let overhead = SUM_STEPS + TERM_STEPS * terms;
    if extent.is_dense() {
        let cost = width.cost(cells + extent.length(), extent.length());
        return Cost::new(overhead + cost.work(), cost.memory());
    }
    let cost = width.cost(cells, cells);
    // Each term is one ascending run, so the sort takes log₂(terms) rounds.
    let merging = cells * (20.0 + 6.0 * terms.log2());
    Cost::new(overhead + cost.work() + merging, 2.0 * (cost.memory() + 24.0 * cells))
}

/// The number of terms and of their cells.
fn sizes(extents: impl Iterator<Item = Extent>) -> (f64, f64) {
    extents.fold((0.0, 0.0), |(terms, cells), extent| (terms + 1.0, cells + extent.length()))
}

fn meeting_work(width: Width, [first, second]: [Extent; 2], region: Region) -> f64 {
    let sweeps = [region.lower_bound(), region.upper_bound()].iter().flatten().count() as f64;
    let cells = first.length() + second.length();
    let products = if let Width::Big { words } = width { 1.0 + words as f64 / 8.0 } else { 1.0 };
    SUM_STEPS + sweeps * (2.0 * cells + products * width.cost(cells, 0.0).work())
}

/// Runs a recursion on extents, to find its cost.
pub(super) struct Estimator<'a> {
    width: Width,
    limits: &'a Limits,
    spent: Mutex<Spent>,
}

#[derive(Default)]
struct Spent {
    work: f64,
    terms: f64,
    /// The most bytes of any set of polynomials, and of any single operation.
    held: f64,
    scratch: f64,
}

impl Spent {
    fn cost(&self) -> Cost {
        Cost::new(self.work, 2.0 * (self.held + self.scratch))
    }
}

impl<'a> Estimator<'a> {
    pub(super) fn new(width: Width, limits: &'a Limits) -> Self {
        Self { width, limits, spent: Mutex::default() }
    }

    pub(super) fn cost(&self) -> Cost {
        self.spent().cost()
    }

    /// Adds work and scratch memory, and gives up once the limits are far behind.
    pub(super) fn charge(&self, cost: Cost, terms: f64) -> Result<()> {
        let mut spent = self.spent();
        spent.work += cost.work();
        spent.terms += terms;
        spent.scratch = spent.scratch.max(cost.memory());
        if spent.terms > PATIENCE && !self.limits.allows(spent.cost()) {
            return Err(self.limits.refuse(TASK, spent.cost()));
        }
        Ok(())
    }

    fn spent(&self) -> MutexGuard<'_, Spent> {
        self.spent.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Algebra for Estimator<'_> {
    type Count = u64;
    type Polynomial = Extent;

    fn one(&self) -> Extent {
        Extent::ONE
    }

    fn binomials(&self, n: u64, last: u64) -> Result<Vec<u64>> {
        let length = last.min(n) as f64 + 1.0;
        // The caller goes on to keep a polynomial for each.
        let cost = self.width.cost(8.0 * length, length);
        self.charge(Cost::new(cost.work(), cost.memory() + POLYNOMIAL_BYTES * length), length)?;
        Ok(vec![1; length as usize])
    }

    fn sum<'a>(&self, terms: impl Iterator<Item = Term<'a, Self>> + Clone) -> Result<Extent> {
        let extent = Extent::union(terms.clone().map(|(&part, shift, _)| (part, shift)));
        let (terms, cells) = sizes(terms.map(|(&part, ..)| part));
        self.charge(sum_cost(self.width, extent, terms, cells), terms).map(|()| extent)
    }

    fn convolve(&self, sum: &Extent, part: &Extent, step: i128) -> Result<Extent> {
        let (low, high) = (sum.low + step * part.low, sum.high + step * part.high);
        let extent = Extent { low, high, atoms: (sum.atoms * part.atoms).min(1e100) }.capped();
        let cost = sum_cost(self.width, extent, part.atoms, part.atoms * sum.length());
        self.charge(cost, 1.0)?;
        self.hold(&[*sum, *part]).map(|()| extent)
    }

    fn meet(&self, [&first, &second]: [&Extent; 2], region: Region) -> Result<TailCount<u64>> {
        let work = meeting_work(self.width, [first, second], region);
        self.charge(Cost::new(work, 0.0), 1.0).map(|()| TailCount { extreme: 0, total: 0 })
    }

    fn hold(&self, laws: &[Extent]) -> Result<()> {
        let bytes = |extent: &Extent| {
            let sums = if extent.is_dense() { 0.0 } else { 16.0 * extent.atoms };
            POLYNOMIAL_BYTES + sums + self.width.cost(0.0, extent.length()).memory()
        };
        let mut spent = self.spent();
        spent.held = spent.held.max(laws.iter().map(bytes).sum());
        Ok(())
    }
}

/// Runs a recursion on polynomials.
pub(super) struct Counter<C> {
    width: Width,
    meter: Meter,
    is_shared: bool,
    counts: PhantomData<C>,
}

impl<C> Counter<C> {
    /// For a recursion with this `estimate`.
    pub(super) fn admit(width: Width, limits: &Limits, estimate: Cost) -> Result<Self> {
        let meter = limits.admit(TASK, estimate)?;
        Ok(Self { width, meter, is_shared: estimate.work() > SHARED_WORK, counts: PhantomData })
    }
}

impl<C: Count> Algebra for Counter<C> {
    type Count = C;
    type Polynomial = Polynomial<C>;

    fn one(&self) -> Self::Polynomial {
        Polynomial::one()
    }

    fn binomials(&self, n: u64, last: u64) -> Result<Vec<C>> {
        Ok(if n == 1 { vec![C::one(); 2] } else { C::binomials(n, last) })
    }

    fn sum<'a>(&self, terms: impl Iterator<Item = Term<'a, Self>> + Clone) -> Result<Self::Polynomial> {
        let sum = Polynomial::sum(terms.clone());
        let (terms, cells) = sizes(terms.map(|(part, ..)| part.extent));
        self.meter.advance(sum_cost(self.width, sum.extent, terms, cells).work()).map(|()| sum)
    }

    fn convolve(&self, sum: &Self::Polynomial, part: &Self::Polynomial, step: i128) -> Result<Self::Polynomial> {
        self.sum(part.atoms().map(|(value, count)| (sum, step * value, count)))
    }

    fn meet(&self, [first, second]: [&Self::Polynomial; 2], region: Region) -> Result<TailCount<C>> {
        self.meter.advance(meeting_work(self.width, [first.extent, second.extent], region))?;
        Ok(TailCount { extreme: first.meet(second, region), total: first.total().times(&second.total()) })
    }

    fn map<T: Send>(&self, count: usize, task: impl Fn(usize) -> Result<T> + Sync + Send) -> Result<Vec<T>> {
        if self.is_shared { parallel::try_map(count, task) } else { (0..count).map(task).collect() }
    }
}
