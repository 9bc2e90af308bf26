//! Files whose variables are not named on the command line: items that `--data` lists, and features in rows.

use std::rc::Rc;

use permstat::{Error, Grouping, Result, Variables};

use super::Call;
use super::files::Key;
use crate::declare::roles::DATA;
use crate::input::{MAX_CELLS, Record, Rows, labels};

impl Call<'_> {
    /// The same call on all rows of `--data`, whose first cells are its [`row_labels`](Self::row_labels).
    pub fn all_data(&self) -> Result<Self> {
        let path = self.get(DATA)?;
        let frame = self.reading(|| self.frame_of(&path, &self.second_settings(), Key::Text))?;
        Ok(Self { matched: Some(Rc::new(frame)), ..self.keeping_missing() })
    }

    /// The columns of the file that have these `names`, in the rows where none of them is missing.
    pub fn variables_named(&self, names: &[String]) -> Result<Variables<'static>> {
        self.reading(|| {
            let mut rows = self.rows()?;
            let columns = labels::places(names, rows.names(), rows.file())?;
            let (mut record, mut values, mut dropped) = (Record::default(), Vec::new(), 0);
            while rows.read(&mut record)? {
                if columns.iter().any(|&column| rows.notation().is_missing(record.cell(column))) {
                    dropped += 1;
                } else {
                    push_numbers(&rows, &record, &columns, &mut values)?;
                }
            }
            self.session.dropped_rows.set(dropped);
            Variables::row_major(values, names.len())?.named(names)
        })
    }

    /// The file's rows as variables, and the call on their samples in `--data`. A sample with a missing value there
    /// is left out. The labels of categorical features become codes.
    pub fn feature_matrix(&self, is_categorical: bool) -> Result<(Variables<'static>, Self)> {
        self.reading(|| {
            let mut rows = self.rows()?;
            let data = self.data_for(rows.names().get(1..rows.extent()).unwrap_or_default())?.dropping_missing();
            let columns: Vec<usize> = data.kept_rows()?.iter().map(|sample| sample + 1).collect();
            let (mut record, mut values, mut names) = (Record::default(), Vec::new(), Vec::new());
            while rows.read(&mut record)? {
                if let Some(&column) = columns.iter().find(|&&at| rows.notation().is_missing(record.cell(at))) {
                    return Err(rows.fault(&record, column, "the value is missing"));
                }
                if is_categorical {
                    let levels = Grouping::from_labels(columns.iter().map(|&at| record.cell(at)));
                    values.extend(levels.codes().iter().map(|&code| code as f64));
                    check_size(&rows, &values)?;
                } else {
                    push_numbers(&rows, &record, &columns, &mut values)?;
                }
                names.push(record.cell(0).to_owned());
            }
            Ok((Variables::column_major(values, names.len())?.named(names)?, data))
        })
    }
}

fn push_numbers(rows: &Rows, record: &Record, columns: &[usize], values: &mut Vec<f64>) -> Result<()> {
    for &column in columns {
        let number = rows.notation().number(record.cell(column));
        values.push(number.map_err(|reason| rows.fault(record, column, &reason))?);
    }
    check_size(rows, values)
}

fn check_size(rows: &Rows, values: &[f64]) -> Result<()> {
    if values.len() > MAX_CELLS {
        return Err(Error::data(format!("{}: over the limit of {MAX_CELLS} cells", rows.file())));
    }
    Ok(())
}
