//! From the bytes in a header to the name that is listed, matched and created.

use std::borrow::Cow;

use ipg_grammars::zip::{DosAttributes, Entry, ExtraValue, Flags, Host, LocalHeader};

use crate::charset::Charset;

/// The options that bear on names.
#[derive(Clone, Copy, Default)]
pub struct Naming {
    /// `-O`: the character set of names from DOS and Windows.
    pub dos_charset: Option<Charset>,
    /// `-I`: that of names from anywhere else.
    pub unix_charset: Option<Charset>,
    /// How often `-U` is given: once escapes Unicode, twice ignores what marks it.
    pub no_unicode: u8,
    /// How often `-L` is given: once for hosts that have only capitals, twice for all.
    pub lowercase: u8,
}

impl Naming {
    /// The entry's name. It is UTF-8, unless nothing says what else it is.
    #[inline]
    pub fn name<'a>(&self, entry: &Entry<'a>) -> Cow<'a, [u8]> {
        let mut name = self.decode(entry);
        if let Some(end) = memchr::memchr(0, &name) {
            name.to_mut().truncate(end);
        }
        // UnZip keeps the case of a name in Unicode, provided that it has looked at an extra field.
        let keeps_case = || {
            self.no_unicode < 2 && !entry.extra().is_empty() && declared_unicode(entry).is_some()
        };
        if self.lowers(entry) && !keeps_case() {
            name.to_mut().make_ascii_lowercase();
        }
        name
    }

    /// Whether `-L` applies to the entry.
    pub fn lowers(&self, entry: &Entry) -> bool {
        const CAPITALS_ONLY: [Host; 7] =
            [Host::FAT, Host::VMS, Host::VM_CMS, Host::CPM, Host::TOPS20, Host::MVS, Host::TANDEM];
        (self.lowercase > 1 || self.lowercase == 1 && CAPITALS_ONLY.contains(&entry.host()))
            && !is_volume_label(entry)
    }

    fn decode<'a>(&self, entry: &Entry<'a>) -> Cow<'a, [u8]> {
        let stored = entry.name();
        if self.no_unicode < 2
            && let Some(name) = declared_unicode(entry)
        {
            return if self.no_unicode == 1 { escape(name).into() } else { name.as_bytes().into() };
        }
        self.decode_unmarked(entry, stored)
    }

    /// The entry's comment, which is in the character set of its name.
    pub fn comment<'a>(&self, entry: &Entry<'a>) -> Cow<'a, [u8]> {
        match entry.flags().contains(Flags::UTF8) {
            true => entry.comment().into(),
            false => self.decode_unmarked(entry, entry.comment()),
        }
    }

    #[inline]
    fn decode_unmarked<'a>(&self, entry: &Entry, stored: &'a [u8]) -> Cow<'a, [u8]> {
        if stored.is_ascii() {
            return stored.into();
        }
        let from_dos = is_from_dos(entry);
        let (own, other) = match from_dos {
            true => (self.dos_charset, self.unix_charset),
            false => (self.unix_charset, self.dos_charset),
        };
        let decode = |charset: Option<Charset>| charset?.decode(stored);
        let guess = || match str::from_utf8(stored) {
            Ok(_) => None,
            Err(_) => {
                decode(other).or_else(|| decode(Charset::code_page(437).filter(|_| from_dos)))
            }
        };
        decode(own).or_else(guess).map_or(stored.into(), |name| name.into_bytes().into())
    }
}

/// The name, if the entry says that it is UTF-8 or has a current Unicode Path field.
#[inline]
fn declared_unicode<'a>(entry: &Entry<'a>) -> Option<&'a str> {
    if entry.flags().contains(Flags::UTF8)
        && let Ok(name) = str::from_utf8(entry.name())
    {
        return Some(name);
    }
    if entry.extra().is_empty() {
        return None;
    }
    unicode_path(entry)?.ok()
}

/// The name in the Unicode Path field, or UnZip's warning if that field cannot be used.
pub fn unicode_path<'a>(entry: &Entry<'a>) -> Option<Result<&'a str, &'static str>> {
    entry.extra_fields().ok()?.flatten().find_map(|field| {
        let ExtraValue::UnicodePath(path) = field.value() else { return None };
        if path.version() > 1 {
            return Some(Err("\nwarning:  Unicode Path version > 1\n"));
        }
        if path.name_crc32() != crc32fast::hash(entry.name()) {
            return Some(Err("\nwarning:  Unicode Path checksum invalid\n"));
        }
        // An empty field says that the header's own name is UTF-8.
        let name = if path.name().is_empty() { entry.name() } else { path.name() };
        str::from_utf8(name).ok().map(Ok)
    })
}

/// Whether the local header has the entry's name, though perhaps in another encoding.
#[inline]
pub fn is_same_name(entry: &Entry, header: &LocalHeader) -> bool {
    let local = header.name();
    entry.name() == local || {
        let name = Naming::default().name(entry);
        let from_dos = Charset::code_page(437).and_then(|charset| charset.decode(local));
        *name == *local || from_dos.is_some_and(|local| *name == *local.as_bytes())
    }
}

/// Whether the entry names a disk, not a file.
pub fn is_volume_label(entry: &Entry) -> bool {
    [Host::FAT, Host::HPFS, Host::NTFS, Host::ATARI].contains(&entry.host())
        && entry.attributes().is_ok_and(|it| it.dos().contains(DosAttributes::VOLUME_LABEL))
}

fn is_from_dos(entry: &Entry) -> bool {
    /// These versions of PKZIP for Unix claim to be DOS, but store a mode and a native name.
    const PKZIP_FOR_UNIX: [u8; 3] = [25, 26, 40];
    match entry.host() {
        Host::FAT if PKZIP_FOR_UNIX.contains(&entry.version_made_by()) => {
            entry.attributes().is_ok_and(|attributes| attributes.mode() == 0)
        }
        // What Info-ZIP calls TOPS-20 is Windows to PKWARE.
        Host::FAT | Host::HPFS | Host::NTFS | Host::VFAT | Host::TOPS20 => true,
        _ => false,
    }
}

fn escape(name: &str) -> Vec<u8> {
    let mut escaped = String::new();
    for character in name.chars() {
        match u32::from(character) {
            ..0x80 => escaped.push(character),
            code @ ..0x1_0000 => escaped += &format!("#U{code:04x}"),
            code => escaped += &format!("#L{code:06x}"),
        }
    }
    escaped.into_bytes()
}
