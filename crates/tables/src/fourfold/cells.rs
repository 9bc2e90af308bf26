//! The four cells, and the one test that all their measures share.

use permstat_core::{Alternative, Center, Error, Region, Result, Table, Tail, TwoSided};
use permstat_exact::table::Interaction;
use permstat_exact::{Counting, Share};
use permstat_moments::Normal;
use permstat_null::{Inference, Method, NullSample, Outcome, Shape, Sides, Test, Verdict};
use permstat_resample::table::hypergeometric;
use permstat_resample::{Resampling, Stream, Tally};

/// The steps of one hypergeometric draw.
const DRAW: f64 = 150.0;

/// A table with the rows a, b and c, d. Every measure increases with a, so the tails are those of a.
pub(crate) struct Fourfold<'a> {
    table: &'a Table,
    counts: [u64; 4],
    law: Interaction,
}

impl<'a> Fourfold<'a> {
    /// Fails unless the table is 2 × 2 with no empty margin.
    pub(crate) fn new(table: &'a Table) -> Result<Self> {
        let fourfold = Self::with_any_margins(table)?;
        fourfold.check_margin(0)?;
        fourfold.check_margin(1)?;
        Ok(fourfold)
    }

    /// Fails if a category of the rows (0) or of the columns (1) is empty.
    pub(crate) fn check_margin(&self, factor: usize) -> Result<()> {
        let Some(empty) = self.table.margin(factor).iter().position(|&total| total == 0) else { return Ok(()) };
        let label = &self.table.labels()[factor][empty];
        Err(Error::data(format!("the category {label} of {} has no observations", self.table.names()[factor])))
    }

    pub(crate) fn with_any_margins(table: &'a Table) -> Result<Self> {
        match (table.two_way()?, table.counts()) {
            ((2, 2), &[a, b, c, d]) => Ok(Self { table, counts: [a, b, c, d], law: Interaction::new(table)? }),
            ((rows, columns), _) => Err(Error::data(format!("the table must be 2 x 2, but is {rows} x {columns}"))),
        }
    }

    pub(crate) fn law(&self) -> &Interaction {
        &self.law
    }

    /// a, b, c and d.
    pub(crate) fn cells(&self) -> [f64; 4] {
        self.counts.map(|count| count as f64)
    }

    /// The totals of the rows, then of the columns.
    pub(crate) fn margins(&self) -> [f64; 4] {
        let [a, b, c, d] = self.cells();
        [a + b, c + d, a + c, b + d]
    }

    pub(crate) fn n(&self) -> f64 {
        self.table.total() as f64
    }

    /// ad − bc, rounded only at the end.
    pub(crate) fn determinant(&self) -> f64 {
        let [a, b, c, d] = self.counts.map(i128::from);
        (a * d - b * c) as f64
    }

    /// ad/(bc), which is infinite or NaN where bc = 0.
    pub(crate) fn odds_ratio(&self) -> f64 {
        let [a, b, c, d] = self.cells();
        a * d / (b * c)
    }

    pub(crate) fn phi(&self) -> f64 {
        (self.determinant() / self.margins().iter().product::<f64>().sqrt()).clamp(-1.0, 1.0)
    }

    /// The signed root of Pearson's chi-square, or NaN with an empty margin.
    pub(crate) fn z(&self) -> f64 {
        self.phi() * self.n().sqrt()
    }

    pub(crate) fn test(&self) -> Test<'_> {
        Test::new(self, Sides::Both).always(Method::Exact)
    }

    /// Tests independence, with the normal law of [`z`](Self::z) as the asymptotic method, and reports a measure.
    pub(crate) fn outcome<D>(
        &self,
        title: &str,
        measure: (&'static str, f64),
        details: D,
        inference: &Inference,
    ) -> Result<Outcome<D>> {
        Ok(self.report(title, measure, details, self.test().asymptotic(self.z(), Normal).run(inference)?))
    }

    pub(crate) fn report<D>(
        &self,
        title: &str,
        (name, value): (&'static str, f64),
        details: D,
        verdict: Verdict,
    ) -> Outcome<D> {
        Outcome::new(crate::nominal::title(title, self.table), self.table.total(), details)
            .with_table(self.table)
            .with_statistic(name, value)
            .with_estimate(name, value)
            .with_claim(Self::claim(self.table, verdict.alternative()))
            .with_verdict(verdict)
    }

    /// The alternative in words, for a table whose first two factors have two categories.
    pub(crate) fn claim(table: &Table, alternative: Alternative) -> String {
        let rows = &table.labels()[0];
        let columns = &table.labels()[1];
        let relation = alternative.choose("more or less", "more", "less");
        format!("column {} is {relation} likely in row {} than in row {}", columns[0], rows[0], rows[1])
    }

    /// The free integer of the law is a less this.
    fn least(&self) -> u64 {
        self.counts[0] - self.law.observed()
    }

    fn region(&self, tail: Tail) -> Result<Region> {
        if tail == Tail::Both(TwoSided::Likelihood) {
            return Ok(self.law.no_more_probable());
        }
        let [a, b, c, _] = self.counts.map(i128::from);
        let n = self.table.total();
        let mean = Center::ratio((a + b) * (a + c) - i128::from(self.least()) * i128::from(n), n);
        Region::new(tail, self.law.observed().into(), mean)
    }

    fn draw(&self, stream: &mut Stream) -> u64 {
        let [a, b, c, d] = self.counts;
        hypergeometric(stream, a + c, b + d, a + b) - self.least()
    }
}

impl Shape for Fourfold<'_> {
    fn exact(&self, tail: Tail, counting: &Counting) -> Result<Share> {
        self.law.share(self.region(tail)?, counting)
    }

    fn resample(&self, tail: Tail, resampling: &Resampling) -> Result<Tally> {
        let region = self.region(tail)?;
        resampling.tally(DRAW, || |stream| region.contains(self.draw(stream).into()))
    }

    fn work_per_resample(&self) -> f64 {
        DRAW
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        let values = resampling.collect(DRAW, || |stream| self.draw(stream) as f64)?;
        Ok(Some(NullSample::new(self.law.observed() as f64, values)))
    }
}
