//! A grammar's comments as rustdoc.

use proc_macro2::TokenStream;
use quote::quote;

/// The comment as attributes, or `fallback` if there is none.
pub fn docs(comment: &str, fallback: impl FnOnce() -> String) -> TokenStream {
    let text = if comment.trim().is_empty() { fallback() } else { comment.to_owned() };
    let lines = text.lines().map(|line| format!(" {}", as_prose(line)));
    quote!(#(#[doc = #lines])*)
}

/// A comment is plain text: nothing in it may become a link, a tag or a test.
fn as_prose(line: &str) -> String {
    let line = line.replace("```", "'''").replace("~~~", "---");
    let has_code = line.matches('`').count().is_multiple_of(2);
    let mut in_code = false;
    let mut prose = String::new();
    for word in line.split_whitespace() {
        let is_link = !in_code && (word.starts_with("https://") || word.starts_with("http://"));
        prose += if prose.is_empty() { "" } else { " " };
        if is_link && word.is_ascii() && !word.contains(['<', '>', '`']) {
            let link = word.trim_end_matches(['.', ',', ';', ':', ')']);
            prose += &format!("<{link}>{}", &word[link.len()..]);
            continue;
        }
        // rustc refuses the marks that change the direction of text.
        for letter in word.chars().filter(|letter| {
            !letter.is_control()
                && !matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        }) {
            in_code ^= has_code && letter == '`';
            if !in_code
                && (matches!(letter, '[' | ']' | '<' | '\\') || (letter == '`' && !has_code))
            {
                prose.push('\\');
            }
            prose.push(letter);
        }
    }
    prose
}
