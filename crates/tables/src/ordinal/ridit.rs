//! Ridit analysis.

use permstat_core::{Error, Result, Table, Tail, Tolerance, check};
use permstat_exact::table::Tables;
use permstat_exact::{Counting, Share};
use permstat_null::{Inference, Outcome, Row, Shape, Sides, Test, Verdict, record};
use permstat_resample::table::multinomial;
use permstat_resample::{Resampling, Tally};

use super::pairs::{Separation, net_pairs, row_pairs};
use crate::nominal::title;

/// The null hypothesis of a [`Ridit`] test.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RiditReferenceSet {
    /// The groups are alike: their labels are permuted, so both margins are fixed.
    #[default]
    Permutation,
    /// Every subject is equally likely to be in any grade (Mielke, Long, Berry & Johnston 2009). This tests equal
    /// groups only if the grades really are equally common.
    Uniform,
}

permstat_core::named!(RiditReferenceSet, "reference-set", { Permutation => "permutation", Uniform => "uniform" });

record! {
    /// The other values of a [`Ridit`] test.
    pub struct RiditDetails {
        /// By group and grade, the group's share below the grade plus half its share in it.
        pub ridits: Vec<(String, Vec<(String, f64)>)>,
    }
}

/// Compares groups on ordered grades by their ridits (Bross 1958).
///
/// The mean ridit of B with A as the reference is P(B > A) + P(B = A)/2. It is the estimate in the row of that pair,
/// whose statistic is |2 · estimate − 1| and whose p-value is from those two groups alone. The overall statistic is the
/// sum of the rows'. The methods are exact and resample.
///
/// ```
/// use permstat_tables::{Inference, Ridit, Table};
///
/// let table = Table::from_rows(&[[3, 1, 0], [1, 2, 1], [0, 1, 2]])?;
/// let outcome = Ridit::new(&table).test(&Inference::default())?;
/// assert_eq!(outcome.row("2 vs 1")?.estimate()?, 0.78125);
/// assert_eq!(outcome.p_value()?.to_string(), "0.06113 (exact, 353/5775)");
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Ridit<'a> {
    table: &'a Table,
    reference_set: RiditReferenceSet,
}

impl<'a> Ridit<'a> {
    /// For a table whose rows are groups and whose columns are in order.
    pub fn new(table: &'a Table) -> Self {
        Self { table, reference_set: RiditReferenceSet::Permutation }
    }

    /// Sets the null hypothesis; permutation by default.
    #[must_use]
    pub fn reference_set(mut self, reference_set: RiditReferenceSet) -> Self {
        self.reference_set = reference_set;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two groups or grades, a group is empty, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<RiditDetails>> {
        let table = self.table;
        let (height, width) = self.table.two_way()?;
        check::at_least(2, "groups", height)?;
        check::at_least(2, "grades", width)?;
        let sizes = table.margin(0);
        let groups = &table.labels()[0];
        let rows = table.rows().collect::<Vec<_>>();
        if let Some(empty) = sizes.iter().position(|&size| size == 0) {
            return Err(Error::data(format!("the group {} has no observations", groups[empty])));
        }
        let ridits = |group: usize| {
            let ridit = |below: &mut u64, &count: &u64| {
                *below += count;
                Some((*below as f64 - count as f64 / 2.0) / sizes[group] as f64)
            };
            (groups[group].clone(), table.labels()[1].iter().cloned().zip(rows[group].iter().scan(0, ridit)).collect())
        };
        let pair = |(a, b): (usize, usize)| {
            let net = net_pairs(rows[a], rows[b]) as f64 / (sizes[a] as f64 * sizes[b] as f64);
            let (_, verdict) = self.compare(&Table::from_rows(&[rows[a], rows[b]])?, inference)?;
            Ok(Row::pair(&groups[a], &groups[b], ())
                .with_statistic(net.abs())
                .with_estimate(net.midpoint(1.0))
                .with_verdict(verdict))
        };
        let (value, verdict) = self.compare(table, inference)?;
        Outcome::new(
            title("Ridit analysis", table),
            table.total(),
            RiditDetails { ridits: (0..height).map(ridits).collect() },
        )
        .with_rows(row_pairs(height).map(pair).collect::<Result<Vec<_>>>()?)
        .with_table(table)
        .with_statistic("T", value)
        .with_claim("some groups have higher grades than others")
        .with_verdict(verdict)
        .with_rows_adjusted(inference, None)
    }

    fn compare(&self, table: &Table, inference: &Inference) -> Result<(f64, Verdict)> {
        let separation = Separation { weights: table.margin(0).iter().map(|&size| 1.0 / size as f64).collect() };
        let value = separation.of(table.counts());
        let verdict = match self.reference_set {
            RiditReferenceSet::Permutation => separation.test(table, inference)?,
            RiditReferenceSet::Uniform => Test::new(
                &UniformGrades { table, separation, threshold: Tolerance::FORMULA.below(value) },
                Sides::Upper,
            )
            .run(inference)?,
        };
        Ok((value, verdict))
    }
}

/// The upper tail when each row is multinomial with equal probabilities.
struct UniformGrades<'a> {
    table: &'a Table,
    separation: Separation,
    threshold: f64,
}

impl Shape for UniformGrades<'_> {
    fn exact(&self, _: Tail, counting: &Counting) -> Result<Share> {
        Tables::with_uniform_rows(self.table)?
            .share(Separation::work(self.table), counting, &|counts| self.separation.of(counts) >= self.threshold)
    }

    fn resample(&self, _: Tail, resampling: &Resampling) -> Result<Tally> {
        let sizes = &self.table.margin(0);
        let equal = &vec![1; self.table.shape()[1]];
        resampling.identify(|| Ok(vec![self.threshold]))?;
        resampling.tally(self.work_per_resample(), || {
            let mut counts = self.table.counts().to_vec();
            move |stream| {
                for (row, &size) in counts.chunks_exact_mut(equal.len()).zip(sizes) {
                    multinomial(stream, size, equal, row);
                }
                self.separation.of(&counts) >= self.threshold
            }
        })
    }

    fn work_per_resample(&self) -> f64 {
        Separation::work(self.table) + 150.0 * self.table.counts().len() as f64
    }
}
