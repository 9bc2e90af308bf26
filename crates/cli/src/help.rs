//! The overview of the commands, and their list.

use permstat_catalogue::render::wrapped;
use permstat_catalogue::{FAMILIES, Procedure, TOOLS, TOOLS_TITLE};

const ABOUT: &str = "Permutation, exact and rank-based statistics on data files";

/// What `permstat --help` prints.
pub(crate) fn overview() -> String {
    let families =
        FAMILIES.iter().map(|family| (family.title, family.procedures().map(|procedure| procedure.name).collect()));
    let tools = (TOOLS_TITLE, TOOLS.iter().map(|tool| tool.name).collect::<Vec<_>>());
    let mut text = format!("{ABOUT}\n\nUsage: permstat PROCEDURE FILE [ROLES] [OPTIONS]\n\n");
    for (title, names) in families.chain([tools]).filter(|(_, names)| !names.is_empty()) {
        text += &format!("{title:22}{}\n", wrapped(&names.join(", "), 22));
    }
    text + "\n  permstat PROCEDURE --help    what it tests, its flags and an example\
            \n  permstat list [WORD]         a line on each procedure, or on those that match\
            \n  permstat completions SHELL   a completion script for bash, zsh, fish, elvish or powershell\
            \n  permstat --version\n"
}

/// A line on each command whose description has all the `words`, under its family.
pub(crate) fn list(words: &[String]) -> String {
    let plain = |text: &str| text.to_lowercase().replace(['-', '–', '_'], " ");
    let line = |title: &str, name: &str, summary: &str, more: &[&str]| {
        let description = plain(&[title, name, summary, &more.join(" ")].join(" "));
        words.iter().all(|word| description.contains(&plain(word))).then(|| format!("  {name:24}{summary}\n"))
    };
    let families = FAMILIES.iter().map(|family| {
        let lines = family.procedures().filter_map(|&Procedure { name, summary, about, aliases, peers, .. }| {
            line(family.title, name, summary, &[about, &aliases.join(" "), peers.r, peers.python])
        });
        (family.title, lines.collect::<String>())
    });
    let tools = TOOLS.iter().filter_map(|tool| line(TOOLS_TITLE, tool.name, tool.summary, &[])).collect();
    let sections = families.chain([(TOOLS_TITLE, tools)]).filter(|(_, lines)| !lines.is_empty());
    sections.map(|(title, lines)| format!("{title}\n{lines}")).collect()
}
