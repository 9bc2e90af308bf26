use permstat::spatial::{Geary, GetisOrd, GetisOrdVariant, Moran, Transform};

use super::map::{MAP, Map};
use crate::prelude::*;

const LOCAL: Flag<bool> =
    Flag::switch("local", "Tests each location, with the others permuted; the rows join back to a map");

const TRANSFORM: Flag<Transform> = Flag::choice("transform", "How the weights are rescaled", Transform::WORDS);

const METHODS: &[Method] =
    &[Method::Exact, Method::Resample, Method::Moments, Method::Asymptotic, Method::Bound, Method::Splitting];

/// Runs an index on the call's map, after its own `$settings`.
macro_rules! run {
    ($call:ident, $index:ident, $settings:expr) => {{
        let transform = $call.optional(TRANSFORM)?;
        let map = Map::read($call, transform)?;
        let test = $index::new(&map.y, &map.weights)
            .name(&map.y.name)
            .with(map.ids.as_deref(), $index::labels)
            .with(transform, $index::transform);
        let test = $settings(test);
        let inference = $call.inference()?;
        if $call.get(LOCAL)? { answer(test.test_locally(&inference)) } else { answer(test.test(&inference)) }
    }};
}

pub(super) const MORAN: Procedure = Procedure {
    name: "moran",
    aliases: &["lisa"],
    summary: "Moran's I of spatial autocorrelation, global or local",
    about: "Clustering is greater. An island stays among the values, but has no p-value of its own. Local p-values are exact \
            where that is cheap, as it often is for counts. The bound method is not a bound, and is only for comparison.",
    flags: &[&MAP, &LOCAL, &TRANSFORM.default("row"), &SIDES, &ADJUST],
    methods: METHODS,
    repeats: Repeats::RESPONSES.unless(&[LOCAL.name]),
    example: "fixtures/data/orchard.csv --y blight --neighbors fixtures/data/orchard.gal --id tree",
    peers: Peers {
        r: "spdep::moran.test(y, w); spdep::localmoran(y, w)",
        python: "esda.Moran(y, w); esda.Moran_Local(y, w)",
        differences: "spdep's global test is one-sided by default. esda's p_sim is the smaller tail, not doubled, so it rejects \
                      about twice too often, and its local I is ours times (n - 1)/n.",
    },
    run: |call| run!(call, Moran, std::convert::identity),
};

pub(super) const GEARY: Procedure = Procedure {
    name: "geary",
    aliases: &[],
    summary: "Geary's C of spatial autocorrelation, global or local",
    about: "Built on squared differences between neighbours, so clustering makes it small and is the alternative less. Its \
            null distribution is skewed, which the asymptotic method ignores.",
    flags: &[&MAP, &LOCAL, &TRANSFORM.default("row"), &SIDES, &ADJUST],
    methods: METHODS,
    repeats: Repeats::RESPONSES.unless(&[LOCAL.name]),
    example: "fixtures/data/orchard.csv --y blight --coordinates east,north --nearest 4 --alternative less",
    peers: Peers {
        r: "spdep::geary.test(y, w); spdep::localC(y, w)",
        python: "esda.Geary(y, w)",
        differences: "spdep reverses the sign of z and is one-sided by default, and its local C is ours times (n - \
                      1)/n. esda gives the smaller tail, not doubled.",
    },
    run: |call| run!(call, Geary, std::convert::identity),
};

const STAR: Flag<GetisOrdVariant> =
    Flag::choice("variant", "With --local, whether a location is among its own neighbours", GetisOrdVariant::WORDS)
        .default("g");

pub(super) const GETIS_ORD: Procedure = Procedure {
    name: "getis-ord",
    aliases: &["hot-spots"],
    summary: "Getis and Ord's G: hot and cold spots",
    about: "For values that are not negative. A hot spot is greater. The bound method needs --local.",
    flags: &[&MAP, &LOCAL, &STAR, &TRANSFORM.default("binary"), &SIDES, &ADJUST],
    methods: METHODS,
    repeats: Repeats::RESPONSES.unless(&[LOCAL.name]),
    example: "fixtures/data/orchard.csv --y blight --coordinates east,north --within 6 --local --id tree --adjust bh",
    peers: Peers {
        r: "spdep::globalG.test(y, w); spdep::localG(y, w)",
        python: "esda.G(y, w); esda.G_Local(y, w, transform=\"B\")",
        differences: "There w has binary weights, the default here. spdep's global test is one-sided by default, and \
                      esda gives the smaller tail, not doubled. With its default row weights, esda's local z is too \
                      near 0.",
    },
    run: |call| {
        let variant = call.get(STAR)?;
        run!(call, GetisOrd, |test| GetisOrd::variant(test, variant))
    },
};
