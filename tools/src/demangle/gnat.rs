//! Ada names as GNAT encodes them: lower case, `__` between scopes, and suffixes in upper case.

use super::cursor::{Cursor, Output};

const OPERATORS: &[(&str, &str)] = &[
    ("Oabs", "abs"),
    ("Oand", "and"),
    ("Omod", "mod"),
    ("Onot", "not"),
    ("Oor", "or"),
    ("Orem", "rem"),
    ("Oxor", "xor"),
    ("Oeq", "="),
    ("One", "/="),
    ("Olt", "<"),
    ("Ole", "<="),
    ("Ogt", ">"),
    ("Oge", ">="),
    ("Oadd", "+"),
    ("Osubtract", "-"),
    ("Oconcat", "&"),
    ("Omultiply", "*"),
    ("Odivide", "/"),
    ("Oexpon", "**"),
];

const STREAM_ATTRIBUTES: &[(&str, &str)] =
    &[("SR", "'Read"), ("SW", "'Write"), ("SI", "'Input"), ("SO", "'Output")];

/// Nothing after one of these is shown.
const FINAL_SUFFIXES: &[(&str, &str)] = &[
    ("DF", ".Finalize"),
    ("DA", ".Adjust"),
    ("___elabb", "'Elab_Body"),
    ("___elabs", "'Elab_Spec"),
    ("___size", "'Size"),
    ("___alignment", "'Alignment"),
    ("___assign", ".\":=\""),
];

/// A name that is not Ada's is shown in angle brackets.
pub fn demangle(name: &[u8], out: &mut Output) -> Option<()> {
    let name = name.strip_prefix(b"_ada_").unwrap_or(name);
    let start = out.bytes.len();
    if name.first().is_some_and(u8::is_ascii_lowercase) && scopes(Cursor::new(name), out).is_some()
    {
        return Some(());
    }
    out.bytes.truncate(start);
    if name.starts_with(b"<") {
        return out.put(name);
    }
    [b"<", name, b">"].iter().try_for_each(|part| out.put(part))
}

fn scopes(mut input: Cursor, out: &mut Output) -> Option<()> {
    loop {
        entity(&mut input, out)?;
        // A task's body, or a protected subprogram with or without its lock.
        if matches!(input.rest, b"TKB" | b"P" | b"N") {
            return Some(());
        }
        if input.eat("TK__") {
            out.put(".")?;
            continue;
        }
        skip_body_marks(&mut input);
        if let Some(attribute) = input.eat_one_of(STREAM_ATTRIBUTES) {
            matches!(input.peek(), 0 | b'_').then_some(())?;
            out.put(attribute)?;
        }
        if let Some(suffix) = input.eat_one_of(FINAL_SUFFIXES) {
            return out.put(suffix);
        }
        // An entry's body or barrier.
        if input.eat("_E") || input.eat("_B") {
            input.take_while(u8::is_ascii_digit);
            return (input.rest == b"s").then_some(());
        }
        if input.eat("__") {
            if !input.peek().is_ascii_digit() {
                out.put(".")?;
                continue;
            }
            word(&mut input, u8::is_ascii_digit); // the number of an overload
            skip_body_marks(&mut input);
        }
        // The number of a nested subprogram.
        if input.eat(".") && input.take_while(u8::is_ascii_digit).is_empty() {
            return None;
        }
        return input.is_empty().then_some(());
    }
}

fn entity(input: &mut Cursor, out: &mut Output) -> Option<()> {
    if input.peek().is_ascii_lowercase() {
        return out.put(word(input, |byte| byte.is_ascii_lowercase() || byte.is_ascii_digit()));
    }
    out.put(format!("\"{}\"", input.eat_one_of(OPERATORS)?))
}

/// Letters, with single underscores between them.
fn word<'a>(input: &mut Cursor<'a>, is_letter: fn(&u8) -> bool) -> &'a [u8] {
    let start = input.rest;
    while is_letter(&input.peek()) || (input.peek() == b'_' && is_letter(&input.peek_at(1))) {
        input.byte();
    }
    &start[..start.len() - input.rest.len()]
}

/// They say which of the enclosing packages are bodies.
fn skip_body_marks(input: &mut Cursor) {
    if input.eat("X") {
        input.take_while(|byte| matches!(byte, b'n' | b'b'));
    }
}
