//! The help lists only those words of the shared flags that a procedure accepts.

use permstat_catalogue::declare::{Kind, Spec};
use permstat_catalogue::{Procedure, Request, procedures};

use crate::{file, typed};

const SHARED: [&str; 3] = ["method", "alternative", "two-sided"];

const UNTIED: &str = "fixtures/data/thaw.csv --x year --y day";

/// Calls for the procedures that offer a word only in another call than their example.
const OTHER_CALLS: &[(&str, &str)] = &[
    ("alvo-umbrella", "fixtures/data/nitrogen.csv --y yield --group nitrogen --block field --peak 60"),
    ("fisher-exact", "fixtures/data/commuting.csv --table"),
    ("footrule", "fixtures/data/tasting.csv --raters ada,cleo"),
    ("getis-ord", "fixtures/data/orchard.csv --y blight --coordinates east,north --within 6"),
    ("goodman-kruskal-gamma", UNTIED),
    ("kendall-w", "fixtures/data/tasting.csv --raters ada,cleo"),
    ("kim-d", UNTIED),
    ("lad", "fixtures/data/harvest.csv --y yield --x rain"),
    ("mcc", UNTIED),
    ("nemenyi", "fixtures/data/nitrogen.csv --y yield --group nitrogen --control 0"),
    ("npc", "fixtures/data/recovery.csv --y mobility:sleep --group arm --partial z"),
    ("ols", "fixtures/data/harvest.csv --y yield --x rain"),
    ("rank-regression", "fixtures/data/harvest.csv --y yield --x rain"),
    ("robinson-a", "fixtures/data/tasting.csv --raters ada,cleo"),
    ("somers-d", UNTIED),
    ("synchronized-anova", "fixtures/data/seedlings.csv --y height --factors light,water"),
    ("wilson-e", UNTIED),
];

/// Whether the request has a result with the least work. A method is also offered if it is then beyond reach.
fn is_accepted(request: Request, flag: &str) -> bool {
    let request = request.option("max-work", "500K").unwrap();
    let runs = |request: Request| match request.run().document {
        Ok(_) => true,
        Err(error) => flag == "method" && error.is_beyond_reach(),
    };
    request.clone().option("resamples", "16").is_ok_and(runs) || runs(request)
}

/// Whether a call of `procedure` takes `word` for `flag`, alone or with one more choice or switch.
fn accepts(procedure: &Procedure, flag: &str, word: &str) -> bool {
    let other_calls = OTHER_CALLS.iter().filter(|(name, _)| *name == procedure.name).map(|&(_, line)| line);
    let specs = procedure.specs();
    // Without a p-value no word matters, and under a symmetric limit law the likelihood rule is the default one.
    let idle = &[("method", "none"), ("method", "asymptotic")][..if word == "likelihood" { 2 } else { 1 }];
    let others = specs.iter().flat_map(|spec| {
        let words = if spec.kind == Kind::Switch { &["true"][..] } else { &spec.choices };
        words.iter().map(|&word| (spec.name, word)).filter(|other| !idle.contains(other))
    });
    other_calls.chain([procedure.example]).any(|line| {
        let mut words: Vec<&str> = line.split_whitespace().collect();
        for dropped in [flag, "resamples", "adjust", "alternative"] {
            if let Some(place) = words.iter().position(|word| word.strip_prefix("--") == Some(dropped)) {
                words.drain(place..place + 2);
            }
        }
        let request = typed(procedure, &words.join(" "), file).option(flag, word).unwrap();
        is_accepted(request.clone(), flag)
            || others
                .clone()
                .any(|(name, word)| request.clone().option(name, word).is_ok_and(|request| is_accepted(request, flag)))
    })
}

/// Each of these `words` of a shared flag whose acceptance is not as `expected`.
fn faults(words: fn(&Spec) -> &[&str], expected: bool) -> Vec<String> {
    let mut faults = Vec::new();
    for procedure in procedures() {
        for spec in procedure.specs().iter().filter(|spec| SHARED.contains(&spec.name)) {
            let wrong = words(spec).iter().filter(|word| accepts(procedure, spec.name, word) != expected);
            faults.extend(wrong.map(|word| format!("{} --{} {word}", procedure.name, spec.name)));
        }
    }
    faults
}

#[test]
fn every_listed_word_is_accepted() {
    assert_eq!(faults(|spec| &spec.choices, true), [""; 0]);
}

#[test]
fn no_unlisted_word_is_of_use() {
    assert_eq!(faults(|spec| &spec.unlisted, false), [""; 0]);
}
