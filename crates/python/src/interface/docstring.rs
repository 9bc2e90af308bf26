//! The docstring of a function, in the style of NumPy.

use permstat_catalogue::declare::{Kind, Peers};
use permstat_catalogue::render::wrapped;

use super::function::Command;
use super::{Function, Parameter, Samples, example, in_keywords};

impl Function {
    /// What it does, in a line and perhaps a paragraph.
    pub(super) fn description(&self) -> String {
        match self.command {
            Command::Procedure(procedure) => {
                format!("{}.\n\n{}", prose(procedure.summary, 0), prose(procedure.about, 0))
            }
            Command::Tool(_) if self.returns() == "Distribution" => {
                "A null distribution for untied data, with the methods of one of SciPy's.".to_owned()
            }
            Command::Tool(tool) => format!("{}.", prose(tool.summary, 0)),
        }
    }

    /// All that `help` shows.
    pub fn docstring(&self) -> String {
        let entries = |is_common: bool| {
            self.parameters.iter().filter(|parameter| parameter.is_common == is_common).map(entry).collect::<String>()
        };
        let sections = [
            ("Parameters", self.positional() + &entries(false)),
            ("Returns", format!("{}\n", self.returns())),
            ("Other Parameters", entries(true)),
            ("Notes", self.notes()),
            ("Examples", example::of(self)),
        ];
        let present = sections.iter().filter(|(_, text)| !text.is_empty());
        let sections = present.map(|(title, text)| format!("\n{title}\n{}\n{text}", "-".repeat(title.len())));
        format!("{}\n{}", self.description(), sections.collect::<String>())
    }

    /// The entry of the positional arguments.
    fn positional(&self) -> String {
        if let Command::Tool(tool) = self.command {
            let subjects = (Self::source_of_subjects(tool).subjects)().into_iter().map(|subject| {
                let own = subject.specs.iter().filter(|spec| !spec.is_hidden && self.has(spec.name));
                let keywords: Vec<String> = own.map(|spec| format!("--{}", spec.name)).collect();
                format!(
                    "    - {}\n",
                    prose(&format!("\"{}\": {} ({})", subject.name, subject.about, keywords.join(", ")), 6)
                )
            });
            return format!(
                "name : str\n    The distribution, which takes the keywords in brackets.\n\n{}",
                subjects.collect::<String>()
            );
        }
        let mut text = "A data frame, a dict of columns or a path, whose columns the roles name.".to_owned();
        if self.has("features") {
            text += " Or a matrix with a row per sample, dense or sparse. Only a file has a row per feature.";
        }
        text += match self.samples() {
            Samples::Groups => " Or a sample for each group.",
            Samples::Pair => " Or x and y.",
            Samples::Raters => " Or a sample for each rater, treatment or occasion.",
            Samples::Refused => "",
        };
        if self.leading_role() == "table" {
            text += " Or a table of counts.";
        }
        format!("*arrays : data frame, path or array_like\n    {}\n", wrapped(&text, 4))
    }

    fn notes(&self) -> String {
        let Command::Procedure(procedure) = self.command else { return String::new() };
        let Peers { r, python, differences } = procedure.peers;
        let calls = [("Elsewhere in Python", python), ("In R", r)].into_iter().filter(|(_, call)| !call.is_empty());
        let mut paragraphs: Vec<String> = calls.map(|(place, call)| format!("{place}: ``{call}``\n")).collect();
        paragraphs.extend((!differences.is_empty()).then(|| prose(differences, 0) + "\n"));
        paragraphs.join("\n")
    }
}

fn entry(parameter: &Parameter) -> String {
    let spec = &parameter.spec;
    let (help, rest) = spec.help.split_once(" [default: ").unwrap_or((spec.help, "]"));
    let (stated, further) = rest.split_once(']').unwrap_or((rest, ""));
    let mut text = format!("{}{further}.", help.replace("may be repeated", "a list gives several"));
    if !spec.is_closed && !spec.choices.is_empty() {
        text += &format!(" It also takes {}.", spec.choices.join(", "));
    }
    text.extend(
        spec.default
            .or(Some(stated))
            .filter(|default| !default.is_empty())
            .map(|default| format!(" Default: {default}.")),
    );
    let absence = if spec.kind == Kind::Switch { "default False" } else { "optional" };
    format!("{} : {}, {absence}\n    {}\n", parameter.keyword(), parameter.types().1, prose(&text, 4))
}

fn prose(text: &str, indent: usize) -> String {
    wrapped(&in_keywords(text), indent)
}
