//! The built-in peers. Each says what one crate makes of a file, and mends nothing that the crate
//! gets wrong. They run only in a process of their own, as `ipg diff --answer-as`.

mod gif;
mod goblin;
mod lopdf;
mod network;
mod object_elf;
mod object_pe;
mod zip;

use std::error::Error;
use std::path::PathBuf;

use clap::ValueEnum;
use ipg_tools::input::Contents;
use ipg_tools::output::Output;
use serde_json::{Value, json};

use crate::facts::Format;

type Outcome<T = Value> = Result<T, Box<dyn Error>>;

/// A crate that is built in as a peer.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Builtin {
    /// ELF and PE
    Object,
    /// ELF and PE
    Goblin,
    /// ZIP
    Zip,
    /// GIF
    Gif,
    /// PDF
    Lopdf,
    /// IPv4 and UDP, bare or in a capture
    Etherparse,
    /// DNS, bare or in a capture
    #[value(alias = "hickory")]
    HickoryProto,
}

impl Builtin {
    fn reader(self, format: Format) -> Option<fn(&[u8], bool) -> Outcome> {
        Some(match (self, format) {
            (Self::Object, Format::Elf) => |input, _| object_elf::facts(input),
            (Self::Object, Format::Pe) => |input, _| object_pe::facts(input),
            (Self::Goblin, Format::Elf) => |input, _| goblin::elf(input),
            (Self::Goblin, Format::Pe) => |input, _| goblin::pe(input),
            (Self::Zip, Format::Zip) => zip::facts,
            (Self::Gif, Format::Gif) => gif::facts,
            (Self::Lopdf, Format::Pdf) => |input, _| lopdf::facts(input),
            (Self::Etherparse, Format::Ipv4) => |input, _| network::ipv4(input),
            (Self::Etherparse, Format::Pcap) => |input, _| network::captured_udp(input),
            (Self::HickoryProto, Format::Dns) => |input, _| network::dns(input),
            (Self::HickoryProto, Format::Pcap) => |input, _| network::captured_dns(input),
            _ => return None,
        })
    }

    pub fn reads(self, format: Format) -> bool {
        self.reader(format).is_some()
    }

    /// Prints a facts line for each file.
    pub fn answer(
        self,
        paths: &[PathBuf],
        format: Option<Format>,
        content: bool,
        out: &mut Output,
    ) {
        for path in paths {
            let mut line =
                json!({ "file": path.to_string_lossy(), "format": format.map(Format::name) });
            let reader = format.and_then(|format| self.reader(format));
            let read =
                || reader.ok_or("not a format of this peer")?(&Contents::open(path)?, content);
            match read() {
                Ok(facts) => (line["ok"], line["facts"]) = (true.into(), facts),
                Err(error) => {
                    (line["ok"], line["error"]) = (false.into(), error.to_string().into())
                }
            }
            writeln!(out, "{line}");
            out.flush();
        }
    }
}

fn before_nul(bytes: &[u8]) -> &[u8] {
    &bytes[..memchr::memchr(0, bytes).unwrap_or(bytes.len())]
}

/// One slot of a PE file's export table.
struct ExportSlot {
    ordinal: u64,
    address: u32,
    /// `None` where the peer has no opinion.
    forward: Option<Value>,
    names: Vec<String>,
}

/// One export for each name of a slot, or one without a name.
fn exports(slots: Vec<ExportSlot>) -> Vec<Value> {
    let mut exports = Vec::new();
    for mut slot in slots.into_iter().filter(|slot| slot.address != 0) {
        slot.names.sort();
        for index in 0..slot.names.len().max(1) {
            let name = slot.names.get(index);
            let mut export =
                json!({ "ordinal": slot.ordinal, "name": name, "address": slot.address });
            if let Some(forward) = &slot.forward {
                export["forward"] = forward.clone();
            }
            exports.push(export);
        }
    }
    exports
}
