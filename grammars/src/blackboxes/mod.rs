//! The decompressors and ciphers that the grammars declare as blackboxes.
//!
//! Each reads the start of its input, streams its output to a sink, and returns how many bytes it
//! has read. Its heap does not depend on the size of either, apart from a dictionary that is no
//! larger than the output and at most 1 GiB. A `size` parameter is the expected size of the output,
//! or [`UNKNOWN_SIZE`]. [`pdf_filters()`] alone holds its output in memory.

pub(crate) mod bzip2;
pub(crate) mod deflate;
pub(crate) mod implode;
pub(crate) mod lzma;
pub(crate) mod pdf_filters;
pub(crate) mod ppmd;
pub(crate) mod shrink;
pub(crate) mod stream;
pub(crate) mod winzip_aes;
pub(crate) mod zip_crypto;
pub(crate) mod zstd;

mod bits;
mod lzw;
mod predictor;

pub use self::bzip2::bzip2;
pub use self::deflate::{inflate, inflate_from, inflate64, zlib};
pub use self::implode::explode;
pub use self::lzma::{lzma, xz};
pub use self::lzw::gif_lzw;
pub use self::pdf_filters::pdf_filters;
pub use self::ppmd::ppmd;
pub use self::shrink::unshrink;
pub use self::stream::UNKNOWN_SIZE;
pub use self::winzip_aes::winzip_aes;
pub use self::zip_crypto::zip_crypto;
pub use self::zstd::zstd;
