//! The text reports, as a reader sees them.

use insta::assert_snapshot;

use crate::Folder;

const GROUPS: &str = "recovery,dose\n9.1,none\n8.4,none\n10.2,none\n7.7,none\n9.1,none\n7.7,low\n8.0,low\n6.9,low\n8.8,low\n7.2,low\n\
                      6.1,high\n7.2,high\n5.8,high\n6.6,high\nNA,high\n";
const PAIRS: &str = "before,after\n142,135\n151,149\n138,140\n160,148\n147,147\n155,146\n149,142\n133,129\n";

fn report(contents: &str, line: &str) -> String {
    let run = Folder::with(contents).run(line);
    assert_eq!(run.status, 0, "{}", run.err);
    run.out
}

#[test]
fn of_two_groups() {
    let two = &GROUPS[..GROUPS.find("6.1,high").unwrap()];
    assert_snapshot!("mann-whitney", report(two, "mann-whitney data --y recovery --group dose"));
    assert_snapshot!(
        "two-sample",
        report(two, "two-sample data --y recovery --group dose --order none,low --alternative greater")
    );
}

#[test]
fn of_pairs() {
    assert_snapshot!("wilcoxon-signed-rank", report(PAIRS, "wilcoxon-signed-rank data --x after --y before"));
    assert_snapshot!("one-sample", report(PAIRS, "one-sample data --x after --y before"));
}

#[test]
fn of_several_groups() {
    assert_snapshot!("kruskal-wallis", report(GROUPS, "kruskal-wallis data --y recovery --group dose"));
    assert_snapshot!(
        "jonckheere",
        report(GROUPS, "jonckheere data --y recovery --group dose --order none,low,high --alternative less")
    );
    assert_snapshot!("anova", report(GROUPS, "anova data --y recovery --group dose --method resample"));
}

#[test]
fn of_adjusted_p_values() {
    assert_snapshot!("p-adjust", report("test,p\npain,0.004\nsleep,0.03\nmood,NA\n", "p-adjust data --y p --id test"));
}

#[test]
fn a_p_value_of_zero_gets_a_warning() {
    Folder::with("x,y\n1,2\n2,4\n3,6\n4,8\n5,10\n").warns("pearson data --x x --y y --method asymptotic", "p = 0");
}
