//! The same data in another shape give the same result: wide or long, counted or listed, table or matrix.

use crate::{Folder, gist};

const TABLE: &str = "arm,worse,same,better\nold,6,11,1\nnew,2,8,5\n";
const CHI_SQUARE: &str = "chi-square data --table";
const MATRIX: &str = "id,a,b,c,d\na,0,1.5,4,5\nb,1.5,0,3.5,6\nc,4,3.5,0,2\nd,5,6,2,0\n";
const MEMBERS: &str = "id,g\nd,y\nb,x\nc,y\na,x\n";
const PERMANOVA: &str = "permanova data --distances --data members --group g";

#[test]
fn wide_columns_are_groups() {
    let long = Folder::with("value,group\n1,10\n4,10\n6,10\n2,5\n3,5\n9,c\n")
        .json("jonckheere data --y value --group group --order 10,5,c");
    for wide in ["10,5,c\n1,2,9\n4,3,\n6,,\n", "10;5;c\n1;2;9\n4;3\n6\n"] {
        assert_eq!(Folder::with(wide).json("jonckheere data --columns 10:c"), long);
    }
    Folder::with("a,b\n1,2\n").refuses("jonckheere data --columns a,b --y a", 2, &["--columns"]);
}

#[test]
fn counts_repeat_rows() {
    let listed = Folder::with("y,g\n1,a\n1,a\n2,b\n3,b\n3,b\n3,b\n").json("mann-whitney data --y y --group g");
    let counted =
        Folder::with("y,g,n\n1,a,2\n2,b,1\n9,a,0\n3,b,3\n").json("mann-whitney data --y y --group g --count n");
    assert_eq!(counted, listed);
}

#[test]
fn numeric_labels_with_decimal_commas_keep_their_order() {
    let call = "jonckheere data --y y --group dose";
    let commas = Folder::with("y;dose\n5;2,5\n6;2,5\n1;0,5\n2;0,5\n3;1\n").json(call);
    assert_eq!(commas, Folder::with("y,dose\n1,0.5\n2,0.5\n3,1\n5,2.5\n6,2.5\n").json(call));
}

#[test]
fn a_table_may_be_saved_in_many_ways() {
    let clean = gist(&Folder::with(TABLE).json(CHI_SQUARE));
    for text in [
        "worse same better\nold 6 11 1\nnew 2 8 5\n",
        "Table 2,,,\n,,,\n,worse,same,better\nold,6,11,1\nnew,2,8,5\n",
        "Outcomes, by arm, in 2024\n\narm,1,2,3\nold,6,11,1\nnew,2,8,5\n",
        "\"\",\"arm\",\"worse\",\"same\",\"better\"\n\"1\",\"old\",6,11,1\n\"2\",\"new\",2,8,5\n",
    ] {
        assert_eq!(gist(&Folder::with(text).json(CHI_SQUARE)), clean, "{text}");
    }
    let long = "x,y,n\nold,w,6\nold,s,11\nold,b,1\nnew,w,2\nnew,s,8\nnew,b,5\n";
    assert_eq!(gist(&Folder::with(long).json("chi-square data --x x --y y --count n --order old,new,w,s,b")), clean);
    let with_total = format!("{long}All,w,8\nAll,s,19\nAll,b,6\n");
    assert_eq!(gist(&Folder::with(with_total).warns("chi-square data --x x --y y --count n", "left out")), clean);
}

#[test]
fn totals_are_never_analysed_silently() {
    let clean = gist(&Folder::with(TABLE).json(CHI_SQUARE));
    let margins = |name: &str| format!("arm,worse,same,better,{name}\nold,6,11,1,18\nnew,2,8,5,15\n{name},8,19,6,33\n");
    for text in [margins("Total"), margins("Sum"), format!("{TABLE}Grand total,8,19,6\n"), format!("{TABLE},8,19,6\n")]
    {
        assert_eq!(gist(&Folder::with(text).warns(CHI_SQUARE, "was left out")), clean);
    }
    Folder::with(margins("n")).warns(CHI_SQUARE, "sums of the others");
    Folder::with(format!("{TABLE}Total,8,19,7\n")).warns(CHI_SQUARE, "counts as a category");
}

#[test]
fn counts_in_place_of_labels_get_a_warning() {
    Folder::with("worse,same,better\n6,11,1\n2,8,5\n").warns(CHI_SQUARE, "labels of the rows");
    Folder::with("old,6,11,1\nnew,2,8,5\nnone,3,3,3\n").warns(CHI_SQUARE, "labels of the columns");
    for (cell, reason) in [
        ("", "missing"),
        ("1.5", "not a count"),
        ("-1", "not a count"),
        ("1e17", "limit"),
        ("1.000", "--decimal"),
        ("1.100", "--decimal"),
        ("many", "Only the first column"),
    ] {
        Folder::with(TABLE.replace("11", cell)).refuses(CHI_SQUARE, 1, &["line 2", "'same'", reason]);
    }
}

#[test]
fn a_matrix_may_be_saved_in_many_ways() {
    let result = |matrix: &str, members: &str| gist(&Folder::with(matrix).and("members", members).json(PERMANOVA));
    for text in [
        &MATRIX.replace(',', ";").replace('.', ","),
        &MATRIX.replace("id,", "").replace(',', " "),
        "id,d,a,b,c\na,5,0,1.5,4\nb,6,1.5,0,3.5\nc,2,4,3.5,0\nd,0,5,6,2\n",
        "id,a,b,c,d\na\nb,1.5\nc,4,3.5\nd,5,6,2\n",
        ",id,a,b,c,d\n1,a,0,1.5,4,5\n2,b,1.5,0,3.5,6\n3,c,4,3.5,0,2\n4,d,5,6,2,0\n",
    ] {
        assert_eq!(result(text, MEMBERS), result(MATRIX, MEMBERS), "{text}");
    }
    assert_eq!(result(MATRIX, ",id,g\n1,d,y\n2,b,x\n3,c,y\n4,a,x\n5,e,z\n"), result(MATRIX, MEMBERS));
}

#[test]
fn a_matrix_and_its_labels_must_fit() {
    let refuses =
        |matrix: &str, members: &str, part| Folder::with(matrix).and("members", members).refuses(PERMANOVA, 1, &[part]);
    refuses(&MATRIX.replace("d,5,6,2,0\n", ""), MEMBERS, "must be square");
    refuses(&MATRIX.replacen("3.5", "", 1), MEMBERS, "row 'b', column 'c'");
    refuses(MATRIX, &MEMBERS.replace("c,", "e,"), "no row for 'c'");
    refuses(MATRIX, &format!("{MEMBERS}a,y\n"), "'a' twice");
    refuses(MATRIX, &MEMBERS.replace("b,x", "b,"), "line 3");
}
