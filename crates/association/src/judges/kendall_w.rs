//! Kendall's coefficient of concordance.

use permstat_core::{Result, Variables, describe};
use permstat_null::{BlockRanks, Inference, Outcome, record};

use super::panel::Panel;

record! {
    /// The other values of a [`KendallW`] test.
    pub struct KendallWDetails {
        /// The sum of the squared deviations of the objects' rank totals from their mean.
        pub s: f64,
        /// Friedman's Q = m(k − 1) W.
        pub chi_squared: f64,
        /// Its degrees of freedom, k − 1.
        pub df: usize,
        /// The mean of Spearman's rho over the pairs of judges, unless a judge is constant.
        pub mean_spearman: Option<f64>,
        /// W in exact standard deviations from its mean, with the method of moments.
        pub z: Option<f64>,
        /// The exact skewness of W, with the method of moments.
        pub skewness: Option<f64>,
    }
}

/// The concordance W of m rankings of k objects (Kendall & Babington Smith 1939), corrected for ties.
///
/// W = 12s/(m²(k³ − k) − m Σ(t³ − t)) runs from 0 to 1, and its test is Friedman's with the judges as blocks. The
/// exact, resample and moments methods permute each ranking; the asymptotic law is χ² on k − 1 degrees of freedom. A
/// judge who ties all objects lowers W and leaves the p-value alone.
///
/// ```
/// use permstat_association::{Inference, KendallW, Variables};
///
/// let judges = Variables::from_columns(&[[1.0, 2.0, 3.0], [1.0, 2.0, 3.0], [1.0, 3.0, 2.0]])?;
/// let outcome = KendallW::new(&judges).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 7.0 / 9.0);
/// assert_eq!(outcome.p_value()?.to_string(), "0.1944 (exact, 7/36)");
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct KendallW<'a> {
    judges: &'a Variables<'a>,
}

impl<'a> KendallW<'a> {
    /// From a variable for each of the `judges`, with an observation for each object.
    pub fn new(judges: &'a Variables<'a>) -> Self {
        Self { judges }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two judges or objects, every judge is constant, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<KendallWDetails>> {
        let panel = Panel::new(self.judges)?;
        let ranks = panel.ranks()?;
        let (verdict, moments) = ranks.concordance(inference)?;
        let details = KendallWDetails {
            s: ranks.spread(),
            chi_squared: ranks.friedman_q(),
            df: ranks.items() - 1,
            mean_spearman: mean_spearman(&ranks),
            z: moments.map(|moments| moments.z(ranks.friedman_q())),
            skewness: moments.map(|moments| moments.skewness()),
        };
        Ok(Outcome::new(panel.title("Kendall's concordance"), panel.objects(), details)
            .with_statistic("W", ranks.kendall_w())
            .with_claim("the rankings agree more than by chance")
            .with_verdict(verdict))
    }
}

/// The squared length of the sum of the judges' unit vectors is m plus twice the sum of their correlations.
fn mean_spearman(ranks: &BlockRanks) -> Option<f64> {
    let mut sum = vec![0.0; ranks.items()];
    for judge in ranks.blocks() {
        let length = Some(describe::sum_of_squares(judge).sqrt()).filter(|&length| length > 0.0)?;
        sum.iter_mut().zip(describe::centered(judge)).for_each(|(sum, deviation)| *sum += deviation / length);
    }
    let m = ranks.blocks().len() as f64;
    Some(((sum.iter().map(|part| part * part).sum::<f64>() - m) / (m * (m - 1.0))).clamp(-1.0, 1.0))
}
