//! Rank correlations of a response with two groups.

use permstat_core::{Groups, Result, Table, check};
use permstat_null::{Inference, Outcome};

use super::bivariate::Bivariate;
use super::pair_counts::{PairCounts, PairTest, with_pair_counts};

with_pair_counts! {
    /// The other values of a [`RankBiserial`] or a [`Whitfield`] test.
    pub struct RankBiserialDetails {
        /// The Mann-Whitney count of the second group, a tie counting ½.
        pub u: f64,
    }
}

/// The rank-biserial correlation of Cureton (1956), S/(n_A n_B), which is also Cliff's delta.
///
/// It is positive when the **second** group has the larger values; some packages give it the other sign. The p-values
/// are those of the Mann-Whitney test, given the ties. Cureton's later form for ties is the `effect_size`.
///
/// ```
/// use permstat_association::{Groups, Inference, RankBiserial};
///
/// let groups = Groups::from_samples([[1.0, 3.0], [2.0, 4.0]])?;
/// let outcome = RankBiserial::new(&groups).test(&Inference::default())?;
/// assert_eq!((outcome.statistic()?, outcome.details().u), (0.5, 3.0));
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct RankBiserial<'a>(Bivariate<'a>);

impl<'a> RankBiserial<'a> {
    /// For two `groups`.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self(Bivariate::from_groups(groups))
    }

    /// For a table of counts with a row per group and its columns in ascending order.
    pub fn from_table(table: &'a Table) -> Self {
        Self(Bivariate::from_table(table))
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are not two groups, all values are equal, or the inference cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<RankBiserialDetails>> {
        let r = |counts: &PairCounts| ("r", counts.s_over(counts.ties_y));
        of_two_groups("Rank-biserial correlation", &self.0, r, inference)
    }
}

/// The tau of Whitfield (1947): Kendall's tau-a of a ranking and a dichotomy, 2S/(n(n − 1)).
///
/// Its sign and its p-values are those of [`RankBiserial`].
///
/// ```
/// use permstat_association::{Groups, Inference, Whitfield};
///
/// let groups = Groups::from_samples([[1.0, 3.0], [2.0, 4.0]])?;
/// assert_eq!(Whitfield::new(&groups).test(&Inference::default())?.statistic()?, 1.0 / 3.0);
/// # Ok::<(), permstat_association::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Whitfield<'a>(Bivariate<'a>);

impl<'a> Whitfield<'a> {
    /// For two `groups`.
    pub fn new(groups: &'a Groups<'a>) -> Self {
        Self(Bivariate::from_groups(groups))
    }

    /// For a table of counts with a row per group and its columns in ascending order.
    pub fn from_table(table: &'a Table) -> Self {
        Self(Bivariate::from_table(table))
    }

    /// Runs the test.
    ///
    /// # Errors
    /// As for [`RankBiserial::test`].
    pub fn test(&self, inference: &Inference) -> Result<Outcome<RankBiserialDetails>> {
        let tau = |counts: &PairCounts| ("tau", counts.s_over(counts.ties_x + counts.ties_y + counts.ties_xy));
        of_two_groups("Whitfield's tau", &self.0, tau, inference)
    }
}

fn of_two_groups(
    measure: &str,
    data: &Bivariate,
    statistic: fn(&PairCounts) -> (&'static str, f64),
    inference: &Inference,
) -> Result<Outcome<RankBiserialDetails>> {
    check::exactly(2, "groups", data.groups())?;
    let (n, pairs, verdict) = PairTest::Plain.of(data, inference)?;
    let statistic = statistic(&pairs);
    let u = (2 * pairs.concordant + pairs.ties_y) as f64 / 2.0;
    Ok(data.outcome(measure, statistic, n, RankBiserialDetails { pairs, u }, verdict))
}
