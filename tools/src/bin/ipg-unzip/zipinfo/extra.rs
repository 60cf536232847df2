//! The paragraph of `zipinfo -v` about an entry's extra field.

use ipg_grammars::zip::{Entry, Host};
use ipg_grammars::zip_extra::{Detail, FinderCodes, Subfield, SubfieldId, Subfields};

use crate::console::{Console, text};

/// Data up to this size is dumped whole.
const MAX_DUMP: usize = 24;
/// So much is dumped of longer data, unless it is text.
const PARTIAL_DUMP: usize = 20;

/// Describes each subfield of `extra`.
pub fn write_subfields(extra: &[u8], console: &mut Console) {
    console.say("\n  The central-directory extra field contains:");
    for field in Subfields::parse(extra).iter().flat_map(Subfields::subfields) {
        let (id, stated, size) = (field.id().0, field.size(), field.data().len());
        if usize::from(stated) > size {
            console.complain_on_new_line(format!(
                "\n  error: EF data block (type 0x{id:04x}) size {stated} exceeds remaining extra \
                 field\n         space {size}; block length has been truncated.\n"
            ));
        }
        let name = name(field.id());
        console.say(format!("\n  - A subfield with ID 0x{id:04x} ({name}) and {size} data bytes"));
        console.say(text!(describe(&field), "."));
    }
    console.say("\n");
}

/// How long the local header's extra field is, as far as the central one tells.
pub fn local_size(entry: &Entry) -> Option<u64> {
    /// A time, or a user and a group.
    const WORD: u32 = 4;
    let growth = |field: Subfield| match (field.id(), field.detail()) {
        (SubfieldId::SHORT_OWNER, _) => Some(WORD),
        (SubfieldId::OLD_UNIX, _) if entry.host() == Host::UNIX => Some(WORD),
        (_, Detail::Timestamp(it)) => {
            Some((u32::from(it.has_accessed()) + u32::from(it.has_created())) * WORD)
        }
        (_, Detail::FileAttributes(it)) => it.uncompressed().then_some(it.size()),
        (_, Detail::Macintosh(it)) => it.uncompressed().then_some(it.size()),
        (_, Detail::LocalData(_)) => None,
        _ => Some(0),
    };
    let fields = Subfields::parse(entry.extra()).ok()?.subfields();
    let growth: Option<u64> = fields.map(|field| growth(field).map(u64::from)).sum();
    Some(u64::from(entry.extra_length()) + growth?)
}

fn name(id: SubfieldId) -> &'static str {
    match id {
        SubfieldId::ZIP64 => "PKWARE 64-bit sizes",
        SubfieldId::AUTHENTICITY => "PKWARE AV",
        SubfieldId::OS2 => "OS/2",
        SubfieldId::NTFS => "PKWARE Win32",
        SubfieldId::PKWARE_VMS => "PKWARE VMS",
        SubfieldId::PKWARE_UNIX => "PKWARE Unix",
        SubfieldId::OLD_MACINTOSH => "old Info-ZIP Macintosh",
        SubfieldId::ZIP_IT => "ZipIt Macintosh",
        SubfieldId::SHORT_ZIP_IT => "ZipIt Macintosh (short)",
        SubfieldId::MACINTOSH => "new Info-ZIP Macintosh",
        SubfieldId::TANDEM => "Tandem NSK",
        SubfieldId::ACORN => "Acorn SparkFS",
        SubfieldId::SECURITY_DESCRIPTOR => "Security Descriptor",
        SubfieldId::VM_CMS => "VM/CMS",
        SubfieldId::MVS => "MVS",
        SubfieldId::MD5 => "Fred Kantor MD5",
        SubfieldId::OS2_ACL => "OS/2 ACL",
        SubfieldId::VMS => "Info-ZIP VMS",
        SubfieldId::SMART_ZIP => "SmartZip Macintosh",
        SubfieldId::AOS_VS => "AOS/VS",
        SubfieldId::TIMESTAMP => "universal time",
        SubfieldId::OLD_UNIX => "old Info-ZIP Unix/OS2/NT",
        SubfieldId::UNICODE_COMMENT => "UTF8 entry comment",
        SubfieldId::BEOS => "BeOS",
        SubfieldId::THEOS => "Theos",
        SubfieldId::UNICODE_PATH => "UTF8 path name",
        SubfieldId::ATHEOS => "AtheOS",
        SubfieldId::ASI_UNIX => "ASi Unix",
        SubfieldId::SHORT_OWNER => "Unix UID/GID (16-bit)",
        SubfieldId::OWNER => "Unix UID/GID (any size)",
        SubfieldId::QDOS => "SMS/QDOS",
        _ => "unknown",
    }
}

/// What ends one sentence and starts the line of the next.
const NEXT: &str = ".\n    ";
const LOCAL: &str = ".\n    The local extra field has ";

/// All between a subfield's size and the last full stop.
fn describe(field: &Subfield) -> Vec<u8> {
    match field.detail() {
        Detail::Timestamp(it) => times([it.has_modified(), it.has_accessed(), it.has_created()]),
        Detail::Unicode(it) => unicode(it.version(), it.crc32(), it.text()).into(),
        Detail::LocalData(it) => text!(LOCAL, u64::from(it.size()), local_data(field.id())),
        Detail::FileAttributes(it) => {
            let size = packed_size(it.size(), it.uncompressed());
            text!(LOCAL, size, name(field.id()), " file attributes")
        }
        Detail::Macintosh(it) => text!(
            LOCAL,
            packed_size(it.size(), it.uncompressed()),
            "Macintosh\n    finder attributes",
            fork(it.data_fork()),
            format!(", File Dates are in {} Bit", if it.wide_dates() { 64 } else { 32 }),
            finder_codes(&it.codes()),
        ),
        Detail::OldMacintosh(it) => text!(finder_codes(&it.codes()), fork(it.data_fork())),
        Detail::ZipIt(it) => text!(long_name(it.name()), finder_codes(&it.codes())),
        Detail::ShortZipIt(it) => finder_codes(&it.codes()),
        Detail::CutZipIt(_) => Vec::new(),
        Detail::SmartZip(it) => text!(finder_codes(&it.codes()), long_name(it.name())),
        Detail::Vms(it) => vms(it.block(), it.compression(), it.size(), it.version()),
        Detail::Tandem(it) => tandem(it.structure(), it.file_code()),
        Detail::AosVs(it) => {
            let revision = format!("{}.{}", it.revision() / 10, it.revision() % 10);
            text!(NEXT, "The AOS/VS extra field revision is ", revision)
        }
        Detail::Qdos(it) => text!(NEXT, "The QDOS extra field subtype is `", it.subtype(), "'"),
        Detail::Md5(it) => {
            let digest = format!("{:016x}{:016x}", it.high(), it.low());
            text!(NEXT, "The 128-bit MD5 signature is ", digest)
        }
        _ => dump(field.data()).into(),
    }
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!(" {byte:02x}")).collect()
}

fn dump(data: &[u8]) -> String {
    match data.len() {
        0 => String::new(),
        1..=MAX_DUMP => format!(":\n   {}", hex(data)),
        _ => format!(".  The first\n    {PARTIAL_DUMP} are:  {}", hex(&data[..PARTIAL_DUMP])),
    }
}

fn times(present: [bool; 3]) -> Vec<u8> {
    let names = present.into_iter().zip(["modification", "access", "creation"]);
    let names: Vec<_> = names.filter_map(|(is_present, name)| is_present.then_some(name)).collect();
    match names.len() {
        0 => Vec::new(),
        count => {
            text!(LOCAL, "UTC/GMT ", names.join("/"), if count == 1 { " time" } else { " times" })
        }
    }
}

fn unicode(version: u8, crc32: u32, text: &[u8]) -> String {
    let (start, shown) = match text.len() {
        ..=MAX_DUMP => (format!("{NEXT}The UTF8 data of"), text),
        _ => (format!(". The first\n    {MAX_DUMP} UTF8 bytes in"), &text[..MAX_DUMP]),
    };
    let shown = hex(shown);
    format!("{start} the extra field (V{version}, ASCII name CRC `{crc32:08x}') are:\n   {shown}")
}

fn local_data(id: SubfieldId) -> &'static str {
    match id {
        SubfieldId::OS2 => {
            " bytes of OS/2 extended attributes.\n    \
             (May not match OS/2 \"dir\" amount due to storage method)"
        }
        SubfieldId::OS2_ACL => " bytes of access control list information",
        _ => " bytes of NT security descriptor data",
    }
}

fn packed_size(size: u32, uncompressed: bool) -> String {
    format!("{size} bytes of {}compressed ", if uncompressed { "un" } else { "" })
}

fn fork(is_data: bool) -> Vec<u8> {
    text!(NEXT, "File is marked as ", if is_data { "Data-fork" } else { "Resource-fork" })
}

fn finder_codes(codes: &FinderCodes) -> Vec<u8> {
    let codes = [codes.file_type(), codes.creator()];
    let printable = codes.concat().iter().all(|byte| matches!(byte, b' '..=b'~'));
    let [file_type, creator] = codes.map(|code| match printable {
        true => code.to_vec(),
        false => format!("0x{:x}", code.iter().fold(0, |n, &byte| n << 8 | u32::from(byte))).into(),
    });
    text!(
        NEXT,
        "The associated file has type code `",
        file_type,
        "' and creator code `",
        creator,
        "'"
    )
}

fn long_name(name: &[u8]) -> Vec<u8> {
    text!(NEXT, "The Mac long filename is ", until_nul(name))
}

fn until_nul(text: &[u8]) -> &[u8] {
    &text[..memchr::memchr(0, text).unwrap_or(text.len())]
}

fn vms(block: &[u8], compression: u8, size: u16, version: Option<&[u8]>) -> Vec<u8> {
    let compression = match compression {
        0 => "stored",
        1 => "run-length encoded",
        2 => "deflated",
        _ => "compressed(?)",
    };
    let what = match (block, version) {
        (b"VFAB", _) => text!("FAB information"),
        (b"VALL" | b"VFHC" | b"VDAT" | b"VRDT" | b"VPRO" | b"VKEY", _) => {
            text!("XAB", block[1..], " information")
        }
        (b"VMSV", Some(version)) => {
            until_nul(&text!("version information (", version, ")")).to_vec()
        }
        (b"VMSV", None) => text!("version information"),
        _ => text!("unknown information"),
    };
    text!(format!(".  The extra\n    field is {compression} and has {size} bytes of VMS "), what)
}

fn tandem(structure: u8, file_code: u16) -> Vec<u8> {
    const EDIT_FILE: u16 = 101;
    let kind = match structure {
        0 if file_code == EDIT_FILE => "Edit",
        0 => "Unstructured",
        1 => "Relative",
        2 => "Entry Sequenced",
        _ => "Key Sequenced",
    };
    text!(NEXT, format!("The file was originally a Tandem {kind} file, with file code {file_code}"))
}
