//! What derives from the declarations: examples, help, lists and completions.

use std::collections::HashSet;

use permstat_catalogue::{TOOLS, procedures};
use permstat_cli::capture;

use crate::{Folder, root, words};

fn names() -> impl Iterator<Item = &'static str> {
    procedures().map(|procedure| procedure.name).chain(TOOLS.iter().map(|tool| tool.name))
}

#[test]
fn every_example_runs() {
    let of_tools = TOOLS.iter().flat_map(|tool| tool.examples.iter().map(|&example| (tool.name, example)));
    let (folder, fixtures) = (Folder::with(""), format!("{}/fixtures/", root().display()));
    let fault = |(name, example)| {
        let arguments =
            words(&format!("{name} {example}")).into_iter().map(|word| word.replace("fixtures/", &fixtures));
        let run = capture(folder.path(), arguments);
        (run.status != 0 || run.out.is_empty()).then(|| format!("{name}: {}", run.err))
    };
    let faults: Vec<String> =
        procedures().map(|procedure| (procedure.name, procedure.example)).chain(of_tools).filter_map(fault).collect();
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_name_is_taken_twice() {
    let mut taken = HashSet::from(["help", "list", "completions"]);
    let all = names().chain(procedures().flat_map(|procedure| procedure.aliases.iter().copied()));
    assert_eq!(all.filter(|name| !taken.insert(name)).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn every_command_is_in_the_help_and_the_list() {
    let folder = Folder::with("");
    let (overview, list) = (folder.run("--help").out, folder.run("list").out);
    assert!(overview.lines().count() <= 48 && overview.lines().all(|line| line.chars().count() <= 100));
    for name in names() {
        assert!(overview.contains(name) && list.contains(&format!("  {name} ")), "{name}");
        assert!(folder.run(&format!("{name} --help")).out.contains(&format!("  permstat {name} ")), "{name}");
    }
}

#[test]
fn a_procedure_s_help_has_its_own_flags_only() {
    let help = Folder::with("").run("help p-adjust").out;
    assert!(help.contains("--adjust") && !help.contains("--group") && !help.contains("--resamples"));
}

#[test]
fn a_word_narrows_the_list() {
    let folder = Folder::with("");
    let found = folder.run("list GATEKEEPING").out;
    assert!(found.contains("p-adjust") && !found.contains("mann-whitney"));
    folder.refuses("list xyzzy", 1, &["no procedure matches"]);
}

#[test]
fn completions_know_the_procedures_and_their_flags() {
    let folder = Folder::with("");
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = folder.run(&format!("completions {shell}")).out;
        assert!(script.contains("p-adjust") && script.contains("max-memory"), "{shell}");
    }
}
