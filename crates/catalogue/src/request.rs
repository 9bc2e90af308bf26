//! Running a command by its name, with options as names and values.

use std::path::PathBuf;
use std::rc::Rc;
use std::time::Instant;

use permstat::{Error, Inference, Limits, Result};
use permstat_frames::{Source, nearest, quoted};
use permstat_render::{Answer, Document, Envelope, Timing};

use crate::call::{Call, Session};
use crate::declare::options::{LIMITS, READING, TIMING};
use crate::declare::{Flags, Kind, Procedure, Spec, Tool};
use crate::{TOOLS, procedures};

/// A command with its data and options. See the [crate](crate) for an example.
#[derive(Debug, Clone)]
pub struct Request<'a> {
    pub(crate) target: Target<'a>,
    /// The command's own flags.
    pub(crate) specs: Vec<Spec>,
    /// The flags that were given, with their values as they would be typed.
    pub(crate) given: Vec<(&'static str, String)>,
    /// What stands for the files that flags name.
    pub(crate) sources: Vec<(&'static str, Source<'a>)>,
    pub(crate) folder: PathBuf,
    /// What the options amend.
    pub(crate) inference: Inference,
    pub(crate) is_for_plot: bool,
}

#[derive(Debug, Clone)]
pub(crate) enum Target<'a> {
    /// A procedure and its data.
    Procedure(&'static Procedure, Source<'a>),
    /// A tool and the name of its subject.
    Tool(&'static Tool, &'static str),
}

/// What came of a [`Request`]. What reading found is kept beside an error, as it often explains one.
#[derive(Debug)]
pub struct Response {
    /// The result.
    pub document: Result<Document>,
    /// How the data were read.
    pub notes: Vec<String>,
    /// The doubts that reading raised. A document has them too.
    pub warnings: Vec<String>,
}

impl<'a> Request<'a> {
    /// The procedure of this `name` or alias, on `data`.
    pub fn new(name: &str, data: Source<'a>) -> Result<Self> {
        let named = procedures().flat_map(|procedure| procedure.names().map(move |name| (name, procedure)));
        let procedure = find("procedure", name, named.collect())?;
        Ok(Self::of(Target::Procedure(procedure, data), procedure.specs()))
    }

    /// The tool of this `name`, on a `distribution`.
    pub fn tool(name: &str, distribution: &str) -> Result<Self> {
        let tool = find("command", name, TOOLS.iter().map(|tool| (tool.name, tool)).collect())?;
        let subjects = (tool.subjects)().into_iter().map(|subject| (subject.name, subject));
        let subject = find("distribution", distribution, subjects.collect())?;
        Ok(Self::of(Target::Tool(tool, subject.name), subject.specs))
    }

    /// Sets a role or an option to its `value` as it would be typed. A switch takes `true` or `false`.
    pub fn option(mut self, name: &str, value: &str) -> Result<Self> {
        let spec = self.unused_spec(name)?;
        spec.check(value)?;
        match (spec.kind, value) {
            (Kind::Switch, "false") => {}
            (Kind::File, path) => return self.source(name, Source::File(path.to_owned())),
            _ => self.given.push((spec.name, value.to_owned())),
        }
        Ok(self)
    }

    /// Gives a `source` to an option that takes a second file, such as `data`.
    pub fn source(mut self, name: &str, source: Source<'a>) -> Result<Self> {
        let spec = self.unused_spec(name)?;
        if spec.kind != Kind::File {
            return Err(Error::setting(spec.name, "takes a value, not data"));
        }
        self.given.push((spec.name, source.name().to_owned()));
        self.sources.push((spec.name, source));
        Ok(self)
    }

    /// Sets the folder in which relative paths start.
    #[must_use]
    pub fn folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { folder: folder.into(), ..self }
    }

    /// Sets the limits that the options `max-work` and `max-memory` amend, and with them the watcher of progress.
    #[must_use]
    pub fn limits(self, limits: Limits) -> Self {
        Self { inference: self.inference.limits(limits), ..self }
    }

    /// Sets the inference that the options amend, with its limits. This is how a request gets a cache, skips intervals
    /// or draws a [part](Inference::part) of its resamples.
    #[must_use]
    pub fn inference(self, inference: &Inference) -> Self {
        Self { inference: inference.clone(), ..self }
    }

    /// Keeps what a [picture](Document::svg) of the result needs, which may take resamples of its own.
    #[must_use]
    pub fn for_plot(self, is_for_plot: bool) -> Self {
        Self { is_for_plot, ..self }
    }

    /// Reads the data and runs the command, on the caller's thread pool. An option of a procedure that has no part in
    /// the result is an error.
    pub fn run(self) -> Response {
        let session = match Session::new(self) {
            Ok(session) => Rc::new(session),
            Err(error) => return Response { document: Err(error), notes: Vec::new(), warnings: Vec::new() },
        };
        let start = Instant::now();
        let answer = answer(&session);
        let reading = session.read_time.get();
        let timing = Timing { reading, computing: start.elapsed().saturating_sub(reading) };

        let (notes, warnings) = session.settings.remarks.take();
        let (procedure, dropped_rows) = match session.request.target {
            Target::Procedure(procedure, _) => (procedure.name, Some(session.dropped_rows.get())),
            Target::Tool(tool, _) => (tool.name, None),
        };
        let timing = session.text(TIMING.name).map(|_| timing);
        let choice = session.choice.get().copied();
        let envelope = Envelope { procedure, dropped_rows, choice, warnings: warnings.clone(), timing };
        Response { document: answer.map(|answer| Document { answer, envelope }), notes, warnings }
    }

    fn of(target: Target<'a>, specs: Vec<Spec>) -> Self {
        Self {
            target,
            specs,
            given: Vec::new(),
            sources: Vec::new(),
            folder: PathBuf::new(),
            inference: Inference::default(),
            is_for_plot: false,
        }
    }

    /// The flag of this `name`, which the command must take and, unless it may be repeated, not have been given yet.
    fn unused_spec(&self, name: &str) -> Result<Spec> {
        let mut shared = Vec::new();
        if let Target::Procedure(..) = self.target {
            READING.list(&mut shared);
        }
        LIMITS.list(&mut shared);
        TIMING.list(&mut shared);
        let spec = find("option", name, self.specs.iter().chain(&shared).map(|spec| (spec.name, spec)).collect())?;
        if !spec.is_repeatable && self.given.iter().any(|&(given, _)| given == spec.name) {
            return Err(Error::setting(spec.name, "is given twice"));
        }
        Ok(spec.clone())
    }
}

fn answer(session: &Rc<Session>) -> Result<Answer> {
    let call = Call::new(Rc::clone(session));
    match session.request.target {
        Target::Tool(tool, subject) => (tool.run)(&call, subject),
        Target::Procedure(procedure, _) => {
            let answer = match call.is_repeated(procedure)? {
                true => call.repeat(procedure)?,
                false => (procedure.run)(&call).map_err(|error| call.with_way_out(error))?,
            };
            session.check_all_read()?;
            session.check_effects(procedure, answer.report())?;
            session.note_unmet_codes();
            Ok(answer)
        }
    }
}

/// The one of the `known` things of a `kind` that has this `name`, or an error that suggests the nearest.
fn find<T>(kind: &'static str, name: &str, mut known: Vec<(&'static str, T)>) -> Result<T> {
    if let Some(place) = known.iter().position(|&(known, _)| known == name) {
        return Ok(known.swap_remove(place).1);
    }
    let near = nearest(name, known.iter().map(|&(known, _)| known));
    let guess = near.map_or(String::new(), |near| format!("; did you mean '{near}'?"));
    Err(Error::setting(kind, format!("{} is not known here{guess}", quoted(name))))
}
