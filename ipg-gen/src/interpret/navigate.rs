//! Getting from a field to those below it, forcing no more than that takes.

use super::loops::Cursor;
use super::value::{Frame, Value};
use super::{Field, Interpreter, Key, ParseError};
use crate::ir::{Body, CHOICE, Member, SlotId};

impl<'g> Interpreter<'g> {
    /// The fields of a node, the attributes of a blackbox, or the elements of an array. A lazy one
    /// is parsed when the iterator reaches it, and may fail.
    pub fn children<'a>(
        &self,
        field: &Field<'a>,
    ) -> impl Iterator<Item = (Key<'a>, Result<Field<'a>, ParseError>)> + use<'_, 'g, 'a>
    where
        'g: 'a,
    {
        let parent = field.value.clone();
        let keys = if let Value::Node(node, _) = &parent { keys(node) } else { Vec::new() };
        let mut cursor =
            if let Value::LazyArray(cursor) = &parent { Some(Cursor::clone(cursor)) } else { None };
        (0..).map_while(move |index| match &parent {
            Value::Node(node, _) => {
                keys.get(index).map(|&(key, slot)| (key, self.forced(node, slot)))
            }
            Value::Blackbox(call, _) => {
                let value = call.attributes.get(index)?.clone();
                let declared =
                    &self.grammar.program.blackboxes[call.handle.blackbox].attributes[index];
                Some((Key::Name(&declared.name, 1), self.finish(Ok(value))))
            }
            Value::Array(array, _) => {
                let element = array
                    .elements()
                    .get(index)
                    .filter(|element| !matches!(element.value, Value::Unset))?;
                Some((Key::Index(index), self.finish(Ok(element.value.clone()))))
            }
            _ => {
                let cursor = cursor.as_mut()?;
                let element = self.run(|machine| machine.advance(cursor)).transpose()?;
                Some((Key::Index(index), self.finish(element.map(|element| element.value))))
            }
        })
    }

    fn forced<'a>(&self, node: &Frame<'a>, slot: SlotId) -> Result<Field<'a>, ParseError>
    where
        'g: 'a,
    {
        self.finish(self.run(|machine| machine.force(node, slot)))
    }

    /// The field at a path such as `sections[3].name`. Only what lies on the way is parsed.
    pub fn get<'a>(&self, field: &Field<'a>, path: &str) -> Result<Field<'a>, ParseError>
    where
        'g: 'a,
    {
        let mut field = field.clone();
        let mut rest = path;
        while !rest.is_empty() {
            let place = path[..path.len() - rest.len()].trim_end_matches('.');
            let place = if place.is_empty() { "the root".to_owned() } else { format!("`{place}`") };
            if let Some(inside) = rest.strip_prefix('[') {
                let index = inside
                    .split_once(']')
                    .and_then(|(digits, after)| Some((digits.trim().parse::<u64>().ok()?, after)));
                let (index, after) = index.ok_or_else(|| {
                    ParseError::misuse(format!("`{path}` is no path such as `sections[3].name`"))
                })?;
                field = self
                    .nth(&field, index)?
                    .ok_or_else(|| ParseError::misuse(format!("{place} has no element {index}")))?;
                rest = after;
            } else {
                let named = rest.strip_prefix('.').unwrap_or(rest);
                let (name, after) = named.split_at(named.find(['.', '[']).unwrap_or(named.len()));
                if !name.is_empty() {
                    field = self.named(&field, name, &place)?;
                }
                rest = after;
            }
        }
        Ok(field)
    }

    fn nth<'a>(&self, array: &Field<'a>, nth: u64) -> Result<Option<Field<'a>>, ParseError>
    where
        'g: 'a,
    {
        let first = match &array.value {
            Value::Array(array, _) => array.first_index(),
            Value::LazyArray(cursor) => cursor.index(),
            _ => return Ok(None),
        };
        let element =
            self.run(|machine| machine.element(&array.value, first + i128::from(nth))).transpose();
        element.map(|element| self.finish(element.map(|element| element.value))).transpose()
    }

    fn named<'a>(
        &self,
        parent: &Field<'a>,
        name: &str,
        place: &str,
    ) -> Result<Field<'a>, ParseError>
    where
        'g: 'a,
    {
        let mut known = Vec::new();
        match &parent.value {
            Value::Node(node, _) => {
                for (key, slot) in keys(node) {
                    if key.to_string() == name {
                        return self.forced(node, slot);
                    }
                    known.push(key.to_string());
                }
            }
            Value::Blackbox(..)
                if let Some((_, child)) =
                    self.children(parent).find(|(key, _)| key.to_string() == name) =>
            {
                return child;
            }
            _ => {}
        }
        Err(ParseError::unknown(
            &format!("{place} has no field"),
            name,
            known.iter().map(String::as_str),
        ))
    }
}

/// A node's keys, in source order. Of several with one name, a label or attribute is the first.
fn keys<'a>(node: &Frame<'a>) -> Vec<(Key<'a>, SlotId)> {
    let members = node.alternative.members.iter();
    let shown: Vec<(&'a str, &Member)> =
        members.filter_map(|member| Some((shown_name(node, member)?, member))).collect();
    let rank = |index: usize| (!shown[index].1.labelled, index);
    let key = |(index, &(name, member)): (usize, &(&'a str, &Member))| {
        let before =
            (0..shown.len()).filter(|&other| shown[other].0 == name && rank(other) < rank(index));
        (Key::Name(name, before.count() + 1), member.slot)
    };
    shown.iter().enumerate().map(key).collect()
}

fn shown_name<'a>(node: &Frame<'a>, member: &'a Member) -> Option<&'a str> {
    match (&node.slots[member.slot], &member.name) {
        (Value::Unset, _) => None,
        (Value::Waiting, None) => Some(CHOICE),
        (Value::Absent, Some(_)) if !member.labelled => None,
        (_, Some(name)) => Some(name),
        (_, None) => {
            let Body::Switch(switch) = &node.alternative.parse(member.slot)?.body else {
                return None;
            };
            let &(_, arm) = node.chosen.iter().find(|(slot, _)| *slot == member.slot)?;
            switch.arms[arm].shown.then_some(&switch.arms[arm].name)
        }
    }
}
