//! `ipg diff`: compares our facts about files with those of other parsers.

mod accepted;
mod batch;
mod compare;
mod files;
mod finding;
mod peer;
mod peers;
mod process;
mod report;
mod schedule;
mod variants;

use std::collections::HashSet;
use std::io::{self, ErrorKind};
use std::num::NonZero;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::ValueEnum;
use ipg_tools::input::describe;
use ipg_tools::output::Output;

use self::accepted::Accepted;
use self::batch::Results;
use self::files::Shard;
use self::finding::Problem;
use self::peer::{Conditions, Peer};
use self::peers::Builtin;
use crate::facts::Format;
use crate::status::{Status, complain};

/// Find the files that another parser reads differently
#[derive(clap::Args)]
pub struct Args {
    /// Compare with these built-in peers [default: all that read a file's format]
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    with: Vec<Builtin>,
    /// Compare with a shell command that is given paths as further arguments and prints facts lines
    #[arg(long, value_name = "COMMAND", value_parser = clap::builder::NonEmptyStringValueParser::new())]
    exec: Vec<String>,
    /// Read every file as this format, and not as its content suggests
    #[arg(long, value_name = "NAME")]
    format: Option<Format>,
    /// Also compare decompressed ZIP members and GIF frames
    #[arg(long)]
    content: bool,
    /// Also compare N variants of each file, each with one field changed
    #[arg(long, value_name = "N", default_value_t = 0, hide_default_value = true)]
    mutate: usize,
    /// Choose the variants by this number
    #[arg(long, default_value_t = 0, requires = "mutate")]
    seed: u64,
    /// Keep one variant for each kind of finding in this folder
    #[arg(short, long, value_name = "DIR", default_value = "ipg-findings", requires = "mutate")]
    output: PathBuf,
    /// Print each finding as a line of JSON, and no summary
    #[arg(long)]
    json: bool,
    /// Pass over the findings listed in this file
    #[arg(long, value_name = "FILE")]
    accepted: Option<PathBuf>,
    /// Add this run's findings to the file of accepted ones
    #[arg(long, requires = "accepted")]
    accept_new: bool,
    /// Compare only part K of N of the files
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// How long a peer may take over one file
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// How much memory a peer may use; 0 for no limit
    #[arg(long, value_name = "MIB", default_value_t = 2048)]
    memory: u32,
    /// How many peers run at once [default: one for each core]
    #[arg(short, long, value_name = "N")]
    jobs: Option<NonZero<usize>>,
    /// Be this built-in peer: how `ipg diff` runs one apart from itself
    #[arg(long, hide = true, requires = "format")]
    answer_as: Option<Builtin>,
    /// Files, and folders to search
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number above 0")
}

impl Args {
    fn peers(&self) -> Vec<Peer> {
        let is_default = self.with.is_empty() && self.exec.is_empty();
        let builtins = Builtin::value_variants().iter().copied();
        let builtins = builtins.filter(|builtin| is_default || self.with.contains(builtin));
        builtins.map(Peer::Builtin).chain(self.exec.iter().cloned().map(Peer::Command)).collect()
    }

    fn conditions(&self) -> Conditions {
        let memory_mib = Some(self.memory).filter(|&mib| mib > 0);
        Conditions { timeout: self.timeout, memory_mib, content: self.content }
    }

    fn read_accepted(&self) -> Result<Accepted, String> {
        let Some(path) = &self.accepted else { return Ok(Accepted::default()) };
        match Accepted::read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound && self.accept_new => {
                Ok(Accepted::default())
            }
            read => read.map_err(|error| at(path, &error)),
        }
    }
}

pub fn run(args: &Args) -> Status {
    let mut out = Output::stdout("ipg", Status::Unanswered as u8);
    if let Some(builtin) = args.answer_as {
        builtin.answer(&args.paths, args.format, args.content, &mut out);
        return Status::Yes;
    }
    let status = diff(args, &mut out);
    out.flush();
    status.unwrap_or_else(|errors| {
        errors.lines().for_each(complain);
        Status::Unanswered
    })
}

fn diff(args: &Args, out: &mut Output) -> Result<Status, String> {
    let accepted = args.read_accepted()?;
    let mut unreadable = Vec::new();
    let files =
        files::find(&args.paths, args.shard, |path, error| unreadable.push(at(path, &error)));
    let peers = args.peers();
    let mut results = schedule::compare_all(&files, &peers, args)?;
    results.errors.append(&mut unreadable);
    report::sort(&mut results.findings);
    require_opinions(&mut results, &peers, args);
    drop_silence_on_foreign_formats(&mut results);
    variants::drop_inherited(&mut results.findings);

    let found = results.findings.len();
    results.findings.retain(|finding| !accepted.covers(finding));
    results.errors.extend(variants::keep_examples(&mut results.findings, args).err());
    if args.json {
        report::json(&results.findings, out);
    } else if found > 0 || !results.compared.is_empty() || results.errors.is_empty() {
        report::summary(&results, found - results.findings.len(), out);
    }
    if !results.errors.is_empty() {
        return Err(results.errors.join("\n"));
    }
    if let Some(path) = args.accepted.as_ref().filter(|_| args.accept_new) {
        accepted.add_to(path, &results.findings).map_err(|error| at(path, &error))?;
        return Ok(Status::Yes);
    }
    Ok(if results.findings.is_empty() { Status::Yes } else { Status::No })
}

/// A gate must not pass because nothing was compared. A shard, though, may well hold no files.
fn require_opinions(results: &mut Results, peers: &[Peer], args: &Args) {
    for peer in peers.iter().filter(|peer| matches!(peer, Peer::Command(_))).map(Peer::name) {
        let silence = results.findings.iter().find(|finding| finding.peer == peer);
        if !results.compared.keys().any(|(name, _)| *name == peer)
            && let Some(Problem::Silence(detail)) = silence.map(|finding| &finding.problem)
        {
            results.errors.push(format!("{peer} answered for no file: {detail}"));
        }
    }
    if results.compared.is_empty() && results.errors.is_empty() && args.shard.is_none() {
        let hint = "--format names a format that the content does not tell";
        results.errors.push(format!("found no file that a peer reads; {hint}"));
    }
}

/// A peer need not mention files of a format that it never reads.
fn drop_silence_on_foreign_formats(results: &mut Results) {
    let read: HashSet<_> = results.compared.keys().map(|(peer, format)| (peer, *format)).collect();
    results.findings.retain(|finding| {
        let format = finding.sample.format.map(Format::name);
        !matches!(finding.problem, Problem::Silence(_))
            || format.is_some_and(|format| read.contains(&(&finding.peer, format)))
    });
}

fn at(path: &Path, error: &io::Error) -> String {
    format!("{}: {}", path.display(), describe(error))
}
