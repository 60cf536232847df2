//! `for` and `repeat`.

use ipg_core::rt::{self, Extent, Failure as _, Placed, Stored};

use super::error::{Cause, Outcome};
use super::rules::Machine;
use super::value::{Frame, Value};
use crate::ir::Loop;

/// How far a loop has got. Its position and running values are in the frame.
#[derive(Clone, Copy)]
struct Progress {
    index: i128,
    limit: i128,
}

/// A lazy array between two elements.
#[derive(Clone)]
pub struct Cursor<'a> {
    frame: Frame<'a>,
    array: &'a Loop,
    progress: Progress,
}

type Element<'a> = Placed<Value<'a>>;

impl Cursor<'_> {
    /// The loop variable of the next element.
    pub fn index(&self) -> i128 {
        self.progress.index
    }
}

impl<'a> Machine<'a, '_> {
    fn begin(&mut self, frame: &mut Frame<'a>, array: &'a Loop) -> Outcome<'a, Progress> {
        let (index, limit) = match &array.bounds {
            Some((from, to)) => (self.int(frame, from)?, self.int(frame, to)?),
            None => (0, i128::MAX),
        };
        frame.slots[array.first] = Value::from_int(index);
        frame.slots[array.position] = self.value(frame, &array.left)?;
        for fold in &array.folds {
            frame.slots[fold.slot] =
                self.fitted(frame, &fold.initial, &frame.alternative.slots[fold.slot].ty)?;
        }
        Ok(Progress { index, limit })
    }

    /// The next element. The loop is over after a failure, unless that lies inside an independent
    /// element.
    fn step(
        &mut self,
        frame: &mut Frame<'a>,
        array: &'a Loop,
        progress: &mut Progress,
    ) -> Outcome<'a, Option<Element<'a>>> {
        let (index, unit) = (progress.index, &array.element);
        if index >= progress.limit {
            return Ok(None);
        }
        progress.index = progress.limit;
        frame.slots[array.index] = Value::from_int(index);
        if let Some(condition) = &array.while_
            && !self.holds(frame, condition)?
        {
            return Ok(None);
        }
        self.cx.step(frame.at)?;
        if array.independent {
            let placed = self.place(frame, &unit.place, unit.span)?;
            progress.index = index + 1;
            let (value, extent) = self.placed(frame, unit, placed, unit.span)?;
            return Ok(Some(Placed { value, extent }));
        }
        let position = rt::position(frame.slots[array.position].int());
        let parsed =
            self.unit(frame, unit, unit.span).and_then(|(value, extent)| match array.bounds {
                None if extent.end <= position => Err(Cause::Stuck(unit.span).at(frame.at)),
                _ => Ok((value, extent)),
            });
        let (value, extent) = match parsed {
            Err(failure) if array.stops_at_failure() && !failure.is_limit() => return Ok(None),
            other => other?,
        };
        frame.slots[array.position] = Value::from_size(extent.end);
        frame.slots[array.current.value] = value.clone();
        frame.set_extent(array.current, extent);
        for fold in &array.folds {
            frame.slots[fold.slot] =
                self.fitted(frame, &fold.next, &frame.alternative.slots[fold.slot].ty)?;
        }
        if !array.until.as_ref().map_or(Ok(false), |condition| self.holds(frame, condition))? {
            progress.index = index + 1;
        }
        Ok(Some(Placed { value, extent }))
    }

    /// The array, its `start` and `end`, and what its elements touched.
    pub fn eager_loop(
        &mut self,
        frame: &mut Frame<'a>,
        array: &'a Loop,
    ) -> Outcome<'a, (Value<'a>, Extent, Extent)> {
        let mut progress = self.begin(frame, array)?;
        let (first, mut end) = (progress.index, rt::position(frame.slots[array.position].int()));
        let (mut elements, mut covered, mut in_file) =
            (Vec::new(), Extent::untouched(usize::MAX), Extent::untouched(usize::MAX));
        loop {
            match self.step(frame, array, &mut progress) {
                Ok(Some(element)) => {
                    covered.touch(element.extent);
                    if element.extent.span().is_some() {
                        in_file.touch(
                            element
                                .extent
                                .shifted(frame.slots[array.element.place.base].slice().offset()),
                        );
                    }
                    end = element.extent.end;
                    elements.push(element);
                }
                Ok(None) => break,
                Err(mut failure) => {
                    elements.push(Placed {
                        value: std::mem::take(&mut failure.partial),
                        extent: covered,
                    });
                    failure.partial = Value::Array(Stored::new(first, elements), in_file);
                    return Err(failure);
                }
            }
        }
        frame.slots[array.count] = Value::from_size(elements.len());
        let extent = Extent { start: covered.span().map_or(end, |covered| covered.start), end };
        Ok((Value::Array(Stored::new(first, elements), in_file), extent, covered))
    }

    pub fn lazy_loop(&mut self, mut frame: Frame<'a>, array: &'a Loop) -> Outcome<'a, Cursor<'a>> {
        let progress = self.begin(&mut frame, array)?;
        Ok(Cursor { frame, array, progress })
    }

    pub fn advance(&mut self, cursor: &mut Cursor<'a>) -> Outcome<'a, Option<Element<'a>>> {
        self.step(&mut cursor.frame, cursor.array, &mut cursor.progress)
    }

    /// The element of an array whose loop variable is `index`.
    pub fn element(&mut self, array: &Value<'a>, index: i128) -> Outcome<'a, Option<Element<'a>>> {
        let mut cursor = match array {
            Value::Array(array, _) => return Ok(array.get(index).cloned()),
            Value::LazyArray(cursor) if index >= cursor.index() => Cursor::clone(cursor),
            _ => return Ok(None),
        };
        if cursor.array.independent {
            cursor.progress.index = index;
        }
        for _ in cursor.index()..index {
            if self.advance(&mut cursor)?.is_none() {
                return Ok(None);
            }
        }
        self.advance(&mut cursor)
    }
}
