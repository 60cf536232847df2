//! Streaming a whole tree, with its lazy parts and the output of its blackboxes.

use ipg_core::{BlackboxError, Input, rt};

use super::error::{Cause, Outcome};
use super::value::{Call, Value};
use super::{Content, Field, Interpreter, Key, ParseError};

/// Writing this much of a blackbox's output costs one step.
const OUTPUT_PER_STEP: usize = 256;
/// The most output that is held for a rule to parse.
const LARGEST_OUTPUT: usize = 256 << 20;

/// One step of [`Interpreter::walk`]. The key is `None` for the field that the walk starts at.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event<'e, 'a> {
    /// An integer, a slice, or an absent term.
    Leaf(Option<Key<'a>>, &'e Field<'a>),
    /// A node, array or blackbox begins.
    Enter(Option<Key<'a>>, &'e Field<'a>),
    /// The innermost of those ends.
    Leave,
    /// A lazy part has failed. The walk goes on.
    Failed(Key<'a>, &'e ParseError),
}

impl<'g> Interpreter<'g> {
    /// Reports a field and all below it, in order, holding only the path to the current one.
    ///
    /// A lazy blackbox that has been provided is run. It gets the field `$output_size` or, if it
    /// has `into`, `$output`, in which spans count from the start of the output.
    ///
    /// A limit ends the walk with an error, once all that has been entered has been left.
    pub fn walk<'a>(
        &self,
        field: &Field<'a>,
        mut visit: impl FnMut(Event<'_, '_>),
    ) -> Result<(), ParseError>
    where
        'g: 'a,
    {
        self.walk_from(None, field, 0, &mut visit)
    }

    /// `depth` counts the nodes around this one that can contain themselves.
    fn walk_from<'a>(
        &self,
        key: Option<Key<'a>>,
        field: &Field<'a>,
        depth: usize,
        visit: &mut dyn FnMut(Event<'_, '_>),
    ) -> Result<(), ParseError>
    where
        'g: 'a,
    {
        let is_leaf =
            matches!(field.content(), Content::Int(_) | Content::Bytes(_) | Content::Absent);
        let depth = depth
            + usize::from(
                matches!(&field.value, Value::Node(node, _) if self.grammar.costs.nests[node.rule]),
            );
        let offset = field.span().map_or(0, |span| span.start);
        // Nodes and slices can be shared, so a tree can be far larger than the work that made it.
        let size = field.bytes().map_or(0, <[u8]>::len);
        let paid = self.run(|machine| {
            machine
                .cx
                .step(offset)
                .and(machine.cx.scan(size, offset))
                .and(machine.cx.reach_down(depth, offset))
        });
        let explain = |limit| Cause::Limit(limit).at(offset).explain(self.grammar);
        paid.map_err(explain)?;
        if is_leaf {
            visit(Event::Leaf(key, field));
            return Ok(());
        }
        visit(Event::Enter(key, field));
        let walked = rt::try_with_stack(offset, || Ok(self.walk_below(field, depth, visit)));
        visit(Event::Leave);
        walked.map_err(explain)?
    }

    fn walk_below<'a>(
        &self,
        field: &Field<'a>,
        depth: usize,
        visit: &mut dyn FnMut(Event<'_, '_>),
    ) -> Result<(), ParseError>
    where
        'g: 'a,
    {
        self.children(field)
            .try_for_each(|(key, child)| self.walk_child(key, child, depth, visit))?;
        match &field.value {
            Value::Blackbox(call, _) if call.handle.deferred && self.runs_blackboxes => {
                self.walk_output(call, depth, visit)
            }
            _ => Ok(()),
        }
    }

    fn walk_child<'a>(
        &self,
        key: Key<'a>,
        child: Result<Field<'a>, ParseError>,
        depth: usize,
        visit: &mut dyn FnMut(Event<'_, '_>),
    ) -> Result<(), ParseError>
    where
        'g: 'a,
    {
        match child {
            Ok(child) => return self.walk_from(Some(key), &child, depth, visit),
            Err(error) if error.is_rejection() => visit(Event::Failed(key, &error)),
            Err(error) => return Err(error),
        }
        Ok(())
    }

    #[inline(never)]
    fn walk_output<'a>(
        &self,
        call: &Call<'a>,
        depth: usize,
        visit: &mut dyn FnMut(Event<'_, '_>),
    ) -> Result<(), ParseError>
    where
        'g: 'a,
    {
        if self.grammar.blackboxes[call.handle.blackbox].is_none() {
            return Ok(());
        }
        let mut output = Vec::new();
        let size = self.run_blackbox(call, call.handle.into.map(|_| &mut output));
        let (key, result) = match call.handle.into {
            Some(rule) => (
                "$output",
                size.and_then(|_| self.parse_root(rule, Input::new(&output), call.passed.clone())),
            ),
            None => ("$output_size", size.map(Value::from_size)),
        };
        self.walk_child(Key::Name(key, 1), self.finish(result), depth + 1, visit)
    }

    /// Gives the size of the output, which the budget pays for.
    fn run_blackbox<'a>(
        &self,
        call: &Call<'a>,
        mut kept: Option<&mut Vec<u8>>,
    ) -> Outcome<'a, usize>
    where
        'g: 'a,
    {
        let (mut size, mut limit) = (0_usize, None);
        let ran = call.run(self.grammar, &mut |bytes: &[u8]| {
            let steps = (size + bytes.len()) / OUTPUT_PER_STEP - size / OUTPUT_PER_STEP;
            size += bytes.len();
            let steps =
                if kept.is_some() && size > LARGEST_OUTPUT { u64::MAX } else { steps as u64 };
            limit = self.budget.borrow_mut().spend(steps, call.input.offset()).err();
            match (&mut kept, limit) {
                (_, Some(_)) => Err(BlackboxError::STOPPED),
                (Some(kept), None) => ipg_core::Sink::write(*kept, bytes),
                (None, None) => Ok(()),
            }
        });
        limit.map_or(ran.map(|_| size), |limit| Err(limit.into()))
    }
}
