//! WinZip's AES encryption: keys from PBKDF2, a little-endian counter, and HMAC-SHA1 over the
//! ciphertext.

use aes::{Aes128, Aes192, Aes256};
use ctr::Ctr128LE;
use ctr::cipher::{KeyIvInit, StreamCipher};
use hmac::{Hmac, KeyInit, Mac};
use ipg_core::{BlackboxError, Sink};
use sha1::Sha1;

use super::stream::{Cipher, Plaintext, WRONG_PASSWORD};

pub(crate) const NOT_AUTHENTIC: BlackboxError =
    BlackboxError::new("the encrypted data fails its authentication");
const INVALID_SALT: BlackboxError = BlackboxError::new("the AES salt has no valid size");

const PBKDF2_ROUNDS: u32 = 1000;
const FIRST_COUNTER: [u8; 16] = 1_u128.to_le_bytes();

/// Checks the password and authenticates all of the input, and only then decrypts it. The key is
/// twice as long as the salt.
pub fn winzip_aes(
    input: &[u8],
    password: &[u8],
    salt: &[u8],
    verifier: &[u8],
    authentication_code: &[u8],
    output: &mut dyn Sink,
) -> Result<usize, BlackboxError> {
    let cipher = AesKeys::derive(password, salt, verifier)?.unlock(input, authentication_code)?;
    Plaintext::new(cipher, input).write_to(output)
}

pub(crate) struct AesKeys {
    encryption: Vec<u8>,
    authentication: Vec<u8>,
}

impl AesKeys {
    pub(crate) fn derive(
        password: &[u8],
        salt: &[u8],
        verifier: &[u8],
    ) -> Result<Self, BlackboxError> {
        let key_size = 2 * salt.len();
        let mut derived = vec![0; 2 * key_size + verifier.len()];
        pbkdf2::pbkdf2_hmac::<Sha1>(password, salt, PBKDF2_ROUNDS, &mut derived);
        if derived.split_off(2 * key_size) != verifier {
            return Err(WRONG_PASSWORD);
        }
        let authentication = derived.split_off(key_size);
        Ok(Self { encryption: derived, authentication })
    }

    pub(crate) fn unlock(
        &self,
        ciphertext: &[u8],
        authentication_code: &[u8],
    ) -> Result<AesCipher, BlackboxError> {
        let mac = Hmac::<Sha1>::new_from_slice(&self.authentication).map_err(|_| INVALID_SALT)?;
        let authentic = mac.chain_update(ciphertext).verify_truncated_left(authentication_code);
        authentic.map_err(|_| NOT_AUTHENTIC)?;
        self.cipher::<Ctr128LE<Aes128>>()
            .or_else(|| self.cipher::<Ctr128LE<Aes192>>())
            .or_else(|| self.cipher::<Ctr128LE<Aes256>>())
            .ok_or(INVALID_SALT)
    }

    /// `None` unless the key has the size that `C` takes.
    fn cipher<C: KeyIvInit + StreamCipher + 'static>(&self) -> Option<AesCipher> {
        Some(AesCipher(Box::new(C::new_from_slices(&self.encryption, &FIRST_COUNTER).ok()?)))
    }
}

pub(crate) struct AesCipher(Box<dyn StreamCipher>);

impl Cipher for AesCipher {
    fn decrypt(&mut self, bytes: &mut [u8]) {
        self.0.apply_keystream(bytes);
    }
}
