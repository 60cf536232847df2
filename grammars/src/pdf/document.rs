//! Objects by their numbers.

use std::cell::OnceCell;
use std::collections::HashMap;

use super::index::{self, Location};
use super::{
    CompressedAt, CompressedObjects, Dictionary, DocumentError, File, IndirectObject, Object,
    ObjectAt, SectionXref, StreamAt,
};
use crate::blackboxes::pdf_filters::{self, Allowance};

/// How many references may lead to one another before a value comes.
const MAX_REFERENCES: usize = 32;

/// A PDF file with its revisions merged.
///
/// Opening it reads the cross-references only. An object is parsed each time that it is asked for,
/// and an object stream is decoded once, when first needed.
#[derive(Debug)]
pub struct Document<'a> {
    pub(super) input: &'a [u8],
    file: File<'a>,
    index: Vec<(u64, Location)>,
    object_streams: HashMap<u64, OnceCell<Result<DecodedObjects, DocumentError>>>,
    allowance: Allowance,
}

#[derive(Debug)]
struct DecodedObjects {
    data: Vec<u8>,
    first: u64,
    offsets: HashMap<u64, u64>,
}

impl<'a> Document<'a> {
    /// Reads the header, and the cross-references of every revision.
    pub fn open(input: &'a [u8]) -> Result<Self, DocumentError> {
        let file = super::parse(input)?;
        let allowance = Allowance::for_file(input.len());
        let size = trailer_entry(&file, "Size").and_then(unsigned).unwrap_or(u64::MAX);
        let index = index::merge(&file, size, &allowance)?;
        let streams = index.iter().filter_map(|(_, location)| match location {
            Location::Stream(number) => Some((*number, OnceCell::new())),
            Location::Offset(_) => None,
        });
        Ok(Self { input, file, object_streams: streams.collect(), index, allowance })
    }

    /// The file as it is written.
    pub fn file(&self) -> &File<'a> {
        &self.file
    }

    /// The value of a key in the newest trailer that has it.
    pub fn trailer(&self, key: &str) -> Option<Object<'a>> {
        trailer_entry(&self.file, key)
    }

    /// The number and place of each object in use, by number.
    pub fn locations(&self) -> &[(u64, Location)] {
        &self.index
    }

    /// The object with this number, or `None` if it is not in use. Of a stream, its dictionary.
    pub fn object(&self, number: u64) -> Result<Option<Object<'_>>, DocumentError> {
        Ok(self.measured_object(number)?.map(|(object, _)| object))
    }

    /// The object itself, or what it refers to. A reference to an object not in use gives `None`.
    pub fn resolve<'d>(&'d self, object: Object<'d>) -> Result<Option<Object<'d>>, DocumentError> {
        self.resolve_within(object, None)
    }

    /// [`Self::resolve`], which takes all that it parses from an allowance.
    pub(super) fn resolve_within<'d>(
        &'d self,
        mut object: Object<'d>,
        allowance: Option<&Allowance>,
    ) -> Result<Option<Object<'d>>, DocumentError> {
        let Some(start) = object.as_reference() else { return Ok(Some(object)) };
        for _ in 0..=MAX_REFERENCES {
            let Some(number) = object.as_reference() else { return Ok(Some(object)) };
            let Some((target, size)) = self.measured_object(number)? else { return Ok(None) };
            if allowance.is_some_and(|allowance| allowance.spend(size).is_err()) {
                return Err(DocumentError::Invalid(
                    number,
                    "it is read more often than the limit allows",
                ));
            }
            object = target;
        }
        Err(DocumentError::Invalid(start, "its chain of references is circular or too long"))
    }

    /// The data of the stream with this number, as stored, or `None` if there is no such stream.
    pub fn raw_stream(&self, number: u64) -> Result<Option<&'a [u8]>, DocumentError> {
        Ok(self.stream(number, &|object| self.resolve(object).ok()?)?.map(|(_, data)| data))
    }

    /// The data of the stream with this number, with its general-purpose filters undone.
    ///
    /// It is an error if the file is encrypted, or if the stream has an image filter.
    pub fn decoded_stream(&self, number: u64) -> Result<Option<Vec<u8>>, DocumentError> {
        let decoded =
            self.decode(number, &|object| self.resolve(object).ok()?, &Allowance::for_stream())?;
        Ok(decoded.map(|(_, data)| data))
    }

    fn location(&self, number: u64) -> Option<Location> {
        let position = self.index.binary_search_by_key(&number, |row| row.0).ok()?;
        Some(self.index[position].1)
    }

    /// An object, and how many bytes were parsed for it.
    fn measured_object(&self, number: u64) -> Result<Option<(Object<'_>, usize)>, DocumentError> {
        let found = match self.location(number) {
            Some(Location::Stream(stream)) => {
                Some(self.compressed_object(number, stream).map(|it| (it.value(), it.span()))?)
            }
            _ => self.plain_object(number)?.map(|it| (it.value(), it.span())),
        };
        Ok(found.map(|(object, span)| (object, span.map_or(0, |span| span.len()))))
    }

    /// An object that is not in an object stream.
    fn plain_object(&self, number: u64) -> Result<Option<IndirectObject<'a>>, DocumentError> {
        let Some(Location::Offset(offset)) = self.location(number) else { return Ok(None) };
        let found = ObjectAt::parse(self.input, self.file.base(), offset);
        let object = found.map_err(|error| DocumentError::Object(number, error))?.object();
        if object.number() != number {
            return Err(DocumentError::Invalid(number, "its offset leads to another object"));
        }
        Ok(Some(object))
    }

    fn stream<'d>(
        &self,
        number: u64,
        resolve: &dyn Fn(Object<'d>) -> Option<Object<'d>>,
    ) -> Result<Option<(Dictionary<'d>, &'a [u8])>, DocumentError>
    where
        'a: 'd,
    {
        let Some(object) = self.plain_object(number)? else { return Ok(None) };
        let (Some(dictionary), Some(stream)) = (object.value().as_dictionary(), object.stream())
        else {
            return Ok(None);
        };
        let length = dictionary.get("Length").and_then(resolve).and_then(unsigned);
        let data = match length.map(|it| StreamAt::parse(self.input, stream.data_offset(), it)) {
            Some(Ok(sized)) => sized.data(),
            _ => stream.data().map_err(|error| DocumentError::Object(number, error))?,
        };
        Ok(Some((dictionary, data)))
    }

    fn decode<'d>(
        &self,
        number: u64,
        resolve: &dyn Fn(Object<'d>) -> Option<Object<'d>>,
        allowance: &Allowance,
    ) -> Result<Option<(Dictionary<'d>, Vec<u8>)>, DocumentError>
    where
        'a: 'd,
    {
        let Some((dictionary, data)) = self.stream(number, resolve)? else { return Ok(None) };
        if self.file.encrypted() {
            return Err(DocumentError::Encrypted(number));
        }
        match pdf_filters::decode(data, &dictionary, resolve, allowance) {
            Ok(decoded) => Ok(Some((dictionary, decoded))),
            Err(error) => Err(DocumentError::Filter(number, error)),
        }
    }

    fn compressed_object(
        &self,
        number: u64,
        stream: u64,
    ) -> Result<CompressedAt<'_>, DocumentError> {
        let missing = DocumentError::Invalid(number, "its object stream does not hold it");
        let cell = self.object_streams.get(&stream).ok_or(missing)?;
        let objects =
            cell.get_or_init(|| self.decode_objects(stream)).as_ref().map_err(|it| *it)?;
        let offset = *objects.offsets.get(&number).ok_or(missing)?;
        let found = CompressedAt::parse(&objects.data[..], objects.first, offset);
        found.map_err(|error| DocumentError::Object(number, error))
    }

    fn decode_objects(&self, number: u64) -> Result<DecodedObjects, DocumentError> {
        // What describes an object stream must not lie in one, or it could need itself.
        let resolve = |object: Object<'a>| match object.as_reference() {
            Some(number) => Some(self.plain_object(number).ok()??.value()),
            None => Some(object),
        };
        let invalid = DocumentError::Invalid(number, "it is not an object stream");
        let malformed = |error| DocumentError::Object(number, error);
        let (dictionary, data) = self.decode(number, &resolve, &self.allowance)?.ok_or(invalid)?;
        let setting = |key| dictionary.get(key).and_then(resolve).and_then(unsigned).ok_or(invalid);
        let first = setting("First")?;
        let stream =
            CompressedObjects::parse(&data[..], setting("N")?, first).map_err(malformed)?;
        let mut offsets = HashMap::new();
        for object in stream.objects().map_err(malformed)? {
            let object = object.map_err(malformed)?;
            if self.location(object.number()) == Some(Location::Stream(number)) {
                offsets.insert(object.number(), object.offset());
            }
        }
        Ok(DecodedObjects { data, first, offsets })
    }
}

fn trailer_entry<'a>(file: &File<'a>, key: &str) -> Option<Object<'a>> {
    file.sections().find_map(|section| match section.xref() {
        SectionXref::Table(table) => table.trailer().get(key),
        SectionXref::Stream(stream) => stream.trailer().get(key),
    })
}

fn unsigned(object: Object<'_>) -> Option<u64> {
    object.as_integer()?.try_into().ok()
}
