//! The character sets that `-O` and `-I` can name.

use encoding_rs::Encoding;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

/// A way to turn a name's bytes into text.
#[derive(Clone, Copy)]
pub enum Charset {
    Dos(&'static TableType),
    Web(&'static Encoding),
}

impl Charset {
    /// The character set that `label` means to iconv, in any case.
    pub fn named(label: &str) -> Option<Self> {
        let label = label.to_ascii_lowercase();
        let number = ["cp", "ibm", "ms", "windows", ""].iter().find_map(|prefix| {
            label.strip_prefix(prefix)?.trim_start_matches(['-', '_']).parse::<u16>().ok()
        });
        if let Some(number) = number {
            return Self::code_page(number);
        }
        let label = match label.as_str() {
            "uhc" | "euckr" => "euc-kr",
            "eucjp" => "euc-jp",
            "euc-cn" | "euccn" => "gbk",
            "big-5" => "big5",
            "macroman" => "macintosh",
            "maccyrillic" | "mac-cyrillic" => "x-mac-cyrillic",
            "koi8r" => "koi8-r",
            "koi8u" => "koi8-u",
            other => other,
        };
        Encoding::for_label_no_replacement(label.as_bytes()).map(Self::Web)
    }

    /// A DOS or Windows code page.
    pub fn code_page(number: u16) -> Option<Self> {
        let encoding = match number {
            932 => encoding_rs::SHIFT_JIS,
            936 => encoding_rs::GBK,
            949 => encoding_rs::EUC_KR,
            950 => encoding_rs::BIG5,
            65001 => encoding_rs::UTF_8,
            1250..=1258 => Encoding::for_label(format!("windows-{number}").as_bytes())?,
            _ => return DECODING_TABLE_CP_MAP.get(&number).map(Self::Dos),
        };
        Some(Self::Web(encoding))
    }

    /// The text of `bytes`, unless they are not valid in this character set.
    pub fn decode(self, bytes: &[u8]) -> Option<String> {
        match self {
            Self::Dos(table) => table.decode_string_checked(bytes),
            Self::Web(encoding) => {
                encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Into::into)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_names_that_iconv_users_type_are_known() {
        let cases: [(&str, &[u8], &str); 9] = [
            ("CP437", b"\x9b", "¢"),
            ("cp850", b"\x9b", "ø"),
            ("IBM866", b"\x9b", "Ы"),
            ("Cp932", b"\x95\x5c", "表"),
            ("Shift_JIS", b"\x95\x5c", "表"),
            ("CP936", b"\xd6\xd0", "中"),
            ("gbk", b"\xd6\xd0", "中"),
            ("CP949", b"\xc7\xd1", "한"),
            ("windows-1251", b"\xdf", "Я"),
        ];
        for (label, bytes, text) in cases {
            assert_eq!(Charset::named(label).unwrap().decode(bytes).unwrap(), text, "{label}");
        }
        assert!(Charset::named("CP1").is_none());
    }
}
