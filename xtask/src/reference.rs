//! The reference, from the declarations: an index, and a page for each family.

use permstat_catalogue::declare::{Flags, Kind, Peers, Spec};
use permstat_catalogue::render::{escape, wrapped};
use permstat_catalogue::{FAMILIES, Procedure, TOOLS, TOOLS_TITLE, Tool};

use crate::{Result, entries, generated, python, readmes, root};

const FOLDER: &str = "docs/procedures";

const GENERATED: &str = "<!-- Generated from the declarations in crates/catalogue/src. -->";

const INTRODUCTION: &str = "\
Each procedure is called as `permstat NAME FILE [ROLES] [OPTIONS]`. Besides the flags in its entry, all take `--where`,
`--data` and the others for [reading](input.md), and those for [output and limits](output.md). One that offers `resample`
takes `--resamples` and `--seed`, and one that offers `exact` takes `--fraction`. The examples run
from the root of the repository.
";

/// The commands of one family, each with its name and its entry.
struct Page {
    title: &'static str,
    entries: Vec<(&'static str, String)>,
}

pub(crate) fn run(arguments: &[String]) -> Result {
    let files = [readmes::all()?, python::files()?, files()].concat();
    let is_stray = |page: &&std::path::PathBuf| files.iter().all(|(path, _)| !page.ends_with(path));
    if let Some(stray) = entries(&root().join(FOLDER)).unwrap_or_default().iter().find(is_stray) {
        return Err(format!("{} is the page of no family; remove it", stray.display()).into());
    }
    generated::update("reference", arguments, files)
}

/// The path and the text of the index, and of each page.
fn files() -> Vec<(String, String)> {
    let families = FAMILIES.iter().map(|family| Page {
        title: family.title,
        entries: family.procedures().map(|procedure| (procedure.name, of_procedure(procedure))).collect(),
    });
    let tools = Page { title: TOOLS_TITLE, entries: TOOLS.iter().map(|tool| (tool.name, of_tool(tool))).collect() };

    let mut index = format!("# Procedures\n\n{GENERATED}\n\n{INTRODUCTION}\n| family | procedures |\n| --- | --- |\n");
    let mut files = Vec::new();
    for Page { title, entries } in families.chain([tools]) {
        let file = format!("{}.md", title.to_lowercase().replace(' ', "-"));
        let links: Vec<String> =
            entries.iter().map(|(name, _)| format!("[{name}](procedures/{file}#{name})")).collect();
        index += &format!("| [{title}](procedures/{file}) | {} |\n", links.join(", "));

        let mut page = format!("# {title}\n\n{GENERATED}\n\n");
        page += "The [index](../procedures.md) has the other families, and the flags that all share.\n";
        page.extend(entries.iter().map(|(name, entry)| format!("\n## {name}\n\n{entry}")));
        files.push((format!("{FOLDER}/{file}"), page));
    }
    files.push((format!("{FOLDER}.md"), index));
    files
}

fn of_procedure(procedure: &Procedure) -> String {
    let Procedure { name, aliases, summary, about, example, peers, .. } = *procedure;
    let mut entry = format!("{}\n\n    permstat {name} {example}\n", paragraph(&format!("{summary}. {about}")));
    let specs = procedure.specs();
    let declared = procedure.flags.specs();
    let is_own_role = |spec: &Spec| spec.is_role && !matches!(spec.name, "data" | "where");
    let is_shown = |spec: &Spec| is_own_role(spec) || declared.iter().any(|own| own.name == spec.name);
    entry += "\n| flag | meaning |\n| --- | --- |\n";
    entry.extend(specs.iter().filter(|spec| is_shown(spec)).map(of_flag));
    entry += "\n";

    let Peers { r, python, differences } = peers;
    let quoted =
        |names: &mut dyn Iterator<Item = &str>| names.map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
    let code = |call: &str| if call.is_empty() { String::new() } else { format!("`{call}`") };
    let methods = specs.iter().filter(|spec| spec.name == "method").flat_map(|spec| &spec.choices);
    let facts = [
        ("Methods", quoted(&mut methods.copied())),
        ("Also called", quoted(&mut aliases.iter().copied())),
        ("R", code(r)),
        ("Python", code(python)),
        ("Differences", escape::markdown(differences)),
    ];
    entry.extend(facts.iter().filter(|(_, fact)| !fact.is_empty()).map(|(topic, fact)| format!("- {topic}: {fact}\n")));
    entry.trim_end().to_owned() + "\n"
}

fn of_flag(spec: &Spec) -> String {
    let free = (spec.kind != Kind::Switch && !spec.is_closed).then_some(spec.value_name);
    let values: Vec<&str> = free.into_iter().chain(spec.choices.iter().copied()).collect();
    let default = spec.default.map_or(String::new(), |default| format!(" [default: {default}]"));
    let meaning = format!("{}{default}", spec.help).replace(" [default: ", ". Default: ");
    let meaning = if meaning.contains("Default: ") { meaning.trim_end_matches(']') } else { &meaning };
    let usage = format!("--{} {}", spec.name, values.join("|"));
    format!("| `{}` | {} |\n", usage.trim_end().replace('|', "\\|"), escape::markdown(meaning))
}

fn of_tool(tool: &Tool) -> String {
    let mut entry = paragraph(&format!("{}.", tool.summary)) + "\n\n";
    entry.extend(tool.examples.iter().map(|example| format!("    permstat {} {example}\n", tool.name)));
    entry += "\n| distribution | what it is | flags |\n| --- | --- | --- |\n";
    for subject in (tool.subjects)() {
        let shown = subject.specs.iter().filter(|spec| !spec.is_hidden);
        let flags: Vec<String> = shown.map(|spec| format!("`--{}`", spec.name)).collect();
        entry += &format!("| `{}` | {} | {} |\n", subject.name, escape::markdown(subject.about), flags.join(", "));
    }
    entry
}

fn paragraph(text: &str) -> String {
    wrapped(&escape::markdown(text), 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_command_has_an_entry_and_a_link_to_it() {
        let mut pages = files();
        let (_, index) = pages.pop().unwrap();
        let names = permstat_catalogue::procedures().map(|procedure| procedure.name);
        for name in names.chain(TOOLS.iter().map(|tool| tool.name)) {
            let (path, _) = pages.iter().find(|(_, page)| page.contains(&format!("\n## {name}\n"))).expect(name);
            assert!(index.contains(&format!("[{name}]({}#{name})", path.trim_start_matches("docs/"))), "{name}");
        }
    }
}
