//! `first` and `last`: trying a parser wherever a text occurs.

use super::{Context, Extent, Failure, find};
use crate::Input;

/// Tries `parse` from each occurrence of `needle` to the end of `input`, overlapping ones included.
///
/// The extent counts from the start of `input`. If none succeeds, the error is that of the first
/// try, or `None` if the needle, which is not empty, does not occur.
#[inline]
pub fn search<'a, T, V, E: Failure>(
    cx: &mut Context<T>,
    input: Input<'a>,
    (needle, backward): (&[u8], bool),
    mut parse: impl FnMut(&mut Context<T>, Input<'a>) -> Result<(V, Extent), E>,
) -> Result<(V, Extent), Option<E>> {
    let (mut left, mut right) = (0, input.len());
    let mut first_error = None;
    loop {
        let rest = input.bytes().get(left..right).unwrap_or_default();
        let found = if backward { memchr::memmem::rfind(rest, needle) } else { find(rest, needle) };
        let scanned = found.map_or(rest.len(), |at| if backward { rest.len() - at } else { at });
        let offset = input.offset() + left;
        cx.step(offset).and_then(|()| cx.scan(scanned, offset)).map_err(E::from)?;
        let Some(start) = found.map(|at| left + at) else { return Err(first_error) };
        if backward {
            right = start + needle.len() - 1;
        } else {
            left = start + 1;
        }
        match parse(cx, input.interval(start, input.len()).unwrap_or_default()) {
            Ok((value, extent)) => return Ok((value, extent.shifted(start))),
            Err(error) if error.is_limit() => return Err(Some(error)),
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
}
