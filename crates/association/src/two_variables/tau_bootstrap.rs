//! The bootstrap of Kendall's tau.

use permstat_core::{Error, Limits, Result};
use permstat_ranks::{Concordance, inversions};
use permstat_resample::{Bca, Bootstrap, Replicates, Resampling};

use super::KendallTauVariant;
use super::ranked::{Ranked, Sweep, ascending_codes};

/// The observations in ascending order of x and then y, so that a sample needs no sorting, and a table and its
/// observations give the same samples.
pub(super) struct TauBootstrap<'a> {
    pairs: &'a Concordance,
    variant: KendallTauVariant,
    observations: Vec<(u32, u32)>,
}

impl<'a> TauBootstrap<'a> {
    pub(super) fn new(
        ranked: &Ranked,
        pairs: &'a Concordance,
        variant: KendallTauVariant,
        limits: &Limits,
    ) -> Result<Self> {
        let codes = ranked.codes(limits)?;
        let mut observations: Vec<_> = ascending_codes(pairs.x_margin().sizes()).zip(codes).collect();
        observations.sort_unstable();
        Ok(Self { pairs, variant, observations })
    }

    /// A sample whose tau-b is 0/0 is drawn again.
    pub(super) fn replicates(&self, resampling: &Resampling) -> Result<Replicates> {
        let n = self.observations.len();
        Bootstrap::new(n).replicates(resampling, Sweep::work(n as u64), || {
            let mut copies = vec![0; n];
            let mut codes = Vec::with_capacity(n);
            let mut of_each_y = vec![0; self.pairs.y_margin().distinct()];
            move |sample: &[usize]| {
                copies.fill(0);
                sample.iter().for_each(|&drawn| copies[drawn] += 1);
                self.tau(&copies, &mut codes, &mut of_each_y)
            }
        })
    }

    pub(super) fn bca(&self, replicates: &Replicates, tau: f64) -> Result<Bca> {
        let pairs = self.pairs;
        let tied = [pairs.ties_x(), pairs.ties_y()].map(|alone| alone + pairs.ties_xy());
        let mut codes: Vec<u32> = self.observations.iter().map(|&(_, y)| y).collect();
        let mut estimates = Vec::with_capacity(codes.len());
        Sweep::new(pairs.x_margin(), pairs.y_margin()).run(&mut codes, |quadrants, count| {
            let partners = quadrants.places().map(|place| u128::from(place.equal - 1));
            let s = pairs.s() - i128::from(quadrants.net_concordance());
            let tied = [tied[0] - partners[0], tied[1] - partners[1]];
            let without = self.variant.tau(s, pairs.n() - 1, tied, pairs);
            estimates.extend(std::iter::repeat_n(without, count as usize));
        });
        if estimates.iter().any(|estimate| estimate.is_nan()) {
            return Err(Error::data(
                "no BCa interval: tau is undefined once one observation is left out; use percentile",
            ));
        }
        Bca::new(replicates, tau, &estimates)
    }

    /// Tau of the sample with so many `copies` of each observation. The other two arguments are working space.
    pub(super) fn tau(&self, copies: &[u32], codes: &mut Vec<u32>, of_each_y: &mut [u64]) -> f64 {
        // The tied pairs that `new` observations make with each other and with the `seen` ones.
        let join = |seen: &mut u64, new: u64| {
            *seen += new;
            new * (2 * *seen - new).saturating_sub(1) / 2
        };
        codes.clear();
        of_each_y.fill(0);
        let mut tied_x = 0;
        let mut tied_y = 0;
        let mut tied_both = 0;
        let mut last = (0, 0);
        let mut same_x = 0;
        let mut same_both = 0;
        for (&(x, y), &count) in self.observations.iter().zip(copies) {
            same_x *= u64::from(x == last.0);
            same_both *= u64::from((x, y) == last);
            last = (x, y);
            tied_x += join(&mut same_x, count.into());
            tied_both += join(&mut same_both, count.into());
            tied_y += join(&mut of_each_y[y as usize], count.into());
            codes.extend(std::iter::repeat_n(y, count as usize));
        }
        let untied = self.pairs.pairs() + u128::from(tied_both) - u128::from(tied_x + tied_y);
        let s = untied as i128 - 2 * i128::from(inversions(codes));
        self.variant.tau(s, self.pairs.n(), [tied_x.into(), tied_y.into()], self.pairs)
    }
}
