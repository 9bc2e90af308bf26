//! Distance correlation.

use permstat_core::{Cost, Error, Grouping, Probability, Result, Table, check};
use permstat_moments::{ChiSquare, Law, StudentT};
use permstat_null::{Inference, Method, Outcome, Sides, Test, record};

use super::covariance::{Covariances, DcorVariant, Products};
use super::{dcor_shape, spectral};
use crate::deferred::VerdictWithMoments;
use crate::distances::PowerOrKernel;
use crate::{Distances, Kernel};

record! {
    /// The other values of a [`Dcor`] test.
    pub struct DcorDetails {
        /// The squared distance covariance.
        pub dcov2: f64,
        /// The squared distance variance of x.
        pub dvar2_x: f64,
        /// The squared distance variance of y.
        pub dvar2_y: f64,
        /// R*, whatever the variant, from four observations on.
        pub dcor_unbiased: Option<f64>,
        /// The bandwidth for x, with a kernel.
        pub bandwidth_x: Option<f64>,
        /// The bandwidth for y, with a kernel.
        pub bandwidth_y: Option<f64>,
        /// n·R* + 1, with the asymptotic method.
        pub chi_square: Option<f64>,
        /// Student's t, with that method.
        pub t: Option<f64>,
        /// Its degrees of freedom.
        pub df: Option<f64>,
        /// The permuted sum in standard deviations from its mean, with the moments method.
        pub z: Option<f64>,
        /// Its skewness, with the moments method.
        pub skewness: Option<f64>,
    }
}

/// Distance correlation, a test of independence against any dependence (Székely, Rizzo & Bakirov 2007).
///
/// The squared covariance is the inner product of the two centred matrices of distances. With the Gaussian kernel it
/// is HSIC, and the unbiased test of two categorical variables is the USP test (Berrett & Samworth 2021). If a side
/// has no variance, the correlation is 0 and p is 1. One numeric variable a side takes O(n log n) steps.
///
/// Besides exact, resample and moments there are three methods on the unbiased R*, none of them with blocks:
///
/// | method | law | caution |
/// | --- | --- | --- |
/// | asymptotic | n·R* + 1 as χ²₁ (Shen, Panda & Vogelstein 2022) | valid only in the tail, and not on sparse data |
/// | [`Method::StudentT`] | Student's t (Székely & Rizzo 2013) | liberal in few dimensions |
/// | [`Method::Spectral`] | the limit law, from the eigenvalues | O(n³) steps |
///
/// ```
/// use permstat_distance::{Dcor, Distances, Inference};
///
/// // A parabola, on which Pearson's r is 0.
/// let x: Vec<f64> = (-20..=20).map(f64::from).collect();
/// let y: Vec<f64> = x.iter().map(|x| x * x).collect();
/// let outcome = Dcor::new(&Distances::from_values(&x)?, &Distances::from_values(&y)?).test(&Inference::resample(9_999))?;
/// assert!(outcome.statistic()? > 0.49 && outcome.p_value()?.value() < 0.01);
/// # Ok::<(), permstat_distance::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Dcor<'a> {
    data: Data<'a>,
    variant: Option<DcorVariant>,
    transform: PowerOrKernel,
    covariates: Option<&'a Distances<'a>>,
    blocks: Option<&'a Grouping>,
}

#[derive(Debug, Clone, Copy)]
enum Data<'a> {
    Pairs(&'a Distances<'a>, &'a Distances<'a>),
    Groups(&'a Grouping, &'a Distances<'a>),
    Table(&'a Table),
}

/// What the data give, in whichever form they came.
struct Measured<'a> {
    names: [&'a str; 2],
    n: u64,
    products: &'a Products,
    units: [f64; 2],
    bandwidths: [Option<f64>; 2],
    spectrum: &'a dyn Fn(usize) -> Result<Vec<f64>>,
}

impl<'a> Dcor<'a> {
    /// Relates two sides of the same observations.
    pub fn new(x: &'a Distances<'a>, y: &'a Distances<'a>) -> Self {
        Self::of(Data::Pairs(x, y))
    }

    /// The k-sample test, whose x is 0 within a group and 1 between groups, with no exponent or kernel.
    pub fn from_groups(y: &'a Distances<'a>, groups: &'a Grouping) -> Self {
        Self::of(Data::Groups(groups, y))
    }

    /// Relates the two factors of a table, working from its counts.
    pub fn from_table(table: &'a Table) -> Self {
        Self::of(Data::Table(table))
    }

    /// Sets the estimator. The default is the biased one, unless there are covariates.
    #[must_use]
    pub fn variant(mut self, variant: DcorVariant) -> Self {
        self.variant = Some(variant);
        self
    }

    /// Raises the distances to this power, 1 by default.
    #[must_use]
    pub fn exponent(mut self, exponent: f64) -> Self {
        self.transform.exponent = Some(exponent);
        self
    }

    /// Replaces the distances by a bounded function of them.
    #[must_use]
    pub fn kernel(mut self, kernel: Kernel) -> Self {
        self.transform.kernel = Some(kernel);
        self
    }

    /// Sets the bandwidth of the kernel. The default is the median distance, or that of the positive ones if it is 0.
    #[must_use]
    pub fn bandwidth(mut self, bandwidth: f64) -> Self {
        self.transform.bandwidth = Some(bandwidth);
        self
    }

    /// Makes it the partial distance correlation (Székely & Rizzo 2014). That is no test of conditional independence.
    #[must_use]
    pub fn covariates(mut self, covariates: &'a Distances<'a>) -> Self {
        self.covariates = Some(covariates);
        self
    }

    /// Keeps the permutations within blocks. The statistic stays as it is.
    #[must_use]
    pub fn blocks(mut self, blocks: &'a Grouping) -> Self {
        self.blocks = Some(blocks);
        self
    }

    /// Runs the test.
    ///
    /// # Errors
    /// The sides differ in size; there are fewer than two observations, or than four where R* is needed; the
    /// settings conflict; or the method is not offered or beyond the limits.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<DcorDetails>> {
        if self.covariates.is_some() && self.variant == Some(DcorVariant::Biased) {
            return Err(Error::setting("variant", "a partial distance correlation is always unbiased"));
        }
        match self.data {
            Data::Pairs(x, y) => self.test_sides((x, self.transform), y, inference),
            Data::Groups(groups, y) => {
                check::at_least(2, "groups", groups.without_unused().count())?;
                self.test_sides((&Distances::from_categories(&[groups])?, PowerOrKernel::default()), y, inference)
            }
            Data::Table(table) => self.test_table(table, inference),
        }
    }

    fn of(data: Data<'a>) -> Self {
        Self { data, variant: None, transform: PowerOrKernel::default(), covariates: None, blocks: None }
    }

    fn variant_used(&self) -> DcorVariant {
        if self.covariates.is_some() { DcorVariant::Unbiased } else { self.variant.unwrap_or_default() }
    }

    fn check_size(&self, n: u64, inference: &Inference) -> Result<()> {
        let needs_unbiased = self.variant_used() == DcorVariant::Unbiased
            || matches!(inference.settings().method, Method::Asymptotic | Method::StudentT | Method::Spectral);
        check::at_least(if needs_unbiased { 4 } else { 2 }, "observations", n.min(4) as usize)
    }

    fn test_sides(
        &self,
        (x, of_x): (&Distances, PowerOrKernel),
        y: &Distances,
        inference: &Inference,
    ) -> Result<Outcome<DcorDetails>> {
        let limits = &inference.settings().limits;
        self.check_size(x.n() as u64, inference)?;
        let mut sides = vec![of_x.apply(x, limits)?];
        for other in [y].into_iter().chain(self.covariates) {
            check::same_length((x.name(), x.n()), (other.name(), other.n()))?;
            sides.push(self.transform.apply(other, limits)?);
        }
        let products = Products::new(&sides, limits)?;
        let variant = self.variant_used();
        let measured = Measured {
            names: [x.name(), y.name()],
            n: x.n() as u64,
            products: &products,
            units: [sides[0].unit(), sides[1].unit()],
            bandwidths: [sides[0].bandwidth(), sides[1].bandwidth()],
            spectrum: &|s| spectral::of_side(&sides[s], limits),
        };
        let mut permuted = sides.clone();
        if sides.len() == 2 && sides[1].categories().is_some() {
            permuted.swap(0, 1);
        }
        let categories = permuted[0].categories();
        let shape = dcor_shape::shape(&permuted, categories.as_ref(), &products, variant, self.blocks)?
            .constant(products.covariances(variant).is_degenerate());
        let tested = shape.run(self.with_laws(Test::new(&shape, Sides::Upper), &measured)?, inference)?;
        Ok(self.outcome(&measured, tested))
    }

    fn test_table(&self, table: &Table, inference: &Inference) -> Result<Outcome<DcorDetails>> {
        let (_, columns) = table.two_way()?;
        if self.covariates.is_some() || self.blocks.is_some() || self.transform.is_set() {
            return Err(Error::setting("table", "takes no covariates, blocks, exponent or kernel"));
        }
        self.check_size(table.total(), inference)?;
        let settings = inference.settings();
        let names = [0, 1].map(|factor| table.names()[factor].as_str());
        if matches!(
            settings.method,
            Method::Auto | Method::Exact | Method::Resample | Method::Moments | Method::Splitting
        ) {
            settings.limits.admit("listing the observations", Cost::new(0.0, 100.0 * table.total() as f64))?;
            let cells =
                || (0..).zip(table.counts()).flat_map(|(cell, &count)| std::iter::repeat_n(cell, count as usize));
            let x = Grouping::from_labels(cells().map(|cell: usize| cell / columns)).named(names[0]);
            let y = Grouping::from_labels(cells().map(|cell: usize| cell % columns)).named(names[1]);
            let x = Distances::from_categories(&[&x])?;
            let y = Distances::from_categories(&[&y])?;
            return self.test_sides((&x, self.transform), &y, inference);
        }
        let measured = Measured {
            names,
            n: table.total(),
            products: &Products::of_table(table),
            units: [1.0; 2],
            bandwidths: [None; 2],
            spectrum: &|factor| spectral::of_categories(&table.margin(factor), &settings.limits),
        };
        let verdict = self.with_laws(Test::by_formula(Sides::Upper), &measured)?.run(inference)?;
        Ok(self.outcome(&measured, VerdictWithMoments::new(verdict, None)))
    }

    fn with_laws<'t>(&self, test: Test<'t>, measured: &'t Measured) -> Result<Test<'t>> {
        let Some(unbiased) = measured.unbiased().filter(|_| self.blocks.is_none()) else {
            return Ok(test);
        };
        let n = measured.n as f64;
        let correlation = unbiased.correlation(DcorVariant::Unbiased);
        let unless_degenerate = move |tail: &dyn Fn() -> Result<Probability>| {
            if unbiased.is_degenerate() { Ok(Probability::ONE) } else { tail() }
        };
        let test = test.formula(Method::Asymptotic, move |_| chi_square_tail(unbiased, n));
        if self.covariates.is_some() {
            return Ok(test);
        }
        let (t, df) = student(correlation, n);
        let limit = move || spectral::upper_tail(&(measured.spectrum)(0)?, &(measured.spectrum)(1)?, n * correlation);
        Ok(test
            .formula(Method::StudentT, move |_| unless_degenerate(&|| Ok(StudentT::new(df)?.upper_tail(t))))
            .formula(Method::Spectral, move |_| unless_degenerate(&limit)))
    }

    fn outcome(&self, measured: &Measured, tested: VerdictWithMoments) -> Outcome<DcorDetails> {
        let variant = self.variant_used();
        let method = tested.verdict.method();
        let n = measured.n as f64;
        let covariances = measured.products.covariances(variant);
        let [x, y] = measured.names;
        let [unit_x, unit_y] = measured.units;
        let unbiased = measured.unbiased().map(|unbiased| unbiased.correlation(DcorVariant::Unbiased));
        let (t, df) = unbiased.filter(|_| method == Method::StudentT).map(|unbiased| student(unbiased, n)).unzip();
        let details = DcorDetails {
            dcov2: covariances.xy * unit_x * unit_y,
            dvar2_x: covariances.xx * unit_x * unit_x,
            dvar2_y: covariances.yy * unit_y * unit_y,
            dcor_unbiased: unbiased,
            bandwidth_x: measured.bandwidths[0],
            bandwidth_y: measured.bandwidths[1],
            chi_square: unbiased.filter(|_| method == Method::Asymptotic).map(|unbiased| n * unbiased + 1.0),
            t,
            df,
            z: tested.z,
            skewness: tested.skewness,
        };
        let (title, claim) = match self.covariates.map(Distances::name) {
            Some(z) => (
                format!("Partial distance correlation of {x} and {y}, given {z}"),
                "the partial distance correlation is above 0".to_owned(),
            ),
            None => (format!("Distance correlation of {x} and {y}"), format!("{x} and {y} are dependent")),
        };
        Outcome::new(title, measured.n, details)
            .with_statistic(
                if variant == DcorVariant::Biased { "dCor" } else { "R*" },
                covariances.correlation(variant),
            )
            .with_claim(claim)
            .with_verdict(tested.verdict)
            .with_warning(tested.warning)
    }
}

impl Measured<'_> {
    fn unbiased(&self) -> Option<Covariances> {
        (self.n >= 4).then(|| self.products.covariances(DcorVariant::Unbiased))
    }
}

/// The p-value of the chi-square test.
pub(super) fn chi_square_tail(unbiased: Covariances, n: f64) -> Result<Probability> {
    let value = n * unbiased.correlation(DcorVariant::Unbiased) + 1.0;
    Ok(if unbiased.is_degenerate() || value <= 0.0 { Probability::ONE } else { ChiSquare::new(1.0)?.upper_tail(value) })
}

/// t and its degrees of freedom.
fn student(unbiased: f64, n: f64) -> (f64, f64) {
    let df = n * (n - 3.0) / 2.0 - 1.0;
    (unbiased * (df / (1.0 - unbiased * unbiased).max(f64::EPSILON)).sqrt(), df)
}
