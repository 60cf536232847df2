//! The codecs and ciphers. The input is a choice of codec, a parameter, a 16-bit size, and the data.
#![no_main]

use ipg_core::BlackboxError;
use ipg_grammars::blackboxes::{self, UNKNOWN_SIZE};
use ipg_grammars::zip_content::{Aes, Member};

/// A few bytes may expand without end. That is the sink's to stop.
const OUTPUT_LIMIT: usize = 1 << 20;

const PDF_FILTERS: [&str; 5] = ["Flate", "LZW", "ASCII85", "ASCIIHex", "RunLength"];
const PDF_PREDICTORS: [u8; 3] = [1, 2, 12];

/// The choices that are no ZIP method.
const GIF: u8 = 2;
const PDF: u8 = 3;

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let &[codec, parameter, low, high, ref data @ ..] = input else { return };
    let size = match u16::from_le_bytes([low, high]) {
        u16::MAX => UNKNOWN_SIZE,
        size => size.into(),
    };
    let mut written = 0;
    let mut sink = |bytes: &[u8]| {
        written += bytes.len();
        if written > OUTPUT_LIMIT { Err(BlackboxError::STOPPED) } else { Ok(()) }
    };
    let read = match codec {
        GIF => blackboxes::gif_lzw(data, parameter, size, &mut sink).ok(),
        PDF => {
            let dictionary = pdf_dictionary(parameter.into(), low, high);
            blackboxes::pdf_filters(data, dictionary.as_bytes(), &mut sink).ok()
        }
        method => {
            let (method, flags) = (method.into(), parameter.into());
            let aes = Some(Aes { strength: parameter >> 6, method: 0 }).filter(|_| method == 99);
            let member = Member { data, method, flags, size, crc32: 0, dos_time: 0, aes };
            member.write_to(Some(b"secret"), &mut sink).ok()
        }
    };
    assert!(read.unwrap_or(0) <= data.len());
});

fn pdf_dictionary(choice: usize, columns: u8, sample: u8) -> String {
    let filter = PDF_FILTERS[choice % PDF_FILTERS.len()];
    let predictor = PDF_PREDICTORS[choice / PDF_FILTERS.len() % PDF_PREDICTORS.len()];
    let (colors, bits, early) = (sample >> 5, sample & 31, choice >> 7);
    format!(
        "<< /Filter /{filter}Decode /DecodeParms << /Predictor {predictor} /Columns {columns} \
         /Colors {colors} /BitsPerComponent {bits} /EarlyChange {early} >> >>"
    )
}
