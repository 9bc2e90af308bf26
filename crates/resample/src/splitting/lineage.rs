//! The variance of the estimate's logarithm, from the population's family tree.
//!
//! The families of the founders grow almost independently, and the estimate is in proportion to their total. So its
//! relative variance is the chance that two survivors are of one family, less that chance at the founding. Once few
//! families are left that chance tells little more, so it is banked and every survivor founds a new family.

/// New families are founded when the variance since the last founding, which is about the chance that two survivors
/// are related, passes this.
const INBRED: f64 = 0.2;

#[derive(Debug, Default)]
pub(super) struct Lineage {
    founders: usize,
    /// The variance up to the last founding.
    banked: f64,
    /// The variance since the last founding.
    recent: f64,
    /// The variance if every copy were independent of its original, which is the least there can be.
    ideal: f64,
    /// Space for the survivors of each family.
    sizes: Vec<u32>,
}

impl Lineage {
    /// For families numbered from 0.
    pub(super) fn new(founders: usize) -> Self {
        Self { founders, ..Self::default() }
    }

    /// Records the `families` of those who survive of a `population`. There is at least one.
    pub(super) fn select(&mut self, families: impl ExactSizeIterator<Item = usize>, population: usize) {
        let survivors = families.len() as f64;
        debug_assert!(survivors >= 1.0 && survivors <= population as f64);
        self.sizes.clear();
        self.sizes.resize(self.founders, 0);
        families.for_each(|family| self.sizes[family] += 1);
        let related = self.sizes.iter().map(|&size| f64::from(size).powi(2)).sum::<f64>() / (survivors * survivors);
        // The floor keeps the variance finite when a single family is left.
        let unrelated = (1.0 - related).max(1.0 / (survivors + 1.0));
        self.recent = libm::log((1.0 - 1.0 / self.founders as f64) / unrelated).max(0.0);
        self.ideal += 1.0 / survivors - 1.0 / population as f64;
    }

    /// Whether it is time to [`refound`](Self::refound).
    pub(super) fn is_inbred(&self) -> bool {
        self.recent > INBRED
    }

    /// Starts again with so many families, numbered from 0.
    pub(super) fn refound(&mut self, founders: usize) {
        self.founders = founders;
        self.banked += self.recent;
        self.recent = 0.0;
    }

    pub(super) fn variance(&self) -> f64 {
        self.ideal.max(self.banked + self.recent)
    }
}
