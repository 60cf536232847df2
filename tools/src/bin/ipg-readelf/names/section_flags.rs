//! Section flags, as the letters of `-S` and the words of `-t`.

use super::table::set_bits;
use super::{Name, OS_ABI_NONE, Target};
use crate::machines::SectionFlag;

const OS_MASK: u64 = 0x0ff0_0000;
const PROCESSOR_MASK: u64 = 0xf000_0000;

const GENERIC: &[SectionFlag] = &[
    flag(0x1, "WRITE", 'W', "write"),
    flag(0x2, "ALLOC", 'A', "alloc"),
    flag(0x4, "EXEC", 'X', "execute"),
    flag(0x10, "MERGE", 'M', "merge"),
    flag(0x20, "STRINGS", 'S', "strings"),
    flag(0x40, "INFO LINK", 'I', "info"),
    flag(0x80, "LINK ORDER", 'L', "link order"),
    flag(0x100, "OS NONCONF", 'O', "extra OS processing required"),
    flag(0x200, "GROUP", 'G', "group"),
    flag(0x400, "TLS", 'T', "TLS"),
    flag(0x800, "COMPRESSED", 'C', "compressed"),
    flag(0x8000_0000, "EXCLUDE", 'E', "exclude"),
];
const RETAIN: SectionFlag = flag(0x20_0000, "GNU_RETAIN", 'R', "retain");
const MBIND: SectionFlag = flag(0x100_0000, "GNU_MBIND", 'D', "mbind");

const GENERIC_KEY: &str = "Key to Flags:
  W (write), A (alloc), X (execute), M (merge), S (strings), I (info),
  L (link order), O (extra OS processing required), G (group), T (TLS),
  C (compressed), x (unknown), o (OS specific), E (exclude),
";

const fn flag(bit: u64, word: &'static str, letter: char, meaning: &'static str) -> SectionFlag {
    SectionFlag { bit, word: Some(word), letter: Some((letter, meaning)) }
}

impl Target {
    pub fn section_flag_letters(&self, flags: u64) -> Name {
        let mut letters = String::new();
        let mut covered = 0;
        for bit in set_bits(flags) {
            if covered & bit != 0 {
                continue;
            }
            // The letter for a reserved range stands for all of its remaining bits.
            let (letter, stands_for) = match self.section_flag(bit).and_then(|flag| flag.letter) {
                Some((letter, _)) => (letter, bit),
                None if bit & OS_MASK != 0 => ('o', OS_MASK),
                None if bit & PROCESSOR_MASK != 0 => ('p', PROCESSOR_MASK | u64::MAX << 32),
                None => ('x', bit),
            };
            letters.push(letter);
            covered |= stands_for;
        }
        letters.into()
    }

    /// The flags line of `-t`, as `[00000006]: ALLOC, EXEC`.
    pub fn section_flag_words(&self, flags: u64) -> String {
        let width = if self.is_64 { 16 } else { 8 };
        let mut words = Vec::new();
        let mut unnamed = 0;
        for bit in set_bits(flags) {
            match self.section_flag(bit).and_then(|flag| flag.word) {
                Some(word) => words.push(Name::from(word)),
                None => unnamed |= bit,
            }
        }
        let ranges =
            [("OS", OS_MASK), ("PROC", PROCESSOR_MASK), ("UNKNOWN", !(OS_MASK | PROCESSOR_MASK))];
        for (range, mask) in ranges {
            if unnamed & mask != 0 {
                words.push(format!("{range} ({:0width$x})", unnamed & mask).into());
            }
        }
        format!("[{flags:0width$x}]: {}", words.join(", "))
    }

    pub fn section_flag_key(&self) -> String {
        let letters = self.own_section_flags().filter_map(|flag| flag.letter);
        let own: String =
            letters.map(|(letter, meaning)| format!("{letter} ({meaning}), ")).collect();
        format!("{GENERIC_KEY}  {own}p (processor specific)\n")
    }

    fn section_flag(&self, bit: u64) -> Option<&'static SectionFlag> {
        GENERIC.iter().chain(self.own_section_flags()).find(|flag| flag.bit == bit)
    }

    fn own_section_flags(&self) -> impl Iterator<Item = &'static SectionFlag> {
        let system: &[SectionFlag] = match self.os_abi {
            _ if self.has_gnu_extensions() => &[RETAIN, MBIND],
            OS_ABI_NONE => &[MBIND],
            _ => &[],
        };
        system.iter().chain(self.machine.section_flags)
    }
}
