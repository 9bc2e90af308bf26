//! Running a command by its name, with options as names and values.

use std::path::PathBuf;
use std::rc::Rc;
use std::sync::{Arc, LazyLock, OnceLock};
use std::time::Instant;

use permstat::groups::FeatureMatrix;
use permstat::spatial::Weights;
use permstat::{Error, Inference, Limits, Result};
use permstat_frames::{Source, nearest, quoted};
use permstat_render::{Answer, Document, Envelope, Timing};

use crate::call::{Call, Session};
use crate::declare::options::{LIMITS, READING, TIMING};
use crate::declare::roles::NEIGHBORS;
use crate::declare::{Flags, Kind, Procedure, Spec, Tool};
use crate::distributions::Null;
use crate::{TOOLS, procedures};

/// The flags of each procedure, once it has been asked for. To list them takes as long as a small test.
static SPECS: LazyLock<Vec<OnceLock<Arc<[Spec]>>>> = LazyLock::new(|| procedures().map(|_| OnceLock::new()).collect());

/// A command with its data and options. See the [crate](crate) for an example.
#[derive(Debug, Clone)]
pub struct Request<'a> {
    pub(crate) target: Target<'a>,
    /// The command's own flags.
    pub(crate) specs: Arc<[Spec]>,
    /// The flags that were given, with their values as they would be typed.
    pub(crate) given: Vec<(&'static str, String)>,
    /// What stands for the files that flags name.
    pub(crate) sources: Vec<(&'static str, Source<'a>)>,
    /// The features of a screen, if they are in memory.
    pub(crate) features: Option<FeatureMatrix<'a>>,
    /// Likewise what stands for the file of `--neighbors`.
    pub(crate) neighbors: Option<&'a Neighbors>,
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

/// Spatial weights in memory.
#[derive(Debug, Clone)]
pub struct Neighbors {
    /// The links between the locations.
    pub weights: Weights,
    /// The id of each location, by which the role `id` finds it. Without either, they match the rows in order.
    pub ids: Option<Vec<String>>,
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
        let is_called = |(procedure, _): &(&Procedure, _)| procedure.name == name || procedure.aliases.contains(&name);
        let Some((procedure, specs)) = procedures().zip(SPECS.iter()).find(is_called) else {
            return Err(unknown("procedure", name, procedures().flat_map(Procedure::names)));
        };
        Ok(Self::of(Target::Procedure(procedure, data), Arc::clone(specs.get_or_init(|| procedure.specs().into()))))
    }

    /// The tool of this `name`, on a `distribution`.
    pub fn tool(name: &str, distribution: &str) -> Result<Self> {
        let tool = TOOLS.iter().find(|tool| tool.name == name);
        let tool = tool.ok_or_else(|| unknown("command", name, TOOLS.iter().map(|tool| tool.name)))?;
        let mut subjects = (tool.subjects)();
        let Some(place) = subjects.iter().position(|subject| subject.name == distribution) else {
            return Err(unknown("distribution", distribution, subjects.iter().map(|subject| subject.name)));
        };
        let subject = subjects.swap_remove(place);
        Ok(Self::of(Target::Tool(tool, subject.name), subject.specs.into()))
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

    /// Gives `rank-screen` its `features`. The data then have a row for each of their samples, in order.
    #[must_use]
    pub fn features(self, features: FeatureMatrix<'a>) -> Self {
        Self { features: Some(features), ..self }
    }

    /// Gives the option `neighbors` weights in place of a file.
    pub fn neighbors(mut self, neighbors: &'a Neighbors) -> Result<Self> {
        let spec = self.unused_spec(NEIGHBORS.name)?;
        self.given.push((spec.name, String::new()));
        Ok(Self { neighbors: Some(neighbors), ..self })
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

    /// The distribution that a request for a [tool](Self::tool) is about, with a line that describes it.
    pub fn distribution(self) -> Result<(String, Null)> {
        let Target::Tool(_, name) = self.target else {
            return Err(Error::setting("distribution", "is required"));
        };
        Null::of(&Call::new(Rc::new(Session::new(self)?)), name)
    }

    fn of(target: Target<'a>, specs: Arc<[Spec]>) -> Self {
        Self {
            target,
            specs,
            given: Vec::new(),
            sources: Vec::new(),
            features: None,
            neighbors: None,
            folder: PathBuf::new(),
            inference: Inference::default(),
            is_for_plot: false,
        }
    }

    /// The flag of this `name`, which the command must take and, unless it may be repeated, not have been given yet.
    fn unused_spec(&self, name: &str) -> Result<Spec> {
        let own = self.specs.iter().find(|spec| spec.name == name).cloned();
        let Some(spec) = own.or_else(|| self.shared_specs().into_iter().find(|spec| spec.name == name)) else {
            return Err(unknown("option", name, self.specs.iter().chain(&self.shared_specs()).map(|spec| spec.name)));
        };
        if !spec.is_repeatable && self.given.iter().any(|&(given, _)| given == spec.name) {
            return Err(Error::setting(spec.name, "is given twice"));
        }
        Ok(spec)
    }

    /// The flags that every procedure, or every tool, has.
    fn shared_specs(&self) -> Vec<Spec> {
        let reading = if let Target::Procedure(..) = self.target { READING.specs() } else { Vec::new() };
        [reading, LIMITS.specs(), TIMING.specs()].concat()
    }
}

/// The message of an `error`, with its settings spelt as flags.
pub fn with_flags(error: &Error) -> String {
    match error {
        Error::Setting { setting, reason, .. } if reason == "is required" => format!("--{setting} is required"),
        Error::Setting { .. } => format!("--{error}"),
        Error::BeyondReach { instead, .. } => {
            let message = error.to_string().replace("max-work or max-memory", "--max-work or --max-memory");
            match instead {
                Some(method) => message.replace(&format!("the {method} method, or"), &format!("--method {method}, or")),
                None => message,
            }
        }
        _ => error.to_string(),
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

/// The error for a `name` that none of the `known` things of a `kind` has. It suggests the nearest.
fn unknown<'k>(kind: &'static str, name: &str, known: impl Iterator<Item = &'k str>) -> Error {
    let guess = nearest(name, known).map_or(String::new(), |near| format!("; did you mean '{near}'?"));
    Error::setting(kind, format!("{} is not known here{guess}", quoted(name)))
}
