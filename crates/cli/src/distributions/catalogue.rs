//! The named distributions.

use permstat::exact::{self, Counting, MackWolfeVariant};
use permstat::groups::{MedianStable, StoppingTime};
use permstat::moments::{BlumKieferRosenblatt, Law, limit};

use super::named::{Named, Source};
use super::sizes::Size;
use crate::prelude::*;
use crate::procedures::designs::{ORDER_STATISTIC, SET_SIZE, SUCCESSES};

const PEAK: Flag<String> =
    Flag::label("peak", "The group at the peak, from 1, or unknown").default("unknown");
const PEAK_RULE: Flag<MackWolfeVariant> = Flag::choice(
    "variant",
    "How an unknown peak is found",
    &[("mack-wolfe", MackWolfeVariant::MackWolfe), ("chen-wolfe", MackWolfeVariant::ChenWolfe)],
)
.default("mack-wolfe");
const CONTROL: Flag<usize> =
    Flag::integer("control", "The control group, from 1, with which each other is compared");
const STEPS: Flag<u64> =
    Flag::new("steps", "The number of rounds of medians [default: the limit]", "K", parse::count);

const GROUPS_IN_ANY_ORDER: Size = Size::Groups { fixed: 0 };
const GROUPS_IN_ORDER: Size = Size::Groups { fixed: usize::MAX };
const PAIRS: Size = Size::Count("The number of pairs");

/// Whether the call singles out a group, or a direction along the groups, so that their order matters.
pub(super) fn has_special_group(call: &Call) -> bool {
    call.has(CONTROL) || call.has(ALTERNATIVE)
}

fn boxed(law: Result<impl Law + 'static>) -> Result<Box<dyn Law>> {
    Ok(Box::new(law?))
}

/// The place, from 0, of the group that a flag numbers from 1.
fn place(flag: &'static str, number: Option<usize>, sizes: &[usize]) -> Result<usize> {
    let place =
        number.and_then(|number| number.checked_sub(1)).filter(|&place| place < sizes.len());
    place.ok_or_else(|| Error::setting(flag, format!("must be from 1 to {}", sizes.len())))
}

fn known_peak(call: &Call, sizes: &[usize]) -> Result<Option<usize>> {
    Some(call.get(PEAK)?)
        .filter(|label| label != "unknown")
        .map(|label| place("peak", label.parse().ok(), sizes))
        .transpose()
}

/// The sizes with the control, if there is one, in front.
fn control_first(call: &Call, sizes: &[usize]) -> Result<Vec<usize>> {
    let mut sizes = sizes.to_vec();
    if let Some(number) = call.optional(CONTROL)? {
        let control = place("control", Some(number), &sizes)?;
        sizes[..=control].rotate_right(1);
    }
    Ok(sizes)
}

pub(super) const DISTRIBUTIONS: &[Named] = &[
    Named {
        name: "mann-whitney",
        statistic: "Mann-Whitney W",
        size: GROUPS_IN_ANY_ORDER,
        flags: &[],
        source: Source::Counted(
            |call, sizes| exact::mann_whitney_within(sizes, &call.limits()),
            Some(|_, sizes| boxed(limit::mann_whitney(sizes))),
        ),
    },
    Named {
        name: "jonckheere",
        statistic: "Jonckheere's J",
        size: GROUPS_IN_ANY_ORDER,
        flags: &[],
        source: Source::Counted(
            |call, sizes| exact::jonckheere_within(sizes, &call.limits()),
            Some(|_, sizes| boxed(limit::jonckheere(sizes))),
        ),
    },
    Named {
        name: "mack-wolfe",
        statistic: "Mack-Wolfe A, standardized if the peak is unknown",
        size: GROUPS_IN_ORDER,
        flags: &[&PEAK, &PEAK_RULE],
        source: Source::Counted(
            |call, sizes| match known_peak(call, sizes)? {
                Some(peak) => exact::mack_wolfe_within(sizes, peak, &call.limits()),
                None => exact::mack_wolfe_unknown_peak_within(
                    sizes,
                    call.get(PEAK_RULE)?,
                    &call.limits(),
                ),
            },
            Some(|call, sizes| {
                let peak = known_peak(call, sizes)?
                    .ok_or_else(|| Error::setting("method", "asymptotic needs a known peak"))?;
                boxed(limit::mack_wolfe(sizes, peak))
            }),
        ),
    },
    Named {
        name: "fligner-wolfe",
        statistic: "Fligner-Wolfe rank sum of the treatments",
        size: Size::Groups { fixed: 1 },
        flags: &[&CONTROL.default("1")],
        source: Source::Counted(
            |call, sizes| exact::fligner_wolfe_within(&control_first(call, sizes)?, &call.limits()),
            Some(|call, sizes| boxed(limit::fligner_wolfe(&control_first(call, sizes)?))),
        ),
    },
    Named {
        name: "kendall",
        statistic: "Kendall's tau",
        size: PAIRS,
        flags: &[],
        source: Source::Counted(
            |call, n| exact::kendall_within(n[0], &call.limits()),
            Some(|_, n| boxed(limit::kendall(n[0]))),
        ),
    },
    Named {
        name: "hoeffding",
        statistic: "Hoeffding's D",
        size: PAIRS,
        flags: &[],
        source: Source::Counted(|call, n| exact::hoeffding_within(n[0], &call.limits()), None),
    },
    Named {
        name: "samara-randles",
        statistic: "Kendall's tau over its Samara-Randles standard error",
        size: PAIRS,
        flags: &[],
        source: Source::Counted(|call, n| exact::samara_randles_within(n[0], &call.limits()), None),
    },
    Named {
        name: "blum-kiefer-rosenblatt",
        statistic: "The limit of Hoeffding's statistic",
        size: Size::None,
        flags: &[],
        source: Source::Continuous(|_, _| boxed(Ok(BlumKieferRosenblatt::new()))),
    },
    Named {
        name: "median-stable",
        statistic: "The remedian, scaled to density 1 at its centre",
        size: Size::Count("The base, an odd number"),
        flags: &[&STEPS],
        source: Source::Continuous(|call, base| {
            boxed(Ok(MedianStable::new(base[0])?.with(call.optional(STEPS)?, MedianStable::steps)))
        }),
    },
    Named {
        name: "partially-sequential",
        statistic: "The length N of a partially sequential sample",
        size: Size::Count("The number of controls"),
        flags: &[&SUCCESSES, &SET_SIZE, &ORDER_STATISTIC],
        source: Source::Tail(|call, controls, at| {
            let law = StoppingTime::new(controls[0] as u64, call.get(SUCCESSES)?)
                .ranked_sets(call.get(SET_SIZE)?, call.get(ORDER_STATISTIC)?);
            law.upper_tail((at - 1e-9).ceil() as u64, &Counting::new(call.limits()).fraction(true))
        }),
    },
];
