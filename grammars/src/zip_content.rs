//! The content of a ZIP member: its data, decrypted and decompressed.

use std::fmt;
use std::io::{BufRead, BufReader, Read};

use ipg_core::{BlackboxError, Sink};

use crate::blackboxes::stream::{
    self, CHUNK_SIZE, Cipher, MAX_WHOLE_SIZE, Plaintext, TRUNCATED, WRONG_PASSWORD,
};
use crate::blackboxes::winzip_aes::{AesKeys, NOT_AUTHENTIC};
use crate::blackboxes::zip_crypto::ZipCrypto;
use crate::blackboxes::{bzip2, deflate, implode, lzma, ppmd, shrink, zstd};
use crate::zip_data::{
    AesData, AesStrength, Compression, Data, DataCodec, DataFlags, ZipCryptoData,
};

/// A member's data, and what its headers say about it.
#[derive(Clone, Copy, Debug)]
pub struct Member<'a> {
    /// All the bytes that the compressed size counts.
    pub data: &'a [u8],
    /// The compression method; 99 with AES.
    pub method: u16,
    /// The general purpose bits.
    pub flags: u16,
    /// The size of the content, or [`UNKNOWN_SIZE`](crate::blackboxes::UNKNOWN_SIZE).
    pub size: u64,
    /// The CRC of the content. ZipCrypto checks a password against it.
    pub crc32: u32,
    /// The local header's time, which takes the CRC's place in that check if a descriptor follows.
    pub dos_time: u16,
    /// The AES extra field.
    pub aes: Option<Aes>,
}

/// What WinZip's AES extra field says.
#[derive(Clone, Copy, Debug)]
pub struct Aes {
    /// 1, 2 or 3, for a key of 128, 192 or 256 bits.
    pub strength: u8,
    /// The real compression method.
    pub method: u16,
}

/// Why a member's content cannot be had.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ContentError {
    /// No blackbox decodes this compression method.
    UnsupportedMethod(u16),
    /// The cipher is neither ZipCrypto nor WinZip's AES.
    UnsupportedEncryption,
    /// The member is encrypted, and no password was given.
    PasswordNeeded,
    /// The password is not the member's.
    WrongPassword,
    /// AES data is not what was encrypted. Nothing has been written.
    Authentication,
    /// The sink returned [`BlackboxError::STOPPED`].
    Stopped,
    /// The data could not be decoded, or the sink failed.
    Corrupt(BlackboxError),
}

impl Member<'_> {
    /// Whether the content needs a password.
    pub fn is_encrypted(&self) -> bool {
        self.has(DataFlags::ENCRYPTED)
    }

    /// Fails if the method or the cipher is one that no blackbox decodes.
    pub fn check_supported(&self) -> Result<(), ContentError> {
        let known_key = self.aes().is_none_or(|aes| AesStrength(aes.strength).name().is_some());
        if self.is_encrypted() && (self.has(DataFlags::STRONG_ENCRYPTION) || !known_key) {
            return Err(ContentError::UnsupportedEncryption);
        }
        match Compression(self.real_method()).name() {
            Some(_) => Ok(()),
            None => Err(ContentError::UnsupportedMethod(self.real_method())),
        }
    }

    /// Whether `password` passes the cipher's quick check. One wrong password in 256 does with
    /// ZipCrypto, and one in 65,536 with AES.
    pub fn accepts(&self, password: &[u8]) -> bool {
        match self.aes() {
            Some(aes) => AesData::parse(self.data, password, aes.strength)
                .is_ok_and(|data| AesKeys::derive(password, data.salt(), data.verifier()).is_ok()),
            None => {
                ZipCryptoData::parse(self.data, password, self.check_byte()).is_ok_and(|data| {
                    ZipCrypto::unlock(password, data.header(), self.check_byte()).is_ok()
                })
            }
        }
    }

    /// Streams the content to `sink`, whose job it is to check the size and the CRC. Returns how
    /// many bytes of the data were read.
    pub fn write_to(
        &self,
        password: Option<&[u8]>,
        sink: &mut dyn Sink,
    ) -> Result<usize, ContentError> {
        self.check_supported()?;
        if !self.is_encrypted() {
            return self.decompress(self.data, sink);
        }
        let password = password.ok_or(ContentError::PasswordNeeded)?;
        match self.aes() {
            Some(aes) => self.decrypt_aes(password, aes, sink),
            None => self.decrypt_zip_crypto(password, sink),
        }
    }

    fn has(&self, flag: DataFlags) -> bool {
        DataFlags(self.flags).contains(flag)
    }

    /// The extra field means nothing on a member that is not encrypted.
    fn aes(&self) -> Option<Aes> {
        self.aes.filter(|_| self.is_encrypted())
    }

    fn real_method(&self) -> u16 {
        self.aes().map_or(self.method, |aes| aes.method)
    }

    fn check_byte(&self) -> u8 {
        if self.has(DataFlags::DESCRIPTOR) {
            (self.dos_time >> 8) as u8
        } else {
            (self.crc32 >> 24) as u8
        }
    }

    fn decrypt_aes(
        &self,
        password: &[u8],
        aes: Aes,
        sink: &mut dyn Sink,
    ) -> Result<usize, ContentError> {
        let data = AesData::parse(self.data, password, aes.strength).map_err(|_| TRUNCATED)?;
        let ciphertext = data.ciphertext().input();
        let keys = AesKeys::derive(password, data.salt(), data.verifier())?;
        self.decrypt(keys.unlock(ciphertext, data.authentication_code())?, ciphertext, sink)
    }

    fn decrypt_zip_crypto(
        &self,
        password: &[u8],
        sink: &mut dyn Sink,
    ) -> Result<usize, ContentError> {
        let check_byte = self.check_byte();
        let data = ZipCryptoData::parse(self.data, password, check_byte).map_err(|_| TRUNCATED)?;
        let cipher = ZipCrypto::unlock(password, data.header(), check_byte)?;
        self.decrypt(cipher, data.ciphertext().input(), sink)
    }

    fn decrypt(
        &self,
        mut cipher: impl Cipher,
        ciphertext: &[u8],
        sink: &mut dyn Sink,
    ) -> Result<usize, ContentError> {
        let framing = self.data.len() - ciphertext.len();
        let mut plaintext = Vec::new();
        if ciphertext.len() <= MAX_WHOLE_SIZE && plaintext.try_reserve(ciphertext.len()).is_ok() {
            plaintext.extend_from_slice(ciphertext);
            cipher.decrypt(&mut plaintext);
            return Ok(framing + self.decompress(&plaintext, sink)?);
        }
        let plaintext = Plaintext::new(cipher, ciphertext).take(ciphertext.len() as u64);
        let mut reader = BufReader::with_capacity(CHUNK_SIZE, plaintext);
        self.decompress_stream(&mut reader, sink)?;
        Ok(self.data.len() - reader.get_ref().limit() as usize - reader.buffer().len())
    }

    fn codec<'p>(&self, plaintext: &'p [u8]) -> Result<DataCodec<'p>, BlackboxError> {
        let flags = self.flags & !DataFlags::ENCRYPTED.0;
        let data = Data::parse(plaintext, self.real_method(), flags, self.size);
        data.map(|data| data.codec()).map_err(|_| BlackboxError::new("invalid codec header"))
    }

    fn decompress(&self, plaintext: &[u8], sink: &mut dyn Sink) -> Result<usize, ContentError> {
        let with_header = |stream: &[u8], read: usize| plaintext.len() - stream.len() + read;
        Ok(match self.codec(plaintext)? {
            DataCodec::Stored(content) => sink.write(content).map(|()| content.len())?,
            DataCodec::Deflate(stream) => stream.write_to(sink)?,
            DataCodec::Shrink(stream) => stream.write_to(sink)?,
            DataCodec::Implode(stream) => stream.write_to(sink)?,
            DataCodec::Deflate64(stream) => stream.write_to(sink)?,
            DataCodec::Bzip2(stream) => stream.write_to(sink)?,
            DataCodec::Zstd(stream) => stream.write_to(sink)?,
            DataCodec::Xz(stream) => stream.write_to(sink)?,
            DataCodec::Lzma(data) => {
                with_header(data.stream().input(), data.stream().write_to(sink)?)
            }
            DataCodec::Ppmd(data) => {
                with_header(data.stream().input(), data.stream().write_to(sink)?)
            }
            DataCodec::Encrypted(_) | DataCodec::Unknown(_) => {
                return Err(ContentError::UnsupportedMethod(self.real_method()));
            }
        })
    }

    /// For plaintext that is too large to hold. The grammar reads the codec's header from the first
    /// chunk, and the blackbox's decoder gets the rest.
    fn decompress_stream(
        &self,
        input: &mut dyn BufRead,
        sink: &mut dyn Sink,
    ) -> Result<(), ContentError> {
        let start = input.fill_buf().map_err(|_| TRUNCATED)?.to_vec();
        let size = self.size;
        match self.codec(&start)? {
            DataCodec::Stored(_) => stream::copy(input, sink)?,
            DataCodec::Deflate(_) => deflate::inflate_from(input, size, sink)?,
            DataCodec::Shrink(_) => shrink::decode(input, size, sink)?,
            DataCodec::Implode(stream) => {
                implode::decode(input, size, stream.large_window(), stream.literal_tree(), sink)?;
            }
            DataCodec::Deflate64(_) => deflate::decode_64(input, size, sink)?,
            DataCodec::Bzip2(_) => bzip2::decode(input, size, sink)?,
            DataCodec::Zstd(_) => zstd::decode(input, size, sink)?,
            DataCodec::Xz(_) => lzma::decode_xz(input, size, sink)?,
            DataCodec::Lzma(data) => {
                input.consume(start.len() - data.stream().input().len());
                lzma::decode(input, size, data.properties(), data.dictionary_size(), sink)?;
            }
            DataCodec::Ppmd(data) => {
                let stream = data.stream();
                input.consume(start.len() - stream.input().len());
                let (order, megabytes) = (stream.order(), stream.megabytes());
                ppmd::decode(input, size, order, megabytes, stream.restoration(), sink)?;
            }
            DataCodec::Encrypted(_) | DataCodec::Unknown(_) => {
                return Err(ContentError::UnsupportedMethod(self.real_method()));
            }
        }
        Ok(())
    }
}

impl From<BlackboxError> for ContentError {
    fn from(error: BlackboxError) -> Self {
        if error == BlackboxError::STOPPED {
            Self::Stopped
        } else if error == WRONG_PASSWORD {
            Self::WrongPassword
        } else if error == NOT_AUTHENTIC {
            Self::Authentication
        } else {
            Self::Corrupt(error)
        }
    }
}

impl fmt::Display for ContentError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnsupportedMethod(method) => write!(f, "unsupported compression method {method}"),
            Self::UnsupportedEncryption => f.write_str("unsupported encryption"),
            Self::PasswordNeeded => f.write_str("a password is needed"),
            Self::WrongPassword => WRONG_PASSWORD.fmt(f),
            Self::Authentication => NOT_AUTHENTIC.fmt(f),
            Self::Stopped => BlackboxError::STOPPED.fmt(f),
            Self::Corrupt(error) => error.fmt(f),
        }
    }
}

impl std::error::Error for ContentError {}
