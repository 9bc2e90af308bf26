//! What cannot be read or done gets a message with the cause, the place and the way out.

use permstat_catalogue::frames::{MAX_COLUMNS, MAX_LINE};

use crate::Folder;
use crate::reading::{CALL, CLEAN, gzipped};

#[test]
fn an_ambiguous_number_names_the_flag_that_settles_it() {
    let (folder, call) = (Folder::with("y\tg\n1,234\ta\n987\tb\n"), "two-sample data --y y --group g");
    folder.refuses(call, 1, &["line 2", "'1,234'", "--decimal"]);
    assert_eq!(folder.json(&format!("{call} --decimal point"))["statistic"], 247.0);
    assert_eq!(folder.json(&format!("{call} --decimal comma"))["statistic"], -985.766);
    Folder::with("y;g\n1.234;a\n2,5;b\n").refuses(call, 1, &["'1.234'", "--decimal"]);
    Folder::with("y;g\n1.5;a\n2,5;b\n").refuses(call, 1, &["'2,5'", "--decimal"]);
}

#[test]
fn a_bad_cell_is_located() {
    for (cell, reason) in [
        ("n.d.", "--missing 'n.d.'"),
        ("#DIV/0!", "--missing"),
        ("12%", "not a plain number"),
        ("inf", "finite"),
        ("1e999", "finite"),
    ] {
        Folder::with(CLEAN.replace("2.25", cell)).refuses(CALL, 1, &["data, line 3, column 'größe'", reason]);
    }
    Folder::with(CLEAN.replace("2.25", "2,25")).refuses(CALL, 1, &["line 3", "3 cells", "decimal comma"]);
    Folder::with(CLEAN.replace("2.25,", "2.25,\"")).refuses(CALL, 1, &["line 3", "quote"]);
    Folder::with("größe group\n1 a\n2\n3 b\n").refuses(CALL, 1, &["line 3", "NA"]);
}

#[test]
fn a_file_without_data_is_named_as_such() {
    Folder::with("").refuses(CALL, 1, &["empty"]);
    Folder::with("größe,group\n").refuses(CALL, 1, &["no rows"]);
    Folder::with("größe,group\nNA,a\n").refuses(CALL, 1, &["every row"]);
    Folder::with("").refuses(&CALL.replace("data", "absent"), 1, &["cannot read absent"]);
    Folder::with("%PDF-1.7").refuses(CALL, 1, &["PDF"]);
    Folder::with(format!("{CLEAN}\0")).refuses(CALL, 1, &["--encoding"]);
    Folder::with(&gzipped(CLEAN.as_bytes())[..40]).refuses(CALL, 1, &["cannot read data"]);
}

#[test]
fn a_misspelling_suggests_the_nearest() {
    let folder = Folder::with(CLEAN);
    folder.refuses("two-sample data --y größe --group gruop", 2, &["--group", "did you mean 'group'"]);
    folder.refuses("two-sample data --y größe --group high", 2, &["no column 'high'"]);
    folder.refuses("kruskal-walis data", 2, &["Did you mean 'kruskal-wallis'"]);
    Folder::with("p,p\n0.1,0.2\n").refuses("p-adjust data --y p", 1, &["columns 1 and 2"]);
}

#[test]
fn a_flag_that_does_not_apply_is_an_error() {
    let folder = Folder::with(CLEAN);
    for (flags, culprit) in [
        ("--raters a", "--raters"),
        ("--sheet 1", "--sheet"),
        ("--method exact --resamples 99", "--resamples"),
        ("--method resample --fraction", "--fraction"),
        ("--order high", "--order"),
        ("--json --format csv", "--json"),
        ("--threads 0", "--threads"),
        ("--max-memory lots", "--max-memory"),
        ("--plot null.png", "--plot"),
    ] {
        folder.refuses(&format!("{CALL} {flags}"), 2, &[culprit]);
    }
    folder.refuses("two-sample data --y größe", 2, &["--group is required"]);
    Folder::with("a,x,y\nb,1,2\nc,3,4\n").refuses("chi-square data --table --x a", 2, &["--x", "does not apply"]);
}

#[test]
fn a_negative_value_is_not_a_flag() {
    let folder = Folder::with(CLEAN);
    assert_eq!(folder.json(&format!("{CALL} --mu -1e-1")), folder.json(&format!("{CALL} --mu=-0.1")));
}

#[test]
fn limits_are_stated() {
    let megabyte = gzipped(&vec![b'x'; 1 << 20]);
    Folder::with(megabyte.repeat((MAX_LINE >> 20) + 1)).refuses(CALL, 1, &["line 1", "64 MB"]);
    Folder::with(",".repeat(MAX_COLUMNS) + "a").refuses(CALL, 1, &["2000000 columns"]);
    Folder::with("y,g,n\n1,a,1e12\n2,b,1\n").refuses("jonckheere data --y y --group g --count n", 1, &["limit"]);
    let sample: String = (0..60).map(|row| format!("{},{}\n", row * 37 % 61, row % 3)).collect();
    let call = "kruskal-wallis data --y y --group g --method exact --max-work 1K";
    Folder::with(format!("y,g\n{sample}")).refuses(call, 1, &["--method resample", "--max-work"]);
}
