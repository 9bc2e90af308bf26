//! One critical value, or one tail.

use permstat::check;
use permstat::exact::Share;
use permstat::null::PValue;

use super::listing::{Listing, field};
use super::named::{Engine, Named};
use super::threshold::threshold;
use crate::Tool;
use crate::prelude::*;

const ALPHA: Flag<f64> = Flag::number("alpha", "The nominal level").default("0.05");
const AT: Flag<f64> =
    Flag::number("at", "The value, taken literally: one that was rounded up misses its own probability");

pub(super) const CRITICAL: Tool = Tool {
    name: "critical",
    summary: "The smallest value c with P(T >= c) <= alpha, for untied data",
    examples: &["kruskal-wallis --sizes 5,5,5 --alpha 0.05", "friedman --n 6 --k 4 --alpha 0.01"],
    subjects: || Named::subjects(|engine| !matches!(engine, Engine::Tail(_)), &[ALPHA.spec()]),
    run: |call, name| {
        let named = Named::called(name)?;
        let alpha = call.get(ALPHA)?;
        check::level("alpha", alpha)?;
        let size = named.size.one(call)?;
        let (title, mut fields) = named.heading(call, &size)?;
        let method = named.method(call)?;
        let critical = named.build(call, &size)?.critical(alpha, true);
        let text = match &critical {
            Some((value, level)) => {
                format!(
                    "Critical value at level {alpha}: {}\nAttained level: {}",
                    threshold(*value, true),
                    PValue::exact(level.clone()).by(method)
                )
            }
            None => format!("No value is significant at level {alpha}."),
        };
        let (value, level) = critical.unzip();
        fields.extend([
            field("alpha", alpha),
            field("critical_value", value),
            field("attained_level", level.as_ref().map(Share::value)),
        ]);
        fields.extend(
            level.as_ref().and_then(Share::fraction).map(|fraction| field("attained_fraction", fraction.to_string())),
        );
        Ok(Listing::answer(title, text, fields))
    },
};

pub(super) const TAIL: Tool = Tool {
    name: "tail",
    summary: "The probability P(T >= at), for untied data",
    examples: &["kruskal-wallis --sizes 4,4,4 --at 5.6923", "kendall --n 12 --at 0.5"],
    subjects: || Named::subjects(|_| true, &[AT.spec()]),
    run: |call, name| {
        let named = Named::called(name)?;
        let at = call.get(AT)?;
        let size = named.size.one(call)?;
        let (title, mut fields) = named.heading(call, &size)?;
        let share = match named.engine {
            Engine::Tail(tail) => tail(call, &size, at)?,
            _ => named.build(call, &size)?.upper_tail(at),
        };
        let p_value = PValue::exact(share).by(named.method(call)?);
        fields.extend([field("at", at), field("p_value", p_value.value()), field("log10_p", p_value.log10())]);
        fields.extend(p_value.fraction().map(|fraction| field("p_fraction", fraction.to_string())));
        Ok(Listing::answer(title, format!("P(T >= {at}) = {p_value}"), fields))
    },
};
