//! Counting the extreme arrangements of a combination, one partial statistic after another.

use permstat_core::Tolerance;

use super::orbit::{half_hits, half_hits_at};
use super::{Combination, Combine, Familywise};

/// Counts of extreme arrangements, doubled so that a tie can count as a half.
#[derive(Debug, Clone)]
pub(super) struct Counts {
    pub(super) statistic: f64,
    pub(super) combined: u64,
    pub(super) partial: Vec<u64>,
    /// For each statistic in a step-down; for each subset, as a bit mask, in closed testing.
    pub(super) adjusted: Vec<u64>,
}

impl Counts {
    pub(super) fn new(combination: &Combination) -> Self {
        let width = combination.partials.width();
        let adjusted = match combination.familywise {
            None => 0,
            Some(Familywise::Closed) => 1 << width,
            Some(Familywise::MaxT | Familywise::MinP) => width,
        };
        Self { statistic: f64::NAN, combined: 0, partial: vec![0; width], adjusted: vec![0; adjusted] }
    }

    /// All the counts in one list, so that those of several pieces can be added.
    pub(super) fn into_list(self) -> Vec<u64> {
        [vec![self.combined], self.partial, self.adjusted].concat()
    }

    /// These counts, replaced by those of such a `list`.
    pub(super) fn with_list(self, list: &[u64]) -> Self {
        let (partial, adjusted) = list[1..].split_at(self.partial.len());
        Self { statistic: self.statistic, combined: list[0], partial: partial.to_vec(), adjusted: adjusted.to_vec() }
    }
}

/// The state of a run of arrangements, the *lanes*, of which the first is the observed one and is not counted.
///
/// The statistics must come from the least extreme to the most, so that a running maximum is that of a step-down.
pub(super) struct Counter<'a> {
    combination: &'a Combination<'a>,
    arrangements: u64,
    /// For each lane, the combination of the statistics absorbed so far.
    combined: Vec<f64>,
    /// The largest of their units, which sets the width of a tie.
    unit: f64,
    /// For each lane, the most extreme of them, as a value under maxT and as 1 − p under minP.
    running_maximum: Vec<f64>,
    /// For each lane, whether all of them are above their floors.
    above_floors: Vec<bool>,
    /// For each lane, whether any of them is significant, or none needs to be.
    consonant: Vec<bool>,
    /// For closed testing, each statistic's number, unit and own combination.
    terms: Vec<(usize, f64, Vec<f64>)>,
}

impl<'a> Counter<'a> {
    pub(super) fn new(combination: &'a Combination<'a>, lanes: usize, arrangements: u64) -> Self {
        Self {
            combination,
            arrangements,
            combined: vec![combination.combine.empty(); lanes],
            unit: 0.0,
            running_maximum: vec![f64::NEG_INFINITY; lanes],
            above_floors: vec![true; lanes],
            consonant: vec![combination.consonant.is_none(); lanes],
            terms: Vec::new(),
        }
    }

    /// Takes in one statistic: its values `u`, and their p-values `p` if the combination needs any.
    pub(super) fn absorb(&mut self, counts: &mut Counts, statistic: usize, u: &[f64], p: &[f64]) {
        let Combination { partials, combine, familywise, mid_p, consonant, floors } = self.combination;
        let unit = partials.unit(statistic);
        let joined = if combine.uses_p_values() { p } else { u };
        counts.partial[statistic] += half_hits(u, unit, *mid_p);
        if !self.combines_by_running_maximum() {
            combine.join(&mut self.combined, joined, self.arrangements);
        }
        self.unit = self.unit.max(unit);
        // A step-down holds the observed value against the maximum of this statistic and all less extreme ones.
        match familywise {
            Some(Familywise::MaxT) => {
                Combine::Max.join(&mut self.running_maximum, u, self.arrangements);
                counts.adjusted[statistic] += half_hits_at(u[0], &self.running_maximum[1..], unit, *mid_p);
            }
            Some(Familywise::MinP) => {
                Combine::Tippett.join(&mut self.running_maximum, p, self.arrangements);
                counts.adjusted[statistic] += half_hits_at(1.0 - p[0], &self.running_maximum[1..], 1.0, *mid_p);
            }
            Some(Familywise::Closed) => {
                let mut term = vec![combine.empty(); u.len()];
                combine.join(&mut term, joined, self.arrangements);
                self.terms.push((statistic, unit, term));
            }
            None => {}
        }
        if let Some(floor) = floors.get(statistic) {
            self.above_floors.iter_mut().zip(u).for_each(|(passes, u)| *passes &= u > floor);
        }
        if let Some(alpha) = consonant {
            self.consonant.iter_mut().zip(p).for_each(|(passes, p)| *passes |= *p <= Tolerance::FORMULA.above(*alpha));
        }
    }

    /// Whether the combination is the maximum that the step-down keeps anyway.
    fn combines_by_running_maximum(&self) -> bool {
        (self.combination.combine, self.combination.familywise) == (Combine::Max, Some(Familywise::MaxT))
    }

    /// Counts the combined statistic, and the subsets of closed testing, once all statistics are absorbed.
    pub(super) fn finish(mut self, counts: &mut Counts) {
        if self.combines_by_running_maximum() {
            self.combined.copy_from_slice(&self.running_maximum);
        }
        let Combination { combine, mid_p, .. } = self.combination;
        let passes = |lane: &usize| self.above_floors[*lane] && self.consonant[*lane];
        let passing: Vec<f64> = (0..self.combined.len()).filter(passes).map(|lane| self.combined[lane]).collect();
        counts.statistic = self.combined[0];
        // If the observed lane passes, it is the first of `passing`. If not, every lane counts, which makes p = 1.
        counts.combined += if passes(&0) {
            half_hits(&passing, combine.unit(self.unit), *mid_p)
        } else {
            2 * (self.combined.len() as u64 - 1)
        };
        // A level for each size of subset from 0, or none without closed testing.
        let mut levels =
            vec![vec![combine.empty(); self.combined.len()]; self.terms.len() + usize::from(!self.terms.is_empty())];
        self.count_subsets(counts, &self.terms, (0, 0.0), &mut levels);
    }

    /// Counts every subset that adds some of `terms` to `subset`, whose combination is the first of `levels`.
    fn count_subsets(
        &self,
        counts: &mut Counts,
        terms: &[(usize, f64, Vec<f64>)],
        (subset, unit): (usize, f64),
        levels: &mut [Vec<f64>],
    ) {
        let Combination { combine, mid_p, .. } = self.combination;
        let Some((so_far, deeper)) = levels.split_first_mut() else { return };
        // A subset grows only by later terms, so each is reached once, and by one merge from the level above.
        for (at, (statistic, term_unit, term)) in terms.iter().enumerate() {
            let subset = subset | 1 << statistic;
            let unit = unit.max(*term_unit);
            deeper[0].copy_from_slice(so_far);
            combine.merge(&mut deeper[0], term);
            counts.adjusted[subset] += half_hits(&deeper[0], combine.unit(unit), *mid_p);
            self.count_subsets(counts, &terms[at + 1..], (subset, unit), deeper);
        }
    }
}
