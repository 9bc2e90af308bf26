//! McNemar's test.

use std::f64::consts::LN_2;

use permstat_core::{Error, Region, Result, Table, Tail};
use permstat_exact::linear::{LinearSum, Summand};
use permstat_exact::{Counting, Share, Width};
use permstat_moments::{Beta, Law, Normal};
use permstat_null::{Inference, Method, Outcome, PValue, Sides, Test, record};

record! {
    /// The other values of a [`McNemar`] test.
    pub struct McNemarDetails {
        /// The pairs that change from the first category to the second.
        pub b: u64,
        /// Those that change from the second to the first.
        pub c: u64,
    }
}

/// Tests whether a paired binary response changes more often in one direction (McNemar 1947).
///
/// The statistic is (b − c)²/(b + c), and `Greater` means that b is the larger. The exact method refers b to the
/// binomial law of b + c fair tosses, at any size; the asymptotic law is χ² on one degree of freedom.
///
/// ```
/// use permstat_tables::{Inference, McNemar, Table};
///
/// let outcome = McNemar::new(&Table::from_rows(&[[12, 7], [1, 9]])?).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 4.5);
/// assert_eq!(outcome.p_value()?.to_string(), "0.07031 (exact, 9/128)");
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct McNemar<'a> {
    table: &'a Table,
    yates: bool,
}

impl<'a> McNemar<'a> {
    /// From a 2 × 2 `table` of the first response by the second, with the same categories in the same order.
    pub fn new(table: &'a Table) -> Self {
        Self { table, yates: false }
    }

    /// Lowers |b − c| by 1, as R does by default. This goes with the asymptotic method, which `auto` then takes.
    #[must_use]
    pub fn yates(mut self, wanted: bool) -> Self {
        self.yates = wanted;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The table is not 2 × 2 or is empty, the correction comes with the exact method, or the inference cannot be
    /// carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<McNemarDetails>> {
        let table = self.table;
        let (b, c) = match (table.two_way()?, table.counts()) {
            _ if table.total() == 0 => return Err(Error::data("there are no pairs")),
            ((2, 2), &[_, b, c, _]) => (b, c),
            ((1, 1), _) => (0, 0),
            ((rows, columns), _) => {
                return Err(Error::data(format!("the table must be 2 x 2, but is {rows} x {columns}")));
            }
        };
        if self.yates && inference.settings().method == Method::Exact {
            return Err(Error::setting("correction", "applies only to the asymptotic method"));
        }
        let excess = b.abs_diff(c).saturating_sub(self.yates.into()) as f64;
        let z = excess.copysign(b as f64 - c as f64) / ((b + c) as f64).sqrt();
        let verdict = Test::by_formula(Sides::Both)
            .offer(Method::Exact, |tail| Ok(PValue::exact(binomial(b, c, tail, &inference.counting())?)))
            .asymptotic(z, Normal)
            .always(if self.yates { Method::Asymptotic } else { Method::Exact })
            .run(inference)?;
        let categories = &table.labels()[0];
        let names = table.names();
        let first = &categories[0];
        let second = categories.get(1).map_or("another", String::as_str);
        let often = verdict.alternative().choose("more or less", "more", "less");
        Ok(Outcome::new(
            format!("McNemar test of {} and {}", names[0], names[1]),
            table.total(),
            McNemarDetails { b, c },
        )
        .with_statistic("chi-square", excess * excess / (b + c).max(1) as f64)
        .with_claim(format!("pairs change from {first} to {second} {often} often than the other way"))
        .with_table(table)
        .with_verdict(verdict))
    }
}

/// The tail of b heads and c tails. The law is symmetric and unimodal, so all two-sided rules agree.
fn binomial(b: u64, c: u64, tail: Tail, counting: &Counting) -> Result<Share> {
    let at_least = |heads: u64, tails: u64| match counting.width((b + c) as f64 * LN_2) {
        _ if heads == 0 => Ok(Share::one()),
        Width::Double | Width::Wide => Ok(Share::rounded(Beta::new(heads as f64, tails as f64 + 1.0)?.lower_tail(0.5))),
        _ => {
            let region = Region::at_least(i128::from(heads) - i128::from(tails));
            LinearSum::new([Summand::sign_flips(1, b + c)])?.share(region, counting)
        }
    };
    match tail {
        Tail::Upper => at_least(b, c),
        Tail::Lower => at_least(c, b),
        Tail::Both(_) => Ok(at_least(b.max(c), b.min(c))?.doubled()),
    }
}
