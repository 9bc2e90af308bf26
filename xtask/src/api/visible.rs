//! Which types and traits are in plain sight in some library.

use std::collections::HashSet;
use std::ptr;

use rustdoc_types::{Crate, GenericArg, GenericArgs, Item, Path, Type};

use super::exports::{Export, Target};
use super::libraries::Libraries;

pub(super) struct Visible<'a> {
    libraries: &'a Libraries,
    /// By address, as an id is unique only within a crate.
    items: HashSet<*const Item>,
}

impl<'a> Visible<'a> {
    pub(super) fn new(libraries: &'a Libraries, exports: impl Iterator<Item = &'a Export<'a>>) -> Self {
        let items = exports.filter_map(|export| match export.target {
            Target::Item(_, item) => Some(ptr::from_ref(item)),
            Target::Elsewhere(_) => None,
        });
        Self { libraries, items: items.collect() }
    }

    /// Whether a program may name `path` and its arguments.
    pub(super) fn has_path(&self, docs: &Crate, path: &Path) -> bool {
        let arguments = match path.args.as_deref() {
            Some(GenericArgs::AngleBracketed { args, .. }) => args.as_slice(),
            _ => &[],
        };
        let is_hidden = |argument: &GenericArg| matches!(argument, GenericArg::Type(of) if !self.has_type(docs, of));
        self.libraries.resolve(docs, &path.id).is_none_or(|(_, item)| self.items.contains(&ptr::from_ref(item)))
            && !arguments.iter().any(is_hidden)
    }

    pub(super) fn has_type(&self, docs: &Crate, of: &Type) -> bool {
        match of {
            Type::ResolvedPath(path) => self.has_path(docs, path),
            Type::BorrowedRef { type_, .. } => self.has_type(docs, type_),
            _ => true,
        }
    }
}
