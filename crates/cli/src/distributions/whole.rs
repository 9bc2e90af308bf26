//! A whole distribution, with its counts.

use permstat::exact::Atom;

use super::grid::{Grid, threshold};
use super::listing::{Listing, field};
use super::named::{Named, Null, Source};
use crate::Tool;
use crate::prelude::*;

const COLUMNS: [&str; 5] = ["value", "count", "probability", "lower_tail", "upper_tail"];

pub(super) const DISTRIBUTION: Tool = Tool {
    name: "distribution",
    summary: "Every attainable value with its count and its tails, for untied data",
    examples: &["spearman --n 5", "jonckheere --sizes 2,2,3 --format csv"],
    command: |command| Named::subcommands(command, |source| matches!(source, Source::Counted(..)), &[]),
    run: |call, matches| {
        let named = Named::called(matches)?;
        let size = named.size.one(call)?;
        let (title, mut fields) = named.heading(call, &size)?;
        let Null::Counted(law) = named.build(call, &size)? else {
            return Err(Error::setting("method", "a limit law has no counts"));
        };
        let probabilities = |atom: &Atom| [atom.mass, atom.lower_tail, atom.upper_tail];
        if Grid::suits(call.format()) {
            let line = |atom: Atom| {
                [threshold(atom.value, true), atom.count.to_string()]
                    .into_iter()
                    .chain(probabilities(&atom).map(|p| p.to_string()))
                    .collect()
            };
            let lines = [COLUMNS.map(str::to_owned).to_vec()].into_iter().chain(law.atoms().map(line)).collect();
            return Ok(Answer::Text(
                Grid { title: format!("{title}: {} arrangements", law.total()), lines }.set(call.format()),
            ));
        }
        // Counts are text, as they outgrow the numbers of most readers of JSON.
        fields.extend([
            field("arrangements", law.total().to_string()),
            field("mean", law.mean()),
            field("variance", law.variance()),
        ]);
        let atoms: Vec<Atom> = law.atoms().collect();
        Ok(Listing::of_rows(title, fields, atoms.len(), move |row| {
            let atom = &atoms[row];
            let values = [atom.value.into(), atom.count.to_string().into()]
                .into_iter()
                .chain(probabilities(atom).map(Into::into));
            COLUMNS.into_iter().map(Into::into).zip(values).collect()
        }))
    },
};
