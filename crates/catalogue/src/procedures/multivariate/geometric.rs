use permstat::multivariate::{
    BivariateLocation, BivariateLocationVariant, DataDepth, Depth, DepthScale, DepthScaleVariant,
};
use permstat::null::Method;

use crate::prelude::*;

const COORDINATES: Role = Y.several().help("The coordinates");

const SCORES: Flag<BivariateLocationVariant> = Flag::choice(
    "variant",
    "Scores on a circle, or the ranks of the points above the centre",
    BivariateLocationVariant::WORDS,
)
.default("mardia");

pub(super) const BIVARIATE_LOCATION: Procedure = Procedure {
    name: "bivariate-location",
    aliases: &["mardia"],
    summary: "Two-sample test of location in the plane, on angles",
    about: "Ranks the points by their angle about the pooled mean, and tests whether the two groups lie in different \
            directions. A point at the mean is left out.",
    flags: &[&COORDINATES.help("The two coordinates"), &GROUP, &COUNT, &SCORES],
    methods: &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Saddlepoint, Method::Splitting],
    repeats: Repeats::SUBGROUPS,
    example: "fixtures/data/recovery.csv --y mobility,strength --group arm",
    peers: Peers::NONE,
    run: |call| {
        let points = call.variables(Y)?;
        let groups = call.grouping(GROUP)?;
        answer(BivariateLocation::new(&points, &groups).variant(call.get(SCORES)?).test(&call.inference()?))
    },
};

const DEPTH: Flag<Depth> = Flag::choice("depth", "The measure of depth", Depth::WORDS).default("mahalanobis");

pub(super) const DATA_DEPTH: Procedure = Procedure {
    name: "data-depth",
    aliases: &["tukey-depth"],
    summary: "How central each point is; DD-plot and scale curve",
    about: "Gives each row its depth among all rows, and with --group in each group, which are the coordinates of a \
            DD-plot. In the plane, hull_area is that of the points at least as deep, which traces the scale curve.",
    flags: &[&COORDINATES, &GROUP, &DEPTH],
    methods: &[],
    repeats: Repeats::NEVER,
    example: "fixtures/data/recovery.csv --y mobility,strength --group arm --depth simplicial",
    peers: Peers {
        r: "ddalpha::depth.halfspace(y, y, exact = TRUE)",
        python: "",
        differences: "That is --depth halfspace. ddalpha compares within a fixed tolerance, so data on a tiny scale \
                      all get depth 1; here the units change nothing.",
    },
    run: |call| {
        let points = call.variables(Y)?;
        let groups = call.given(GROUP, Call::grouping)?;
        answer(
            DataDepth::new(&points)
                .depth(call.get(DEPTH)?)
                .with(groups.as_ref(), DataDepth::groups)
                .estimate(&call.inference()?),
        )
    },
};

const SCALE_STATISTIC: Flag<DepthScaleVariant> = Flag::choice(
    "variant",
    "The gap between the groups' sums of depths, their least, ranks of the pooled depths, or the normal-theory ratio",
    DepthScaleVariant::WORDS,
)
.default("gap");

const CENTER: Flag<bool> = Flag::choice(
    "center",
    "Whether each group is first centred on its deepest point",
    &[("none", false), ("deepest", true)],
)
.default("none");

pub(super) const DEPTH_SCALE: Procedure = Procedure {
    name: "depth-scale",
    aliases: &[],
    summary: "Test of equal spread in several dimensions, by depth",
    about: "Assumes that the groups have a common centre. With two groups, greater means that the second is more spread \
            out. Only the variants rank and f-product have an asymptotic method.",
    flags: &[&COORDINATES, &GROUP, &COUNT, &DEPTH, &SCALE_STATISTIC, &CENTER, &SIDES],
    methods: &[Method::Exact, Method::Resample, Method::Asymptotic, Method::Saddlepoint, Method::Splitting],
    repeats: Repeats::SUBGROUPS,
    example: "fixtures/data/recovery.csv --y mobility,strength --group arm --center deepest",
    peers: Peers::NONE,
    run: |call| {
        let points = call.variables(Y)?;
        let groups = call.grouping(GROUP)?;
        let test = DepthScale::new(&points, &groups).depth(call.get(DEPTH)?).variant(call.get(SCALE_STATISTIC)?);
        answer(test.center(call.get(CENTER)?).test(&call.inference()?))
    },
};
