//! Sums of a matrix times weights that depend on the two groups.

use permstat_core::Symmetric;

use super::row::Row;

/// The weights in the form that needs the fewest entries: wₖₗ = link(k, l) + marginₖ + marginₗ.
#[derive(Debug, Clone)]
pub(super) struct Grouped {
    sizes: Vec<usize>,
    /// For each group, the groups to which its link is not 0.
    links: Vec<Vec<(usize, f64)>>,
    margins: Vec<f64>,
    row_sums: Vec<f64>,
}

impl Grouped {
    pub(super) fn new(a: &Symmetric, sizes: Vec<usize>, within: &[f64], between: Option<&Symmetric>) -> Self {
        let groups = 0..sizes.len();
        let weight = |k: usize, l: usize| match between {
            _ if k == l => within[k],
            Some(between) => between.get(k, l),
            None => 0.0,
        };
        let (links, margins) = if between.is_none() && sizes.len() > 2 {
            (groups.map(|k| vec![(k, within[k])]).collect(), vec![0.0; sizes.len()])
        } else {
            // The margins take over all the pairs that have a member of the largest group.
            let largest = groups.clone().max_by_key(|&k| sizes[k]).unwrap_or(0);
            let margins: Vec<f64> = groups.clone().map(|k| weight(k, largest) - within[largest] / 2.0).collect();
            let links_of = |k: usize| {
                let others = groups.clone().filter(|&l| k != largest && l != largest);
                others.map(|l| (l, weight(k, l) - margins[k] - margins[l])).collect()
            };
            (groups.clone().map(links_of).collect(), margins)
        };
        Self { sizes, links, margins, row_sums: a.row_sums() }
    }

    pub(super) fn work(&self) -> f64 {
        let per_member =
            |links: &[(usize, f64)]| 4.0 + links.iter().map(|&(l, _)| 5.0 + 0.12 * self.sizes[l] as f64).sum::<f64>();
        self.sizes.iter().zip(&self.links).map(|(&size, links)| size as f64 * per_member(links)).sum()
    }

    /// Adds to `sums` those of the `labellings`, which follow one another.
    pub(super) fn add_sums(&self, a: &Symmetric, labellings: &[u16], row: &mut Row, sums: &mut [f64]) {
        let n = a.n();
        let groups = self.sizes.len();
        let starts: Vec<usize> =
            self.sizes.iter().scan(0, |end, size| Some(std::mem::replace(end, *end + size))).collect();
        // Each resample lists the members of each group as the rows go by, and so has just the earlier ones.
        let mut members = vec![0; labellings.len()];
        let mut ends = starts.repeat(sums.len());
        for i in 0..n {
            row.entries()[..i].copy_from_slice(a.row(i));
            for (resample, sum) in sums.iter_mut().enumerate() {
                let members = &mut members[resample * n..];
                let ends = &mut ends[resample * groups..];
                let group = usize::from(labellings[resample * n + i]);
                *sum += self.margins[group] * self.row_sums[i];
                for &(other, link) in &self.links[group] {
                    *sum += link * row.sum(&members[starts[other]..ends[other]]);
                }
                members[ends[group]] = i as u16;
                ends[group] += 1;
            }
        }
    }
}
