//! Workbooks, whose cells have types and places.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::{Folder, assert_near};

const TWO: &str = "two-sample data --y y --group g";

/// A workbook of one sheet, from lines of cells between bars. A cell is a number if it reads as one; `=` begins a formula,
/// with any value after a second; `@` begins the serial number of a date; and `'` begins text.
fn workbook(sheet: &str) -> Folder {
    let cell = |row: usize, (column, cell): (u8, &str)| {
        let place = format!("r=\"{}{row}\"", char::from(column));
        match (cell.split_at_checked(1), cell.parse::<f64>()) {
            (None, _) => String::new(),
            (_, Ok(_)) => format!("<c {place}><v>{cell}</v></c>"),
            (Some(("@", serial)), _) => format!("<c {place} s=\"1\"><v>{serial}</v></c>"),
            (Some(("=", rest)), _) => {
                let (formula, value) = rest.split_once('=').unwrap_or((rest, ""));
                format!("<c {place}><f>{formula}</f><v>{value}</v></c>")
            }
            _ => format!("<c {place} t=\"inlineStr\"><is><t>{}</t></is></c>", cell.trim_start_matches('\'')),
        }
    };
    let row = |(number, line): (usize, &str)| {
        let cells: String = (b'A'..).zip(line.split('|')).map(|placed| cell(number, placed)).collect();
        format!("<row r=\"{number}\">{cells}</row>")
    };
    let rows: String = (1..).zip(sheet.lines()).map(row).collect();
    let link = |kind: &str, target: &str| {
        let kind = format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!("<Relationships><Relationship Id=\"r1\" Type=\"{kind}\" Target=\"{target}\"/></Relationships>")
    };
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, part) in [
        ("_rels/.rels", &*link("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", &link("worksheet", "worksheets/sheet1.xml")),
        (
            "xl/workbook.xml",
            "<workbook xmlns:r=\"r\"><sheets><sheet name=\"one\" sheetId=\"1\" r:id=\"r1\"/></sheets></workbook>",
        ),
        ("xl/styles.xml", "<styleSheet><cellXfs><xf numFmtId=\"0\"/><xf numFmtId=\"22\"/></cellXfs></styleSheet>"),
        ("xl/worksheets/sheet1.xml", &format!("<worksheet><sheetData>{rows}</sheetData></worksheet>")),
    ] {
        archive
            .start_file(name, SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored))
            .unwrap();
        archive.write_all(part.as_bytes()).unwrap();
    }
    Folder::with(archive.finish().unwrap().into_inner())
}

#[test]
fn a_number_is_not_parsed_again_as_text() {
    let sheet = "y|g|phone\n1.234|a|612.345.678\n2|a\n1.502|a\n3|b\n2.871|b\n4|b";
    for flags in ["", "--decimal comma", "--decimal point"] {
        assert_near(&workbook(sheet).quietly(&format!("{TWO} {flags}"))["statistic"], -5.135 / 3.0, 1e-12);
    }
    let mixed = "y|g\n1.125|a\n'1.000,5|b";
    assert_eq!(workbook(mixed).quietly(TWO)["statistic"], -999.375);
    assert_eq!(
        workbook("a|b\n1.125|'2,5").quietly("two-sample data --columns a,b --decimal comma")["statistic"],
        -1.375
    );

    let screen = "mcc data --data samples --y y";
    let samples = "id,y\na,1\nb,2\nc,4\n";
    let expected = Folder::with("id,a,b,c\none,1.25,3,2.125\n").and("samples", samples).json(screen);
    assert_eq!(
        workbook("id|a|b|c\none|1.25|3|2.125").and("samples", samples).json(&format!("{screen} --decimal comma")),
        expected
    );
}

#[test]
fn its_dates_and_times_are_days() {
    for (sheet, estimate) in [("y|g\n@45352|a\n@45354.5|b", -2.5), ("y|g\n@0.25|a\n@0.75|b", -0.5)] {
        assert_eq!(workbook(sheet).notes(TWO, "days")["estimate"], estimate);
    }
    workbook("y|g\n1.4|a\n@45413|a\n1.6|b").refuses(TWO, 1, &["line 3", "2024-05-01", "among numbers"]);
}

#[test]
fn a_formula_without_a_value_is_named_if_its_column_is_in_use() {
    let folder = workbook("a|b|c\n1|5|2\n=A2+10|7|=B3-1=6\n3|9|4");
    folder.refuses("two-sample data --columns a,b", 1, &["cell A3", "no value"]);
    assert_eq!(folder.quietly("two-sample data --columns b,c")["n"], 6);
    workbook("g|x|y\na|1|2\nb|3|=B3").refuses("chi-square data --table", 1, &["cell C3"]);
    workbook("y|g\n=1+1=0|a\n3|b").warns(TWO, "every formula of data has the value 0");
}

#[test]
fn a_table_may_begin_in_any_column() {
    let call = "chi-square data --table";
    let expected = Folder::with("dose,yes,no\n10,8,2\n20,3,7\n50,1,9\n").quietly(call);
    assert_eq!(expected["n"], 30);
    for margin in ["|", "||||||"] {
        let table = ["dose|yes|no", "10|8|2", "20|3|7", "50|1|9"].map(|line| format!("{margin}{line}\n")).concat();
        assert_eq!(workbook(&format!("\n{table}")).quietly(call), expected);
        assert_eq!(workbook(&format!("Table 2\n\n{table}")).quietly(call), expected);
        assert_eq!(Folder::with(table.replace('|', ",")).quietly(call), expected);
    }
}

#[test]
fn a_note_beside_the_data_is_passed_over() {
    let expected = Folder::with("y,g\n1,a\n2,a\n3,b\n5,b\n").json(TWO);
    assert_eq!(workbook("y|g\n1|a\n2|a||check this\n3|b|7\n5|b\n|||mean|2.75").quietly(TWO), expected);
    assert_eq!(workbook("g|x|y\na|1|2||check this\nb|3|4\nc|5|6").quietly("chi-square data --table")["n"], 21);
    workbook("g|x|y\na|1|2|3\nb|3|4\nc|5|6").refuses("chi-square data --table", 1, &["line 2", "name every column"]);
}
