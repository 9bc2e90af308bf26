//! What the tests of a repeated procedure share: the files that were read for all, and the order of labels.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use permstat::spatial::Weights;
use permstat::{Grouping, Result};
use permstat_frames::{Cell, Column, Frame, Matrix, Notation, labels};

use super::labelling::as_number;

/// The place of each label, under each of its spellings.
type Places = HashMap<String, usize>;

/// The data of all subgroups and responses.
#[derive(Debug)]
pub(crate) struct Common<'a> {
    /// Those of `--distances`, `--y-distances` and `--neighbors`.
    pub(crate) matrix: Option<Matrix>,
    pub(crate) y_matrix: Option<Matrix>,
    pub(crate) weights: Option<Weights>,
    /// Each column in all rows, by its name.
    columns: HashMap<&'a str, (&'a Column<'a>, &'a Notation)>,
    /// By the names of the columns that have the labels. Each is found when a test first needs it.
    orders: Mutex<HashMap<Vec<String>, Arc<Places>>>,
}

impl<'a> Common<'a> {
    /// For the tests on a `frame`, as yet without other files.
    pub(super) fn new(frame: &'a Frame<'a>) -> Self {
        let columns = frame.variables().map(|(column, notation)| (column.name(), (column, notation))).collect();
        Self { matrix: None, y_matrix: None, weights: None, columns, orders: Mutex::default() }
    }

    /// A `grouping` of some rows of these `columns`, in the default order that its labels have in all rows. So a
    /// direction is the same in every subgroup.
    pub(crate) fn in_default_order(&self, grouping: &Grouping, columns: &[&Column]) -> Result<Grouping> {
        let names: Vec<String> = columns.iter().map(|column| column.name().to_owned()).collect();
        let known = self.orders.lock().unwrap_or_else(PoisonError::into_inner).get(&names).cloned();
        let places = match known {
            Some(places) => places,
            None => {
                let places = Arc::new(self.places(&names)?);
                self.orders.lock().unwrap_or_else(PoisonError::into_inner).insert(names, Arc::clone(&places));
                places
            }
        };
        let mut order = grouping.labels().to_vec();
        order.sort_by_cached_key(|label| places.get(label).or_else(|| places.get(&as_number(label)?)).copied());
        grouping.in_order(&order)
    }

    fn places(&self, names: &[String]) -> Result<Places> {
        let found: Vec<_> = names.iter().filter_map(|name| self.columns.get(name.as_str())).collect();
        let Some(&&(_, notation)) = found.first() else { return Ok(Places::new()) };
        let mut cursors: Vec<_> = found.iter().map(|(column, _)| column.cells()).collect();
        let row_by_row = (0..found.len()).cycle().map_while(|column| cursors[column].next());
        let present = row_by_row.filter(|&cell: &Cell| !notation.is_missing(cell));
        let all = labels::grouping("", present, None, notation)?;

        // Numbers ascend even among words, since a subgroup may have only numbers and would then sort them.
        let value = |label: &String| labels::number_with_either_mark(label);
        let mut numbers: Vec<_> = all.labels().iter().filter_map(|label| Some((value(label)?, label))).collect();
        numbers.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut numbers = numbers.into_iter().map(|(_, label)| label);
        let mut places = Places::new();
        for (place, label) in all.labels().iter().enumerate() {
            let label = value(label).and_then(|_| numbers.next()).unwrap_or(label);
            places.insert(label.clone(), place);
            if let Some(number) = as_number(label) {
                places.entry(number).or_insert(place);
            }
        }
        Ok(places)
    }
}
