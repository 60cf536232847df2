//! The front end: every pass from text to a checked program, in order.

use std::path::Path;

use crate::diagnostic::Finding;
use crate::ir::Program;
use crate::load::{Reader, load};
use crate::source::{Sources, Span};
use crate::{lints, resolve, termination, types};

/// The program, unless a finding is an error.
pub fn compile(
    path: &Path,
    text: &[u8],
    read: Reader<'_>,
) -> (Option<Program>, Sources, Vec<Finding>) {
    let failed = |findings: &[Finding]| findings.iter().any(|finding| finding.is_error);
    let mut findings = Vec::new();
    let (modules, sources) = load(path, text, read, &mut findings);
    if failed(&findings) {
        return (None, sources, findings);
    }
    let mut program = resolve::resolve(&modules, &mut findings);
    if program.rules.is_empty() {
        let finding =
            Finding::error("syntax", "the grammar has no rule").label(Span::default(), "");
        findings.push(finding.help("the first rule, such as `File -> bytes;`, is the start rule"));
    }
    types::infer(&mut program, &mut findings);
    if !failed(&findings) {
        findings.extend(termination::check(&program, &sources));
    }
    if !failed(&findings) {
        findings.extend(lints::check(&program, &sources));
    }
    (Some(program).filter(|_| !failed(&findings)), sources, findings)
}

/// Runs a pass that recurses on expressions, whatever stack the caller's thread has.
pub fn with_large_stack<T>(pass: impl FnOnce() -> T) -> T {
    const SIZE: usize = 64 << 20;
    stacker::maybe_grow(SIZE / 2, SIZE, pass)
}
