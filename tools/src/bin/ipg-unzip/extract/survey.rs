//! A first look at the directory: which members are wanted, and which of those we cannot read.

use ipg_grammars::zip::{Entry, Host, Method};
use ipg_grammars::zip_content::ContentError;

use super::answers::Answers;
use crate::archive::{Archive, Ending};
use crate::console::{Column, Console, text};
use crate::name::unicode_path;
use crate::options::Options;
use crate::selection::Selection;

/// The newest versions of the format that we read, times ten.
const NEWEST_VERSION: u8 = 63;
const NEWEST_VMS_VERSION: u8 = 42;

pub struct Survey {
    /// For each entry, whether to go on with it.
    pub wanted: Vec<bool>,
    pub total_size: u64,
    /// How many selected members are skipped.
    pub unsupported: u64,
    pub ending: Ending,
}

impl Survey {
    /// Walks the directory, and names the members that are skipped.
    pub fn of(
        archive: &Archive,
        selection: &mut Selection,
        options: &Options,
        answers: &mut Answers,
        console: &mut Console,
    ) -> Self {
        let (mut wanted, mut total_size, mut unsupported) = (Vec::new(), 0_u64, 0);
        let ending = archive.walk(|entry| {
            let name = || options.naming.name(entry);
            if options.naming.no_unicode < 2
                && let Some(Err(warning)) = unicode_path(entry)
            {
                console.complain(warning);
            }
            if !selection.is_everything() && !selection.selects(&name()) {
                return wanted.push(false);
            }
            let is_readable = match obstacle(entry) {
                Some(reason) if options.quiet == 0 => {
                    console.complain(skipping(&name(), &reason));
                    false
                }
                Some(_) => false,
                None if entry.host_needed() == Host::VMS && !options.test => {
                    answers.accepts_vms_format(&name(), console)
                }
                None => true,
            };
            wanted.push(is_readable);
            match is_readable {
                true => total_size = total_size.saturating_add(entry.size()),
                false => unsupported += 1,
            }
        });
        Self { wanted, total_size, unsupported, ending }
    }
}

/// The message for a member that is left out.
pub fn skipping(name: &[u8], reason: &str) -> Vec<u8> {
    text!("   skipping: ", Column(name), "  ", reason, "\n")
}

/// Why the entry cannot be read, if so.
fn obstacle(entry: &Entry) -> Option<String> {
    let (system, newest) = match entry.host_needed() {
        Host::VMS => ("VMS", NEWEST_VMS_VERSION),
        _ => ("PK", NEWEST_VERSION),
    };
    if entry.version_needed() > newest {
        let dotted = |version: u8| format!("v{}.{}", version / 10, version % 10);
        let (needed, newest) = (dotted(entry.version_needed()), dotted(newest));
        return Some(format!("need {system} compat. {needed} (can do {newest})"));
    }
    let error = entry.check_supported().err()?;
    let ContentError::UnsupportedMethod(method) = error else { return Some(error.to_string()) };
    let name = match Method(method) {
        Method::REDUCE1 | Method::REDUCE2 | Method::REDUCE3 | Method::REDUCE4 => "reduce",
        Method::TOKENIZE => "tokenize",
        Method::DCL_IMPLODE => "DCL implode",
        Method::TERSE => "IBM/Terse",
        Method::LZ77 => "IBM LZ77",
        Method::WAVPACK => "WavPack",
        _ => return Some(error.to_string()),
    };
    Some(format!("`{name}' method not supported"))
}
