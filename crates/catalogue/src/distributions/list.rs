//! The named distributions.

use permstat::exact::{self, Counting, KendallUReferenceSet, MackWolfeVariant};
use permstat::groups::{MedianStable, StoppingTime};
use permstat::moments::{BlumKieferRosenblatt, Law, limit};
use permstat::{Alternative, Tolerance};

use super::named::{Engine, Named};
use super::sizes::Size;
use crate::prelude::*;
use crate::procedures::designs::{ORDER_STATISTIC, SET_SIZE, SUCCESSES};

const PEAK: Flag<String> = Flag::label("peak", "The group at the peak, from 1, or unknown").default("unknown");
const PEAK_RULE: Flag<MackWolfeVariant> =
    Flag::choice("variant", "How an unknown peak is found", MackWolfeVariant::WORDS).default("mack-wolfe");
const CONTROL: Flag<usize> = Flag::integer("control", "The control group, from 1, with which each other is compared");
const REFERENCE_SET: Flag<KendallUReferenceSet> = Flag::choice(
    "reference-set",
    "What is random: each judge's ranking, or each comparison",
    KendallUReferenceSet::WORDS,
)
.default("permutation");
const STEPS: Flag<u64> = Flag::new("steps", "The number of rounds of medians [default: the limit]", "K", parse::count);

const GROUPS_IN_ANY_ORDER: Size = Size::Groups { fixed: 0 };
const GROUPS_IN_ORDER: Size = Size::Groups { fixed: usize::MAX };
const PAIRS: Size = Size::Count("The number of pairs");

/// Whether the call singles out a group, or a direction along the groups, so that their order matters.
pub(super) fn has_special_group(call: &Call) -> bool {
    call.has(CONTROL) || call.has(ALTERNATIVE)
}

fn boxed(law: Result<impl Law + Send + 'static>) -> Result<Box<dyn Law + Send>> {
    Ok(Box::new(law?))
}

/// The place, from 0, of the group that a flag numbers from 1.
fn place(flag: &'static str, number: Option<usize>, sizes: &[usize]) -> Result<usize> {
    let place = number.and_then(|number| number.checked_sub(1)).filter(|&place| place < sizes.len());
    place.ok_or_else(|| Error::setting(flag, format!("must be from 1 to {}", sizes.len())))
}

fn known_peak(call: &Call, sizes: &[usize]) -> Result<Option<usize>> {
    Some(call.get(PEAK)?)
        .filter(|label| label != "unknown")
        .map(|label| place("peak", label.parse().ok(), sizes))
        .transpose()
}

fn control(call: &Call, sizes: &[usize]) -> Result<Option<usize>> {
    call.optional(CONTROL)?.map(|number| place("control", Some(number), sizes)).transpose()
}

fn alternative(call: &Call) -> Result<Alternative> {
    Ok(call.optional(ALTERNATIVE)?.unwrap_or(Alternative::TwoSided))
}

/// The sizes with the control, if there is one, in front.
fn control_first(call: &Call, sizes: &[usize]) -> Result<Vec<usize>> {
    let mut sizes = sizes.to_vec();
    if let Some(control) = control(call, &sizes)? {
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
        engine: Engine::Counted(
            |call, sizes| exact::mann_whitney_with_limits(sizes, &call.limits()),
            Some(|_, sizes| boxed(limit::mann_whitney(sizes))),
        ),
    },
    Named {
        name: "wilcoxon-signed-rank",
        statistic: "Wilcoxon signed-rank V",
        size: Size::Count("The number of differences"),
        flags: &[],
        engine: Engine::Counted(
            |call, n| exact::wilcoxon_signed_rank_with_limits(n[0], &call.limits()),
            Some(|_, n| boxed(limit::wilcoxon_signed_rank(n[0]))),
        ),
    },
    Named {
        name: "kruskal-wallis",
        statistic: "Kruskal-Wallis H",
        size: GROUPS_IN_ANY_ORDER,
        flags: &[],
        engine: Engine::Counted(
            |call, sizes| exact::kruskal_wallis_with_limits(sizes, &call.limits()),
            Some(|_, sizes| boxed(limit::kruskal_wallis(sizes))),
        ),
    },
    Named {
        name: "jonckheere",
        statistic: "Jonckheere's J",
        size: GROUPS_IN_ANY_ORDER,
        flags: &[],
        engine: Engine::Counted(
            |call, sizes| exact::jonckheere_with_limits(sizes, &call.limits()),
            Some(|_, sizes| boxed(limit::jonckheere(sizes))),
        ),
    },
    Named {
        name: "mack-wolfe",
        statistic: "Mack-Wolfe A, standardized if the peak is unknown",
        size: GROUPS_IN_ORDER,
        flags: &[&PEAK, &PEAK_RULE],
        engine: Engine::Counted(
            |call, sizes| match known_peak(call, sizes)? {
                Some(peak) => exact::mack_wolfe_with_limits(sizes, peak, &call.limits()),
                None => exact::mack_wolfe_unknown_peak_with_limits(sizes, call.get(PEAK_RULE)?, &call.limits()),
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
        engine: Engine::Counted(
            |call, sizes| exact::fligner_wolfe_with_limits(&control_first(call, sizes)?, &call.limits()),
            Some(|call, sizes| boxed(limit::fligner_wolfe(&control_first(call, sizes)?))),
        ),
    },
    Named {
        name: "steel-dwass",
        statistic: "The largest Steel-Dwass W*",
        size: GROUPS_IN_ANY_ORDER,
        flags: &[&CONTROL, &ALTERNATIVE],
        engine: Engine::Counted(
            |call, sizes| {
                exact::steel_dwass_with_limits(sizes, control(call, sizes)?, alternative(call)?, &call.limits())
            },
            Some(|call, sizes| boxed(limit::steel_dwass(sizes, control(call, sizes)?, alternative(call)?))),
        ),
    },
    Named {
        name: "hayter-stone",
        statistic: "The largest Hayter-Stone W*",
        size: GROUPS_IN_ORDER,
        flags: &[],
        engine: Engine::Counted(
            |call, sizes| exact::hayter_stone_with_limits(sizes, &call.limits()),
            Some(|_, sizes| boxed(limit::hayter_stone(sizes))),
        ),
    },
    Named {
        name: "nemenyi",
        statistic: "Nemenyi's largest scaled difference of mean ranks",
        size: GROUPS_IN_ANY_ORDER,
        flags: &[&CONTROL, &ALTERNATIVE],
        engine: Engine::Counted(
            |call, sizes| exact::nemenyi_with_limits(sizes, control(call, sizes)?, alternative(call)?, &call.limits()),
            Some(|call, sizes| boxed(limit::nemenyi(sizes, control(call, sizes)?, alternative(call)?))),
        ),
    },
    Named {
        name: "page",
        statistic: "Page's L",
        size: Size::Blocks,
        flags: &[],
        engine: Engine::Counted(
            |call, size| exact::page_with_limits(size[0], size[1], &call.limits()),
            Some(|_, size| boxed(limit::page(size[0], size[1]))),
        ),
    },
    Named {
        name: "friedman",
        statistic: "Friedman's Q",
        size: Size::Blocks,
        flags: &[],
        engine: Engine::Counted(
            |call, size| exact::friedman_with_limits(size[0], size[1], &call.limits()),
            Some(|_, size| boxed(limit::friedman(size[0], size[1]))),
        ),
    },
    Named {
        name: "kendall",
        statistic: "Kendall's tau",
        size: PAIRS,
        flags: &[],
        engine: Engine::Counted(
            |call, n| exact::kendall_with_limits(n[0], &call.limits()),
            Some(|_, n| boxed(limit::kendall(n[0]))),
        ),
    },
    Named {
        name: "spearman",
        statistic: "Spearman's rho",
        size: PAIRS,
        flags: &[],
        engine: Engine::Counted(
            |call, n| exact::spearman_with_limits(n[0], &call.limits()),
            Some(|_, n| boxed(limit::spearman(n[0]))),
        ),
    },
    Named {
        name: "footrule",
        statistic: "Spearman's footrule coefficient",
        size: PAIRS,
        flags: &[],
        engine: Engine::Counted(
            |call, n| exact::footrule_with_limits(n[0], &call.limits()),
            Some(|_, n| boxed(limit::footrule(n[0]))),
        ),
    },
    Named {
        name: "hoeffding",
        statistic: "Hoeffding's D",
        size: PAIRS,
        flags: &[],
        engine: Engine::Counted(|call, n| exact::hoeffding_with_limits(n[0], &call.limits()), None),
    },
    Named {
        name: "kendall-u",
        statistic: "Kendall's u",
        size: Size::Blocks,
        flags: &[&REFERENCE_SET],
        engine: Engine::Counted(
            |call, size| exact::kendall_u_with_limits(size[0], size[1], call.get(REFERENCE_SET)?, &call.limits()),
            None,
        ),
    },
    Named {
        name: "rank-total",
        statistic: "The rank total of one object",
        size: Size::Blocks,
        flags: &[],
        engine: Engine::Counted(
            |call, size| exact::rank_total_with_limits(size[0], size[1], &call.limits()),
            Some(|_, size| boxed(limit::rank_total(size[0], size[1]))),
        ),
    },
    Named {
        name: "samara-randles",
        statistic: "Kendall's tau over its Samara-Randles standard error",
        size: PAIRS,
        flags: &[],
        engine: Engine::Counted(|call, n| exact::samara_randles_with_limits(n[0], &call.limits()), None),
    },
    Named {
        name: "blum-kiefer-rosenblatt",
        statistic: "The limit of Hoeffding's statistic",
        size: Size::None,
        flags: &[],
        engine: Engine::Continuous(|_, _| boxed(Ok(BlumKieferRosenblatt::new()))),
    },
    Named {
        name: "median-stable",
        statistic: "The remedian, scaled to density 1 at its centre",
        size: Size::Count("The base, an odd number"),
        flags: &[&STEPS],
        engine: Engine::Continuous(|call, base| {
            boxed(Ok(MedianStable::new(base[0])?.with(call.optional(STEPS)?, MedianStable::steps)))
        }),
    },
    Named {
        name: "partially-sequential",
        statistic: "The length N of a partially sequential sample",
        size: Size::Count("The number of controls"),
        flags: &[&SUCCESSES, &SET_SIZE, &ORDER_STATISTIC],
        engine: Engine::Tail(|call, controls, at| {
            let law = StoppingTime::new(controls[0] as u64, call.get(SUCCESSES)?)
                .ranked_sets(call.get(SET_SIZE)?, call.get(ORDER_STATISTIC)?);
            law.upper_tail((at - Tolerance::COARSE.share()).ceil() as u64, &Counting::new(call.limits()).fraction(true))
        }),
    },
];
