//! Counts that are too large to list.

use crate::Folder;

/// Three groups on four values, whose counts are near `scale` times those of independence.
fn counted(scale: u64) -> Folder {
    let root = scale.isqrt();
    let line = |cell: u64| {
        let (group, value) = (cell / 4, cell % 4);
        let count = scale * (1 + group) * (4 - value) + root * (cell * cell % 7);
        format!("{},{group},{count}\n", [0.1, 0.4, 0.5, 2.25][value as usize])
    };
    Folder::with(format!("y,g,n\n{}9,1,0\nNA,1,5\n", (0..12).map(line).collect::<String>()))
}

#[test]
fn a_billion_observations_are_not_listed() {
    let folder = counted(20_000_000);
    for call in [
        "mann-whitney --group g --where g!=1",
        "two-sample --group g --where g!=1",
        "kruskal-wallis --group g",
        "pearson --x g",
        "spearman --x g",
        "hoeffding --x g --where g=0,1 --where y!=0.1",
        "kendall-tau --x g",
        "chi-square --x g --where y!=9",
    ] {
        let result = folder.json(&format!("{call} data --y y --count n --max-memory 50M"));
        assert!(result["n"].as_u64() > Some(300_000_000) && result["p_value"].as_f64() > Some(1e-6), "{result}");
    }
    folder.refuses("anova data --y y --group g --count n", 1, &["needs each observation singly"]);
}

#[test]
fn hoeffding_s_statistic_of_a_table_is_that_of_its_rows() {
    let cells = [(1, 1, 4), (1, 3, 2), (2, 1, 1), (2, 2, 5), (3, 2, 2), (3, 3, 6)];
    let table: String = cells.iter().map(|(x, y, count)| format!("{x},{y},{count}\n")).collect();
    let rows: String = cells.iter().map(|&(x, y, count)| format!("{x},{y}\n").repeat(count)).collect();
    for variant in ["d", "bkr"] {
        let call = format!("hoeffding data --x x --y y --variant {variant}");
        assert_eq!(
            Folder::with(format!("x,y,n\n{table}")).json(&format!("{call} --count n")),
            Folder::with(format!("x,y\n{rows}")).json(&call)
        );
    }
}
