//! Formats, files, plots and pipes.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use crate::Folder;
use crate::reading::{CALL, CLEAN};

const HOSTILE: &str = "id,p\n=1+1,0.01\n\"<b>|a,\"\"&\",0.5\nx\u{1b}[2J\u{9b}_%,NA\n";
const ADJUST: &str = "p-adjust data --y p --id id";

#[test]
fn labels_stay_text_in_every_format() {
    let folder = Folder::with(HOSTILE);
    let printed = |format: &str| {
        let out = folder.run(&format!("{ADJUST} --format {format}")).out;
        assert!(!out.contains(['\u{1b}', '\u{9b}']), "{format}");
        out
    };
    assert!(printed("text").contains("x [2J _%"));
    assert!(printed("json").contains(r#""x\u001b[2J\u009b_%""#));
    assert_eq!(
        printed("csv"),
        "label,p_value,log10_p,p_adjusted\n'=1+1,0.01,-2,0.02\n\"<b>|a,\"\"&\",0.5,-0.3010299956639812,0.5\nx [2J _%,,,\n"
    );
    assert!(printed("markdown").contains("| &lt;b&gt;\\|a,\"&amp; | 0.5000 | 0.5000 |\n"));
    assert!(printed("latex").contains(r"x {[}2J \_\% &  &  \\"));
}

#[test]
fn csv_of_a_single_test_is_one_row_with_every_digit() {
    let folder = Folder::with(CLEAN);
    let (out, json) = (folder.run(&format!("{CALL} --format csv")).out, folder.json(CALL));
    let mut reader = csv::Reader::from_reader(out.as_bytes());
    let place = reader.headers().unwrap().iter().position(|key| key == "p_value").unwrap();
    let cells: Vec<f64> = reader.records().map(|row| row.unwrap()[place].parse().unwrap()).collect();
    assert_eq!(cells, [json["p_value"].as_f64().unwrap()]);
}

#[test]
fn timing_is_added_on_request() {
    let result = Folder::with(CLEAN).json(&format!("{CALL} --timing"));
    assert!(["read_seconds", "compute_seconds"].iter().all(|key| result["timing"][key].as_f64().unwrap() > 0.0));
}

#[test]
fn an_output_file_is_replaced_only_on_success() {
    let folder = Folder::with(CLEAN).and("out.json", "earlier");
    folder.refuses(&format!("{CALL} --order high --output out.json"), 2, &["--order"]);
    assert_eq!(folder.read("out.json"), "earlier");
    assert_eq!(folder.run(&format!("{CALL} --output out.json")).out, "");
    assert_eq!(folder.read("out.json"), folder.run(&format!("{CALL} --json")).out);

    folder.refuses(&format!("{CALL} --output ./data"), 2, &["overwritten"]);
    for name in ["absent/out", "absent/"] {
        folder.refuses(&format!("{CALL} --output {name}"), 1, &["cannot write"]);
    }
    assert_eq!((folder.read("data").as_str(), fs::read_dir(folder.path()).unwrap().count()), (CLEAN, 2));
}

#[test]
fn a_plot_leaves_the_result_as_it_is() {
    let folder = Folder::with(CLEAN);
    assert_eq!(folder.json(&format!("{CALL} --plot null.svg")), folder.json(CALL));
    let svg = folder.read("null.svg");
    assert!(svg.contains("observed") && svg.contains("p = 0.1000") && svg.contains("#D55E00"));
}

#[test]
fn rows_are_drawn_with_their_labels_as_text() {
    let folder = Folder::with("y,g\n1,<a>\n2,<a>\n3,b&\u{1}\n5,b&\u{1}\n4,c\n6,c\n");
    folder.json("steel-dwass data --y y --group g --plot pairs.svg");
    assert!(folder.read("pairs.svg").contains("b&amp;  vs &lt;a&gt;"));
    let folder = Folder::with(HOSTILE);
    folder.json(&format!("{ADJUST} --plot qq.svg"));
    assert_eq!(folder.read("qq.svg").matches("<circle").count(), 2);
}

#[test]
fn standard_input_is_read_and_a_closed_pipe_ends_quietly() {
    for format in ["text", "json", "csv"] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_permstat"));
        command.args(["p-adjust", "-", "--y", "p", "--format", format]);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(format!("p\n{}", "0.5\n".repeat(5000)).as_bytes()).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &[][..]));
    }
}

#[test]
fn wide_characters_get_the_room_of_two_letters() {
    let without_label = |label: &str| {
        let folder = Folder::with(format!("y,g\n1,a\n2,a\n3,{label}\n5,{label}\n"));
        folder.json("steel-dwass data --y y --group g --plot pairs.svg");
        folder.read("pairs.svg").replace(['対', 'x'], "")
    };
    assert_eq!(without_label(&"対".repeat(10)), without_label(&"x".repeat(20)));
    assert_eq!(without_label(&"対".repeat(40)), without_label(&"対".repeat(20)));
}
