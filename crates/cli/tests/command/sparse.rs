//! The rank screen on Matrix Market files, whole and broken.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::json;

use crate::Folder;

const DENSE: &str = "gene,s1,s2,s3,s4,s5\nx,3,0,1.5,0,0\ny,0,0,0,0,0\nz,0,-2,NA,0,7\n";
const SPARSE: &str = "%%MatrixMarket matrix coordinate real general\n% counts\n3 5 6\n\
    3 5 7\n1 1 3\n\n3 3 NaN\n2 2 0\n3 2 -2e0\n1 3 1.5\n";
const LABELLED: &str = "rank-screen data --data cells --group type --features genes --samples barcodes";

fn folder(matrix: impl AsRef<[u8]>) -> Folder {
    Folder::with(matrix)
        .and("dense", DENSE)
        .and("genes", "x\tfirst, of three\ny\tsecond\nz\tthird\n\n")
        .and("barcodes", "\"s1\"\r\ns2\r\ns3\r\ns4\r\ns5")
        .and("cells", "cell,type,batch\ns5,b,1\ns4,c,2\ns9,a,1\ns3,a,1\ns2,b,1\ns1,a,1\n")
        .and("types", "type\na\nb\na\nNA\nb\n")
}

fn gzipped(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn sparse_and_dense_files_give_the_same() {
    for more in ["", " --control b", " --where batch=1", " --method asymptotic --alternative less --order c,b,a"] {
        let expected = folder("").json(&format!("rank-screen dense --data cells --group type{more}"));
        assert_eq!(folder(SPARSE).json(&format!("{LABELLED}{more}")), expected);
        assert_eq!(folder(gzipped(SPARSE)).json(&format!("{LABELLED}{more}")), expected);
    }
}

#[test]
fn without_labels_features_are_numbered_and_samples_match_in_order() {
    let pattern = "%%MatrixMarket matrix coordinate pattern general\n2 5 3\n2 1\n2 3\n2 4\n";
    let result = folder(pattern).notes("rank-screen data --data types --group type", "matched to the samples in order");
    assert_eq!((&result["n"], &result["dropped_rows"]), (&json!(4), &json!(1)));
    let row = &result["rows"][1];
    assert_eq!((&row["label"], &row["p_fraction"], &row["mean"]), (&json!("2"), &json!("1/3"), &json!(1.0)));
}

#[test]
fn a_broken_matrix_is_refused_by_its_line() {
    for (old, new, parts) in [
        ("coordinate", "array", &["line 1", "'matrix array real general'"][..]),
        ("real general", "complex general", &["line 1"]),
        ("general", "symmetric", &["line 1"]),
        ("3 5 6", "3 5", &["line 3", "three whole numbers"]),
        ("3 5 6", "3 5 -6", &["line 3", "three whole numbers"]),
        ("3 5 6", "0 5 0", &["line 3", "empty"]),
        ("3 5 6", "3 5 9000000000", &["line 3", "do not fit"]),
        ("3 5 6", "900000 900000 9000000000", &["line 3", "limit"]),
        ("3 5 6", "3 5 7", &["line 10", "ends after 6 of the 7 entries"]),
        ("3 5 6", "3 5 5", &["line 10", "only 5 entries"]),
        ("3 5 6", "4 5 6", &["line 3", "4 rows", "genes has 3 labels"]),
        ("3 5 6", "5 3 6", &["line 3", "transposed"]),
        ("1 1 3", "0 1 3", &["line 5", "the row is '0'", "from 1 to 3"]),
        ("1 1 3", "1 6 3", &["line 5", "the column is '6'", "from 1 to 5"]),
        ("1 1 3", "1.5 1 3", &["line 5", "the row is '1.5'"]),
        ("1 1 3", "1 1 3 4", &["line 5", "a row, a column and a value"]),
        ("1 1 3", "1 1 many", &["line 5", "'many'"]),
        ("1 1 3", "1 1 inf", &["line 5"]),
        ("1 3 1.5\n", "1 3", &["line 10", "a row, a column and a value"]),
        ("3 5 7\n1 1 3", "1 1 3\n1 1 3", &["line 5", "on line 4"]),
        ("3 2 -2e0", "1 1 3", &["line 9", "row 1 and column 1", "on line 5"]),
    ] {
        folder(SPARSE.replace(old, new)).refuses(LABELLED, 1, parts);
    }
    folder(&SPARSE[..SPARSE.find("3 5 6").unwrap()]).refuses(LABELLED, 1, &["line 2", "ends before the sizes"]);
    let whole = gzipped(SPARSE);
    folder(&whole[..whole.len() - 12]).refuses(LABELLED, 1, &["data"]);
}

#[test]
fn a_header_alone_takes_no_memory() {
    let unlabelled = "rank-screen data --data types --group type";
    folder(SPARSE.replace("3 5 6", "50000000 5 6")).refuses(unlabelled, 1, &["line 3", "max-memory"]);
    folder(SPARSE.replace("3 5 6", "3000000 5 15000000")).refuses(unlabelled, 1, &["ends after 6 of the 15000000"]);
}

#[test]
fn labels_that_do_not_fit_are_refused_by_their_line() {
    for (file, contents, parts) in [
        ("barcodes", "s1\ns2\ns7\ns4\ns5\n", &["barcodes, line 3", "'s7'", "cells"][..]),
        ("barcodes", "s1\ns2\ns3\ns2\ns5\n", &["barcodes, line 4", "also on line 2"]),
        ("barcodes", "barcode\ns1\ns2\ns3\ns4\ns5\n", &["data, line 3", "no header"]),
        ("genes", "x\n\ny\nz\n", &["genes, line 2", "missing"]),
    ] {
        folder(SPARSE).and(file, contents).refuses(LABELLED, 1, parts);
    }
    folder(SPARSE).refuses("rank-screen data --data cells --group type", 1, &["line 3", "6 rows", "--samples"]);
    folder(SPARSE).refuses("rank-screen data --group type", 2, &["--data", "required"]);
    folder(SPARSE).refuses(&format!("{LABELLED} --skip 1"), 2, &["--skip"]);
    folder(SPARSE).refuses(&format!("{LABELLED} --missing 0"), 2, &["--missing", "zeros"]);
    folder(DENSE).refuses(LABELLED, 2, &["--features", "Matrix Market"]);
}
