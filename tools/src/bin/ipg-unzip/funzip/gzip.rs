//! The first member of a gzip file.

use ipg_grammars::gzip::{Header, Method, Trailer};

use super::content::Content;
use super::{Failure, Source, read_tail};

pub(super) fn extract(source: &Source, mut content: Content) -> Result<(), Failure> {
    let header =
        Header::parse(&source.head[..]).map_err(|_| Failure::format("invalid gzip file"))?;
    if header.method() != Method::DEFLATE {
        return Err(Failure::format("gzip file not deflated"));
    }
    let mut input = source.after(header.span().map_or(0, |span| span.end));
    content.inflate(&mut input)?;
    let tail = read_tail(input)?;
    let trailer =
        Trailer::parse(&tail[..]).map_err(|_| Failure::format("gzip file ended prematurely"))?;
    content.verify(Some(trailer.crc32()), trailer.size().into())
}
