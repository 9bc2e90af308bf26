//! What the tests of independence share.

use permstat_core::{Error, Probability, Result, Table, check};
use permstat_moments::{ChiSquare, Curve, Law, Moments, table};
use permstat_null::{Divergence, FixedMargins, Inference, Method, Outcome, Sides, Test, Verdict};

/// Below this expected count the chi-square law can miss its level.
pub(super) const SPARSE: f64 = 5.0;

/// The table without its empty categories. Fails unless it has two or more factors, all of which vary.
pub(crate) fn varying(table: &Table) -> Result<Table> {
    check::at_least(2, "factors", table.shape().len())?;
    let table = table.without_empty()?;
    match table.shape().iter().position(|&size| size < 2) {
        Some(factor) => Err(Error::data(format!("all observations are in one category of {}", table.names()[factor]))),
        None => Ok(table),
    }
}

pub(crate) fn title(procedure: &str, table: &Table) -> String {
    format!("{procedure} of {}", table.names().join(" by "))
}

/// The upper tail of the Pearson type III curve with these `moments`; 1 if there is no variance.
pub(crate) fn pearson_iii(value: f64, moments: &Moments) -> Probability {
    if moments.variance() > 0.0 { Curve::pearson_iii(moments).upper_tail(value) } else { Probability::ONE }
}

pub(super) fn degrees_of_freedom(table: &Table) -> usize {
    table.counts().len() - 1 - table.shape().iter().map(|size| size - 1).sum::<usize>()
}

/// The outcome of a test of independence in `table`, which is shown as it was given.
pub(super) fn outcome<D>(
    procedure: &str,
    table: &Table,
    (name, value): (&'static str, f64),
    details: D,
    verdict: Verdict,
) -> Outcome<D> {
    Outcome::new(title(procedure, table), table.total(), details)
        .with_table(table)
        .with_statistic(name, value)
        .with_claim(format!("{} are not independent", table.names().join(" and ")))
        .with_verdict(verdict)
}

/// A divergence from independence, tested by its upper tail.
pub(super) struct Tested {
    pub(super) value: f64,
    pub(super) df: usize,
    pub(super) min_expected: f64,
    /// Where they gave the p-value.
    pub(super) moments: Option<Moments>,
    pub(super) verdict: Verdict,
}

impl Tested {
    /// Tests a [`varying`] table.
    pub(super) fn new(table: &Table, divergence: Divergence, inference: &Inference) -> Result<Self> {
        let expected = Divergence::expected(table);
        let df = degrees_of_freedom(table);
        let is_zelterman = divergence == Divergence::Zelterman;
        let value =
            divergence.between(table.counts(), &expected) + if is_zelterman { table.total() as f64 } else { 0.0 };
        let min_expected = expected.iter().copied().fold(f64::INFINITY, f64::min);
        let limits = &inference.settings().limits;
        let moments = || {
            if is_zelterman { table::zelterman(table, limits) } else { table::pearson(table, limits) }
        };

        let shape = FixedMargins::divergence(table, divergence);
        let mut test = Test::new(&shape, Sides::Upper);
        if !is_zelterman {
            test = test.asymptotic(value, ChiSquare::new(df as f64)?);
        }
        if divergence != Divergence::LikelihoodRatio {
            test = test.formula(Method::Moments, |_| Ok(pearson_iii(value, &moments()?)));
        }
        if min_expected < SPARSE {
            test = test.distrust(Method::Asymptotic);
        }
        let verdict = test.run(inference)?;
        let moments = (verdict.method() == Method::Moments).then(moments).transpose()?;
        Ok(Self { value, df, min_expected, moments, verdict })
    }

    pub(super) fn warning(&self) -> Option<&'static str> {
        sparse_warning(&self.verdict, self.min_expected)
    }
}

pub(super) fn sparse_warning(verdict: &Verdict, min_expected: f64) -> Option<&'static str> {
    (verdict.method() == Method::Asymptotic && min_expected < SPARSE)
        .then_some("an expected count is below 5, so the chi-square approximation may be poor")
}
