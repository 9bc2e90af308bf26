//! Ranking many features by their dependence on one response.

use permstat_core::{Error, Grouping, Limits, Probability, Result, Tolerance, Variables, check, parallel};
use permstat_null::{Figure, Inference, Method, Outcome, PValue, Row, record};
use permstat_ranks::Ranking;

use super::covariance::{DcorVariant, Products};
use super::dcor::chi_square_tail;
use crate::algebra::dot;
use crate::distances::standardized;
use crate::{Distances, Keep, Metric};

/// Distances of many columns between at most this many observations are stored, to serve all features.
const STORED_ROWS: usize = 2000;

/// What a [`DcorScreen`] ranks the features by.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum ScreenScore {
    /// The distance correlation (Li, Zhong & Zhu 2012).
    #[default]
    Dcor,
    /// The squared distance covariance.
    Dcov,
    /// Σⱼ (Σ xᵢ over yᵢ < yⱼ)² / (n(n − 1)(n − 2)) for a standardized x (Zhu, Li, Li & Zhu 2011).
    Sirs,
    /// The absolute value of Pearson's r (Fan & Lv 2008).
    Pearson,
    /// Pearson's X² over n, each distinct value being a category.
    ChiSquare,
}

permstat_core::named!(ScreenScore, "score", {
    Dcor => "dcor",
    Dcov => "dcov",
    Sirs => "sirs",
    Pearson => "pearson",
    ChiSquare => "chi-square",
});

record! {
    /// The other values of a [`DcorScreen`].
    pub struct DcorScreenDetails {
        /// The number of features that are kept.
        pub selected: usize,
    }
}

record! {
    /// The other values of one feature of a [`DcorScreen`].
    pub struct DcorScreenRow {
        /// 1 for the best score. Ties are in the order of the features.
        pub rank: usize,
        /// Whether it is kept.
        pub selected: bool,
    }
}

/// Sure independence screening: scores each feature alone against a response, and keeps the best.
///
/// The rows are best first. With the two distance scores and no blocks they have the p-value of the chi-square test
/// of [`Dcor`](crate::Dcor). A constant feature scores 0.
///
/// ```
/// use permstat_distance::{DcorScreen, Distances, Inference, Keep, Variables};
///
/// let features = Variables::from_columns(&[[3.0, 1.0, 4.0, 1.0, 5.0, 2.0], [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]])?;
/// let response = Distances::from_values(&[1.0, 4.0, 9.0, 16.0, 25.0, 36.0])?;
/// let outcome = DcorScreen::new(&features, &response).keep(Keep::Best(1)).test(&Inference::default())?;
/// assert!(outcome.row("v2")?.details().selected && !outcome.row("v1")?.details().selected);
/// # Ok::<(), permstat_distance::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct DcorScreen<'a> {
    features: &'a Variables<'a>,
    response: &'a Distances<'a>,
    metric: Metric,
    score: ScreenScore,
    variant: Option<DcorVariant>,
    keep: Option<Keep>,
    blocks: Option<&'a Grouping>,
}

/// A feature's score, and its p-value if it has one.
type Scored = (f64, Option<Probability>);

impl<'a> DcorScreen<'a> {
    /// Screens the `features`. For groups as the response, see [`Distances::from_categories`].
    pub fn new(features: &'a Variables<'a>, response: &'a Distances<'a>) -> Self {
        let (metric, score) = Default::default();
        Self { features, response, metric, score, variant: None, keep: None, blocks: None }
    }

    /// Sets the metric of each feature, for the distance scores. [`Metric::Hamming`] makes them categorical.
    #[must_use]
    pub fn metric(mut self, metric: Metric) -> Self {
        self.metric = metric;
        self
    }

    /// Sets the score.
    #[must_use]
    pub fn score(mut self, score: ScreenScore) -> Self {
        self.score = score;
        self
    }

    /// Sets the estimator of the distance scores.
    #[must_use]
    pub fn variant(mut self, variant: DcorVariant) -> Self {
        self.variant = Some(variant);
        self
    }

    /// Sets the rule of selection. The default keeps the best ⌊n/ln n⌋.
    #[must_use]
    pub fn keep(mut self, keep: Keep) -> Self {
        self.keep = Some(keep);
        self
    }

    /// Adds up the covariances within blocks, for [`ScreenScore::Dcov`].
    #[must_use]
    pub fn blocks(mut self, blocks: &'a Grouping) -> Self {
        self.blocks = Some(blocks);
        self
    }

    /// Runs the screen.
    ///
    /// # Errors
    /// There are too few observations, the response does not suit the score, or the settings conflict.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<DcorScreenDetails, DcorScreenRow>> {
        let n = self.features.n();
        let limits = &inference.settings().limits;
        let method = inference.method_among(&[Method::Asymptotic, Method::None])?;
        check::same_length(("a feature", n), (self.response.name(), self.response.n()))?;
        let is_unbiased = self.variant == Some(DcorVariant::Unbiased);
        check::at_least(if is_unbiased { 4 } else { 3 }, "observations", n)?;
        if let Some(blocks) = self.blocks {
            if self.score != ScreenScore::Dcov {
                return Err(Error::setting("block", "applies only to the score dcov"));
            }
            blocks.check(n, if is_unbiased { 4 } else { 0 })?;
        }
        let scored = match self.score {
            ScreenScore::Dcor | ScreenScore::Dcov => self.distance_scores(limits)?,
            _ => self.plain_scores(limits)?,
        };
        let has_p_values = method == Method::Asymptotic && scored[0].1.is_some();
        if !has_p_values && inference.settings().adjust.is_some() {
            return Err(Error::setting("adjust", "there are no p-values with these settings"));
        }
        if !has_p_values && inference.settings().method == Method::Asymptotic {
            return Err(method.not_offered());
        }

        let negated: Vec<f64> = scored.iter().map(|(score, _)| -score).collect();
        let largest = negated.iter().fold(0.0, |largest, score| score.abs().max(largest));
        let ranking = Ranking::with_tolerance(&negated, Tolerance::SCORE.of(largest))?;
        let sorted: Vec<f64> = ranking.order().iter().map(|&at| scored[at as usize].0).collect();
        let selected = self.keep.unwrap_or(Keep::Best((n as f64 / (n as f64).ln()) as usize)).count(&sorted)?;
        let rows = ranking.order().iter().zip(1..).map(|(&at, rank)| {
            let (score, p_value) = scored[at as usize];
            Row::new(&self.features.names()[at as usize], DcorScreenRow { rank, selected: rank <= selected })
                .with_statistic(score)
                .with_p_value(p_value.filter(|_| has_p_values).map(|p| PValue::new(p, method)))
        });
        let title = format!("Screen of {} features against {}", sorted.len(), self.response.name());
        let outcome = Outcome::new(title, n, DcorScreenDetails { selected })
            .with_statistic("best score", sorted[0])
            .with_rows(rows);
        if has_p_values {
            outcome.with_method(method).with_figure(Figure::PValues).with_rows_adjusted(inference, None)
        } else {
            Ok(outcome)
        }
    }

    fn distance_scores(&self, limits: &Limits) -> Result<Vec<Scored>> {
        let variant = self.variant.unwrap_or_default();
        let n = self.features.n();
        let is_costly = self.response.work_per_pair() > 4.0 && n <= STORED_ROWS;
        let stored = is_costly.then(|| self.response.stored());
        let response = stored.as_ref().unwrap_or(self.response);
        let members: Vec<_> =
            self.blocks.iter().flat_map(|blocks| blocks.members()).filter(|rows| rows.len() > 1).collect();
        let within_blocks: Vec<_> = members.iter().map(|rows| response.among(rows)).collect();
        let covariance = |x: &Distances, y: &Distances| {
            let products = Products::new(&[x.plain(), y.plain()], limits)?;
            Ok((products.covariances(variant).xy * x.plain().unit() * y.plain().unit(), products))
        };
        self.each_feature(self.metric, limits, &|feature| {
            if self.blocks.is_some() {
                let parts =
                    members.iter().zip(&within_blocks).map(|(rows, y)| Ok(covariance(&feature.among(rows), y)?.0));
                return Ok((parts.sum::<Result<f64>>()?, None));
            }
            let (dcov, products) = covariance(feature, response)?;
            let score =
                if self.score == ScreenScore::Dcov { dcov } else { products.covariances(variant).correlation(variant) };
            let p_value = (n >= 4).then(|| chi_square_tail(products.covariances(DcorVariant::Unbiased), n as f64));
            Ok((score, p_value.transpose()?))
        })
    }

    fn plain_scores(&self, limits: &Limits) -> Result<Vec<Scored>> {
        if self.variant.is_some() {
            return Err(Error::setting("variant", "applies only to the scores dcor and dcov"));
        }
        let is_categorical = self.score == ScreenScore::ChiSquare;
        let wanted = if is_categorical {
            "needs one variable as the response"
        } else {
            "needs one numeric variable as the response"
        };
        let response = self.response.variable().filter(|_| is_categorical || self.response.line().is_some());
        let response = response.ok_or_else(|| Error::setting("score", wanted))?;
        let ranking = Ranking::new(response)?;
        let y = standardized(response);
        // A correlation below this is 0, and so is a SIRS score, a mean of squares, below its square.
        let noise = Tolerance::SCORE.share();
        self.each_feature(if is_categorical { Metric::Hamming } else { Metric::Euclidean }, limits, &|feature| {
            let x = feature.variable().unwrap_or_default();
            let score = match self.score {
                ScreenScore::Sirs => above(noise * noise, sirs(&standardized(x), &ranking)),
                ScreenScore::Pearson => above(noise, (dot(&standardized(x), &y) / (y.len() - 1) as f64).abs().min(1.0)),
                _ => mean_square_contingency(x, &ranking),
            };
            Ok((score, None))
        })
    }

    fn each_feature(
        &self,
        metric: Metric,
        limits: &Limits,
        score: &(dyn Fn(&Distances) -> Result<Scored> + Sync),
    ) -> Result<Vec<Scored>> {
        let work = 100.0 * self.features.n() as f64;
        let meter = limits.track("screening", work * self.features.count() as f64);
        parallel::try_map(self.features.count(), |at| {
            meter.advance(work)?;
            let column = self.features.column(at);
            let name = &self.features.names()[at];
            score(&Distances::new(&Variables::single(&column)?.named([name])?, metric)?)
        })
    }
}

fn sirs(x: &[f64], y: &Ranking) -> f64 {
    let n = x.len() as f64;
    let mut below = 0.0;
    let mut squares = 0.0;
    for tied in y.tie_blocks() {
        squares += tied.len() as f64 * below * below;
        below += tied.iter().map(|&i| x[i as usize]).sum::<f64>();
    }
    squares / (n * (n - 1.0) * (n - 2.0))
}

/// X²/n = Σ nᵢⱼ²/(rᵢcⱼ) − 1, over the cells that are not empty.
fn mean_square_contingency(codes: &[f64], y: &Ranking) -> f64 {
    let mut sizes = vec![0.0; codes.len()];
    let mut cells = vec![0.0f64; codes.len()];
    let mut sum = 0.0;
    codes.iter().for_each(|&code| sizes[code as usize] += 1.0);
    for column in y.tie_blocks() {
        let rows = || column.iter().map(|&i| codes[i as usize] as usize);
        rows().for_each(|row| cells[row] += 1.0);
        sum +=
            rows().map(|row| std::mem::take(&mut cells[row]).powi(2) / sizes[row]).sum::<f64>() / column.len() as f64;
    }
    above(Tolerance::SCORE.share(), sum - 1.0)
}

/// The `score`, or 0 if it is within the `noise` of rounding.
fn above(noise: f64, score: f64) -> f64 {
    if score > noise { score } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_feature_with_the_same_values_in_each_group_scores_0() {
        let y = [1.0, 1.0, 1.0, 2.0, 2.0, 2.0];
        let features = Variables::from_columns(&[y, [1.0, 2.0, 3.0, 1.0, 2.0, 4.0], [0.5, 0.3, 0.8, 0.8, 0.5, 0.3]]);
        let response = Distances::new(&Variables::single(&y).unwrap(), Metric::Euclidean).unwrap();
        for score in [ScreenScore::Dcor, ScreenScore::Dcov, ScreenScore::Sirs, ScreenScore::Pearson] {
            let screen = DcorScreen::new(features.as_ref().unwrap(), &response).score(score);
            let selected = |keep| screen.clone().keep(keep).test(&Inference::default()).unwrap().details().selected;
            assert_eq!((selected(Keep::Above(0.0)), selected(Keep::Ratio)), (2, 1), "{score:?}");
        }
    }
}
