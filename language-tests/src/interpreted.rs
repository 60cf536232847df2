//! The interpreter's result as a [`Tree`].

use ipg_core::rt::{self, Visitor};
use ipg_gen::{Content, Event, Grammar, Interpreter, Key};

use crate::tree::{Builder, Outcome, Tree};

/// The outcome of the interpreter.
pub fn interpreted(grammar: &Grammar, input: &[u8]) -> Outcome {
    let interpreter = Interpreter::new(grammar).skip_blackboxes();
    let root = match interpreter.parse(input) {
        Ok(root) => root,
        Err(error) if error.is_rejection() => return Outcome::Rejected,
        Err(error) if error.kind().is_some() => return Outcome::Limit,
        Err(error) => panic!("{error}"),
    };
    let mut builder = Builder::default();
    let walked = interpreter.walk(&root, |event| {
        if let Event::Leaf(Some(Key::Name(name, _)), _)
        | Event::Enter(Some(Key::Name(name, _)), _)
        | Event::Failed(Key::Name(name, _), _) = event
        {
            builder.event(rt::Event::Field(name));
        }
        match event {
            Event::Leaf(_, field) | Event::Enter(_, field) => {
                builder.event(match field.content() {
                    Content::Int(int) => rt::Event::Int(int.value()),
                    Content::Bytes(bytes) => rt::Event::Bytes(bytes),
                    Content::Array => rt::Event::Array,
                    Content::Absent => rt::Event::Absent,
                    _ => rt::Event::Node(field.span()),
                })
            }
            Event::Failed(..) => builder.add(Tree::Failed),
            _ => builder.event(rt::Event::End),
        }
    });
    builder.finish(walked.is_ok())
}
