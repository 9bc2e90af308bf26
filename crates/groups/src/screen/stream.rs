//! A rank screen under way.

use permstat_core::{Adjustment, Cost, Error, Grouping, Result, Tail, TwoSided, check, parallel};
use permstat_null::{Figure, Inference, Method, Outcome, PValue, Row, Sides, Verdict};

use super::contrasts::{Contrast, Ranked, Side};
use super::layouts::Entries;
use super::p_values::RankSumLaws;
use super::{FeatureMatrix, RankScreenDetails, RankScreenRow};

const TASK: &str = "screening";

/// The steps for each stored value, and for each row by the normal law and by any other method.
const ENTRY_WORK: f64 = 25.0;
const NORMAL_ROW_WORK: f64 = 500.0;
const ROW_WORK: f64 = 15e3;

/// The bytes of a row with its three labels, if those are short.
const ROW_BYTES: f64 = (size_of::<Row<RankScreenRow>>() + 3 * 32) as f64;

/// One task takes so many features, which use whole cache lines of a matrix that is stored by sample; or fewer, if they
/// have more than so many values.
const RUN_FEATURES: usize = 16;
const RUN_ENTRIES: usize = 1 << 20;

/// A [`RankScreen`](super::RankScreen) under way, which takes its features a batch at a time and keeps only their rows.
///
/// No result depends on how the features are cut into batches, or on how those are stored.
///
/// ```
/// use permstat_groups::{FeatureMatrix, Grouping, Inference, RankScreen};
///
/// let arms = Grouping::from_sizes(&[3, 3]);
/// let mut stream = RankScreen::from_grouping(&arms).stream(&Inference::default())?;
/// stream.push(&FeatureMatrix::dense_by_feature(&[5.0, 7.0, 6.0, 0.0, 1.0, 0.0], 6)?)?;
/// stream.push(&FeatureMatrix::sparse_by_feature(&[0, 1], &[4], &[2.5], 6)?)?;
/// let outcome = stream.finish()?;
/// assert_eq!((outcome.row("1")?.statistic()?, outcome.row("2")?.statistic()?), (9.0, 3.0));
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug)]
pub struct RankStream<'a> {
    grouping: &'a Grouping,
    control: Option<usize>,
    tail: Tail,
    inference: Inference,
    tested: Tested,
}

/// The rows of some features, and what is to be said of them.
#[derive(Debug, Default)]
struct Tested {
    rows: Vec<Row<RankScreenRow>>,
    incomplete: usize,
    /// How many p-values may be off by more than a tenth.
    rough: usize,
}

impl<'a> RankStream<'a> {
    pub(super) fn new(grouping: &'a Grouping, control: Option<&str>, inference: &Inference) -> Result<Self> {
        let method = inference.method_among(&[Method::Auto, Method::Exact, Method::Asymptotic, Method::None])?;
        if method == Method::None && inference.settings().adjust.is_some() {
            return Err(Error::setting("adjust", "there are no p-values with the method none"));
        }
        let tail = Sides::Both.tail(inference, TwoSided::Distance)?;
        if matches!(tail, Tail::Both(rule) if rule != TwoSided::Distance) {
            return Err(Error::setting("two-sided", "this screen has only the rule distance"));
        }
        inference.check_whole()?;
        check::at_least(2, "groups", grouping.count())?;
        grouping.check(grouping.n(), 1)?;
        let control = control.map(|label| grouping.find("control", label)).transpose()?;
        Ok(Self { grouping, control, tail, inference: inference.clone().with_some_cache(), tested: Tested::default() })
    }

    /// Makes room for the rows of so many more `features`, so that too many are refused before any is tested.
    ///
    /// # Errors
    /// The rows are beyond the limit on memory.
    pub fn reserve(&mut self, features: usize) -> Result<()> {
        let more = features.saturating_mul(self.comparisons());
        let needed = Cost::new(0.0, ROW_BYTES * (self.tested.rows.len() as f64 + more as f64));
        let limits = &self.inference.settings().limits;
        match limits.allows(needed) && self.tested.rows.try_reserve(more).is_ok() {
            true => Ok(()),
            false => Err(limits.refuse("keeping a row for each feature and group", needed)),
        }
    }

    /// Tests more `features`. Without names, they are numbered on from the earlier ones.
    ///
    /// # Errors
    /// Their samples are not those of the grouping, a value is infinite, an index is out of range or repeated, or the
    /// work is beyond the limits. None of the batch is then kept.
    pub fn push(&mut self, features: &FeatureMatrix) -> Result<()> {
        check::same_length(("a feature", features.samples()), (self.grouping.name(), self.grouping.n()))?;
        let count = features.features();
        self.reserve(count)?;
        let settings = self.inference.settings();
        let entries = features.entries / count.max(1);
        let row_work = if settings.method == Method::Asymptotic { NORMAL_ROW_WORK } else { ROW_WORK };
        let work = ENTRY_WORK * entries as f64 + row_work * self.comparisons() as f64;
        let meter = settings.limits.track(TASK, work * count as f64);
        let run = if settings.method == Method::Exact { 1 } else { RUN_ENTRIES / entries.max(1) };
        let run = run.clamp(1, RUN_FEATURES);
        let earlier = self.features();
        let runs = parallel::try_map(count.div_ceil(run), |number| {
            let first = number * run;
            let mut lists = vec![Entries::default(); run.min(count - first)];
            features.layout.gather(first, &mut lists)?;
            let mut tested = Tested { rows: Vec::with_capacity(lists.len() * self.comparisons()), ..Tested::default() };
            for (feature, entries) in (first..).zip(lists) {
                meter.advance(work)?;
                let name = features.names.as_ref().map(|names| names[feature].clone());
                self.test(&name.unwrap_or_else(|| (earlier + feature + 1).to_string()), &entries, &mut tested)?;
            }
            Ok(tested)
        })?;
        for run in runs {
            self.tested.rows.extend(run.rows);
            self.tested.incomplete += run.incomplete;
            self.tested.rough += run.rough;
        }
        Ok(())
    }

    /// Ends the screen, and adjusts its p-values.
    ///
    /// # Errors
    /// There were no features.
    pub fn finish(self) -> Result<Outcome<RankScreenDetails, RankScreenRow>> {
        let features = self.features();
        let comparisons = self.comparisons();
        check::at_least(1, "features", features)?;
        let alternative = Sides::Both.alternative(&self.inference)?;
        let relation = alternative.choose("differs between", "tends to be higher in", "tends to be lower in");
        let (group, other) = self.sides_in_words();
        let claim =
            format!("the feature {relation} {group} {} {other}", alternative.choose("and", "than in", "than in"));
        let plural = if features == 1 { "" } else { "s" };
        let title = format!("Mann-Whitney tests of {features} feature{plural} by {}", self.grouping.name());

        let Tested { rows, incomplete, rough } = self.tested;
        let untested = rows.iter().filter(|row| row.statistic().is_err()).count();
        let method = self.inference.settings().method;
        let verdict = Verdict::without_p_value(method, alternative, "each row has its own").with_rule_of(self.tail);
        let warning = |count: usize, what: &str| (count > 0).then(|| format!("{count} of the rows {what}"));
        let outcome =
            Outcome::new(title, self.grouping.n(), RankScreenDetails { features, comparisons, incomplete, untested })
                .with_claim(claim)
                .with_verdict(verdict)
                .with_warning(warning(untested, "could not be tested, since one side has only missing values"))
                .with_warning(warning(
                    rough,
                    "may be off by more than 10%, as their ties needed more work than auto allows",
                ));
        if method == Method::None {
            return Ok(outcome.with_rows(rows));
        }
        let adjustment = self.inference.settings().adjust.unwrap_or(Adjustment::BenjaminiHochberg);
        let rows = adjusted(rows, comparisons, adjustment)?;
        Ok(outcome.with_rows(rows).with_adjustment_named(adjustment.name()).with_figure(Figure::PValues))
    }

    /// The number of rows for each feature.
    fn comparisons(&self) -> usize {
        let groups = self.grouping.count();
        if self.control.is_some() || groups == 2 { groups - 1 } else { groups }
    }

    /// The number of features so far.
    fn features(&self) -> usize {
        self.tested.rows.len() / self.comparisons()
    }

    fn sides_in_words(&self) -> (&str, &str) {
        match (self.control, self.grouping.labels()) {
            (Some(control), labels) => ("the row's group", &labels[control]),
            (None, [first, second]) => (first, second),
            (None, _) => ("the row's group", "the rest"),
        }
    }

    /// Adds the rows of one feature to those that are `tested`.
    fn test(&self, feature: &str, entries: &Entries, tested: &mut Tested) -> Result<()> {
        // A pass that never ends early takes several values at a time.
        if entries.values.iter().fold(false, |any, value| any | value.is_infinite())
            && let Some(at) = entries.values.iter().position(|value| value.is_infinite())
        {
            return Err(Error::not_finite(
                format!("feature {feature}"),
                entries.samples[at] as usize,
                entries.values[at],
            ));
        }
        tested.incomplete += usize::from(!entries.missing.is_empty());
        let ranked = Ranked::new(entries, self.grouping);
        if let Some(control) = self.control {
            let mut contrasts = ranked.against(control);
            return contrasts.try_for_each(|(pool, contrast)| {
                self.add_row(feature, &contrast, &mut RankSumLaws::new(&pool), tested)
            });
        }
        let (pool, contrasts) = ranked.against_rest();
        let mut laws = RankSumLaws::new(&pool);
        contrasts[..self.comparisons()]
            .iter()
            .try_for_each(|contrast| self.add_row(feature, contrast, &mut laws, tested))
    }

    fn add_row(&self, feature: &str, contrast: &Contrast, laws: &mut RankSumLaws, tested: &mut Tested) -> Result<()> {
        let Contrast { group, own, other, sum } = *contrast;
        let labels = self.grouping.labels();
        let label = match self.control {
            Some(control) => [feature, ": ", &labels[group], " vs ", &labels[control]].concat(),
            None if labels.len() > 2 => [feature, ": ", &labels[group], " vs rest"].concat(),
            None => feature.to_owned(),
        };
        self.inference.settings().limits.poll(TASK)?;
        let pairs = f64::from(own.size) * f64::from(other.size);
        let finding = (pairs > 0.0).then(|| laws.test(contrast, self.tail, &self.inference)).transpose()?;
        let statistic = if pairs > 0.0 { (pairs + sum as f64) / 2.0 } else { f64::NAN };
        let mean = |side: Side| side.total / f64::from(side.size);
        let nonzero_share = |side: Side| f64::from(side.nonzeros) / f64::from(side.size);
        let details = RankScreenRow {
            z: finding.as_ref().map_or(f64::NAN, |finding| finding.z),
            mean: mean(own),
            other_mean: mean(other),
            nonzero_share: nonzero_share(own),
            other_nonzero_share: nonzero_share(other),
            n: (own.size + other.size) as usize,
            feature: feature.to_owned(),
            group: labels[group].clone(),
        };
        tested.rough += usize::from(finding.as_ref().is_some_and(|finding| finding.is_rough));
        let row = Row::new(label, details).with_statistic(statistic).with_estimate(statistic / pairs);
        tested.rows.push(row.with_p_value(finding.and_then(|finding| finding.p_value)));
        Ok(())
    }
}

/// The `rows`, which have so many `comparisons` for each feature, with the p-values of each comparison adjusted.
fn adjusted<D: Sync>(rows: Vec<Row<D>>, comparisons: usize, adjustment: Adjustment) -> Result<Vec<Row<D>>> {
    let families = parallel::try_map(comparisons, |comparison| {
        let family = rows.iter().skip(comparison).step_by(comparisons);
        adjustment.apply_present(&family.map(|row| row.p_value().ok().map(PValue::value)).collect::<Vec<_>>())
    })?;
    let adjust = |(at, row): (usize, Row<D>)| row.with_p_adjusted(families[at % comparisons][at / comparisons]);
    Ok(rows.into_iter().enumerate().map(adjust).collect())
}
