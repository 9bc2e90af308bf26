//! Data on which a plain answer would be wrong or misread: the value that is right, or the warning that is due.

use permstat_cli::Captured;
use serde_json::Value;

use crate::Folder;

/// Runs a command line, in which the file `data` has these `contents`.
fn run(line: &str, contents: &str) -> Captured {
    Folder::with(contents).run(&format!("{line} --json"))
}

#[track_caller]
fn json(line: &str, contents: &str) -> Value {
    Folder::with(contents).json(line)
}

#[track_caller]
fn warns(line: &str, contents: &str, part: &str) -> bool {
    json(line, contents)["warnings"].to_string().contains(part)
}

#[track_caller]
fn assert_near(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() - expected).abs() <= 1e-8 * expected.abs(), "{found} against {expected}");
}

/// A file with this `header` and a line for each of `n` rows.
fn file(header: &str, n: i32, line: impl Fn(i32) -> String) -> String {
    (0..n).fold(format!("{header}\n"), |text, row| text + &line(row) + "\n")
}

#[test]
fn npc_compares_groups_after_uneven_blocks_as_anova_does() {
    let two = "y,g,b\n1,a,1\n3,a,1\n2,a,1\n5,b,1\n11,a,2\n13,b,2\n16,b,2\n13,b,2\n";
    let three = format!("{two}4,c,1\n7,c,1\n19,c,2\n");
    for (data, power) in [(two, 2), (&three, 1)] {
        let anova = json("anova data --y y --group g --block b --method exact", data);
        let row = &json("npc data --y y --group g --block b --method exact", data)["rows"][0];
        assert_near(&anova["statistic"], row["statistic"].as_f64().unwrap().powi(power));
        assert_eq!(anova["p_value"], row["p_value"]);
    }
    // Both blocks have a difference of 3.
    assert_near(&json("npc data --y y --group g --block b --partial difference", two)["rows"][0]["statistic"], -3.0);
}

#[test]
fn a_shape_that_collapses_is_refused() {
    for data in ["a,b\n0,1\n1,1\n0,1\n1,1\n0,0\n0,1\n1,0\n1,1\n", "a,b\n0,1\n1,1\n0,1\n1,0\n1,0\n0,1\n"] {
        let run = run("hettmansperger-randles data --y a,b", data);
        assert!(run.status == 1 && run.err.contains("singular"), "{}", run.err);
    }
    let outlier =
        file("a,b", 20, |row| format!("{},{}", row * 7 % 20, if row == 0 { 10_000_000 } else { row * 3 % 19 }));
    assert_eq!(json("hettmansperger-randles data --y a,b", &outlier)["details"]["converged"], true);
}

#[test]
fn a_negative_denominator_gives_no_icc() {
    let result = json("icc data --raters a,b --variant 2k", "a,b\n1,5\n5,1\n3,4\n2,4\n");
    assert!(result["estimate"].is_null() && result["statistic"].is_null());
    assert!(result["warnings"].to_string().contains("denominator is negative"));
    assert_eq!(result["p_value"], 1.0);
}

#[test]
fn measures_that_are_defined_without_events_are_zero() {
    let table = "g,yes,no\na,0,10\nb,0,12\n";
    for (line, data) in [
        ("percentage-difference data --table --method asymptotic", table),
        ("percentage-difference data --x g --y y", "g,y\na,no\na,no\nb,no\n"),
        ("kraemer-kappa data --table --weight 0.5", table),
    ] {
        let result = json(line, data);
        assert_eq!([&result["statistic"], &result["p_value"]], [0.0, 1.0], "{line}");
    }
    assert_eq!(run("percentage-difference data --table", "g,yes,no\na,0,0\nb,3,12\n").status, 1);
}

#[test]
fn a_sample_size_beyond_counting_is_refused() {
    let run = run("power kendall --tau 1e-12 --power 0.8", "");
    assert!(run.status == 2 && run.err.contains("too close to 0"), "{}", run.err);
}

#[test]
fn tests_of_location_warn_of_a_small_group_that_is_more_spread() {
    let unequal = |ratio: i32| {
        file("y,g,n", 20, |row| match row {
            0..10 => format!("{},small,1", ratio * (2 * row - 9)),
            _ => format!("{},large,4", 2 * row - 29),
        })
    };
    let means = ["two-sample", "anova", "anova-posthoc", "npc", "permanova", "anosim", "mrpp"];
    let ranks = ["mann-whitney", "kruskal-wallis", "jonckheere", "fligner-wolfe", "nemenyi", "steel-dwass"];
    let expanded = |ratio| {
        let counted = unequal(ratio);
        let repeats = |line: &str| if line.contains("large") { 4 } else { 1 };
        counted.lines().map(|line| format!("{line}\n").repeat(repeats(line))).collect::<String>()
    };
    for name in means.into_iter().chain(ranks) {
        let line = format!("{name} data --y y --group g --method resample --resamples 99");
        assert!(warns(&line, &expanded(3), "(10 of 50 rows)"), "{name}");
        assert!(!warns(&line, &expanded(1), "spread"), "{name}");
    }
    assert!(warns("anova data --y y --group g --count n --method none", &unequal(3), "welch"));
    assert!(!warns("anova data --y y --group g --count n --method none --variant welch", &unequal(3), "spread"));
}

#[test]
fn welch_s_interval_ends_where_his_test_begins_to_reject() {
    let data = "y,g\n9.1,a\n-4.7,a\n4.3,a\n1.3,a\n-0.5,b\n-0.2,b\n-2.0,b\n3.3,b\n0.2,b\n";
    let line = "two-sample data --y y --group g --variant welch --method asymptotic";
    let result = json(&format!("{line} --confidence 0.9"), data);
    for end in ["conf_low", "conf_high"] {
        assert_near(&json(&format!("{line} --mu={}", result[end]), data)["p_value"], 0.1);
    }
}

#[test]
fn welch_s_test_of_large_groups_draws_nothing() {
    let data = file("y,g", 4000, |row| format!("{},{}", row * 37 % 101, row % 2));
    for name in ["two-sample", "anova"] {
        assert_eq!(json(&format!("{name} data --y y --group g --variant welch"), &data)["method"], "asymptotic");
    }
}

#[test]
fn nemenyi_names_other_comparisons_for_very_unequal_groups() {
    let data = |smallest: i32| file("y,g", 60, |row| format!("{row},{}", if row < smallest { 2 } else { row % 2 }));
    let line = "nemenyi data --y y --group g --method asymptotic";
    assert!(warns(line, &data(2), "dunn or steel-dwass"));
    assert!(!warns(line, &data(10), "dunn"));
}

#[test]
fn an_estimate_that_ties_hold_at_zero_is_explained() {
    let zeros = |count: i32| file("y", count + 10, |row| (row - count + 1).max(0).to_string());
    assert!(warns("wilcoxon-signed-rank data --y y", &zeros(60), "the test drops these zeros"));
    assert!(!warns("wilcoxon-signed-rank data --y y", &zeros(2), "zeros"));
    let groups = file("y,g", 60, |row| format!("{},{}", (row - 50).max(0), row / 30));
    for name in ["mann-whitney", "steel-dwass"] {
        let line = format!("{name} data --y y --group g --method asymptotic");
        assert!(warns(&line, &groups, "a median difference is 0"), "{name}");
    }
}

#[test]
fn groups_that_are_constant_within_blocks_are_explained() {
    let data = file("y,g,b", 12, |row| format!("{},{},{}", row * row % 7, row / 6, row / 3));
    let crossed = file("y,g,b", 12, |row| format!("{},{},{}", row * row % 7, row % 2, row / 3));
    for name in ["anova", "two-sample", "npc", "alvo-umbrella", "permanova", "mrpp", "anosim", "energy"] {
        let line = format!("{name} data --y y --group g --block b");
        assert!(warns(&line, &data, "g is constant within every level of b"), "{name}");
        assert!(!warns(&line, &crossed, "constant"), "{name}");
    }
}

#[test]
fn a_measurement_as_the_group_is_pointed_out() {
    let data = file("y,g,n", 12, |row| format!("{},{}.5,3", row % 5, row));
    assert!(warns("kruskal-wallis data --y y --group g --method none", &data, "12 different numbers in 12 rows"));
    assert!(run("anova data --y y --group g", &data).err.contains("if it is a measurement"));
    assert!(!warns("kruskal-wallis data --y y --group g --count n --method none", &data, "measurement"));
}

#[test]
fn ties_at_the_last_neighbour_are_pointed_out() {
    let grid = file("v,x,y", 16, |row| format!("{},{},{}", row * row % 11, row % 4, row / 4));
    let uneven = file("v,x,y", 16, |row| format!("{},{},0", row * row % 11, 1 << row));
    let line = "moran data --y v --coordinates x,y --nearest 3 --method none";
    assert!(warns(line, &grid, "order of the rows"));
    assert!(!warns(line, &uneven, "order of the rows"));
}
