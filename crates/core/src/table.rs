//! Counts, classified by two or more factors.

use std::fmt::Display;

use crate::{Error, Grouping, Result, check};

/// The largest total: every count and margin is then exact as an `f64`.
const MAX_TOTAL: u64 = 1 << 53;

/// The most cells that a cross-classification may have.
const MAX_CELLS: usize = 1 << 26;

/// A contingency table: counts classified by one or more factors, the last varying fastest.
///
/// In a two-way table factor 0 gives the rows and factor 1 the columns. The total is at most 2⁵³.
///
/// ```
/// use permstat_core::Table;
///
/// let table = Table::from_rows(&[[3, 1], [1, 4]])?;
/// assert_eq!(table.margin(0), [4, 5]);
/// assert_eq!(table.total(), 9);
/// # Ok::<(), permstat_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(try_from = "Unchecked"))]
pub struct Table {
    counts: Vec<u64>,
    shape: Vec<usize>,
    names: Vec<String>,
    labels: Vec<Vec<String>>,
}

impl Table {
    /// From the number of categories of each factor, and the counts. Categories are labelled 1, 2, ….
    ///
    /// # Errors
    /// There are no cells, the counts do not fill the shape, or their total is above 2⁵³.
    pub fn new(shape: &[usize], counts: Vec<u64>) -> Result<Self> {
        check::exactly(cells(shape)?, "counts", counts.len())?;
        if counts.iter().fold(0u64, |total, &count| total.saturating_add(count)) > MAX_TOTAL {
            return Err(Error::data(format!("the counts add up to more than {MAX_TOTAL}")));
        }
        let names = match shape.len() {
            2 => vec!["rows".to_owned(), "columns".to_owned()],
            ways => (1..=ways).map(|factor| format!("factor {factor}")).collect(),
        };
        let labels = shape.iter().map(|&size| (1..=size).map(|label| label.to_string()).collect()).collect();
        Ok(Self { counts, shape: shape.to_vec(), names, labels })
    }

    /// A two-way table from its rows.
    ///
    /// # Errors
    /// The rows differ in length, or as for [`new`](Self::new).
    pub fn from_rows(rows: &[impl AsRef<[u64]>]) -> Result<Self> {
        let width = rows.first().map_or(0, |row| row.as_ref().len());
        for (number, row) in (1..).zip(rows) {
            check::same_length(("row 1", width), (&format!("row {number}"), row.as_ref().len()))?;
        }
        Self::new(&[rows.len(), width], rows.iter().flat_map(|row| row.as_ref()).copied().collect())
    }

    /// Cross-classifies observations. With `counts`, each stands for that many.
    ///
    /// # Errors
    /// The lengths differ, there would be more than 2²⁶ cells, or as for [`new`](Self::new).
    pub fn cross(factors: &[&Grouping], counts: Option<&[u64]>) -> Result<Self> {
        let shape: Vec<usize> = factors.iter().map(|factor| factor.count()).collect();
        let mut cell_counts = vec![0u64; cells(&shape)?];
        let first = (factors[0].name(), factors[0].n());
        for factor in factors {
            check::same_length(first, (factor.name(), factor.n()))?;
        }
        check::same_length(first, ("the counts", counts.map_or(first.1, <[u64]>::len)))?;
        for row in 0..first.1 {
            let cell = factors.iter().fold(0, |cell, factor| cell * factor.count() + factor.codes()[row]);
            cell_counts[cell] = cell_counts[cell].saturating_add(counts.map_or(1, |counts| counts[row]));
        }
        let unlabelled = Self::new(&shape, cell_counts)?;
        factors
            .iter()
            .enumerate()
            .try_fold(unlabelled, |table, (at, factor)| table.labelled(at, factor.name(), factor.labels()))
    }

    /// Names a factor and its categories.
    ///
    /// # Errors
    /// There is no such factor, or not one label for each category.
    pub fn labelled(
        mut self,
        factor: usize,
        name: &str,
        labels: impl IntoIterator<Item = impl Display>,
    ) -> Result<Self> {
        check::at_least(factor.saturating_add(1), "factors", self.shape.len())?;
        let labels: Vec<String> = labels.into_iter().map(|label| label.to_string()).collect();
        check::exactly(self.shape[factor], &format!("labels for {name}"), labels.len())?;
        (self.names[factor], self.labels[factor]) = (name.to_owned(), labels);
        Ok(self)
    }

    /// The number of categories of each factor.
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The numbers of rows and columns.
    ///
    /// # Errors
    /// The table does not have two factors.
    pub fn two_way(&self) -> Result<(usize, usize)> {
        check::exactly(2, "factors", self.shape.len())?;
        Ok((self.shape[0], self.shape[1]))
    }

    /// The factors' names.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// For each factor, the labels of its categories.
    pub fn labels(&self) -> &[Vec<String>] {
        &self.labels
    }

    /// All counts, the last factor varying fastest.
    pub fn counts(&self) -> &[u64] {
        &self.counts
    }

    /// The runs of counts along the last factor: the rows of a two-way table.
    pub fn rows(&self) -> std::slice::ChunksExact<'_, u64> {
        self.counts.chunks_exact(self.shape[self.shape.len() - 1])
    }

    /// The number of observations.
    pub fn total(&self) -> u64 {
        self.counts.iter().sum()
    }

    /// The totals of one factor's categories; none if there is no such factor.
    pub fn margin(&self, factor: usize) -> Vec<u64> {
        self.summed_to(&[factor]).map_or_else(|_| Vec::new(), |table| table.counts)
    }

    /// The totals of every factor's categories.
    pub fn margins(&self) -> Vec<Vec<u64>> {
        (0..self.shape.len()).map(|factor| self.margin(factor)).collect()
    }

    /// The table of the given `factors`, in that order, summed over all others.
    ///
    /// # Errors
    /// None is given, or one does not exist.
    pub fn summed_to(&self, factors: &[usize]) -> Result<Self> {
        check::at_least(factors.iter().max().map_or(1, |last| last.saturating_add(1)), "factors", self.shape.len())?;
        let shape: Vec<usize> = factors.iter().map(|&factor| self.shape[factor]).collect();
        let strides: Vec<usize> = factors.iter().map(|&factor| self.stride(factor)).collect();
        let mut counts = vec![0; cells(&shape)?];
        for (cell, count) in self.counts.iter().enumerate() {
            counts[shape.iter().zip(&strides).fold(0, |at, (size, stride)| at * size + cell / stride % size)] += count;
        }
        let names = factors.iter().map(|&factor| self.names[factor].clone()).collect();
        Ok(Self { counts, shape, names, labels: factors.iter().map(|&factor| self.labels[factor].clone()).collect() })
    }

    /// A two-way table with rows and columns exchanged.
    ///
    /// # Errors
    /// The table does not have two factors.
    pub fn transposed(&self) -> Result<Self> {
        self.two_way()?;
        self.summed_to(&[1, 0])
    }

    /// Drops the categories whose total is 0.
    ///
    /// # Errors
    /// All counts are 0.
    pub fn without_empty(&self) -> Result<Self> {
        if self.total() == 0 {
            return Err(Error::data("all counts of the table are 0"));
        }
        let margins = self.margins();
        let strides: Vec<usize> = (0..margins.len()).map(|factor| self.stride(factor)).collect();
        let is_kept =
            |cell: usize| margins.iter().zip(&strides).all(|(margin, stride)| margin[cell / stride % margin.len()] > 0);
        let counts = (0..self.counts.len()).filter(|&cell| is_kept(cell)).map(|cell| self.counts[cell]).collect();
        let used = |(labels, margin): (&Vec<String>, &Vec<u64>)| {
            labels.iter().zip(margin).filter(|&(_, &total)| total > 0).map(|(label, _)| label.clone()).collect()
        };
        let labels: Vec<Vec<String>> = self.labels.iter().zip(&margins).map(used).collect();
        Ok(Self { counts, shape: labels.iter().map(Vec::len).collect(), names: self.names.clone(), labels })
    }

    fn stride(&self, factor: usize) -> usize {
        self.shape[factor + 1..].iter().product()
    }
}

fn cells(shape: &[usize]) -> Result<usize> {
    match shape.iter().fold(shape.len().min(1), |cells, &size| cells.saturating_mul(size)) {
        0 => Err(Error::data("the table has no cells")),
        cells if cells > MAX_CELLS => {
            Err(Error::data(format!("a table of {shape:?} categories has more than {MAX_CELLS} cells")))
        }
        cells => Ok(cells),
    }
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
struct Unchecked {
    counts: Vec<u64>,
    shape: Vec<usize>,
    names: Vec<String>,
    labels: Vec<Vec<String>>,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Table {
    type Error = Error;

    fn try_from(Unchecked { counts, shape, names, labels }: Unchecked) -> Result<Self> {
        check::exactly(shape.len(), "names of factors", names.len())?;
        check::exactly(shape.len(), "lists of labels", labels.len())?;
        let mut factors = names.iter().zip(labels).enumerate();
        factors.try_fold(Self::new(&shape, counts)?, |table, (at, (name, labels))| table.labelled(at, name, labels))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn crossing_adds_repeated_cells() {
        let (x, y) = (Grouping::from_labels(["a", "b", "a"]), Grouping::from_labels([2, 1, 2]));
        assert_eq!(Table::cross(&[&x, &y], Some(&[3, 4, 5])).unwrap().counts(), [0, 8, 4, 0]);
    }

    #[test]
    fn reshaping_keeps_cells_with_their_labels() {
        let table = Table::from_rows(&[[1, 0, 2], [0, 0, 0], [3, 0, 4]]).unwrap().without_empty().unwrap();
        assert_eq!(table.labels()[1], ["1", "3"]);
        assert_eq!(table.transposed().unwrap().counts(), [1, 3, 2, 4]);
        let cube = Table::new(&[2, 2, 2], (1..=8).collect()).unwrap();
        assert_eq!(cube.summed_to(&[2, 0]).unwrap().counts(), [4, 12, 6, 14]);
    }
}
