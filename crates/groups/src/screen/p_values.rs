//! The p-value of a rank sum, from the ties alone.

use permstat_core::{Center, Cost, Probability, Region, Result, Tail, unless_cancelled};
use permstat_exact::linear::{LinearSum, Summand};
use permstat_exact::ordered_pairs::GaussianProduct;
use permstat_exact::{Counting, Share};
use permstat_moments::{Law, Normal, RankSumTails};
use permstat_null::{Inference, Method, PValue};

use super::contrasts::{Contrast, Pool};

/// Up to so many samples, `auto` counts. That takes a few times as long as the saddlepoint, at most.
const COUNTED_SAMPLES: u32 = 50;

/// What `auto` may spend on counting one row: a tenth of a second.
const AFFORDABLE: Cost = Cost::new(1e8, 1e8);

/// The test of one contrast.
pub(super) struct Finding {
    pub(super) z: f64,
    pub(super) p_value: Option<PValue>,
    /// Whether that may be off by more than a tenth.
    pub(super) is_rough: bool,
}

/// The laws of the rank sums in one pool of samples.
pub(super) struct RankSumLaws<'a> {
    pool: &'a Pool,
    /// The sum of the squares of the centred and doubled ranks.
    squares: f64,
    /// Made on first use.
    tails: Option<RankSumTails>,
}

impl<'a> RankSumLaws<'a> {
    pub(super) fn new(pool: &'a Pool) -> Self {
        let cubic = |size: u32| u128::from(size).pow(3) - u128::from(size);
        let tied: u128 = pool.ties.iter().map(|tie| cubic(tie.end - tie.start)).sum();
        Self { pool, squares: (cubic(pool.n) - tied) as f64 / 3.0, tails: None }
    }

    pub(super) fn is_constant(&self) -> bool {
        self.squares == 0.0
    }

    /// Neither side of the `contrast` is empty.
    pub(super) fn test(&mut self, contrast: &Contrast, tail: Tail, inference: &Inference) -> Result<Finding> {
        let n = f64::from(self.pool.n);
        let pairs = f64::from(contrast.own.size) * f64::from(contrast.other.size);
        let deviation = (pairs * self.squares / (n * (n - 1.0))).sqrt();
        let z = if self.is_constant() { 0.0 } else { contrast.sum as f64 / deviation };
        let found = |p_value| Finding { z, p_value: Some(p_value), is_rough: false };
        match inference.settings().method {
            Method::None => Ok(Finding { z, p_value: None, is_rough: false }),
            Method::Asymptotic if self.is_constant() => Ok(found(PValue::new(Probability::ONE, Method::Asymptotic))),
            Method::Asymptotic => Ok(found(PValue::new(Normal.tail(z, tail), Method::Asymptotic))),
            _ if self.is_constant() => Ok(found(PValue::exact(Share::one()))),
            Method::Exact => Ok(found(PValue::exact(self.counted(contrast, tail, &inference.counting())?))),
            _ => self.auto(contrast, tail, inference).map(|(p_value, is_rough)| Finding { is_rough, ..found(p_value) }),
        }
    }

    /// A p-value, and whether it is rough.
    fn auto(&mut self, contrast: &Contrast, tail: Tail, inference: &Inference) -> Result<(PValue, bool)> {
        let count = |laws: &Self| {
            let settings = inference.settings();
            let counting = inference.counting_within(settings.limits.capped(AFFORDABLE)).fraction(settings.fraction);
            unless_cancelled(laws.counted(contrast, tail, &counting).map(PValue::exact))
        };
        let is_small = self.pool.n <= COUNTED_SAMPLES;
        if is_small && let Some(p_value) = count(self)? {
            return Ok((p_value, false));
        }
        let tails = self.tails.get_or_insert_with(|| RankSumTails::new(self.pool.n, &self.pool.ties));
        let found = tails.tail(contrast.own.size, Region::new(tail, contrast.sum.into(), Center::ZERO)?);
        if found.is_rough
            && !is_small
            && let Some(p_value) = count(self)?
        {
            return Ok((p_value, false));
        }
        Ok((PValue::new(found.probability, Method::Saddlepoint), found.is_rough))
    }

    fn counted(&self, contrast: &Contrast, tail: Tail, counting: &Counting) -> Result<Share> {
        let own = u64::from(contrast.own.size);
        let other = u64::from(contrast.other.size);
        if self.pool.ties.is_empty() {
            let pairs_above = (own * other).saturating_add_signed(contrast.sum) / 2;
            return GaussianProduct::binomial(own, other).p_value(pairs_above.into(), tail, counting);
        }
        let summand = Summand::products(&[(0, other), (1, own)], &self.blocks())?;
        LinearSum::new([summand])?.share(Region::new(tail, contrast.sum.into(), Center::ZERO)?, counting)
    }

    /// Each centred and doubled rank, with the number of samples that have it.
    fn blocks(&self) -> Vec<(i64, u64)> {
        let n = self.pool.n;
        let block = |start: u32, end: u32| (i64::from(start + end) - i64::from(n), u64::from(end - start));
        let mut blocks = Vec::new();
        let mut reached = 0;
        for tie in &self.pool.ties {
            blocks.extend((reached..tie.start).map(|place| block(place, place + 1)));
            blocks.push(block(tie.start, tie.end));
            reached = tie.end;
        }
        blocks.extend((reached..n).map(|place| block(place, place + 1)));
        blocks
    }
}
