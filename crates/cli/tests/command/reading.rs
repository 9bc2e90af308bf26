//! However a file was saved, it gives the result of the clean one.

use std::fs;
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::{Folder, root};

pub(crate) const CLEAN: &str =
    "größe,group\n1.5,très bas\n2.25,high\n-0.5,très bas\n1204.5,high\n3,high\n0.125,très bas\n";
pub(crate) const CALL: &str = "two-sample data --y größe --group group";

#[track_caller]
fn reads_as_clean(contents: impl AsRef<[u8]>, flags: &str) {
    assert_eq!(Folder::with(contents).json(&format!("{CALL} {flags}")), Folder::with(CLEAN).json(CALL));
}

/// The clean file, with `edit` applied to each line and its number from 0.
fn each_line(edit: impl Fn(usize, &str) -> String) -> String {
    CLEAN.lines().enumerate().map(|(number, line)| edit(number, line) + "\n").collect()
}

fn quoted(line: &str, delimiter: &str) -> String {
    format!("\"{}\"", line.replace(',', &format!("\"{delimiter}\"")))
}

pub(crate) fn gzipped(contents: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(contents).unwrap();
    encoder.finish().unwrap()
}

pub(crate) fn workbook() -> Vec<u8> {
    fs::read(root().join("crates/cli/tests/command/sheets.xlsx")).unwrap()
}

#[test]
fn delimiters() {
    for delimiter in [";", "\t", "|", " , "] {
        reads_as_clean(CLEAN.replace(',', delimiter), "");
    }
    reads_as_clean(each_line(|_, line| format!("  {}", quoted(line, " \t "))), "");
    reads_as_clean(each_line(|_, line| quoted(line, ", ")), "");
    reads_as_clean(each_line(|_, line| format!("{line},,")), "");
    reads_as_clean(format!("sep=:\n{}", CLEAN.replace(',', ":")), "");
    reads_as_clean(CLEAN.replace(',', "~"), "--delimiter ~");
}

#[test]
fn decimal_commas_and_thousands() {
    for delimiter in [";", "\t"] {
        reads_as_clean(CLEAN.replace(',', delimiter).replace('.', ","), "");
    }
    reads_as_clean(each_line(|_, line| quoted(line, ",").replace('.', ",")), "");
    reads_as_clean(CLEAN.replace("1204.5", "\"1,204.5\""), "");
    reads_as_clean(CLEAN.replace(',', ";").replace('.', ",").replace("1204", "1.204"), "");
    reads_as_clean(CLEAN.replace("1204", "1\u{202F}204").replace('-', "\u{2212}"), "");
}

#[test]
fn encodings() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let marked = format!("\u{FEFF}{CLEAN}");
    reads_as_clean(&marked, "");
    for text in [CLEAN, &marked] {
        reads_as_clean(utf16(text, u16::to_le_bytes), "");
        reads_as_clean(utf16(text, u16::to_be_bytes), "");
    }
    reads_as_clean(encoding_rs::WINDOWS_1252.encode(CLEAN).0, "");
    reads_as_clean(encoding_rs::MACINTOSH.encode(CLEAN).0, "--encoding macintosh");
    reads_as_clean(CLEAN.replacen('è', "e\u{300}", 1).replace('ö', "o\u{308}"), "");
}

#[test]
fn a_character_or_a_line_end_may_straddle_two_chunks() {
    for shift in 0..24 {
        let text = " ".repeat((1 << 16) - shift) + &CLEAN.replace('\n', "\r\n");
        reads_as_clean(&text, "");
        reads_as_clean(encoding_rs::WINDOWS_1252.encode(&text).0, "");
    }
}

#[test]
fn line_ends_and_blank_rows() {
    for end in ["\r\n", "\r", "\r\r\n", "\n\n", "\n,\n", "\n \u{A0}\n"] {
        reads_as_clean(CLEAN.replace('\n', end), "");
    }
    reads_as_clean(CLEAN.trim_end(), "");
    reads_as_clean(format!("{CLEAN}\x1A"), "");
}

#[test]
fn titles() {
    for title in [
        "Trial 7\n",
        "Trial 7,\n,\n",
        "Heights, by group\n",
        "größe\n",
        "# saved on 3 May; by hand, twice, or so\n# units: cm\n",
        "\n\n",
    ] {
        reads_as_clean(format!("{title}{CLEAN}"), "");
    }
    reads_as_clean(format!("year,2024\nsite,3\n{CLEAN}"), "--skip 2");
}

#[test]
fn row_names_and_other_columns() {
    let name = |number: usize, first: &str| {
        if number == 0 { first.to_owned() } else { format!("\"{number}\",") }
    };
    reads_as_clean(each_line(|number, line| name(number, "\"\",") + line), "");
    reads_as_clean(each_line(|number, line| name(number, "") + line), "");
    reads_as_clean(each_line(|number, line| name(number, "").replace(',', " ") + &quoted(line, " ")), "");
    reads_as_clean(each_line(|_, line| format!("{line},\"a \"\"note\"\",\nin two lines\",NA,5'11\"")), "");
}

#[test]
fn gzip_and_workbooks() {
    reads_as_clean(gzipped(CLEAN.as_bytes()), "");
    reads_as_clean([gzipped(&CLEAN.as_bytes()[..20]), gzipped(&CLEAN.as_bytes()[20..])].concat(), "");
    reads_as_clean(workbook(), "");
    reads_as_clean(workbook(), "--sheet Titled");
    reads_as_clean(workbook(), "--sheet 2");
    Folder::with(workbook()).refuses(&format!("{CALL} --sheet other"), 2, &["--sheet", "'plain'"]);
    Folder::with(workbook()).refuses(&format!("{CALL} --sheet dates"), 1, &["line 3", "2024-05-01"]);
}

#[test]
fn names_match_regardless_of_case_and_outer_spaces() {
    let folder = Folder::with(CLEAN.replace("größe,", " größe ,"));
    assert_eq!(folder.json("two-sample data --y GRÖßE --group ' Group'"), Folder::with(CLEAN).json(CALL));
    let folder = Folder::with("p,P,\"a,b:c\"\n0.1,0.2,0.3\n");
    let first = |column: &str| folder.json(&format!("p-adjust data --y {column}"))["rows"][0]["p_value"].clone();
    assert_eq!([first("p"), first("P"), first("a,b:c")], [0.1, 0.2, 0.3]);
}

#[test]
fn one_column_is_not_split_at_its_decimal_commas_or_spaces() {
    let call = "p-adjust data --y 'raw p'";
    assert_eq!(Folder::with("raw p\n0,5\n1\n0,25\n").json(call), Folder::with("raw p\n0.5\n1\n0.25\n").json(call));
    assert_eq!(Folder::with("p\n0,5\n1,0\n").json("p-adjust data --y p")["rows"][1]["p_value"], 1.0);
}

#[test]
fn a_decimal_comma_may_first_appear_far_down() {
    let text = format!("p;id\n{}0,5;b\n", "1;a\n".repeat(500));
    assert_eq!(Folder::with(text).json("p-adjust data --y p")["rows"][500]["p_value"], 0.5);
}

#[test]
fn rows_with_missing_values_are_counted() {
    let folder = Folder::with(format!("{CLEAN}NA,high\n7,\n-99,high\n"));
    let (mut result, call) = (Folder::with(CLEAN).json(CALL), format!("{CALL} --missing -99"));
    result["dropped_rows"] = 3.into();
    assert_eq!(folder.json(&call), result);
    assert!(folder.run(&call).err.contains("3 rows"));
}

#[test]
fn other_forms_of_spaces_and_digits() {
    reads_as_clean(CLEAN.replacen(' ', "\u{A0}", 1).replace("2.25", "２．２５"), "");
}

#[test]
fn a_summary_under_the_data_gets_a_warning() {
    let folder = Folder::with("subject,x,y\ns1,1,2\ns2,3,5\nTotal,4,7\n");
    folder.warns("wilcoxon-signed-rank data --x x --y y", "line 4: the row 'Total' counts as data");
}

#[test]
fn doubtful_labels_get_a_warning() {
    let call = "kruskal-wallis data --y größe --group group";
    for label in ["High", "hi gh", "high.", "ｈｉｇｈ"] {
        Folder::with(format!("{CLEAN}4,{label}\n")).warns(call, "look alike");
    }
    Folder::with(format!("{CLEAN}1210.875,Total\n")).warns(call, "--missing 'Total'");
    Folder::with(format!("{CLEAN}4,NULL\n")).warns(call, "--missing 'NULL'");
    Folder::with(format!("{CLEAN}NA,other\n")).warns(call, "'other' in column 'group' has no complete row");
    Folder::with(format!("{CLEAN}4\n")).warns(call, "line 8");
}

#[test]
fn labels_that_first_appear_in_opposite_orders_get_a_warning() {
    let folder = Folder::with("x,y,s,n\nyes,no,a,2\nyes,yes,a,8\nno,no,a,6\nno,yes,a,1\n");
    for call in ["odds-ratio", "mantel-haenszel --block s"] {
        let call = format!("{call} data --x x --y y --count n");
        folder.warns(&call, "--order aligns them");
        let aligned = folder.json(&format!("{call} --order yes,no"));
        assert!((aligned["estimate"].as_f64().unwrap() - 24.0).abs() < 1e-9 && aligned["warnings"][0].is_null());
    }
}
