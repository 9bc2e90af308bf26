//! Sums of dissimilarities within and between groups, without a matrix.

use permstat_core::{Cost, Grouping, Limits, Result, Symmetric};

use crate::distances::{Dissimilarities, over_rows};

/// A side whose sums within groups take O(n) steps.
#[derive(Debug, Clone, Copy)]
pub(super) enum Shortcut<'a> {
    Line(&'a crate::distances::Line),
    Squares(&'a [Vec<f64>]),
}

impl<'a> Shortcut<'a> {
    pub(super) fn of(side: &Dissimilarities<'a>) -> Option<Self> {
        side.line().map(Self::Line).or_else(|| side.squared_coordinates().map(Self::Squares))
    }

    pub(super) fn work_per_observation(self) -> f64 {
        match self {
            Self::Line(_) => 4.0,
            Self::Squares(columns) => 1.0 + 1.5 * columns.len() as f64,
        }
    }

    pub(super) fn within(self, codes: &[usize], sizes: &[usize]) -> Vec<f64> {
        let columns = match self {
            Self::Line(line) => return line.sums_within(codes, sizes.len()),
            Self::Squares(columns) => columns,
        };
        // Measured from one of its members, a group's sums do not cancel.
        let mut members = vec![0; sizes.len()];
        let mut sums = vec![0.0; sizes.len()];
        codes.iter().enumerate().for_each(|(i, &group)| members[group] = i);
        for column in columns {
            let mut powers: Vec<[f64; 3]> = members.iter().map(|&member| [column[member], 0.0, 0.0]).collect();
            for (value, &group) in column.iter().zip(codes) {
                let [origin, sum, squares] = &mut powers[group];
                let offset = value - *origin;
                (*sum, *squares) = (*sum + offset, *squares + offset * offset);
            }
            for ((within, [_, sum, squares]), &size) in sums.iter_mut().zip(powers).zip(sizes) {
                *within += size as f64 * squares - sum * sum;
            }
        }
        sums
    }
}

/// Sums over the pairs, each taken once.
#[derive(Debug)]
pub(super) struct Sums {
    pub(super) within: Vec<f64>,
    pub(super) total: f64,
}

impl Sums {
    pub(super) fn new(side: &Dissimilarities, groups: &Grouping, limits: &Limits) -> Result<Self> {
        let codes = groups.codes();
        if let Some(shortcut) = Shortcut::of(side) {
            let total = shortcut.within(&vec![0; codes.len()], &[codes.len()])[0];
            return Ok(Self { within: shortcut.within(codes, groups.sizes()), total });
        }
        let add_row = |sums: &mut Self, i: usize, rows: &mut [Vec<f64>]| {
            let add =
                |(own, all), (value, &group): (&f64, _)| (own + value * f64::from(group == codes[i]), all + value);
            let (own, all) = rows[0].iter().zip(codes).fold((0.0, 0.0), add);
            sums.within[codes[i]] += own;
            sums.total += all;
        };
        let bands = over_rows(&[*side], limits, || Self { within: vec![0.0; groups.count()], total: 0.0 }, add_row)?;
        let within = (0..groups.count()).map(|k| bands.iter().map(|band| band.within[k]).sum()).collect();
        Ok(Self { within, total: bands.iter().map(|band| band.total).sum() })
    }

    /// Also the sum between each two groups.
    pub(super) fn with_between(
        side: &Dissimilarities,
        groups: &Grouping,
        limits: &Limits,
    ) -> Result<(Self, Symmetric)> {
        let codes = groups.codes();
        let count = groups.count();
        limits.admit("comparing every two groups", Cost::new(0.0, 200.0 * (count as f64).powi(2)))?;
        let add_row = |sums: &mut Vec<f64>, i: usize, rows: &mut [Vec<f64>]| {
            rows[0].iter().zip(codes).for_each(|(value, group)| sums[codes[i] * count + group] += value);
        };
        let bands = match side.line() {
            Some(line) => vec![line.sums_between(codes, count)],
            None => over_rows(&[*side], limits, || vec![0.0; count * count], add_row)?,
        };
        let sum = |k: usize, l: usize| bands.iter().map(|sums| sums[k * count + l]).sum::<f64>();
        let sums = Self { within: (0..count).map(|k| sum(k, k)).collect(), total: bands.iter().flatten().sum() };
        Ok((sums, Symmetric::from_fn(count, |k, l| sum(k, l) + sum(l, k))))
    }
}

/// The partition of an analysis of variance, with dissimilarities in place of squared differences.
#[derive(Debug, Clone, Copy)]
pub(super) struct Partition {
    pub(super) total: f64,
    pub(super) within: f64,
    pub(super) df_between: usize,
    pub(super) df_within: usize,
}

impl Partition {
    pub(super) fn new(sums: &Sums, groups: &Grouping) -> Self {
        Self {
            total: sums.total / groups.n() as f64,
            within: sums.within.iter().zip(groups.sizes()).map(|(sum, &size)| sum / size as f64).sum(),
            df_between: groups.count() - 1,
            df_within: groups.n() - groups.count(),
        }
    }

    /// The weights of the sums within groups that rise with [`ratio`](Self::ratio).
    pub(super) fn weights(groups: &Grouping) -> Vec<f64> {
        groups.sizes().iter().map(|&size| -1.0 / size as f64).collect()
    }

    pub(super) fn between(self) -> f64 {
        self.total - self.within
    }

    /// F, which is 0 if all observations are equal.
    pub(super) fn ratio(self) -> f64 {
        if self.total == 0.0 {
            return 0.0;
        }
        (self.between() / self.df_between as f64) / (self.within / self.df_within as f64)
    }
}
