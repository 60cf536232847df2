//! Generates the parsers, and the list of their sources for the `ipg` command.

use std::path::Path;
use std::{env, fs};

#[rustfmt::skip]
const GRAMMARS: &[&str] = &[
    "ar.ipg",
    "dns.ipg",
    "elf.ipg",
    "elf_arm.ipg",
    "elf_attributes.ipg",
    "elf_mips.ipg",
    "elf_notes.ipg",
    "gif.ipg",
    "gzip.ipg",
    "ipv4.ipg",
    "pcap.ipg",
    "pdf.ipg",
    "pe.ipg",
    "zip.ipg",
    "zip_data.ipg",
    "zip_extra.ipg",
    "zip_unclaimed.ipg",
];

fn main() {
    ipg_gen::build(GRAMMARS);
    let list = Path::new(&env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join("bundled.rs");
    fs::write(list, bundled()).expect("OUT_DIR is writable");
}

fn bundled() -> String {
    let entries = fs::read_dir(".").expect("the package's folder");
    let names = entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
    let mut files: Vec<String> = names.filter(|name| name.ends_with(".ipg")).collect();
    files.sort();
    let source = |file: &String| {
        format!(r#"("{file}", include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/{file}"))),"#)
    };
    let blackboxes = |file: &&str| format!("crate::{}::BLACKBOXES,", file.trim_end_matches(".ipg"));
    format!(
        "pub const SOURCES: &[(&str, &str)] = &[{}];\n\
         pub const BLACKBOXES: &[&[ipg_core::Blackbox]] = &[{}];\n",
        files.iter().map(source).collect::<String>(),
        GRAMMARS.iter().map(blackboxes).collect::<String>(),
    )
}
