//! The general-purpose filters of PDF streams (ISO 32000, 7.4).

use std::cell::Cell;

use ipg_core::{BlackboxError, Sink};

use super::lzw::pdf_lzw;
use super::predictor::Predictor;
use super::{UNKNOWN_SIZE, inflate, zlib};
use crate::pdf::{Dictionary, HexBytes, Object};

/// The most that the filters of one stream may write, together.
const MAX_DECODED_SIZE: usize = 128 << 20;
const MAX_FILTERS: usize = 8;

/// How many more bytes some work may go through.
#[derive(Debug)]
pub(crate) struct Allowance(Cell<usize>);

impl Allowance {
    const SPENT: BlackboxError =
        BlackboxError::new("more data is decoded or read than the limit allows");

    pub fn for_stream() -> Self {
        Self(Cell::new(MAX_DECODED_SIZE))
    }

    pub fn for_file(size: usize) -> Self {
        Self(Cell::new(size.saturating_mul(64).saturating_add(32 << 20)))
    }

    pub fn spend(&self, bytes: usize) -> Result<(), BlackboxError> {
        let left = self.0.get().checked_sub(bytes);
        self.0.set(left.unwrap_or(0));
        left.map(drop).ok_or(Self::SPENT)
    }
}

/// Undoes the filters and predictors that `dictionary`, the text of a stream's dictionary, names.
///
/// It knows Flate, LZW, ASCII85, ASCIIHex and RunLength. Their output is held in memory, and
/// may be up to 128 MiB in all.
pub fn pdf_filters(
    input: &[u8],
    dictionary: &[u8],
    output: &mut dyn Sink,
) -> Result<usize, BlackboxError> {
    output.write(&decode(
        input,
        &Dictionary::parse(dictionary)?,
        &Some,
        &Allowance::for_stream(),
    )?)?;
    Ok(input.len())
}

/// [`pdf_filters`], with a way to `resolve` references and an `allowance` for the output.
pub(crate) fn decode<'a>(
    input: &[u8],
    dictionary: &Dictionary<'a>,
    resolve: &dyn Fn(Object<'a>) -> Option<Object<'a>>,
    allowance: &Allowance,
) -> Result<Vec<u8>, BlackboxError> {
    let list = |key| match dictionary.get(key).and_then(resolve) {
        Some(Object::Array(array)) => array.items().map(resolve).collect(),
        Some(single) => vec![Some(single)],
        None => Vec::new(),
    };
    let (filters, parameters) = (list("Filter"), list("DecodeParms"));
    if filters.len() > MAX_FILTERS {
        return Err(BlackboxError::new("a stream has more than 8 filters"));
    }
    let mut decoded: Option<Vec<u8>> = None;
    for (position, filter) in filters.iter().enumerate() {
        let parameters = parameters.get(position).and_then(|it| it.as_ref()?.as_dictionary());
        let setting = |key, default| {
            let value = parameters.as_ref().and_then(|it| resolve(it.get(key)?)?.as_integer());
            value.unwrap_or(default)
        };
        let name = filter.as_ref().and_then(Object::as_name);
        let name = name.ok_or(BlackboxError::new("a filter is not given as a name"))?;
        let input = decoded.as_deref().unwrap_or(input);
        let mut output = Bounded { bytes: Vec::new(), allowance };
        match &*name {
            b"FlateDecode" | b"Fl" => flate(input, &mut output)?,
            b"LZWDecode" | b"LZW" => pdf_lzw(input, setting("EarlyChange", 1) != 0, &mut output)?,
            b"ASCII85Decode" | b"A85" => ascii85(input, &mut output)?,
            b"ASCIIHexDecode" | b"AHx" => {
                HexBytes::parse(input)?.bytes().try_for_each(|byte| output.write(&[byte]))?;
            }
            b"RunLengthDecode" | b"RL" => run_length(input, &mut output)?,
            _ => return Err(BlackboxError::new("a stream has a filter that is not supported")),
        }
        let predictor = Predictor {
            method: setting("Predictor", 1),
            colors: setting("Colors", 1),
            bits: setting("BitsPerComponent", 8),
            columns: setting("Columns", 1),
        };
        predictor.undo(&mut output.bytes)?;
        decoded = Some(output.bytes);
    }
    decoded.map_or_else(|| allowance.spend(input.len()).map(|()| input.to_vec()), Ok)
}

struct Bounded<'a> {
    bytes: Vec<u8>,
    allowance: &'a Allowance,
}

impl Sink for Bounded<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), BlackboxError> {
        self.allowance.spend(bytes.len())?;
        Sink::write(&mut self.bytes, bytes)
    }
}

/// Viewers let a wrong or missing Adler-32 checksum pass, so writers get away with it.
fn flate(input: &[u8], output: &mut Bounded<'_>) -> Result<(), BlackboxError> {
    match (zlib(input, output), input) {
        (Err(error), [_method, _flags, deflated @ ..]) if error != Allowance::SPENT => {
            output.bytes.clear();
            inflate(deflated, UNKNOWN_SIZE, output).map(drop)
        }
        (result, _) => result.map(drop),
    }
}

fn ascii85(input: &[u8], output: &mut dyn Sink) -> Result<(), BlackboxError> {
    const INVALID: BlackboxError = BlackboxError::new("ASCII85 data is invalid");
    let word = |digits: [u8; 5]| {
        let value = digits.iter().fold(0, |value, digit| value * 85 + u64::from(digit - b'!'));
        u32::try_from(value).map(u32::to_be_bytes).map_err(|_| INVALID)
    };
    // A short last group is padded with the highest digit.
    let (mut digits, mut count) = ([b'u'; 5], 0);
    for &byte in input.iter().take_while(|&&byte| byte != b'~') {
        match byte {
            b'z' if count == 0 => output.write(&[0; 4])?,
            b'!'..=b'u' => (digits[count], count) = (byte, count + 1),
            _ if byte == 0 || byte.is_ascii_whitespace() => {}
            _ => return Err(INVALID),
        }
        if count == digits.len() {
            output.write(&word(digits)?)?;
            (digits, count) = ([b'u'; 5], 0);
        }
    }
    if count > 1 { output.write(&word(digits)?[..count - 1]) } else { Ok(()) }
}

fn run_length(mut input: &[u8], output: &mut dyn Sink) -> Result<(), BlackboxError> {
    loop {
        input = match input {
            [] | [128, ..] => return Ok(()),
            [length @ 0..128, rest @ ..] if rest.len() > usize::from(*length) => {
                let (literal, rest) = rest.split_at(usize::from(*length) + 1);
                output.write(literal)?;
                rest
            }
            [length @ 129..=255, byte, rest @ ..] => {
                output.write(&[*byte; 128][..257 - usize::from(*length)])?;
                rest
            }
            _ => return Err(BlackboxError::new("run-length data is cut short")),
        };
    }
}
