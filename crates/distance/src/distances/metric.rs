//! The distance between two rows of variables.

use permstat_core::{Error, Result, Variables};
use permstat_ranks::Ranking;

use super::coordinates;

/// The distances of a row are computed this many at a time, which stay in the nearest cache for all the columns.
const STRETCH: usize = 256;

/// How two rows u and v become a distance.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Default)]
#[non_exhaustive]
pub enum Metric {
    /// √Σ(u − v)².
    #[default]
    Euclidean,
    /// Σ|u − v|.
    Manhattan,
    /// Σ|u − v| / Σ(u + v), for abundances.
    BrayCurtis,
    /// The columns in which just one of the two is above 0, as a share of those in which either is.
    Jaccard,
    /// The share of the columns that differ.
    Hamming,
}

permstat_core::named!(Metric, "metric", {
    Euclidean => "euclidean",
    Manhattan => "manhattan",
    BrayCurtis => "bray-curtis",
    Jaccard => "jaccard",
    Hamming => "hamming",
});

impl Metric {
    /// The columns that [`fill`](Self::fill) works on, and the unit of its distances.
    pub(super) fn prepare(
        self,
        variables: &Variables,
        label: &dyn Fn(usize) -> String,
    ) -> Result<(Vec<Vec<f64>>, f64)> {
        let columns = match self {
            Self::Euclidean | Self::Manhattan => return coordinates::centered(variables),
            Self::Hamming => {
                let codes = |ranking: Ranking| ranking.codes().iter().map(|&code| code.into()).collect();
                variables.columns().map(|column| Ranking::new(&column).map(codes)).collect::<Result<_>>()?
            }
            Self::BrayCurtis => {
                check_abundances(variables, label)?;
                let columns = coordinates::proportional(variables)?;
                check_empty_rows(&columns, ("Bray-Curtis", 0), label)?;
                columns
            }
            Self::Jaccard => {
                let presences = |column: &[f64]| column.iter().map(|&value| f64::from(value > 0.0)).collect();
                let columns: Vec<_> = variables.columns().map(|column| presences(&column)).collect();
                check_empty_rows(&columns, ("Jaccard", 1), label)?;
                columns
            }
        };
        Ok((columns, 1.0))
    }

    /// The distances from row `i` to the rows from `first` on.
    pub(super) fn fill(self, columns: &[Vec<f64>], i: usize, first: usize, row: &mut [f64]) {
        for (row, first) in row.chunks_mut(STRETCH).zip((first..).step_by(STRETCH)) {
            let pairs = Pairs { columns, i, first };
            match self {
                Self::Euclidean if columns.len() > 1 => {
                    pairs.sum(row, |u, v| (u - v) * (u - v));
                    row.iter_mut().for_each(|value| *value = value.sqrt());
                }
                Self::Euclidean | Self::Manhattan => pairs.sum(row, |u, v| (u - v).abs()),
                Self::Hamming => {
                    pairs.sum(row, |u, v| f64::from(u != v));
                    row.iter_mut().for_each(|value| *value /= columns.len() as f64);
                }
                Self::BrayCurtis => pairs.share(row, |u, v| u + v),
                Self::Jaccard => pairs.share(row, |u, v| u + v - u * v),
            }
        }
    }
}

/// Row `i` with each of the rows from `first` on.
struct Pairs<'a> {
    columns: &'a [Vec<f64>],
    i: usize,
    first: usize,
}

impl Pairs<'_> {
    fn sum(&self, sums: &mut [f64], term: impl Fn(f64, f64) -> f64) {
        sums.fill(0.0);
        for column in self.columns {
            let own = column[self.i];
            sums.iter_mut().zip(&column[self.first..]).for_each(|(sum, &other)| *sum += term(own, other));
        }
    }

    /// The absolute differences as a share of the sum of `whole`.
    fn share(&self, shares: &mut [f64], whole: impl Fn(f64, f64) -> f64) {
        let wholes = &mut [0.0; STRETCH][..shares.len()];
        self.sum(shares, |u, v| (u - v).abs());
        self.sum(wholes, whole);
        shares.iter_mut().zip(wholes).for_each(|(share, whole)| *share /= *whole);
    }
}

fn check_abundances(variables: &Variables, label: &dyn Fn(usize) -> String) -> Result<()> {
    for (name, column) in variables.names().iter().zip(variables.columns()) {
        if let Some(row) = column.iter().position(|&value| value < 0.0) {
            let (row, value) = (label(row), column[row]);
            return Err(Error::data(format!(
                "{name} is {value} in row {row}, but the Bray-Curtis distance takes no negative values"
            )));
        }
    }
    Ok(())
}

fn check_empty_rows(
    columns: &[Vec<f64>],
    (metric, allowed): (&str, usize),
    label: &dyn Fn(usize) -> String,
) -> Result<()> {
    let is_empty = |&row: &usize| columns.iter().all(|column| column[row] == 0.0);
    let empty: Vec<String> = (0..columns[0].len()).filter(is_empty).take(6).map(label).collect();
    let rows = match &empty[..] {
        _ if empty.len() <= allowed => return Ok(()),
        [only] => format!("row {only} is"),
        [first @ .., last] if empty.len() < 6 => {
            format!("rows {} and {last} are", first.join(", "))
        }
        _ => format!("rows {} and more are", empty[..5].join(", ")),
    };
    Err(Error::data(format!("{rows} empty (all zero), which the {metric} distance cannot compare")))
}
