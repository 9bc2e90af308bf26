//! The layout with one value for each treatment in each block.

use permstat_core::{Grouping, Groups, Result, Variables, check};
use permstat_null::BlockRanks;

#[derive(Debug, Clone, Copy)]
pub(super) enum CompleteBlocks<'a> {
    /// A variable per treatment and an observation per block.
    Wide(&'a Variables<'a>),
    Long(&'a Groups<'a>, &'a Grouping),
}

impl CompleteBlocks<'_> {
    pub(super) fn treatments(&self) -> &[String] {
        match self {
            Self::Wide(treatments) => treatments.names(),
            Self::Long(groups, _) => groups.labels(),
        }
    }

    /// What was measured.
    pub(super) fn response(&self) -> &str {
        match self {
            Self::Wide(_) => "the response",
            Self::Long(groups, _) => groups.name(),
        }
    }

    pub(super) fn title(&self, test: &str) -> String {
        match self {
            Self::Wide(wide) => format!("{test} of {} treatments in {} blocks", wide.count(), wide.n()),
            Self::Long(groups, blocks) => {
                format!("{test} of {} by {} within {}", groups.name(), groups.grouping().name(), blocks.name())
            }
        }
    }

    pub(super) fn ranks(&self) -> Result<BlockRanks> {
        check::at_least(2, "treatments", self.treatments().len())?;
        let (groups, blocks) = match self {
            Self::Wide(treatments) => return BlockRanks::new(treatments.rows()),
            Self::Long(groups, blocks) => (groups, blocks.without_unused()),
        };
        check::same_length((groups.name(), groups.n()), (blocks.name(), blocks.n()))?;
        let values = |places: Vec<usize>| places.into_iter().map(|place| groups.values()[place]).collect::<Vec<f64>>();
        BlockRanks::new(groups.grouping().places_in_blocks(&blocks)?.into_iter().map(values))
    }
}
