//! Every procedure, by family.

mod agreement;
mod association;
mod blocks;
mod comparisons;
pub(crate) mod designs;
mod distance;
mod fourfold;
mod judges;
mod multiplicity;
mod multivariate;
mod nominal;
mod one_way;
mod ordered;
mod ordinal;
mod regression;
mod small_p;
mod spatial;
mod two_samples;

use crate::{Family, Procedure};

/// The headings of the help and of the reference page.
pub const FAMILIES: &[Family] = &[
    Family { title: "One and two samples", lists: &[two_samples::PROCEDURES] },
    Family { title: "Several groups", lists: &[one_way::PROCEDURES] },
    Family { title: "Multiple comparisons", lists: &[comparisons::PROCEDURES, multiplicity::PROCEDURES] },
    Family { title: "Ordered alternatives", lists: &[ordered::PROCEDURES] },
    Family { title: "Blocks and designs", lists: &[blocks::PROCEDURES, designs::PROCEDURES] },
    Family { title: "Correlation", lists: &[association::PROCEDURES] },
    Family { title: "Nominal tables", lists: &[nominal::PROCEDURES] },
    Family { title: "Ordinal tables", lists: &[ordinal::PROCEDURES] },
    Family { title: "2 x 2 tables", lists: &[fourfold::PROCEDURES] },
    Family { title: "Agreement", lists: &[judges::PROCEDURES, agreement::PROCEDURES] },
    Family { title: "Distances", lists: &[distance::PROCEDURES] },
    Family { title: "Screening", lists: &[small_p::PROCEDURES] },
    Family { title: "Spatial", lists: &[spatial::PROCEDURES] },
    Family { title: "Multivariate", lists: &[multivariate::PROCEDURES] },
    Family { title: "Regression", lists: &[regression::PROCEDURES] },
];

/// Every procedure.
pub fn procedures() -> impl Iterator<Item = &'static Procedure> {
    FAMILIES.iter().flat_map(Family::procedures)
}
