//! Multivariate analysis of variance on ranks.

use permstat_core::{Probability, ReferenceSet};
use permstat_moments::{FisherF, Law, Normal};
use permstat_null::{Custom, PValue, Row, Sides, Test, record};
use permstat_ranks::Ranking;

use crate::scatter::{Matrix, Scatter, Vector, check_groups, inverse_root};
use crate::{Error, Grouping, Inference, Method, Outcome, Result, Variables};

/// With fewer levels of the first factor than this, the normal limit is unreliable.
const MANY_LEVELS: usize = 20;

/// The statistic of a [`RankManova`], from the matrices H between and G within the cells, with K = H G⁺.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum RankManovaVariant {
    /// ln det(I + K), which keeps its level best.
    #[default]
    Wilks,
    /// tr H / tr G, the ANOVA-type statistic.
    Dempster,
    /// tr K.
    LawleyHotelling,
    /// tr K(I + K)⁻¹.
    Pillai,
}

permstat_core::named!(RankManovaVariant, "variant", {
    Wilks => "wilks",
    Dempster => "dempster",
    LawleyHotelling => "lawley-hotelling",
    Pillai => "pillai",
});

record! {
    /// The other values of a [`RankManova`].
    pub struct RankManovaDetails {
        /// The numerator's degrees of freedom in the F law of the moments method.
        pub df1: Option<f64>,
        /// The denominator's.
        pub df2: Option<f64>,
    }
}

record! {
    /// The other values for one hypothesis of a [`RankManova`].
    pub struct RankManovaRow {
        /// The statistic, standardized for many levels of the first factor; none if a cell has under four rows.
        pub z: Option<f64>,
    }
}

/// Multivariate analysis of variance on midranks, for a first factor with many levels (Bathke & Harrar 2016).
///
/// With two factors A and B the rows test the main effect `A`, the simple effects `A|B` and `B|A`, and the interaction
/// `A:B`, all from unweighted means of the cells; the result repeats the first. The only method is then the asymptotic one,
/// for many levels of A and at least four rows in each cell. One factor also has the exact and resample methods, and for
/// Dempster's statistic an F law, as the moments method.
///
/// ```
/// use permstat_multivariate::{Grouping, Inference, RankManova, Variables};
///
/// let responses = Variables::from_columns(&[[1.0, 2.0, 3.0, 7.0, 8.0, 9.0], [2.0, 3.0, 1.0, 5.0, 4.0, 6.0]])?;
/// let outcome = RankManova::new(&responses, &Grouping::from_sizes(&[3, 3])).test(&Inference::exact())?;
/// assert_eq!(outcome.p_value()?.value(), 0.2);
/// # Ok::<(), permstat_multivariate::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct RankManova<'a> {
    responses: &'a Variables<'a>,
    first: &'a Grouping,
    second: Option<&'a Grouping>,
    variant: RankManovaVariant,
}

/// The deviation of a cell's mean that a hypothesis squares.
#[derive(Debug, Clone, Copy, PartialEq)]
enum Hypothesis {
    Main,
    FirstWithinSecond,
    SecondWithinFirst,
    Interaction,
}

impl<'a> RankManova<'a> {
    /// Compares the `groups`.
    pub fn new(responses: &'a Variables<'a>, groups: &'a Grouping) -> Self {
        Self { responses, first: groups, second: None, variant: RankManovaVariant::Wilks }
    }

    /// For two crossed factors, of which the `first` has many levels.
    pub fn two_way(responses: &'a Variables<'a>, first: &'a Grouping, second: &'a Grouping) -> Self {
        Self { second: Some(second), ..Self::new(responses, first) }
    }

    /// Sets the statistic.
    #[must_use]
    pub fn variant(mut self, variant: RankManovaVariant) -> Self {
        self.variant = variant;
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// A cell is too small, no response varies within the cells, or the method does not go with the design.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<RankManovaDetails, RankManovaRow>> {
        let cells = self.cells()?;
        let midranks: Vec<Vec<f64>> =
            self.responses.columns().map(|values| Ok(Ranking::new(&values)?.midranks())).collect::<Result<_>>()?;
        let ranks = Matrix::from_fn(midranks.len(), cells.n(), |response, row| midranks[response][row]);
        let layout = |labels: &[usize]| {
            Layout::new(&ranks, labels, (self.first.count(), cells.count() / self.first.count()), self.variant)
        };
        let observed = layout(cells.codes());
        if observed.root.ncols() == 0 {
            return Err(Error::data("no response varies within any cell"));
        }
        let spread = cells.check(cells.n(), 4).map(|()| observed.spread(&ranks, &cells));
        let z = |hypothesis| spread.clone().and_then(|spread| observed.z(hypothesis, spread));
        let asymptotic = |hypothesis| -> Result<Probability> { Ok(Normal.upper_tail(z(hypothesis)?)) };

        let shape =
            Custom::new(ReferenceSet::labels(cells.codes()), |labels| layout(labels).statistic(Hypothesis::Main));
        let shape = shape.work(3000.0 + 2.0 * Scatter::work(&ranks, cells.count()));
        let test = if self.second.is_some() {
            Test::by_formula(Sides::Upper).always(Method::Asymptotic)
        } else {
            Test::new(&shape, Sides::Upper)
        };
        let mut test = test.formula(Method::Asymptotic, |_| asymptotic(Hypothesis::Main)).reserve(Method::Asymptotic);
        let df = (self.second.is_none() && self.variant == RankManovaVariant::Dempster)
            .then(|| observed.degrees_of_freedom());
        let statistic = observed.statistic(Hypothesis::Main);
        if let Some((df1, df2)) = df {
            test = test.formula(Method::Moments, move |_| Ok(FisherF::new(df1, df2)?.upper_tail(statistic)));
        }
        let verdict = test.run(inference)?;

        let row = |(label, hypothesis): (String, Hypothesis)| {
            let p_value = match verdict.p_value() {
                Ok(_) if hypothesis != Hypothesis::Main => {
                    Some(PValue::new(asymptotic(hypothesis)?, Method::Asymptotic))
                }
                overall => overall.ok().cloned(),
            };
            Ok(Row::new(label, RankManovaRow { z: z(hypothesis).ok() })
                .with_statistic(observed.statistic(hypothesis))
                .with_p_value(p_value))
        };
        let rows: Vec<_> = self.hypotheses().into_iter().map(row).collect::<Result<_>>()?;
        let few_levels = verdict.method() == Method::Asymptotic && self.first.count() < MANY_LEVELS;
        let title = format!("Rank MANOVA of {}", self.responses.names().join(", "));
        let (df1, df2) = df.unzip();
        Outcome::new(title, cells.n(), RankManovaDetails { df1, df2 })
            .with_statistic("T", statistic)
            .with_claim(format!("the levels of {} differ in at least one response", self.first.name()))
            .with_verdict(verdict)
            .with_warning(few_levels.then(|| {
                format!(
                    "the normal limit needs many levels of {}; with few, p-values can be far too small or too large",
                    self.first.name()
                )
            }))
            .with_rows(rows)
            .with_rows_adjusted(inference, None)
    }

    fn cells(&self) -> Result<Grouping> {
        check_groups(self.responses, self.first, 2)?;
        let Some(second) = self.second else { return Ok(self.first.clone()) };
        check_groups(self.responses, second, 2)?;
        let cells = self.first.crossed(second)?;
        cells.check(cells.n(), 4).map(|()| cells)
    }

    fn hypotheses(&self) -> Vec<(String, Hypothesis)> {
        let a = self.first.name();
        let mut hypotheses = vec![(a.to_owned(), Hypothesis::Main)];
        if let Some(b) = self.second.map(Grouping::name) {
            hypotheses.push((format!("{a}|{b}"), Hypothesis::FirstWithinSecond));
            hypotheses.push((format!("{b}|{a}"), Hypothesis::SecondWithinFirst));
            hypotheses.push((format!("{a}:{b}"), Hypothesis::Interaction));
        }
        hypotheses
    }
}

/// The ranks in the cells of an a × b layout, the second factor varying fastest.
struct Layout {
    cells: Vec<Scatter>,
    levels: (usize, usize),
    variant: RankManovaVariant,
    /// G, the mean covariance of a cell's mean.
    error: Matrix,
    /// R with R R′ = Ω, which is G⁺, or I / tr G for Dempster's statistic.
    root: Matrix,
}

impl Layout {
    fn new(ranks: &Matrix, labels: &[usize], levels: (usize, usize), variant: RankManovaVariant) -> Self {
        let cells: Vec<Scatter> = (0..levels.0 * levels.1).map(|cell| Scatter::of(ranks, labels, cell)).collect();
        let error = cells.iter().map(|cell| cell.covariance() / cell.size).sum::<Matrix>() / cells.len() as f64;
        let root = match variant {
            RankManovaVariant::Dempster if error.trace() > 0.0 => {
                Matrix::identity(ranks.nrows(), ranks.nrows()) / error.trace().sqrt()
            }
            _ => inverse_root(&error),
        };
        Self { cells, levels, variant, error, root }
    }

    fn statistic(&self, hypothesis: Hypothesis) -> f64 {
        if self.root.ncols() == 0 {
            return f64::INFINITY;
        }
        let (a, b) = self.levels;
        let mean = |first: usize, step: usize, count: usize| {
            (0..count).map(|k| &self.cells[first + k * step].mean).sum::<Vector>() / count as f64
        };
        let by_first: Vec<Vector> = (0..a).map(|i| mean(i * b, 1, b)).collect();
        let (by_second, overall): (Vec<Vector>, _) = ((0..b).map(|j| mean(j, b, a)).collect(), mean(0, 1, a * b));
        let deviation = |(at, cell): (usize, &Scatter)| match hypothesis {
            Hypothesis::Main => &by_first[at / b] - &overall,
            Hypothesis::FirstWithinSecond => &cell.mean - &by_second[at % b],
            Hypothesis::SecondWithinFirst => &cell.mean - &by_first[at / b],
            Hypothesis::Interaction => &cell.mean - &by_first[at / b] - &by_second[at % b] + &overall,
        };
        let divisor = match hypothesis {
            Hypothesis::Main => a - 1,
            Hypothesis::FirstWithinSecond => (a - 1) * b,
            Hypothesis::SecondWithinFirst => a * (b - 1),
            Hypothesis::Interaction => (a - 1) * (b - 1),
        };
        let whitened =
            self.root.tr_mul(&Matrix::from_columns(&self.cells.iter().enumerate().map(deviation).collect::<Vec<_>>()));
        let ratio = &whitened * whitened.transpose() / divisor as f64;
        match self.variant {
            RankManovaVariant::Dempster | RankManovaVariant::LawleyHotelling => ratio.trace(),
            RankManovaVariant::Wilks => ratio.symmetric_eigenvalues().iter().map(|root| root.ln_1p()).sum(),
            RankManovaVariant::Pillai => ratio.symmetric_eigenvalues().iter().map(|root| root / (1.0 + root)).sum(),
        }
    }

    /// The two parts of the statistics' variance: from within the cells, and from pairs of cells of one level.
    fn spread(&self, ranks: &Matrix, cells: &Grouping) -> (f64, f64) {
        let whitened: Vec<Matrix> =
            self.cells.iter().map(|cell| self.root.tr_mul(&cell.products) * &self.root).collect();
        let within = |((cell, products), members): ((&Scatter, &Matrix), Vec<usize>)| {
            let n = cell.size;
            let lengths: f64 = members
                .iter()
                .map(|&row| self.root.tr_mul(&(ranks.column(row) - &cell.mean)).norm_squared().powi(2))
                .sum();
            let quadruples =
                (n - 1.0) * (n - 2.0) * products.norm_squared() + products.trace().powi(2) - n * (n - 1.0) * lengths;
            quadruples / ((n * (n - 1.0)).powi(2) * (n - 2.0) * (n - 3.0))
        };
        let between = |(cells, products): (&[Scatter], &[Matrix])| {
            let errors: Vec<Matrix> =
                cells.iter().zip(products).map(|(cell, products)| products / (cell.size * (cell.size - 1.0))).collect();
            errors.iter().sum::<Matrix>().norm_squared() - errors.iter().map(Matrix::norm_squared).sum::<f64>()
        };
        let count = self.cells.len() as f64;
        let b = self.levels.1;
        let own: f64 = self.cells.iter().zip(&whitened).zip(cells.members()).map(within).sum();
        (own / count, self.cells.chunks(b).zip(whitened.chunks(b)).map(between).sum::<f64>() / count)
    }

    fn z(&self, hypothesis: Hypothesis, (within, between): (f64, f64)) -> Result<f64> {
        let a = self.levels.0 as f64;
        let b = self.levels.1 as f64;
        let rank = self.root.ncols() as f64;
        let shared = match hypothesis {
            Hypothesis::Main => between,
            Hypothesis::FirstWithinSecond => 0.0,
            Hypothesis::SecondWithinFirst | Hypothesis::Interaction => between / (b - 1.0).powi(2),
        };
        let (slope, center) = match self.variant {
            RankManovaVariant::Dempster => (1.0, 1.0),
            RankManovaVariant::Wilks => (2.0, 2.0 * rank * 2f64.ln()),
            RankManovaVariant::LawleyHotelling => (1.0, rank),
            RankManovaVariant::Pillai => (4.0, 2.0 * rank),
        };
        let variance = 2.0 / b * (within + shared);
        if variance <= 1e-12 {
            return Err(Error::data("the estimated variance of the statistic is not positive"));
        }
        Ok(a.sqrt() * (slope * self.statistic(hypothesis) - center) / variance.sqrt())
    }

    fn degrees_of_freedom(&self) -> (f64, f64) {
        let a = self.levels.0 as f64;
        let df1 = (a - 1.0) * self.error.trace().powi(2) / self.error.norm_squared();
        (df1, df1 * a * a / ((a - 1.0) * self.cells.iter().map(|cell| 1.0 / (cell.size - 1.0)).sum::<f64>()))
    }
}
