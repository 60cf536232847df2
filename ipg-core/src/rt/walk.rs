//! Visiting a generated tree, lazy parts included: `validate()`, and comparing the two engines.

use core::fmt;
use core::ops::Range;

use super::{Context, Elements};
use crate::{Error, Input, Order};

/// One step of a walk, in the order of a JSON document.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event<'a> {
    /// A node or blackbox with this span begins.
    Node(Option<Range<usize>>),
    /// The next value has this key.
    Field(&'a str),
    /// An array begins.
    Array,
    /// The innermost node or array ends.
    End,
    /// An integer.
    Int(i128),
    /// A slice.
    Bytes(&'a [u8]),
    /// An optional term that is not there.
    Absent,
}

/// What a walk reports to.
pub trait Visitor {
    /// Takes the next event.
    fn event(&mut self, event: Event<'_>);

    /// Takes the failure of a lazy part, in place of its value. An error ends the walk.
    fn failed(&mut self, error: Error) -> Result<(), Error>;
}

/// The visitor of `validate()`.
pub struct Validator;

impl Visitor for Validator {
    #[inline(always)]
    fn event(&mut self, _: Event<'_>) {}

    #[inline(always)]
    fn failed(&mut self, error: Error) -> Result<(), Error> {
        Err(error)
    }
}

/// A value of a grammar whose memo tables are `T`.
pub trait Walk<T> {
    /// Reports this value and all below it.
    fn walk(&self, cx: &mut Context<T>, visitor: &mut impl Visitor) -> Result<(), Error>;
}

macro_rules! walk_integers {
    ($($int:ty)*) => {$(
        impl<T> Walk<T> for $int {
            #[inline(always)]
            fn walk(&self, _: &mut Context<T>, visitor: &mut impl Visitor) -> Result<(), Error> {
                visitor.event(Event::Int(i128::from(*self)));
                Ok(())
            }
        }
    )*};
}

walk_integers!(bool u8 u16 u32 u64 i8 i16 i32 i64 i128);

impl<T> Walk<T> for Order {
    fn walk(&self, cx: &mut Context<T>, visitor: &mut impl Visitor) -> Result<(), Error> {
        (*self as u8).walk(cx, visitor)
    }
}

impl<T> Walk<T> for &[u8] {
    fn walk(&self, cx: &mut Context<T>, visitor: &mut impl Visitor) -> Result<(), Error> {
        Input::new(self).walk(cx, visitor)
    }
}

impl<T> Walk<T> for Input<'_> {
    #[inline(always)]
    fn walk(&self, _: &mut Context<T>, visitor: &mut impl Visitor) -> Result<(), Error> {
        visitor.event(Event::Bytes(self.bytes()));
        Ok(())
    }
}

impl<T, V: Walk<T>> Walk<T> for Option<V> {
    #[inline]
    fn walk(&self, cx: &mut Context<T>, visitor: &mut impl Visitor) -> Result<(), Error> {
        match self {
            Some(value) => return value.walk(cx, visitor),
            None => visitor.event(Event::Absent),
        }
        Ok(())
    }
}

#[cfg(feature = "alloc")]
impl<T, V: Walk<T>> Walk<T> for super::Shared<V> {
    fn walk(&self, cx: &mut Context<T>, visitor: &mut impl Visitor) -> Result<(), Error> {
        V::walk(self, cx, visitor)
    }
}

#[cfg(feature = "alloc")]
impl<T, V: Walk<T>> Walk<T> for super::Stored<V> {
    fn walk(&self, cx: &mut Context<T>, visitor: &mut impl Visitor) -> Result<(), Error> {
        visitor.event(Event::Array);
        for element in self.elements() {
            element.value.walk(cx, visitor)?;
        }
        visitor.event(Event::End);
        Ok(())
    }
}

impl<T, E: Elements<Tables = T, Raw: Walk<T>>> Walk<T> for super::Checked<E> {
    #[inline]
    fn walk(&self, cx: &mut Context<T>, visitor: &mut impl Visitor) -> Result<(), Error> {
        walk_array(self.elements.clone(), cx, visitor)
    }
}

/// Walks the elements of a loop.
#[inline]
fn walk_array<T, E: Elements<Tables = T, Raw: Walk<T>>>(
    mut elements: E,
    cx: &mut Context<T>,
    visitor: &mut impl Visitor,
) -> Result<(), Error> {
    cx.cover(elements.reach());
    visitor.event(Event::Array);
    while let Some(element) = elements.advance(cx).transpose() {
        walk_lazy(element.map(|element| element.value), cx, visitor)?;
    }
    visitor.event(Event::End);
    Ok(())
}

/// Walks what forcing a lazy term gave.
#[inline]
pub fn walk_lazy<T>(
    forced: Result<impl Walk<T>, Error>,
    cx: &mut Context<T>,
    visitor: &mut impl Visitor,
) -> Result<(), Error> {
    cx.forget();
    match forced {
        Ok(value) => value.walk(cx, visitor),
        Err(error) => report(error, visitor),
    }
}

/// Walks what forcing a lazy loop gave.
#[inline]
pub fn walk_lazy_array<T, E: Elements<Tables = T, Raw: Walk<T>>>(
    forced: Result<E, Error>,
    cx: &mut Context<T>,
    visitor: &mut impl Visitor,
) -> Result<(), Error> {
    match forced {
        Ok(elements) => walk_array(elements, cx, visitor),
        Err(error) => report(error, visitor),
    }
}

fn report(error: Error, visitor: &mut impl Visitor) -> Result<(), Error> {
    if error.kind().is_limit() { Err(error) } else { visitor.failed(error) }
}

/// Bytes that `Debug` prints as a byte string, cut short if it is long.
pub struct Text<'a>(pub &'a [u8]);

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 64;
        match self.0.get(..SHOWN).filter(|_| self.0.len() > SHOWN) {
            Some(start) => write!(f, "b\"{}\".. ({} bytes)", start.escape_ascii(), self.0.len()),
            None => write!(f, "b\"{}\"", self.0.escape_ascii()),
        }
    }
}
