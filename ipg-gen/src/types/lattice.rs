//! How types combine.

use crate::ir::{ArrayType, Face, IntType, Program, Range, Type};

/// The least type that holds both, if there is one.
pub fn join(a: &Type, b: &Type) -> Option<Type> {
    Some(match (a, b) {
        (Type::Error, _) | (_, Type::Error) => Type::Error,
        (Type::Unknown, other) | (other, Type::Unknown) => other.clone(),
        (Type::Int(a), Type::Int(b)) => {
            let face = if a.face == b.face { a.face } else { Face::Plain };
            Type::Int(IntType { range: a.range.join(b.range), face })
        }
        (Type::Optional(_), _) | (_, Type::Optional(_)) => {
            optional(join(a.present(), b.present())?)
        }
        (Type::Array(a), Type::Array(b)) if a.loops == b.loops || !(a.lazy || b.lazy) => {
            Type::Array(ArrayType {
                element: Box::new(join(&a.element, &b.element)?),
                loops: &a.loops | &b.loops,
                lazy: a.lazy,
            })
        }
        _ if a == b => a.clone(),
        _ => return None,
    })
    .filter(|joined| !matches!(joined, Type::Optional(inner) if matches!(**inner, Type::Array(_))))
}

pub fn optional(ty: Type) -> Type {
    match ty {
        Type::Unknown | Type::Error | Type::Optional(_) => ty,
        _ => Type::Optional(Box::new(ty)),
    }
}

/// Arrays are passed as they are, so they go together only if their elements have one type.
pub fn elements_agree<'t>(types: impl IntoIterator<Item = &'t Type>) -> bool {
    let mut elements = types.into_iter().filter_map(|ty| match ty {
        Type::Array(array) => Some(&array.element),
        _ => None,
    });
    elements.next().is_none_or(|first| elements.all(|other| same_rust_type(first, other)))
}

fn same_rust_type(a: &Type, b: &Type) -> bool {
    a == b || [a, b].iter().any(|ty| matches!(ty, Type::Unknown | Type::Error))
}

/// The type as it is seen from outside its alternative: an integer takes all of its Rust type.
pub fn widen(ty: &Type, program: &Program) -> Type {
    match ty {
        &Type::Int(IntType { range, face }) => {
            let range = match face {
                Face::Plain => range.repr().range(),
                Face::Bool | Face::Order => Range::BOOL,
                Face::Enum(id) => program.enums[id].repr.range(),
            };
            Type::Int(IntType { range, face })
        }
        Type::Optional(inner) => optional(widen(inner, program)),
        Type::Array(array) => Type::Array(ArrayType {
            element: Box::new(widen(&array.element, program)),
            ..array.clone()
        }),
        _ => ty.clone(),
    }
}

/// The type in words, for messages.
pub fn describe(ty: &Type, program: &Program) -> String {
    match ty {
        Type::Unknown | Type::Error => "something else".into(),
        Type::Int(_) => "an integer".into(),
        Type::Bytes => "a slice".into(),
        Type::Node(rule) => format!("a node of `{}`", program.rules[*rule].name),
        Type::Blackbox(handle) => {
            format!("the blackbox `{}`", program.blackboxes[handle.blackbox].name)
        }
        Type::Choice(_) => "a switch with mixed arms".into(),
        Type::Optional(inner) => describe(inner, program),
        Type::Array(_) => "an array".into(),
    }
}

/// The join of types that the checks have found to have one.
pub fn join_all<'t>(types: impl IntoIterator<Item = &'t Type>) -> Type {
    types.into_iter().try_fold(Type::Unknown, |all, ty| join(&all, ty)).unwrap_or(Type::Error)
}
