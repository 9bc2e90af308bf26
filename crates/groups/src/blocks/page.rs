//! Page's test.

use permstat_core::{Grouping, Groups, Result, Scaled, Variables};
use permstat_moments::Normal;
use permstat_null::{Inference, Linear, Outcome, Sides, Test, record};

use super::complete::CompleteBlocks;

record! {
    /// The other values of a [`Page`] test.
    pub struct PageDetails {
        /// The null mean of L, mk(k + 1)²/4.
        pub mean: f64,
        /// Its null variance, given the ties.
        pub variance: f64,
        /// L in standard deviations from its mean.
        pub z: f64,
    }
}

/// Tests whether the response rises along the order of k treatments in m complete blocks (Page 1963).
///
/// L = Σ j Rⱼ weights the totals of the ranks within blocks. The default alternative is an increase. Every method is
/// conditional on the ties, whereas SciPy ignores them. The outcome's n is the number of blocks.
///
/// ```
/// use permstat_groups::{Inference, Page, Variables};
///
/// let blocks = Variables::from_rows(&[[1.2, 1.9, 3.0], [0.5, 0.4, 0.8], [2.2, 2.9, 3.1]])?;
/// let outcome = Page::new(&blocks).test(&Inference::default())?;
/// assert_eq!(outcome.statistic()?, 41.0);
/// assert_eq!(outcome.p_value()?.to_string(), "0.03241 (exact, 7/216)");
/// # Ok::<(), permstat_groups::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Page<'a> {
    layout: CompleteBlocks<'a>,
}

impl<'a> Page<'a> {
    /// From a variable for each of the `treatments`, in the expected order, with an observation for each block.
    pub fn new(treatments: &'a Variables<'a>) -> Self {
        Self { layout: CompleteBlocks::Wide(treatments) }
    }

    /// From `groups` in the expected order, which each have one value in each of the `blocks`.
    pub fn from_groups(groups: &'a Groups<'a>, blocks: &'a Grouping) -> Self {
        Self { layout: CompleteBlocks::Long(groups, blocks) }
    }

    /// Runs the test.
    ///
    /// # Errors
    /// There are fewer than two treatments, a block is not complete, every block is constant, or the inference
    /// cannot be carried out.
    pub fn test(&self, inference: &Inference) -> Result<Outcome<PageDetails>> {
        let ranks = self.layout.ranks()?;
        let blocks = ranks.blocks().len();
        let k = ranks.items();
        let doubled = ranks.blocks().iter().flatten().map(|rank| (2.0 * rank) as i64).collect();
        let places = (1..=k as i64).cycle().take(blocks * k).collect();
        let shape = Linear::new(&Scaled::from_integers(places), &Scaled::from_integers(doubled))?
            .within(&Grouping::from_sizes(&vec![k; blocks]))?;
        let verdict = Test::new(&shape, Sides::Ordered).asymptotic(shape.z(), Normal).run(inference)?;
        let sum_of_places = (k * (k + 1) / 2) as f64;
        let details = PageDetails {
            mean: sum_of_places * ranks.mean_total(),
            variance: sum_of_places * ranks.sum_of_squares() / 6.0,
            z: shape.z(),
        };
        let change = verdict.alternative().choose("increases or decreases", "increases", "decreases");
        let treatments = self.layout.treatments();
        Ok(Outcome::new(self.layout.title("Page test"), blocks, details)
            .with_statistic("L", shape.observed() as f64 / 2.0)
            .with_claim(format!("{} {change} from {} to {}", self.layout.response(), treatments[0], treatments[k - 1]))
            .with_verdict(verdict))
    }
}
