//! What one item promises: a line for each thing that a program can rely on.

use std::collections::BTreeSet;

use rustdoc_types::{
    Attribute, Crate, GenericParamDefKind, Generics, Id, Impl, Item, ItemEnum, StructKind, Trait, Type, VariantKind,
    Visibility,
};

use super::compare::{IMPLEMENTS, REQUIRES};
use super::exports::is_hidden;
use super::spelling::Spelling;
use super::visible::Visible;

/// The compiler implements these, but a stable program cannot name them.
const UNSTABLE_TRAITS: [&str; 4] = ["Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"];

pub(super) struct Promises<'a> {
    docs: &'a Crate,
    spelling: Spelling<'a>,
    visible: &'a Visible<'a>,
    lines: Vec<String>,
}

impl<'a> Promises<'a> {
    /// The lines of `item`, when it is exported as `path`. The first is its declaration.
    pub(super) fn of(docs: &'a Crate, item: &Item, path: &str, visible: &'a Visible<'a>) -> Vec<String> {
        let mut promises = Self { docs, spelling: Spelling(docs), visible, lines: Vec::new() };
        promises.item(path, "", item);
        promises.lines
    }

    fn add(&mut self, path: &str, promise: impl AsRef<str>) {
        self.lines.push(format!("{path}: {}", promise.as_ref()));
    }

    fn items(&self, ids: &[Id]) -> Vec<&'a Item> {
        ids.iter().filter_map(|id| self.docs.index.get(id)).collect()
    }

    /// `context` is the head of the `impl` that a member is in, or empty.
    fn item(&mut self, path: &str, context: &str, item: &Item) {
        let spelling = self.spelling;
        let is_exhaustive = !item.attrs.contains(&Attribute::NonExhaustive);
        match &item.inner {
            ItemEnum::Function(function) => {
                self.add(path, format!("{}{context}", spelling.function(function)));
                if function.header.is_const {
                    self.add(path, "can be called in a constant");
                }
            }
            ItemEnum::Struct(declared) => {
                self.add(path, format!("struct{}", spelling.generics(&declared.generics)));
                match &declared.kind {
                    StructKind::Unit => self.fields(path, &[], is_exhaustive.then_some("unit")),
                    StructKind::Tuple(fields) => self.tuple_fields(path, fields, is_exhaustive),
                    StructKind::Plain { fields, has_stripped_fields } => {
                        self.fields(path, fields, (is_exhaustive && !has_stripped_fields).then_some("record"));
                    }
                }
                self.impls(path, &declared.impls, &declared.generics);
            }
            ItemEnum::Enum(declared) => {
                self.add(path, format!("enum{}", spelling.generics(&declared.generics)));
                let variants = self.items(&declared.variants);
                if is_exhaustive {
                    // In their order, which casts and derived comparisons show.
                    self.add(path, format!("has only the variants {}", names(&variants).join(", ")));
                }
                self.members(path, "", variants);
                self.impls(path, &declared.impls, &declared.generics);
            }
            ItemEnum::Variant(variant) => {
                self.add(path, "variant");
                match &variant.kind {
                    VariantKind::Plain => self.fields(path, &[], is_exhaustive.then_some("unit")),
                    VariantKind::Tuple(fields) => self.tuple_fields(path, fields, is_exhaustive),
                    VariantKind::Struct { fields, .. } => self.fields(path, fields, is_exhaustive.then_some("record")),
                }
            }
            ItemEnum::Trait(declared) => self.trait_(path, declared),
            ItemEnum::StructField(of) => self.add(path, format!("field {}", spelling.type_(of))),
            ItemEnum::Constant { type_, .. } | ItemEnum::AssocConst { type_, .. } => {
                self.add(path, format!("const {}{context}", spelling.type_(type_)));
            }
            ItemEnum::Static(declared) => self.add(path, format!("static {}", spelling.type_(&declared.type_))),
            ItemEnum::TypeAlias(alias) => {
                self.add(
                    path,
                    format!("type{} = {}", spelling.generics(&alias.generics), spelling.type_(&alias.type_)),
                );
            }
            ItemEnum::AssocType { generics, bounds, .. } => {
                self.add(path, format!("type{}{}", spelling.generics(generics), spelling.bounded(bounds)));
            }
            other => self.add(path, format!("{:?}", other.item_kind()).to_lowercase()),
        }
    }

    fn members(&mut self, owner: &str, context: &str, members: Vec<&Item>) {
        for member in members.into_iter().filter(|member| !is_hidden(member)) {
            self.item(&format!("{owner}::{}", member.name.as_deref().unwrap_or_default()), context, member);
        }
    }

    /// A private field of a tuple is `None`.
    fn tuple_fields(&mut self, path: &str, fields: &[Option<Id>], is_exhaustive: bool) {
        let public: Vec<Id> = fields.iter().flatten().copied().collect();
        self.fields(path, &public, (is_exhaustive && public.len() == fields.len()).then_some("tuple"));
    }

    /// `literal` is the form in which a program can build the value or match all of it, if there is one.
    fn fields(&mut self, path: &str, fields: &[Id], literal: Option<&str>) {
        let fields = self.items(fields);
        if let Some(form) = literal.filter(|_| !fields.iter().any(|field| is_hidden(field))) {
            let mut names = names(&fields);
            names.sort_unstable();
            let listed = if names.is_empty() { String::new() } else { format!(" of only {}", names.join(", ")) };
            self.add(path, format!("{form}{listed}"));
        }
        self.members(path, "", fields);
    }

    fn trait_(&mut self, path: &str, declared: &Trait) {
        let safety = if declared.is_unsafe { "unsafe " } else { "" };
        let generics = self.spelling.generics(&declared.generics);
        self.add(path, format!("{safety}trait{generics}{}", self.spelling.bounded(&declared.bounds)));
        if declared.is_dyn_compatible {
            self.add(path, "can be dyn");
        }
        let members = self.items(&declared.items);
        // Hidden members count here: an implementation that lacks one does not compile either.
        for member in members.iter().filter(|member| is_required(member)) {
            self.add(path, format!("{REQUIRES}{}", member.name.as_deref().unwrap_or_default()));
        }
        self.members(path, "", members);
        for block in self.blocks(&declared.implementations) {
            // The crate's own types list their traits themselves.
            if !matches!(&block.for_, Type::ResolvedPath(owner) if self.docs.index.contains_key(&owner.id)) {
                self.add(path, self.trait_impl(block));
            }
        }
    }

    fn impls(&mut self, path: &str, impls: &[Id], of_owner: &Generics) {
        let mut plain_traits = BTreeSet::new();
        for block in self.blocks(impls) {
            let Some(implemented) = &block.trait_ else {
                let mut members = self.items(&block.items);
                members.retain(|member| member.visibility == Visibility::Public);
                let is_generic = !of_owner.params.is_empty();
                let context =
                    if is_generic { format!(" in {}", self.spelling.impl_head(block)) } else { String::new() };
                self.members(path, &context, members);
                continue;
            };
            let name = self.spelling.path(implemented);
            if UNSTABLE_TRAITS.contains(&name.as_str()) {
                continue;
            }
            // Most traits hold for the type without conditions, and these share a line.
            let is_plain = !name.contains(['<', '('])
                && matches!(block.for_, Type::ResolvedPath(_))
                && has_only_lifetimes(of_owner)
                && has_only_lifetimes(&block.generics)
                && self.associated_types(block).is_empty();
            if is_plain {
                plain_traits.insert(name);
            } else {
                self.add(path, self.trait_impl(block));
            }
        }
        if !plain_traits.is_empty() {
            self.add(path, format!("{IMPLEMENTS}{}", Vec::from_iter(plain_traits).join(" + ")));
        }
    }

    /// The `impl` blocks that a program can use, less the blanket ones, which follow from the others.
    fn blocks(&self, impls: &[Id]) -> Vec<&'a Impl> {
        let is_usable = |block: &Impl| {
            !block.is_negative
                && block.blanket_impl.is_none()
                && self.visible.has_type(self.docs, &block.for_)
                && block.trait_.as_ref().is_none_or(|implemented| self.visible.has_path(self.docs, implemented))
        };
        let blocks = self.items(impls).into_iter().filter_map(|item| match &item.inner {
            ItemEnum::Impl(block) if !is_hidden(item) && is_usable(block) => Some(block),
            _ => None,
        });
        blocks.collect()
    }

    fn trait_impl(&self, block: &Impl) -> String {
        self.spelling.impl_head(block) + &self.associated_types(block)
    }

    fn associated_types(&self, block: &Impl) -> String {
        let types = self.items(&block.items).into_iter().filter_map(|member| match (&member.name, &member.inner) {
            (Some(name), ItemEnum::AssocType { type_: Some(of), .. }) => {
                Some(format!("; {name} = {}", self.spelling.type_(of)))
            }
            _ => None,
        });
        types.collect()
    }
}

fn names<'a>(items: &[&'a Item]) -> Vec<&'a str> {
    items.iter().filter_map(|item| item.name.as_deref()).collect()
}

fn is_required(member: &Item) -> bool {
    match &member.inner {
        ItemEnum::Function(function) => !function.has_body,
        ItemEnum::AssocConst { value, .. } => value.is_none(),
        ItemEnum::AssocType { type_, .. } => type_.is_none(),
        _ => false,
    }
}

fn has_only_lifetimes(generics: &Generics) -> bool {
    generics.where_predicates.is_empty()
        && generics.params.iter().all(|parameter| matches!(parameter.kind, GenericParamDefKind::Lifetime { .. }))
}
