//! Cochran's Q test.

use permstat_core::{Cost, Result, Variables};
use permstat_moments::ChiSquare;
use permstat_null::{Blocks, Inference, Method, Outcome, Sides, Test, Verdict, record};

use super::matched::Matched;

/// With more subjects than this size allows, `auto` would not sample them anyway.
const WORTH_PERMUTING: Cost = Cost::new(1e8, 1e8);

record! {
    /// The other values of a [`CochranQ`] test. Constant rows count here, though they do not affect Q.
    pub struct CochranQDetails {
        /// The degrees of freedom, k − 1.
        pub df: u64,
        /// The share of the pairs of subjects that respond differently to a treatment.
        pub delta: Option<f64>,
        /// Its null mean.
        pub mean_delta: Option<f64>,
        /// The chance-corrected agreement of the subjects, 1 − `delta`/`mean_delta`.
        pub effect_size: Option<f64>,
        /// Q over N(k − 1).
        pub eta_squared: f64,
    }
}

/// Tests whether k treatments have the same chance of success on the same subjects (Cochran 1950).
///
/// With row totals Rᵢ, column totals Cⱼ and A successes, Q = (k − 1)(k ΣCⱼ² − A²)/(kA − ΣRᵢ²). The exact, resample
/// and moments methods permute within each row; the asymptotic law is χ² on k − 1 degrees of freedom. If every row is
/// constant, Q = 0 and p = 1.
///
/// ```
/// use permstat_tables::{CochranQ, Inference, Variables};
///
/// let patterns = Variables::from_rows(&[[1.0, 0.0, 0.0], [1.0, 1.0, 1.0]])?;
/// let outcome = CochranQ::new(&patterns).counts(&[4, 2]).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 8.0);
/// assert_eq!(outcome.p_value()?.to_string(), "0.03704 (exact, 1/27)");
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct CochranQ<'a> {
    responses: &'a Variables<'a>,
    counts: Option<&'a [u64]>,
}

impl<'a> CochranQ<'a> {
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
    /// There are fewer than two treatments or no subjects, a value is not 0 or 1, or the inference cannot be
    /// carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<CochranQDetails>> {
        let matched = Matched::new(self.responses, self.counts)?;
        let n = matched.subjects as f64;
        let k = matched.k() as f64;
        let totals = &matched.column_totals;
        let successes: i128 = totals.iter().map(|&total| i128::from(total)).sum();
        let deviation = |&total: &u64| (i128::from(total) * i128::from(matched.k()) - successes) as f64;
        let spread = totals.iter().map(|total| deviation(total).powi(2)).sum::<f64>() / k;
        let within: f64 = matched.rows().map(|(total, count)| count as f64 * total as f64 * (k - total as f64)).sum();
        let q = if within > 0.0 { (k - 1.0) * spread / within } else { 0.0 };
        let unlike: f64 = totals.iter().map(|&total| total as f64 * (n - total as f64)).sum();
        let excess = (spread - within) / k;
        let pairs = k * n * (n - 1.0) / 2.0;
        let defined = |ratio: f64| Some(ratio).filter(|ratio| ratio.is_finite());
        let details = CochranQDetails {
            df: matched.k() - 1,
            delta: defined(unlike / pairs),
            mean_delta: defined((unlike + excess) / pairs),
            effect_size: defined(excess / (unlike + excess)),
            eta_squared: q / (n * (k - 1.0)),
        };
        Ok(Outcome::new(format!("Cochran's Q test of {k} treatments"), matched.subjects, details)
            .with_statistic("Q", q)
            .with_claim("the treatments differ in their chance of success")
            .with_verdict(verdict(&matched, q, inference)?))
    }
}

fn verdict(matched: &Matched, q: f64, inference: &Inference) -> Result<Verdict> {
    let law = ChiSquare::new((matched.k() - 1) as f64)?;
    let settings = inference.settings();
    let by_law = Test::by_formula(Sides::Upper).asymptotic(q, law);
    let limits = match settings.method {
        Method::Asymptotic | Method::None => return by_law.run(inference),
        Method::Auto => settings.limits.capped(WORTH_PERMUTING),
        _ => settings.limits.clone(),
    };
    let mut blocks: Vec<Vec<f64>> = match matched.expanded(|total| total % matched.k() != 0, &limits) {
        Ok(rows) => rows.into_iter().map(|row| matched.row(row)).collect(),
        Err(_) if settings.method == Method::Auto => return by_law.run(inference),
        Err(error) => return Err(error.suggesting("asymptotic")),
    };
    // Constant rows change nothing, but the shape needs two blocks.
    blocks.resize(blocks.len().max(2), vec![0.0; matched.column_totals.len()]);
    Test::new(&Blocks::squared_differences(&blocks, None)?, Sides::Upper).asymptotic(q, law).run(inference)
}
