//! Constants, enums, classes, blackboxes and type names. Each is resolved when it is first used.

use super::alternative::Lowering;
use super::names::Namespace;
use super::{MOST_PARAMETERS, Resolver};
use crate::diagnostic::Finding;
use crate::ir::{
    self, BlackboxId, ClassId, EnumId, Expr, ExprKind, Face, Function, IntType, Range, Repr,
    RuleId, Type,
};
use crate::source::Span;
use crate::syntax::ast::{self, Declaration, DeclarationKind, Name, Path};

#[derive(Clone)]
pub enum Resolved {
    Rule(RuleId),
    /// An `Int` or `Bytes` literal.
    Constant(Expr),
    Enum(EnumId),
    Class(ClassId),
    Blackbox(BlackboxId),
    InProgress,
    /// Its error has been reported.
    Broken,
}

const DEEPEST: usize = 100;

impl<'m> Resolver<'m> {
    pub(super) fn resolved(&mut self, declaration: &'m Declaration) -> Resolved {
        let Declaration { name, docs, kind } = declaration;
        let problem = match self.resolved.get(&name.span) {
            Some(Resolved::InProgress) => Some(("circular-definition", "is defined by itself")),
            Some(known) => return known.clone(),
            None if self.nesting == DEEPEST => {
                Some(("too-large", "ends too long a chain of definitions"))
            }
            None => None,
        };
        if let Some((code, problem)) = problem {
            let finding = Finding::error(code, format!("`{}` {problem}", name.text));
            self.findings.push(finding.label(name.span, ""));
            return Resolved::Broken;
        }
        self.resolved.insert(name.span, Resolved::InProgress);
        self.nesting += 1;
        let resolved = match kind {
            DeclarationKind::Rule(_) => Resolved::Rule(self.add_rule(declaration, None)),
            DeclarationKind::Constant(value) => {
                self.constant(value).map_or(Resolved::Broken, Resolved::Constant)
            }
            DeclarationKind::Enum { is_flags, repr, values } => {
                self.add_enum(declaration, *is_flags, repr.as_ref(), values)
            }
            DeclarationKind::Class(class) => {
                let members = self.class_members(class);
                self.program.classes.push(ir::Class { name: name.text.clone(), members });
                Resolved::Class(self.program.classes.len() - 1)
            }
            DeclarationKind::Blackbox { parameters, attributes } => {
                let blackbox = ir::Blackbox {
                    name: name.text.clone(),
                    docs: docs.clone(),
                    parameters: self.blackbox_values(parameters, true),
                    attributes: self.blackbox_values(attributes, false),
                };
                self.refuse_duplicates(parameters.iter().chain(attributes).map(|one| &one.name));
                self.program.blackboxes.push(blackbox);
                Resolved::Blackbox(self.program.blackboxes.len() - 1)
            }
        };
        self.nesting -= 1;
        self.resolved.insert(name.span, resolved.clone());
        resolved
    }

    pub(super) fn lookup(&mut self, path: &Path, namespace: Namespace) -> Option<Resolved> {
        self.find(path, namespace).map(|declaration| self.resolved(declaration))
    }

    /// The literal that an expression of constants comes to.
    pub(super) fn constant(&mut self, value: &ast::Expr) -> Option<Expr> {
        let expr = Lowering::outside_rules(self).expr(value);
        if expr.parts().any(|part| matches!(part.kind, ExprKind::Error)) {
            return None;
        }
        let literal = literal(&expr);
        if literal.is_none() {
            let finding = Finding::error("type", "this is no constant");
            let note = "a constant is a string, or arithmetic on constants that has a result";
            self.findings.push(finding.label(value.span, "").note(note));
        }
        literal
    }

    fn add_enum(
        &mut self,
        declaration: &Declaration,
        is_flags: bool,
        repr: Option<&Name>,
        values: &[ast::EnumValue],
    ) -> Resolved {
        let repr = repr.map_or(Some(Repr::U64), |name| {
            let finding =
                Finding::error("undefined-type", format!("`{}` is no integer type", name.text));
            let finding =
                finding.label(name.span, "").suggest(&name.text, Repr::ALL.map(Repr::name));
            Repr::named(&name.text).or_else(|| self.report(finding))
        });
        let Some(repr) = repr else { return Resolved::Broken };
        let Declaration { name, docs, .. } = declaration;
        let id = self.program.enums.len();
        let (text, docs) = (name.text.clone(), docs.clone());
        self.program.enums.push(ir::Enum { name: text, docs, repr, is_flags, values: Vec::new() });
        // A value may be made of earlier ones.
        self.resolved.insert(name.span, Resolved::Enum(id));
        self.refuse_duplicates(values.iter().map(|one| &one.name));
        for ast::EnumValue { name, docs, value } in values {
            let number = self.constant(value).and_then(|literal| {
                let finding =
                    Finding::error("type", format!("this does not fit `{}`", repr.name()));
                let number = literal.constant().filter(|&number| repr.range().holds(number));
                number.or_else(|| self.report(finding.label(value.span, "")))
            });
            let (name, docs) = (name.text.clone(), docs.clone());
            self.program.enums[id].values.push(ir::EnumValue {
                name,
                docs,
                value: number.unwrap_or(0),
            });
        }
        Resolved::Enum(id)
    }

    fn class_members(&mut self, class: &ast::Class) -> [bool; 256] {
        match class {
            ast::Class::Bytes(bytes) => ipg_core::rt::class(bytes),
            ast::Class::Named(path) => {
                self.class(path).map_or([false; 256], |id| self.program.classes[id].members)
            }
            ast::Class::Not(inner) => self.class_members(inner).map(|member| !member),
            ast::Class::Union(parts) => parts.iter().fold([false; 256], |all, part| {
                let more = self.class_members(part);
                std::array::from_fn(|byte| all[byte] || more[byte])
            }),
        }
    }

    pub(super) fn class(&mut self, path: &Path) -> Option<ClassId> {
        match self.lookup(path, Namespace::Terms) {
            Some(Resolved::Class(id)) => Some(id),
            Some(Resolved::Broken) => None,
            _ => {
                let Name { text, span } = &path.name;
                let finding =
                    Finding::error("undefined-class", format!("there is no class `{text}`"));
                let known = self.visible(span.file, Namespace::Terms);
                self.report(finding.label(path.span(), "").suggest(text, known))
            }
        }
    }

    fn blackbox_values(&mut self, values: &[ast::Parameter], slices: bool) -> Vec<ir::Parameter> {
        let mut lowered = self.parameters(values);
        for value in &mut lowered {
            if !value.declared {
                (value.ty, value.declared) = (Type::plain(Repr::U64.range()), true);
            } else if value.ty == Type::Bytes && !slices {
                let finding = Finding::error("type", "an attribute of a blackbox is an integer");
                self.findings
                    .push(finding.label(value.span, "").help("stream bytes as its output"));
            }
        }
        lowered
    }

    pub(super) fn parameters(&mut self, parameters: &[ast::Parameter]) -> Vec<ir::Parameter> {
        self.refuse_duplicates(parameters.iter().map(|one| &one.name));
        if let Some(extra) = parameters.get(MOST_PARAMETERS) {
            let finding = Finding::error("too-large", format!("over {MOST_PARAMETERS} parameters"));
            self.findings.push(finding.label(extra.name.span, ""));
        }
        let lower = |ast::Parameter { name, ty }: &ast::Parameter| ir::Parameter {
            name: name.text.clone(),
            span: name.span,
            ty: ty.as_ref().map_or(Type::Unknown, |path| self.named_type(path)),
            declared: ty.is_some(),
            captured: false,
        };
        parameters.iter().map(lower).collect()
    }

    pub(super) fn named_type(&mut self, path: &Path) -> Type {
        const OTHERS: [(&str, Type); 3] =
            [("bool", Type::BOOL), ("order", Type::ORDER), ("bytes", Type::Bytes)];
        match self.lookup(path, Namespace::Types) {
            Some(Resolved::Enum(id)) => {
                let range = self.program.enums[id].repr.range();
                return Type::Int(IntType { range, face: Face::Enum(id) });
            }
            Some(_) => return Type::Error,
            None => {}
        }
        let name = path.plain().unwrap_or_default();
        let plain = Repr::named(name).map(Repr::range).map(Type::plain);
        let other = OTHERS.into_iter().find(|(known, _)| *known == name).map(|(_, ty)| ty);
        plain.or(other).unwrap_or_else(|| {
            let Name { text, span } = &path.name;
            let known = self.visible(span.file, Namespace::Types).into_iter();
            let known = known.chain(Repr::ALL.map(Repr::name)).chain(OTHERS.map(|(name, _)| name));
            let finding = Finding::error("undefined-type", format!("there is no type `{text}`"))
                .note("a type is `u8` … `i64`, `bool`, `order`, `bytes`, an enum or flags");
            self.findings.push(finding.label(path.span(), "").suggest(text, known));
            Type::Error
        })
    }

    pub(super) fn report<T>(&mut self, finding: Finding) -> Option<T> {
        self.findings.push(finding);
        None
    }
}

/// An integer literal that shows `face`.
pub fn faced(value: i128, face: Face, span: Span) -> Expr {
    Expr {
        ty: Type::Int(IntType { range: Range::new(value, value), face }),
        ..Expr::int(value, span)
    }
}

fn literal(expr: &Expr) -> Option<Expr> {
    let int = |operand: &Expr| literal(operand)?.constant();
    let value = match &expr.kind {
        ExprKind::Int(_) | ExprKind::Bytes(_) => return Some(expr.clone()),
        ExprKind::If(condition, a, b) => return literal(if int(condition)? != 0 { a } else { b }),
        ExprKind::Unary(op, a) => op.apply(int(a)?)?,
        ExprKind::Binary(op, a, b) => {
            let a = int(a)?;
            op.short_circuit(a).or_else(|| op.apply(a, int(b)?))?
        }
        ExprKind::Call(Function::Len, arguments) => match literal(arguments.first()?)?.kind {
            ExprKind::Bytes(bytes) => bytes.len() as i128,
            _ => return None,
        },
        _ => return None,
    };
    Some(Expr::int(value, expr.span))
}
