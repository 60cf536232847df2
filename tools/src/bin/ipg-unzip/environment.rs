//! Options from the environment, which go before those of the command line.

use ipg_tools::unix::files;

/// The words of the first of these variables that has any.
pub fn arguments(variables: &[&str]) -> Vec<Vec<u8>> {
    let values = variables.iter().filter_map(std::env::var_os);
    values
        .map(|value| split(&files::bytes(value)))
        .find(|words| !words.is_empty())
        .unwrap_or_default()
}

/// Splits at white space, except in a word that starts with a double quote.
fn split(mut text: &[u8]) -> Vec<Vec<u8>> {
    let mut words = Vec::new();
    loop {
        text = text.trim_ascii_start();
        let end;
        (text, end) = match text {
            [] => return words,
            [b'"', quoted @ ..] => (quoted, quoted.iter().position(|&byte| byte == b'"')),
            _ => (text, text.iter().position(u8::is_ascii_whitespace)),
        };
        let end = end.unwrap_or(text.len());
        words.push(text[..end].to_vec());
        text = text.get(end + 1..).unwrap_or_default();
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn quotes_keep_spaces() {
        assert_eq!(
            super::split(b" -q\t-P \"a b\" \"\" \"c"),
            [&b"-q"[..], b"-P", b"a b", b"", b"c"]
        );
    }
}
