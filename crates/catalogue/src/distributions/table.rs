//! A table of critical values.

use std::sync::Arc;

use permstat::check;
use permstat::null::Fields;
use permstat_render::Grid;

use super::list::has_special_group;
use super::listing::{Listing, field};
use super::named::{Critical, Engine, Named};
use super::threshold::threshold;
use crate::Tool;
use crate::prelude::*;

const ALPHAS: Flag<Vec<f64>> = Flag::numbers("alpha", "The nominal levels").default("0.05,0.025,0.01");

/// The name of the rejection region, and for each of its ends whether it is the upper one.
const TAIL: Flag<(&str, &[bool])> = Flag::choice(
    "tail",
    "Where the test rejects; two-sided gives each tail half the level",
    &[("upper", ("upper", &[true])), ("lower", ("lower", &[false])), ("two-sided", ("two-sided", &[false, true]))],
);

pub(super) const TABLE: Tool = Tool {
    name: "table",
    summary: "A table of critical values, over ranges of sizes such as 5:30",
    examples: &[
        "wilcoxon-signed-rank --n 5:12 --tail lower",
        "kruskal-wallis --sizes 2:4,2:4,2:4 --alpha 0.1,0.05 --format latex",
    ],
    subjects: || {
        Named::subjects(|engine| !matches!(engine, Engine::Tail(_)), &[ALPHAS.spec(), TAIL.default("upper").spec()])
    },
    run: |call, name| {
        let named = Named::called(name)?;
        let alphas = call.get(ALPHAS)?;
        let (tail, ends) = call.get(TAIL.default("upper"))?;
        alphas.iter().try_for_each(|&alpha| check::level("alpha", alpha))?;
        let row = |size: Vec<usize>| {
            let null = named.build(call, &size)?;
            let entry = |alpha: &f64| {
                Entry(ends.iter().map(|&is_upper| null.critical(alpha / ends.len() as f64, is_upper)).collect())
            };
            Ok((size, alphas.iter().map(entry).collect()))
        };
        // The largest comes first, so that a table beyond reach is refused at once.
        let mut rows: Vec<_> =
            named.size.all(call, !has_special_group(call))?.into_iter().rev().map(row).collect::<Result<_>>()?;
        rows.reverse();
        let table = Arc::new(Table { headings: named.size.headings(rows[0].0.len()), alphas, ends, rows });
        let method = named.method(call)?;
        let title = format!("{}: {method} {tail} critical values, with attained levels", named.statistic);
        let fields = vec![field("distribution", named.name), field("method", method.name()), field("tail", tail)];
        let rows = Arc::clone(&table);
        let answer = Listing::of_rows(title.clone(), fields, table.rows.len(), move |row| rows.fields(row));
        Ok(answer.with_grid(move || table.grid(&title)))
    },
};

/// The critical value of each end of the rejection region, at one level.
struct Entry(Vec<Option<Critical>>);

impl Entry {
    fn attained_level(&self) -> Option<permstat::Probability> {
        self.0.iter().flatten().map(|(_, level)| level.probability()).reduce(|sum, level| sum + level)
    }
}

struct Table {
    headings: Vec<String>,
    alphas: Vec<f64>,
    ends: &'static [bool],
    rows: Vec<(Vec<usize>, Vec<Entry>)>,
}

impl Table {
    fn grid(&self, title: &str) -> Grid {
        let cell = |entry: &Entry| {
            let end = |(critical, &is_upper): (&Option<Critical>, &bool)| {
                critical.as_ref().map_or("-".to_owned(), |(value, _)| threshold(*value, is_upper))
            };
            let values = entry.0.iter().zip(self.ends).map(end).collect::<Vec<_>>().join(", ");
            entry.attained_level().map_or("-".to_owned(), |level| format!("{values} ({level})"))
        };
        let header = self.headings.iter().cloned().chain(self.alphas.iter().map(f64::to_string)).collect();
        let line = |(size, entries): &(Vec<usize>, Vec<Entry>)| {
            size.iter().map(usize::to_string).chain(entries.iter().map(cell)).collect()
        };
        Grid { title: title.to_owned(), header, lines: self.rows.iter().map(line).collect() }
    }

    fn fields(&self, row: usize) -> Fields {
        let (size, entries) = &self.rows[row];
        let mut fields: Fields =
            self.headings.iter().zip(size).map(|(name, &size)| field(name.clone(), size)).collect();
        for (alpha, entry) in self.alphas.iter().zip(entries) {
            for (critical, &is_upper) in entry.0.iter().zip(self.ends) {
                fields.push(field(
                    format!("{}_{alpha}", if is_upper { "upper" } else { "lower" }),
                    critical.as_ref().map(|(value, _)| *value),
                ));
            }
            fields.push(field(format!("level_{alpha}"), entry.attained_level()));
        }
        fields
    }
}
