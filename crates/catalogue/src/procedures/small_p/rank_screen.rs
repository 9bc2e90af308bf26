use permstat::groups::RankScreen;

use crate::prelude::*;

const CONTROL: Flag<String> = Flag::label("control", "The group with which each other is compared [default: the rest]");

pub(super) const RANK_SCREEN: Procedure = Procedure {
    name: "rank-screen",
    aliases: &[],
    summary: "Mann-Whitney tests of every feature of a matrix, for each group",
    about: "Tests each row of FILE, a matrix of features by samples, between the groups in --data: the first against the \
            second, each of more against the rest, or each against --control. FILE is a table, which is streamed, or \
            Matrix Market. The statistic is W for the group named first, and the estimate the area under the ROC curve. \
            auto is within 10% of the exact p-value, however small that is; asymptotic can be wrong by many powers of \
            ten for a sparse feature.",
    flags: &[
        &DATA.help(
            "A row per sample, labelled as the columns of FILE; for Matrix Market as in --samples, or else in order",
        ),
        &GROUP.help("The group of each sample"),
        &FEATURES,
        &SAMPLES,
        &CONTROL,
        &ALTERNATIVE.help("The alternative; greater is higher in the group named first [default: two-sided]"),
        &ADJUST.help("Adjusts the p-values within each comparison [default: bh]"),
    ],
    methods: &[Method::Exact, Method::Asymptotic],
    repeats: Repeats::NEVER,
    example: "fixtures/data/markers.csv --data fixtures/data/cells.csv --group type",
    peers: Peers {
        r: "presto::wilcoxauc(x, type)",
        python: "scanpy.tl.rank_genes_groups(cells, \"type\", method=\"wilcoxon\", tie_correct=True)",
        differences: "Those have only the normal law, which is --method asymptotic.",
    },
    run: |call| {
        let inference = call.inference()?;
        let matrix = call.screened()?;
        let grouping = matrix.samples.grouping(GROUP)?;
        let control = call.label_among(CONTROL, grouping.labels())?;
        let screen = RankScreen::from_grouping(&grouping).with(control.as_deref(), RankScreen::control);
        let mut stream = screen.stream(&inference)?;
        matrix.feed(&mut stream)?;
        answer(stream.finish())
    },
};
