//! Findings for people, grouped by kind, and for machines, one a line.

use std::cmp::Reverse;
use std::sync::Arc;

use ipg_tools::output::Output;

use super::batch::Results;
use super::finding::{Finding, Problem};
use crate::escape::{self, printable};

/// Values are cut to this many characters for people.
const LONGEST_VALUE: usize = 300;

/// How many files of a kind are named after its example.
const OTHER_FILES_NAMED: usize = 3;

/// Puts findings of a kind together, with the smallest example first.
pub fn sort(findings: &mut [Finding]) {
    findings.sort_by_cached_key(|Finding { kind, sample, .. }| {
        let variant = sample.variant.as_ref().map(|variant| variant.number);
        (kind.clone(), variant.is_some(), sample.size, sample.path.clone(), variant)
    });
}

pub fn json(findings: &[Finding], out: &mut Output) {
    for finding in findings {
        writeln!(out, "{}", escape::json(finding.to_json()));
    }
}

pub fn summary(results: &Results, accepted: usize, out: &mut Output) {
    let mut kinds: Vec<Vec<&[Finding]>> = (results.findings.chunk_by(|a, b| a.kind == b.kind))
        .map(|kind| kind.chunk_by(|a, b| Arc::ptr_eq(&a.sample, &b.sample)).collect())
        .collect();
    kinds.sort_by_key(|files| Reverse(files.len()));
    for files in &kinds {
        kind(files, out);
    }
    for ((peer, format), count) in &results.compared {
        writeln!(out, "Compared {} with {peer}.", counted(*count, &format!("{format} file")));
    }
    if results.skipped > 0 {
        writeln!(out, "Skipped {} that no peer reads.", counted(results.skipped, "file"));
    }
    if results.unmutated > 0 {
        let files = counted(results.unmutated, "file");
        writeln!(out, "Made no variants of {files} that the grammar does not accept.");
    }
    match results.findings.len() {
        0 => write!(out, "No findings"),
        count => write!(out, "{} of {}", counted(count, "finding"), counted(kinds.len(), "kind")),
    }
    if accepted > 0 {
        write!(out, ", besides {accepted} accepted");
    }
    writeln!(out, ".");
}

/// `files` has the findings of each file.
fn kind(files: &[&[Finding]], out: &mut Output) {
    let example = &files[0][0];
    writeln!(out, "{} ({})", example.kind, counted(files.len(), "file"));
    writeln!(out, "  file    {} ({})", place(example), counted(example.sample.size, "byte"));
    if let Some(kept) = &example.kept {
        writeln!(out, "  kept    {}", printable(kept.display()));
    }
    let sides = match &example.problem {
        Problem::Differs { key, ours, theirs } => {
            vec![("key", key.clone()), ("ours", ours.to_string()), ("theirs", theirs.to_string())]
        }
        Problem::Rejects(error) => {
            vec![("ours", "accepted".into()), ("theirs", format!("rejected: {error}"))]
        }
        Problem::Accepts(error) => {
            vec![("ours", format!("rejected: {error}")), ("theirs", "accepted".into())]
        }
        Problem::Crash(text) | Problem::Hang(text) | Problem::Silence(text) => {
            vec![("theirs", text.clone())]
        }
    };
    for (label, text) in sides {
        writeln!(out, "  {label:<8}{}", shown(&text));
    }
    for other in files[1..].iter().take(OTHER_FILES_NAMED) {
        writeln!(out, "  also    {}", place(&other[0]));
    }
    out.newline();
}

fn place(finding: &Finding) -> String {
    let path = finding.sample.path.display();
    printable(match &finding.sample.variant {
        Some(variant) => format!("{path} with {}", variant.change),
        None => path.to_string(),
    })
}

fn shown(text: &str) -> String {
    match text.char_indices().nth(LONGEST_VALUE) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
