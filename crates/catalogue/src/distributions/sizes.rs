//! The sizes that pick one distribution out of a family, singly or in ranges.

use std::collections::HashSet;
use std::ops::RangeInclusive;

use crate::prelude::*;

/// No table has more rows than this.
const MOST_ROWS: f64 = 1e6;

type Ranges = Vec<RangeInclusive<usize>>;

const SIZES: Flag<Ranges> = Flag::new("sizes", "The sizes of the groups, which are labelled 1, 2, …", "N,N,…", ranges);
const N: Flag<Ranges> = Flag::new("n", "The number of observations", "N", ranges);
const K: Flag<Ranges> = Flag::new("k", "The number of treatments or objects", "K", ranges);

/// What the size of a distribution consists of.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Size {
    None,
    /// `--n`, with what it counts.
    Count(&'static str),
    /// `--n` blocks of `--k`.
    Blocks,
    /// `--sizes`, of which all but this many leading ones can be exchanged without changing the distribution.
    Groups {
        fixed: usize,
    },
}

fn ranges(text: &str) -> Result<Ranges, String> {
    let range = |part: &str| {
        let (first, last) = part.split_once(':').unwrap_or((part, part));
        let range = parse::integer(first)?..=parse::integer(last)?;
        if range.is_empty() { Err(format!("the range {part} is empty")) } else { Ok(range) }
    };
    text.split(',').map(range).collect()
}

impl Size {
    pub(super) fn flags(self) -> Vec<Flag<Ranges>> {
        match self {
            Self::None => Vec::new(),
            Self::Count(help) => vec![N.help(help)],
            Self::Blocks => vec![N.help("The number of blocks or judges"), K],
            Self::Groups { .. } => vec![SIZES],
        }
    }

    /// The one size that the call names.
    pub(super) fn one(self, call: &Call) -> Result<Vec<usize>> {
        let axes = self.axes(call)?;
        if axes.iter().any(|axis| axis.len() > 1) {
            return Err(Error::setting(self.flags()[0].name, "takes no ranges here, only in `table`"));
        }
        Ok(axes.concat())
    }

    /// Every size in the call's ranges, in order. Of those that differ only by an exchange, the first is kept.
    pub(super) fn all(self, call: &Call, is_exchangeable: bool) -> Result<Vec<Vec<usize>>> {
        let extended = |sizes: Vec<Vec<usize>>, axis: &Vec<usize>| {
            sizes.iter().flat_map(|size| axis.iter().map(move |&next| [size, &[next][..]].concat())).collect()
        };
        let mut sizes = self.axes(call)?.iter().fold(vec![Vec::new()], extended);
        if let (Self::Groups { fixed }, true) = (self, is_exchangeable) {
            let mut seen = HashSet::new();
            sizes.retain(|size| {
                let mut canonical = size.clone();
                canonical[fixed.min(size.len())..].sort_unstable();
                seen.insert(canonical)
            });
        }
        Ok(sizes)
    }

    /// The names of the parts of a size with so many of them.
    pub(super) fn headings(self, parts: usize) -> Vec<String> {
        match self {
            Self::Groups { .. } => (1..=parts).map(|group| format!("n{group}")).collect(),
            _ => self.flags().iter().map(|flag| flag.name.to_owned()).collect(),
        }
    }

    /// For each part of the size, the values that it takes.
    fn axes(self, call: &Call) -> Result<Vec<Vec<usize>>> {
        let mut axes: Vec<Ranges> = Vec::new();
        for flag in self.flags() {
            match (self, call.get(flag)?) {
                (Self::Groups { .. }, ranges) => axes.extend(ranges.into_iter().map(|range| vec![range])),
                (_, ranges) => axes.push(ranges),
            }
            let length =
                |axis: &Ranges| axis.iter().map(|range| (range.end() - range.start()) as f64 + 1.0).sum::<f64>();
            if axes.iter().map(length).product::<f64>() > MOST_ROWS {
                return Err(Error::setting(flag.name, format!("gives over {MOST_ROWS} combinations")));
            }
        }
        Ok(axes.into_iter().map(|axis| axis.into_iter().flatten().collect()).collect())
    }
}
