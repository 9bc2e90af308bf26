//! What the tests of a repeated procedure share: the files that were read for all, and the order of labels.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use permstat::spatial::Weights;
use permstat::{Grouping, Result};
use permstat_frames::{Cell, Column, Frame, Matrix, labels};

/// The place of each label, under each of its spellings.
type Places = HashMap<String, usize>;

/// The data of all subgroups and responses.
#[derive(Debug)]
pub(crate) struct Common<'a> {
    pub(super) frame: &'a Frame<'a>,
    /// Those of `--distances`, `--y-distances` and `--neighbors`.
    pub(crate) matrix: Option<Matrix>,
    pub(crate) y_matrix: Option<Matrix>,
    pub(crate) weights: Option<Weights>,
    /// By the names of the columns that have the labels. Each is found when a test first needs it.
    pub(super) orders: Mutex<HashMap<Vec<String>, Arc<Places>>>,
}

impl Common<'_> {
    /// A `grouping` of some rows of these `columns`, in the default order that its labels have in all rows. So a
    /// direction is the same in every test.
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
        let found: Vec<(&Frame, &Column)> = names.iter().filter_map(|name| self.frame.named(name)).collect();
        let notation = found.first().map_or(self.frame, |&(part, _)| part).notation();
        let mut cursors: Vec<_> = found.iter().map(|(_, column)| column.cells()).collect();
        let row_by_row = (0..found.len()).cycle().map_while(|column| cursors[column].next());
        let present = row_by_row.filter(|&cell: &Cell| !notation.is_missing(cell));
        let all = labels::grouping("", present, None, notation)?.in_default_order();
        let mut places = Places::new();
        for (place, label) in all.labels().iter().enumerate() {
            places.insert(label.clone(), place);
            if let Some(number) = as_number(label) {
                places.entry(number).or_insert(place);
            }
        }
        Ok(places)
    }
}

/// One spelling for all those of a number, since a subgroup may write 1.0 where the first row has 1.
fn as_number(label: &str) -> Option<String> {
    labels::number_of(&label.replacen(',', ".", 1)).map(|number| number.to_string())
}
