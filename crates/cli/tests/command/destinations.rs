//! `--output` and `--plot` never destroy anything else.
#![cfg(unix)]

use std::fs::{self, File, OpenOptions, Permissions};
use std::io::Read;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::process::{Command, Stdio};

use crate::Folder;
use crate::reading::{CALL, CLEAN};

fn names(folder: &Folder) -> Vec<String> {
    let entries = fs::read_dir(folder.path()).unwrap();
    let mut names: Vec<String> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_log_that_the_shell_has_opened_is_added_to() {
    let folder = Folder::with(CLEAN).and("log", "earlier\n");
    let report = folder.run(CALL).out;
    let log = || OpenOptions::new().append(true).open(folder.path().join("log")).unwrap();
    symlink("log", folder.path().join("link")).unwrap();
    assert!(folder.process(&format!("{CALL} --output link")).stdout(log()).status().unwrap().success());
    assert!(folder.process(&format!("{CALL} --output log")).stderr(log()).status().unwrap().success());
    assert_eq!(folder.read("log"), format!("earlier\n{report}{report}"));
}

#[cfg(target_os = "linux")]
#[test]
fn so_is_one_behind_any_other_descriptor() {
    use std::os::fd::AsRawFd;

    let folder = Folder::with(CLEAN).and("log", "earlier\n");
    let log = OpenOptions::new().append(true).open(folder.path().join("log")).unwrap();
    symlink(format!("/proc/self/fd/{}", log.as_raw_fd()), folder.path().join("link")).unwrap();
    assert_eq!(folder.run(&format!("{CALL} --output link")).status, 0);
    assert_eq!(folder.read("log"), format!("earlier\n{}", folder.run(CALL).out));
}

#[test]
fn an_input_is_never_replaced() {
    let folder = Folder::with(CLEAN);
    let mut from_input = folder.process(&format!("{} --output data", CALL.replace("data", "-")));
    let output = from_input.stdin(File::open(folder.path().join("data")).unwrap()).output().unwrap();
    assert!(output.status.code() == Some(2) && String::from_utf8_lossy(&output.stderr).contains("overwritten"));
    symlink("data", folder.path().join("link.svg")).unwrap();
    folder.refuses(&format!("{CALL} --plot link.svg"), 2, &["overwritten"]);
    assert_eq!(folder.read("data"), CLEAN);
}

#[test]
fn a_link_is_followed_even_if_it_dangles() {
    let folder = Folder::with(CLEAN);
    symlink("target", folder.path().join("link")).unwrap();
    assert_eq!(folder.run(&format!("{CALL} --output link")).status, 0);
    assert!(folder.path().join("link").is_symlink() && folder.read("target") == folder.run(CALL).out);
    symlink("loop", folder.path().join("loop")).unwrap();
    folder.refuses(&format!("{CALL} --output loop"), 1, &["cannot write"]);
}

#[test]
fn a_pipe_is_written_to() {
    let folder = Folder::with(CLEAN);
    assert!(Command::new("mkfifo").arg(folder.path().join("pipe")).status().unwrap().success());
    let mut child = folder.process(&format!("{CALL} --output pipe")).stdout(Stdio::null()).spawn().unwrap();
    let mut received = String::new();
    File::open(folder.path().join("pipe")).unwrap().read_to_string(&mut received).unwrap();
    assert!(child.wait().unwrap().success() && received == folder.run(CALL).out);
}

#[test]
fn the_result_and_the_plot_do_not_share_a_file() {
    let folder = Folder::with(CLEAN);
    symlink("a.svg", folder.path().join("b.svg")).unwrap();
    for plot in ["./a.svg", "b.svg"] {
        folder.refuses(&format!("{CALL} --format text --output a.svg --plot {plot}"), 2, &["same file"]);
    }
    assert_eq!(names(&folder), ["b.svg", "data"]);
}

#[test]
fn a_file_keeps_its_permissions() {
    let folder = Folder::with(CLEAN).and("out", "earlier");
    let path = folder.path().join("out");
    fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
    assert_eq!(folder.run(&format!("{CALL} --output out")).status, 0);
    assert_eq!(fs::metadata(path).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(names(&folder), ["data", "out"]);
}

#[test]
fn a_file_holds_the_format_of_its_name_or_is_refused() {
    let folder = Folder::with(CLEAN);
    assert_eq!(folder.run(&format!("{CALL} --output out.tsv")).status, 0);
    assert_eq!(folder.read("out.tsv"), folder.run(&format!("{CALL} --format csv")).out.replace(',', "\t"));
    for name in ["out.xlsx", "out.PDF", "out.csv.gz"] {
        folder.refuses(&format!("{CALL} --output {name}"), 2, &["--output", ".csv"]);
    }
    assert_eq!(names(&folder), ["data", "out.tsv"]);
}
