//! A whole distribution, with its counts.

use std::sync::Arc;

use permstat::Probability;
use permstat::exact::Atom;
use permstat::null::Fields;
use permstat_render::Grid;

use super::listing::{Listing, field};
use super::named::{Engine, Named, Null};
use super::threshold::threshold;
use crate::Tool;
use crate::prelude::*;

const COLUMNS: [&str; 5] = ["value", "count", "probability", "lower_tail", "upper_tail"];

pub(super) const DISTRIBUTION: Tool = Tool {
    name: "distribution",
    summary: "Every attainable value with its count and its tails, for untied data",
    examples: &["spearman --n 5", "jonckheere --sizes 2,2,3 --format csv"],
    subjects: || {
        let mut subjects = Named::subjects(|engine| matches!(engine, Engine::Counted(..)), &[]);
        // A limit law has no counts, so there is no method to choose.
        for spec in subjects.iter_mut().flat_map(|subject| &mut subject.specs) {
            spec.is_hidden |= spec.name == "method";
        }
        subjects
    },
    run: |call, name| {
        let named = Named::called(name)?;
        let size = named.size.one(call)?;
        let (title, mut fields) = named.heading(call, &size)?;
        let Null::Counted(law) = named.build(call, &size)? else {
            return Err(Error::setting("method", "a limit law has no counts"));
        };
        // Counts are text, as they outgrow the numbers of most readers of JSON.
        let total = law.total().to_string();
        let heading = format!("{title}: {total} arrangements");
        fields.extend([field("arrangements", total), field("mean", law.mean()), field("variance", law.variance())]);
        let atoms: Arc<[Atom]> = law.atoms().collect();
        let rows = Arc::clone(&atoms);
        let answer = Listing::of_rows(title, fields, rows.len(), move |row| for_programs(&rows[row]));
        Ok(answer.with_grid(move || Grid {
            title: heading.clone(),
            header: COLUMNS.map(str::to_owned).into(),
            lines: atoms.iter().map(for_readers).collect(),
        }))
    },
};

fn probabilities(atom: &Atom) -> [Probability; 3] {
    [atom.mass, atom.lower_tail, atom.upper_tail]
}

fn for_programs(atom: &Atom) -> Fields {
    let values = [atom.value.into(), atom.count.to_string().into()].into_iter();
    COLUMNS.into_iter().map(Into::into).zip(values.chain(probabilities(atom).map(Into::into))).collect()
}

fn for_readers(atom: &Atom) -> Vec<String> {
    let cells = [threshold(atom.value, true), atom.count.to_string()].into_iter();
    cells.chain(probabilities(atom).map(|probability| probability.to_string())).collect()
}
