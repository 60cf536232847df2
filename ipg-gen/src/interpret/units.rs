//! One target on one interval.

use ipg_core::rt::{self, Extent, Shared};
use ipg_core::{Argument, Input, Order, Sink};

use super::error::{Cause, Outcome};
use super::expressions::fit;
use super::field::Encoding;
use super::rules::Machine;
use super::value::{Call, Frame, Int, Value};
use crate::Grammar;
use crate::ir::{self, ByteOrder, Expr, Parameter, Place, Target, Type, Unit, VALUE};
use crate::source::Span;

impl<'a> Machine<'a, '_> {
    /// The left end of an interval, and its bytes. `term` is the span that messages quote.
    pub fn place(
        &mut self,
        frame: &mut Frame<'a>,
        place: &'a Place,
        term: Span,
    ) -> Outcome<'a, (usize, Input<'a>)> {
        if let Some(slice) = &place.within {
            frame.slots[place.base] = self.value(frame, slice)?;
        }
        let base = frame.slots[place.base].slice();
        self.cx.cover(base.len());
        let (left, right) = (
            rt::position(self.int(frame, &place.left)?),
            rt::position(self.int(frame, &place.right)?),
        );
        let part = base
            .interval(left, right)
            .ok_or_else(|| Cause::Outside(term, place).at(rt::offset_in(base, left)))?;
        Ok((left, part))
    }

    /// The unit's value, and what it touched of its base.
    pub fn unit(
        &mut self,
        frame: &mut Frame<'a>,
        unit: &'a Unit,
        term: Span,
    ) -> Outcome<'a, (Value<'a>, Extent)> {
        let parsed = self
            .place(frame, &unit.place, term)
            .and_then(|placed| self.placed(frame, unit, placed, term));
        if !unit.optional {
            return parsed;
        }
        match rt::optional(|| parsed)? {
            Some(present) => Ok(present),
            None => self
                .int(frame, &unit.rest)
                .map(rt::position)
                .map(|rest| (Value::Absent, Extent::from(rest..rest))),
        }
    }

    pub fn placed(
        &mut self,
        frame: &mut Frame<'a>,
        unit: &'a Unit,
        (left, part): (usize, Input<'a>),
        term: Span,
    ) -> Outcome<'a, (Value<'a>, Extent)> {
        let (mut value, extent) = match &unit.search {
            None => self.target(frame, unit, part, term)?,
            Some(needle) => {
                let grammar = self.grammar;
                let found =
                    rt::search(self.cx, part, (&needle.text, needle.backward), |cx, part| {
                        Machine { grammar, cx }.target(frame, unit, part, term)
                    });
                found.map_err(|failure| {
                    failure.unwrap_or_else(|| Cause::NotFound(&needle.text).at(part.offset()))
                })?
            }
        };
        if !unit.place.owns {
            return Ok((value, extent.shifted(left)));
        }
        if unit.search.is_none() {
            value = value.owning(part);
        }
        Ok((value, Extent::from(left..left + part.len())))
    }

    /// The target's value, and what it touched of `part`.
    fn target(
        &mut self,
        frame: &mut Frame<'a>,
        unit: &'a Unit,
        part: Input<'a>,
        term: Span,
    ) -> Outcome<'a, (Value<'a>, Extent)> {
        let (value, extent) = match &unit.target {
            Target::Rule(call) => self.call(frame, call, part)?,
            _ => {
                let read = self.builtin(frame, unit, part)?;
                let (value, read) =
                    read.ok_or_else(|| Cause::Unmatched(term, unit).at(part.offset()))?;
                (value, Extent::prefix(read, part.len()))
            }
        };
        Ok((fit(value, &unit.ty).ok_or_else(|| Cause::NoValue(unit.span).at(frame.at))?, extent))
    }

    fn call(
        &mut self,
        frame: &mut Frame<'a>,
        call: &'a ir::Call,
        part: Input<'a>,
    ) -> Outcome<'a, (Value<'a>, Extent)> {
        let rule = &self.grammar.program.rules[call.rule];
        let arguments = self.arguments(frame, &call.arguments, &rule.parameters)?;
        let node = self.rule(call.rule, part, arguments)?;
        let Value::Node(callee, extent) = &node else { unreachable!("a rule gives a node") };
        let extent = extent.relative_to(part.offset());
        match callee.alternative.member(VALUE).filter(|_| rule.is_value) {
            Some(result) => Ok((callee.slots[result.slot].clone(), extent)),
            None => Ok((node, extent)),
        }
    }

    fn arguments(
        &mut self,
        frame: &mut Frame<'a>,
        arguments: &'a [Expr],
        parameters: &[Parameter],
    ) -> Outcome<'a, Vec<Value<'a>>> {
        arguments
            .iter()
            .zip(parameters)
            .map(|(argument, parameter)| self.fitted(frame, argument, &parameter.ty))
            .collect()
    }

    /// A target that reads from the start of `part`: its value and how much it read, if it matches.
    #[inline(never)]
    fn builtin(
        &mut self,
        frame: &mut Frame<'a>,
        unit: &'a Unit,
        part: Input<'a>,
    ) -> Outcome<'a, Option<(Value<'a>, usize)>> {
        let (bytes, classes) = (part.bytes(), &self.grammar.program.classes);
        let slice = |len: usize| Value::Bytes(rt::prefix(part, len));
        let int = |value: i128, len: usize, encoding: Encoding| {
            (
                Value::Int(Int {
                    value,
                    origin: Some((part.offset(), len as u8, encoding)),
                    names: None,
                }),
                len,
            )
        };
        let fixed = |len: usize, big: bool, signed: bool| {
            let (value, unused) = (i128::from(rt::uint(bytes, len, big)?), 128 - 8 * len);
            let value = if signed { value << unused >> unused } else { value };
            Some(int(value, len, Encoding::Fixed { order: Order::big_if(big), signed }))
        };
        Ok(match &unit.target {
            Target::Terminal(text) => {
                bytes.starts_with(text).then(|| (slice(text.len()), text.len()))
            }
            Target::Bytes => Some((Value::Bytes(part), part.len())),
            Target::Value(value) => Some((self.value(frame, value)?, 0)),
            Target::Int { repr, order } => {
                let big = match order {
                    ByteOrder::Chosen(order) => self.holds(frame, order)?,
                    fixed => matches!(fixed, ByteOrder::Big),
                };
                fixed(repr.bytes(), big, repr.is_signed())
            }
            Target::Uint { width, order } => {
                let (width, big) =
                    (rt::position(self.int(frame, width)?), self.holds(frame, order)?);
                fixed(width, big, false)
            }
            Target::Leb128 { signed } => {
                let read = match signed {
                    true => rt::sleb128(bytes).map(|(value, len)| (value.into(), len)),
                    false => rt::uleb128(bytes).map(|(value, len)| (value.into(), len)),
                };
                read.map(|(value, len)| int(value, len, Encoding::Leb128 { signed: *signed }))
            }
            Target::Class(class) => {
                fixed(1, false, false).filter(|_| classes[*class].members[usize::from(bytes[0])])
            }
            Target::Upto { delimiter, touches_delimiter } => {
                let found = rt::find(bytes, delimiter);
                self.cx.scan(found.unwrap_or(bytes.len()), part.offset())?;
                found.map(|len| {
                    (slice(len), len + if *touches_delimiter { delimiter.len() } else { 0 })
                })
            }
            Target::Run { class, at_least_one } => {
                let len = rt::run_of(bytes, &classes[*class].members);
                self.cx.scan(len, part.offset())?;
                (len > 0 || !at_least_one).then(|| (slice(len), len))
            }
            Target::Blackbox { arguments, into, .. } => {
                Some(self.blackbox(frame, unit, arguments, into.as_ref(), part)?)
            }
            Target::Rule(_) => unreachable!("a rule is no built-in"),
        })
    }

    fn blackbox(
        &mut self,
        frame: &mut Frame<'a>,
        unit: &'a Unit,
        arguments: &'a [Expr],
        into: Option<&'a ir::Call>,
        input: Input<'a>,
    ) -> Outcome<'a, (Value<'a>, usize)> {
        let Type::Blackbox(handle) = unit.ty else { unreachable!("the unit is a blackbox") };
        let program = &self.grammar.program;
        let arguments =
            self.arguments(frame, arguments, &program.blackboxes[handle.blackbox].parameters)?;
        let passed = match into {
            Some(call) => {
                self.arguments(frame, &call.arguments, &program.rules[call.rule].parameters)?
            }
            None => Vec::new(),
        };
        let mut call = Call { handle, input, arguments, attributes: Vec::new(), passed };
        let mut read = input.len();
        if !handle.deferred {
            (read, call.attributes) = call.run(self.grammar, &mut rt::discard)?;
            self.cx.scan(read, input.offset())?;
        }
        Ok((
            Value::Blackbox(
                Shared::new(call),
                Extent::prefix(read, input.len()).shifted(input.offset()),
            ),
            read,
        ))
    }
}

impl<'a> Call<'a> {
    /// Calls the host's function. Gives how much it read, and its attributes.
    pub fn run(
        &self,
        grammar: &'a Grammar,
        output: &mut dyn Sink,
    ) -> Outcome<'a, (usize, Vec<Value<'a>>)> {
        let (declared, offset) =
            (&grammar.program.blackboxes[self.handle.blackbox], self.input.offset());
        let function = grammar.blackboxes[self.handle.blackbox]
            .ok_or_else(|| Cause::NotProvided(&declared.name).at(offset))?;
        let arguments = self.arguments.iter().map(|argument| match argument {
            Value::Int(int) => Argument::Int(int.value),
            _ => Argument::Bytes(argument.slice().bytes()),
        });
        let failure = |error| Cause::Blackbox(&declared.name, error).at(offset);
        let mut values = vec![0; declared.attributes.len()];
        let read = function
            .run(self.input.bytes(), &arguments.collect::<Vec<_>>(), &mut values, output)
            .map_err(failure)?;
        let attributes = values
            .into_iter()
            .zip(&declared.attributes)
            .map(|(value, attribute)| fit(Value::from_int(value), &attribute.ty));
        Ok((
            read.min(self.input.len()),
            attributes.collect::<Option<_>>().ok_or_else(|| failure(rt::WRONG_SIGNATURE))?,
        ))
    }
}
