//! Hoeffding's test of independence.

use std::f64::consts::PI;

use permstat_core::{Alternative, Error, Result};
use permstat_exact::independence::Quadrants;
use permstat_moments::{BlumKieferRosenblatt, Law};
use permstat_null::{Inference, Method, Outcome, Sides, Test, record};
use permstat_ranks::Ties;

use super::bivariate::{Bivariate, of_two_variables};
use super::quadrant_limit::{blum_kiefer_rosenblatt_tail, hoeffding_tail};
use super::quadrant_shape::{QuadrantShape, Term};
use super::ranked::{Ranked, Sweep};

/// Where a smaller share of the pairs is tied, the ties hardly move the statistic from its limit law.
const NEGLIGIBLE_TIES: f64 = 1e-3;

/// The estimator of the distance between the joint distribution and the product of its margins.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum HoeffdingVariant {
    /// Hoeffding's unbiased D, between −1/60 and 1/30 without ties. A tie counts a half.
    #[default]
    D,
    /// The B of Blum, Kiefer and Rosenblatt (1961), from the empirical distribution functions.
    Bkr,
}

permstat_core::named!(HoeffdingVariant, "variant", { D => "d", Bkr => "bkr" });

record! {
    /// The other values of a [`Hoeffding`] test.
    pub struct HoeffdingDetails {
        /// 30 D, which Hmisc and SAS print.
        pub scaled: Option<f64>,
        /// What is referred to the limit law: (π⁴/2)(nD + 1/36), or (π⁴/2)(n − 1)B.
        pub limit_statistic: f64,
    }
}

/// Tests independence against any dependence, monotone or not (Hoeffding 1948).
///
/// The statistic takes O(n log n) time. Only its upper tail counts, and a two-sided alternative means the same. The
/// exact and resample methods are conditional on the ties. The asymptotic method assumes that there are none, so
/// `auto` avoids it where more than one pair in a thousand is tied; it is also liberal in small samples. The
/// spectral method is the limit law given the ties.
///
/// ```
/// use permstat_association::{Hoeffding, Inference};
///
/// // A parabola, in which Kendall's tau sees nothing.
/// let x: Vec<f64> = (0..11).map(|i| f64::from(i) - 5.1).collect();
/// let y: Vec<f64> = x.iter().map(|x| x * x).collect();
/// assert!(Hoeffding::new(&x, &y).test(&Inference::exact())?.p_value()?.value() < 0.1);
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Hoeffding<'a> {
    data: Bivariate<'a>,
    variant: HoeffdingVariant,
}

of_two_variables!(Hoeffding { variant: HoeffdingVariant::D });

impl Hoeffding<'_> {
    /// Sets the variant, D by default.
    #[must_use]
    pub fn variant(mut self, variant: HoeffdingVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than five observations, the lengths differ, a variable is constant or not finite, the
    /// alternative is `Less`, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<HoeffdingDetails>> {
        let settings = inference.settings();
        if settings.alternative == Some(Alternative::Less) {
            return Err(Error::setting("alternative", "this test has only its upper tail"));
        }
        let ranked = self.data.ranked(5, &settings.limits)?;
        let [x, y] = match &ranked {
            Ranked::Columns(rankings) => rankings.each_ref().map(|ranking| ranking.ties().clone()),
            Ranked::Table(table) => [0, 1].map(|factor| Ties::from_sizes(table.margin(factor))),
        };
        if x.n() > Quadrants::MOST.into() {
            return Err(Error::data(format!("there are {} observations, but the limit is {}", x.n(), Quadrants::MOST)));
        }
        let is_d = self.variant == HoeffdingVariant::D;
        let term = if is_d { Term::Hoeffding } else { Term::BlumKieferRosenblatt };
        let observed = match &ranked {
            Ranked::Columns(_) => term.sum(&mut Sweep::new(&x, &y), &mut ranked.codes(&settings.limits)?),
            Ranked::Table(table) => term.sum_of_table(table),
        };

        let n = x.n() as f64;
        let sum = observed as f64 * f64::from(Term::dropped_bits(x.n())).exp2();
        let (measure, symbol, value, size) = if is_d {
            let d = sum / Quadrants::hoeffding_divisor(x.n());
            ("Hoeffding's test", "D", d, n * d + 1.0 / 36.0)
        } else {
            ("Blum-Kiefer-Rosenblatt test", "B", sum / n.powi(5), (n - 1.0) * sum / n.powi(5))
        };
        let with_ties = |_| match self.variant {
            HoeffdingVariant::D => hoeffding_tail(&x, &y, n * value),
            HoeffdingVariant::Bkr => blum_kiefer_rosenblatt_tail(&x, &y, size),
        };
        let limit_statistic = PI.powi(4) / 2.0 * size;

        let shape = QuadrantShape { x: &x, y: &y, term, observed };
        let test = Test::new(&shape, Sides::Oriented(Alternative::Greater))
            .formula(Method::Asymptotic, |_| Ok(BlumKieferRosenblatt::new().upper_tail(limit_statistic)))
            .formula(Method::Spectral, with_ties)
            .reserve(Method::Spectral);
        let matter = |ties: &Ties| ties.tied_pairs() as f64 > NEGLIGIBLE_TIES * n * (n - 1.0) / 2.0;
        let is_tied = matter(&x) || matter(&y);
        let verdict = if is_tied { test.distrust(Method::Asymptotic) } else { test }.run(inference)?;
        let warning = (is_tied && verdict.method() == Method::Asymptotic).then_some(
            "the limit law assumes that there are no ties; the resample and spectral methods allow for them",
        );
        let details = HoeffdingDetails { scaled: is_d.then_some(30.0 * value), limit_statistic };
        Ok(Outcome::new(self.data.title(measure), x.n(), details)
            .with_statistic(symbol, value)
            .with_claim(format!("{} and {} are dependent", self.data.names[0], self.data.names[1]))
            .with_verdict(verdict.with_sides(Sides::Upper))
            .with_warning(warning))
    }
}
