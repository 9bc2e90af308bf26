//! Choosing and arranging rows: `--where`, pairs and blocks in long files, and data in two files.

use serde_json::Value;

use crate::{Folder, gist};

const TRIAL: &str = "y,g,site\n1,a,1\n2,a,2.0\n4,a,1\nn.d.,b,1\n3,c,1.0\n5,c,2\n6,c,\n9,c,1\n";
const TWO: &str = "mann-whitney data --y y --group g";
const MATRIX: &str = "id,a,b,c,d,e\na,0\nb,1.5,0\nc,4,3.5,0\nd,5,6,2,0\ne,3,2,7,8,0\n";
const SITES: &str = "site,g,ph,keep\ne,y,5,no\nd,y,7,yes\nb,x,4,yes\nc,y,6.5,yes\na,x,3,yes\nunused,x,1,no\n";

/// The result without its counts of rows, which must be these.
#[track_caller]
fn keeping(mut result: Value, kept: usize, excluded: usize) -> Value {
    let fields = result.as_object_mut().unwrap();
    assert_eq!(
        [fields.remove("kept_rows"), fields.remove("excluded_rows")],
        [Some(kept.into()), Some(excluded.into())]
    );
    result
}

#[test]
fn where_keeps_the_rows_with_some_labels_or_the_others() {
    let folder = Folder::with(TRIAL);
    let expected = Folder::with(TRIAL.replace("n.d.,b,1\n", "")).json(TWO);
    for flags in ["--where g=a,c", "--where g!=b", "--where 'G == c, a'", "--where g!=b --order a,b,c"] {
        assert_eq!(keeping(folder.notes(&format!("{TWO} {flags}"), "kept 7 of 8 rows"), 7, 1), expected);
    }
    assert!(folder.run(&format!("{TWO} --where g!=b")).out.contains("--where kept 7 of 8 rows"));
    for (condition, n) in [("site=1", 4), ("site!=1", 3), ("site!=NA", 6), ("site=2,NA", 3)] {
        assert_eq!(folder.json(&format!("{TWO} --where g!=b --where {condition}"))["n"], n, "{condition}");
    }
    assert_eq!(Folder::with("a,b,s\n1,3,x\n2,,x\n8,9,y\n").json("mann-whitney data --columns a,b --where s=x")["n"], 3);
    assert_eq!(Folder::with("p,s\n0.5,x\n0.1,y\n").json("p-adjust data --y p --where s=y")["rows"][0]["label"], "2");
    Folder::with(format!("{TRIAL}7,C,1\n")).warns(&format!("{TWO} --where g=a,c"), "'c' and 'C'");
}

#[test]
fn a_condition_that_cannot_be_meant_is_an_error() {
    let folder = Folder::with(TRIAL);
    for (flags, part) in [
        ("g=a,d", "no row has 'd' in column 'g', which has 'a', 'b', 'c'"),
        ("g!=d", "no row has 'd'"),
        ("arm=a", "no column 'arm'"),
        ("y>=3", "COLUMN=a,b"),
        ("g=a --where g=c", "keeps no row"),
    ] {
        folder.refuses(&format!("{TWO} --where {flags}"), 2, &["--where", part]);
    }
    Folder::with("g,x,y\na,1,2\nb,3,4\n").refuses("chi-square data --table --where g=a", 2, &["--where"]);
    Folder::with(MATRIX).refuses("mantel data --distances --y-distances data --where g=a", 2, &["--where", "--data"]);
}

#[test]
fn every_test_of_two_groups_names_where() {
    let rows: String =
        (0..18).map(|row| format!("{},{},{},{}\n", row * 7 % 19, row * row % 11, row % 3, row / 9)).collect();
    let folder = Folder::with(format!("y,z,g,b\n{rows}"));
    for call in [
        "mann-whitney --y y",
        "two-sample --y y",
        "fast-perm --y y",
        "van-elteren --y y --block b",
        "wilcoxon-signed-rank --y y --block b",
        "mcnemar --y b --block z",
        "point-biserial --y y",
        "rank-biserial --y y",
        "ordinal-dominance --y y",
        "partially-sequential --y y --successes 2",
        "obrien --y y,z",
        "bivariate-location --y y,z",
        "depth-scale --y y,z --variant f-product",
    ] {
        folder.refuses(&format!("{call} data --group g"), 1, &["'0', '1', '2'", "--where 'g=A,B'"]);
    }
    folder.refuses("odds-ratio data --x g --y b", 1, &["--where"]);
}

#[test]
fn where_reaches_matrices_through_data() {
    let whole = Folder::with(MATRIX).and("sites", SITES);
    let part = Folder::with(MATRIX.replace(",e\n", "\n").replace("e,3,2,7,8,0\n", "")).and("sites", SITES);
    for call in ["permanova data --distances --data sites --group g", "mantel data --distances --data sites --y ph"] {
        assert_eq!(keeping(whole.json(&format!("{call} --where keep=yes")), 4, 1), part.json(call));
    }
    let call = "mantel data --distances --y-distances data";
    assert_eq!(keeping(whole.json(&format!("{call} --data sites --where site!=e")), 4, 1), part.json(call));

    let whole = Folder::with("gene,a,e,b,c,d\none,1,9,3,2,5\ntwo,4,0,4,1,0\n").and("sites", SITES);
    let part = Folder::with("gene,a,b,c,d\none,1,3,2,5\ntwo,4,4,1,0\n").and("sites", SITES);
    for call in ["mcc data --data sites --y ph", "dcor-screen data --data sites --y ph"] {
        assert_eq!(keeping(whole.json(&format!("{call} --where keep=yes")), 4, 1), part.json(call));
    }
}

#[test]
fn paired_tests_take_long_files() {
    let wide = Folder::with("pre,post\n1.5,1\n4,2.5\n3,3.25\n8,5\n7,NA\n");
    let long =
        "y,t,id\n4,pre,s2\n1,post,s1\n5,post,s4\n1.5,pre,s1\n3.25,post,s3\n3,pre,s3\n2.5,post,s2\n8,pre,s4\n7,pre,s5\n";
    for procedure in ["wilcoxon-signed-rank", "one-sample"] {
        let mut expected = wide.quietly(&format!("{procedure} data --x pre --y post"));
        let call = format!("{procedure} data --y y --group t --block id");
        assert_eq!(Folder::with(long).warns(&call, "id 's5' lacks a treatment"), expected);
        assert!(Folder::with(long).json(&format!("{call} --order post,pre"))["estimate"].as_f64() < Some(0.0));
        expected["dropped_rows"] = 2.into();
        assert_eq!(Folder::with(format!("{long}NA,post,s5\n")).quietly(&call), expected);
        let gap_first =
            Folder::with(long.replace("id\n", "id\nNA,pre,s0\n1,post,s0\n").replace("4,pre,s2\n", "") + "4,pre,s2\n");
        assert_eq!(gap_first.json(&call)["estimate"], expected["estimate"]);
        assert_eq!(wide.quietly(&format!("{procedure} data --columns pre,post --block pre"))["n"], 4);

        Folder::with(format!("{long}2,pre,s1\n")).refuses(&call, 1, &["id s1 has more than one value for pre"]);
        Folder::with(long).refuses(&call.replace(" --block id", ""), 2, &["--block is required"]);
    }

    let wide = Folder::with("pre,post\nyes,no\nyes,no\nno,no\nno,yes\nyes,no\n");
    let long = Folder::with(
        "y,t,id\nyes,pre,1\nyes,pre,2\nno,pre,3\nno,pre,4\nyes,pre,5\nno,post,5\nyes,post,4\nno,post,3\nno,post,2\nno,post,1\n",
    );
    assert_eq!(long.quietly("mcnemar data --y y --group t --block id"), wide.quietly("mcnemar data --x pre --y post"));
    assert_eq!(
        long.quietly("cochran-q data --y y --group t --block id"),
        wide.quietly("cochran-q data --raters pre,post")
    );
}

#[test]
fn a_block_with_a_missing_value_is_left_out() {
    let complete = "s,t,y\n1,1,1\n1,2,2\n1,3,3\n3,1,1\n3,2,6\n3,3,4\n4,1,2\n4,2,3\n4,3,7\n";
    for procedure in ["friedman", "page", "mrbp"] {
        let call = format!("{procedure} data --y y --group t --block s");
        let mut expected = Folder::with(complete).quietly(&call);
        expected["dropped_rows"] = 3.into();
        assert_eq!(Folder::with(format!("{complete}2,1,2\n2,2,NA\n2,3,5\n")).quietly(&call), expected);
        assert_eq!(gist(&Folder::with(format!("{complete}2,1,2\n")).warns(&call, "s '2' lacks")), gist(&expected));
        assert_eq!(Folder::with(format!("{complete}2,1,2\n2,1,5\n")).run(&call).status, 1);
    }
    let wide = Folder::with("a,b,c\n1,2,3\n2,NA,5\n1,6,4\n2,3,7\n");
    assert_eq!(gist(&wide.json("friedman data --columns a:c")), gist(&wide.json("friedman data --raters a:c")));
}

#[test]
fn data_gives_the_groups_of_a_table_of_variables() {
    let species = "site,p,q\na,4,8\nb,10,3\nc,3,4\nd,6,1\ne,2,2\n";
    let merged = Folder::with("p,q,g,ph,keep\n4,8,x,3,yes\n10,3,x,4,yes\n3,4,y,6.5,yes\n6,1,y,7,yes\n2,2,y,5,no\n");
    let two = Folder::with(species).and("sites", SITES);
    for call in [
        "permanova data --y p:q --group g --metric bray-curtis",
        "mrpp data --y p:q --group g --where keep=yes",
        "mantel data --x p:q --y ph",
        "npc data --y p:q --group g",
        "mann-whitney data --y p --group g",
        "ols data --x ph --y p",
    ] {
        assert_eq!(two.json(&format!("{call} --data sites")), merged.json(call), "{call}");
    }

    let call = "permanova data --y p:q --group g --data sites";
    let with = |species: &str, sites: &str| Folder::with(species).and("sites", sites);
    assert_eq!(with(species, &SITES.replace("e,y", "e,")).json(call)["dropped_rows"], 1);
    assert_eq!(with(&format!("{species}a,5,5\n"), SITES).json(call)["n"], 6);
    with(species, &SITES.replace("e,y", "f,y")).refuses(call, 1, &["sites has no row for 'e'"]);
    with(species, &SITES.replace("6.5", "?!")).refuses("pearson data --x p --y ph --data sites", 1, &["sites, line 5"]);
    with("p,q\n1,8\n2,3\n", "id,g\n1,x\n2,y\n").refuses(call, 1, &["must label its rows"]);
    with("o,p,q\n1,1,8\n2,2,3\n2,4,4\n", "id,g\n1,x\n2,y\n").refuses(call, 1, &["repeats a value"]);
    two.refuses("pearson data --x p --y q --data sites", 2, &["--data"]);
}

#[test]
fn two_files_are_not_matched_by_the_index_that_pandas_writes() {
    let call = "two-sample data --y y --group g --data sites";
    let values = ",site,y\n0,101,1\n1,102,2\n3,103,8\n4,104,9\n";
    let sites = ",site,g\n0,101,a\n1,103,b\n3,102,a\n4,104,b\n";
    for (values, sites) in [
        (values, sites),
        (values, "site,g\n103,b\n101,a\n102,a\n104,b\n"),
        ("id,y\n101,1\n102,2\n103,8\n104,9\n", sites),
    ] {
        assert_eq!(Folder::with(values).and("sites", sites).quietly(call)["statistic"], -7.0);
    }
    Folder::with(values)
        .and("sites", ",g,site\n0,a,101\n1,b,103\n3,a,102\n4,b,104\n")
        .warns(call, "to match them by 'site'");
    assert_eq!(
        Folder::with(",y\n1,1\n2,2\n3,8\n").and("sites", ",g\n3,b\n1,a\n2,a\n").quietly(call)["statistic"],
        -6.5
    );

    let call = "permanova data --distances --data sites --group g";
    let filtered = Folder::with(MATRIX).and("sites", ",site,g\n0,e,y\n2,d,y\n3,b,x\n7,c,y\n5,a,x\n");
    assert_eq!(filtered.quietly(call), Folder::with(MATRIX).and("sites", SITES).quietly(call));
    let numbered = Folder::with("id,1,2,3,4\n1,0\n2,1,0\n3,4,3,0\n4,5,6,2,0\n");
    numbered.and("sites", ",site,g\n1,3,y\n2,1,x\n3,4,y\n4,2,x\n").warns(call, "should be matched by 'site'");
}
