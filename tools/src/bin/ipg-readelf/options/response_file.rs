//! `@FILE`: arguments kept in a file.

use ipg_tools::input::Contents;
use ipg_tools::unix::files;

/// How many files one command line may read, as a file can name itself.
const FILE_LIMIT: usize = 2000;

/// Replaces each `@FILE` by the words in it. One that cannot be read stays as it is.
pub fn expand(mut pending: Vec<Vec<u8>>) -> Result<Vec<Vec<u8>>, &'static str> {
    let mut expanded = Vec::new();
    let mut files_read = 0;
    pending.reverse();
    while let Some(argument) = pending.pop() {
        let path = argument.strip_prefix(b"@").map(files::path);
        if path.is_some_and(|path| path.is_dir()) {
            return Err("@-file refers to a directory");
        }
        match path.map(Contents::open) {
            Some(Ok(_)) if files_read == FILE_LIMIT => return Err("too many @-files encountered"),
            Some(Ok(text)) => {
                files_read += 1;
                pending.extend(words(&text).into_iter().rev());
            }
            _ => expanded.push(argument),
        }
    }
    Ok(expanded)
}

/// Splits at white space. Either kind of quote protects it, and a backslash any one byte.
fn words(text: &[u8]) -> Vec<Vec<u8>> {
    let mut words = Vec::new();
    let mut word: Option<Vec<u8>> = None;
    let mut quote = None;
    let mut bytes = text.iter().copied().take_while(|&byte| byte != 0);
    while let Some(byte) = bytes.next() {
        if quote.is_none() && (byte.is_ascii_whitespace() || byte == b'\x0b') {
            words.extend(word.take());
            continue;
        }
        let word = word.get_or_insert_default();
        match byte {
            b'\\' => word.extend(bytes.next()),
            _ if quote == Some(byte) => quote = None,
            b'\'' | b'"' if quote.is_none() => quote = Some(byte),
            _ => word.push(byte),
        }
    }
    words.extend(word);
    words
}

#[cfg(test)]
mod tests {
    #[test]
    fn quotes_and_backslashes_protect_spaces() {
        let words = super::words(b" -h\n'a b'\"'\" c\\ d ''\n");
        assert_eq!(words, [&b"-h"[..], b"a b'", b"c d", b""]);
    }
}
