//! The paths by which a program can name a library's items.

use rustdoc_types::{Attribute, Crate, Item, ItemEnum, Visibility};

use super::libraries::Libraries;
use crate::Result;

pub(super) struct Export<'a> {
    /// From the root of the exporting crate.
    pub(super) path: String,
    pub(super) target: Target<'a>,
}

pub(super) enum Target<'a> {
    /// An item of one of the libraries, with the crate that defines it.
    Item(&'a Crate, &'a Item),
    /// A whole library, or an item of a dependency, by its source.
    Elsewhere(String),
}

pub(super) fn is_hidden(item: &Item) -> bool {
    item.attrs.iter().any(|attribute| matches!(attribute, Attribute::Other(text) if text == "#[doc(hidden)]"))
}

/// All that `docs` exports in plain sight.
pub(super) fn of<'a>(libraries: &'a Libraries, docs: &'a Crate) -> Result<Vec<Export<'a>>> {
    within(libraries, docs, &docs.index[&docs.root], "")
}

fn within<'a>(libraries: &'a Libraries, docs: &'a Crate, module: &Item, prefix: &str) -> Result<Vec<Export<'a>>> {
    let ItemEnum::Module(module) = &module.inner else {
        return Err(format!("cannot list a glob of {:?}, which is not a module", module.name).into());
    };
    let members = module.items.iter().filter_map(|id| docs.index.get(id));
    let mut exports = Vec::new();
    for member in members.filter(|member| member.visibility == Visibility::Public && !is_hidden(member)) {
        let (name, (home, item)) = match &member.inner {
            ItemEnum::Use(export) => match export.id.and_then(|id| libraries.resolve(docs, &id)) {
                Some((home, item)) if export.is_glob => {
                    exports.extend(within(libraries, home, item, prefix)?);
                    continue;
                }
                Some((home, item)) if item.id != home.root => (export.name.as_str(), (home, item)),
                _ => {
                    let target = Target::Elsewhere(export.source.clone());
                    exports.push(Export { path: format!("{prefix}{}", export.name), target });
                    continue;
                }
            },
            _ => (member.name.as_deref().unwrap_or_default(), (docs, member)),
        };
        if is_hidden(item) {
            continue;
        }
        let path = format!("{prefix}{name}");
        if matches!(item.inner, ItemEnum::Module(_)) {
            exports.extend(within(libraries, home, item, &format!("{path}::"))?);
        }
        exports.push(Export { path, target: Target::Item(home, item) });
    }
    Ok(exports)
}
