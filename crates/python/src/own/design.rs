//! SciPy's three ways to rearrange samples.

use permstat::{Error, Grouping, ReferenceSet, Result};

/// How samples are rearranged.
///
/// The samples stand end to end. A rearrangement has an *index* for each of those places: that of the observation which
/// is put there.
#[derive(Debug, Clone)]
pub struct Design {
    pub(super) title: &'static str,
    /// What is drawn from. It has every order within a sample, so a statistic may depend on that order.
    pub(super) drawn: Layout,
    /// What is enumerated or climbed. Of independent samples it has one order each.
    pub(super) distinct: Layout,
}

/// Arrangements, and how each becomes indexes.
#[derive(Debug, Clone)]
pub(super) struct Layout {
    pub(super) set: ReferenceSet,
    reading: Reading,
}

#[derive(Debug, Clone)]
enum Reading {
    /// Each entry is the index.
    Indexes,
    /// The negated observations follow the others.
    Flips,
    /// Each entry is the sample to which its observation goes. There it takes the next place in its own block.
    Labels {
        /// Of each observation: its block, times the number of samples. Adding a sample gives a *cell*.
        offsets: Vec<usize>,
        /// The places, cell by cell, and where each cell begins among them.
        places: Vec<usize>,
        starts: Vec<usize>,
    },
}

impl Design {
    /// The design of this `permutation_type` for samples of these `sizes`, within any `blocks`. Those have a code for each
    /// observation of independent samples, and for each pair otherwise.
    ///
    /// # Errors
    /// The type is unknown, or the sizes or the blocks do not suit it.
    pub fn new(permutation_type: &str, sizes: &[usize], blocks: Option<&Grouping>) -> Result<Self> {
        let refuse = |setting, reason: &str| Err(Error::setting(setting, reason));
        match (permutation_type, sizes) {
            (_, []) => refuse("data", "has no samples"),
            _ if sizes.contains(&0) => refuse("data", "has an empty sample"),
            ("independent", [_]) => refuse("data", "needs two samples or more, unless permutation_type= is another"),
            ("independent", _) => Self::independent(sizes, blocks),
            ("samples" | "pairings", [n, ..]) if sizes.iter().any(|size| size != n) => {
                refuse("data", &format!("paired samples must be of one length, but these have {sizes:?}"))
            }
            ("samples", _) if blocks.is_some() => refuse("block", "does not apply, as each pair is a block already"),
            ("samples", &[n]) => {
                Ok(Self::of("Sign-flip test", Layout { set: ReferenceSet::sign_flips(n), reading: Reading::Flips }))
            }
            ("samples", &[n, ..]) => {
                let pairs = Grouping::from_labels((0..n * sizes.len()).map(|place| place % n));
                Ok(Self::of("Paired permutation test", Layout::orders(pairs.n(), Some(&pairs))?))
            }
            ("pairings", &[n, ..]) => {
                let mut layout = Layout::orders(n * sizes.len(), Some(&Grouping::from_sizes(sizes)))?;
                if let Some(blocks) = blocks {
                    check_blocks(blocks, n)?;
                    layout.set = layout.set.within(&Grouping::from_labels(blocks.codes().repeat(sizes.len())))?;
                }
                Ok(Self::of("Permutation test of association", layout))
            }
            _ => refuse(
                "permutation_type",
                &format!("'{permutation_type}' is not one of independent, samples, pairings"),
            ),
        }
    }

    /// The number of places.
    pub fn places(&self) -> usize {
        self.drawn.set.n()
    }

    fn of(title: &'static str, layout: Layout) -> Self {
        Self { title, drawn: layout.clone(), distinct: layout }
    }

    fn independent(sizes: &[usize], blocks: Option<&Grouping>) -> Result<Self> {
        let samples = Grouping::from_sizes(sizes);
        let n = samples.n();
        let mut set = ReferenceSet::labels(samples.codes());
        let mut offsets = vec![0; n];
        if let Some(blocks) = blocks {
            check_blocks(blocks, n)?;
            set = set.within(blocks)?;
            offsets = blocks.codes().iter().map(|block| block * sizes.len()).collect();
        }
        let cell = |&place: &usize| offsets[place] + samples.codes()[place];
        let mut places: Vec<usize> = (0..n).collect();
        places.sort_by_key(cell);
        let cells = blocks.map_or(1, Grouping::count) * sizes.len();
        let starts = (0..cells).map(|first| places.partition_point(|place| cell(place) < first)).collect();
        let distinct = Layout { set, reading: Reading::Labels { offsets, places, starts } };
        Ok(Self { title: "Permutation test", drawn: Layout::orders(n, blocks)?, distinct })
    }
}

impl Layout {
    fn orders(n: usize, blocks: Option<&Grouping>) -> Result<Self> {
        let all = ReferenceSet::permutations(n);
        let set = if let Some(blocks) = blocks { all.within(blocks)? } else { all };
        Ok(Self { set, reading: Reading::Indexes })
    }

    /// Appends the indexes of an `arrangement`.
    pub(super) fn push(&self, arrangement: &[usize], indexes: &mut Vec<usize>) {
        let n = arrangement.len();
        match &self.reading {
            Reading::Indexes => indexes.extend_from_slice(arrangement),
            Reading::Flips => indexes.extend(arrangement.iter().enumerate().map(|(place, flip)| place + n * flip)),
            Reading::Labels { offsets, places, starts } => {
                let first = indexes.len();
                indexes.resize(first + n, 0);
                // An arrangement keeps the size of every cell, so each is filled exactly.
                let mut next = starts.clone();
                for (observation, (offset, sample)) in offsets.iter().zip(arrangement).enumerate() {
                    indexes[first + places[next[offset + sample]]] = observation;
                    next[offset + sample] += 1;
                }
            }
        }
    }
}

fn check_blocks(blocks: &Grouping, needed: usize) -> Result<()> {
    if blocks.n() == needed {
        return Ok(());
    }
    Err(Error::setting("block", format!("has {} labels, but {needed} are needed", blocks.n())))
}
