//! The shape of the judges' agreement on paired comparisons.

use permstat_core::{Cost, Limits, Result, Tail};
use permstat_exact::blocks::Preferences;
use permstat_exact::{Counting, Share};
use permstat_null::{NullSample, Shape};
use permstat_ranks::{Concordance, Ranking};
use permstat_resample::{Resampling, Stream, Tally};

/// How often two judges compare two objects in the same way, and in opposite ways.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Votes {
    pub(super) agreements: u128,
    pub(super) disagreements: u128,
}

impl Votes {
    /// Adds a pair of objects, with the numbers of judges who prefer the `one` and the `other`.
    pub(super) fn add(&mut self, one: u64, other: u64) {
        let pairs = |judges: u64| u128::from(judges) * u128::from(judges.saturating_sub(1)) / 2;
        self.agreements += pairs(one) + pairs(other);
        self.disagreements += u128::from(one) * u128::from(other);
    }

    pub(super) fn net(self) -> i128 {
        self.agreements as i128 - self.disagreements as i128
    }

    /// The votes of each judge's `codes`, by whichever is less work.
    fn of_rankings(codes: &[Vec<i64>]) -> Result<Self> {
        let [by_objects, by_judges] = works(codes);
        if by_objects <= by_judges { Ok(Self::by_objects(codes)) } else { Self::by_judges(codes) }
    }

    pub(super) fn by_objects(codes: &[Vec<i64>]) -> Self {
        let mut votes = Self::default();
        for later in 1..codes[0].len() {
            for earlier in 0..later {
                let (rising, falling) = codes.iter().fold((0, 0), |(rising, falling), judge| {
                    let (first, second) = (judge[earlier], judge[later]);
                    (rising + u64::from(first < second), falling + u64::from(first > second))
                });
                votes.add(rising, falling);
            }
        }
        votes
    }

    pub(super) fn by_judges(codes: &[Vec<i64>]) -> Result<Self> {
        let rankings = codes.iter().map(|judge| Ranking::from_integers(judge)).collect::<Result<Vec<_>>>()?;
        let mut votes = Self::default();
        for (at, later) in rankings.iter().enumerate() {
            for earlier in &rankings[..at] {
                let pairs = Concordance::from_rankings(earlier, later)?;
                votes.agreements += pairs.concordant();
                votes.disagreements += pairs.discordant();
            }
        }
        Ok(votes)
    }
}

/// The steps of counting the votes by the pairs of objects, and by the pairs of judges.
fn works(codes: &[Vec<i64>]) -> [f64; 2] {
    let m = codes.len() as f64;
    let k = codes[0].len() as f64;
    [k * k / 2.0 * (5.0 + 1.5 * m), m * (m + 1.0) / 2.0 * (300.0 + k * (15.0 + k.log2()))]
}

/// The observed votes, with their null hypothesis. They have only an upper tail.
pub(super) struct Comparisons {
    pub(super) observed: Votes,
    /// The comparisons by all judges that are not ties.
    decided: i128,
    null: Null,
}

enum Null {
    /// Each judge's codes are permuted.
    Rankings(Vec<Vec<i64>>),
    Coins {
        judges: u64,
        pairs: u64,
    },
}

impl Comparisons {
    /// Each of the `rankings` is permuted.
    pub(super) fn of_rankings(rankings: &[Ranking], limits: &Limits) -> Result<Self> {
        let codes = |ranking: &Ranking| ranking.codes().iter().map(|&code| code.into()).collect();
        let codes: Vec<Vec<i64>> = rankings.iter().map(codes).collect();
        limits.admit("counting the agreements", Cost::new(works(&codes).into_iter().fold(f64::MAX, f64::min), 0.0))?;
        let pairs = codes[0].len() as i128 * (codes[0].len() as i128 - 1) / 2;
        let decided = rankings.iter().map(|ranking| pairs - ranking.ties().tied_pairs() as i128).sum();
        Ok(Self { observed: Votes::of_rankings(&codes)?, decided, null: Null::Rankings(codes) })
    }

    /// So many `judges` toss a coin for each of so many `pairs` of objects.
    pub(super) fn of_coins(observed: Votes, judges: u64, pairs: u64) -> Self {
        Self { observed, decided: i128::from(judges) * i128::from(pairs), null: Null::Coins { judges, pairs } }
    }

    /// Returns the function that draws the net agreements of a resample.
    fn drawing(&self) -> impl FnMut(&mut Stream) -> i128 {
        let mut shuffled = Vec::new();
        move |stream| match &self.null {
            Null::Rankings(codes) => {
                shuffled.clone_from(codes);
                shuffled[1..].iter_mut().for_each(|judge| stream.shuffle(judge));
                // Codes that could be counted once can be counted in any order.
                Votes::of_rankings(&shuffled).map_or(i128::MAX, Votes::net)
            }
            &Null::Coins { judges, pairs } => {
                let mut votes = Votes::default();
                for _ in 0..pairs {
                    let heads = heads(judges, stream);
                    votes.add(heads, judges - heads);
                }
                votes.net()
            }
        }
    }
}

/// The heads in so many `tosses` of a fair coin.
fn heads(tosses: u64, stream: &mut Stream) -> u64 {
    let words = (0..tosses).step_by(64).map(|done| stream.bits() >> 64u64.saturating_sub(tosses - done));
    words.map(|word| u64::from(word.count_ones())).sum()
}

impl Shape for Comparisons {
    fn exact(&self, _: Tail, counting: &Counting) -> Result<Share> {
        let null = match &self.null {
            Null::Rankings(codes) => Preferences::Rankings(
                codes.iter().map(|judge| judge.iter().map(|&code| code as usize).collect()).collect(),
            ),
            &Null::Coins { judges, pairs } => Preferences::Coins { judges, pairs },
        };
        null.at_least(self.decided + 2 * self.observed.net(), counting)
    }

    fn resample(&self, _: Tail, resampling: &Resampling) -> Result<Tally> {
        resampling.tally(self.work_per_resample(), || {
            let mut draw = self.drawing();
            move |stream: &mut Stream| draw(stream) >= self.observed.net()
        })
    }

    fn work_per_resample(&self) -> f64 {
        match &self.null {
            Null::Rankings(codes) => {
                let [by_objects, by_judges] = works(codes);
                by_objects.min(by_judges) + codes.len() as f64 * (10.0 + 3.0 * codes[0].len() as f64)
            }
            &Null::Coins { judges, pairs } => pairs as f64 * (8.0 + judges as f64 / 32.0),
        }
    }

    fn sample(&self, resampling: &Resampling) -> Result<Option<NullSample>> {
        let nets = resampling.collect(self.work_per_resample(), || self.drawing())?;
        Ok(Some(NullSample::new(self.observed.net() as f64, nets.into_iter().map(|net| net as f64).collect())))
    }
}
