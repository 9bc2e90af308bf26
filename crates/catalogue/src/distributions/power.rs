//! Power and sample size.

use permstat::Probability;
use permstat::association::KendallPower;
use permstat::null::Value;

use super::listing::{Listing, field};
use crate::prelude::*;
use crate::{Subject, Tool};

const TAU: Flag<f64> = Flag::number("tau", "The true correlation");
const ALPHA: Flag<f64> = Flag::number("alpha", "The level").default("0.05");
const N: Flag<u64> = Flag::new("n", "The number of pairs, whose power is wanted", "N", parse::count);
const WANTED: Flag<f64> = Flag::number("power", "The power, for which the number of pairs is wanted");

pub(super) const POWER: Tool = Tool {
    name: "power",
    summary: "Approximate power or sample size of Kendall's test",
    examples: &["kendall --tau 0.3 --n 30", "kendall --tau 0.4 --alpha 0.01 --power 0.9"],
    subjects: || {
        let sides = ALTERNATIVE.help("two-sided halves the level [default: one-sided]");
        let specs = vec![TAU.spec(), ALPHA.spec(), N.spec(), WANTED.spec(), sides.spec()];
        vec![Subject { name: "kendall", about: "By Noether's formulas", specs }]
    },
    run: |call, _| {
        let tau = call.get(TAU)?;
        let alpha = call.get(ALPHA)?;
        let plan = KendallPower::new(tau).alpha(alpha).with(call.optional(ALTERNATIVE)?, KendallPower::alternative);
        let (n, power, details) = match (call.optional(N)?, call.optional(WANTED)?) {
            (Some(n), None) => (n, plan.power(n)?, Vec::new()),
            (None, Some(power)) => {
                plan.sample_size(power).map(|n| (n.ceil().max(2.0) as u64, power, vec![field("n_unrounded", n)]))?
            }
            _ => return Err(Error::setting("n", "give either this or --power")),
        };
        let fields = vec![
            field("tau", tau),
            field("alpha", alpha),
            field("n", n),
            field("power", power),
            field("details", Value::Map(details)),
        ];
        let text = format!("n = {n}, power = {} (approximate)", Probability::new(power));
        Ok(Listing::answer(format!("Kendall's test at level {alpha}, when tau = {tau}"), text, fields))
    },
};
