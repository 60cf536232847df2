//! Info-ZIP's Unicode Path field, which some readers prefer to the header's name and some ignore.

use ipg_grammars::zip::{Entry, ExtraField, ExtraValue, Member};

use super::finding::{Findings, Kind, Quoted};
use super::headers::{central_fields, local_fields};
use super::start_of;

/// The names in a header's Unicode Path fields, stale ones too, since not every reader checks.
pub(super) fn names<'a>(
    fields: impl Iterator<Item = ExtraField<'a>>,
) -> impl Iterator<Item = &'a [u8]> {
    fields.filter_map(|field| match field.value() {
        ExtraValue::UnicodePath(path) if !path.name().is_empty() => Some(path.name()),
        _ => None,
    })
}

/// Checks that all such fields agree, and are the header's name in another character set.
pub(super) fn check(entry: &Entry, member: &Member, findings: &mut Findings) {
    let header = member.header();
    let central = names(central_fields(entry)).map(|name| (name, start_of(entry)));
    let mut all = central.chain(names(local_fields(&header)).map(|name| (name, member.offset())));
    let Some((first, offset)) = all.next() else { return };
    // WinZip leaves the backslashes of Windows in the field.
    let with_slashes = Vec::from_iter(first.iter().map(|&it| if it == b'\\' { b'/' } else { it }));
    if !is_transcription(entry.name(), first) && !is_transcription(entry.name(), &with_slashes) {
        let problem = format!("a Unicode Path field calls it {}", Quoted(first));
        findings.about(entry, Kind::Name, offset, problem);
    }
    if let Some((other, offset)) = all.find(|(name, _)| *name != first) {
        let problem =
            format!("Unicode Path fields call it {} and {}", Quoted(first), Quoted(other));
        findings.about(entry, Kind::Name, offset, problem);
    }
}

/// Whether `stored` can be `unicode` in some character set, which may have had to substitute.
fn is_transcription(stored: &[u8], unicode: &[u8]) -> bool {
    if !stored.is_ascii() && str::from_utf8(stored).is_ok() {
        return stored == unicode;
    }
    let is_slash = |byte: &u8| *byte == b'/';
    let (stored, unicode) = (stored.split(is_slash), unicode.split(is_slash));
    stored.clone().count() == unicode.clone().count()
        && stored.zip(unicode).all(|(stored, unicode)| keeps_ascii(stored, unicode))
}

/// Whether `stored` is `unicode` with anything in the place of each run that is not ASCII.
fn keeps_ascii(stored: &[u8], unicode: &[u8]) -> bool {
    let mut runs = unicode.split(|byte| !byte.is_ascii());
    let (Some(first), Some(last)) = (runs.next(), runs.next_back()) else {
        return stored == unicode;
    };
    let middle = stored.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    middle.is_some_and(|middle| {
        let mut rest = middle.iter();
        runs.flatten().all(|wanted| rest.any(|byte| byte == wanted))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_not_ascii_may_differ() {
        assert!(is_transcription(b"\x99lf\x84sser.txt", "Ölfässer.txt".as_bytes()));
        assert!(is_transcription(b"a/_.txt", "a/€.txt".as_bytes()));
        assert!(!is_transcription(b"\x99lf\x84sser.exe", "Ölfässer.txt".as_bytes()));
        assert!(!is_transcription(b"a/b/c.txt", "a/€.txt".as_bytes()));
        assert!(!is_transcription("é".as_bytes(), "è".as_bytes()));
        assert!(!is_transcription(b"a.txt", b"b.txt"));
    }
}
