//! PKZIP's imploding (APPNOTE.TXT, 5.3): matches in a sliding window, coded by Shannon-Fano trees.

use std::io::BufRead;

use ipg_core::{BlackboxError, Sink};

use super::bits::Bits;
use super::stream::{CHUNK_SIZE, on_slice};

const INVALID: BlackboxError = BlackboxError::new("invalid imploded data");

const WINDOW_SIZE: usize = 8 << 10;
const MAX_CODE_LENGTH: usize = 16;
const LITERAL_SYMBOLS: usize = 256;
const MATCH_SYMBOLS: usize = 64;
/// The length symbol that is followed by a byte to add to it.
const LONG_MATCH: usize = MATCH_SYMBOLS - 1;

/// Decompresses `size` bytes of imploded data.
pub fn explode(
    input: &[u8],
    size: u64,
    large_window: bool,
    literal_tree: bool,
    output: &mut dyn Sink,
) -> Result<usize, BlackboxError> {
    on_slice(input, |input| decode(input, size, large_window, literal_tree, output))
}

pub(crate) fn decode(
    input: &mut dyn BufRead,
    size: u64,
    large_window: bool,
    literal_tree: bool,
    output: &mut dyn Sink,
) -> Result<(), BlackboxError> {
    let mut decoder = Decoder::new(Bits::new(input), large_window, literal_tree)?;
    // The window, then output not yet written. A match may reach before the start, into zeros.
    let mut text = vec![0; WINDOW_SIZE];
    let mut missing = size;
    while missing > 0 {
        let start = text.len();
        let step = decoder.append_literal_or_match(&mut text, missing);
        missing -= (text.len() - start) as u64;
        if step.is_err() || missing == 0 || text.len() > CHUNK_SIZE {
            output.write(&text[WINDOW_SIZE..])?;
            text.drain(..text.len() - WINDOW_SIZE);
        }
        step?;
    }
    Ok(())
}

struct Decoder<'a> {
    bits: Bits<'a>,
    literals: Option<Tree>,
    lengths: Tree,
    distances: Tree,
    /// How many low bits of a distance are stored as they are.
    plain_distance_bits: u32,
}

impl<'a> Decoder<'a> {
    fn new(
        mut bits: Bits<'a>,
        large_window: bool,
        literal_tree: bool,
    ) -> Result<Self, BlackboxError> {
        Ok(Self {
            literals: literal_tree.then(|| Tree::read(&mut bits, LITERAL_SYMBOLS)).transpose()?,
            lengths: Tree::read(&mut bits, MATCH_SYMBOLS)?,
            distances: Tree::read(&mut bits, MATCH_SYMBOLS)?,
            plain_distance_bits: if large_window { 7 } else { 6 },
            bits,
        })
    }

    fn append_literal_or_match(
        &mut self,
        text: &mut Vec<u8>,
        at_most: u64,
    ) -> Result<(), BlackboxError> {
        let bits = &mut self.bits;
        if bits.read(1)? == 1 {
            let literal = match &self.literals {
                Some(tree) => tree.symbol(bits)?,
                None => bits.read(8)?,
            };
            text.push(literal as u8);
            return Ok(());
        }
        let low = bits.read(self.plain_distance_bits)?;
        let distance = (self.distances.symbol(bits)? << self.plain_distance_bits | low) + 1;
        let mut length = self.lengths.symbol(bits)?;
        if length == LONG_MATCH {
            length += bits.read(8)?;
        }
        let min_length = if self.literals.is_some() { 3 } else { 2 };
        for _ in 0..at_most.min((min_length + length) as u64) {
            text.push(text[text.len() - distance]);
        }
        Ok(())
    }
}

/// A Shannon-Fano code, which is deflate's canonical Huffman code with every bit inverted.
struct Tree {
    /// How many codes have 1 bit, 2 bits, and so on.
    counts: [usize; MAX_CODE_LENGTH],
    /// In the order of their codes.
    symbols: Vec<usize>,
}

impl Tree {
    /// Reads runs of code lengths. Every number is stored less one.
    fn read(bits: &mut Bits, symbol_count: usize) -> Result<Self, BlackboxError> {
        let mut lengths = Vec::with_capacity(symbol_count);
        let mut counts = [0; MAX_CODE_LENGTH];
        for _ in 0..=bits.read(8)? {
            let (length, run) = (bits.read(4)?, bits.read(4)? + 1);
            lengths.resize(lengths.len() + run, length);
            counts[length] += run;
        }
        if lengths.len() != symbol_count {
            return Err(INVALID);
        }
        let mut symbols: Vec<usize> = (0..symbol_count).collect();
        symbols.sort_by_key(|&symbol| lengths[symbol]);
        Ok(Self { counts, symbols })
    }

    fn symbol(&self, bits: &mut Bits) -> Result<usize, BlackboxError> {
        let mut shorter_codes = 0;
        // The code so far, counted from the first code of its length.
        let mut rank = 0;
        for count in self.counts {
            rank = rank << 1 | (bits.read(1)? ^ 1);
            if rank < count {
                return Ok(self.symbols[shorter_codes + rank]);
            }
            rank -= count;
            shorter_codes += count;
        }
        Err(INVALID)
    }
}
