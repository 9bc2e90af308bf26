//! Types and signatures as text. It leaves out what a caller cannot see: names of arguments, and private modules.

use rustdoc_types::{
    AssocItemConstraint, AssocItemConstraintKind, Crate, Function, FunctionSignature, GenericArg, GenericArgs,
    GenericBound, GenericParamDef, GenericParamDefKind, Generics, Impl, Path, PreciseCapturingArg, Term,
    TraitBoundModifier, Type, WherePredicate,
};

/// Spells what is written in one crate.
#[derive(Clone, Copy)]
pub(super) struct Spelling<'a>(pub(super) &'a Crate);

impl Spelling<'_> {
    pub(super) fn type_(self, of: &Type) -> String {
        match of {
            Type::ResolvedPath(path) => self.path(path),
            Type::Generic(name) | Type::Primitive(name) => name.clone(),
            Type::Tuple(parts) if parts.len() == 1 => format!("({},)", self.type_(&parts[0])),
            Type::Tuple(parts) => format!("({})", self.types(parts)),
            Type::Slice(element) => format!("[{}]", self.type_(element)),
            Type::Array { type_, len } => format!("[{}; {len}]", self.type_(type_)),
            Type::Pat { type_, .. } => self.type_(type_),
            Type::Infer => "_".to_owned(),
            Type::ImplTrait(bounds) => format!("impl {}", self.bounds(bounds)),
            Type::FunctionPointer(pointer) => format!("fn{}", self.signature(&pointer.sig)),
            Type::DynTrait(object) => {
                let traits = object.traits.iter().map(|bound| self.path(&bound.trait_));
                format!("dyn {}", joined(traits.chain(object.lifetime.clone()), " + "))
            }
            Type::RawPointer { is_mutable, type_ } => {
                format!("*{} {}", if *is_mutable { "mut" } else { "const" }, self.type_(type_))
            }
            Type::BorrowedRef { lifetime, is_mutable, type_ } => {
                let lifetime = around("", lifetime.as_deref().unwrap_or_default(), " ");
                format!("&{lifetime}{}{}", if *is_mutable { "mut " } else { "" }, self.type_(type_))
            }
            Type::QualifiedPath { name, args, self_type, .. } => {
                format!("{}::{name}{}", self.type_(self_type), self.arguments(args.as_deref()))
            }
        }
    }

    /// The name under which the item is defined, however it was imported. A dependency's item has its crate in front.
    pub(super) fn path(self, path: &Path) -> String {
        let name = match self.0.paths.get(&path.id).map(|summary| summary.path.as_slice()) {
            Some([home, .., name]) if home.starts_with("permstat") => name.clone(),
            // The standard library's modules are public, and tell its several errors and results from ours.
            Some([home, .., module, name]) if ["std", "core", "alloc"].contains(&home.as_str()) => {
                if ["Error", "Result"].contains(&name.as_str()) { format!("{module}::{name}") } else { name.clone() }
            }
            Some([home, .., name]) => format!("{home}::{name}"),
            _ => path.path.clone(),
        };
        name + &self.arguments(path.args.as_deref())
    }

    pub(super) fn function(self, function: &Function) -> String {
        let safety = if function.header.is_unsafe { "unsafe " } else { "" };
        let awaiting = if function.header.is_async { "async " } else { "" };
        let parameters = self.parameters(&function.generics);
        let conditions = self.conditions(&function.generics);
        format!("{awaiting}{safety}fn{parameters}{}{conditions}", self.signature(&function.sig))
    }

    pub(super) fn impl_head(self, block: &Impl) -> String {
        let implemented = block.trait_.as_ref().map_or_else(String::new, |path| self.path(path) + " for ");
        let parameters = self.parameters(&block.generics);
        format!("impl{parameters} {implemented}{}{}", self.type_(&block.for_), self.conditions(&block.generics))
    }

    pub(super) fn generics(self, generics: &Generics) -> String {
        self.parameters(generics) + &self.conditions(generics)
    }

    /// A colon and the bounds, if there are any.
    pub(super) fn bounded(self, bounds: &[GenericBound]) -> String {
        around(": ", &self.bounds(bounds), "")
    }

    fn types(self, types: &[Type]) -> String {
        joined(types.iter().map(|of| self.type_(of)), ", ")
    }

    fn signature(self, signature: &FunctionSignature) -> String {
        let inputs = signature.inputs.iter().map(|(name, of)| match name.as_str() {
            "self" => self.type_(of).replace("Self", "self"),
            _ => self.type_(of),
        });
        format!("({}){}", joined(inputs, ", "), self.optional(" -> ", signature.output.as_ref()))
    }

    fn optional(self, lead: &str, of: Option<&Type>) -> String {
        of.map_or_else(String::new, |of| format!("{lead}{}", self.type_(of)))
    }

    fn arguments(self, arguments: Option<&GenericArgs>) -> String {
        match arguments {
            None => String::new(),
            Some(GenericArgs::ReturnTypeNotation) => "(..)".to_owned(),
            Some(GenericArgs::Parenthesized { inputs, output }) => {
                format!("({}){}", self.types(inputs), self.optional(" -> ", output.as_ref()))
            }
            Some(GenericArgs::AngleBracketed { args, constraints }) => {
                let arguments = args.iter().map(|argument| match argument {
                    GenericArg::Lifetime(name) => name.clone(),
                    GenericArg::Type(of) => self.type_(of),
                    GenericArg::Const(constant) => constant.expr.clone(),
                    GenericArg::Infer => "_".to_owned(),
                });
                let constraints = constraints.iter().map(|constraint| self.constraint(constraint));
                around("<", &joined(arguments.chain(constraints), ", "), ">")
            }
        }
    }

    fn constraint(self, constraint: &AssocItemConstraint) -> String {
        match &constraint.binding {
            AssocItemConstraintKind::Equality(term) => format!("{} = {}", constraint.name, self.term(term)),
            AssocItemConstraintKind::Constraint(bounds) => format!("{}{}", constraint.name, self.bounded(bounds)),
        }
    }

    fn term(self, term: &Term) -> String {
        match term {
            Term::Type(of) => self.type_(of),
            Term::Constant(constant) => constant.expr.clone(),
        }
    }

    fn bounds(self, bounds: &[GenericBound]) -> String {
        let bounds = bounds.iter().map(|bound| match bound {
            GenericBound::TraitBound { trait_, modifier: TraitBoundModifier::Maybe, .. } => {
                format!("?{}", self.path(trait_))
            }
            GenericBound::TraitBound { trait_, .. } => self.path(trait_),
            GenericBound::Outlives(lifetime) => lifetime.clone(),
            GenericBound::Use(captured) => {
                let names = captured
                    .iter()
                    .map(|(PreciseCapturingArg::Lifetime(name) | PreciseCapturingArg::Param(name))| name.clone());
                format!("use<{}>", joined(names, ", "))
            }
        });
        joined(bounds, " + ")
    }

    fn parameters(self, generics: &Generics) -> String {
        let parameters = generics.params.iter().filter_map(|GenericParamDef { name, kind }| match kind {
            GenericParamDefKind::Lifetime { outlives } => Some(name.clone() + &around(": ", &outlives.join(" + "), "")),
            // It stands for an `impl Trait` among the arguments, and is spelt there.
            GenericParamDefKind::Type { is_synthetic: true, .. } => None,
            GenericParamDefKind::Type { bounds, default, .. } => {
                Some(format!("{name}{}{}", self.bounded(bounds), self.optional(" = ", default.as_ref())))
            }
            GenericParamDefKind::Const { type_, default } => {
                let default = around(" = ", default.as_deref().unwrap_or_default(), "");
                Some(format!("const {name}: {}{default}", self.type_(type_)))
            }
        });
        around("<", &joined(parameters, ", "), ">")
    }

    fn conditions(self, generics: &Generics) -> String {
        let conditions = generics.where_predicates.iter().map(|condition| match condition {
            WherePredicate::BoundPredicate { type_, bounds, .. } => self.type_(type_) + &self.bounded(bounds),
            WherePredicate::LifetimePredicate { lifetime, outlives } => format!("{lifetime}: {}", outlives.join(" + ")),
            WherePredicate::EqPredicate { lhs, rhs } => format!("{} = {}", self.type_(lhs), self.term(rhs)),
        });
        // The order of an auto trait's conditions follows that of private fields.
        let mut conditions: Vec<String> = conditions.collect();
        conditions.sort();
        around(" where ", &conditions.join(", "), "")
    }
}

fn joined(parts: impl Iterator<Item = String>, separator: &str) -> String {
    parts.collect::<Vec<_>>().join(separator)
}

/// `text` between `open` and `close`, or nothing if it is empty.
fn around(open: &str, text: &str, close: &str) -> String {
    if text.is_empty() { String::new() } else { format!("{open}{text}{close}") }
}
