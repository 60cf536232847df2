//! Traditional PKWARE encryption (APPNOTE.TXT, 6.1).

use ipg_core::{BlackboxError, Sink};

use super::stream::{Cipher, Plaintext, WRONG_PASSWORD};

const INITIAL_KEYS: [u32; 3] = [0x1234_5678, 0x2345_6789, 0x3456_7890];
const MULTIPLIER: u32 = 134_775_813;
const CRC_POLYNOMIAL: u32 = 0xedb8_8320;

/// Decrypts what follows the encryption `header`, whose last byte must decrypt to `check_byte`.
/// One wrong password in 256 passes that test.
pub fn zip_crypto(
    input: &[u8],
    password: &[u8],
    header: &[u8],
    check_byte: u8,
    output: &mut dyn Sink,
) -> Result<usize, BlackboxError> {
    Plaintext::new(ZipCrypto::unlock(password, header, check_byte)?, input).write_to(output)
}

pub(crate) struct ZipCrypto {
    keys: [u32; 3],
}

impl ZipCrypto {
    pub(crate) fn unlock(
        password: &[u8],
        header: &[u8],
        check_byte: u8,
    ) -> Result<Self, BlackboxError> {
        let mut cipher = Self { keys: INITIAL_KEYS };
        password.iter().for_each(|&byte| cipher.update_keys(byte));
        let last = header.iter().fold(None, |_, &byte| Some(cipher.decrypt_byte(byte)));
        if last == Some(check_byte) { Ok(cipher) } else { Err(WRONG_PASSWORD) }
    }

    fn decrypt_byte(&mut self, byte: u8) -> u8 {
        let key = self.keys[2] as u16 | 2;
        let plain = byte ^ (key.wrapping_mul(key ^ 1) >> 8) as u8;
        self.update_keys(plain);
        plain
    }

    fn update_keys(&mut self, plain: u8) {
        let [first, second, third] = &mut self.keys;
        *first = crc_step(*first, plain);
        *second = second.wrapping_add(*first & 0xff).wrapping_mul(MULTIPLIER).wrapping_add(1);
        *third = crc_step(*third, (*second >> 24) as u8);
    }
}

impl Cipher for ZipCrypto {
    fn decrypt(&mut self, bytes: &mut [u8]) {
        for byte in bytes {
            *byte = self.decrypt_byte(*byte);
        }
    }
}

/// One byte of CRC-32, without the inversions before and after.
fn crc_step(crc: u32, byte: u8) -> u32 {
    static TABLE: [u32; 256] = {
        let mut table = [0; 256];
        let mut index = 0;
        while index < table.len() {
            let mut crc = index as u32;
            let mut bit = 0;
            while bit < 8 {
                crc = (crc >> 1) ^ ((crc & 1) * CRC_POLYNOMIAL);
                bit += 1;
            }
            table[index] = crc;
            index += 1;
        }
        table
    };
    (crc >> 8) ^ TABLE[usize::from(crc as u8 ^ byte)]
}
