//! Do the groups differ?

use permstat::distance::{Anosim, Commensuration, Distances, Energy, EnergyVariant, Metric, Mrbp, Mrpp, Permanova};
use permstat::regression::{Fit, Lad};
use permstat::{Inference, Variables};

use super::PAIRWISE_METHODS;
use super::sides::{BANDWIDTH, EXPONENT, GROUP_WEIGHTS, GROUPED, KERNEL, METRIC, of_variables, response};
use crate::prelude::*;

const PAIRWISE: Flag<bool> = Flag::switch("pairwise", "Also tests each two groups on their rows alone");
const EACH_PAIR: &[&dyn Flags] = &[&PAIRWISE, &ADJUST.help("The adjustment of the pairs' p-values [default: holm]")];
const COMMENSURATE: Flag<Commensuration> = Flag::choice(
    "commensurate",
    "Puts the responses on one scale: each by its own spread, or by Mahalanobis's distance",
    Commensuration::WORDS,
)
.default("none");
const ALIGN: Flag<bool> = Flag::switch("align", "First subtracts from each response its median in the block");
const ENERGY_VARIANT: Flag<EnergyVariant> = Flag::choice(
    "variant",
    "The sum of the two-sample statistics, or the F ratio of distance components",
    EnergyVariant::WORDS,
)
.default("pairwise");

pub(super) const PERMANOVA: Procedure = Procedure {
    name: "permanova",
    aliases: &["adonis", "adonis2"],
    summary: "Analysis of variance on distances",
    about: "Splits the squared distances into sums of squares between and within groups, and tests their F ratio. \
            --block restricts the permutations and removes no term.",
    flags: &[&GROUPED, &EACH_PAIR],
    methods: PAIRWISE_METHODS,
    repeats: Repeats::SUBGROUPS.unless(&[PAIRWISE.name]),
    example: "fixtures/data/meadow.csv --y sedge:clover --group grazing --metric bray-curtis --pairwise",
    peers: Peers {
        r: "vegan::adonis2(y ~ group, method = \"bray\")",
        python: "skbio.stats.distance.permanova(distances, group)",
        differences: "The default metric is Euclidean, where vegan's is Bray-Curtis. A small design is counted \
                      exactly.",
    },
    run: |call| {
        let (distances, data) = response(call)?;
        let groups = data.grouping(GROUP)?;
        let blocks = data.given(BLOCK, Call::grouping)?;
        let test = Permanova::new(&distances, &groups).with(blocks.as_ref(), Permanova::blocks);
        answer(test.pairwise(pairwise(call)?).test(&call.inference()?))
    },
};

pub(super) const ANOSIM: Procedure = Procedure {
    name: "anosim",
    aliases: &[],
    summary: "Analysis of similarities, on ranked distances",
    about: "R compares the mean rank of the distances between groups with that within groups. It is 1 when every \
            distance within a group is smaller than any between groups.",
    flags: &[&GROUPED, &EACH_PAIR],
    methods: PAIRWISE_METHODS,
    repeats: Repeats::SUBGROUPS.unless(&[PAIRWISE.name]),
    example: "fixtures/data/meadow.csv --y sedge:clover --group grazing --metric bray-curtis",
    peers: Peers {
        r: "vegan::anosim(y, group, distance = \"euclidean\")",
        python: "skbio.stats.distance.anosim(distances, group)",
        differences: "The default metric is Euclidean, where vegan's is Bray-Curtis. Equal distances of decimal data \
                      stay tied, where rounding can part them in both and change R.",
    },
    run: |call| {
        let (distances, data) = response(call)?;
        let groups = data.grouping(GROUP)?;
        let blocks = data.given(BLOCK, Call::grouping)?;
        let test = Anosim::new(&distances, &groups).with(blocks.as_ref(), Anosim::blocks);
        answer(test.pairwise(pairwise(call)?).test(&call.inference()?))
    },
};

pub(super) const ENERGY: Procedure = Procedure {
    name: "energy",
    aliases: &["eqdist"],
    summary: "Energy test of equal distributions",
    about: "Responds to any difference between the groups' distributions, in any number of variables. A row has the \
            energy distance of two groups. With --kernel gaussian it is the maximum mean discrepancy (MMD) test.",
    flags: &[&GROUPED, &ENERGY_VARIANT, &EXPONENT, &KERNEL, &BANDWIDTH],
    methods: PAIRWISE_METHODS,
    repeats: Repeats::SUBGROUPS,
    example: "fixtures/data/meadow.csv --y moisture,ph --group grazing",
    peers: Peers {
        r: "energy::eqdist.etest(y, sizes, R = 9999)",
        python: "dcor.homogeneity.energy_test(a, b, num_resamples=9999)",
        differences: "The statistics are those of R's eqdist.e and disco, and a small design is counted exactly.",
    },
    run: |call| {
        let (distances, data) = response(call)?;
        let groups = data.grouping(GROUP)?;
        let blocks = data.given(BLOCK, Call::grouping)?;
        let test = Energy::new(&distances, &groups)
            .variant(call.get(ENERGY_VARIANT)?)
            .with(call.optional(EXPONENT)?, Energy::exponent)
            .with(call.optional(KERNEL)?, Energy::kernel)
            .with(call.optional(BANDWIDTH)?, Energy::bandwidth)
            .with(blocks.as_ref(), Energy::blocks);
        answer(test.test(&call.inference()?))
    },
};

pub(super) const MRPP: Procedure = Procedure {
    name: "mrpp",
    aliases: &[],
    summary: "Multi-response permutation procedure",
    about: "Delta is a weighted mean of the distances within groups, and a small one speaks against the null \
            hypothesis. R = 1 - delta/mean is the chance-corrected agreement. A response of text becomes a column of 0 \
            and 1 for each label.",
    flags: &[
        &GROUPED,
        &EXPONENT,
        &GROUP_WEIGHTS,
        &COMMENSURATE,
        &COVARIATES.help("Replaces the responses by their LAD residuals on these columns"),
        &EACH_PAIR,
    ],
    methods: PAIRWISE_METHODS,
    repeats: Repeats::SUBGROUPS.unless(&[PAIRWISE.name]),
    example: "fixtures/data/meadow.csv --y moisture,ph --group grazing --commensurate euclidean",
    peers: Peers {
        r: "vegan::mrpp(y, group)",
        python: "",
        differences: "R is vegan's A, and its weight.type 1, 2 and 3 are size, df and pairs. vegan only resamples.",
    },
    run: |call| {
        let (distances, data) = mixed_response(call)?;
        let groups = data.grouping(GROUP)?;
        let blocks = data.given(BLOCK, Call::grouping)?;
        let test = Mrpp::new(&distances, &groups)
            .group_weights(call.get(GROUP_WEIGHTS)?)
            .commensurate(call.get(COMMENSURATE)?)
            .with(call.optional(EXPONENT)?, Mrpp::exponent)
            .with(blocks.as_ref(), Mrpp::blocks);
        answer(test.pairwise(pairwise(call)?).test(&call.inference()?))
    },
};

pub(super) const MRBP: Procedure = Procedure {
    name: "mrbp",
    aliases: &[],
    summary: "Multi-response permutation procedure for complete blocks",
    about: "Delta is the mean distance between the rows of one treatment in two blocks. Each block needs one row of \
            each treatment. Use --align where blocks differ in level. With raters as blocks and the rated objects as \
            treatments, R measures their agreement.",
    flags: &[
        &GROUPED,
        &GROUP.help("The treatment of each row"),
        &BLOCK.help("The block of each row"),
        &EXPONENT,
        &COMMENSURATE,
        &ALIGN,
        &GROUP_WEIGHTS.help("Has no effect, as the treatments are equally frequent"),
    ],
    methods: PAIRWISE_METHODS,
    repeats: Repeats::SUBGROUPS,
    example: "fixtures/data/meadow.csv --y sedge:clover --group grazing --block field --align",
    peers: Peers {
        r: "",
        python: "",
        differences: "With one response and --exponent 2 it is the permutation F test in blocks.",
    },
    run: |call| {
        let (distances, data) =
            if call.has(DISTANCES) { response(call) } else { mixed_response(&call.complete_blocks()?) }?;
        let treatments = data.grouping(GROUP)?;
        let blocks = data.grouping(BLOCK)?;
        call.get(GROUP_WEIGHTS)?;
        let test = Mrbp::new(&distances, &treatments, &blocks)
            .commensurate(call.get(COMMENSURATE)?)
            .align(call.get(ALIGN)?)
            .with(call.optional(EXPONENT)?, Mrbp::exponent);
        answer(test.test(&call.inference()?))
    },
};

fn pairwise(call: &Call) -> Result<bool> {
    if call.has(ADJUST) && !call.has(PAIRWISE) {
        return Err(Error::setting(ADJUST.name, "applies only with --pairwise"));
    }
    call.get(PAIRWISE)
}

/// As [`response`], where `--y` may mix numbers and text, and may have covariates.
fn mixed_response<'a>(call: &Call<'a>) -> Result<(Distances<'static>, Call<'a>)> {
    if call.has(DISTANCES) || call.get(METRIC)? == Metric::Hamming {
        return response(call);
    }
    let mut variables = call.variables_with_indicators(Y)?;
    if let Some(covariates) = call.given(COVARIATES, Call::predictors)? {
        let fit =
            Lad::new(&covariates, &variables).fit(&Inference::default().method(Method::None).limits(call.limits()))?;
        let residuals: Vec<&[f64]> = fit.details().fits.iter().map(Fit::residuals).collect();
        variables = Variables::from_columns(&residuals)?.named(variables.names())?;
        call.warn("the residuals of the covariates are permuted, so the test is only approximately valid");
    }
    Ok((of_variables(call, &variables, call.get(METRIC)?)?, call.clone()))
}
