//! Grammar text to syntax tree.

pub mod ast;
mod comments;
mod cursor;
mod declarations;
mod expressions;
mod lexer;
mod terms;

use crate::diagnostic::Finding;

/// Parses the file with index `file`. After an error it goes on at the next declaration.
pub fn parse(file: usize, text: &str, findings: &mut Vec<Finding>) -> ast::File {
    let (tokens, comments) = lexer::lex(file, text, findings);
    cursor::Parser::new(text, tokens, comments, findings).file()
}
