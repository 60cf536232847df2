//! Terms: attributes, checks, switches and lazy terms.

use ipg_core::rt::{self, Extent, Shared};

use super::error::{Cause, Outcome};
use super::rules::Machine;
use super::value::{Frame, Value};
use crate::ir::{Body, INPUT, Outputs, Parse, SlotId, Switch, Term, TermKind};
use crate::source::Span;

impl Frame<'_> {
    pub fn set_extent(&mut self, outputs: Outputs, extent: Extent) {
        self.slots[outputs.start] = Value::from_size(extent.start);
        self.slots[outputs.end] = Value::from_size(extent.end);
    }
}

impl<'a> Machine<'a, '_> {
    /// Runs a term, and widens `touched` by what it touches.
    pub fn term(
        &mut self,
        frame: &mut Frame<'a>,
        term: &'a Term,
        touched: &mut Extent,
    ) -> Outcome<'a, ()> {
        match &term.kind {
            TermKind::Define { slot, value, .. } => {
                frame.slots[*slot] =
                    self.fitted(frame, value, &frame.alternative.slots[*slot].ty)?;
                Ok(())
            }
            TermKind::Check { condition, message } => match self.holds(frame, condition)? {
                true => Ok(()),
                false => Err(Cause::Check(condition.span, message.as_deref()).at(frame.at)),
            },
            TermKind::Parse(parse) => self.parse(frame, parse, term.span, touched),
        }
    }

    fn parse(
        &mut self,
        frame: &mut Frame<'a>,
        parse: &'a Parse,
        term: Span,
        touched: &mut Extent,
    ) -> Outcome<'a, ()> {
        let mut claimed = None;
        if let Some((place, input)) = parse.claim() {
            let (left, part) = self.place(frame, place, term)?;
            frame.slots[*input] = Value::Bytes(part);
            claimed = Some(Extent::from(left..left + part.len()));
        }
        let (mut extent, mut covered) = (claimed, claimed);
        if !parse.lazy {
            let (value, own_extent, own_cover) = match &parse.body {
                Body::Loop(array) => self.eager_loop(frame, array)?,
                _ => self
                    .single(frame, parse, term)
                    .map(|(value, extent)| (value, extent, extent))?,
            };
            frame.slots[parse.outputs.value] = value;
            (extent, covered) = (extent.or(Some(own_extent)), covered.or(Some(own_cover)));
        }
        if let Some((extent, covered)) = extent.zip(covered) {
            frame.set_extent(parse.outputs, extent);
            if !parse.is_elsewhere() {
                touched.touch(covered);
                frame.at = frame.slots[INPUT].slice().offset() + extent.start.min(extent.end);
            }
        }
        Ok(())
    }

    /// A body that is no loop.
    fn single(
        &mut self,
        frame: &mut Frame<'a>,
        parse: &'a Parse,
        term: Span,
    ) -> Outcome<'a, (Value<'a>, Extent)> {
        match &parse.body {
            Body::Unit(unit) => self.unit(frame, unit, term),
            Body::Switch(switch) => self.switch(frame, switch, parse.outputs.value),
            Body::Loop(_) => unreachable!("a loop gives its elements one by one"),
        }
    }

    fn switch(
        &mut self,
        frame: &mut Frame<'a>,
        switch: &'a Switch,
        slot: SlotId,
    ) -> Outcome<'a, (Value<'a>, Extent)> {
        for (index, arm) in switch.arms.iter().enumerate() {
            if let Some(condition) = &arm.condition
                && !self.holds(frame, condition)?
            {
                continue;
            }
            frame.chosen.push((slot, index));
            let (value, mut extent) = self.unit(frame, &arm.unit, arm.unit.span)?;
            if arm.unit.place.within.is_some() {
                let rest = rt::position(self.int(frame, &arm.unit.rest)?);
                extent = Extent::from(rest..rest);
            }
            return Ok((if arm.is_nothing { Value::Absent } else { value }, extent));
        }
        Err(Cause::NoArm.at(frame.at))
    }

    /// The value in a node's slot, parsed now if it is lazy.
    pub fn force(&mut self, node: &Frame<'a>, slot: SlotId) -> Outcome<'a, Value<'a>> {
        let alternative = node.alternative;
        let (Value::Waiting, Some(parse), Some(term)) =
            (&node.slots[slot], alternative.parse(slot), alternative.slots[slot].term)
        else {
            return Ok(node.slots[slot].clone());
        };
        let (mut frame, term) = (node.clone(), alternative.terms[term].span);
        self.cx.step(frame.at)?;
        if let Some((place, input)) = &parse.frame {
            if parse.claim().is_none() {
                frame.slots[*input] = Value::Bytes(self.place(&mut frame, place, term)?.1);
            }
            frame.at = frame.slots[*input].slice().offset();
        }
        match &parse.body {
            Body::Loop(array) => Ok(Value::LazyArray(Shared::new(self.lazy_loop(frame, array)?))),
            _ => Ok(self.single(&mut frame, parse, term)?.0),
        }
    }
}
