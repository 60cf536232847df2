//! Writes ZIP archives field by field, so that a test can make any of them wrong.

use std::io::Write;

use flate2::Compression;
use flate2::write::DeflateEncoder;

const UNIX: u8 = 3;
const DEFLATE: u16 = 8;
const DESCRIPTOR_FLAG: u16 = 8;
/// 2020-01-01 12:00
const DATE_AND_TIME: (u16, u16) = (0x5021, 0x6000);

/// The fields of a central header, most of which a local header has too. They are APPNOTE's.
#[derive(Clone, Debug, Default)]
pub struct Header {
    pub version_made_by: u8,
    pub host: u8,
    pub version_needed: u8,
    pub host_needed: u8,
    pub flags: u16,
    pub method: u16,
    pub time: u16,
    pub date: u16,
    pub crc32: u32,
    pub compressed_size: u32,
    pub size: u32,
    pub disk: u16,
    pub internal_attributes: u16,
    pub external_attributes: u32,
    /// `None` is the true offset.
    pub offset: Option<u32>,
    pub name: Vec<u8>,
    pub extra: Vec<u8>,
    pub comment: Vec<u8>,
}

/// One member, and its entry in the central directory.
#[derive(Clone, Debug)]
pub struct Member {
    /// What the local header says.
    pub local: Header,
    /// What the central header says.
    pub central: Header,
    /// What follows the local header.
    pub data: Vec<u8>,
    /// What follows the data, such as a descriptor.
    pub after: Vec<u8>,
}

impl Member {
    /// A file from Unix with mode 644.
    pub fn stored(name: impl AsRef<[u8]>, content: impl AsRef<[u8]>) -> Self {
        let data = content.as_ref().to_vec();
        let header = Header {
            version_made_by: 30,
            host: UNIX,
            version_needed: 20,
            date: DATE_AND_TIME.0,
            time: DATE_AND_TIME.1,
            crc32: crc32fast::hash(&data),
            compressed_size: data.len() as u32,
            size: data.len() as u32,
            external_attributes: 0o100644 << 16,
            name: name.as_ref().to_vec(),
            ..Header::default()
        };
        Self { local: header.clone(), central: header, data, after: Vec::new() }
    }

    /// The same, compressed.
    pub fn deflated(name: impl AsRef<[u8]>, content: impl AsRef<[u8]>) -> Self {
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::default());
        encoder.write_all(content.as_ref()).expect("room in memory");
        Self::stored(name, content).with_data(DEFLATE, encoder.finish().expect("room in memory"))
    }

    /// Replaces the data, and keeps what the headers say about the content.
    pub fn with_data(self, method: u16, data: Vec<u8>) -> Self {
        let size = data.len() as u32;
        Self { data, ..self }.both(|it| (it.method, it.compressed_size) = (method, size))
    }

    /// Moves the CRC and the sizes from the local header to a data descriptor.
    pub fn streamed(mut self) -> Self {
        let Header { crc32, compressed_size, size, .. } = &mut self.local;
        let fields = [crc32, compressed_size, size].map(|it| std::mem::take(it).to_le_bytes());
        self.after = [b"PK\x07\x08", fields.as_flattened()].concat();
        self.both(|it| it.flags |= DESCRIPTOR_FLAG)
    }

    /// Changes both headers.
    pub fn both(self, change: impl Fn(&mut Header)) -> Self {
        self.local(&change).central(&change)
    }

    /// Changes the local header.
    pub fn local(mut self, change: impl FnOnce(&mut Header)) -> Self {
        change(&mut self.local);
        self
    }

    /// Changes the central header.
    pub fn central(mut self, change: impl FnOnce(&mut Header)) -> Self {
        change(&mut self.central);
        self
    }

    /// The local header and all that follows it.
    pub fn to_bytes(&self) -> Vec<u8> {
        let Self { local, data, after, .. } = self;
        [b"PK\x03\x04", &local.shared_fields()[..], &local.name, &local.extra, data, after].concat()
    }
}

impl Header {
    fn shared_fields(&self) -> Vec<u8> {
        [
            &[self.version_needed, self.host_needed],
            [self.flags, self.method, self.time, self.date].map(u16::to_le_bytes).as_flattened(),
            [self.crc32, self.compressed_size, self.size].map(u32::to_le_bytes).as_flattened(),
            &length(&self.name),
            &length(&self.extra),
        ]
        .concat()
    }

    fn central_bytes(&self, offset: u32) -> Vec<u8> {
        [
            &b"PK\x01\x02"[..],
            &[self.version_made_by, self.host],
            &self.shared_fields(),
            &length(&self.comment),
            &self.disk.to_le_bytes(),
            &self.internal_attributes.to_le_bytes(),
            &self.external_attributes.to_le_bytes(),
            &self.offset.unwrap_or(offset).to_le_bytes(),
            &self.name,
            &self.extra,
            &self.comment,
        ]
        .concat()
    }
}

/// What an end record says, in the widths of zip64.
#[derive(Clone, Debug, Default)]
pub struct End {
    pub disk: u32,
    pub directory_disk: u32,
    pub entries_on_disk: u64,
    pub entry_count: u64,
    pub directory_size: u64,
    pub directory_offset: u64,
    pub comment: Vec<u8>,
}

impl End {
    /// The plain record. Values that are too large for it wrap.
    pub fn to_bytes(&self) -> Vec<u8> {
        let short =
            [self.disk.into(), self.directory_disk.into(), self.entries_on_disk, self.entry_count];
        [
            b"PK\x05\x06",
            short.map(|it| (it as u16).to_le_bytes()).as_flattened(),
            [self.directory_size, self.directory_offset]
                .map(|it| (it as u32).to_le_bytes())
                .as_flattened(),
            &length(&self.comment),
            &self.comment,
        ]
        .concat()
    }

    /// The zip64 record and its locator.
    pub fn zip64_bytes(&self) -> Vec<u8> {
        let wide =
            [self.entries_on_disk, self.entry_count, self.directory_size, self.directory_offset];
        [
            &b"PK\x06\x06"[..],
            &44_u64.to_le_bytes(),
            &[45, UNIX, 45, 0],
            [self.disk, self.directory_disk].map(u32::to_le_bytes).as_flattened(),
            wide.map(u64::to_le_bytes).as_flattened(),
            b"PK\x06\x07\0\0\0\0",
            &(self.directory_offset + self.directory_size).to_le_bytes(),
            &1_u32.to_le_bytes(),
        ]
        .concat()
    }
}

/// An archive of these members.
pub fn archive(members: &[Member]) -> Vec<u8> {
    archive_ending(members, |end| end.to_bytes())
}

/// The same, with what `ending` makes of the true end record after the central directory.
pub fn archive_ending(members: &[Member], ending: impl FnOnce(End) -> Vec<u8>) -> Vec<u8> {
    let (mut body, mut directory) = (Vec::new(), Vec::new());
    for member in members {
        directory.extend(member.central.central_bytes(body.len() as u32));
        body.extend(member.to_bytes());
    }
    let end = End {
        entries_on_disk: members.len() as u64,
        entry_count: members.len() as u64,
        directory_size: directory.len() as u64,
        directory_offset: body.len() as u64,
        ..End::default()
    };
    [body, directory, ending(end)].concat()
}

/// One extra field.
pub fn field(id: u16, data: &[u8]) -> Vec<u8> {
    [&id.to_le_bytes(), &length(data), data].concat()
}

/// A Unicode Path field for the header name `stored`.
pub fn unicode_path(stored: &[u8], name: &str) -> Vec<u8> {
    field(0x7075, &[&[1], &crc32fast::hash(stored).to_le_bytes()[..], name.as_bytes()].concat())
}

fn length(bytes: &[u8]) -> [u8; 2] {
    u16::try_from(bytes.len()).expect("a field of at most 65,535 bytes").to_le_bytes()
}
