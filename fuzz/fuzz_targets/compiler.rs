//! The compiler and the interpreter. The input is a grammar, then a zero byte and bytes to parse.
#![no_main]

mod common;

use ipg_core::Limits;
use ipg_gen::{Grammar, Interpreter};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let mut parts = input.splitn(2, |&byte| byte == 0);
    let text = parts.next().unwrap_or_default();
    let bytes = parts.next().unwrap_or(text);
    match Grammar::with_imports("fuzz.ipg", text, common::engines::source) {
        Err(errors) => assert!(!errors.to_string().is_empty()),
        Ok(grammar) => {
            grammar.warnings().to_string();
            assert!(!grammar.generate().is_empty());
            let interpreter = Interpreter::new(&grammar).limits(Limits::new().steps(2000));
            match interpreter.parse(bytes) {
                Ok(root) => drop(interpreter.walk(&root, |_| {})),
                Err(error) => drop((error.to_string(), interpreter.partial_tree(bytes))),
            }
        }
    }
});
