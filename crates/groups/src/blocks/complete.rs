//! The layout with one value for each treatment in each block.

use permstat_core::{Error, Grouping, Groups, Result, Variables, check};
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
        let cells = blocks.split(groups.grouping().codes().iter().copied().zip(groups.values().iter().copied()));
        let in_order = |(mut cells, block): (Vec<(usize, f64)>, &String)| {
            cells.sort_by_key(|cell| cell.0);
            let treatment_at = |place: usize| cells.get(place).map_or(groups.count(), |cell| cell.0);
            if let Some(place) = (0..=groups.count()).find(|&place| treatment_at(place) != place) {
                let fault = if treatment_at(place) < place { "more than one value" } else { "no value" };
                let treatment = &groups.labels()[treatment_at(place).min(place)];
                return Err(Error::data(format!(
                    "{} {block} has {fault} for {treatment}, but each block needs exactly one for each treatment",
                    blocks.name()
                )));
            }
            Ok(cells.into_iter().map(|cell| cell.1).collect::<Vec<f64>>())
        };
        BlockRanks::new(cells.into_iter().zip(blocks.labels()).map(in_order).collect::<Result<Vec<_>>>()?)
    }
}
