//! A damaged file gives a result or a message, and never a panic.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::Folder;
use crate::reading::{CALL, CLEAN, gzipped, workbook};

const SPLINTERS: &[&str] = &[
    "",
    ",",
    ";",
    "\t",
    " ",
    "\n",
    "\r",
    "\"",
    "\"\"",
    ".",
    "-",
    "0",
    "9999999999999999999",
    "e308",
    "NA",
    "\0",
    "é",
    "\u{FEFF}",
    "#",
    "Total",
    "sep=",
    "\u{1b}",
];

fn samples() -> Vec<(Vec<u8>, &'static str)> {
    vec![
        (CLEAN.into(), CALL),
        (gzipped(CLEAN.as_bytes()), CALL),
        (workbook(), CALL),
        ("a;b;c\n1,5;2;3\n4;5;\n6;;\n".into(), "kruskal-wallis data --columns a:c"),
        ("x y\n1 2.5\n3 1\n4 4\n".into(), "wilcoxon-signed-rank data --x x --y y"),
        (",a,b,Total\nx,1,2,3\ny,4,5,9\n".into(), "chi-square data --table --method asymptotic"),
        ("id,a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n".into(), "mantel data --distances --y-distances data"),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(11), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_mutation_panics(
        (mut bytes, call) in select(samples()),
        edits in prop::collection::vec((any::<Index>(), 0..4usize, select(SPLINTERS), prop::option::weighted(0.2, any::<u8>())), 1..6),
    ) {
        for (place, removed, splinter, byte) in edits {
            let start = place.index(bytes.len() + 1);
            bytes.splice(start..bytes.len().min(start + removed), splinter.bytes().chain(byte));
        }
        let run = Folder::with(bytes).run(&format!("{call} --threads 1"));
        prop_assert_eq!(run.status == 0, !run.out.is_empty());
        prop_assert_eq!(run.status != 0, run.err.lines().any(|line| line.starts_with("error: ")));
        let is_control = |character: char| character.is_control() && character != '\n';
        prop_assert!(!(run.out + &run.err).contains(is_control));
    }
}
