//! The bytes of an input file: mapped where possible, and read otherwise.

use std::fs::File;
use std::io::{self, Read};
use std::ops::Deref;
use std::path::Path;

use memmap2::Mmap;

/// The most that is read from a pipe or a device, which may never end.
const READ_LIMIT: u64 = 2 << 30;

/// All the bytes of a file. It dereferences to `[u8]`.
pub struct Contents(Storage);

enum Storage {
    Mapped(Mmap),
    Read(Vec<u8>),
}

impl Contents {
    /// The contents of the file at `path`. A program calls `exit_when_input_shrinks` first.
    pub fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        Self::of(&File::open(path)?)
    }

    /// The contents of an open file, which may be closed afterwards.
    pub fn of(file: &File) -> io::Result<Self> {
        let metadata = file.metadata()?;
        // Files in /proc claim to be empty, and some file systems cannot map.
        if metadata.is_file() && metadata.len() > 0 {
            #[allow(unsafe_code)]
            // SAFETY: another process may change the file under the mapping. The bytes are only
            // read, through bounds-checked slices whose length is fixed here, and a page that is
            // cut off raises the signal that `exit_when_input_shrinks` handles.
            let mapping = unsafe { Mmap::map(file) };
            match mapping {
                Ok(mapping) => return Ok(Self(Storage::Mapped(mapping))),
                Err(error) if error.kind() == io::ErrorKind::OutOfMemory => return Err(error),
                Err(_) => {}
            }
        }
        Self::read(file)
    }

    /// All that `reader` gives, such as standard input.
    pub fn read(reader: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        if reader.take(READ_LIMIT + 1).read_to_end(&mut bytes)? as u64 > READ_LIMIT {
            let message = "more than 2 GiB of input that cannot be mapped; save it to a file";
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
        }
        Ok(Self(Storage::Read(bytes)))
    }
}

impl Deref for Contents {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match &self.0 {
            Storage::Mapped(mapping) => mapping,
            Storage::Read(bytes) => bytes,
        }
    }
}

/// An error as C programs word it: "No such file or directory", without "(os error 2)".
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_with_and_without_bytes_open() {
        let file = tempfile::NamedTempFile::new().unwrap();
        assert!(Contents::open(&file).unwrap().is_empty());
        std::fs::write(&file, "text").unwrap();
        assert_eq!(&*Contents::open(&file).unwrap(), b"text");
    }

    #[test]
    fn errors_lose_their_number() {
        let folder = tempfile::tempdir().unwrap();
        let error = Contents::open(folder.path().join("missing")).err().unwrap();
        assert_eq!(describe(&error), "No such file or directory");
    }
}
