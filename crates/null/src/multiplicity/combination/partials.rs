//! The partial statistics that a combination joins.

/// Arrangements whose statistics are computed together.
#[derive(Debug, Clone, Default)]
pub struct Batch {
    entries: Vec<usize>,
    count: usize,
}

impl Batch {
    /// A batch of one arrangement.
    pub fn of(arrangement: &[usize]) -> Self {
        Self { entries: arrangement.to_vec(), count: 1 }
    }

    /// The number of arrangements.
    pub fn count(&self) -> usize {
        self.count
    }

    /// Each arrangement in turn.
    pub fn iter(&self) -> impl Iterator<Item = &[usize]> {
        let length = self.entries.len() / self.count.max(1);
        (0..self.count).map(move |at| &self.entries[at * length..][..length])
    }

    pub(super) fn push(&mut self, arrangement: &[usize]) {
        self.entries.extend_from_slice(arrangement);
        self.count += 1;
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.entries.truncate(self.entries.len() / self.count.max(1) * count);
        self.count = count;
    }
}

/// Several statistics of an arrangement, each turned so that large values speak against the null hypothesis.
///
/// [`PartialsFn`] makes one from a closure. Implement it yourself to treat a whole batch at once, as with
/// [`WeightedSums`](crate::WeightedSums).
pub trait Partials: Sync {
    /// The number of statistics.
    fn width(&self) -> usize;

    /// The steps, of about a nanosecond, that all the statistics of one arrangement take.
    fn work(&self) -> f64;

    /// For each statistic in `order`, calls `visit` with its number and its value in each arrangement of `batch`.
    fn evaluate(&self, batch: &Batch, order: &[usize], visit: &mut dyn FnMut(usize, &[f64]));

    /// The usual size of a statistic. Values that differ by at most 10⁻¹⁰ of this, or of themselves, are tied.
    fn unit(&self, _statistic: usize) -> f64 {
        1.0
    }

    /// All the statistics of one arrangement.
    fn of(&self, arrangement: &[usize]) -> Vec<f64> {
        let mut values = vec![0.0; self.width()];
        let order: Vec<usize> = (0..self.width()).collect();
        self.evaluate(&Batch::of(arrangement), &order, &mut |statistic, value| values[statistic] = value[0]);
        values
    }
}

/// [`Partials`] from a closure that fills in all the statistics of one arrangement. See
/// [`Combination`](crate::Combination) for an example.
#[derive(Debug, Clone)]
pub struct PartialsFn<F> {
    width: usize,
    work: f64,
    unit: f64,
    fill: F,
}

impl<F: Fn(&[usize], &mut [f64]) + Sync> PartialsFn<F> {
    /// `width` statistics that take `work` steps together.
    pub fn new(width: usize, work: f64, fill: F) -> Self {
        Self { width, work, unit: 1.0, fill }
    }

    /// Sets the usual size of the statistics, 1 by default. See [`Partials::unit`].
    #[must_use]
    pub fn with_unit(mut self, unit: f64) -> Self {
        self.unit = unit;
        self
    }
}

impl<F: Fn(&[usize], &mut [f64]) + Sync> Partials for PartialsFn<F> {
    fn width(&self) -> usize {
        self.width
    }

    fn work(&self) -> f64 {
        self.work
    }

    fn evaluate(&self, batch: &Batch, order: &[usize], visit: &mut dyn FnMut(usize, &[f64])) {
        let mut rows = vec![0.0; batch.count() * self.width];
        batch
            .iter()
            .zip(rows.chunks_mut(self.width.max(1)))
            .for_each(|(arrangement, row)| (self.fill)(arrangement, row));
        for &statistic in order {
            visit(statistic, &rows.iter().skip(statistic).step_by(self.width).copied().collect::<Vec<f64>>());
        }
    }

    fn unit(&self, _statistic: usize) -> f64 {
        self.unit
    }
}
