//! Past its memory a run is refused, and never aborts.

use crate::Folder;

#[track_caller]
fn assert_refused(mut command: std::process::Command, part: &str) {
    let output = command.output().unwrap();
    let err = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(1) && output.stdout.is_empty() && err.contains(part),
        "{}: {err}",
        output.status
    );
}

#[test]
fn max_memory_holds_for_the_whole_run() {
    let folder = Folder::with(format!("p\n{}", "0.5\n".repeat(200_000))).and("out.csv", "earlier");
    assert_refused(folder.process("p-adjust data --y p --max-memory 1M --output out.csv"), "the 1 MB of --max-memory");
    assert_eq!((folder.read("out.csv").as_str(), folder.path().read_dir().unwrap().count()), ("earlier", 2));

    let small = Folder::with("y,g\n1,a\n2,a\n3,b\n5,b\n");
    assert!(small.process("two-sample data --y y --group g --max-memory 1K").output().unwrap().status.success());
}

#[test]
fn counts_are_not_listed_beyond_it() {
    let folder = Folder::with("y,g,n\n1,a,2e7\n2,b,2e7\n3,a,5\n");
    folder.refuses(
        "anova data --y y --group g --count n --max-memory 500M",
        1,
        &["add up to 40000005", "--max-memory"],
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_cap_of_the_system_ends_in_a_refusal() {
    let folder = Folder::with("y,g,n\n1,a,2e7\n2,b,2e7\n3,a,5\n");
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", "ulimit -v 300000 && exec \"$0\" anova data --y y --group g --count n --threads 1"]);
    shell.arg(env!("CARGO_BIN_EXE_permstat")).current_dir(folder.path());
    assert_refused(shell, "more memory than the system gives it");
}
