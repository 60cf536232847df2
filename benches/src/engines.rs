//! Generated code beside the interpreter, each visiting every integer of a whole tree.

use std::sync::LazyLock;

use ipg_core::rt::{self, Visitor, Walk};
use ipg_core::{Error, Limits};
use ipg_gen::{Event, Grammar, Interpreter};
use ipg_grammars::{elf, zip};

use crate::{Outcome, Workload, add, fetched};

pub const ZIP: Workload = Workload {
    name: "Whole tree of src.zip",
    input: || fetched("src.zip"),
    contenders: &[
        ("ipg", |input| generated(&zip::parse(input)?)),
        ("interpreter", |input| interpreted(&ZIP_GRAMMAR, input)),
    ],
};

pub const ELF: Workload = Workload {
    name: "Whole tree of ls",
    input: || fetched("ls"),
    contenders: &[
        ("ipg", |input| generated(&elf::parse(input)?)),
        ("interpreter", |input| interpreted(&ELF_GRAMMAR, input)),
    ],
};

static ZIP_GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| load("zip.ipg"));
static ELF_GRAMMAR: LazyLock<Grammar> = LazyLock::new(|| load("elf.ipg"));

fn load(file: &str) -> Grammar {
    let path = format!("{}/../grammars/{file}", env!("CARGO_MANIFEST_DIR"));
    Grammar::new(&path, std::fs::read(&path).expect("a bundled grammar"))
        .expect("a bundled grammar")
}

struct Sum(u64);

impl Visitor for Sum {
    #[inline(always)]
    fn event(&mut self, event: rt::Event<'_>) {
        if let rt::Event::Int(value) = event {
            add(&mut self.0, [value as u64]);
        }
    }

    fn failed(&mut self, error: Error) -> Result<(), Error> {
        Err(error)
    }
}

fn generated<T>(root: &impl Walk<T>) -> Outcome {
    let mut sum = Sum(0);
    root.walk(&mut rt::Context::new(Limits::new()), &mut sum)?;
    Ok(sum.0)
}

fn interpreted(grammar: &Grammar, input: &[u8]) -> Outcome {
    let (interpreter, mut sum) = (Interpreter::new(grammar).skip_blackboxes(), 0);
    interpreter.walk(&interpreter.parse(input)?, |event| {
        if let Event::Leaf(_, field) = event
            && let Some(value) = field.int()
        {
            add(&mut sum, [value as u64]);
        }
    })?;
    Ok(sum)
}
