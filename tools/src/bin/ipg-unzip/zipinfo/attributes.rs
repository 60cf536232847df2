//! External file attributes, in the notation of the system that wrote them.

use ipg_grammars::zip::{DosAttributes, Entry, Host};
use ipg_grammars::zip_extra::{AmigaMode, External, TheosMode, UnixMode};
use ipg_tools::output::Output;

use super::verbose::label;

/// Whose notation an entry's attributes are shown in.
#[derive(Clone, Copy, PartialEq)]
enum Notation {
    Unix,
    Dos,
    Vms,
    Amiga,
    Theos,
}

/// An entry's external attributes.
pub struct Attributes<'a> {
    host: Host,
    external: External<'a>,
}

impl<'a> Attributes<'a> {
    pub fn of(entry: &Entry<'a>) -> Option<Self> {
        let internal = entry.internal_attributes().0;
        let external = External::parse(&[][..], entry.external_attributes(), internal).ok()?;
        Some(Self { host: entry.host(), external })
    }

    /// Whether Zip 2.1 has noted here that the local header has an extra field.
    pub fn mark_local_field(&self) -> bool {
        self.external.has_local_times() && matches!(self.host, Host::UNIX | Host::HPFS | Host::NTFS)
    }

    /// The size of the data in that field, or 0.
    pub fn local_field_size(&self) -> u64 {
        match (self.mark_local_field(), self.external.has_local_owner()) {
            (false, _) => 0,
            (true, false) => 8,
            (true, true) => 12,
        }
    }

    /// The first column of a line, without padding.
    pub fn write_column(&self, name: &[u8], out: &mut Output) {
        let external = &self.external;
        match self.notation() {
            Notation::Dos if !self.dos_agrees_with_mode() => out.bytes(&self.dos_letters(name)),
            Notation::Unix | Notation::Dos => out.bytes(&unix_letters(&external.unix(), b'S')),
            Notation::Vms => out.str(&vms_rights(&external.unix()).join(",")),
            Notation::Amiga => out.bytes(&amiga_letters(&external.amiga())),
            Notation::Theos => {
                let mode = external.theos();
                out.byte(theos_type(&mode).0).bytes(&theos_letters(&mode))
            }
        };
    }

    /// The two lines of `-v`.
    pub fn write_lines(&self, out: &mut Output) {
        let (external, mode) = (&self.external, self.external.mode());
        let octal = |system: &str| format!("{system} file attributes ({mode:06o} octal)");
        match self.notation() {
            Notation::Unix => {
                label(out, &octal("Unix")).bytes(&unix_letters(&external.unix(), b'l'));
            }
            Notation::Dos => {
                let upper = external.not_dos();
                write!(label(out, "non-MSDOS external file attributes"), "{upper:06X} hex");
            }
            Notation::Vms => {
                // The system has the owner's rights.
                let [owner, group, world] = vms_rights(&external.unix());
                write!(label(out, &octal("VMS")), "({owner},{owner},{group},{world})");
            }
            Notation::Amiga => {
                label(out, &octal("Amiga")).bytes(&amiga_letters(&external.amiga()));
            }
            Notation::Theos => {
                let theos = external.theos();
                label(out, &format!("Theos file attributes ({mode:04X} hex)"));
                out.left(theos_type(&theos).1, 12).bytes(&theos_letters(&theos));
            }
        }
        let dos = external.dos();
        label(out.newline(), &format!("MS-DOS file attributes ({dos:02X} hex)"));
        out.str(&dos_words(dos)).newline();
    }

    /// The paragraph of `-v` about the local extra field that Zip 2.1 has noted.
    pub fn write_local_field(&self, out: &mut Output) {
        let (size, content) = match self.external.has_local_owner() {
            true => (12, "and Unix UID/GID"),
            false => (8, "only"),
        };
        let verb = match self.host {
            _ if self.mark_local_field() => "is",
            Host::FAT if self.external.has_local_times() && size == 8 => "may be",
            _ => return,
        };
        write!(
            out,
            "\n  There {verb} a local extra field with ID 0x5855 (old Info-ZIP Unix/OS2/NT) and\n  \
             {size} data bytes (GMT modification/access times {content}).\n"
        );
    }

    fn notation(&self) -> Notation {
        match self.host {
            Host::FAT | Host::HPFS | Host::NTFS | Host::VFAT => Notation::Dos,
            Host::VM_CMS | Host::MVS | Host::ACORN => Notation::Dos,
            Host::VMS => Notation::Vms,
            Host::AMIGA => Notation::Amiga,
            Host::THEOS => Notation::Theos,
            _ => Notation::Unix,
        }
    }

    fn has(&self, attribute: DosAttributes) -> bool {
        DosAttributes(self.external.dos()).contains(attribute)
    }

    /// PKZIP for Unix claims to be DOS, and stores a mode that says what the DOS bits do.
    fn dos_agrees_with_mode(&self) -> bool {
        let owner = self.external.unix().owner();
        self.host == Host::FAT
            && owner.read()
            && owner.write() != self.has(DosAttributes::READ_ONLY)
            && owner.execute() == self.has(DosAttributes::DIRECTORY)
    }

    fn dos_letters(&self, name: &[u8]) -> [u8; 7] {
        let is_directory = self.has(DosAttributes::DIRECTORY);
        [
            if self.has(DosAttributes::VOLUME_LABEL) { b'V' } else { dash(is_directory, b'd') },
            b'r',
            dash(!self.has(DosAttributes::READ_ONLY), b'w'),
            dash(is_directory || is_dos_program(name), b'x'),
            dash(self.has(DosAttributes::ARCHIVE), b'a'),
            dash(self.has(DosAttributes::HIDDEN), b'h'),
            dash(self.has(DosAttributes::SYSTEM), b's'),
        ]
    }
}

/// `letter`, or else a dash.
fn dash(is_set: bool, letter: u8) -> u8 {
    if is_set { letter } else { b'-' }
}

fn is_dos_program(name: &[u8]) -> bool {
    let extension = memchr::memrchr(b'.', name).and_then(|dot| name.get(dot + 1..dot + 4));
    extension.is_some_and(|extension| {
        [b"com", b"exe", b"btm", b"cmd", b"bat"]
            .iter()
            .any(|&it| extension.eq_ignore_ascii_case(it))
    })
}

fn dos_words(dos: u8) -> String {
    const WORDS: [&str; 8] = ["rdo ", "hid ", "sys ", "lab ", "dir ", "arc ", "lnk ", "exe"];
    match DosAttributes(dos) {
        DosAttributes(0) => "none".into(),
        DosAttributes::READ_ONLY => "read-only".into(),
        _ => {
            (0..).zip(WORDS).filter(|(bit, _)| dos >> bit & 1 == 1).map(|(_, word)| word).collect()
        }
    }
}

/// As `ls -l` has it. `locking` is the letter for set-group-id without the right to execute.
fn unix_letters(mode: &UnixMode, locking: u8) -> [u8; 10] {
    /// The letter of each file type, by its number.
    const TYPES: &[u8; 16] = b"?pc?d?b?-?l?s???";
    let mut letters = [TYPES[usize::from(mode.file_type())]; 10];
    let classes = [
        (mode.owner(), mode.set_user_id(), b's', b'S'),
        (mode.group(), mode.set_group_id(), b's', locking),
        (mode.world(), mode.sticky(), b't', b'T'),
    ];
    for (letters, (rights, special, with_x, without_x)) in letters[1..].chunks_mut(3).zip(classes) {
        let execute = match (special, rights.execute()) {
            (true, true) => with_x,
            (true, false) => without_x,
            (false, execute) => dash(execute, b'x'),
        };
        letters.copy_from_slice(&[dash(rights.read(), b'r'), dash(rights.write(), b'w'), execute]);
    }
    letters
}

/// The rights of the owner, the group and the world. Who may write may also delete.
fn vms_rights(mode: &UnixMode) -> [String; 3] {
    [mode.owner(), mode.group(), mode.world()].map(|it| {
        let rights = [(it.read(), 'R'), (it.write(), 'W'), (it.execute(), 'E'), (it.write(), 'D')];
        rights.into_iter().filter_map(|(has, letter)| has.then_some(letter)).collect()
    })
}

fn amiga_letters(mode: &AmigaMode) -> [u8; 9] {
    /// The letter of each file type, by its number.
    const TYPES: &[u8; 4] = b"?-d?";
    let mut letters = *b"?hsparwed";
    for (letter, bit) in letters[1..].iter_mut().zip((0..8).rev()) {
        *letter = dash(mode.protection() >> bit & 1 == 1, *letter);
    }
    letters[0] = TYPES[usize::from(mode.file_type())];
    letters
}

fn theos_type(mode: &TheosMode) -> (u8, &'static str) {
    match mode.file_type() {
        0x2 => (b'C', "???"),
        0x4 => (b'D', "Directory"),
        0x5 => (b'L', "Library"),
        0x8 => (b'S', "Sequential"),
        0x9 => (b'R', "Direct"),
        0xa => (b'K', "Keyed"),
        0xb => (b'I', "Indexed"),
        0xd => (b'P', " 86 program"),
        0xe => (b'2', "286 program"),
        0xf => (b'3', "386 program"),
        _ => (b'?', "???"),
    }
}

/// THEOS shows protections: a letter stands for what is not allowed.
fn theos_letters(mode: &TheosMode) -> [u8; 8] {
    [
        (mode.visible(), b'H'),
        (mode.unmodified(), b'M'),
        (mode.world().write(), b'W'),
        (mode.world().read(), b'R'),
        (mode.erasable(), b'E'),
        (mode.owner().execute(), b'X'),
        (mode.owner().write(), b'W'),
        (mode.owner().read(), b'R'),
    ]
    .map(|(is_set, letter)| if is_set { b'.' } else { letter })
}
