//! Spearman's rank correlation.

use permstat_core::{Result, Scaled, Table};
use permstat_moments::Normal;
use permstat_null::{Inference, Linear, Method, Outcome, Shape, Sides, TalliedLinear, Test, record};
use permstat_ranks::Ties;

use super::bivariate::{Bivariate, admit_expansion, of_two_variables};
use super::ranked::Ranked;

/// To list more observations than this takes over a second, so `auto` then works from the counts of a table.
const WORTH_TALLYING: u64 = 2_000_000;

record! {
    /// The other values of a [`Spearman`] test.
    pub struct SpearmanDetails {
        /// The sum of the squared differences of the midranks.
        pub sum_d2: f64,
        /// Rho in standard deviations, rho √(n − 1).
        pub z: f64,
    }
}

/// The rank correlation of Spearman (1904): Pearson's correlation of the midranks.
///
/// The methods are those of a [`Linear`] statistic, all conditional on the ties, and asymptotic, which refers z to
/// the normal law. SciPy, and R with ties, use a t approximation instead. Without ties the exact method reaches
/// about 20 pairs. The asymptotic method takes a table of any total.
///
/// ```
/// use permstat_association::{Inference, Spearman};
///
/// let outcome = Spearman::new(&[1.0, 2.0, 3.0, 4.0, 5.0], &[0.2, 0.9, 0.7, 1.6, 8.0]).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 0.9);
/// assert_eq!(outcome.p_value()?.to_string(), "0.08333 (exact, 1/12)");
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Spearman<'a> {
    data: Bivariate<'a>,
}

of_two_variables!(Spearman {});

impl<'a> Spearman<'a> {
    /// The test of a trend in values `y` that are in order of time (Daniels 1950).
    pub fn from_series(y: &'a [f64]) -> Self {
        Self::of(Bivariate::from_series(y))
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The lengths differ, a variable is constant or not finite, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<SpearmanDetails>> {
        let settings = inference.settings();
        let stays_a_table = |table: &Table| match settings.method {
            Method::Auto => table.total() > WORTH_TALLYING || admit_expansion(table.total(), &settings.limits).is_err(),
            method => matches!(method, Method::Asymptotic | Method::None),
        };
        // The centred ranks are doubled, so that they are integers.
        let mut sums = Sums::default();
        let shape: Option<Box<dyn Shape>>;
        if self.data.table().is_some_and(stays_a_table)
            && let Ranked::Table(table) = self.data.ranked(2, &settings.limits)?
        {
            let [x, y] =
                [0, 1].map(|factor| Ties::from_sizes(table.margin(factor)).centered_midranks().collect::<Vec<_>>());
            let cells = x.iter().flat_map(|&x| y.iter().map(move |&y| (x, y))).zip(table.counts().iter().copied());
            let ((x, y), counts): ((Vec<_>, Vec<_>), Vec<_>) = cells.filter(|&(_, count)| count > 0).unzip();
            x.iter().zip(&y).zip(&counts).for_each(|((&x, &y), &count)| sums.add(x, y, count));
            shape = TalliedLinear::new(&x, &y, &counts, false).map(|shape| Box::new(shape) as _);
        } else {
            let [x, y] = self.data.rankings(2, &settings.limits)?.map(|ranking| ranking.centered());
            x.iter().zip(&y).for_each(|(&x, &y)| sums.add(x, y, 1));
            shape = Some(Box::new(Linear::new(&Scaled::from_integers(x), &Scaled::from_integers(y))?));
        }
        let [xx, xy, yy, squared_differences] = sums.totals();
        let rho = (xy / (xx * yy).sqrt()).clamp(-1.0, 1.0);
        let z = rho * (sums.n as f64 - 1.0).sqrt();
        let test =
            shape.as_deref().map_or_else(|| Test::by_formula(Sides::Both), |shape| Test::new(shape, Sides::Both));
        // Random tables are cheap, but for so many observations the fitted curve is the closer.
        let is_tallied = self.data.table().is_some() && sums.n > WORTH_TALLYING && shape.is_some();
        let test = if is_tallied { test.prefer(Method::Moments) } else { test };
        let verdict = test.asymptotic(z, Normal).run(inference)?;
        let details = SpearmanDetails { sum_d2: squared_differences / 4.0, z };
        Ok(self.data.outcome("Spearman's rank correlation", ("rho", rho), sums.n, details, verdict))
    }
}

/// The sums of x², xy, y² and (x − y)², in integers as far as those reach.
#[derive(Default)]
struct Sums {
    n: u64,
    whole: [i128; 4],
    overflow: [f64; 4],
}

impl Sums {
    fn add(&mut self, x: i64, y: i64, count: u64) {
        let x = i128::from(x);
        let y = i128::from(y);
        self.n += count;
        for (at, term) in [x * x, x * y, y * y, (x - y) * (x - y)].into_iter().enumerate() {
            match term.checked_mul(count.into()).and_then(|terms| terms.checked_add(self.whole[at])) {
                Some(sum) => self.whole[at] = sum,
                None => self.overflow[at] += term as f64 * count as f64,
            }
        }
    }

    fn totals(&self) -> [f64; 4] {
        std::array::from_fn(|at| self.whole[at] as f64 + self.overflow[at])
    }
}
