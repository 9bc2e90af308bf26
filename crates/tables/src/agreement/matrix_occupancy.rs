//! The matrix occupancy test.

use permstat_core::{Result, Variables};
use permstat_exact::Share;
use permstat_exact::blocks::Unanimity;
use permstat_null::{Inference, Method, Outcome, PValue, Sides, Test, record};

use super::matched::Matched;

record! {
    /// The other values of a [`MatrixOccupancy`] test.
    pub struct MatrixOccupancyDetails {
        /// The share of the treatments on which every subject succeeds.
        pub effect_size: f64,
        /// The null mean of their number, k Π(Rᵢ/k).
        pub mean: f64,
    }
}

/// Tests whether there are more treatments on which every subject succeeds than by chance (Mielke & Siddiqui 1965).
///
/// The statistic counts the columns that are all 1, and values are permuted within rows. It suits few subjects and
/// many treatments, and is also the test for the overlap of several subsets of one universe. The method is exact.
///
/// ```
/// use permstat_tables::{Inference, MatrixOccupancy, Variables};
///
/// let subjects = Variables::from_rows(&[[1.0, 1.0, 0.0, 0.0], [1.0, 1.0, 0.0, 0.0], [1.0, 1.0, 1.0, 0.0]])?;
/// let outcome = MatrixOccupancy::new(&subjects).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 2.0);
/// assert_eq!(outcome.p_value()?.to_string(), "0.08333 (exact, 1/12)");
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct MatrixOccupancy<'a> {
    responses: &'a Variables<'a>,
    counts: Option<&'a [u64]>,
}

impl<'a> MatrixOccupancy<'a> {
    /// From a variable of 0 and 1 for each treatment, with an observation for each subject.
    pub fn new(responses: &'a Variables<'a>) -> Self {
        Self { responses, counts: None }
    }

    /// Sets how many subjects each observation stands for.
    #[must_use]
    pub fn counts(mut self, counts: &'a [u64]) -> Self {
        self.counts = Some(counts);
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two treatments or no subjects, a value is not 0 or 1, or the count is beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<MatrixOccupancyDetails>> {
        let matched = Matched::new(self.responses, self.counts)?;
        let k = matched.k();
        let full = matched.column_totals.iter().filter(|&&total| total == matched.subjects).count() as u64;
        let exact = |_| {
            if full == 0 {
                return Ok(PValue::exact(Share::one()));
            }
            let rows = matched.expanded(|total| total < k, &inference.settings().limits)?;
            let sizes: Vec<u64> = rows.into_iter().map(|row| matched.row_total(row)).chain([k]).collect();
            Ok(PValue::exact(Unanimity::of_subsets(k, &sizes)?.at_least(full, &inference.counting())?))
        };
        let verdict =
            Test::by_formula(Sides::Upper).offer(Method::Exact, exact).always(Method::Exact).run(inference)?;
        let chance: f64 = matched.rows().map(|(total, count)| (total as f64 / k as f64).powf(count as f64)).product();
        let details = MatrixOccupancyDetails { effect_size: full as f64 / k as f64, mean: k as f64 * chance };
        Ok(Outcome::new(format!("Matrix occupancy test of {k} treatments"), matched.subjects, details)
            .with_statistic("s", full as f64)
            .with_claim("every subject succeeds on more treatments than by chance")
            .with_verdict(verdict))
    }
}
