//! Drawing the resamples of a procedure in parts, and combining those.

use std::ops::Range;

use permstat_core::{Alternative, Error, Result, TwoSided};
use permstat_resample::ledger::{Entry, Ledger};

use crate::{Inference, Method};

/// What one range of a procedure's resamples found. [`Inference::part`] draws it, on any machine, and
/// [`Inference::combine`] joins the parts.
///
/// It mostly holds a few counts. It holds a number for each resample where the result depends on more than counts:
/// for a sampled interval, a combination of p-values, minP, and a two-sided [`Custom`](crate::Custom) statistic
/// without a centre.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Part {
    whole: Whole,
    range: Range<u64>,
    entries: Vec<Entry>,
}

/// The settings that all parts of one run share.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
struct Whole {
    method: Method,
    resamples: u64,
    seed: u64,
    alternative: Option<Alternative>,
    two_sided: Option<TwoSided>,
}

impl Part {
    /// The numbers of its resamples.
    pub fn range(&self) -> Range<u64> {
        self.range.clone()
    }
}

impl Inference {
    /// Draws only the resamples in `range`, counted from 0, for the procedure that `run` calls.
    ///
    /// `run` gets the inference to pass on, and its own result is dropped. It may make several tests, one after
    /// another, but which ones must not depend on their p-values.
    ///
    /// ```
    /// use permstat_null::{Inference, Scaled, Sides, SignFlips, Test};
    ///
    /// let shape = SignFlips::new(&Scaled::new(&[0.4, -0.1, 0.9, 0.3, 1.2, -0.5, 0.8])?);
    /// let run = |inference: &Inference| Test::new(&shape, Sides::Both).run(inference);
    /// let inference = Inference::resample(9_999).seed(7);
    /// let parts = [inference.part(4_000..9_999, run)?, inference.part(0..4_000, run)?];
    /// assert_eq!(inference.combine(&parts, run)?, run(&inference)?);
    /// # Ok::<(), permstat_null::Error>(())
    /// ```
    ///
    /// # Errors
    /// The method is neither resample nor bootstrap, the range goes beyond the resamples, the procedure's resamples
    /// cannot be added up, or `run` fails.
    pub fn part<T>(&self, range: Range<u64>, run: impl FnOnce(&Self) -> Result<T>) -> Result<Part> {
        let whole = self.whole()?;
        if range.start > range.end || range.end > whole.resamples {
            return Err(Error::setting("parts", format!("{range:?} is not within the {} resamples", whole.resamples)));
        } else if range.is_empty() {
            return Ok(Part { whole, range, entries: Vec::new() });
        }
        let ledger = Ledger::for_part(range.clone(), whole.resamples);
        run(&self.clone().keep_null_sample(false).with_ledger(Some(ledger.clone())))?;
        let entries = ledger.written();
        let has_drawn = entries.iter().any(|entry| !matches!(entry, Entry::Subject(_)));
        if has_drawn { Ok(Part { whole, range, entries }) } else { Err(Ledger::refusal()) }
    }

    /// What `run` gives with this inference, from `parts` in any order, without drawing a resample.
    ///
    /// `run` must be the same as for the [parts](Self::part), with the same data. Other settings are refused, and so
    /// are other data wherever the observed statistic tells them apart, which a shape of your own shows by its
    /// [`sample`](crate::Shape::sample).
    ///
    /// # Errors
    /// The parts leave a gap, overlap, or were drawn for something else; or `run` fails.
    pub fn combine<'p, T>(
        &self,
        parts: impl IntoIterator<Item = &'p Part>,
        run: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<T> {
        let whole = self.whole()?;
        let mut parts: Vec<&Part> = parts.into_iter().collect();
        if parts.iter().any(|part| part.whole != whole) {
            let reason = "one was drawn with another method, seed, number of resamples, alternative or two-sided rule";
            return Err(Error::setting("parts", reason));
        }
        parts.retain(|part| !part.range.is_empty());
        parts.sort_by_key(|part| part.range.start);
        check_cover(&parts, whole.resamples)?;
        let ledger = Ledger::of_parts(parts.iter().map(|part| &part.entries[..]), whole.resamples)?;
        let result = run(&self.clone().with_ledger(Some(ledger.clone())))?;
        ledger.close().map(|()| result)
    }

    fn whole(&self) -> Result<Whole> {
        let settings = self.settings();
        if !matches!(settings.method, Method::Resample | Method::Bootstrap) {
            return Err(Error::setting("method", format!("parts need resample or bootstrap, not {}", settings.method)));
        } else if self.is_in_parts() {
            return Err(Error::setting("parts", "a part cannot be cut again; cut the whole run into shorter ranges"));
        }
        Ok(Whole {
            method: settings.method,
            resamples: self.resampling()?.count(),
            seed: settings.seed,
            alternative: settings.alternative,
            two_sided: settings.two_sided,
        })
    }
}

/// Checks that `parts`, in the order of their starts, hold each of so many `resamples` once.
fn check_cover(parts: &[&Part], resamples: u64) -> Result<()> {
    let mut covered = 0;
    // An empty range at the end stands for what comes after the last resample.
    for range in parts.iter().map(|part| part.range()).chain(std::iter::once(resamples..resamples)) {
        if range.start > covered {
            return Err(Error::setting("parts", format!("none has the resamples {covered}..{}", range.start)));
        } else if range.start < covered {
            return Err(Error::setting("parts", format!("they overlap from resample {}", range.start)));
        }
        covered = range.end;
    }
    Ok(())
}
