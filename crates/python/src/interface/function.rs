//! A command as a Python function.

use permstat_catalogue::declare::options::{LIMITS, READING, THREADS, TIMING};
use permstat_catalogue::declare::{Flags, Kind, Spec};
use permstat_catalogue::{Procedure, TOOLS, Tool, procedures};

use super::{Parameter, keyword};

/// The tool that Python has as a class of its own, and not as a table of counts.
const DISTRIBUTION: &str = "distribution";

/// What several positional arguments stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Samples {
    /// The values of each group.
    Groups,
    /// `x` and `y`.
    Pair,
    /// A column for each rater, treatment or occasion.
    Raters,
    /// Nothing, since no order of them would be obvious.
    Refused,
}

/// What a function runs.
#[derive(Debug, Clone, Copy)]
pub(super) enum Command {
    Procedure(&'static Procedure),
    Tool(&'static Tool),
}

/// A procedure or a tool, as Python has it.
#[derive(Debug, Clone)]
pub struct Function {
    pub(super) command: Command,
    /// Its keywords: the roles in the order of their declaration, and then the options.
    pub parameters: Vec<Parameter>,
}

/// Every procedure, and then every tool.
pub fn functions() -> impl Iterator<Item = Function> {
    procedures().map(Function::of_procedure).chain(TOOLS.iter().map(Function::of_tool))
}

impl Function {
    fn of_procedure(procedure: &'static Procedure) -> Self {
        let mut specs = procedure.specs();
        specs.sort_by_key(|spec| !spec.is_role);
        Self::new(Command::Procedure(procedure), specs, READING.specs())
    }

    /// A tool has the flags of all its distributions. Those of `distribution` are the ones that `critical` knows, so that
    /// it has limit laws too.
    fn of_tool(tool: &'static Tool) -> Self {
        let mut specs: Vec<Spec> = Vec::new();
        for spec in (Self::source_of_subjects(tool).subjects)().into_iter().flat_map(|subject| subject.specs) {
            match specs.iter_mut().find(|earlier| earlier.name == spec.name) {
                Some(earlier) => {
                    earlier
                        .choices
                        .extend(spec.choices.iter().filter(|word| !earlier.choices.contains(word)).collect::<Vec<_>>());
                    if earlier.help != spec.help && spec.name == "n" {
                        earlier.help = "The number of observations, pairs or blocks";
                    }
                    earlier.default = earlier.default.filter(|_| earlier.default == spec.default);
                }
                None if tool.name == DISTRIBUTION && spec.name == "alpha" => {}
                None => specs.push(spec),
            }
        }
        Self::new(Command::Tool(tool), specs, Vec::new())
    }

    fn new(command: Command, own: Vec<Spec>, reading: Vec<Spec>) -> Self {
        let is_tool = matches!(command, Command::Tool(_));
        let is_distribution = matches!(command, Command::Tool(tool) if tool.name == DISTRIBUTION);
        let timing = if is_distribution { Vec::new() } else { TIMING.specs() };
        let common = [reading, THREADS.specs(), LIMITS.specs(), timing].concat();
        let own = own.into_iter().map(|spec| Parameter::new(spec, is_tool, false));
        let common = common.into_iter().map(|spec| Parameter::new(spec, is_tool, true));
        Self { command, parameters: own.chain(common).collect() }
    }

    pub(super) fn source_of_subjects(tool: &'static Tool) -> &'static Tool {
        TOOLS.iter().find(|other| tool.name == DISTRIBUTION && other.name == "critical").unwrap_or(tool)
    }

    /// The name of its command.
    pub fn command(&self) -> &'static str {
        match self.command {
            Command::Procedure(procedure) => procedure.name,
            Command::Tool(tool) => tool.name,
        }
    }

    /// Its name in Python, and then its other names.
    pub fn names(&self) -> Vec<String> {
        match self.command {
            Command::Procedure(procedure) => procedure.names().map(keyword).collect(),
            Command::Tool(tool) => vec![keyword(tool.name)],
        }
    }

    /// Whether it takes the name of a distribution in place of data.
    pub fn is_tool(&self) -> bool {
        matches!(self.command, Command::Tool(_))
    }

    /// The class of what it returns.
    pub fn returns(&self) -> &'static str {
        if self.command() == DISTRIBUTION { "Distribution" } else { "Result" }
    }

    /// The role that is declared first, which shows the layout that its users have most often.
    pub fn leading_role(&self) -> &'static str {
        self.parameters.first().map_or("", |parameter| parameter.spec.name)
    }

    /// What several positional arguments stand for.
    pub fn samples(&self) -> Samples {
        let has_columns =
            |name| self.parameters.iter().any(|own| own.spec.name == name && own.spec.kind == Kind::Columns);
        let has_pair = has_columns("x") && has_columns("y");
        // Those of a correlation with groups could as well be SciPy's labels and values.
        let is_correlation =
            matches!(self.command, Command::Procedure(procedure) if procedure.summary.starts_with("Correlation"));
        match self.leading_role() {
            "y" if is_correlation => Samples::Refused,
            "x" if has_pair => Samples::Pair,
            "raters" => Samples::Raters,
            "y" if has_columns("raters") => Samples::Raters,
            _ if has_columns("y") && has_columns("group") && !(has_pair && self.leading_role() == "table") => {
                Samples::Groups
            }
            "table" if has_pair => Samples::Pair,
            _ => Samples::Refused,
        }
    }

    pub(super) fn has(&self, flag: &str) -> bool {
        self.parameters.iter().any(|parameter| parameter.spec.name == flag)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn positional_arguments_follow_scipy() {
        let samples = |name| functions().find(|function| function.command() == name).unwrap().samples();
        assert_eq!(["mann-whitney", "kruskal-wallis", "energy", "ridit"].map(samples), [Samples::Groups; 4]);
        assert_eq!(["spearman", "wilcoxon-signed-rank", "dcor", "mcnemar"].map(samples), [Samples::Pair; 4]);
        assert_eq!(["friedman", "cochran-q", "kendall-w"].map(samples), [Samples::Raters; 3]);
        assert_eq!(["ols", "moran", "point-biserial"].map(samples), [Samples::Refused; 3]);
    }

    #[test]
    fn no_name_or_keyword_stands_twice() {
        let mut names = HashSet::from(["run", "example", "permutation_test"].map(String::from));
        for function in functions() {
            function.names().into_iter().for_each(|name| assert!(names.insert(name.clone()), "{name}"));
            let mut keywords = HashSet::from(["arrays", "name"].map(String::from));
            assert!(function.parameters.iter().all(|parameter| keywords.insert(parameter.keyword())));
        }
    }
}
