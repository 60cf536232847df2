//! The types of terms.

use super::lattice::{self, optional, widen};
use super::{Checker, POSITION, ranges};
use crate::diagnostic::Finding;
use crate::ir::{
    ArrayType, Body, ByteOrder, Call, Expr, ExprKind, Face, Handle, IntType, Loop, Outputs, Place,
    Range, Repr, RuleId, Slot, SlotId, SlotRef, Switch, Target, Term, TermKind, Type, Unit, VALUE,
    Variant,
};

pub struct Typing<'t, 'p> {
    pub checker: &'t mut Checker<'p>,
    pub rule: RuleId,
    pub alternative: usize,
    pub slots: &'t mut [Slot],
    /// Whether this part of a term waits until it is forced, and so may force others.
    pub waiting: bool,
}

impl Typing<'_, '_> {
    pub fn eager_part(&mut self, term: &mut Term) {
        self.waiting = false;
        match &mut term.kind {
            TermKind::Define { slot, value, declared } => {
                self.slots[*slot].ty = self.assigned(value, declared.as_ref())
            }
            TermKind::Check { condition, .. } => self.require_int(condition),
            TermKind::Parse(parse) => {
                self.place_outputs(parse.outputs);
                if let Some((place, input)) = &mut parse.frame {
                    self.slots[*input].ty = Type::Bytes;
                    if !parse.lazy || place.within.is_none() {
                        self.place(place);
                    }
                }
                if !parse.lazy {
                    self.slots[parse.outputs.value].ty =
                        self.body(&mut parse.body, parse.outputs.value);
                }
            }
        }
    }

    pub fn waiting_part(&mut self, term: &mut Term) {
        self.waiting = true;
        if let TermKind::Parse(parse) = &mut term.kind
            && parse.lazy
        {
            if let Some((place @ Place { within: Some(_), .. }, _)) = &mut parse.frame {
                self.place(place);
            }
            // An earlier lazy term may have read the type of the last round.
            let ty = self.body(&mut parse.body, parse.outputs.value);
            self.checker.changed |= self.slots[parse.outputs.value].ty != ty;
            self.slots[parse.outputs.value].ty = ty;
        }
    }

    pub fn place_outputs(&mut self, outputs: Outputs) {
        self.slots[outputs.start].ty = POSITION;
        self.slots[outputs.end].ty = POSITION;
    }

    /// The type of what holds `value`.
    fn assigned(&mut self, value: &mut Expr, declared: Option<&Type>) -> Type {
        let ty = self.scalar(value);
        match declared {
            Some(declared) => {
                self.expect_kind(value, declared);
                declared.clone()
            }
            None => ty,
        }
    }

    fn place(&mut self, place: &mut Place) {
        if let Some(slice) = &mut place.within {
            self.require_bytes(slice);
            self.slots[place.base].ty = Type::Bytes;
        }
        self.require_int(&mut place.left);
        self.require_int(&mut place.right);
    }

    fn body(&mut self, body: &mut Body, slot: SlotId) -> Type {
        let site = SlotRef { rule: self.rule, alternative: self.alternative, slot };
        match body {
            Body::Unit(unit) => self.unit(unit),
            Body::Switch(switch) => self.switch(switch, site),
            Body::Loop(body) => match self.array(body, site) {
                unknown @ (Type::Unknown | Type::Error) => unknown,
                element => Type::Array(ArrayType {
                    element: Box::new(element),
                    loops: [site].into(),
                    lazy: self.waiting,
                }),
            },
        }
    }

    fn unit(&mut self, unit: &mut Unit) -> Type {
        self.place(&mut unit.place);
        self.require_int(&mut unit.rest);
        let mut ty = self.target(&mut unit.target);
        if let Some(id) = unit.cast {
            self.expect_kind(&Expr { ty, ..Expr::new(ExprKind::Error, unit.span) }, &Type::BOOL);
            ty = Type::Int(IntType { range: Range::ANY, face: Face::Enum(id) });
        }
        unit.ty = widen(&ty, self.checker.program);
        if unit.optional { optional(unit.ty.clone()) } else { unit.ty.clone() }
    }

    fn target(&mut self, target: &mut Target) -> Type {
        let plain = |repr: Repr| Type::plain(repr.range());
        match target {
            Target::Terminal(_) | Target::Bytes | Target::Upto { .. } | Target::Run { .. } => {
                Type::Bytes
            }
            Target::Int { repr, order } => {
                if let ByteOrder::Chosen(order) = order {
                    self.require_int(order);
                }
                plain(*repr)
            }
            Target::Uint { width, order } => {
                self.require_int(width);
                self.require_int(order);
                plain(Repr::U64)
            }
            Target::Leb128 { signed } => plain(if *signed { Repr::I64 } else { Repr::U64 }),
            Target::Class(_) => plain(Repr::U8),
            Target::Value(value) => self.scalar(value),
            Target::Rule(call) => {
                self.call(call);
                let rule = &self.checker.program.rules[call.rule];
                if !rule.is_value {
                    return Type::Node(call.rule);
                }
                rule.common(VALUE).map_or(Type::Error, |value| value.ty.clone())
            }
            Target::Blackbox { blackbox, arguments, deferred, into } => {
                for (index, argument) in arguments.iter_mut().enumerate() {
                    let declared =
                        self.checker.program.blackboxes[*blackbox].parameters[index].ty.clone();
                    self.assigned(argument, Some(&declared));
                }
                into.iter_mut().for_each(|call| self.call(call));
                let into = into.as_ref().map(|call| call.rule);
                Type::Blackbox(Handle { blackbox: *blackbox, deferred: *deferred, into })
            }
        }
    }

    fn call(&mut self, call: &mut Call) {
        for (index, argument) in call.arguments.iter_mut().enumerate() {
            let parameter = self.checker.program.rules[call.rule].parameters[index].clone();
            let given =
                if parameter.captured { self.captured(argument) } else { self.scalar(argument) };
            let given = widen(&given, self.checker.program);
            let joined = lattice::join(&parameter.ty, &given).filter(|_| !parameter.declared);
            let joined = joined.map_or(parameter.ty.clone(), |ty| widen(&ty, self.checker.program));
            self.expect_kind(argument, &joined);
            if !lattice::elements_agree([&joined, &given]) {
                self.error(
                    "the uses of a local rule see arrays of different elements under this name",
                    argument,
                );
            }
            self.checker.changed |= joined != parameter.ty;
            self.checker.program.rules[call.rule].parameters[index].ty = joined;
        }
    }

    /// Something that a local rule sees. It is evaluated at the call, so it must not fail there.
    fn captured(&mut self, argument: &mut Expr) -> Type {
        if !matches!(self.raw(argument), Type::Array(ArrayType { lazy: false, .. })) {
            self.scalar(argument);
        }
        if argument.parts().any(|part| self.may_be_absent(part)) {
            let finding = Finding::error("type", "a local rule cannot see into an optional term");
            self.checker
                .findings
                .push(finding.label(argument.span, "").help("pass the value as an argument"));
        }
        argument.ty.clone()
    }

    fn switch(&mut self, switch: &mut Switch, site: SlotRef) -> Type {
        let mut given = Vec::new();
        for arm in &mut switch.arms {
            arm.condition.iter_mut().for_each(|condition| self.require_int(condition));
            let ty = self.unit(&mut arm.unit);
            given.push((!arm.is_nothing).then_some(ty));
        }
        switch.variants.clear();
        if !self.checker.impatient && given.contains(&Some(Type::Unknown)) {
            return Type::Unknown;
        }
        let joined =
            given.iter().flatten().try_fold(Type::Unknown, |all, ty| lattice::join(&all, ty));
        match joined {
            Some(joined) if !switch.named_arms && given.iter().any(Option::is_some) => {
                let joined = widen(&joined, self.checker.program);
                if given.contains(&None) { optional(joined) } else { joined }
            }
            _ => {
                for (arm, ty) in switch.arms.iter_mut().zip(given) {
                    let variant = Variant { name: arm.name.clone(), shown: arm.shown, ty };
                    let known = switch.variants.iter().position(|known| *known == variant);
                    arm.variant = known.unwrap_or(switch.variants.len());
                    switch.variants.extend(known.is_none().then_some(variant));
                }
                let before = self.checker.variants.insert(site, switch.variants.clone());
                self.checker.changed |= before.as_ref() != Some(&switch.variants);
                Type::Choice(site)
            }
        }
    }

    /// Gives the type of an element.
    fn array(&mut self, array: &mut Loop, site: SlotRef) -> Type {
        let mut indexes = Range::POSITION;
        if let Some((from, to)) = &mut array.bounds {
            let (from, to) = (self.int(from), self.int(to));
            // One past the last index is included, so that the loop's counter has the same type.
            indexes = from.zip(to).map_or(Range::new(0, 0), |(from, to)| {
                ranges::clamp(Range::new(from.min, to.max.max(from.max)))
            });
        }
        let known = self.checker.indexes.get(&site).copied();
        let widened = known.map_or(indexes, |known| known.join(indexes)).repr().range();
        self.checker.changed |= self.checker.indexes.insert(site, widened) != Some(widened);
        self.require_int(&mut array.left);
        self.slots[array.index].ty = Type::plain(indexes);
        self.slots[array.first].ty = Type::plain(indexes);
        self.slots[array.position].ty = POSITION;
        self.slots[array.count].ty = POSITION;
        self.place_outputs(array.current);
        for fold in &mut array.folds {
            let initial = self.assigned(&mut fold.initial, fold.declared.as_ref());
            self.slots[fold.slot].ty = widen(&initial, self.checker.program);
        }
        loop {
            array.while_.iter_mut().for_each(|condition| self.require_int(condition));
            let element = self.unit(&mut array.element);
            self.slots[array.current.value].ty = element.clone();
            let mut grew = false;
            for fold in &mut array.folds {
                let before = self.slots[fold.slot].ty.clone();
                let next = self.assigned(&mut fold.next, fold.declared.as_ref());
                self.expect_kind(&fold.next, &before);
                let after = widen(
                    &lattice::join(&before, &next).unwrap_or(before.clone()),
                    self.checker.program,
                );
                grew |= after != before;
                self.slots[fold.slot].ty = after;
            }
            array.until.iter_mut().for_each(|condition| self.require_int(condition));
            if !grew {
                return element;
            }
        }
    }
}
