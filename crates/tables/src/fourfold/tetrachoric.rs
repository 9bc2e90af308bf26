//! The correlation of a bivariate normal law that is cut in four.

use std::f64::consts::{FRAC_PI_2, TAU};

use permstat_core::{Error, Result, Table};
use permstat_moments::{Law, Normal, StudentT, find_root, integrate};
use permstat_null::{Inference, Outcome, record};

use super::Fourfold;

record! {
    /// The other values of a [`Tetrachoric`] test.
    pub struct TetrachoricDetails {
        /// Pearson's standard error, unless r is 1 or −1.
        pub se: Option<f64>,
        /// The standard error under independence.
        pub se_null: f64,
        /// r over that.
        pub t: f64,
        /// N − 2, the degrees of freedom of t.
        pub df: u64,
    }
}

/// The tetrachoric correlation (Pearson 1900): the r at which a bivariate normal law, cut to give the margins, also
/// gives the cells.
///
/// It is 1 or −1 if a diagonal is empty. A single empty cell is moved to ½ and the margins are kept, which can reverse
/// the sign; a warning then says so. The exact and sampled p-values are those of [`Phi`](crate::Phi), on the counts as
/// they are. The asymptotic one is from Student's t, and is poor with uneven margins.
///
/// ```
/// use permstat_tables::{Inference, Table, Tetrachoric};
///
/// let table = Table::from_rows(&[[20, 10], [10, 20]])?;
/// let outcome = Tetrachoric::new(&table).test(&Inference::default())?;
/// assert!((outcome.statistic()? - 0.5).abs() < 1e-12);
/// # Ok::<(), permstat_tables::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Tetrachoric<'a> {
    table: &'a Table,
}

impl<'a> Tetrachoric<'a> {
    /// For a table with the rows a, b and c, d.
    pub fn new(table: &'a Table) -> Self {
        Self { table }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The table is not 2 × 2, a margin is empty, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<TetrachoricDetails>> {
        let table = Fourfold::new(self.table)?;
        let [a, b, c, d] = table.cells();
        let [r1, r2, c1, c2] = table.margins();
        let n = table.n();
        let cut = |below: f64, above: f64| {
            if below <= above { Normal.quantile(below / n) } else { Normal.upper_quantile(above / n) }
        };
        let cuts = (cut(c1, c2), cut(r1, r2));
        let (r, se) = if b + c == 0.0 || a + d == 0.0 {
            (table.determinant().signum(), None)
        } else {
            let shift = 0.5 * (f64::from(a * d == 0.0) - f64::from(b * c == 0.0));
            let cells = [a + shift, b - shift, c - shift, d + shift];
            let r = correlation(cuts, (table.determinant() + shift * n) / (n * n))?;
            (r, Some(standard_error(cells, cuts, r)).filter(|se| se.is_finite()))
        };
        let se_null = (r1 * r2 * c1 * c2 / n.powi(5)).sqrt() / (Normal.density(cuts.0) * Normal.density(cuts.1));
        let details = TetrachoricDetails { se, se_null, t: r / se_null, df: self.table.total() - 2 };
        let test = table.test();
        let test = if n > 2.0 { test.asymptotic(details.t, StudentT::new(n - 2.0)?) } else { test };
        let reversal = "moving the empty cell to 0.5 has reversed the sign of the correlation";
        Ok(table
            .report("Tetrachoric correlation", ("r", r), details, test.run(inference)?)
            .with_warning((r * table.determinant() < 0.0).then_some(reversal)))
    }
}

/// The correlation at which the lower quadrant of the `cuts` has this `excess` over its probability under independence.
fn correlation((x, y): (f64, f64), excess: f64) -> Result<f64> {
    if excess == 0.0 {
        return Ok(0.0);
    }
    // Reflecting one variable makes the correlation positive. With r = sin u the density is bounded, and this form of
    // its exponent does not cancel as r nears 1.
    let y = y * excess.signum();
    let slope = |u: f64| (-0.5 * ((x - y) / u.cos()).powi(2) - x * y / (1.0 + u.sin())).exp() / TAU;
    let gap = |angle: f64| integrate(slope, 0.0, angle, 1e-13) / excess.abs() - 1.0;
    let angle = if gap(FRAC_PI_2) <= 0.0 { Some(FRAC_PI_2) } else { find_root(gap, 0.0, FRAC_PI_2) };
    angle.map(|angle| angle.sin().copysign(excess)).ok_or(Error::not_converged("the tetrachoric correlation", 200))
}

/// Pearson's (1913) standard error.
fn standard_error([a, b, c, d]: [f64; 4], (x, y): (f64, f64), r: f64) -> f64 {
    let n = a + b + c + d;
    let spread = (1.0 - r * r).sqrt();
    let [p1, p2] = [x - r * y, y - r * x].map(|rest| Normal.lower_tail(rest / spread).value() - 0.5);
    let density = Normal.density(y) * Normal.density((x - r * y) / spread) / spread;
    let variance = (a + d) * (b + c) / 4.0
        + (a + c) * (b + d) * p2 * p2
        + (a + b) * (c + d) * p1 * p1
        + 2.0 * (a * d - b * c) * p1 * p2
        - (a * b - c * d) * p2
        - (a * c - b * d) * p1;
    variance.sqrt() / (n.powf(1.5) * density)
}
