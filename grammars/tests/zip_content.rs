//! Each codec and cipher on a small member, whole and damaged. The data was written by 7-Zip.

use ipg_core::BlackboxError;
use ipg_grammars::blackboxes::{UNKNOWN_SIZE, inflate, zlib};
use ipg_grammars::zip_content::{Aes, ContentError, Member};

const PASSWORD: &[u8] = b"secret";
const DEFLATE: u16 = 8;
const LZMA: u16 = 14;
const ZSTD: u16 = 93;
const XZ: u16 = 95;
const AES: u16 = 99;

/// A method, and [`text`] compressed by it.
const COMPRESSED: [(u16, &str); 6] = [
    (8, "ddc8410900000804c12a1bc054825f0fe4fa2318c3e78c45161a5ae6107cbe05"),
    (9, "ddc8410900000804c12a1bc054825f0fe4fa2318c3e78c45161a5ae6107cbe05"),
    (
        12,
        "425a683931415926535910fcad3400006c1180400412019400200050818014a88cd382e970bf2c2d\
         9705d168be168b0b05b1785dc914e1424043f2b4d0",
    ),
    (14, "1a0205005d00100000003a1bc00521e50a4d8c928b5ec36640d71d3cf5fe4f0c9d7bfffee02800"),
    (98, "070073f9051dd9ef043e456e1a505c1ecd1b39954940e36100"),
    (
        95,
        "fd377a585a0000016922de360200210100000000372797d6e000ef00185d003a1bc00521e50a4d8c\
         928b5ec36640d71d3cf5fe4cba600000693c6168000130f00100000048e4a7373e300d8b02000000\
         0001595a",
    ),
];

/// An AES strength, or 0 for ZipCrypto, and [`text`] deflated and then encrypted.
const ENCRYPTED: [(u8, &str); 4] = [
    (
        0,
        "ebf2207a6f22cb95050b73aeed0433542339eb54e7add0189b3d3dd11502cf731434668d4c1c3fad\
         11871e22",
    ),
    (
        1,
        "ae1b17329b00cc02dec601d8371d1eb1e4c4c85928ba017b1a95d5ae77b7426179795fc6425d3b01\
         a903b7047097a21e1e7a6200",
    ),
    (
        2,
        "86443f62bbc06ba42f68ef69af0f0949c79dea4068d7a1694a0f1adfca1910c3e1c91ee326471a45\
         dd4344132d703aff4c0c2f363c5598dc",
    ),
    (
        3,
        "6b2dd64e3be6b973cfe3ce0f351538e4e183103cdcf97dcd4a8d8e60f9b78ab3ad4aa187d9358f51\
         881ea07feb5809a74bc0a7635085f4d7c1e4cf2f",
    ),
];

fn text() -> Vec<u8> {
    b"to be or not to be, ".repeat(12)
}

fn bytes(hex: &str) -> Vec<u8> {
    let byte = |at| u8::from_str_radix(&hex[at..at + 2], 16).unwrap();
    (0..hex.len()).step_by(2).map(byte).collect()
}

fn samples() -> Vec<(u16, Vec<u8>)> {
    let zstd = (ZSTD, zstd::encode_all(&text()[..], 0).unwrap());
    COMPRESSED.iter().map(|&(method, hex)| (method, bytes(hex))).chain([zstd]).collect()
}

fn member(method: u16, data: &[u8]) -> Member<'_> {
    let (size, crc32) = (text().len() as u64, crc32fast::hash(&text()));
    Member { data, method, flags: 0, size, crc32, dos_time: 0, aes: None }
}

fn encrypted(strength: u8, data: &[u8]) -> Member<'_> {
    let aes = (strength > 0).then_some(Aes { strength, method: DEFLATE });
    Member { flags: 1, aes, ..member(if aes.is_some() { AES } else { DEFLATE }, data) }
}

fn content(member: Member, password: Option<&[u8]>) -> Result<Vec<u8>, ContentError> {
    let mut content = Vec::new();
    member.write_to(password, &mut content).map(|_| content)
}

#[test]
fn every_method_decompresses() {
    for (method, data) in samples() {
        assert_eq!(content(member(method, &data), None), Ok(text()), "method {method}");
        let stopped =
            member(method, &data).write_to(None, &mut |_: &[u8]| Err(BlackboxError::STOPPED));
        assert_eq!(stopped, Err(ContentError::Stopped), "method {method}");
    }
    assert_eq!(content(member(5, b""), None), Err(ContentError::UnsupportedMethod(5)));
}

#[test]
fn every_cipher_takes_only_its_password() {
    for (strength, hex) in ENCRYPTED {
        let data = bytes(hex);
        let member = encrypted(strength, &data);
        assert!(member.accepts(PASSWORD) && !member.accepts(b"wrong"));
        assert_eq!(content(member, Some(PASSWORD)), Ok(text()));
        assert_eq!(content(member, Some(b"wrong")), Err(ContentError::WrongPassword));
        assert_eq!(content(member, None), Err(ContentError::PasswordNeeded));
    }
}

#[test]
fn altered_aes_data_gives_no_output() {
    let (strength, hex) = ENCRYPTED[1];
    let mut data = bytes(hex);
    data[20] ^= 1;
    let mut output = Vec::new();
    let result = encrypted(strength, &data).write_to(Some(PASSWORD), &mut output);
    assert_eq!((result, output), (Err(ContentError::Authentication), Vec::new()));
}

#[test]
fn data_that_is_cut_short_never_passes_for_the_content() {
    for (method, data) in samples() {
        for length in 0..data.len() / 2 {
            let content = content(member(method, &data[..length]), None);
            assert_ne!(content, Ok(text()), "method {method}, {length} bytes");
        }
    }
    for (strength, hex) in ENCRYPTED {
        let data = bytes(hex);
        for length in 0..data.len() {
            assert!(content(encrypted(strength, &data[..length]), Some(PASSWORD)).is_err());
        }
    }
}

#[test]
fn damaged_data_stays_within_its_input() {
    let mut random = fastrand::Rng::with_seed(1);
    // Random data gets further in shrinking and imploding if it starts with their tables.
    let legacy =
        [(1, vec![0; 200]), (6, [b"\x03\xf5\xf5\xf5\xf5".repeat(2), vec![0; 200]].concat())];
    for (method, data) in samples().into_iter().chain(legacy) {
        for _ in 0..300 {
            let mut data = data.clone();
            for _ in 0..random.usize(1..=data.len() / 8) {
                let at = random.usize(..data.len());
                data[at] = random.u8(..);
            }
            let read = member(method, &data).write_to(None, &mut Vec::new());
            assert!(read.unwrap_or(0) <= data.len(), "method {method}: {data:?}");
        }
    }
}

#[test]
fn a_dictionary_is_no_larger_than_its_member() {
    let mut data = samples().into_iter().find(|&(method, _)| method == LZMA).unwrap().1;
    data[5..9].fill(0xff);
    assert_eq!(content(member(LZMA, &data), None), Ok(text()));
    let huge = content(Member { size: 1 << 40, ..member(LZMA, &data) }, None);
    assert_eq!(huge.unwrap_err().to_string(), "the LZMA dictionary is larger than 1 GiB");
}

#[test]
fn an_xz_dictionary_is_no_larger_than_its_member() {
    const FOUR_GIBIBYTES: u8 = 40;
    let mut data = samples().into_iter().find(|&(method, _)| method == XZ).unwrap().1;
    let (block_header, crc32) = data[12..24].split_at_mut(8);
    block_header[4] = FOUR_GIBIBYTES;
    crc32.copy_from_slice(&crc32fast::hash(block_header).to_le_bytes());
    assert_eq!(content(member(XZ, &data), None), Ok(text()));
    assert!(content(Member { size: 1 << 40, ..member(XZ, &data) }, None).is_err());
}

#[test]
fn inflate_needs_no_true_size() {
    let stream = bytes(COMPRESSED[0].1);
    let followed = [&stream[..], b"more"].concat();
    for size in [0, 239, UNKNOWN_SIZE] {
        let mut output = Vec::new();
        assert_eq!(inflate(&followed, size, &mut output), Ok(stream.len()));
        assert_eq!(output, text());
    }
}

#[test]
fn zlib_writes_what_precedes_an_error() {
    let bad_checksum = [b"\x78\x9c", &bytes(COMPRESSED[0].1)[..], &[0; 4]].concat();
    let mut output = Vec::new();
    assert!(zlib(&bad_checksum, &mut output).is_err());
    assert_eq!(output, text());
}
