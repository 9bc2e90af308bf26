//! A variable for each judge, with an observation for each object.

use std::borrow::Cow;

use permstat_core::{Error, Result, Variables, check};
use permstat_null::{BlockRanks, MeanSquares};

/// At least two judges' scores of at least two objects.
pub(super) struct Panel<'a> {
    names: &'a [String],
    pub(super) scores: Vec<Cow<'a, [f64]>>,
}

impl<'a> Panel<'a> {
    pub(super) fn new(judges: &'a Variables) -> Result<Self> {
        check::at_least(2, "judges", judges.count())?;
        check::at_least(2, "objects", judges.n())?;
        Ok(Self { names: judges.names(), scores: judges.columns().collect() })
    }

    pub(super) fn judges(&self) -> usize {
        self.scores.len()
    }

    pub(super) fn objects(&self) -> usize {
        self.scores[0].len()
    }

    /// Each judge's midranks.
    pub(super) fn ranks(&self) -> Result<BlockRanks> {
        BlockRanks::new(&self.scores)
    }

    /// The analysis of variance of scores that are not all equal.
    pub(super) fn mean_squares(&self) -> Result<MeanSquares> {
        let squares = MeanSquares::new(&self.scores, None)?;
        if squares.objects + squares.within == 0.0 {
            return Err(Error::data("all scores are equal, so agreement is undefined"));
        }
        Ok(squares)
    }

    /// Fails, naming a constant judge, unless two judges tell some objects apart.
    pub(super) fn check_two_vary(&self) -> Result<()> {
        let judges = self.names.iter().zip(&self.scores);
        let mut faults: Vec<Error> = judges.filter_map(|(name, scores)| check::varies(name, scores).err()).collect();
        if self.judges() - faults.len() < 2 { Err(faults.swap_remove(0)) } else { Ok(()) }
    }

    /// The title of a `measure`.
    pub(super) fn title(&self, measure: &str) -> String {
        match self.names {
            [first, second] => format!("{measure} of {first} and {second}"),
            names => format!("{measure} of {} judges", names.len()),
        }
    }
}
