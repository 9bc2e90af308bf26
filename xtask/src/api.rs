//! The public API of the library crates, as text that a review can compare.
//!
//! The lint `unreachable_pub` holds every `pub` item to being reachable, so the source alone tells what is public.
//! What is `#[doc(hidden)]`, where it is declared or re-exported, serves the other crates and is not promised.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use syn::{Attribute, Fields, ImplItem, Item, TraitItem, Type, UseTree, Visibility, parse_quote};

use crate::{Result, entries, generated, root};

pub(crate) fn run(arguments: &[String]) -> Result {
    let mut files = Vec::new();
    for folder in entries(&root().join("crates"))?.iter().filter(|folder| !folder.ends_with("cli")) {
        let mut items = Vec::new();
        collect(&folder.join("src/lib.rs"), &folder.join("src"), Place::Public(""), &mut items)?;
        let hidden: BTreeSet<String> = items.iter().flat_map(|(_, item)| hidden_exports(item)).collect();
        items.retain(|(_, item)| !is_hidden_item(item) && name(item).is_none_or(|name| !hidden.contains(&name)));
        let public: BTreeSet<String> = items.iter().filter_map(|(_, item)| type_name(item)).collect();
        let lines: BTreeSet<String> = items
            .into_iter()
            .flat_map(|(path, item)| declarations(item, &public).into_iter().map(move |line| format!("{path}{line}\n")))
            .collect();
        files.push((
            format!("fixtures/api/{}.txt", folder.file_name().unwrap_or_default().display()),
            lines.into_iter().collect(),
        ));
    }
    generated::update("api", arguments, files)
}

/// Where the items of a module appear, as the prefix of their lines.
#[derive(Clone, Copy)]
enum Place<'a> {
    Public(&'a str),
    /// The module is private, and this one re-exports it.
    Within(&'a str),
    Hidden,
}

/// Gathers the items of a module and those below it, each with the public module that it is in.
fn collect(file: &Path, folder: &Path, place: Place, items: &mut Vec<(String, Item)>) -> Result {
    for item in syn::parse_file(&fs::read_to_string(file)?)?.items {
        match (item, place) {
            (Item::Mod(module), _) if module.content.is_none() => {
                if module.attrs.iter().any(|attribute| attribute.path().is_ident("cfg")) {
                    continue;
                }
                let below = folder.join(module.ident.to_string());
                let file =
                    if below.with_extension("rs").exists() { below.with_extension("rs") } else { below.join("mod.rs") };
                let path = format!("{}:: ", module.ident);
                let place = match place {
                    // Each engine's named distributions are re-exported at the root.
                    _ if module.ident == "named" => Place::Within(""),
                    _ if is_hidden(&module.attrs) => Place::Hidden,
                    Place::Public(_) if is_public(&module.vis) => Place::Public(&path),
                    Place::Public(path) | Place::Within(path) => Place::Within(path),
                    Place::Hidden => Place::Hidden,
                };
                collect(&file, &below, place, items)?;
            }
            (_, Place::Hidden) => {}
            (Item::Use(export), Place::Within(_)) if !is_hidden(&export.attrs) && !is_foreign(&export.tree) => {}
            (Item::Macro(call), Place::Public(path) | Place::Within(path)) if declares_struct(&call.mac) => {
                items.extend(call.mac.parse_body_with(reported_struct).map(|item| (path.to_owned(), item)))
            }
            (item, Place::Public(path) | Place::Within(path)) => items.push((path.to_owned(), item)),
        }
    }
    Ok(())
}

fn is_foreign(tree: &UseTree) -> bool {
    matches!(tree, UseTree::Path(path) if path.ident.to_string().starts_with("permstat"))
}

fn is_hidden(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| {
        attribute.path().is_ident("doc")
            && attribute.meta.require_list().is_ok_and(|list| list.tokens.to_string() == "hidden")
    })
}

fn is_hidden_item(item: &Item) -> bool {
    matches!(item, Item::Use(syn::ItemUse { attrs, .. }) | Item::Macro(syn::ItemMacro { attrs, .. }) if is_hidden(attrs))
}

/// The names that `item` re-exports out of sight.
fn hidden_exports(item: &Item) -> Vec<String> {
    fn names(tree: &UseTree) -> Vec<String> {
        match tree {
            UseTree::Path(path) => names(&path.tree),
            UseTree::Group(group) => group.items.iter().flat_map(names).collect(),
            UseTree::Name(name) => vec![name.ident.to_string()],
            UseTree::Rename(_) | UseTree::Glob(_) => Vec::new(),
        }
    }
    match item {
        Item::Use(export) if is_hidden(&export.attrs) => names(&export.tree),
        _ => Vec::new(),
    }
}

fn name(item: &Item) -> Option<String> {
    if let Item::Fn(function) = item { Some(function.sig.ident.to_string()) } else { type_name(item) }
}

fn declares_struct(call: &syn::Macro) -> bool {
    call.path.segments.last().is_some_and(|name| name.ident == "record" || name.ident == "with_pair_counts")
}

/// The struct that `record!` declares, with its unreported fields.
fn reported_struct(input: syn::parse::ParseStream) -> syn::Result<Item> {
    let mut declared: syn::ItemStruct = input.parse()?;
    if let (Fields::Named(fields), Some(_)) = (&mut declared.fields, input.parse::<Option<syn::Ident>>()?) {
        fields.named.extend(input.parse::<syn::FieldsNamed>()?.named);
    }
    declared.attrs.push(parse_quote!(#[non_exhaustive]));
    Ok(declared.into())
}

fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

fn type_name(item: &Item) -> Option<String> {
    match item {
        Item::Struct(item) if is_public(&item.vis) => Some(item.ident.to_string()),
        Item::Enum(item) if is_public(&item.vis) => Some(item.ident.to_string()),
        _ => None,
    }
}

/// What an item promises, a line for each function.
fn declarations(item: Item, public: &BTreeSet<String>) -> Vec<String> {
    let promised = match item {
        Item::Impl(mut block) => {
            let Type::Path(owner) = &*block.self_ty else { return Vec::new() };
            if !owner.path.segments.last().is_some_and(|name| public.contains(&name.ident.to_string())) {
                return Vec::new();
            }
            let members = std::mem::take(&mut block.items).into_iter().filter_map(|member| match member {
                ImplItem::Fn(function) if is_public(&function.vis) && !is_hidden(&function.attrs) => {
                    Some(syn::ImplItemFn { block: parse_quote!({}), ..function }.into())
                }
                ImplItem::Const(constant) if is_public(&constant.vis) => {
                    Some(syn::ImplItemConst { expr: parse_quote!(_), ..constant }.into())
                }
                _ => None,
            });
            let blocks = members.map(|member| syn::ItemImpl { items: vec![member], ..block.clone() });
            return blocks
                .chain(block.trait_.is_some().then(|| block.clone()))
                .map(|block| line(block.into()))
                .collect();
        }
        Item::Fn(function) if is_public(&function.vis) => {
            syn::ItemFn { attrs: Vec::new(), block: parse_quote!({}), ..function }.into()
        }
        Item::Struct(mut declared) if is_public(&declared.vis) => {
            if let Fields::Named(fields) = &mut declared.fields {
                fields.named = fields.named.iter().filter(|field| is_public(&field.vis)).cloned().collect();
            } else if declared.fields.iter().any(|field| !is_public(&field.vis)) {
                declared.fields = Fields::Named(parse_quote!({}));
            }
            declared.into()
        }
        Item::Trait(mut declared) if is_public(&declared.vis) => {
            for member in &mut declared.items {
                if let TraitItem::Fn(syn::TraitItemFn { default: Some(body), .. }) = member {
                    body.stmts.clear();
                }
            }
            declared.into()
        }
        Item::Macro(definition)
            if definition.attrs.iter().any(|attribute: &Attribute| attribute.path().is_ident("macro_export")) =>
        {
            return definition.ident.iter().map(|name| format!("macro {name}!")).collect();
        }
        // A private macro promises the functions that it writes, on each type that it is called for.
        Item::Macro(call) => {
            let (tokens, name) = (call.mac.tokens.to_string(), call.ident.as_ref().or(call.mac.path.get_ident()));
            let heads = tokens.split("pub fn ").skip(1).map(|rest| format!("pub fn {}", before(rest, "{")));
            let owner = call.ident.is_none().then(|| before(&tokens, "{,;:=").to_owned());
            let name = name.map_or_else(String::new, ToString::to_string);
            return heads.chain(owner).map(|promise| format!("by {name}!: {promise}")).collect();
        }
        Item::Enum(syn::ItemEnum { ref vis, .. })
        | Item::Const(syn::ItemConst { ref vis, .. })
        | Item::Type(syn::ItemType { ref vis, .. })
        | Item::Mod(syn::ItemMod { ref vis, .. })
        | Item::Use(syn::ItemUse { ref vis, .. })
            if is_public(vis) =>
        {
            item
        }
        _ => return Vec::new(),
    };
    vec![line(promised)]
}

fn before<'a>(text: &'a str, ends: &str) -> &'a str {
    text.split(|character| ends.contains(character)).next().unwrap_or(text).trim()
}

/// An item on one line, without its documentation and the attributes that promise nothing.
fn line(item: Item) -> String {
    let text = prettyplease::unparse(&syn::File { shebang: None, attrs: Vec::new(), items: vec![item] });
    let is_noise =
        |line: &&str| ["///", "#[must_use", "#[inline", "#[allow", "#[doc"].iter().any(|start| line.starts_with(start));
    let joined = text.lines().map(str::trim).filter(|line| !is_noise(line)).collect::<Vec<_>>().join(" ");
    joined.replace("( ", "(").replace(", )", ")").replace(", }", " }")
}
