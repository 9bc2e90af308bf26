//! Labels are matched by what they say: never by position, and a number however it is spelt.

use serde_json::json;

use crate::{Folder, assert_near, gist};

const RATINGS: &str = "a,low,mid,high\nlow,8,2,0\nmid,1,7,3\nhigh,0,2,6\n";
const TWO: &str = "two-sample data --y y --group g";

#[test]
fn the_sides_of_a_table_of_ratings_are_matched_by_label() {
    for call in ["cohen-kappa data --table", "scott-pi data --table"] {
        let result = |table: &str| gist(&Folder::with(table).quietly(call));
        assert_eq!(result("a,high,Low,mid\nlow,0,8,2\nmid,3,1,7\nhigh,6,0,2\n"), result(RATINGS));
        assert_eq!(result("a,B high,B low,B mid\nA low,0,8,2\nA mid,3,1,7\nA high,6,0,2\n"), result(RATINGS));
        assert_eq!(result("a,3.0,1.0,2.0\n1,0,8,2\n2,3,1,7\n3,6,0,2\n"), result(RATINGS));
        assert_eq!(result("a,x,z\nx,8,1\ny,1,2\nz,0,6\n"), result("a,x,y,z\nx,8,0,1\ny,1,0,2\nz,0,0,6\n"));
        let unrelated = RATINGS.replacen("low,mid,high", "p,q,r", 1);
        assert_eq!(gist(&Folder::with(unrelated).notes(call, "by position")), result(RATINGS));
    }
    Folder::with("a,A,B,D\nA,8,1,1\nB,1,7,1\nC,0,1,6\n").warns("cohen-kappa data --table", "only its columns 'D'");

    let mcnemar = |table: &str| Folder::with(table).quietly("mcnemar data --table")["details"].clone();
    assert_eq!(mcnemar("before,pass,fail\nfail,12,5\npass,20,2\n"), json!({"b": 12, "c": 2}));
    assert_eq!(mcnemar("before,pass\nfail,12\npass,20\n"), json!({"b": 12, "c": 0}));
}

#[test]
fn a_category_that_one_side_lacks_takes_its_place_in_the_order() {
    let call = "cohen-kappa data --table --weights linear";
    let full = Folder::with("a,low,mid,high\nlow,8,2,0\nmid,0,0,0\nhigh,0,2,6\n").quietly(call);
    assert_eq!(Folder::with("a,low,mid,high\nlow,8,2,0\nhigh,0,2,6\n").quietly(call), full);
    let shuffled = Folder::with("a,low,mid,high\nmid,1,7,3\nlow,8,2,0\nhigh,0,2,6\n");
    shuffled.warns(call, "first appearance as 'mid', 'low', 'high'");
    assert_eq!(shuffled.quietly(&format!("{call} --order low,mid,high")), Folder::with(RATINGS).quietly(call));
}

#[test]
fn a_number_is_one_label_however_it_is_spelt() {
    let call = "dunn data --y y --group g";
    let clean = Folder::with("y,g\n1,1\n2,1\n3,2\n5,2\n4,3\n9,3\n");
    let untidy = Folder::with("y,g\n1,1.0\n2,1\n3,2\n5,+2\n4,3\n9,3.00\n");
    for flags in ["", "--control 2.0", "--order 3.0,1,2.0"] {
        assert_eq!(
            untidy.quietly(&format!("{call} {flags}")),
            clean.quietly(&format!("{call} {flags}").replace(".0", ""))
        );
    }
    let floats = Folder::with("y,g\n1,1.0\n2,1.0\n3,2.0\n5,2.0\n4,3.0\n9,3.0\n");
    assert_eq!(floats.json(&format!("{call} --control 2"))["rows"][0]["label"], "1.0 vs 2.0");
    let peak = "mack-wolfe data --y y --group g --peak 2";
    assert_eq!(gist(&floats.json(peak)), gist(&clean.json(peak)));

    assert_eq!(
        Folder::with("a,b\n1.5,1.50\n2,02\n1.5,1.50\n").quietly("cohen-kappa data --raters a,b")["statistic"],
        1.0
    );
    let members = "id,g\n1.0,x\n2.0,x\n3.0,y\n4.0,y\n";
    let matrix = Folder::with("id,1,2,3,4\n1,0\n2,1,0\n3,4,3,0\n4,5,6,2,0\n").and("members", members);
    assert_eq!(matrix.quietly("permanova data --distances --data members --group g")["n"], 4);
}

#[test]
fn raters_who_code_in_other_ways_are_matched_or_named() {
    let call = "cohen-kappa data --raters a,b";
    let with =
        |yes: &str, no: &str| Folder::with("a,b\nY,1\nN,0\nY,1\nN,1\nN,0\nY,1\n".replace('Y', yes).replace('N', no));
    assert_eq!(gist(&with("TRUE", "False").quietly(call)), gist(&with("1", "0").quietly(call)));
    with("yes", "no").warns(call, "no label in common");
}

#[test]
fn identifiers_stay_apart() {
    for [one, other] in [["01", "1"], ["1.1", "1.10"], ["1E3", "1000"]] {
        let folder = Folder::with(format!("y,g\n1,{one}\n2,{one}\n3,{other}\n5,{other}\n"));
        let order = format!("--order {other},{one}");
        assert_eq!(folder.warns(&format!("{TWO} {order}"), "look alike")["statistic"], 2.5);
    }
    let long = Folder::with("y,g\n1,10000000000000000001\n2,10000000000000000002\n");
    assert_eq!(long.quietly(TWO)["n"], 2);
}

#[test]
fn a_missing_code_is_a_number_too() {
    for (text, code) in [("y,g\n-999.0,a", "-999"), ("y,g\n-999,a", "-999.0"), ("y;g\n-999,0;a", "-999")] {
        let delimiter = &text[1..2];
        let folder = Folder::with(format!("{text}\n1{delimiter}a\n3{delimiter}b\n"));
        let call = format!("{TWO} --missing {code}");
        assert_eq!(folder.quietly(&call)["statistic"], -2.0);
        assert!(!folder.run(&call).err.contains("matches no cell"));
    }
    Folder::with("y,g,other\n1,a,-99\n2,b,-99\n").notes(&format!("{TWO} --missing -99"), "'-99' matches no cell");
    assert_eq!(Folder::with("y,g\n1,099\n2,b\n").json(&format!("{TWO} --missing 99"))["n"], 2);
    assert_eq!(Folder::with("y,g\n1,00\n0,a\n2,b\n").json(&format!("{TWO} --missing 00"))["n"], 2);
}

#[test]
fn advice_never_loses_data() {
    let advises_missing = |text: &str, call: &str| {
        let run = Folder::with(text).run(call);
        assert_eq!(run.status, 1, "{text}");
        run.err.contains("--missing")
    };
    assert!(advises_missing("y,g\n1,a\nn.d.,a\n3,b\n4,b\n", TWO));
    assert!(advises_missing("y,g\n.,a\n.,a\n3,b\n4,b\n", TWO));
    assert!(!advises_missing("y,g\nSome,a\nNone,a\nSome,b\nMarked,b\n", TWO));
    assert!(!advises_missing("y,g\nSome,a\nSome,a\n3,b\n4,b\n", TWO));
    assert!(!advises_missing("y,g\nnone,a\n2,a\n3,none\n4,none\n", TWO));
    assert!(!advises_missing("g,x,y,z\na,1,few,3\nb,4,5,6\n", "chi-square data --table"));

    let misspelt = Folder::with("y,g\n1,Drug\n2,drug\n3,placebo\n").run(TWO).err;
    assert!(misspelt.contains("spell the labels") && !misspelt.contains("--where"), "{misspelt}");
}

#[test]
fn one_and_true_are_the_positive_class() {
    let counts = "truth,test,n\n0,0,80\n0,1,20\n1,0,1\n1,1,19\n";
    let call = "kraemer-kappa data --x truth --y test --count n --weight 1";
    let logical = counts.replace("\n0,", "\nFALSE,").replace("\n1,", "\nTRUE,");
    for (text, call, positive) in [
        (counts, call, "1"),
        (&logical, call, "TRUE"),
        ("truth,0,1\n0,80,20\n1,1,19\n", "kraemer-kappa data --table --weight 1", "1"),
    ] {
        let folder = Folder::with(text);
        assert_near(&folder.quietly(call)["statistic"], 25.0 / 27.0, 1e-12);
        assert!(folder.run(call).out.contains(&format!("positive_state = {positive}, positive_result = 1")));
    }
    assert_eq!(Folder::with(counts).json(&format!("{call} --order 0,1"))["details"]["positive_state"], "0");
    let words = Folder::with("truth,test,n\nill,well,1\nill,ill,19\nwell,well,80\nwell,ill,20\n");
    assert_near(&words.warns(call, "first appearance")["statistic"], 25.0 / 27.0, 1e-12);
}

#[test]
fn cochran_q_takes_any_two_labels() {
    let call = "cochran-q data --raters a:c";
    let coded = |yes: &str, no: &str| "a,b,c\nY,N,N\nY,Y,N\nY,N,N\nN,N,N\nY,Y,Y\n".replace('Y', yes).replace('N', no);
    let expected = Folder::with(coded("1", "0")).quietly(call);
    for [yes, no] in [["yes", "no"], ["2", "1"], ["+", "-"]] {
        assert_eq!(Folder::with(coded(yes, no)).quietly(call), expected);
    }
    Folder::with(coded("yes", "no") + "yes,no,maybe\n").refuses(call, 1, &["two labels", "'maybe'"]);
}

#[test]
fn amounts_are_not_categories() {
    let with = |cells: [&str; 3]| {
        let rows = (0..6).map(|row| format!("{},{},{},{}\n", cells[row % 3], row * row, row % 2, row / 2));
        Folder::with(format!("x,y,g,b\n{}", rows.collect::<String>()))
    };
    for call in ["mrpp data --y x --group g", "mrbp data --y x --group g --block b", "ols data --x x --y y"] {
        for cells in [
            ["11%", "12%", "15%"],
            ["12 kg", "900 g", "2 kg"],
            ["$5", "$7", "$9"],
            ["5mg", "7mg", "9 g"],
            ["12 mm Hg", "13 mm Hg", "14 mm Hg"],
        ] {
            with(cells).refuses(call, 1, &["line 2", "not a plain number", "--order"]);
        }
        with(["1/2/2024", "1/3/2024", "1/4/2024"]).refuses(call, 1, &["year-month-day"]);
        for cells in [
            ["1st", "2nd", "3rd"],
            ["18-25", "26-40", "41-65"],
            ["1A", "2A", "3A"],
            ["1. low", "2. mid", "3 = high"],
            ["<65", "≥65", "≥80"],
            ["2009-10", "2010-11", "2011-12"],
        ] {
            assert_eq!(gist(&with(cells).json(call)), gist(&with(["a", "b", "c"]).json(call)), "{cells:?}");
        }
    }
    let fit = with(["5mg", "7mg", "9mg"]).json("ols data --x x --y y --order 9mg,5mg,7mg");
    assert_near(&fit["rows"][1]["estimate"], -10.0, 1e-12);

    let batches = with(["2024-01-01", "2024-01-02", "2024-03-01"]);
    batches.warns("ols data --x x --y y", "list them in --order");
    let listed = batches.quietly("ols data --x x --y y --order 2024-01-01,2024-01-02,2024-03-01");
    assert_eq!(gist(&listed), gist(&with(["a", "b", "c"]).json("ols data --x x --y y")));
}

#[test]
fn dates_are_days() {
    let with = |cells: [&str; 4]| {
        Folder::with(format!(
            "x,y\n{}",
            cells.iter().zip([1, 2, 4, 3]).map(|(x, y)| format!("{x},{y}\n")).collect::<String>()
        ))
    };
    for call in ["pearson data --x x --y y", "ols data --x x --y y", "mann-kendall data --x x --y y"] {
        let days = with(["19782", "19783", "19783.5", "19723"]).quietly(call);
        let dates = with(["2024-02-29", "2024-03-01", "2024-03-01T12:00", "2024-01-01 00:00:00"]);
        assert_eq!(dates.notes(call, "days since 1970-01-01"), days);
        with(["29/02/2024", "01/03/2024", "02/03/2024", "01/01/2024"]).refuses(call, 1, &["'29/02/2024'", "ISO 8601"]);
        with(["1.25", "2024-05-01", "3", "4"]).refuses(call, 1, &["line 3", "date", "among numbers"]);
        with(["2024-05-01", "2024-05-02", "2024-05-03T10:00Z", "2024-05-04"]).refuses(call, 1, &["line 4"]);
    }
    let counted = Folder::with("x,y,n\n2024-03-01,2,9\n2024-01-01,1,9\n2024-03-01,1,2\n");
    assert!(counted.json("kendall-tau data --x x --y y --count n")["statistic"].as_f64() > Some(0.0));
    Folder::with("y,g,n\n1,a,1970-01-03\n2,b,1970-01-04\n").refuses(&format!("{TWO} --count n"), 1, &["not a count"]);
}

#[test]
fn equal_spans_of_time_tie() {
    let spans = [(1, 2), (5, 6), (9, 8), (11, 13), (17, 16), (20, 23)];
    let with = |spelt: fn(u32) -> String| {
        let rows: String = spans.iter().map(|&(start, end)| format!("{},{}\n", spelt(start), spelt(end))).collect();
        gist(&Folder::with(format!("y,x\n{rows}")).json("wilcoxon-signed-rank data --x x --y y"))
    };
    assert_eq!(with(|hour| format!("2024-03-01 {hour:02}:10")), with(|hour| hour.to_string()));
    for other in ["3", "2024-01-01T09:00+02:00"] {
        Folder::with(format!("x,y\n2024-01-01 10:00,{other}\n")).refuses(
            "one-sample data --x x --y y",
            1,
            &["no differences"],
        );
    }
}

#[test]
fn labels_in_flags_are_tidied_as_in_files() {
    let folder = Folder::with("y,g\n1,café\n2,café\n3,thé vert\n5,thé vert\n9,né\n");
    let call =
        "dunn data --y y --group g --control 'thé vert' --order 'thé vert,café' --missing né --where 'g=café,thé vert'";
    assert_eq!(folder.json(&call.replace('é', "e\u{301}").replace(" vert", "\u{A0}vert")), folder.json(call));
}
