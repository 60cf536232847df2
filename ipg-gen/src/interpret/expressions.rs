//! Expressions.

use ipg_core::Input;
use ipg_core::rt::{self, Placed};

use super::error::{Cause, Outcome};
use super::loops::Cursor;
use super::rules::Machine;
use super::value::{Frame, Int, Value};
use crate::ir::{BinaryOp, Expr, ExprKind, Face, Function, Part, Search, SlotId, Type};

/// The value as one of type `ty`, unless it is an integer that does not fit.
pub fn fit<'a>(value: Value<'a>, ty: &Type) -> Option<Value<'a>> {
    let (Value::Int(int), Type::Int(ty)) = (&value, ty) else { return Some(value) };
    let names = if let Face::Enum(id) = ty.face { Some(id) } else { None };
    ty.range.holds(int.value).then_some(Value::Int(Int { names, ..*int }))
}

impl<'a> Machine<'a, '_> {
    pub fn int(&mut self, frame: &mut Frame<'a>, expr: &'a Expr) -> Outcome<'a, i128> {
        Ok(self.value(frame, expr)?.int())
    }

    pub fn holds(&mut self, frame: &mut Frame<'a>, expr: &'a Expr) -> Outcome<'a, bool> {
        Ok(self.int(frame, expr)? != 0)
    }

    pub fn fitted(
        &mut self,
        frame: &mut Frame<'a>,
        expr: &'a Expr,
        ty: &Type,
    ) -> Outcome<'a, Value<'a>> {
        fit(self.value(frame, expr)?, ty).ok_or_else(|| Cause::NoValue(expr.span).at(frame.at))
    }

    pub fn value(&mut self, frame: &mut Frame<'a>, expr: &'a Expr) -> Outcome<'a, Value<'a>> {
        match self.maybe_absent(frame, expr)? {
            Value::Absent => Err(Cause::Absent(expr.span).at(frame.at)),
            value => Ok(value),
        }
    }

    fn maybe_absent(&mut self, frame: &mut Frame<'a>, expr: &'a Expr) -> Outcome<'a, Value<'a>> {
        match &expr.kind {
            ExprKind::Int(value) => Ok(Value::from_int(*value)),
            ExprKind::Bytes(text) => Ok(Value::Literal(Input::new(text))),
            ExprKind::Slot(slot) => self.slot(frame, *slot),
            _ => rt::with_stack(|| self.compound(frame, expr))?
                .ok_or_else(|| Cause::NoValue(expr.span).at(frame.at)),
        }
    }

    fn slot(&mut self, frame: &Frame<'a>, slot: SlotId) -> Outcome<'a, Value<'a>> {
        let grammar = self.grammar;
        match &frame.slots[slot] {
            Value::Waiting => {
                self.cx.descend(frame.at, |cx| Machine { grammar, cx }.force(frame, slot))
            }
            value => Ok(value.clone()),
        }
    }

    /// `None` if the operands have values and the result has none.
    fn compound(
        &mut self,
        frame: &mut Frame<'a>,
        expr: &'a Expr,
    ) -> Outcome<'a, Option<Value<'a>>> {
        Ok(match &expr.kind {
            ExprKind::Unary(op, operand) => {
                op.apply(self.int(frame, operand)?).map(Value::from_int)
            }
            ExprKind::Binary(op, a, b) if a.ty == Type::Bytes => {
                let equal =
                    self.value(frame, a)?.slice().bytes() == self.value(frame, b)?.slice().bytes();
                Some(Value::from_int(equal == (*op == BinaryOp::Equal)))
            }
            ExprKind::Binary(op, a, b) => {
                let a = self.int(frame, a)?;
                match op.short_circuit(a) {
                    Some(result) => Some(Value::from_int(result)),
                    None => op.apply(a, self.int(frame, b)?).map(Value::from_int),
                }
            }
            ExprKind::If(condition, a, b) => {
                let chosen = if self.holds(frame, condition)? { a } else { b };
                Some(self.value(frame, chosen)?)
            }
            ExprKind::Field(base, name) => match self.value(frame, base)? {
                Value::Node(node, _) => node
                    .alternative
                    .member(name)
                    .map(|member| self.slot(&node, member.slot))
                    .transpose()?,
                Value::Blackbox(call, _) => {
                    let declared =
                        &self.grammar.program.blackboxes[call.handle.blackbox].attributes;
                    declared
                        .iter()
                        .position(|attribute| attribute.name == *name)
                        .map(|index| call.attributes[index].clone())
                }
                _ => unreachable!("the types have been checked"),
            },
            ExprKind::Element { array, index, part } => {
                let (value, index) = (self.value(frame, array)?, self.int(frame, index)?);
                if array.ty == Type::Bytes {
                    return Ok(value
                        .slice()
                        .bytes()
                        .get(rt::position(index))
                        .copied()
                        .map(Value::from_int));
                }
                self.element(&value, index)?.map(|element| match part {
                    Part::Value => element.value,
                    Part::Start => Value::from_size(element.extent.start),
                    Part::End => Value::from_size(element.extent.end),
                })
            }
            ExprKind::Exists(search) => Some(self.search(frame, search)?),
            ExprKind::Call(function, arguments) => self.function(frame, *function, arguments)?,
            _ => unreachable!("the expression has operands"),
        })
    }

    /// Offers each element, with its loop variable, until `wanted` takes one. Gives how many it refused.
    fn find(
        &mut self,
        array: &Value<'a>,
        at: usize,
        mut wanted: impl FnMut(&mut Self, i128, Placed<Value<'a>>) -> Outcome<'a, bool>,
    ) -> Outcome<'a, Result<(), usize>> {
        let (mut cursor, first) = match array {
            Value::LazyArray(cursor) => (Some(Cursor::clone(cursor)), cursor.index()),
            Value::Array(array, _) => (None, array.first_index()),
            _ => unreachable!("the types have been checked"),
        };
        let mut refused = 0;
        loop {
            let index = first + refused as i128;
            let element = match &mut cursor {
                Some(cursor) => self.advance(cursor)?,
                None => self
                    .cx
                    .step(at)
                    .map_err(From::from)
                    .and_then(|()| self.element(array, index))?,
            };
            match element.map(|element| wanted(self, index, element)).transpose()? {
                Some(true) => return Ok(Ok(())),
                Some(false) => refused += 1,
                None => return Ok(Err(refused)),
            }
        }
    }

    fn search(&mut self, frame: &mut Frame<'a>, search: &'a Search) -> Outcome<'a, Value<'a>> {
        let array = self.value(frame, &search.array)?;
        let found = self.find(&array, frame.at, |machine, index, element| {
            frame.slots[search.index] = Value::from_int(index);
            frame.slots[search.current.value] = element.value;
            frame.set_extent(search.current, element.extent);
            machine.holds(frame, &search.condition)
        })?;
        self.value(frame, if found.is_ok() { &search.found } else { &search.otherwise })
    }

    fn function(
        &mut self,
        frame: &mut Frame<'a>,
        function: Function,
        arguments: &'a [Expr],
    ) -> Outcome<'a, Option<Value<'a>>> {
        if function == Function::Has {
            return Ok(Some(Value::from_int(!matches!(
                self.maybe_absent(frame, &arguments[0])?,
                Value::Absent
            ))));
        }
        let first = self.value(frame, &arguments[0])?;
        let mut argument = |index: usize| self.value(frame, &arguments[index]);
        Ok(match (function, &first) {
            (Function::Len, Value::Array(array, _)) => {
                Some(Value::from_size(array.elements().len()))
            }
            (Function::Len, Value::LazyArray(_)) => {
                self.find(&first, frame.at, |_, _, _| Ok(false))?.err().map(Value::from_size)
            }
            (Function::Len | Function::Has, _) => Some(Value::from_size(first.slice().len())),
            (Function::Offset, _) => Some(Value::from_size(first.slice().offset())),
            (Function::Slice, _) => {
                let (left, right) =
                    (rt::position(argument(1)?.int()), rt::position(argument(2)?.int()));
                first.slice().interval(left, right).map(if matches!(first, Value::Literal(_)) {
                    Value::Literal
                } else {
                    Value::Bytes
                })
            }
            (Function::StartsWith, _) => Some(Value::from_int(
                first.slice().bytes().starts_with(argument(1)?.slice().bytes()),
            )),
            (Function::EndsWith, _) => {
                Some(Value::from_int(first.slice().bytes().ends_with(argument(1)?.slice().bytes())))
            }
            (Function::Number, _) => {
                rt::number(first.slice().bytes(), argument(1)?.int()).map(Value::from_int)
            }
        })
    }
}
