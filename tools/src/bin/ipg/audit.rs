//! `ipg audit`: what lets ZIP readers disagree about an archive.

use std::path::{Path, PathBuf};

use ipg_tools::audit::{Finding, audit};
use ipg_tools::output::Output;
use serde_json::json;

use crate::escape;
use crate::grammar::read;
use crate::status::Status;

/// Report what lets ZIP readers see different things in an archive
#[derive(clap::Args)]
pub struct Args {
    /// Print one line of JSON for each archive
    #[arg(long)]
    json: bool,
    /// The archives; `-` is standard input
    #[arg(required = true, value_name = "ARCHIVE")]
    archives: Vec<PathBuf>,
}

pub fn run(args: &Args) -> Status {
    let mut out = Output::stdout("ipg", Status::Unanswered as u8);
    let mut worst = Status::Yes;
    for path in &args.archives {
        // A complaint about this file must follow the reports on the earlier ones.
        out.flush();
        let findings = match read(path) {
            Ok(file) => audit(&file),
            Err(status) => {
                worst = worst.max(status);
                continue;
            }
        };
        let write = if args.json { write_json } else { write_text };
        write(path, &findings, &mut out);
        worst = worst.max(if findings.is_empty() { Status::Yes } else { Status::No });
    }
    worst
}

fn write_text(path: &Path, findings: &[Finding], out: &mut Output) {
    let path = escape::printable(path.display());
    if findings.is_empty() {
        writeln!(out, "{path}: no findings");
    }
    for finding in findings {
        writeln!(out, "{path}: {finding}");
    }
}

/// Written finding by finding, since there may be several for each entry.
fn write_json(path: &Path, findings: &[Finding], out: &mut Output) {
    let (file, is_clean) = (escape::json(path.to_string_lossy()), findings.is_empty());
    write!(out, r#"{{"file":{file},"ok":{is_clean},"findings":["#);
    for (index, Finding { kind, offset, message }) in findings.iter().enumerate() {
        let finding =
            escape::json(json!({"kind": kind.name(), "offset": offset, "message": message}));
        write!(out, "{}{finding}", if index == 0 { "" } else { "," });
    }
    out.str("]}\n");
}
