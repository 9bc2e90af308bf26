//! A parsed command line, as names and values.

use clap::ArgMatches;
use clap::parser::ValueSource;
use permstat_catalogue::declare::Flag;
use permstat_catalogue::frames::Source;
use permstat_catalogue::render::Format;
use permstat_catalogue::{Error, Request, Result};

use crate::options::{FORMAT, JSON, OUTPUT, OWN};
use crate::parser::FILE;

/// What was typed, without the defaults.
#[derive(Debug)]
pub(crate) struct Arguments {
    command: &'static str,
    /// The distribution, if the command is a tool.
    subject: Option<String>,
    given: Vec<(String, String)>,
}

impl Arguments {
    pub(crate) fn new(command: &'static str, matches: &ArgMatches) -> Self {
        // A tool's flags for output and limits are global, so those of its subject include them.
        let (subject, matches) = matches.subcommand().map_or((None, matches), |(name, inner)| (Some(name), inner));
        let typed = |name: &str| {
            let is_typed = matches.value_source(name) == Some(ValueSource::CommandLine);
            let values = matches.try_get_raw(name).ok().flatten().filter(|_| is_typed).into_iter().flatten();
            values.map(|value| (name.to_owned(), value.to_string_lossy().into_owned())).collect::<Vec<_>>()
        };
        let given = matches.ids().map(clap::Id::as_str).flat_map(typed).collect();
        Self { command, subject: subject.map(str::to_owned), given }
    }

    /// The value of a flag as it was typed.
    pub(crate) fn text(&self, name: &str) -> Option<&str> {
        self.given.iter().find(|(flag, _)| flag == name).map(|(_, text)| text.as_str())
    }

    /// The value of a flag, if it was given.
    pub(crate) fn value<T: Clone>(&self, flag: Flag<T>) -> Result<Option<T>> {
        self.text(flag.name).map_or(Ok(None), |text| flag.read(text))
    }

    /// The format that `--format` or `--json` names, or else the extension of `--output`.
    pub(crate) fn format(&self) -> Result<Format> {
        match (self.value(FORMAT)?, self.text(JSON.name).is_some()) {
            (None | Some(Format::Json), true) => Ok(Format::Json),
            (Some(_), true) => Err(Error::setting(JSON.name, "does not go with another --format")),
            (Some(format), false) => Ok(format),
            (None, false) => self.text(OUTPUT.name).map_or(Some(Format::Text), Format::of_path).ok_or_else(|| {
                let reason =
                    "cannot write that format; end the name in .csv, .tsv, .json, .md, .tex or .txt, or draw by --plot";
                Error::setting(OUTPUT.name, reason)
            }),
        }
    }

    /// All that the catalogue needs to know.
    pub(crate) fn request(&self) -> Result<Request<'static>> {
        let request = match &self.subject {
            Some(subject) => Request::tool(self.command, subject)?,
            None => Request::new(self.command, Source::File(self.text(FILE).unwrap_or("-").to_owned()))?,
        };
        let mut options = self.given.iter().filter(|(name, _)| name != FILE && !OWN.contains(&name.as_str()));
        options.try_fold(request, |request, (name, value)| request.option(name, value))
    }
}
