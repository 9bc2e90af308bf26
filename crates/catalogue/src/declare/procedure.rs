//! What a procedure says about itself.

use permstat::Result;
use permstat::null::{FromValue, Method, Outcome, Record, Value};
use permstat_render::Answer;

use super::{Flags, Repeats, Spec, roles, shared};
use crate::call::Call;

/// One procedure, from which its parser, its help and its entry in the reference derive.
#[derive(Debug, Clone, Copy)]
pub struct Procedure {
    /// In kebab-case, as its users know it.
    pub name: &'static str,
    /// Other names by which it can be called.
    pub aliases: &'static [&'static str],
    /// One line without a full stop, for lists.
    pub summary: &'static str,
    /// A short paragraph: what it tests, and what it reports.
    pub about: &'static str,
    /// Its roles, own flags and shared options. A flag that is listed again replaces the earlier one.
    pub flags: &'static [&'static dyn Flags],
    /// The methods besides `auto` and `none`. With any, `--method` and the flags that they need are added.
    pub methods: &'static [Method],
    /// Over what it can be repeated. That brings `--by` and `--adjust`.
    pub repeats: Repeats,
    /// The arguments after the name, on a file in `fixtures/data/`. A test runs it.
    pub example: &'static str,
    /// The same analysis elsewhere.
    pub peers: Peers,
    /// Gets the data and the settings from the call, and runs the library's procedure.
    pub(crate) run: fn(&Call) -> Result<Answer>,
}

/// The equivalent calls in other programs. Each is empty where there is none.
#[derive(Debug, Clone, Copy)]
pub struct Peers {
    /// A call in R.
    pub r: &'static str,
    /// A call in SciPy, or another Python package.
    pub python: &'static str,
    /// Where the answers differ, and why.
    pub differences: &'static str,
}

impl Peers {
    /// No equivalent is known.
    pub const NONE: Self = Self { r: "", python: "", differences: "" };
}

impl Procedure {
    /// Its name, then its aliases.
    pub fn names(&self) -> impl Iterator<Item = &'static str> + use<> {
        [self.name].into_iter().chain(self.aliases.iter().copied())
    }

    /// The declared flags and those that they imply, each once.
    pub fn specs(&self) -> Vec<Spec> {
        let listed = self.flags.specs();
        let has = |name| listed.iter().any(|spec: &Spec| spec.name == name);
        let mut implied = Vec::new();
        if has("group") {
            roles::ORDER.list(&mut implied);
            if has("y") {
                roles::COLUMNS.list(&mut implied);
            }
        }
        roles::DATA.list(&mut implied);
        roles::WHERE.list(&mut implied);
        self.repeats.list_implied(&mut implied);
        shared::implied_by(self.methods, &mut implied);

        let mut specs: Vec<Spec> = Vec::new();
        for spec in listed {
            match specs.iter_mut().find(|earlier| earlier.name == spec.name) {
                Some(earlier) => *earlier = spec,
                None => specs.push(spec),
            }
        }
        implied.retain(|spec| specs.iter().all(|own| own.name != spec.name));
        specs.extend(implied);
        specs.iter_mut().filter(|spec| self.repeats.is_over(spec.name)).for_each(|spec| spec.value_name = "COLUMNS");
        if let Some(method) = specs.iter_mut().find(|spec| spec.name == shared::METHOD.name) {
            let offered = shared::offered(self.methods).map(Method::name);
            method.choices = offered.filter(|name| !method.unlisted.contains(name)).collect();
            method.is_closed = true;
        }
        specs
    }
}

/// Procedures under one heading.
#[derive(Debug, Clone, Copy)]
pub struct Family {
    /// The heading.
    pub title: &'static str,
    /// The lists of its folders.
    pub lists: &'static [&'static [Procedure]],
}

impl Family {
    /// Its procedures.
    pub fn procedures(&self) -> impl Iterator<Item = &'static Procedure> + use<> {
        self.lists.iter().copied().flatten()
    }
}

/// What a library procedure's details must be: reported, and loaded again by those who store its outcome.
pub(crate) trait Details: Record + FromValue + Send + Sync + 'static {}

impl<T: Record + FromValue + Send + Sync + 'static> Details for T {}

/// The answer of a library procedure.
pub(crate) fn answer(outcome: Result<Outcome<impl Details, impl Details>>) -> Result<Answer> {
    // Every test of the command thus also checks that the details can be stored.
    debug_assert!(outcome.iter().all(|outcome| {
        loads_whole(outcome.details()) && outcome.rows().iter().take(10).all(|row| loads_whole(row.details()))
    }));
    outcome.map(Answer::new)
}

/// By the printed form, in which NaN equals itself.
fn loads_whole<T: Details>(details: &T) -> bool {
    let printed = |details: &T| format!("{:?}", details.stored());
    T::from_value(Value::Map(details.stored())).is_some_and(|loaded| printed(&loaded) == printed(details))
}
