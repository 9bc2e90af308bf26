use permstat::groups::{OneSample, WilcoxonSignedRank, Zeros};

use super::{CONTINUITY, INTERVAL_IF_ASKED, METHODS, MU};
use crate::prelude::*;

const FIRST: Role = X.help("The first of each pair, from which --y is taken");
const SECOND: Role = Y.help("The sample, or the second of each pair");
const ZEROS: Flag<Zeros> = Flag::choice("zeros", "How zero differences are ranked", Zeros::WORDS).default("drop");

pub(super) const SIGNED_RANK: Procedure = Procedure {
    name: "wilcoxon-signed-rank",
    aliases: &["signed-rank"],
    summary: "Rank test of one sample or of paired differences",
    about: "Tests whether y, or the differences x minus y, are symmetric about mu. V is the sum of the ranks of the \
            positive terms. The estimate is the pseudomedian, with its distribution-free interval.",
    flags: &[&FIRST, &SECOND, &MATCHED, &COUNT, &MU, &ZEROS, &CONTINUITY, &SIDES, &CONFIDENCE],
    methods: METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/sleep-diary.csv --x after --y before",
    peers: Peers {
        r: "wilcox.test(x, y, paired = TRUE, conf.int = TRUE)",
        python: "scipy.stats.wilcoxon(x, y)",
        differences: "The p-value stays exact with ties and zeros, where R 4.2 takes the normal law, as SciPy does \
                      above 13 pairs. Equal differences of decimal data stay tied, where rounding can part them in \
                      both. The estimate keeps the zeros, which R drops. SciPy's two-sided statistic is the smaller of \
                      the two rank sums.",
    },
    run: |call| {
        let (x, y) = call.extended().sample_or_pairs()?;
        let test = match &x {
            Some(x) => WilcoxonSignedRank::paired(x, &y).names(&x.name, &y.name),
            None => WilcoxonSignedRank::new(&y).name(&y.name),
        };
        let test = test.mu(call.get(MU)?).zeros(call.get(ZEROS)?).continuity(call.get(CONTINUITY)?);
        answer(call.with_infinities(test.test(&call.inference()?)))
    },
};

pub(super) const ONE_SAMPLE: Procedure = Procedure {
    name: "one-sample",
    aliases: &["sign-flip"],
    summary: "Permutation test of a mean or of paired differences",
    about: "Tests whether y, or the differences x minus y, are symmetric about mu, by comparing their mean with that of \
            every pattern of signs.",
    flags: &[&FIRST, &SECOND, &MATCHED, &COUNT, &MU, &SIDES, &CONFIDENCE.help(INTERVAL_IF_ASKED)],
    methods: METHODS,
    repeats: Repeats::RESPONSES,
    example: "fixtures/data/sleep-diary.csv --x after --y before --confidence 0.95",
    peers: Peers {
        r: "coin::symmetry_test(y ~ time | subject, distribution = \"exact\")",
        python: "scipy.stats.permutation_test((x - y,), numpy.mean, permutation_type=\"samples\")",
        differences: "coin's statistic is z here. The asymptotic method is normal, as in coin, not Student's t.",
    },
    run: |call| {
        let (x, y) = call.sample_or_pairs()?;
        let test = match &x {
            Some(x) => OneSample::paired(x, &y).names(&x.name, &y.name),
            None => OneSample::new(&y).name(&y.name),
        };
        answer(test.mu(call.get(MU)?).test(&call.inference()?))
    },
};
